//! METIS: `n m [code [count]]`, then a line for each vertex. The code's three digits say whether
//! that line begins with a size, whether `count` vertex weights follow, and whether each neighbour
//! has its edge's weight after it. The line of a vertex without neighbours may be blank.

use std::collections::HashSet;

use bondlp_basics::{Decimal, Id};
use bondlp_graph::VertexId;
use itertools::Itertools;

use crate::directions::Pairs;
use crate::draft::{Counts, Draft, Reversals, refuse_weight_name};
use crate::edges::Edges;
use crate::error::{ReadError, Result, quote, quote_all};
use crate::fields::{trim, words};
use crate::input::{Sample, Text};
use crate::number::{count, is_numeric};
use crate::options::ReadOptions;
use crate::weight_style::WeightStyle;

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Draft> {
    refuse_weight_name(options, "weights are the number after each neighbour")?;
    let mut lists: Option<Lists> = None;
    text.for_each_line(|number, line| match &mut lists {
        _ if is_comment(line) => Ok(()),
        Some(lists) => lists.push(number, line),
        None if trim(line).is_empty() => Ok(()),
        None => Lists::new(number, line, options).map(|new| lists = Some(new)),
    })?;
    lists.ok_or_else(ReadError::empty)?.finish()
}

fn is_comment(line: &str) -> bool {
    trim(line).starts_with(['%', '#'])
}

#[derive(Clone, Copy)]
struct Header {
    vertices: u64,
    edges: u64,
    has_size: bool,
    vertex_weights: usize,
    has_edge_weights: bool,
}

impl Header {
    fn parse(line: &str) -> Option<Self> {
        let (vertices, edges, code, weights) =
            match words(line).take(5).map(count).collect::<Option<Vec<_>>>()?[..] {
                [n, m] => (n, m, 0, 1),
                [n, m, code] => (n, m, code, 1),
                [n, m, code, weights @ 0..100] => (n, m, code, weights.max(1)),
                _ => return None,
            };
        [0, 1, 10, 11, 100, 101, 110, 111].contains(&code).then_some(Self {
            vertices,
            edges,
            has_size: code / 100 == 1,
            vertex_weights: (code / 10 % 10 * weights) as usize,
            has_edge_weights: code % 10 == 1,
        })
    }

    /// The numbers in a line before its neighbours.
    fn leading(self) -> usize {
        usize::from(self.has_size) + self.vertex_weights
    }

    /// The names of those numbers.
    fn names(self) -> Vec<String> {
        let weights = (1..=self.vertex_weights)
            .map(|number| if number == 1 { "weight".into() } else { format!("weight{number}") });
        self.has_size.then(|| "size".into()).into_iter().chain(weights).collect()
    }

    /// The place in a line of the vertex weight that the user named.
    fn column(self, name: &str) -> Result<usize> {
        let names = self.names();
        let numbered =
            count(name).filter(|number| (1..=self.vertex_weights as u64).contains(number));
        let numbered = numbered.map(|number| usize::from(self.has_size) + number as usize - 1);
        names.iter().position(|known| known.eq_ignore_ascii_case(name)).or(numbered).ok_or_else(
            || {
                let (name, names) = (quote(name), quote_all(&names));
                malformed!("vertices have no attribute {name}; they have {names}")
            },
        )
    }
}

/// Whether a blank line is a vertex shows only at the end, so until then an arc's first end is the
/// rank of its line among those that are filled.
struct Lists<'a> {
    options: &'a ReadOptions,
    header: Header,
    counts: Counts,
    arcs: Edges,
    /// Of each filled line, its place among all lines below the header, and its number.
    filled: Vec<(usize, u64)>,
    lines: usize,
    column: Option<usize>,
    vertex_weights: Vec<Decimal>,
}

impl<'a> Lists<'a> {
    fn new(number: u64, line: &str, options: &'a ReadOptions) -> Result<Self> {
        let header =
            Header::parse(line).ok_or_else(|| Counts::absent(line, "n m [code [count]]"))?;
        Ok(Self {
            options,
            header,
            counts: Counts::new(header.vertices, header.edges, number, &options.limits)?,
            arcs: Edges::default(),
            filled: Vec::new(),
            lines: 0,
            column: options.vertex_weight.as_ref().map(|name| header.column(name)).transpose()?,
            vertex_weights: Vec::new(),
        })
    }

    fn push(&mut self, number: u64, line: &str) -> Result<()> {
        self.lines += 1;
        let mut words = words(line).peekable();
        if words.peek().is_none() {
            return Ok(());
        }
        if self.filled.len() == self.counts.vertices {
            return Err(self.too_many_lines());
        }
        let rank = VertexId::new(self.filled.len());
        self.filled.try_reserve(1)?;
        self.filled.push((self.lines - 1, number));
        let style = WeightStyle::new(self.options);
        let weight = |style: WeightStyle, word: Option<&str>| {
            style.parse(word.ok_or_else(|| {
                malformed!(
                    "the line lacks a weight that the header's code calls for; the file may be \
                     truncated"
                )
            })?)
        };
        for column in 0..self.header.leading() {
            let value = weight(style.for_vertices(self.options), words.next())?;
            if self.column == Some(column) {
                self.vertex_weights.try_reserve(1)?;
                self.vertex_weights.push(value);
            }
        }
        while let Some(word) = words.next() {
            let neighbour = self.counts.vertex(word)?;
            let given =
                self.header.has_edge_weights.then(|| weight(style, words.next())).transpose()?;
            let given = given.filter(|_| !self.options.unweighted);
            self.arcs.push(
                [rank, neighbour],
                given.unwrap_or(Decimal::ONE),
                &self.options.limits,
            )?;
        }
        Ok(())
    }

