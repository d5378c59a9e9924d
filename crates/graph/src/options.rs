//! What can be asked of a bond or a partition.

use bondlp_basics::{Decimal, ErrorKind};

use crate::{Amount, Balance, BalanceError, Plan, PlanError, Requirement, VertexId};

/// What a bond must do to a pair of vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Demand {
    /// Put them on different sides.
    Separate,
    /// Leave them on one side.
    Together,
}

/// Which cuts count, and which is best. The default asks for the heaviest bond.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The lightest bond is best.
    pub minimize: bool,
    /// The empty cut counts as a bond.
    pub with_empty: bool,
    /// In a disconnected graph, take the bonds of each component.
    pub per_component: bool,
    /// In a disconnected graph, keep only the component with the most vertices. The other vertices
    /// and edges keep their ids, but weigh nothing, lie on no side and are never cut.
    pub largest_component: bool,
    /// Pairs that get a coordinate and a weight, but connect nothing.
    pub non_edges: Vec<([VertexId; 2], Decimal)>,
    /// Demands on pairs. A pair that is no link yet becomes a non-edge of weight 0.
    pub demands: Vec<([VertexId; 2], Demand)>,
    /// One or two sets of vertices. Each lies on one side, and two are parted. They add no link.
    pub groups: Vec<Vec<VertexId>>,
    /// A weight for each vertex. Without these, each weighs 1.
    pub vertex_weights: Option<Vec<Decimal>>,
    /// What each side may weigh.
    pub balance: Option<Balance>,
    /// The least and the most that the first group's side may weigh, or without groups one of the
    /// two sides. `None` sets no limit.
    pub first_side: [Option<Amount>; 2],
    /// The names of the groups, which their sides or parts take.
    pub group_names: Vec<String>,
    /// Further quantities, of which each side or part must hold a certain amount.
    pub requirements: Vec<Requirement>,
    /// The least and the most that each side or part may weigh, in turn: first those of the groups,
    /// and then the others of the plan. A balance holds as well.
    pub part_weights: Vec<[Option<Amount>; 2]>,
    /// Where the search starts. The parts keep its names. A group lies in the part of its name, or
    /// else in the one that holds most of its vertices.
    pub plan: Option<Plan>,
    /// The most vertex weight that may leave its part of the plan. Weights count without their signs.
    pub max_moved: Option<Amount>,
}

impl Options {
    /// Whether there are requirements, ranges of single parts, a plan or a limit on moved weight.
    pub fn has_conditions(&self) -> bool {
        !self.requirements.is_empty()
            || !self.part_weights.is_empty()
            || self.plan.is_some()
            || self.max_moved.is_some()
    }

    pub(crate) fn names_of_groups(&self) -> &[String] {
        &self.group_names[..self.group_names.len().min(self.groups.len())]
    }
}

/// Why [`Options`] do not fit a graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// A vertex id from some other graph.
    #[error("a pair or a group names a vertex that the graph does not have")]
    UnknownVertex,
    /// A pair names one vertex twice.
    #[error("the pair {0:?} {0:?} names one vertex twice; name two different vertices")]
    SameVertex(String),
    /// A non-edge is an edge.
    #[error("the non-edge {:?} {:?} is an edge of the graph; remove it from one of the two", .labels[0], .labels[1])]
    NonEdgeIsEdge {
        /// Its place in [`Options::non_edges`].
        position: usize,
        /// Its ends.
        labels: [String; 2],
    },
    /// A non-edge is listed twice.
    #[error("the non-edge {:?} {:?} is listed twice; keep one", .labels[0], .labels[1])]
    RepeatedNonEdge {
        /// The second one's place in [`Options::non_edges`].
        position: usize,
        /// Its ends.
        labels: [String; 2],
    },
    /// With [`Options::per_component`], a pair or the groups lie in two components.
    #[error(
        "{:?} and {:?} lie in different components, where a bond of one component gives only one \
         of them a side", .0[0], .0[1]
    )]
    AcrossComponents([String; 2]),
    /// There are over two groups.
    #[error("there are {0} groups, and a bond has two sides; give one or two")]
    TooManyGroups(usize),
    /// A group has no vertex.
    #[error("a group is empty")]
    EmptyGroup,
    /// A vertex is in two groups.
    #[error("the vertex {0:?} is in both groups; keep it in one")]
    InBothGroups(String),
    /// The vertex weights or the balance are at fault.
    #[error(transparent)]
    Balance(#[from] BalanceError),
    /// All of a group lies outside the largest component, which alone is kept.
    #[error("the whole group of {0:?} lies outside the largest component")]
    GroupLeftOut(String),
    /// A partition is to have fewer than two parts.
    #[error("a partition has at least 2 parts, not {0}")]
    TooFewParts(usize),
    /// There are more groups than parts.
    #[error("there are {groups} groups and only {parts} parts, but each group needs its own")]
    #[non_exhaustive]
    MoreGroupsThanParts {
        /// The groups given.
        groups: usize,
        /// The parts asked for.
        parts: usize,
    },
    /// The option of this name, as in [`Options`], has no meaning for a partition.
    #[error("the option {0} is about the two sides of a bond, and does not go with parts")]
    NotForParts(&'static str),
    /// The option of this name, as in [`Options`], does not go with conditions.
    #[error("the option {0} does not go with requirements, ranges of single parts or a plan")]
    NotWithConditions(&'static str),
    /// The two sides differ, and no group says which of them [`Options::first_side`] is about.
    #[error("the sides differ, and no group says which is the first; give each side its range")]
    NoFirstSide,
    /// [`Options::part_weights`] has another number of ranges than there are parts.
    #[error("there are {parts} parts and {ranges} ranges of their weights; give one for each part")]
    #[non_exhaustive]
    RangeCount {
        /// The ranges given.
        ranges: usize,
        /// The parts asked for.
        parts: usize,
    },
    /// The weights or the range of a requirement are at fault.
    #[error("in the requirement {name:?}, {why}")]
    #[non_exhaustive]
    Requirement {
        /// Its name.
        name: String,
        /// What is wrong.
        why: BalanceError,
    },
    /// The plan or the limit on moved weight is at fault.
    #[error(transparent)]
    Plan(#[from] PlanError),
}

impl ProblemError {
    /// Always [`ErrorKind::BadInput`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::BadInput
    }
}
