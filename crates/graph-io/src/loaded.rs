//! What reading gives.

use bondlp_basics::Decimal;
use bondlp_graph::Graph;

use crate::note::Note;

/// A graph as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The graph.
    pub graph: Graph,
    /// Each vertex's weight, in the order of the vertices, if
    /// [`vertex_weight`](crate::ReadOptions::vertex_weight) is set.
    pub vertex_weights: Option<Vec<Decimal>>,
    /// What the user should know about how it was read.
    pub notes: Vec<Note>,
    /// Where it stands, if it is one of a batch.
    pub origin: Option<Origin>,
    /// Whether the weights come from a table with named columns, or from an attribute that was named.
    pub(crate) has_named_weights: bool,
    /// Whether the file lists edges alone, and so no vertex without one.
    pub is_edge_list: bool,
    /// The vertices that the file counts but cannot name, as GWT does a map's islands.
    pub unnamed_vertices: usize,
    /// The names of the vertices' attributes that hold numbers.
    pub(crate) vertex_attributes: Vec<String>,
}

impl Loaded {
    /// What the user should know before seeking the lightest bond. In a table, the signs of weights
    /// often give only the direction of a flow.
    pub fn note_for_minimum(&self) -> Option<Note> {
        self.has_named_weights.then(|| note_for_minimum(&self.graph))?
    }

    /// What the user should know before balancing the numbers of vertices: that the file has weights.
    pub fn note_for_balance(&self) -> Option<Note> {
        self.vertex_weights.is_none().then(|| note_for_balance(&self.vertex_attributes))?
    }
}

/// The line of a graph6 or sparse6 stream that holds a graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// Its number, from 1.
    pub line: u64,
    /// Its text.
    pub text: String,
}

/// What to say before seeking the lightest bond, if the weights are a named column or attribute.
/// Their signs often give only the direction of a flow.
pub fn note_for_minimum(graph: &Graph) -> Option<Note> {
    let weights = || graph.edges().map(|edge| graph.weight(edge));
    let is_mixed =
        weights().any(Decimal::is_negative) && weights().any(|weight| weight > Decimal::ZERO);
    is_mixed.then_some(Note::BothSigns)
}

/// What to say if a balance counts vertices, though they have these `attributes`.
pub fn note_for_balance(attributes: &[String]) -> Option<Note> {
    let weighs = |name: &&String| {
        let name = name.to_ascii_lowercase();
        name.contains("weight") || name.contains("pop")
    };
    let names: Vec<_> = attributes.iter().filter(weighs).take(8).cloned().collect();
    (!names.is_empty()).then_some(Note::UnusedVertexWeights(names))
}
