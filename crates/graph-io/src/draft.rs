//! A graph while it is being read.

use bondlp_basics::{Decimal, Id};
use bondlp_graph::labels::{Labels, try_filled};
use bondlp_graph::{Graph, VertexId};

use crate::directions::Pairs;
use crate::edges::Edges;
use crate::error::{ReadError, Result, quote};
use crate::limits::{Limit, Limits};
use crate::loaded::Loaded;
use crate::note::Note;
use crate::number;
use crate::options::{Merge, ReadOptions};
use crate::setting::Setting;

/// What it means if the file lists `u v` and also `v u`.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Reversals {
    /// They are one edge, if every edge is listed so.
    #[default]
    MayMirror,
    /// The same, and otherwise the graph is directed.
    MirrorOrDirected,
    /// The same, in a format that lists each vertex's neighbours, so that a mirror needs no note.
    Neighbours,
    /// They are parallel edges.
    Parallel,
}

impl Reversals {
    pub(crate) fn of(is_directed: bool) -> Self {
        if is_directed { Self::MirrorOrDirected } else { Self::MayMirror }
    }
}

/// What a format's reader hands back.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) labels: Labels,
    pub(crate) edges: Edges,
    /// One for each edge, or none.
    pub(crate) edge_labels: Labels,
    /// Each edge's row in the file, or nothing while that is its number.
    pub(crate) rows: Vec<u32>,
    /// Each edge's line, if [`ReadOptions::keeps_lines`] asks for that.
    pub(crate) lines: Vec<u64>,
    pub(crate) has_no_weights: bool,
    /// Whether the file holds its edges otherwise than in a row each.
    pub(crate) has_no_rows: bool,
    /// Whether the weights come from a table with named columns.
    pub(crate) is_table: bool,
    pub(crate) is_edge_list: bool,
    pub(crate) vertex_attributes: Vec<String>,
    pub(crate) positions: Vec<Option<[f64; 2]>>,
    pub(crate) vertex_weights: Option<Vec<Decimal>>,
    pub(crate) reversals: Reversals,
    pub(crate) notes: Vec<Note>,
}

impl Draft {
    /// The graph on `count` vertices that are labelled by number, from `first` on.
    pub(crate) fn numbered(
        first: usize,
        count: usize,
        edges: Edges,
        limits: &Limits,
    ) -> Result<Self> {
        limits.check(Limit::Isolated, count.saturating_sub(2 * edges.len()))?;
        let mut buffer = itoa::Buffer::new();
        let mut labels = Labels::default();
        labels.try_reserve(count, count * buffer.format(count).len())?;
        for number in first..first + count {
            labels.push(buffer.format(number));
        }
        Ok(Self { labels, edges, ..Self::default() })
    }

    pub(crate) fn directed(graph: &Graph) -> Self {
        let (ends, weights) =
            graph.edges().map(|edge| (graph.ends(edge), graph.weight(edge))).unzip();
        Self {
            labels: graph.labels().clone(),
            edges: Edges { ends, weights },
            positions: positions(graph, graph.vertex_count()),
            reversals: Reversals::MirrorOrDirected,
            ..Self::default()
        }
    }

    pub(crate) fn finish(mut self, options: &ReadOptions) -> Result<Loaded> {
        if self.labels.is_empty() {
            return Err(ReadError::empty());
        }
        if options.absolute {
            self.edges.weights.iter_mut().for_each(|weight| *weight = weight.abs());
        }
        if self.reversals != Reversals::Parallel || options.merge_directions.is_some() {
            self.settle_directions(options)?;
        }
        self.is_table |= options.weight.as_ref().is_some_and(|name| name != "weight");
        Ok(self.into_loaded())
    }

    fn settle_directions(&mut self, options: &ReadOptions) -> Result<()> {
        let pairs = Pairs::find(&self.edges)?;
        let count = pairs.places.len();
        let is_arcs = matches!(self.reversals, Reversals::MirrorOrDirected | Reversals::Neighbours);
        if is_arcs && !pairs.is_mirror {
            self.notes.push(Note::Directed);
        }
        match options.merge_directions {
            _ if count == 0 => {}
            Some(rule) => {
                self.weigh_pairs(&pairs, rule)?;
                self.remove_later_arcs(&pairs)?;
                self.notes.push(Note::Merged(count));
            }
            None if options.keep_both_directions => {}
            None if pairs.is_mirror => {
                self.remove_later_arcs(&pairs)?;
                let is_usual = self.reversals == Reversals::Neighbours;
                self.notes.extend((!is_usual).then_some(Note::BothDirections));
            }
            None => self.notes.push(Note::CountedTwice(count)),
        }
        Ok(())
    }

    /// Gives the earlier arc of each pair the weight of both.
    fn weigh_pairs(&mut self, pairs: &Pairs, rule: Merge) -> Result<()> {
        let Edges { ends, weights } = &mut self.edges;
        for &[earlier, later] in &pairs.places {
            let (forth, back) = (weights[earlier], weights[later]);
            weights[earlier] = rule.weigh(forth, back).ok_or_else(|| {
                let [u, v] = ends[earlier].map(|end| quote(self.labels.get(end)));
                let rules = [Merge::Sum, Merge::Min, Merge::Max, Merge::Mean];
                ambiguous!("the arc from {u} to {v} weighs {forth}, and the one back {back}")
                    .advise(
                        "choose a rule with {}, {}, {} or {}",
                        &rules.map(Setting::MergeDirections),
                    )
            })?;
        }
        Ok(())
    }

