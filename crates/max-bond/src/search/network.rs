//! The graph as the search sees it: simple, with neighbour lists and a gain on each link.

use std::cmp::Ordering;

use bondlp_basics::{Groups, Id, IdVec, UnionFind};
use bondlp_decomposition::{Shape, ShapeLink};
use bondlp_graph::{LinkId, VertexId};
use rustc_hash::FxHashMap;

use crate::gain::{Gain, Weight};

/// The side of each vertex.
pub(super) type Sides = IdVec<VertexId, bool>;

/// A bond, by its sides.
#[derive(Clone, Debug)]
pub(super) struct Candidate<W> {
    pub(super) sides: Sides,
    pub(super) gain: Gain<W>,
}

impl<W: Weight> Candidate<W> {
    pub(super) fn keep_better(&mut self, other: Self) {
        if other.gain > self.gain {
            *self = other;
        }
    }
}

/// Orders values that are never NaN.
pub(super) fn compare<T: PartialOrd>(a: &T, b: &T) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

pub(super) fn larger<T: PartialOrd>(a: T, b: T) -> T {
    if b > a { b } else { a }
}

pub(super) fn smaller<T: PartialOrd>(a: T, b: T) -> T {
    if b < a { b } else { a }
}

/// A link as seen from one end.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) to: VertexId,
    pub(super) link: LinkId,
    pub(super) is_edge: bool,
}

pub(super) struct Network<W> {
    pub(super) shape: Shape,
    pub(super) gains: IdVec<LinkId, Gain<W>>,
    pub(super) steps: Groups<VertexId, Step>,
}

impl<W: Weight> Network<W> {
    /// Renames each vertex by `class`, drops the loops and merges parallel links.
    pub(super) fn quotient(
        shape: &Shape,
        gains: &IdVec<LinkId, Gain<W>>,
        class_count: usize,
        class: impl Fn(VertexId) -> VertexId,
    ) -> Self {
        let mut links = IdVec::<LinkId, ShapeLink>::default();
        let mut merged_gains = IdVec::default();
        let mut by_ends = FxHashMap::default();
        for (id, link) in shape.links.iter() {
            let [u, v] = link.ends.map(&class);
            if u != v {
                let ends = [u.min(v), u.max(v)];
                let merged = *by_ends.entry(ends).or_insert_with(|| {
                    links.push(ShapeLink { ends, is_edge: false });
                    merged_gains.push(Gain::default())
                });
                links[merged].is_edge |= link.is_edge;
                merged_gains[merged] = merged_gains[merged] + gains[id];
            }
        }
        let steps = links.ids().map(|id| (id, links[id])).collect::<Vec<_>>();
        let steps = steps.iter().flat_map(|&(link, ShapeLink { ends: [u, v], is_edge })| {
            [(u, v), (v, u)].map(|(from, to)| (from, Step { to, link, is_edge }))
        });
        let steps = Groups::collect(class_count, steps);
        Self { shape: Shape { vertex_count: class_count, links }, gains: merged_gains, steps }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.shape.vertex_count
    }

    pub(super) fn link_count(&self) -> usize {
        self.gains.len()
    }

    /// The most that the demands can count.
    pub(super) fn all_demands(&self) -> i64 {
        self.gains.values().iter().map(|gain| gain.demands.max(0)).sum()
    }

    pub(super) fn vertices(&self) -> impl Iterator<Item = VertexId> + use<W> {
        VertexId::first(self.vertex_count())
    }

    pub(super) fn random_vertex(&self, rng: &mut fastrand::Rng) -> VertexId {
        VertexId::new(rng.u32(..self.vertex_count() as u32) as usize)
    }

    /// The vertices that an edge joins to `vertex`.
    pub(super) fn neighbours(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        self.steps[vertex].iter().filter(|step| step.is_edge).map(|step| step.to)
    }

    /// The pieces that remain of the edges whose ends pass `keeps`.
    pub(super) fn pieces(&self, keeps: impl Fn(VertexId, VertexId) -> bool) -> UnionFind<VertexId> {
        let mut pieces = UnionFind::new(self.vertex_count());
        for &ShapeLink { ends: [u, v], is_edge } in self.shape.links.values() {
            if is_edge && keeps(u, v) {
                pieces.union(u, v);
            }
        }
        pieces
    }

    /// Weighs a bond.
    pub(super) fn candidate(&self, sides: Sides) -> Candidate<W> {
        let gain = cut_links(&self.shape, &sides).map(|link| self.gains[link]).sum();
        Candidate { sides, gain }
    }

    /// Makes a bond of any cut that parts the two anchors. It cuts no edge that the cut does not.
    pub(super) fn repair(&self, sides: &Sides, anchors: [VertexId; 2]) -> Candidate<W> {
        let first = self.pieces(|u, v| sides[u] == sides[v]).into_representatives();
        let is_outside = |v| first[v] != first[anchors[0]];
        // Every other piece of the outside borders the first anchor's piece, and joins it.
        let second = self.pieces(|u, v| is_outside(u) && is_outside(v)).into_representatives();
        self.candidate(self.vertices().map(|v| second[v] == second[anchors[1]]).collect())
    }

    /// The sides of the bond with these links.
    pub(super) fn sides_of(&self, links: &[LinkId]) -> Sides {
        let mut is_cut = IdVec::filled(self.link_count(), false);
        links.iter().for_each(|&link| is_cut[link] = true);
        let mut pieces = UnionFind::new(self.vertex_count());
        for (_, link) in self.shape.links.iter().filter(|&(id, _)| !is_cut[id]) {
            pieces.union(link.ends[0], link.ends[1]);
        }
        self.vertices().map(|v| pieces.find(v).index() != 0).collect()
    }
}

/// The links whose ends are on different sides, in order.
pub(super) fn cut_links(shape: &Shape, sides: &Sides) -> impl Iterator<Item = LinkId> {
    let links = shape.links.iter();
    links.filter(|(_, link)| sides[link.ends[0]] != sides[link.ends[1]]).map(|(id, _)| id)
}
