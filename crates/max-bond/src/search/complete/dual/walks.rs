//! Lower bounds on the cost of closing a path of the dual with the right flow.
//!
//! For a face and the flow gathered on the way there, the table holds the least cost of a walk on
//! to the source that ends with a flow in a target. A walk may repeat faces, so no path is cheaper.
//! Dijkstra's algorithm finds these costs backwards from the source, for whole ranges of flows at once.
//!
//! Only half the way has to be searched blindly. The rest of a closed walk, reversed, is also a walk
//! to the source, so beyond half the limit the table itself tells which flows can still occur.

use std::collections::VecDeque;
use std::ops::Range;

use bondlp_basics::{IdVec, Meter};
use bondlp_planar::Face;
use bondlp_search::parameters::dual::{MAX_INSERTED, STEPS_PER_RANGE, STEPS_PER_VISIT};

use super::graph::merge;
use super::network::Network;
use super::queue::Queue;
use super::sources::Sources;

/// Flows from `start` up to but not including `end`, and their cost.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) start: i64,
    pub(super) end: i64,
    pub(super) cost: u64,
}

#[derive(Clone, Default)]
struct Node {
    /// Disjoint, and in order of flow.
    pieces: VecDeque<Piece>,
    arriving: Vec<Piece>,
    /// The least cost among `arriving`.
    due: Option<u64>,
    /// The least cost among `pieces`.
    distance: Option<u64>,
}

/// Which walks a table is about.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    /// They avoid the sources before this one.
    pub(super) position: usize,
    /// Whether they may pass through that source too, and not just end there.
    pub(super) may_return: bool,
    /// Whether they are the whole cut, and so end with a target at no further cost.
    pub(super) is_whole: bool,
    /// Closed walks that cost more are of no interest.
    pub(super) limit: u64,
    /// Ranges that reach a face within this cost of each other are passed on together, at the least.
    pub(super) grain: u64,
}

pub(super) struct Walks {
    nodes: IdVec<Face, Node>,
    reached: Vec<Face>,
    queue: Queue<Face>,
    scope: Scope,
    frontier: u64,
    /// The pieces that memory is held for.
    capacity: usize,
    arrived: Vec<Range<i64>>,
    fresh: Vec<Range<i64>>,
}

/// Why [`Walks::fill`] returned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Filling {
    Complete,
    Paused,
    OutOfRoom,
}

impl Walks {
    pub(super) fn new(face_count: usize) -> Self {
        Self {
            nodes: IdVec::filled(face_count, Node::default()),
            reached: Vec::new(),
            queue: Queue::new(),
            scope: Scope::default(),
            frontier: 0,
            capacity: 0,
            arrived: Vec::new(),
            fresh: Vec::new(),
        }
    }

    /// The memory that it holds, with an allowance for the queue and for the allocator.
    pub(super) fn bytes(&self) -> usize {
        Self::empty_bytes(self.nodes.len()) + self.capacity * (size_of::<Piece>() + 4)
    }

    pub(super) fn empty_bytes(face_count: usize) -> usize {
        face_count * (size_of::<Node>() + 96)
    }

    /// Empties the table, and lets walks end with the flows of `ends`, at their cost.
    pub(super) fn restart(&mut self, scope: Scope, ends: impl Iterator<Item = (Face, Piece)>) {
        // Memory is kept for the next source unless it is much: that may need it at other faces.
        let is_kept = self.capacity < 1 << 21;
        for face in self.reached.drain(..) {
            let node = &mut self.nodes[face];
            if is_kept {
                node.pieces.clear();
                node.arriving.clear();
                (node.due, node.distance) = (None, None);
            } else {
                self.capacity -= node.pieces.capacity() + node.arriving.capacity();
                *node = Node::default();
            }
        }
        self.queue.clear();
        (self.scope, self.frontier) = (scope, 0);
        for (face, Piece { start, end, cost }) in ends {
            self.send(face, cost, std::iter::once(start..end));
        }
    }

    /// No walk from `face` that is part of a closed walk within the limit costs less, if it begins with `flow`.
    #[inline]
    pub(super) fn cost(&self, face: Face, flow: i64) -> u64 {
        let pieces = &self.nodes[face].pieces;
        let piece = pieces.get(pieces.partition_point(|piece| piece.end <= flow));
        piece.filter(|piece| piece.start <= flow).map_or(self.frontier, |piece| piece.cost)
    }

    pub(super) fn pieces(&self, face: Face) -> impl Iterator<Item = Piece> {
        self.nodes[face].pieces.iter().copied()
    }

    /// No flow that is missing from the table costs less.
    pub(super) fn frontier(&self) -> u64 {
        self.frontier
    }

