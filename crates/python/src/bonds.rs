//! Bonds, one at a time and as a stream.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::errors::Islands;
use crate::numbers::indices;
use crate::worker::Worker;

#[pyclass(frozen, module = "bondlp._core")]
pub(crate) struct Bond {
    pub bond: bondlp::Bond,
    problem: Arc<bondlp::Problem>,
}

impl Bond {
    pub(crate) fn new(problem: &Arc<bondlp::Problem>, bond: bondlp::Bond) -> Self {
        Self { bond, problem: problem.clone() }
    }
}

pub(crate) fn sums(named: &[(String, bondlp::Decimal)]) -> Vec<String> {
    named.iter().map(|(_, sum)| sum.to_string()).collect()
}

#[pymethods]
impl Bond {
    #[getter]
    fn weight(&self) -> String {
        self.bond.exact_weight().to_string()
    }

    #[getter]
    fn side_weights(&self) -> [String; 2] {
        self.bond.side_weights().map(|weight| weight.to_string())
    }

    #[getter]
    fn moved(&self) -> Option<String> {
        self.bond.moved().map(|moved| moved.to_string())
    }

    #[getter]
    fn is_side_first(&self) -> bool {
        self.bond.is_side_first()
    }

    fn names(&self) -> [Option<&str>; 2] {
        self.bond.side_names(&self.problem)
    }

    /// For each side, the sum of each requirement.
    fn sums(&self) -> [Vec<String>; 2] {
        let sides = [self.bond.side(), &self.bond.other_side(&self.problem)];
        sides.map(|side| sums(&self.problem.required_sums(side)))
    }

    fn links(&self) -> Vec<usize> {
        indices(self.bond.links().iter().copied())
    }

    fn sides(&self) -> [Vec<usize>; 2] {
        [self.bond.side().to_vec(), self.bond.other_side(&self.problem)].map(indices)
    }
}

#[pyclass(frozen, module = "bondlp._core")]
pub(crate) struct Bonds(pub Worker<Bond>, pub Islands);

#[pymethods]
impl Bonds {
    fn __next__(&self, py: Python<'_>) -> PyResult<Option<Bond>> {
        self.0.next(py).map_err(|error| self.1.add_to(py, error))
    }
}
