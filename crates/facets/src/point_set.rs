//! A face, as the set of points on it.

use smallvec::{SmallVec, smallvec};

const WORD: usize = u64::BITS as usize;

/// A set of positions in [`Points`](crate::Points), one bit each.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PointSet(SmallVec<[u64; 2]>);

impl PointSet {
    /// The set of `members`, out of `point_count` points.
    pub(crate) fn new(point_count: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self(smallvec![0; point_count.div_ceil(WORD)]);
        members.into_iter().for_each(|point| set.insert(point));
        set
    }

    /// The memory that one set takes.
    pub(crate) fn bytes(point_count: usize) -> usize {
        size_of::<Self>() + point_count / 8
    }

    pub(crate) fn insert(&mut self, point: usize) {
        self.0[point / WORD] |= 1 << (point % WORD);
    }

    pub(crate) fn contains(&self, point: usize) -> bool {
        self.0[point / WORD] >> (point % WORD) & 1 == 1
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let lowest = rest.trailing_zeros() as usize;
                rest &= rest.checked_sub(1)?;
                Some(index * WORD + lowest)
            })
        })
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.0
    }
}
