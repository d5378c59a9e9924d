//! The writers and readers, against pinned text and against real solvers.

mod embed;
mod models;
mod reading;
mod solvers;
mod writing;
