//! A split into several parts, and every question that can be asked of it.

use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;

use bondlp::Cancel;
use bondlp::decode::{self, DecodeOptions};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::bonds::sums;
use crate::effort::Effort;
use crate::errors::{Islands, OrRaise, keyword, os_error};
use crate::graph::Graph;
use crate::model::{Model, build_options};
use crate::numbers::{id, indices};
use crate::options::{plan, problem_options};
use crate::search::{self, Controls, Spent, spent};
use crate::{picture, problem, worker};

type Shared = Arc<bondlp::PartitionProblem>;

/// The parts of a checked partition, or of any plan.
#[pyclass(frozen, module = "bondlp._core")]
pub(crate) struct Partition(bondlp::Review);

impl Partition {
    fn of(problem: &Shared, partition: &bondlp::Partition) -> Self {
        Self(partition.review(problem))
    }
}

#[pymethods]
impl Partition {
    #[getter]
    fn weight(&self) -> String {
        self.0.weight.to_string()
    }

    #[getter]
    fn part_weights(&self) -> Vec<String> {
        self.0.parts.iter().map(|part| part.weight.to_string()).collect()
    }

    #[getter]
    fn moved(&self) -> Option<String> {
        self.0.moved.map(|moved| moved.to_string())
    }

    fn links(&self) -> Vec<usize> {
        indices(self.0.links.iter().copied())
    }

    fn parts(&self) -> Vec<Vec<usize>> {
        self.0.parts.iter().map(|part| indices(part.vertices.iter().copied())).collect()
    }

    fn names(&self) -> Vec<Option<String>> {
        self.0.parts.iter().map(|part| part.name.clone()).collect()
    }

    /// For each part, the sum of each requirement.
    fn sums(&self) -> Vec<Vec<String>> {
        self.0.parts.iter().map(|part| sums(&part.sums)).collect()
    }

    fn flaws(&self) -> Vec<String> {
        self.0.flaws.iter().map(ToString::to_string).collect()
    }
}

#[pyclass(frozen, module = "bondlp._core")]
pub(crate) struct PartitionProblem {
    problem: Shared,
    islands: Islands,
}

impl PartitionProblem {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Shared, &Cancel) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let problem = self.problem.clone();
        worker::run(py, move |cancel| work(&problem, cancel))
            .map_err(|error| self.islands.add_to(py, error))
    }
}

#[pymethods]
impl PartitionProblem {
    #[new]
    fn new(
        py: Python<'_>,
        graph: &Graph,
        parts: usize,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let islands = Islands(keyword(options, "islands")?);
        let (graph, options) = (graph.0.clone(), problem_options(&graph.0, options)?);
        worker::run(py, move |_| {
            let problem = bondlp::PartitionProblem::new((*graph).clone(), parts, &options);
            Ok(Self { problem: problem.or_raise()?.into(), islands })
        })
    }

    fn non_edges(&self) -> Vec<[usize; 2]> {
        problem::non_edges(self.problem.graph())
    }

    fn partition(&self, py: Python<'_>, links: Vec<u32>) -> PyResult<Partition> {
        let links = links.into_iter().map(id).collect();
        let checked = py.detach(|| bondlp::Partition::from_links(&self.problem, links));
        Ok(Partition::of(&self.problem, &checked.or_raise()?))
    }

    fn review(&self, py: Python<'_>, parts: Vec<(String, Vec<u32>)>) -> PyResult<Partition> {
        let review = py.detach(|| self.problem.review(&plan(parts)));
        review.map(Partition).map_err(bondlp::ProblemError::from).or_raise()
    }

    /// The partition, whether it is optimal, the bound, the method and the statistics.
    fn solve(
        &self,
        py: Python<'_>,
        effort: Effort,
        controls: &Bound<'_, PyDict>,
    ) -> PyResult<(Partition, bool, String, String, Vec<Spent>)> {
        let controls = Controls::new(controls)?;
        self.run(py, move |problem, cancel| {
            let found = bondlp::partition_or_nearest(
                problem,
                &controls.on(effort.options(cancel)),
                &mut |_| {},
            );
            let found =
                found.map_err(|unsolved| search::raise(unsolved, || (**problem).clone()))?;
            let (bound, method) = (found.exact_bound.to_string(), found.method.to_string());
            Ok((
                Partition::of(problem, &found.partition),
                found.optimal,
                bound,
                method,
                spent(&found.statistics),
            ))
        })
    }

    fn model(&self, py: Python<'_>, construction: &str) -> PyResult<Model> {
        let mut options = build_options(construction)?;
        self.run(py, move |problem, cancel| {
            options.cancel = cancel.clone();
            Model::of_partition(problem, &options)
        })
    }

    fn decode_values(&self, py: Python<'_>, values: Vec<f64>) -> PyResult<Partition> {
        self.run(py, move |problem, _| {
            Ok(Partition::of(problem, &decode::partition_from_values(problem, &values).or_raise()?))
        })
    }

    fn decode_file(
        &self,
        py: Python<'_>,
        path: PathBuf,
        any_objective: bool,
    ) -> PyResult<Partition> {
        let mut options = DecodeOptions::default();
        options.any_objective = any_objective;
        self.run(py, move |problem, cancel| {
            options.search.cancel = cancel.clone();
            let file = File::open(&path).map_err(|error| os_error(error, &path))?;
            let decoded = decode::partition_from_file(problem, file, &options).or_raise()?;
            Ok(Partition::of(problem, &decoded.partition))
        })
    }

    fn draw(
        &self,
        py: Python<'_>,
        partition: &Partition,
        format: &str,
        title: String,
        relayout: bool,
    ) -> PyResult<String> {
        let (format, mut options) = picture::settings(format, title, relayout)?;
        let partition = partition.0.clone();
        self.run(py, move |problem, cancel| {
            options.cancel = cancel.clone();
            bondlp::draw::draw_review(problem.graph(), &partition, format, &options).or_raise()
        })
    }
}
