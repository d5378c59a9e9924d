//! Weighted graphs, the bond problems posed on them, and generators.
//!
//! # Terms
//! - A **bond** is a cut whose two sides are non-empty and connected. The empty cut is no bond,
//!   unless [`Options::with_empty`] says so.
//! - A **partition** splits the vertices into some number of connected parts.
//! - A **non-edge** is a pair of vertices that has a coordinate and a weight, like an edge, but
//!   connects nothing.
//! - A **link** is an edge or a non-edge.
//! - **Conditions** are requirements, ranges for single parts, and a plan with its limit on moved weight.

mod balance;
mod bond;
pub mod brute_force;
mod builder;
mod checker;
mod conditions;
pub mod generate;
mod graph;
mod ids;
#[doc(hidden)]
pub mod labels;
mod no_bond;
mod options;
mod partition;
mod problem;

pub use balance::{Amount, Balance, BalanceError, Loads};
pub use bond::{Bond, NotABond};
pub use builder::{GraphBuilder, UnknownVertex};
pub use checker::BondChecker;
pub use conditions::{Conditions, Plan, PlanError, Quantity, Requirement, UnmetCondition};
pub use graph::Graph;
pub use ids::{LinkId, VertexId};
pub use no_bond::NoBond;
pub use options::{Demand, Options, ProblemError};
pub use partition::{
    NoPartition, NotAPartition, PartReview, Partition, PartitionProblem, PlanFlaw, Review,
    Shortfall, Widening,
};
pub use problem::{Problem, Scope};
