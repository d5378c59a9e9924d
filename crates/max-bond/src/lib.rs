//! Optimal bonds, and counting and listing bonds.
//!
//! This crate shares the decomposition with the builder of models and nothing else, so that a
//! solver run on a model checks the one against the other.

mod count;
mod demands;
mod gain;
mod list;
mod optimum;
mod rigid;
mod search;
mod solve;
mod table;
mod tally;
mod units;
mod wheel;

pub use count::{CountError, count_bonds};
pub use list::bonds;
pub use solve::{SearchProgress, Solution, SolveError, SolveOptions, solve, solve_with_progress};
