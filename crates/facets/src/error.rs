//! Why a hull was not computed.

use bondlp_basics::ErrorKind;

/// Why there is no [`Polytope`](crate::Polytope).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HullError {
    /// There is nothing to take the hull of.
    #[error("there are no points")]
    NoPoints,
    /// A point is 1 in this coordinate, which the space does not have.
    #[error("a point has the coordinate {0}, which is outside the space")]
    UnknownCoordinate(usize),
    /// The generator at this position is no permutation of the coordinates, or moves a point out
    /// of the set.
    #[error("generator {0} is not a permutation of the coordinates that keeps the set of points")]
    NotASymmetry(usize),
    /// The work needs more than the [`Budget`](crate::Budget)'s number of bytes, given here.
    #[error("the facets need more than {0} bytes of memory")]
    OutOfMemory(usize),
    /// The [`Budget`](crate::Budget)'s watcher asked to stop, its time ran out, or it was cancelled.
    #[error("stopped before all facets were found")]
    Stopped,
}

impl HullError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::OutOfMemory(_) | Self::Stopped => ErrorKind::PastLimit,
            _ => ErrorKind::BadInput,
        }
    }
}
