//! The users' names for vertices.

use bondlp_basics::Id;

use crate::VertexId;

/// One label per vertex, back to back in one string.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Labels {
    text: String,
    ends: Vec<usize>,
}

impl Labels {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn push(&mut self, label: &str) -> VertexId {
        self.text.push_str(label);
        self.ends.push(self.text.len());
        VertexId::new(self.ends.len() - 1)
    }

    #[inline]
    pub(crate) fn get(&self, vertex: VertexId) -> &str {
        let start = vertex.index().checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[vertex.index()]]
    }
}
