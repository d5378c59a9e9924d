//! Why there is no model.

use bondlp_basics::{ErrorKind, Meter, OutOfMemory};
use bondlp_graph::{NoBond, NoPartition};

use crate::summary::SkeletonSummary;

/// Why there is no model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The polytope is empty.
    #[error(transparent)]
    NoBond(#[from] NoBond),
    /// The paper's construction was asked of a graph outside its class.
    #[error(
        "the paper's construction needs a graph without a K5-e minor, and {0} has one \
         (non-edges and demanded pairs count)"
    )]
    HasMinor(SkeletonSummary),
    /// The paper's construction was asked of a problem with groups.
    #[error("the paper's construction takes each block by itself, and so cannot keep groups")]
    HasGroups,
    /// There is plainly no partition.
    #[error(transparent)]
    NoPartition(#[from] NoPartition),
    /// A hull was asked of a problem with parts.
    #[error("only the bonds have a hull, and a partition has only its flow model")]
    HasParts,
    /// The model of a partition would have over this many columns.
    #[error("the model has a column for each part and each vertex or link, which makes over {0}")]
    TooLarge(usize),
    /// [`time_limit`](crate::BuildOptions::time_limit) has passed.
    #[error("the time ran out before the model was built")]
    OutOfTime,
    /// [`cancel`](crate::BuildOptions::cancel) was raised.
    #[error("the work was cancelled")]
    Cancelled,
    /// An operand was asked of a problem with a balance, or of the flow model.
    #[error("an operand must be a pure LP, which neither a balance nor the flow model gives")]
    NoHull,
    /// An operand was asked of a graph with this wide skeleton.
    #[error("an operand must be a pure LP, and {0} is too wide for one within the budget")]
    TooWide(SkeletonSummary),
    /// The model would not fit in the memory.
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
}

impl BuildError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::OutOfMemory(why) => why.kind(),
            Self::NoBond(_) | Self::NoPartition(_) => ErrorKind::NoBond,
            Self::HasMinor(_) | Self::HasGroups | Self::HasParts | Self::NoHull => {
                ErrorKind::BadInput
            }
            Self::TooLarge(_) | Self::TooWide(_) | Self::OutOfTime | Self::Cancelled => {
                ErrorKind::PastLimit
            }
        }
    }
}

/// Counts `steps` of work, and fails once `meter` has run out.
#[inline]
pub(crate) fn spend(meter: &mut Meter, steps: usize) -> Result<(), BuildError> {
    if meter.spend(steps) { Ok(()) } else { check(meter) }
}

/// Fails if `meter` has run out.
pub(crate) fn check(meter: &Meter) -> Result<(), BuildError> {
    match (meter.is_cancelled(), meter.has_expired()) {
        (true, _) => Err(BuildError::Cancelled),
        (_, true) => Err(BuildError::OutOfTime),
        _ => Ok(()),
    }
}