    fn too_many_lines(&self) -> ReadError {
        let Counts { vertices, line, .. } = self.counts;
        malformed!(
            "this is one line more than the {vertices} vertices that the header on line {line} counts"
        )
    }

    fn finish(mut self) -> Result<Draft> {
        let Self { options, counts, .. } = self;
        if self.filled.len() == counts.vertices {
            self.filled.iter_mut().enumerate().for_each(|(rank, (place, _))| *place = rank);
        } else if self.header.leading() > 0 {
            let (listed, due) = (self.filled.len(), counts.vertices);
            return Err(malformed!(
                "{listed} of {due} vertices have a line; the file may be truncated"
            )
            .at(counts.line));
        }
        if let Some(&(_, line)) = self.filled.iter().find(|(place, _)| *place >= counts.vertices) {
            return Err(self.too_many_lines().at(line));
        }
        for [tail, _] in &mut self.arcs.ends {
            *tail = VertexId::new(self.filled[tail.index()].0);
        }
        let miscount = counts.check(self.arcs.len().div_ceil(2) as u64, options);
        let pairs = Pairs::find(&self.arcs)?;
        if let Some(fault) = self.first_unmatched(&pairs) {
            let is_short = (self.arcs.len() as u64) < counts.edges.saturating_mul(2);
            return Err(miscount.err().filter(|_| is_short).unwrap_or(fault));
        }
        let mut draft = Draft { edges: self.arcs, has_no_rows: true, ..Draft::default() };
        draft.remove_later_arcs(&pairs)?;
        Ok(Draft {
            notes: miscount?.into_iter().collect(),
            reversals: Reversals::Parallel,
            vertex_attributes: self.header.names(),
            vertex_weights: self.column.map(|_| self.vertex_weights),
            ..counts.draft(draft.edges, options)?
        })
    }

    /// The complaint about the first arc that the line of its other end does not repeat.
    fn first_unmatched(&self, pairs: &Pairs) -> Option<ReadError> {
        let Edges { ends, weights } = &self.arcs;
        let mut is_matched = vec![false; ends.len()];
        let equal = pairs.places.iter().filter(|&&[one, other]| weights[one] == weights[other]);
        equal.flatten().for_each(|&place| is_matched[place] = true);
        let [u, v] = ends[is_matched.iter().position(|matched| !matched)?];
        let &(_, line) = self.filled.iter().find(|(place, _)| *place == u.index())?;
        let (u, v) = (u.number(), v.number());
        let message = if u == v {
            format!(
                "vertex {u} lists itself, and METIS has no loops; a line may be missing or extra"
            )
        } else {
            format!(
                "vertex {u} lists {v}, but {v} does not list {u} as often and with the same weight"
            )
        };
        Some(ReadError::malformed(message).at(line))
    }
}

/// With two or three numbers a line, METIS passes for an edge list, but its lines mention each
/// other. Under METIS's usual extension, lines of unequal lengths are enough.
pub(crate) fn resembles(sample: Sample, is_so_named: bool) -> bool {
    let lines = || sample.text.lines().filter(|line| !is_comment(line));
    let filled = || lines().filter(|line| !trim(line).is_empty());
    let Some(header) = filled().next().and_then(Header::parse) else { return false };
    let is_ragged = || {
        filled().flat_map(words).all(is_numeric)
            && !filled().skip(1).map(|line| words(line).count()).all_equal()
    };
    let below = lines().skip_while(|line| trim(line).is_empty()).skip(1);
    lines_agree(header, below) == Some(true)
        || lines_agree(header, filled().skip(1)) == Some(true)
        || (is_so_named && is_ragged())
}

fn lines_agree<'a>(header: Header, lines: impl Iterator<Item = &'a str>) -> Option<bool> {
    let mut arcs = HashSet::new();
    let (mut last, mut widths) = (0, HashSet::new());
    for (vertex, line) in (1..).zip(lines).filter(|(_, line)| !trim(line).is_empty()) {
        let step = 1 + usize::from(header.has_edge_weights);
        for word in words(line).skip(header.leading()).step_by(step) {
            let neighbour = count(word).filter(|&neighbour| neighbour != vertex)?;
            if vertex > header.vertices || !(1..=header.vertices).contains(&neighbour) {
                return None;
            }
            arcs.insert([vertex, neighbour]);
        }
        last = vertex;
        widths.insert(words(line).count());
    }
    let checkable = arcs.iter().filter(|[_, neighbour]| *neighbour <= last).collect_vec();
    let is_whole = header.edges > 0
        && arcs.len() as u64 == header.edges.saturating_mul(2)
        && checkable.len() == arcs.len();
    Some(
        checkable.iter().all(|&&[u, v]| arcs.contains(&[v, u]))
            && (is_whole || widths.len() > 2 || checkable.len() >= 16),
    )
}