    pub(crate) fn remove_later_arcs(&mut self, pairs: &Pairs) -> Result<()> {
        self.remove_edges(pairs.places.iter().map(|&[_, later]| later))
    }

    pub(crate) fn remove_edges(&mut self, places: impl Iterator<Item = usize>) -> Result<()> {
        fn retain<T>(items: &mut Vec<T>, is_kept: &[bool]) {
            let mut marks = is_kept.iter();
            items.retain(|_| marks.next() == Some(&true));
        }
        let mut is_kept = try_filled(self.edges.len(), true)?;
        places.for_each(|place| is_kept[place] = false);
        if self.rows.is_empty() && !self.has_no_rows {
            self.rows.try_reserve_exact(is_kept.len())?;
            self.rows.extend(1..=is_kept.len() as u32);
        }
        retain(&mut self.edges.ends, &is_kept);
        retain(&mut self.edges.weights, &is_kept);
        retain(&mut self.rows, &is_kept);
        retain(&mut self.lines, &is_kept);
        let all = std::mem::take(&mut self.edge_labels);
        self.edge_labels.try_reserve(all.len(), all.bytes())?;
        for (label, _) in all.iter().zip(is_kept).filter(|&(_, is_kept)| is_kept) {
            self.edge_labels.push(label);
        }
        Ok(())
    }

    pub(crate) fn into_loaded(self) -> Loaded {
        let Self { edges: Edges { mut ends, mut weights }, mut rows, .. } = self;
        if rows.last() == Some(&(rows.len() as u32)) {
            rows.clear();
        }
        ends.shrink_to_fit();
        weights.shrink_to_fit();
        rows.shrink_to_fit();
        let graph = Graph::from_parts(self.labels, ends, weights, self.positions)
            .with_edge_sources(self.edge_labels, rows);
        let unnamed = |note: &Note| if let &Note::UnnamedAreas(count) = note { count } else { 0 };
        Loaded {
            graph,
            unnamed_vertices: self.notes.iter().map(unnamed).sum(),
            vertex_weights: self.vertex_weights,
            notes: self.notes,
            origin: None,
            has_named_weights: self.is_table,
            is_edge_list: self.is_edge_list,
            vertex_attributes: self.vertex_attributes,
        }
    }
}

/// The positions in `graph` of the first `count` vertices, or nothing if none has one.
pub(crate) fn positions(graph: &Graph, count: usize) -> Vec<Option<[f64; 2]>> {
    let positions = VertexId::first(count).map(|vertex| graph.position(vertex));
    if positions.clone().any(|place| place.is_some()) { positions.collect() } else { Vec::new() }
}

/// The numbers of vertices and edges that a header declares.
#[derive(Clone, Copy)]
pub(crate) struct Counts {
    pub(crate) vertices: usize,
    pub(crate) edges: u64,
    pub(crate) line: u64,
}

impl Counts {
    pub(crate) fn new(vertices: u64, edges: u64, line: u64, limits: &Limits) -> Result<Self> {
        limits.check(Limit::Vertices, vertices)?;
        limits.check(Limit::Edges, edges)?;
        Ok(Self { vertices: vertices as usize, edges, line })
    }

    /// The fault of a `line` that should be a header of this `form`.
    pub(crate) fn absent(line: &str, form: &str) -> ReadError {
        malformed!("{} stands where the header `{form}` should", quote(line))
    }

    /// The graph on the vertices that the header counts.
    pub(crate) fn draft(self, edges: Edges, options: &ReadOptions) -> Result<Draft> {
        Draft::numbered(1, self.vertices, edges, &options.limits)
            .map_err(|error| error.at(self.line))
    }

    /// The vertex with a number from 1 up.
    #[inline]
    pub(crate) fn vertex(self, word: &str) -> Result<VertexId> {
        match number::count(word) {
            Some(number) if (1..=self.vertices as u64).contains(&number) => {
                Ok(VertexId::new(number as usize - 1))
            }
            _ => Err(malformed!(
                "{} is no vertex: the header on line {} numbers them from 1 to {}",
                quote(word),
                self.line,
                self.vertices
            )),
        }
    }

    /// Compares the header with the number of edges that followed it.
    pub(crate) fn check(self, listed: u64, options: &ReadOptions) -> Result<Option<Note>> {
        let declared = self.edges;
        if listed == declared {
            return Ok(None);
        }
        if options.ignore_edge_count {
            return Ok(Some(Note::EdgeCount { declared, listed }));
        }
        let cause =
            if listed < declared { "it may be truncated" } else { "two may have been joined" };
        Err(malformed!(
            "the header counts {declared} edges, but the file lists {listed}, so {cause}"
        )
        .advise("if only the header is wrong, use {}", &[Setting::IgnoreEdgeCount])
        .at(self.line))
    }
}

/// Refuses a name for the weights in a format whose only weights have no name.
pub(crate) fn refuse_weight_name(options: &ReadOptions, weights: &str) -> Result<()> {
    match &options.weight {
        Some(name) if !name.eq_ignore_ascii_case("weight") => {
            Err(malformed!("there is no column or attribute {}: {weights}", quote(name))
                .advise("leave out {}", &[Setting::Weight]))
        }
        _ => Ok(()),
    }
}
