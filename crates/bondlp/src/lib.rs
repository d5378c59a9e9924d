//! Exact LP and MPS models of the bond polytope of a graph.
//!
//! A **bond** is a cut whose two sides are non-empty and connected. [`build`] makes a model whose
//! projection on its first columns is the convex hull of the bonds. For graphs without a K5-e minor
//! it has linear size (Kolman and Tiwary, *Bond Polytope under Vertex- and Edge-sums*).
//!
//! ```
//! use bondlp::{BuildOptions, Format, GraphBuilder, Problem, SolveOptions, WriteOptions};
//!
//! let mut square = GraphBuilder::default();
//! for (u, v, weight) in [("a", "b", 3), ("b", "c", -1), ("c", "d", 4), ("d", "a", 2)] {
//!     square.edge(u, v, weight);
//! }
//! let problem = Problem::from(square.build());
//!
//! let best = bondlp::solve(&problem, &SolveOptions::default())?;
//! assert_eq!(best.bond.weight(), 7.into());
//!
//! let built = bondlp::build(&problem, &BuildOptions::default())?;
//! let mut lp = Vec::new();
//! bondlp::write(built.model(), Format::Lp, &WriteOptions::default(), &mut lp)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | get a graph | [`read`], [`GraphBuilder`], [`generate`]; `from_petgraph`, with the feature `petgraph` |
//! | say what is asked | [`Problem`], [`Options`], [`Balance`] |
//! | make and write a model | [`build`], [`write()`] |
//! | find, count or list bonds | [`solve`], [`count_bonds`], [`list_bonds`] |
//! | optimise under many weights, or take a fractional point apart | [`Oracle`] |
//! | split into more than two parts | [`PartitionProblem`], [`partition()`], [`build_partition`] |
//! | rank or sample bonds | [`best_bonds`], [`sample_bonds`] |
//! | check a model, exactly and by HiGHS | [`verify`], [`certificate()`], [`write_certificate`] |
//! | start a solver at the optimum | [`start()`], [`write_start`] |
//! | check a solver's answer | [`decode`] |
//! | decompose a graph, or find its K5-e minor | [`decomposition`] |
//! | draw a bond or a decomposition | [`draw`] |
//! | add constraints of your own | `add_to_good_lp`, with the feature `good_lp` or `highs` |
//! | count facets, and prove a model exact | [`facets`] |
//! | combine polytopes of your own | [`operators`] |

#[cfg(feature = "good_lp")]
mod add_to_good_lp;
mod checks;
// Public only for the two programs that run it: the binary, and the Python package's script.
#[doc(hidden)]
pub mod cli;
pub mod decode;
pub mod decomposition;
pub mod draw;
pub mod facets;
#[cfg(feature = "petgraph")]
mod from_petgraph;

// The command names the library as any other user does.
extern crate self as bondlp;

#[cfg(feature = "good_lp")]
pub use add_to_good_lp::{BondVariables, add_to_good_lp};
pub use bondlp_basics::{
    Cancel, Decimal, ErrorKind, Id, Memory, OutOfMemory, ParseDecimalError, Total,
};
pub use bondlp_emitter::{
    Format, UnknownFormat, WeightTrouble, WeightWarning, WriteError, WriteOptions,
    negates_objective, weight_warnings, write,
};
pub use bondlp_facets::{Oracle, OracleError};
pub use bondlp_graph::{
    Amount, Balance, BalanceError, Bond, Demand, Graph, GraphBuilder, LinkId, NoBond, NoPartition,
    NotABond, NotAPartition, Options, PartReview, Partition, PartitionProblem, Plan, PlanError,
    PlanFlaw, Problem, ProblemError, Requirement, Review, Shortfall, UnknownVertex, UnmetCondition,
    VertexId, Widening, generate,
};
pub use bondlp_max_bond::{
    CountError, Method, MethodStatistics, Methods, SearchProgress, Solution, SolveError,
    SolveOptions, Unsolved, best_bonds, bonds, count_bonds, list_bonds, sample_bonds,
};
pub use bondlp_partition::{
    PartitionError, PartitionSolution, partition, partition_or_nearest, partition_with_progress,
    solve, solve_or_nearest, solve_with_progress,
};
pub use bondlp_polytope_builder::{
    BondModel, BuildError, BuildOptions, Choice, Construction, SkeletonSummary, build,
};
pub use checks::*;
#[cfg(feature = "petgraph")]
pub use from_petgraph::{FromPetgraph, from_petgraph};
pub use num_bigint::BigUint;

#[doc(inline)]
pub use bondlp_graph_io as read;

/// Work on a stream of graphs, on all cores and in order.
pub mod batch {
    pub use bondlp_basics::{available_threads, limit_threads, map_in_order};
}

/// Sparse linear systems with named rows and columns.
pub mod model {
    pub use bondlp_basics::Integer;
    pub use bondlp_model::{
        Basis, BasisStatus, Certificate, Column, ColumnId, Domain, Fractions, Model, Name,
        NameTemplate, Pattern, Relation, Row, RowId, Sense, Term,
    };
}

/// Balas's disjunction and the glued product, for any 0/1 polytopes.
pub mod operators {
    pub use bondlp_polytope_builder::{
        Formulation, GlueError, GluePatterns, Patterns, PointsError, disjunction, glued_product,
        glued_product_over,
    };
}

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "highs"))]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