    pub(super) fn fill(
        &mut self,
        network: &Network,
        sources: &Sources,
        max_bytes: usize,
        meter: &mut Meter,
    ) -> Filling {
        let Scope { position, may_return, limit, .. } = self.scope;
        let first_allowed = position + usize::from(!may_return);
        while let Some((cost, face)) = self.queue.pop() {
            if self.nodes[face].due != Some(cost) {
                continue;
            }
            self.frontier = cost;
            let mut steps = STEPS_PER_VISIT + self.nodes[face].arriving.len();
            self.receive(face, cost);
            steps += self.drop_unreachable(face, cost, &network.targets);
            steps += self.record(face, cost);
            let fresh = std::mem::take(&mut self.fresh);
            for arc in network.arcs[face].iter().take_while(|_| !fresh.is_empty()) {
                if cost + arc.cost <= limit && sources.is_left(arc.head, first_allowed) {
                    let add = |flow: i64| flow.saturating_add(arc.flow);
                    let shifted = fresh.iter().map(|range| add(range.start)..add(range.end));
                    self.send(arc.head, cost + arc.cost, shifted);
                }
                steps += STEPS_PER_RANGE * fresh.len();
            }
            self.fresh = fresh;
            let may_go_on = meter.spend(steps);
            if self.bytes() > max_bytes {
                return Filling::OutOfRoom;
            } else if !may_go_on {
                return Filling::Paused;
            }
        }
        self.frontier = limit + 1;
        Filling::Complete
    }

    #[inline]
    fn send(&mut self, face: Face, cost: u64, ranges: impl Iterator<Item = Range<i64>>) {
        let node = &mut self.nodes[face];
        if node.distance.is_some_and(|distance| cost + distance > self.scope.limit) {
            return;
        }
        if node.due.is_none() && node.distance.is_none() {
            self.reached.push(face);
        }
        self.capacity -= node.arriving.capacity();
        node.arriving.extend(ranges.map(|Range { start, end }| Piece { start, end, cost }));
        self.capacity += node.arriving.capacity();
        if node.due.is_none_or(|due| cost < due) {
            node.due = Some(cost);
            self.queue.push(cost, face);
        }
    }

    /// Moves the ranges that are due at `face` to `arrived`.
    #[inline]
    fn receive(&mut self, face: Face, cost: u64) {
        let node = &mut self.nodes[face];
        node.distance.get_or_insert(cost);
        node.due = None;
        self.arrived.clear();
        node.arriving.retain(|piece| {
            let is_later = piece.cost > cost + self.scope.grain;
            if is_later {
                node.due = Some(node.due.map_or(piece.cost, |due| due.min(piece.cost)));
            } else {
                self.arrived.push(piece.start..piece.end);
            }
            is_later
        });
        node.due.inspect(|&due| self.queue.push(due, face));
        merge(&mut self.arrived);
    }

    /// Narrows `arrived` to the flows that a path within the limit can bring, and returns the steps taken.
    #[inline]
    fn drop_unreachable(&mut self, face: Face, cost: u64, targets: &[Range<i64>]) -> usize {
        let (node, budget) = (&self.nodes[face], self.scope.limit - cost);
        if node.distance.is_some_and(|distance| distance > budget) {
            self.arrived.clear();
        }
        let (Some(first), Some(last)) = (targets.first(), targets.last()) else { return 0 };
        if budget >= cost || !self.scope.is_whole {
            return 0;
        }
        // If a path brings `flow`, its reverse leads from `flow + target` to that target, for every target.
        let mut steps = 0;
        for target in [first.start, last.end - 1] {
            self.arrived.retain_mut(|range| {
                let [start, end] = [range.start, range.end].map(|flow| flow.saturating_add(target));
                let from = node.pieces.partition_point(|piece| piece.end <= start);
                let overlapping = node.pieces.range(from..).take_while(|piece| piece.start < end);
                let mut cheap = overlapping.inspect(|_| steps += 1).filter(|it| it.cost <= budget);
                let Some(first) = cheap.next() else { return false };
                let last = cheap.last().unwrap_or(first);
                *range = first.start.max(start) - target..last.end.min(end) - target;
                true
            });
        }
        steps
    }

    /// Enters the flows of `arrived` that `face` does not have yet, and leaves them in `fresh`. Returns
    /// the steps taken.
    #[inline]
    fn record(&mut self, face: Face, cost: u64) -> usize {
        let pieces = &mut self.nodes[face].pieces;
        self.capacity -= pieces.capacity();
        self.fresh.clear();
        // Under a narrow range of weights there are many pieces, and inserting each would be quadratic.
        let is_merged = self.arrived.len() > MAX_INSERTED;
        let mut steps = 0;
        for &Range { mut start, end } in &self.arrived {
            let mut at = match (pieces.front(), pieces.back()) {
                (Some(first), _) if start < first.end => 0,
                (_, Some(last)) if start >= last.start => {
                    pieces.len() - usize::from(start < last.end)
                }
                _ => pieces.partition_point(|piece| piece.end <= start),
            };
            while start < end {
                match pieces.get(at) {
                    Some(known) if known.start <= start => (start, at) = (known.end, at + 1),
                    next => {
                        let end = next.map_or(end, |known| known.start.min(end));
                        if !is_merged {
                            steps += at.min(pieces.len() - at) / 16;
                            pieces.insert(at, Piece { start, end, cost });
                            at += 1;
                        }
                        self.fresh.push(start..end);
                        start = end;
                    }
                }
            }
        }
        if is_merged {
            pieces.extend(self.fresh.iter().map(|&Range { start, end }| Piece {
                start,
                end,
                cost,
            }));
            pieces.make_contiguous().sort_by_key(|piece| piece.start);
            steps += pieces.len() / 2 + 4 * self.arrived.len();
        }
        self.capacity += pieces.capacity();
        steps
    }
}
