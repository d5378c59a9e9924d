//! Methods that find good splits into any number of parts, and prove nothing.

mod anneal;
mod first_split;
mod growth;
mod hanging;
mod local_search;
mod multilevel;
mod polishing;
mod routing;
mod tree_cut;
mod tuning;

pub use first_split::{FirstSplit, drawn};
pub use growth::grown;
pub use local_search::LocalSearch;
