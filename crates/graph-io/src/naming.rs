//! From the labels in a table to vertices, numbered in the order of their first mention.
//!
//! Looking up each label as it is read would wait for memory at every edge. Most labels are small
//! numbers, so they stand for themselves until the file ends. Then one tight pass numbers them
//! through a table, and the processor has many look-ups under way at once.

use bondlp_basics::{Decimal, Id, READ_AHEAD, read_ahead};
use bondlp_graph::VertexId;
use bondlp_graph::labels::{LabelSet, Labels, try_filled};

use crate::draft::Draft;
use crate::edges::Edges;
use crate::error::Result;
use crate::fields;
use crate::limits::{Limit, Limits};
use crate::options::ReadOptions;

/// A label in four bytes: a number as itself, and other text by its place in a list.
#[derive(Clone, Copy)]
pub(crate) struct Key(u32);

impl Key {
    const FIRST_TEXT: u32 = 1_000_000_000;

    /// Reads the number at the start of `bytes`, if it is short and has no leading zero, and
    /// returns its length too.
    #[inline]
    pub(crate) fn leading_number(bytes: &[u8]) -> Option<(Self, usize)> {
        let (mut number, mut length) = (0, 0);
        while length < 9
            && let Some(digit @ b'0'..=b'9') = bytes.get(length)
        {
            number = number * 10 + u32::from(digit - b'0');
            length += 1;
        }
        (length == 1 || (length > 1 && bytes[0] != b'0')).then_some((Self(number), length))
    }

    fn text(place: VertexId) -> Self {
        Self(Self::FIRST_TEXT + place.index() as u32)
    }

    #[inline]
    fn place(self) -> Option<VertexId> {
        self.0.checked_sub(Self::FIRST_TEXT).map(|place| VertexId::new(place as usize))
    }
}

/// What one row says.
pub(crate) struct Entry<'a> {
    pub(crate) line: u64,
    pub(crate) ends: [&'a str; 2],
    pub(crate) weight: Decimal,
    /// Present in all rows or in none.
    pub(crate) label: Option<&'a str>,
    /// Whether it is marked as out of service.
    pub(crate) is_off: bool,
}

/// Some rows of a table, which any thread can prepare.
#[derive(Default)]
pub(crate) struct Rows {
    edges: Edges<Key>,
    /// Each mention of a label that is no number.
    texts: Labels,
    edge_labels: Labels,
    lines: Vec<u64>,
    off: Vec<usize>,
}

impl Rows {
    pub(crate) fn len(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    pub(crate) fn push_keys(&mut self, ends: [Key; 2], weight: Decimal) {
        self.edges.ends.push(ends);
        self.edges.weights.push(weight);
    }

    pub(crate) fn push(
        &mut self,
        Entry { line, ends: [u, v], weight, label, is_off }: Entry,
    ) -> Result<()> {
        self.lines.push(line);
        self.off.extend(is_off.then_some(self.len()));
        let ends = [self.key(u)?, self.key(v)?];
        self.push_keys(ends, weight);
        label.map_or(Ok(()), |label| fields::push_edge_label(&mut self.edge_labels, label))
    }

    fn key(&mut self, label: &str) -> Result<Key> {
        match Key::leading_number(label.as_bytes()) {
            Some((key, length)) if length == label.len() => Ok(key),
            _ => {
                fields::check_label(label)?;
                self.texts.try_reserve(1, label.len())?;
                Ok(Key::text(self.texts.push(label)))
            }
        }
    }
}

/// All rows of a table so far.
#[derive(Default)]
pub(crate) struct Table {
    edges: Edges<Key>,
    texts: LabelSet,
    edge_labels: Labels,
    lines: Vec<u64>,
    /// The places of the edges that are marked as out of service.
    pub(crate) off: Vec<usize>,
}

impl Table {
    pub(crate) fn append(&mut self, rows: Rows, options: &ReadOptions) -> Result<()> {
        let Rows { edges: Edges { mut ends, weights }, texts, edge_labels, lines, off } = rows;
        let limits = &options.limits;
        self.lines.extend(lines.into_iter().filter(|_| options.keeps_lines));
        self.off.extend(off.into_iter().map(|place| self.edges.len() + place));
        self.edge_labels.try_reserve(edge_labels.len(), edge_labels.bytes())?;
        edge_labels.iter().for_each(|label| _ = self.edge_labels.push(label));
        self.edges.make_room(ends.len(), limits)?;
        if !texts.is_empty() {
            let known = self.texts.insert_all(&texts)?;
            limits.check(Limit::Vertices, self.texts.labels().len())?;
            for key in ends.as_flattened_mut() {
                *key = key.place().map_or(*key, |place| Key::text(known[place.index()]));
            }
        }
        self.edges.ends.extend(ends);
        self.edges.weights.extend(weights);
        Ok(())
    }

