//! One network: `*Vertices n`, lines `number [label [x y]]`, then sections of `*Edges` or `*Arcs`
//! (`u v [w]`), of `*Edgeslist` or `*Arcslist` (`u v v ...`), or a `*Matrix`. A line may end in pairs
//! of a parameter and its value.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use bondlp_basics::{Decimal, Id};
use bondlp_graph::VertexId;
use bondlp_graph::labels::Labels;
use html_escape::decode_html_entities;
use itertools::Itertools;

use crate::document::{Document, Node};
use crate::draft::{Counts, Draft};
use crate::error::{ReadError, Result, quote, quote_all};
use crate::fields::{self, trim, words};
use crate::limits::Limit;
use crate::missing::may_be_missing;
use crate::note::Note;
use crate::number::{coordinate, count, is_numeric};
use crate::options::ReadOptions;
use crate::weight_style::WeightStyle;

/// A `*Vector` or a `*Partition`.
pub(super) struct Vector {
    pub(super) name: String,
    pub(super) line: u64,
    /// Whether it stands below the network that is read, and above the next.
    pub(super) is_below: bool,
    pub(super) values: Labels,
}

/// Pajek names what it has loaded by its file, as in `wealth.vec`.
pub(super) fn stem(name: &str) -> &str {
    [".net", ".vec", ".clu"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(name)
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Pairs,
    Lists,
    /// With the number of entries so far.
    Matrix(u64),
}

pub(super) struct Network<'a> {
    options: &'a ReadOptions,
    document: Document<'a>,
    counts: Counts,
    /// The vertices that are the rows of a two-mode network's matrix, or else 0.
    first_mode: usize,
    section: Section,
    /// The vertices that have a line, and its number.
    nodes: HashMap<VertexId, (Node, u64)>,
    relations: HashSet<u64>,
    /// Whether the open section is directed.
    is_arcs: bool,
    has_no_rows: bool,
}

impl<'a> Network<'a> {
    /// The network that begins with this `line`.
    pub(super) fn new(number: u64, line: &str, options: &'a ReadOptions) -> Result<Self> {
        let mut sizes = words(line).skip(1).map(count);
        let vertices = sizes.next().flatten().ok_or_else(|| Counts::absent(line, "*Vertices n"))?;
        let mut document = Document::new(options);
        // The format's own rule: a line without a value weighs 1.
        document.attributes.implied = Some(Decimal::ONE);
        Ok(Self {
            options,
            document,
            counts: Counts::new(vertices, 0, number, &options.limits)?,
            first_mode: sizes.next().flatten().unwrap_or(0).min(vertices) as usize,
            section: Section::Vertices,
            nodes: HashMap::new(),
            relations: HashSet::new(),
            is_arcs: false,
            has_no_rows: false,
        })
    }

    pub(super) fn open(&mut self, keyword: &str, line: &str) -> Result<()> {
        self.close()?;
        self.section = match keyword {
            "edges" | "arcs" | "links" => Section::Pairs,
            "edgeslist" | "arcslist" => Section::Lists,
            "matrix" => Section::Matrix(0),
            _ => {
                return Err(ReadError::unsupported(format!(
                    "the section {} is not supported; edges stand under *Edges, *Arcs, *Edgeslist, \
                     *Arcslist or *Matrix",
                    quote(trim(line))
                )));
            }
        };
        self.is_arcs = keyword.starts_with("arcs") || (keyword == "matrix" && self.first_mode == 0);
        self.has_no_rows |= matches!(self.section, Section::Lists | Section::Matrix(_));
        self.relations
            .extend(line.split_once(':').and_then(|(_, rest)| count(words(rest).next()?)));
        Ok(())
    }

    /// The numbers of a matrix's rows and columns.
    fn shape(&self) -> [u64; 2] {
        let all = self.counts.vertices;
        [if self.first_mode == 0 { all } else { self.first_mode }, all - self.first_mode]
            .map(|size| size as u64)
    }

