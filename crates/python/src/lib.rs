//! `bondlp._core`, the native part of the Python package. It speaks of vertices and links by their
//! indices; the Python part turns those into the user's nodes and edges.

mod arrays;
mod bonds;
mod certificate;
mod decomposition;
mod effort;
mod errors;
mod facets;
mod graph;
mod model;
mod numbers;
mod operators;
mod options;
mod oracle;
mod partition;
mod picture;
mod problem;
mod reading;
mod search;
mod spelling;
mod worker;
mod writing;

/// It differs from the system's only while the command runs.
#[global_allocator]
static ALLOCATOR: bondlp::cli::Allocator = bondlp::cli::Allocator;

#[pyo3::pymodule]
mod _core {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        bonds::{Bond, Bonds},
        decomposition::Decomposition,
        facets::Polytope,
        graph::{Graph, read},
        model::Model,
        operators::{Formulation, disjunction, glued_product},
        oracle::Oracle,
        partition::{Partition, PartitionProblem},
        problem::Problem,
    };

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| bondlp::cli::run(arguments))
    }

    #[pyfunction]
    fn require_memory(count: usize, bytes: usize) -> PyResult<()> {
        crate::errors::OrRaise::or_raise(bondlp::Memory::require(count, bytes))
    }

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))?;
        module.add("DEFAULT_BUDGET", bondlp::BuildOptions::default().budget)?;
        module.add("DEFAULT_TOLERANCE", bondlp::facets::DEFAULT_TOLERANCE)?;
        module.add("DEFAULT_MEMORY", bondlp::facets::Budget::DEFAULT_MEMORY)
    }
}
