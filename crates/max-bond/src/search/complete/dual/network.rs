//! The dual as a network, in which the arcs of a cycle add up to the weight of the side that it encloses.
//!
//! Let each vertex send its weight to a root along a spanning tree, and give each dart the flow
//! through it. The darts that leave a set without the root then carry the weight of that set
//! (Park and Phillips).

use std::ops::Range;

use bondlp_basics::{Groups, Id, IdVec, UnionFind};
use bondlp_planar::{Dart, Edge, Face, Vertex};
use bondlp_search::parameters::dual::NEARLY_FREE;

use super::graph::{PlaneGraph, merge};

/// A dart, as a step from one face to the next.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) head: Face,
    pub(super) dart: Dart,
    /// Rounded down, to the network's unit.
    pub(super) cost: u64,
    pub(super) flow: i64,
}

/// The arcs that a bond within some limit of cost may use.
pub(super) struct Network {
    pub(super) arcs: Groups<Face, Arc>,
    pub(super) root: Vertex,
    /// The darts that leave the side without the root, of an allowed bond, have their flow in these.
    pub(super) targets: Vec<Range<i64>>,
    /// The unit of cost is 2 to this power.
    pub(super) shift: u32,
    /// The median cost of an arc.
    pub(super) usual_cost: u64,
}

impl Network {
    /// The root is `near`, where it can be.
    pub(super) fn new(graph: &PlaneGraph, limit: i128, near: Vertex) -> Self {
        let shift = (i128::BITS - limit.max(0).leading_zeros()).saturating_sub(60);
        let (mut supplies, root, targets) = supplies(graph, limit / NEARLY_FREE, near);
        let mut flows = IdVec::<Dart, i64>::filled(2 * graph.edges.len(), 0);
        for &dart in graph.tree.iter().rev() {
            let supply = supplies[dart.tail(&graph.edges)];
            supplies[dart.head(&graph.edges)] += supply;
            (flows[dart], flows[dart.reversed()]) = (supply, -supply);
        }
        let mut arcs = Groups::<Face, Arc>::with_capacity(flows.len());
        for (_, darts) in graph.embedding.faces().iter() {
            arcs.push(darts.iter().filter_map(|&dart| {
                let cost = graph.costs[dart.edge()].filter(|&cost| cost <= limit)?;
                let head = graph.embedding.face(dart.reversed());
                Some(Arc { head, dart, cost: (cost >> shift) as u64, flow: flows[dart] })
            }));
        }
        let mut costs: Vec<u64> =
            arcs.items().iter().step_by(7).map(|arc| arc.cost).chain([0]).collect();
        let middle = costs.len() / 2;
        Self { usual_cost: *costs.select_nth_unstable(middle).1, arcs, root, targets, shift }
    }

    #[inline]
    pub(super) fn is_target(&self, flow: i64) -> bool {
        self.targets.iter().any(|range| range.contains(&flow))
    }
}

/// What each vertex sends, the root, and the targets.
///
/// A walk could gather weight without end around a set whose border costs at most `free`. So such
/// sets send nothing in all, and the targets are wider by what they withhold.
fn supplies(
    graph: &PlaneGraph,
    free: i128,
    near: Vertex,
) -> (IdVec<Vertex, i64>, Vertex, Vec<Range<i64>>) {
    let mut sets = UnionFind::new(graph.vertex_count());
    for edge in Edge::first(graph.edges.len()) {
        if graph.costs[edge].is_none_or(|cost| cost > free) {
            let [a, b] = graph.edges[edge.index()];
            sets.union(a, b);
        }
    }
    let sets = sets.into_representatives();
    let mut totals = IdVec::<Vertex, i64>::filled(sets.len(), 0);
    sets.iter().for_each(|(vertex, &set)| totals[set] += graph.loads[vertex]);
    let heaviest = sets.values().iter().max_by_key(|&&set| (totals[set].abs(), set == sets[near]));
    let root = heaviest.copied().filter(|&set| set != sets[near]).unwrap_or(near);

    let mut supplies = graph.loads.clone();
    let (mut positive, mut negative) = (0, 0);
    for (set, &total) in totals.iter() {
        if set == sets[root] {
            supplies[root] -= total;
        } else {
            supplies[set] -= total;
            (positive, negative) = (positive + total.max(0), negative + total.min(0));
        }
    }
    let widened = graph.ranges.iter().map(|range| range.start - positive..range.end - negative);
    let mut targets = widened.collect();
    merge(&mut targets);
    (supplies, root, targets)
}
