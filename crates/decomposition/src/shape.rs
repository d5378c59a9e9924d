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
