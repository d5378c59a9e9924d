//! The writers and readers, against pinned text and against real solvers.

#[cfg(feature = "good_lp")]
mod embed;
mod models;
mod reading;
mod solvers;
mod writing;
