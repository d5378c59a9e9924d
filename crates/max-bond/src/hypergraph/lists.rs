//! The one recurrence over a [`Hypergraph`]: for each node, a list of imbalances with a value each.
//!
//! Without a balance all imbalances are 0, and each list has one entry.

use bondlp_basics::{Groups, Id, define_id};
use rustc_hash::FxHashMap;

use super::graph::{Arc, Hypergraph, NodeId, StepId};
use super::window::{Window, windows};
use crate::exact::tally::Tally;
use bondlp_search::{Limits, Stop};

define_id!(
    /// An entry among those of all lists.
    pub(crate) EntryId
);

/// An imbalance, and what is known of the derivations that have it.
pub(crate) type Entry<T> = (i128, T);

/// What the lists hold, and what they may leave out.
pub(crate) trait Measure {
    type Value: Tally;

    /// The value of cutting nothing.
    fn nothing(&self) -> Self::Value;

    fn step(&self, step: StepId) -> Self::Value;

    /// Whether to keep the derivations of `node` that have this value but for their tail `lacking`.
    fn keeps(&self, _node: NodeId, _value: &Self::Value, _lacking: NodeId) -> bool {
        true
    }

    /// Drops the entries of a sorted list that others make needless.
    fn thin(&self, _entries: &mut Vec<Entry<Self::Value>>) {}

    /// The room that a value takes beyond its entry, in entries.
    fn extra_room(&self, _value: &Self::Value) -> usize {
        0
    }
}

/// A hypergraph with its lists, each in rising order of imbalance.
pub(crate) struct Lists<L, M: Measure> {
    pub(crate) hypergraph: Hypergraph<L>,
    pub(crate) measure: M,
    entries: Groups<NodeId, Entry<M::Value>>,
    /// The pairs of entries that it took.
    pub(crate) tried: usize,
}

/// The pairs tried between two looks at the limits.
const TRIED_PER_POLL: usize = 1 << 16;

impl<L, M: Measure> Lists<L, M> {
    /// The root keeps the imbalances whose absolute value is within `gap`, if there is one.
    pub(crate) fn new(
        hypergraph: Hypergraph<L>,
        measure: M,
        gap: Option<[i128; 2]>,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let windows = gap.map(|[_, most]| windows(&hypergraph, most));
        let mut entries = Groups::with_capacity(hypergraph.arcs.len());
        entries.push([(0, measure.nothing())]);
        let mut lists = Self { hypergraph, measure, entries, tried: 0 };
        let (mut sums, mut list) = (Sums::default(), Vec::new());
        let (mut kept, mut tried, mut next_poll) = (0, 0, TRIED_PER_POLL);
        let mut poll = |kept: usize, tried: usize| {
            if tried < next_poll {
                return Ok(());
            }
            next_poll = tried + TRIED_PER_POLL;
            limits.check(kept, tried)
        };
        for node in NodeId::first(lists.hypergraph.arcs.len()).skip(1) {
            if !lists.hypergraph.is_weighed() {
                tried += lists.hypergraph.arcs[node].len();
                poll(kept, tried)?;
                list.extend(lists.sole_value(node).map(|value| (0, value)));
            } else if let Some(window) =
                windows.as_ref().map_or(Some(Window::at(0)), |all| all[node])
            {
                sums.begin(window);
                for &arc in &lists.hypergraph.arcs[node] {
                    for outer in lists.outer_entries(arc) {
                        tried +=
                            lists.combine((node, arc), outer, window, |_, imbalance, value| {
                                sums.add(&mut list, imbalance, value);
                            });
                        poll(kept + list.len().saturating_sub(1), tried)?;
                    }
                }
                sums.end(&mut list);
                if let Some([least, _]) = gap.filter(|_| node == lists.hypergraph.root()) {
                    list.retain(|(imbalance, _)| imbalance.abs() >= least);
                }
                lists.measure.thin(&mut list);
            }
            kept += list.len().saturating_sub(1);
            kept += list.iter().map(|(_, value)| lists.measure.extra_room(value)).sum::<usize>();
            lists.entries.push(list.drain(..));
        }
        Ok(Self { tried, ..lists })
    }

    /// A node's value where no vertex has a weight, so that there are no imbalances to match.
    #[inline]
    fn sole_value(&self, node: NodeId) -> Option<M::Value> {
        let of_arc = |arc: &Arc| {
            let of_tail = |i: usize| self.entries[arc.tails[i]].first().map(|(_, value)| value);
            Some(self.measure.step(arc.step).and(of_tail(0)?).and(of_tail(1)?))
        };
        self.hypergraph.arcs[node].iter().filter_map(of_arc).reduce(Tally::or)
    }

