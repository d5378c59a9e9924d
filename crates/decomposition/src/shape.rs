//! A skeleton taken by itself.

use bondlp_basics::IdVec;
use bondlp_graph::{LinkId, VertexId};

/// A graph without labels or weights, with vertices and links numbered from 0 for itself.
/// Its edges connect it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    /// The number of vertices.
    pub vertex_count: usize,
    /// Its edges and non-edges, in any order.
    pub links: IdVec<LinkId, ShapeLink>,
}

/// One link of a [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShapeLink {
    /// Its two ends, which differ.
    pub ends: [VertexId; 2],
    /// Whether it connects them.
    pub is_edge: bool,
}

impl Shape {
    /// For each edge, a number that it shares with just the edges of its block; `None` for each
    /// non-edge. No two edges are parallel. Takes linear time.
    pub fn block_labels(&self) -> IdVec<LinkId, Option<u32>> {
        let edges =
            self.links.ids().map(|id| (id, self.links[id])).filter(|(_, link)| link.is_edge);
        let edges = edges.map(|(id, link)| (id, link.ends));
        crate::spqr::block_labels(self.vertex_count, self.links.len(), edges)
    }
}
