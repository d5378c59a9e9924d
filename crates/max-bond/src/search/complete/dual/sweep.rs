//! One pass over the sources, for the bonds within a limit of cost.
//!
//! Most sources have no closed walk that cheap. So neighbouring ones are first tried together, with
//! walks that may begin at one and end at another, in batches that grow while that succeeds.

use std::ops::Range;

use bondlp_basics::{IdVec, Meter};
use bondlp_planar::Face;

use super::cycles::{Cycles, Ground, Next};
use super::graph::{Cut, PlaneGraph};
use super::network::Network;
use super::sources::Sources;
use super::walks::{Filling, Piece, Scope, Walks};

/// How hard a sweep tries at each source, before it settles for a bound and goes on.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// Steps for each table.
    pub(super) for_walks: u64,
    /// Steps for each search of cycles.
    pub(super) for_cycles: u64,
    /// Costs are told apart down to about this share of the limit.
    pub(super) resolution: u64,
}

impl Effort {
    pub(super) fn first(face_count: usize) -> Self {
        let faces = face_count as u64 + 16;
        Self { for_walks: 8192 * faces, for_cycles: 512 * faces, resolution: 256 }
    }

    pub(super) fn greater(self) -> Self {
        Self {
            for_walks: self.for_walks.saturating_mul(3),
            for_cycles: self.for_cycles.saturating_mul(3),
            resolution: self.resolution.saturating_mul(3),
        }
    }
}

enum Stage {
    /// The next sources are to be chosen.
    Choose,
    /// The table with this number is being filled. Those of later trails come first.
    Walks(usize),
    /// Cycles are sought up to `threshold`, which rises from the cheapest closed walk.
    Cycles { cheapest: i128, threshold: i128 },
}

pub(super) struct Sweep {
    sources: Sources,
    /// For each source, no bond that is sought from it and has not been returned costs less.
    bounds: Vec<i128>,
    network: Network,
    tables: Vec<Walks>,
    cycles: Cycles,
    max_bytes: usize,
    limit: i128,
    /// Without a limit on effort, each bond is returned once.
    effort: Option<Effort>,
    stage: Stage,
    stage_steps: u64,
    /// The sources at hand. Those of the crossing edges come last, all together.
    batch: Range<usize>,
    /// The flow with which walks begin and end at each of them.
    offsets: Vec<i64>,
    batch_size: usize,
    /// Whether a batch of this pass had to be split.
    has_failed: bool,
    is_over: bool,
    is_stuck: bool,
}

impl Sweep {
    /// `None` if even empty tables take more than `max_bytes`.
    pub(super) fn new(graph: &PlaneGraph, max_bytes: usize, meter: &mut Meter) -> Option<Self> {
        let sources = Sources::new(graph, meter);
        let table_count = sources.crossed.max(1);
        (table_count * Walks::empty_bytes(graph.face_count()) <= max_bytes).then(|| Self {
            bounds: vec![0; sources.faces.len()],
            network: Network::new(graph, 0, sources.anchor),
            tables: (0..table_count).map(|_| Walks::new(graph.face_count())).collect(),
            cycles: Cycles::new(graph),
            max_bytes,
            limit: 0,
            effort: None,
            stage: Stage::Choose,
            stage_steps: 0,
            batch: 0..0,
            offsets: Vec::new(),
            batch_size: 1,
            has_failed: false,
            is_over: true,
            is_stuck: false,
            sources,
        })
    }

    /// Begins a pass. It skips the sources that earlier passes have settled up to `limit`.
    pub(super) fn restart(&mut self, graph: &PlaneGraph, limit: i128, effort: Option<Effort>) {
        self.network = Network::new(graph, limit, self.sources.anchor);
        (self.limit, self.effort, self.stage) = (limit, effort, Stage::Choose);
        (self.batch, self.batch_size) = (self.sources.crossed..self.sources.crossed, 1);
        (self.is_over, self.is_stuck, self.has_failed) = (false, false, false);
    }

    /// Forgets what earlier passes have settled.
    pub(super) fn forget(&mut self) {
        self.bounds.fill(0);
    }

    pub(super) fn lower_limit(&mut self, limit: i128) {
        self.limit = self.limit.min(limit);
    }

    /// Whether this pass has run out of effort at a source.
    pub(super) fn is_stuck(&self) -> bool {
        self.is_stuck
    }

