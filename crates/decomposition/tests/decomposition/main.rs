//! The decomposition against its definition.

mod checker;
mod spqr;
mod sums;
mod witness;
