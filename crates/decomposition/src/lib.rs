//! Blocks, SPQR trees, state tables and K5-e minors.

mod shape;
mod tables;

pub use shape::{Shape, ShapeLink};
pub use tables::{
    ArcId, Join, JoinId, JoinTree, Meeting, OverBudget, Pattern, SplitId, StateId, StateTable,
};