    /// No bond that has not been returned costs less.
    pub(super) fn bound(&self) -> i128 {
        self.bounds.iter().copied().min().unwrap_or(i128::MAX)
    }

    /// The next allowed bond within the limit.
    pub(super) fn next(&mut self, graph: &PlaneGraph, meter: &mut Meter) -> Next {
        while !self.is_over {
            let allowed = self.effort.map_or(u64::MAX, |effort| match self.stage {
                Stage::Cycles { .. } => effort.for_cycles,
                _ => effort.for_walks,
            });
            let allowed = allowed.saturating_sub(self.stage_steps);
            let mut part = meter.with_steps(allowed.min(meter.left()));
            let bond = match self.stage {
                Stage::Choose => self.choose(&mut part),
                Stage::Walks(table) => self.fill(graph, table, allowed, &mut part),
                Stage::Cycles { cheapest, threshold } => {
                    self.search(graph, [cheapest, threshold], allowed, &mut part)
                }
            };
            match (meter.spend(part.spent() as usize) && !meter.has_expired(), bond) {
                (_, Some(bond)) => return Next::Bond(bond),
                (false, None) if !self.is_over => return Next::Paused,
                _ => {}
            }
        }
        Next::End
    }

    fn is_crossed(&self) -> bool {
        self.batch.start < self.sources.crossed
    }

    fn table_count(&self) -> usize {
        if self.is_crossed() { self.batch.len() } else { 1 }
    }

    fn enter(&mut self, stage: Stage) {
        (self.stage, self.stage_steps) = (stage, 0);
    }

    fn raise_bounds(&mut self, bound: i128) {
        self.bounds[self.batch.clone()].iter_mut().for_each(|old| *old = bound.max(*old));
    }

    fn choose(&mut self, meter: &mut Meter) -> Option<Cut> {
        let is_open = |&position: &usize| self.bounds[position] <= self.limit;
        let (crossed, count) = (self.sources.crossed, self.bounds.len());
        if self.is_crossed() {
            self.is_over = true;
        } else if let Some(first) = (self.batch.end..count).find(is_open) {
            self.batch =
                first..first + (first..count).take(self.batch_size).take_while(is_open).count();
            self.set_offsets(meter);
            self.begin_table(0);
        } else if (0..crossed).any(|position| is_open(&position)) {
            self.batch = 0..crossed;
            self.offsets = vec![0];
            self.begin_table(crossed - 1);
        } else {
            self.is_over = true;
        }
        None
    }

    /// Offsets are potentials: any choice is valid, and those of a breadth-first tree give a stronger bound.
    fn set_offsets(&mut self, meter: &mut Meter) {
        let faces = &self.sources.faces[self.batch.clone()];
        self.offsets = vec![0];
        if faces.len() == 1 {
            return;
        }
        let mut flows = IdVec::<Face, Option<i64>>::filled(self.network.arcs.len(), None);
        flows[faces[0]] = Some(0);
        let (mut queue, mut done, mut missing) = (vec![(faces[0], 0)], 0, faces.len() - 1);
        while let Some(&(face, flow)) = queue.get(done).filter(|_| missing > 0) {
            done += 1;
            for arc in &self.network.arcs[face] {
                if flows[arc.head].is_none() && self.sources.is_left(arc.head, self.batch.start) {
                    flows[arc.head] = Some(flow + arc.flow);
                    queue.push((arc.head, flow + arc.flow));
                    missing -= usize::from(!self.sources.is_left(arc.head, self.batch.end));
                }
            }
        }
        meter.spend(4 * done + flows.len() / 8);
        self.offsets = faces.iter().map(|&face| flows[face].unwrap_or(0)).collect();
    }

    fn begin_table(&mut self, table: usize) {
        let limit = (self.limit.max(0) >> self.network.shift) as u64;
        let position = self.batch.start + table;
        let scope = Scope {
            position,
            may_return: self.is_crossed() || self.batch.len() > 1,
            is_whole: !self.is_crossed(),
            limit,
            grain: limit.min(128 * self.network.usual_cost.min(limit / 64))
                / self.effort.map_or(1 << 12, |effort| effort.resolution),
        };
        let faces = &self.sources.faces[position..];
        let is_last = table + 1 == self.table_count();
        let (earlier, later) = self.tables.split_at_mut(table + 1);
        let mut ends = Vec::new();
        if is_last {
            for (&face, offset) in faces.iter().zip(&self.offsets) {
                let piece = |it: &Range<i64>| Piece {
                    start: it.start + offset,
                    end: it.end + offset,
                    cost: 0,
                };
                ends.extend(self.network.targets.iter().map(|target| (face, piece(target))));
            }
        } else {
            // After this trail come the later ones, and what their table lacks costs at least its frontier.
            let unknown = Piece { start: i64::MIN, end: i64::MAX, cost: later[0].frontier() };
            let pieces = later[0].pieces(faces[1]).chain([unknown]);
            ends.extend(pieces.filter(|piece| piece.cost <= limit).map(|piece| (faces[0], piece)));
        }
        earlier[table].restart(scope, ends.into_iter());
        self.enter(Stage::Walks(table));
    }

