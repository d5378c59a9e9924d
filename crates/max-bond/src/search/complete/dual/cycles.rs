//! Depth-first search for the simple cycles of the dual through a source, pruned by the table of walks.
//!
//! A bond that cuts crossing edges may be several cycles. Each of them separates the ends of such an
//! edge, as the sides would not be connected otherwise, and so passes through one of the first sources.
//! These bonds are sought as a closed trail from each of those sources in turn, with a table for each.
//! A trail leaves each face by its arcs in their order, which makes it unique.

use bondlp_basics::{IdVec, Meter};
use bondlp_planar::{Dart, Face, Vertex};
use bondlp_search::parameters::dual::STEPS_PER_ARC;

use super::graph::{Cut, PlaneGraph};
use super::network::Network;
use super::sources::Sources;
use super::walks::Walks;

/// A face of the current path.
#[derive(Clone, Copy)]
struct Frame {
    face: Face,
    /// The number of sources that are done with.
    trail: u32,
    /// The first of its arcs that it could take, and the next one to try.
    first_arc: u32,
    next_arc: u32,
    flow: i64,
    cost: i128,
}

/// What the search runs on.
#[derive(Clone, Copy)]
pub(super) struct Ground<'a> {
    pub(super) graph: &'a PlaneGraph,
    pub(super) network: &'a Network,
    pub(super) sources: &'a Sources,
    /// The position of the first source, and the table of each source from there on.
    pub(super) position: usize,
    pub(super) tables: &'a [Walks],
}

/// What a resumable search came to.
pub(crate) enum Next {
    Bond(Cut),
    /// The meter has stopped it.
    Paused,
    /// There are no more bonds.
    End,
}

pub(super) struct Cycles {
    frames: Vec<Frame>,
    darts: Vec<Dart>,
    /// For each face, how many of its arcs the path may no longer take.
    barred: IdVec<Face, u32>,
    /// The darts of the path that leave a vertex, or minus those that enter it. None has both.
    marks: IdVec<Vertex, i32>,
    /// The least bound among the paths that were dropped for their cost.
    pub(super) least_dropped: i128,
}

impl Cycles {
    pub(super) fn new(graph: &PlaneGraph) -> Self {
        Self {
            frames: Vec::new(),
            darts: Vec::new(),
            barred: IdVec::filled(graph.face_count(), 0),
            marks: IdVec::filled(graph.vertex_count(), 0),
            least_dropped: i128::MAX,
        }
    }

    pub(super) fn restart(&mut self, graph: &PlaneGraph, source: Face) {
        while !self.frames.is_empty() {
            self.retreat(graph);
        }
        self.frames.push(Frame {
            face: source,
            trail: 0,
            first_arc: 0,
            next_arc: 0,
            flow: 0,
            cost: 0,
        });
        self.least_dropped = i128::MAX;
    }

    /// The next allowed bond whose edges in the plane cost at most `limit`.
    pub(super) fn next(&mut self, ground: Ground, limit: i128, meter: &mut Meter) -> Next {
        let Ground { graph, network, sources, position, tables } = ground;
        let is_simple = position >= sources.crossed;
        while let Some(frame) = self.frames.last_mut() {
            let (trail, arcs) = (frame.trail as usize, &network.arcs[frame.face]);
            let source = sources.faces[position + trail];
            let Some(arc) = arcs.get(frame.next_arc as usize) else {
                if frame.face == source && trail + 1 < tables.len() {
                    self.barred[source] = frame.first_arc;
                    frame.trail += 1;
                    frame.face = sources.faces[position + trail + 1];
                    frame.first_arc = self.barred[frame.face];
                    frame.next_arc = frame.first_arc;
                } else {
                    self.retreat(graph);
                }
                continue;
            };
            frame.next_arc += 1;
            self.barred[frame.face] = if is_simple { arcs.len() as u32 } else { frame.next_arc };
            let (tail, head) = (arc.dart.tail(&graph.edges), arc.dart.head(&graph.edges));
            let first_arc = self.barred[arc.head];
            let mut bond = None;
            if self.marks[tail] >= 0
                && self.marks[head] <= 0
                && (arc.head == source || (first_arc as usize) < network.arcs[arc.head].len())
                && sources.is_left(arc.head, position + trail)
            {
                let flow = frame.flow + arc.flow;
                let cost = frame.cost + graph.costs[arc.dart.edge()].unwrap_or_default();
                let bound =
                    cost + (i128::from(tables[trail].cost(arc.head, flow)) << network.shift);
                if bound > limit {
                    self.least_dropped = self.least_dropped.min(bound);
                } else {
                    let next = Frame {
                        face: arc.head,
                        first_arc,
                        next_arc: first_arc,
                        flow,
                        cost,
                        ..*frame
                    };
                    self.frames.push(next);
                    self.darts.push(arc.dart);
                    self.marks[tail] += 1;
                    self.marks[head] -= 1;
                    if arc.head == source && network.is_target(flow) {
                        meter.spend(
                            graph.vertex_count() + graph.edges.len() * usize::from(!is_simple),
                        );
                        bond = graph.bond(&self.darts, network.root);
                    }
                }
            }
            match (meter.spend(STEPS_PER_ARC), bond) {
                (_, Some(bond)) => return Next::Bond(bond),
                (false, None) => return Next::Paused,
                (true, None) => {}
            }
        }
        Next::End
    }

    fn retreat(&mut self, graph: &PlaneGraph) {
        if let Some(frame) = self.frames.pop() {
            self.barred[frame.face] = frame.first_arc;
        }
        if let Some(dart) = self.darts.pop() {
            self.marks[dart.tail(&graph.edges)] -= 1;
            self.marks[dart.head(&graph.edges)] += 1;
        }
    }
}
