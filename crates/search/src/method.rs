//! The names of the methods, as users are told them.

use std::fmt;

macro_rules! methods {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A way to find a bond or a partition, or to bound the best.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Method {
            $($(#[$doc])* $variant,)*
        }

        impl Method {
            /// Every method.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// A few words, as which it displays.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

methods! {
    /// The paper's algorithm, over blocks and SPQR trees.
    Decomposition = "decomposition",
    /// The best derivation in a stored state table.
    StateTable = "state table",
    /// One pass along a join tree that stores no table.
    TableSweep = "table sweep",
    /// A state table whose states know the weights of their sides.
    BalancedTable = "state table with side weights",
    /// Cycles of the dual of a planar graph.
    PlanarDual = "planar dual",
    /// Branch and bound on the sides of vertices.
    BranchAndBound = "branch and bound",
    /// Branch and bound on the minimum cuts around groups, or with a price on the balance.
    MinimumCutBranching = "minimum-cut branching",
    /// A minimum cut.
    MinimumCut = "minimum cut",
    /// Each part keeps a spanning tree uncut, and each spanning tree is cut between the parts.
    SpanningForest = "spanning forest",
    /// That, with cycle inequalities in a Lagrangian relaxation.
    Lagrangian = "Lagrangian relaxation",
    /// Each part has a border no lighter than some bond.
    LightestBorders = "lightest borders",
    /// Parts that are peeled off by one bond after another.
    Peeling = "peeling by bonds",
    /// Annealing of the borders of a few parts, from a coarse copy of them to the graph itself.
    LocalSearch = "local search",
    /// The plan or the answer that the search was given, repaired if need be.
    Start = "start",
    /// Parts that are cut from a spanning tree, or grown from the groups.
    FirstSplit = "first split",
    /// Annealing from bond to bond, with exact steps in narrow contractions.
    BondAnnealing = "bond annealing",
    /// The border of two parts, replaced by the best bond of their union.
    PairBonds = "bonds of pairs",
    /// The search for the best bond that need not be in balance.
    WithoutBalance = "search without the balance",
    /// A sum of inequalities, each of which says that a tree too heavy for one part is cut.
    TreePacking = "tree packing",
    /// All connected sets of a small graph, as one part after another.
    Enumeration = "enumeration",
    /// Peeling by only the few lightest bonds, for ranges so narrow that annealing never meets them.
    Carving = "carving",
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What gave an answer, and what gave its bound. It displays as a few words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Methods {
    /// What found the answer, or else searched all and found nothing better.
    pub answer: Method,
    /// What proved the bound.
    pub bound: Method,
}

impl From<Method> for Methods {
    fn from(method: Method) -> Self {
        Self { answer: method, bound: method }
    }
}

impl fmt::Display for Methods {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.answer == self.bound {
            true => self.answer.fmt(f),
            false => write!(f, "{}, bound by {}", self.answer, self.bound),
        }
    }
}