    fn fill(
        &mut self,
        graph: &PlaneGraph,
        table: usize,
        allowed: u64,
        meter: &mut Meter,
    ) -> Option<Cut> {
        let others: usize =
            self.tables.iter().map(Walks::bytes).sum::<usize>() - self.tables[table].bytes();
        // A small graph has fewer bonds than a table could have pieces.
        let worthwhile = 1 << (graph.vertex_count() + 6).min(usize::BITS as usize - 2);
        let room = self
            .max_bytes
            .saturating_sub(others)
            .min(worthwhile + Walks::empty_bytes(graph.face_count()));
        let filling = self.tables[table].fill(&self.network, &self.sources, room, meter);
        self.stage_steps += meter.spent();
        if filling == Filling::Paused && meter.spent() < allowed {
            return None;
        }
        if table > 0 {
            self.begin_table(table - 1);
            return None;
        }
        let cheapest = self.cheapest_closed_walk().min(self.limit + 1);
        self.raise_bounds(cheapest);
        if cheapest > self.limit {
            self.batch_size = self.batch.len() * if self.has_failed { 2 } else { 8 };
            self.enter(Stage::Choose);
        } else if self.batch.len() > 1 && !self.is_crossed() {
            (self.batch_size, self.has_failed) = (self.batch.len() / 2, true);
            self.batch.end = self.batch.start;
            self.enter(Stage::Choose);
        } else {
            let cheapest = self.bounds[self.batch.start];
            let threshold = if self.effort.is_some() { cheapest } else { self.limit };
            self.batch_size = 1;
            self.cycles.restart(graph, self.sources.faces[self.batch.start]);
            self.enter(Stage::Cycles { cheapest, threshold });
        }
        None
    }

    fn cheapest_closed_walk(&self) -> i128 {
        let (table, faces) = (&self.tables[0], &self.sources.faces[self.batch.clone()]);
        let closed = faces.iter().zip(&self.offsets).flat_map(|(&face, offset)| {
            let arcs = self.network.arcs[face].iter();
            let arcs = arcs.filter(|arc| self.sources.is_left(arc.head, self.batch.start));
            arcs.map(move |arc| arc.cost + table.cost(arc.head, offset + arc.flow))
        });
        let cheapest = if self.is_crossed() { Some(table.cost(faces[0], 0)) } else { closed.min() };
        cheapest.map_or(i128::MAX, |cost| i128::from(cost) << self.network.shift)
    }

    fn search(
        &mut self,
        graph: &PlaneGraph,
        [cheapest, threshold]: [i128; 2],
        allowed: u64,
        meter: &mut Meter,
    ) -> Option<Cut> {
        let (network, sources, position) = (&self.network, &self.sources, self.batch.start);
        let tables = &self.tables[..self.table_count()];
        let ground = Ground { graph, network, sources, position, tables };
        let next = self.cycles.next(ground, threshold.min(self.limit), meter);
        self.stage_steps += meter.spent();
        match next {
            Next::Bond(bond) => return Some(bond).filter(|bond| bond.cost <= self.limit),
            Next::Paused if meter.spent() < allowed => {}
            Next::Paused => {
                // The bound of this pass will be no higher, whatever the other sources give.
                self.lower_limit(self.bounds[position] - 1);
                self.is_stuck = true;
                self.enter(Stage::Choose);
            }
            Next::End => {
                let bound = self.cycles.least_dropped.min(self.limit + 1);
                self.raise_bounds(bound);
                if bound > self.limit {
                    self.enter(Stage::Choose);
                } else {
                    let threshold = bound.max(threshold + (threshold - cheapest) / 2);
                    self.cycles.restart(graph, self.sources.faces[position]);
                    self.stage = Stage::Cycles { cheapest, threshold };
                }
            }
        }
        None
    }
}
