//! Why bonds were not counted, ranked or drawn.

use bondlp_basics::{ErrorKind, Id};
use bondlp_decomposition::SkeletonId;
use bondlp_graph::{NotABond, Problem};

use bondlp_search::{Limits, Stop};

/// Why the bonds were not counted, ranked or sampled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CountError {
    /// A skeleton has more states than the budget allows.
    #[error("skeleton s{skeleton} is too wide for the budget of {budget}")]
    TooWide {
        /// The skeleton's number.
        skeleton: u32,
        /// The budget that was given.
        budget: usize,
    },
    /// No join tree was found that a state can describe, whatever the budget.
    #[error("skeleton s{skeleton} is too wide for any budget: a boundary has at most 16 vertices")]
    #[non_exhaustive]
    NoJoinTree {
        /// The skeleton's number.
        skeleton: u32,
    },
    /// A balance needs more sums of vertex weights, or sampling more digits, than the budget allows.
    #[error("the sums and counts that must be kept exceed the budget of {budget}")]
    #[non_exhaustive]
    TooManySums {
        /// The budget that was given.
        budget: usize,
    },
    /// The problem [has conditions](Problem::has_conditions).
    #[error("bonds are not counted, listed, ranked or sampled under conditions; leave those out")]
    Conditions,
    /// The work went past the time limit.
    #[error("the time ran out")]
    OutOfTime,
    /// [`SolveOptions::cancel`](crate::SolveOptions::cancel) was raised.
    #[error("the work was cancelled")]
    Cancelled,
    /// A fault in bondlp, which the final check caught.
    #[error("a cut that was found is no bond, which is a fault in bondlp: {0}")]
    Fault(#[from] NotABond),
}

impl CountError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Fault(_) => ErrorKind::Fault,
            Self::Conditions => ErrorKind::BadInput,
            _ => ErrorKind::PastLimit,
        }
    }

    pub(crate) fn refuse_conditions(problem: &Problem) -> Result<(), Self> {
        if problem.has_conditions() { Err(Self::Conditions) } else { Ok(()) }
    }

    /// For work on the states of a skeleton, or else on lists of sums.
    pub(crate) fn new(stop: Stop, skeleton: Option<SkeletonId>, limits: &Limits) -> Self {
        let budget = limits.budget;
        match (stop, skeleton) {
            (Stop::Budget, Some(id)) => Self::TooWide { skeleton: id.number(), budget },
            (Stop::Budget, None) => Self::TooManySums { budget },
            (Stop::Time, _) => Self::OutOfTime,
            (Stop::Cancelled, _) => Self::Cancelled,
        }
    }
}