    fn close(&self) -> Result<()> {
        match (self.section, self.shape()) {
            (Section::Matrix(entries), [rows, columns]) if entries != rows * columns => {
                Err(malformed!(
                    "the matrix is {rows} by {columns}, but has {entries} entries; the file may be truncated"
                ))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn push(&mut self, number: u64, line: &str) -> Result<()> {
        let counts = self.counts;
        let mut cells = Vec::new();
        // A row may begin with the number of its relation, as in `2: 1 4`.
        let related =
            line.split_once(':').and_then(|(before, rest)| Some((count(trim(before))?, rest)));
        let related = related.filter(|_| matches!(self.section, Section::Pairs | Section::Lists));
        self.relations.extend(related.map(|(relation, _)| relation));
        let line = related.map_or(line, |(_, rest)| rest);
        match self.section {
            Section::Vertices => {
                fields::split(line, &mut cells)?;
                self.vertex(&cells, number)
            }
            Section::Pairs => {
                fields::split(line, &mut cells)?;
                let [u, v, rest @ ..] = &cells[..] else {
                    refuse!("{} is not two vertices; the file may be truncated", quote(line));
                };
                let is_parameter = |cell: &str| {
                    rest.len() > 1 && cell.starts_with(char::is_alphabetic) && !may_be_missing(cell)
                };
                let is_value = |cell: &str| {
                    is_numeric(cell)
                        || (rest.len() % 2 == 1 && !cell.starts_with('[') && !is_parameter(cell))
                };
                let weight = rest.first().filter(|cell| is_value(cell));
                for (key, value) in rest[usize::from(weight.is_some())..].iter().tuples() {
                    let key = if key.eq_ignore_ascii_case("l") { "label" } else { key };
                    self.document.attributes.offer(key, &decode_html_entities(value));
                }
                self.edge([counts.vertex(u)?, counts.vertex(v)?], weight.map(AsRef::as_ref), number)
            }
            Section::Lists => {
                // Some writers put a minus before the numbers in a list.
                let mut ends = words(line).map(|word| counts.vertex(word.trim_start_matches('-')));
                let Some(u) = ends.next().transpose()? else { return Ok(()) };
                ends.try_for_each(|v| self.edge([u, v?], None, number))
            }
            Section::Matrix(mut entries) => {
                let [rows, columns] = self.shape();
                for word in words(line) {
                    if entries < rows * columns
                        && !WeightStyle::new(self.options).parse(word)?.is_zero()
                    {
                        let ends = [entries / columns, self.first_mode as u64 + entries % columns];
                        self.edge(ends.map(|end| VertexId::new(end as usize)), Some(word), number)?;
                    }
                    entries += 1;
                }
                self.section = Section::Matrix(entries);
                Ok(())
            }
        }
    }

    fn vertex(&mut self, cells: &[Cow<str>], line: u64) -> Result<()> {
        let [number, rest @ ..] = cells else { return Ok(()) };
        let mut node = Node::default();
        if let [label, rest @ ..] = rest {
            self.document.describe(&mut node, "label", &decode_html_entities(label));
            let (place, rest) =
                rest.split_at(rest.iter().take_while(|cell| is_numeric(cell)).count());
            // networkx puts a vertex without a position at the origin.
            if place.iter().any(|cell| coordinate(cell) != Some(0.0)) {
                place
                    .iter()
                    .take(2)
                    .enumerate()
                    .for_each(|(axis, cell)| node.place_on_screen(axis, cell));
            }
            // An odd word is the vertex's shape.
            for (key, value) in rest[rest.len() % 2..].iter().tuples() {
                self.document.describe(&mut node, key, value);
            }
        }
        self.nodes.try_reserve(1)?;
        match self.nodes.insert(self.counts.vertex(number)?, (node, line)) {
            None => Ok(()),
            Some((_, earlier)) => Err(malformed!(
                "vertex {number} is repeated from line {earlier}; if this is an edge, put *Edges above it"
            )),
        }
    }

    fn edge(&mut self, ends: [VertexId; 2], weight: Option<&str>, line: u64) -> Result<()> {
        if let Some(weight) = weight {
            self.document.attributes.offer("weight", weight);
        }
        self.document.directed |= self.is_arcs;
        let [u, v] = ends.map(|end| end.number().to_string());
        self.document.add_edge([&u, &v], line)
    }

    /// Those of the `vectors` that have a value for each vertex are attributes of the vertices.
    pub(super) fn finish(mut self, vectors: &[Vector]) -> Result<Draft> {
        self.close()?;
        let Counts { vertices, line, .. } = self.counts;
        if self.section == Section::Vertices {
            refuse!("there is no *Edges or *Arcs; the file may be truncated");
        }
        let unmentioned =
            vertices.saturating_sub(self.nodes.len() + 2 * self.document.edge_count());
        self.options.limits.check(Limit::Isolated, unmentioned).map_err(|error| error.at(line))?;
        let fitting = || vectors.iter().filter(|vector| vector.values.len() == vertices);
        let wanted = self.options.vertex_weight.as_deref();
        let weights = wanted.map(|wanted| only_one(fitting(), wanted)).transpose()?.flatten();
        for vertex in VertexId::first(vertices) {
            let (mut node, line) = self.nodes.remove(&vertex).unwrap_or((Node::default(), line));
            // Of attributes with one name the last counts.
            for (name, vector) in
                fitting().map(|vector| (stem(&vector.name), vector)).chain(wanted.zip(weights))
            {
                self.document.describe(&mut node, name, vector.values.get(vertex));
            }
            self.document.add_node(&vertex.number().to_string(), node, line)?;
        }
        let mut draft = Draft { has_no_rows: self.has_no_rows, ..self.document.into_draft()? };
        draft
            .notes
            .extend((self.relations.len() > 1).then_some(Note::Relations(self.relations.len())));
        Ok(draft)
    }
}

/// The vector with this name or stem. Of several, that which stands below the network.
fn only_one<'v>(
    vectors: impl Iterator<Item = &'v Vector>,
    wanted: &str,
) -> Result<Option<&'v Vector>> {
    let is_called = |vector: &&Vector| {
        [&vector.name, stem(&vector.name)].iter().any(|name| name.eq_ignore_ascii_case(wanted))
    };
    let best = vectors.filter(is_called).max_set_by_key(|vector| vector.is_below);
    let Some(other) = best.iter().find(|other| !other.values.iter().eq(best[0].values.iter()))
    else {
        return Ok(best.first().copied());
    };
    let (wanted, names) = (quote(wanted), quote_all(best.iter().map(|vector| &vector.name)));
    Err(ambiguous!("{wanted} may be any of {names}; give a full name that only one has")
        .at(other.line))
}
