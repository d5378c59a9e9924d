//! The best split of a graph into several connected parts, built from bonds.
//!
//! Some part can be peeled off by a bond, which gives a proof (`peeling/`), and each part's border
//! is about a bond, which gives a bound (`borders.rs`). `bondlp-max-bond` finds and lists those bonds,
//! and `route.rs` says which method runs when.

mod borders;
mod enumeration;
mod pair_bonds;
mod peeling;
mod pose;
mod route;
mod sides;
mod solve;
#[cfg(test)]
mod tests;
mod two_sides;

pub use solve::{
    PartitionError, PartitionSolution, partition, partition_or_nearest, partition_with_progress,
};
pub use two_sides::{solve, solve_or_nearest, solve_with_progress};
