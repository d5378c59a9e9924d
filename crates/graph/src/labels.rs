//! The users' names for vertices.

use std::borrow::Cow;
use std::collections::TryReserveError;
use std::hash::BuildHasher;

use bondlp_basics::Id;
use hashbrown::{DefaultHashBuilder, HashTable};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::VertexId;

/// One label per vertex, back to back in one string.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Labels {
    text: String,
    ends: Vec<usize>,
}

impl Labels {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The length of all labels together.
    pub(crate) fn bytes(&self) -> usize {
        self.text.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, label: &str) -> VertexId {
        self.text.push_str(label);
        self.ends.push(self.text.len());
        VertexId::new(self.ends.len() - 1)
    }

    #[inline]
    pub(crate) fn get(&self, vertex: VertexId) -> &str {
        let start = vertex.index().checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[vertex.index()]]
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        VertexId::first(self.len()).map(|vertex| self.get(vertex))
    }

    /// Makes room for `count` more labels of `bytes` in all.
    pub(crate) fn try_reserve(
        &mut self,
        count: usize,
        bytes: usize,
    ) -> Result<(), TryReserveError> {
        self.ends.try_reserve(count)?;
        self.text.try_reserve(bytes)
    }
}

/// Distinct labels, numbered in the order of their first mention.
///
/// Unicode has two spellings of `é`, which look the same. They are one label, spelt as it first was.
#[derive(Debug, Default)]
pub(crate) struct LabelSet {
    labels: Labels,
    /// With each label's hash, so that growing the table does not visit the labels.
    table: HashTable<(u32, VertexId)>,
    hasher: DefaultHashBuilder,
}

impl LabelSet {
    pub(crate) fn labels(&self) -> &Labels {
        &self.labels
    }

    pub(crate) fn into_labels(self) -> Labels {
        self.labels
    }

    pub(crate) fn find(&self, label: &str) -> Option<VertexId> {
        self.find_hashed(label, self.hash(label))
    }

    /// The number of `label`, which is added if it is new.
    pub(crate) fn insert(&mut self, label: &str) -> VertexId {
        let hash = self.hash(label);
        self.find_hashed(label, hash).unwrap_or_else(|| {
            let vertex = self.labels.push(label);
            self.table.insert_unique(widen(hash), (hash, vertex), |entry| widen(entry.0));
            vertex
        })
    }

    /// Makes room for `count` more labels of `bytes` in all, and says whether there was any.
    pub(crate) fn make_room(&mut self, count: usize, bytes: usize) -> bool {
        self.table.try_reserve(count, |entry| widen(entry.0)).is_ok()
            && self.labels.try_reserve(count, bytes).is_ok()
    }

    fn hash(&self, label: &str) -> u32 {
        self.hasher.hash_one(composed(label)) as u32
    }

    fn find_hashed(&self, label: &str, hash: u32) -> Option<VertexId> {
        let matches = |&(other, vertex): &(u32, VertexId)| {
            other == hash && same_label(self.labels.get(vertex), label)
        };
        self.table.find(widen(hash), matches).map(|entry| entry.1)
    }
}

/// Whether two labels are the same text, however their accents are encoded.
pub(crate) fn same_label(one: &str, other: &str) -> bool {
    one == other || composed(one) == composed(other)
}

fn composed(label: &str) -> Cow<'_, str> {
    if label.is_ascii() || is_nfc(label) { label.into() } else { Cow::Owned(label.nfc().collect()) }
}

/// The table takes bits from both ends of a 64-bit hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