    pub(crate) fn into_draft(mut self, limits: &Limits) -> Result<Draft> {
        let mentions = self.edges.ends.as_flattened_mut();
        let numbers = mentions.iter().filter(|key| key.place().is_none());
        let mut range = numbers.map(|key| key.0 + 1).max().unwrap_or(0);
        if range as usize > 4 * mentions.len() {
            turn_into_text(mentions, &mut self.texts, limits)?;
            range = 0;
        }
        let texts = self.texts.into_labels();
        let keys = number_in_order(mentions, range, texts.len())?;
        limits.check(Limit::Vertices, keys.len())?;

        let mut buffer = itoa::Buffer::new();
        let mut labels = Labels::default();
        labels.try_reserve(
            keys.len(),
            texts.bytes() + buffer.format(range).len() * (keys.len() - texts.len()),
        )?;
        for key in keys {
            labels.push(key.place().map_or_else(|| buffer.format(key.0), |place| texts.get(place)));
        }
        let Edges { ends, weights } = self.edges;
        let ends =
            ends.into_iter().map(|ends| ends.map(|key| VertexId::new(key.0 as usize))).collect();
        Ok(Draft {
            labels,
            edges: Edges { ends, weights },
            edge_labels: self.edge_labels,
            lines: self.lines,
            ..Draft::default()
        })
    }
}

/// For numbers that lie too far apart to have a slot for each in between.
fn turn_into_text(mentions: &mut [Key], texts: &mut LabelSet, limits: &Limits) -> Result<()> {
    for batch in mentions.chunks_mut(16 * READ_AHEAD) {
        let mut labels = Labels::default();
        for key in batch.iter().filter(|key| key.place().is_none()) {
            labels.push(itoa::Buffer::new().format(key.0));
        }
        let numbers = batch.iter_mut().filter(|key| key.place().is_none());
        numbers.zip(texts.insert_all(&labels)?).for_each(|(key, place)| *key = Key::text(place));
        limits.check(Limit::Vertices, texts.labels().len())?;
    }
    Ok(())
}

/// Replaces each key by its rank in the order of first mention, and returns the keys in that order.
/// Their numbers lie below `range`.
fn number_in_order(mentions: &mut [Key], range: u32, text_count: usize) -> Result<Vec<Key>> {
    let slot =
        |key: Key| key.place().map_or(key.0 as usize, |place| range as usize + place.index());
    let mut ranks: Vec<Option<VertexId>> = try_filled(range as usize + text_count, None)?;
    let mut keys = Vec::new();
    keys.try_reserve_exact(ranks.len().min(mentions.len()))?;
    for batch in mentions.chunks_mut(READ_AHEAD) {
        read_ahead(batch.iter().map(|&key| ranks[slot(key)].map_or(0, Id::number)));
        for key in batch {
            let rank = ranks[slot(*key)].get_or_insert_with(|| {
                keys.push(*key);
                VertexId::new(keys.len() - 1)
            });
            *key = Key(rank.index() as u32);
        }
    }
    Ok(keys)
}
