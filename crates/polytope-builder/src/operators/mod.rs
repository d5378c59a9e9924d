//! The two operators from which the paper builds everything, on any 0/1 polytopes.

mod bond_polytope;
mod disjunction;
mod error;
mod formulation;
mod glued_product;
mod patterns;
mod system;

pub use disjunction::disjunction;
pub use error::{GlueError, PointsError};
pub use formulation::Formulation;
pub(crate) use glued_product::glue_onto;
pub use glued_product::{glued_product, glued_product_over};
pub use patterns::GluePatterns;
