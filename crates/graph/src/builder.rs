//! Making a graph, edge by edge.

use std::hash::BuildHasher;

use bondlp_basics::Decimal;
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{Graph, LinkId, VertexId};

/// Makes a [`Graph`]. Vertices are numbered in the order of their first mention.
///
/// ```
/// # use bondlp_graph::GraphBuilder;
/// let mut builder = GraphBuilder::default();
/// builder.edge("north", "south", 3);
/// builder.edge("south", "east", -1);
/// assert_eq!(builder.build().vertex_count(), 3);
/// ```
#[derive(Debug, Default)]
pub struct GraphBuilder {
    graph: Graph,
    by_label: HashTable<VertexId>,
    hasher: DefaultHashBuilder,
}

impl GraphBuilder {
    /// The vertex with this label, which is added if it is new.
    pub fn vertex(&mut self, label: &str) -> VertexId {
        let labels = &mut self.graph.labels;
        let entry = self.by_label.entry(
            self.hasher.hash_one(label),
            |&vertex| labels.get(vertex) == label,
            |&vertex| self.hasher.hash_one(labels.get(vertex)),
        );
        *entry.or_insert_with(|| labels.push(label)).get()
    }

    /// Adds an edge between two labels. Loops and parallel edges are allowed.
    pub fn edge(&mut self, u: &str, v: &str, weight: impl Into<Decimal>) -> LinkId {
        let ends = [self.vertex(u), self.vertex(v)];
        self.graph.push_edge(ends, weight.into())
    }

    /// The finished graph.
    pub fn build(self) -> Graph {
        self.graph
    }
}
