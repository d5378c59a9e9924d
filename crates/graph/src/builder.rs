//! Making a graph, edge by edge.

use std::borrow::Cow;

use bondlp_basics::{Decimal, Id};

use crate::labels::LabelSet;
use crate::{Graph, LinkId, VertexId};

/// Makes a [`Graph`]. Vertices are numbered in the order of their first mention.
///
/// ```
/// # use bondlp_graph::GraphBuilder;
/// let mut builder = GraphBuilder::default();
/// builder.edge("north", "south", 3);
/// builder.edge("south", "east", -1);
///
/// let [east, another] = [builder.vertex("east"), builder.new_vertex("east")];
/// builder.edge_between(east, another, 2)?;
/// assert!(GraphBuilder::default().edge_between(east, another, 2).is_err());
///
/// let graph = builder.build();
/// assert_eq!((graph.vertex_count(), graph.label(another)), (4, "east#4"));
/// # Ok::<(), bondlp_graph::UnknownVertex>(())
/// ```
#[derive(Debug, Default)]
pub struct GraphBuilder {
    graph: Graph,
    labels: LabelSet,
}

/// A vertex id that comes from some other graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the graph has no vertex number {}", .0.number())]
#[non_exhaustive]
pub struct UnknownVertex(pub VertexId);

impl UnknownVertex {
    /// What it means for the caller.
    pub fn kind(&self) -> bondlp_basics::ErrorKind {
        bondlp_basics::ErrorKind::BadInput
    }
}

impl GraphBuilder {
    /// The vertex with this label, which is added if it is new.
    pub fn vertex(&mut self, label: &str) -> VertexId {
        self.labels.insert(label)
    }

    /// Adds a vertex. If its label is taken, `#` and its number are appended.
    pub fn new_vertex(&mut self, label: &str) -> VertexId {
        let new = VertexId::new(self.vertex_count());
        let mut label = Cow::Borrowed(label);
        while self.vertex(&label) != new {
            label = format!("{label}#{}", new.number()).into();
        }
        new
    }

    /// Adds an edge between two labels. Loops and parallel edges are allowed.
    pub fn edge(&mut self, u: &str, v: &str, weight: impl Into<Decimal>) -> LinkId {
        let ends = [self.vertex(u), self.vertex(v)];
        self.graph.push_edge(ends, weight.into())
    }

    /// Adds an edge between two vertices that this builder gave out.
    ///
    /// # Errors
    /// If it has no such vertex.
    pub fn edge_between(
        &mut self,
        u: VertexId,
        v: VertexId,
        weight: impl Into<Decimal>,
    ) -> Result<LinkId, UnknownVertex> {
        let ends = [self.known(u)?, self.known(v)?];
        Ok(self.graph.push_edge(ends, weight.into()))
    }

    /// Says where pictures put a vertex, as `[x, y]` with y upwards. A position that is not finite
    /// is none.
    ///
    /// # Errors
    /// If the builder has no such vertex.
    pub fn place(&mut self, vertex: VertexId, position: [f64; 2]) -> Result<(), UnknownVertex> {
        let index = self.known(vertex)?.index();
        self.graph.positions.resize(self.vertex_count(), None);
        self.graph.positions[index] = position.iter().all(|x| x.is_finite()).then_some(position);
        Ok(())
    }

    /// The finished graph.
    pub fn build(self) -> Graph {
        Graph { labels: self.labels.into_labels(), ..self.graph }
    }

    fn vertex_count(&self) -> usize {
        self.labels.labels().len()
    }

    fn known(&self, vertex: VertexId) -> Result<VertexId, UnknownVertex> {
        if vertex.index() < self.vertex_count() { Ok(vertex) } else { Err(UnknownVertex(vertex)) }
    }
}
