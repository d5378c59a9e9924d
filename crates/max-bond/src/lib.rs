//! Optimal bonds; and counting, listing, ranking and sampling bonds. `route.rs` says which method
//! takes which question.
//!
//! This crate shares the decomposition, the state tables and the listed bonds with the builder of
//! models. A solver run on a model checks all else, and a budget of 0 takes the tables out too.

mod demands;
mod derivations;
mod exact;
mod gain;
mod hypergraph;
mod listing;
mod many;
mod ranked;
mod ranking;
mod route;
mod run;
mod search;
mod solve;
mod whole;

pub use bondlp_search::{
    Method, MethodStatistics, Methods, SearchProgress, SolveOptions, Unsolved,
};
#[doc(hidden)]
pub use derivations::Derivations;
pub use exact::error::CountError;
#[doc(hidden)]
pub use hypergraph::graph::NodeId;
pub use many::{bonds, count_bonds, list_bonds, sample_bonds};
pub use ranking::best_bonds;
pub use solve::{Solution, SolveError, attempt, solve};

/// The search itself, for the crate that builds partitions from bonds.
#[doc(hidden)]
pub mod engine {
    pub use crate::listing::for_each_bond;
    pub use crate::ranked::Ranked;
    pub use crate::route::{best_bond, cut_branching};
}
