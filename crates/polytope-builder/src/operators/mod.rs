//! The two operators from which the paper builds everything, on any 0/1 polytopes.

mod disjunction;
mod formulation;
mod glued_product;
mod patterns;
mod system;

pub use disjunction::disjunction;
pub use formulation::{Formulation, PointsError};
pub use glued_product::{GlueError, glued_product, glued_product_over};
pub use patterns::Patterns;
