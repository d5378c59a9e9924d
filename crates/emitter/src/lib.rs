//! A [`Model`](bondlp_model::Model) out to a solver, and the solver's answer back in.
//!
//! [`write()`] produces the dialects of LP and MPS that HiGHS, GLPK, CBC, SCIP, Gurobi, CPLEX,
//! lp_solve and QSopt_ex read alike, and `.ine` for lrs and cddlib. This crate knows no graphs.

mod format;
mod number;
mod warning;
mod write;

pub use format::{Format, UnknownFormat};
pub use warning::{WeightTrouble, WeightWarning, weight_warnings};
pub use write::{MAX_INE_ENTRIES, WriteError, WriteOptions, negates_objective, write};
