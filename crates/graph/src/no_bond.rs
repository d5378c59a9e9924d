//! The ways in which a problem can have no answer.

use bondlp_basics::{Decimal, ErrorKind};

use crate::{Problem, Scope};

/// Why no bond exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoBond {
    /// There is nothing to cut.
    #[error("there is no bond: no edge joins two vertices")]
    NoEdges,
    /// Two connected sides cannot cover this many components.
    #[error(
        "there is no bond: the graph has {0} components, and two connected sides cannot cover them"
    )]
    Disconnected(usize),
    /// There are bonds, but each breaks some demand.
    #[error("no bond meets all the demands")]
    Demands,
    /// There are bonds, but each breaks up the groups, or breaks some demand.
    #[error("no bond gives each group a side of its own{}", and_demands(*.demands))]
    #[non_exhaustive]
    Groups {
        /// Whether there are demands too.
        demands: bool,
        /// Whether the graph has two components, so that only the cut between them was a bond.
        two_components: bool,
    },
    /// There are bonds, but each is out of balance, or breaks the groups or some demand.
    #[error("no bond has sides that are in balance{} (the total weight is {total})", and_demands(*.demands))]
    #[non_exhaustive]
    Balance {
        /// The weight of all vertices.
        total: Decimal,
        /// Whether there are groups or demands too.
        demands: bool,
        /// Whether the graph has two components, so that only the cut between them was a bond.
        two_components: bool,
    },
    /// There are bonds, but each breaks a condition, or something else that is asked.
    #[error("no bond meets all the conditions")]
    Conditions,
}

fn and_demands(demands: bool) -> &'static str {
    if demands { " and meets the other demands" } else { "" }
}

impl NoBond {
    /// Always [`ErrorKind::NoBond`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::NoBond
    }

    /// The reason, for a problem that turned out to have no bond.
    pub fn of(problem: &Problem) -> Self {
        let components = problem.component_count();
        let (groups, demands) = (!problem.groups().is_empty(), !problem.demands().is_empty());
        let two_components = matches!(problem.scope(), Scope::TwoComponents(_));
        match (problem.scope(), problem.with_empty()) {
            (Scope::NoBond, false) if components == problem.graph().vertex_count() => Self::NoEdges,
            (Scope::NoBond, false) => Self::Disconnected(components),
            _ if problem.has_conditions() => Self::Conditions,
            _ if problem.side_range().is_some() => {
                let total = problem.graph().vertices().map(|v| problem.vertex_weight(v)).sum();
                Self::Balance { total, demands: demands || groups, two_components }
            }
            _ if groups => Self::Groups { demands, two_components },
            _ => Self::Demands,
        }
    }
}
