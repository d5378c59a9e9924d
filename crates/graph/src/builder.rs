//! Making a graph, edge by edge.

use bondlp_basics::Decimal;

use crate::labels::LabelSet;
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
    labels: LabelSet,
}

impl GraphBuilder {
    /// The vertex with this label, which is added if it is new.
    pub fn vertex(&mut self, label: &str) -> VertexId {
        self.labels.insert(label)
    }

    /// Adds an edge between two labels. Loops and parallel edges are allowed.
    pub fn edge(&mut self, u: &str, v: &str, weight: impl Into<Decimal>) -> LinkId {
        let ends = [self.vertex(u), self.vertex(v)];
        self.graph.push_edge(ends, weight.into())
    }

    /// The finished graph.
    pub fn build(self) -> Graph {
        Graph { labels: self.labels.into_labels(), ..self.graph }
    }
}
