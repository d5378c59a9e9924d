//! Disjoint sets of ids.

use crate::{Id, IdVec, for_each_batch, read_ahead};

/// A partition of the first ids into sets, each represented by its smallest member.
#[derive(Clone, Debug)]
pub struct UnionFind<I> {
    parent: IdVec<I, I>,
    sets: usize,
}

impl<I: Id> UnionFind<I> {
    /// `count` sets of one id each.
    pub fn new(count: usize) -> Self {
        Self { parent: I::first(count).collect(), sets: count }
    }

    /// The smallest member of the set that holds `id`.
    #[inline]
    pub fn find(&mut self, mut id: I) -> I {
        while self.parent[id] != id {
            let grandparent = self.parent[self.parent[id]];
            self.parent[id] = grandparent;
            id = grandparent;
        }
        id
    }

    /// Joins two sets, and says whether they were apart.
    #[inline]
    pub fn union(&mut self, a: I, b: I) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        if a != b {
            self.parent[a.max(b)] = a.min(b);
            self.sets -= 1;
        }
        a != b
    }

    /// Joins the sets of each pair. On many pairs, this is quicker than one at a time.
    pub fn union_all(&mut self, pairs: impl Iterator<Item = [I; 2]>) {
        for_each_batch(pairs, |batch| {
            // An id's grandparent is in its set, and is fetched without waiting for the others.
            for _ in 0..2 {
                batch.as_flattened_mut().iter_mut().for_each(|id| *id = self.parent[*id]);
            }
            read_ahead(batch.as_flattened().iter().map(|&id| self.parent[id].number()));
            for [a, b] in batch {
                self.union(*a, *b);
            }
        });
    }

    /// The number of sets.
    pub fn set_count(&self) -> usize {
        self.sets
    }

    /// Each id's representative.
    pub fn into_representatives(mut self) -> IdVec<I, I> {
        // A parent is never larger than its child, so it is final by the child's turn.
        for id in self.parent.ids() {
            self.parent[id] = self.parent[self.parent[id]];
        }
        self.parent
    }
}
