//! Many short lists in one allocation.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut, Range};

use crate::Id;

/// One list of items per id, stored back to back (compressed sparse rows).
///
/// It holds fewer than `u32::MAX` items in all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups<I, T> {
    /// Group `i` is `items[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
    items: Vec<T>,
    id: PhantomData<fn(I)>,
}

impl<I: Id, T> Groups<I, T> {
    /// No groups, with room for this many items.
    pub fn with_capacity(items: usize) -> Self {
        Self { items: Vec::with_capacity(items), ..Self::default() }
    }

    /// Sorts `entries` into `count` groups in linear time. Each group keeps their order.
    pub fn collect(count: usize, entries: impl Iterator<Item = (I, T)> + Clone) -> Self
    where
        T: Clone,
    {
        // Counted two places up, so that filling the groups leaves each start where it belongs.
        let mut starts = vec![0_u32; count + 2];
        entries.clone().for_each(|(id, _)| starts[id.index() + 2] += 1);
        for i in 2..starts.len() {
            starts[i] += starts[i - 1];
        }
        let total = starts.pop().unwrap_or_default() as usize;
        let mut items = entries.clone().next().map_or_else(Vec::new, |(_, any)| vec![any; total]);
        entries.for_each(|(id, item)| {
            let next = &mut starts[id.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        Self { starts, items, id: PhantomData }
    }

    /// Appends a group and returns its id.
    #[inline]
    pub fn push(&mut self, items: impl IntoIterator<Item = T>) -> I {
        let id = I::new(self.len());
        self.items.extend(items);
        self.starts.push(u32::try_from(self.items.len()).expect("positions have 32 bits"));
        id
    }

    /// The number of groups.
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there are no groups.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every group with its id, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &[T])> + ExactSizeIterator + Clone {
        I::first(self.len()).map(|id| (id, &self[id]))
    }

    /// The items of all groups, in order.
    #[inline]
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// Where a group lies in [`items`](Self::items).
    #[inline]
    pub fn range(&self, id: I) -> Range<usize> {
        self.starts[id.index()] as usize..self.starts[id.index() + 1] as usize
    }
}

impl<I, T> Default for Groups<I, T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T> Index<I> for Groups<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.items[self.range(id)]
    }
}

impl<I: Id, T> IndexMut<I> for Groups<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut [T] {
        let range = self.range(id);
        &mut self.items[range]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    crate::define_id!(Key);

    #[test]
    fn collecting_keeps_order_and_empty_groups() {
        let entries = [(2, 'a'), (0, 'b'), (2, 'c')].map(|(key, item)| (Key::new(key), item));
        let groups = Groups::collect(4, entries.into_iter());
        let lists: Vec<String> = groups.iter().map(|(_, items)| items.iter().collect()).collect();
        assert_eq!(lists, ["b", "", "ac", ""]);
    }
}