    pub(crate) fn entry_count(&self) -> usize {
        self.entries.items().len()
    }

    pub(crate) fn entry(&self, id: EntryId) -> &Entry<M::Value> {
        &self.entries.items()[id.index()]
    }

    pub(crate) fn entries_of(&self, node: NodeId) -> impl Iterator<Item = EntryId> + use<L, M> {
        self.entries.range(node).map(EntryId::new)
    }

    /// The value of all balanced bonds, if there are any.
    pub(crate) fn total(&self) -> Option<M::Value> {
        self.entries[self.hypergraph.root()]
            .iter()
            .map(|(_, value)| value.clone())
            .reduce(Tally::or)
    }

    /// The entries of the tail with the shorter list, each with the place of that tail.
    #[inline]
    pub(crate) fn outer_entries(
        &self,
        arc: Arc,
    ) -> impl Iterator<Item = (usize, EntryId)> + use<L, M> {
        let [first, second] = arc.tails.map(|tail| self.entries.range(tail).len());
        let outer = usize::from(second < first);
        self.entries_of(arc.tails[outer]).map(move |entry| (outer, entry))
    }

    /// Pairs an entry of one tail with each of the other that brings the arc's imbalance into
    /// `window`. Reports the two entries, that imbalance and the value, and returns the work done.
    #[inline]
    pub(crate) fn combine(
        &self,
        (node, arc): (NodeId, Arc),
        (outer, entry): (usize, EntryId),
        window: Window,
        mut report: impl FnMut([EntryId; 2], i128, M::Value),
    ) -> usize {
        let (shift, other) = (self.hypergraph.shift(arc.step), arc.tails[1 - outer]);
        let signed =
            |tail: usize, imbalance: i128| if shift.mirrors[tail] { -imbalance } else { imbalance };
        let (imbalance, value) = self.entry(entry);
        let value = self.measure.step(arc.step).and(value);
        if !self.measure.keeps(node, &value, other) {
            return 1;
        }
        let so_far = shift.imbalance + signed(outer, *imbalance);
        let wanted = window.minus(Window::at(so_far)).mirrored_if(shift.mirrors[1 - outer]);
        let list = &self.entries[other];
        let start = list.partition_point(|entry| entry.0 < wanted.low);
        let within = list[start..].iter().take_while(|entry| entry.0 <= wanted.high);
        let mut tried = 1;
        for ((imbalance, own), index) in within.zip(self.entries.range(other).start + start..) {
            tried += 1;
            let value = value.clone().and(own);
            if self.measure.keeps(node, &value, Hypergraph::<L>::nothing()) {
                let mut pair = [entry, EntryId::new(index)];
                pair.rotate_left(outer);
                report(pair, so_far + signed(1 - outer, *imbalance), value);
            }
        }
        tried
    }
}

/// Finds the entry of an imbalance in a list that is being formed.
#[derive(Default)]
struct Sums {
    /// The lowest imbalance, if the window is narrow enough for `by_offset`.
    origin: Option<i128>,
    by_offset: Vec<Option<EntryId>>,
    by_imbalance: FxHashMap<i128, Option<EntryId>>,
}

impl Sums {
    const MAX_OFFSET: i128 = 1 << 22;

    #[inline]
    fn begin(&mut self, window: Window) {
        let span = window.high - window.low;
        self.origin = (span < Self::MAX_OFFSET).then_some(window.low);
        if self.origin.is_some() && self.by_offset.len() <= span as usize {
            self.by_offset.resize(span as usize + 1, None);
        }
    }

    #[inline]
    fn add<T: Tally>(&mut self, list: &mut Vec<Entry<T>>, imbalance: i128, value: T) {
        let slot = match self.origin {
            Some(origin) => &mut self.by_offset[(imbalance - origin) as usize],
            None => self.by_imbalance.entry(imbalance).or_default(),
        };
        match *slot {
            Some(known) => {
                let held = &mut list[known.index()].1;
                *held = value.or(held.clone());
            }
            None => {
                *slot = Some(EntryId::new(list.len()));
                list.push((imbalance, value));
            }
        }
    }

    #[inline]
    fn end<T>(&mut self, list: &mut [Entry<T>]) {
        match self.origin {
            Some(origin) => {
                list.iter().for_each(|e| self.by_offset[(e.0 - origin) as usize] = None)
            }
            None => self.by_imbalance = FxHashMap::default(),
        }
        list.sort_unstable_by_key(|entry| entry.0);
    }
}
