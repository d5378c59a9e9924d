//! Blocks, SPQR trees, state tables and K5-e minors.

mod shape;

pub use shape::{Shape, ShapeLink};
