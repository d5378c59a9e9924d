//! Why a bond polytope was not described.

use bondlp_basics::ErrorKind;
use bondlp_graph::NoBond;

use crate::HullError;

/// Why the facets are not known.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FacetError {
    /// The polytope is empty.
    #[error(transparent)]
    NoBond(#[from] NoBond),
    /// The [`Budget`](crate::Budget) ran out.
    #[error(transparent)]
    Hull(#[from] HullError),
    /// The number of bonds does not fit [`FacetCount`](crate::FacetCount).
    #[error("there are more than {} bonds, which is the limit", usize::MAX)]
    TooManyBonds,
    /// The problem [has conditions](bondlp_graph::Problem::has_conditions).
    #[error("the bond polytope is not described under conditions; leave those out")]
    Conditions,
    /// A fault in bondlp, which the check of a sum's facets against its bonds caught.
    #[error("the facets found by folding do not fit the bonds, which is a fault in bondlp")]
    Fault,
}

impl FacetError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::NoBond(why) => why.kind(),
            Self::Hull(why) => why.kind(),
            Self::TooManyBonds => ErrorKind::PastLimit,
            Self::Conditions => ErrorKind::BadInput,
            Self::Fault => ErrorKind::Fault,
        }
    }
}
