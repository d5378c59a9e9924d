//! graph6 and sparse6, as Brendan McKay defines them for nauty: one graph a line, six bits a byte.

use bondlp_basics::{Decimal, Id};
use bondlp_graph::VertexId;

use crate::draft::{Draft, refuse_weight_name};
use crate::edges::Edges;
use crate::error::{ReadError, Result, quote};
use crate::fields::{is_blank_or_comment, trim};
use crate::input::{Chunk, Text};
use crate::limits::{Limit, Limits};
use crate::loaded::{Loaded, Origin};
use crate::options::ReadOptions;

/// A stream of graphs, of which one chunk is in memory at a time.
pub(crate) struct Batch {
    text: Text,
    limits: Limits,
    chunk: Chunk,
    /// Where the line `chunk.first_line` begins.
    position: usize,
}

impl Batch {
    pub(crate) fn new(mut text: Text, options: &ReadOptions) -> Result<Self> {
        refuse_weight_name(options, "graph6 has no weights")?;
        text.allow_any_length();
        Ok(Self { text, limits: options.limits, chunk: Chunk::default(), position: 0 })
    }

    pub(crate) fn next_graph(&mut self) -> Result<Option<Loaded>> {
        loop {
            let Some(content) = self.chunk.text[self.position..].split_inclusive('\n').next()
            else {
                let Some(chunk) = self.text.next_chunk()? else { return Ok(None) };
                (self.chunk, self.position) = (chunk, 0);
                continue;
            };
            let line = self.chunk.first_line;
            self.chunk.first_line += 1;
            self.position += content.len();
            let code =
                trim(content).trim_start_matches(">>graph6<<").trim_start_matches(">>sparse6<<");
            if !is_blank_or_comment(code) {
                let draft = decode(code, &self.limits).map_err(|error| error.at(line))?;
                let origin = Some(Origin { line, text: code.to_owned() });
                return Ok(Some(Loaded { origin, ..draft.into_loaded() }));
            }
        }
    }
}

/// Whether a file's first line, which may not be `whole`, looks like a graph and not like a word.
pub(crate) fn resembles(line: &str, whole: bool) -> bool {
    let digits = line.strip_prefix([':', '&']).unwrap_or(line).as_bytes();
    let has_length = |(n, bits): (u64, &[u8])| !whole || bits.len() as u128 == dense_length(n);
    digits.iter().all(is_digit)
        && (digits.len() < line.len() || split_order(digits).is_some_and(has_length))
}

fn is_digit(byte: &u8) -> bool {
    (63..=126).contains(byte)
}

fn decode(code: &str, limits: &Limits) -> Result<Draft> {
    let fault = |what: &str| malformed!("{} {what}", quote(code));
    if code.starts_with(['&', ';']) {
        return Err(ReadError::unsupported(
            "digraph6 and incremental sparse6 are not supported; convert them with nauty's \
             underlyingg or copyg",
        ));
    }
    let digits = code.strip_prefix(':').unwrap_or(code).as_bytes();
    if !digits.iter().all(is_digit) {
        return Err(fault("is not graph6 or sparse6, which have only the characters from ? to ~"));
    }
    let (n, data) =
        split_order(digits).ok_or_else(|| fault("ends within its number of vertices"))?;
    limits.check(Limit::Vertices, n)?;
    let mut bits =
        data.iter().flat_map(|byte| (0..6).rev().map(move |bit| (byte - 63) >> bit & 1 == 1));
    let mut edges = Edges::default();
    let mut push = |u: usize, v: usize| edges.push([u, v].map(VertexId::new), Decimal::ONE, limits);
    if code.starts_with(':') {
        // Each step may move on to the next vertex, then jumps ahead or names an earlier neighbour.
        let width = u64::BITS - n.saturating_sub(1).leading_zeros();
        let mut v = 0;
        while let Some(advance) = bits.next()
            && let Some(x) = (0..width).try_fold(0, |x, _| Some(x << 1 | usize::from(bits.next()?)))
        {
            v += usize::from(advance);
            if x > v {
                v = x;
            } else if v < n as usize {
                push(x, v)?;
            }
        }
    } else {
        if data.len() as u128 != dense_length(n) {
            let (found, due) = (data.len(), dense_length(n));
            return Err(fault(&format!(
                "has {found} characters for its edges, where {n} vertices take {due}; it may be \
                 truncated"
            )));
        }
        let pairs = (1..n as usize).flat_map(|v| (0..v).map(move |u| (u, v)));
        pairs.zip(bits).filter(|&(_, present)| present).try_for_each(|((u, v), _)| push(u, v))?;
    }
    Draft::numbered(0, n as usize, edges, limits)
}

/// The number of vertices, and the digits that follow it.
fn split_order(digits: &[u8]) -> Option<(u64, &[u8])> {
    let (order, rest) = match digits {
        [126, 126, rest @ ..] => rest.split_at_checked(6)?,
        [126, rest @ ..] => rest.split_at_checked(3)?,
        _ => digits.split_at_checked(1)?,
    };
    Some((order.iter().fold(0, |n, digit| n << 6 | u64::from(digit - 63)), rest))
}

/// The digits in the upper triangle of a matrix of order `n`.
fn dense_length(n: u64) -> u128 {
    (u128::from(n) * u128::from(n.saturating_sub(1)) / 2).div_ceil(6)
}
