//! What every bondlp crate stands on: typed ids, exact decimals and ordered parallel work.

mod decimal;
mod groups;
mod id;
mod ordered;
mod union_find;

pub use decimal::{Decimal, ParseDecimalError};
pub use groups::Groups;
pub use id::{Id, IdVec};
pub use ordered::{available_threads, map_in_order};
pub use union_find::UnionFind;
