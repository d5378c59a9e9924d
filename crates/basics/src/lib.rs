//! What every bondlp crate stands on: typed ids, exact decimals and ordered parallel work.

mod cache;
mod cancel;
mod decimal;
mod error_kind;
mod fraction;
mod groups;
mod id;
mod integer;
mod memory;
mod meter;
mod parallel;
mod total;
mod union_find;

pub use cache::{READ_AHEAD, for_each_batch, read_ahead};
pub use cancel::Cancel;
pub use decimal::{Decimal, ParseDecimalError};
pub use error_kind::ErrorKind;
pub use fraction::{Fraction, ParseFractionError};
pub use groups::Groups;
pub use id::{Id, IdVec};
pub use integer::Integer;
pub use memory::{Memory, OutOfMemory};
pub use meter::Meter;
pub use parallel::{available_threads, limit_threads, map_in_order, side_by_side};
pub use total::Total;
pub use union_find::UnionFind;
