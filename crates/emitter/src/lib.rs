//! A [`Model`](bondlp_model::Model) out to a solver, and the solver's answer back in.
//!
//! [`write()`] produces the dialects of LP and MPS that HiGHS, GLPK, CBC, SCIP, Gurobi, CPLEX,
//! lp_solve and QSopt_ex read alike, and `.ine` for lrs and cddlib. [`read_solution`] reads what those
//! solvers write, and [`write_certificate`] writes a proof in VIPR. This crate knows no graphs.
//!
//! The feature `good_lp` adds `embed`, which makes a model part of a `good_lp` problem. It chooses
//! no back end, and `good_lp` compiles only with one: enable yours in your own `Cargo.toml`.

#[cfg(feature = "good_lp")]
mod embed;
mod format;
mod number;
mod solution;
mod warning;
mod write;

#[cfg(feature = "good_lp")]
pub use embed::{Embedded, embed};
pub use format::{Format, UnknownFormat};
pub use solution::{
    ColumnKey, Solution, SolutionError, Solver, Status, Value, read_solution, text_of,
};
pub use warning::{WeightTrouble, WeightWarning, weight_warnings};
pub use write::{
    MAX_INE_ENTRIES, StartFormat, WriteError, WriteOptions, negates_objective, write,
    write_certificate, write_start,
};
