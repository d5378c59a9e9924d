//! What can be checked of a model without solving it.

mod operators;
mod size;
