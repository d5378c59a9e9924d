//! A problem, and every question that can be asked of it.

use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;

use bondlp::decode::{self, DecodeOptions};
use bondlp::{Cancel, CountError, Id, SolveOptions};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::bonds::{Bond, Bonds};
use crate::decomposition::Decomposition;
use crate::effort::Effort;
use crate::errors::{InputError, Islands, OrRaise, keyword, os_error};
use crate::facets::{self, FindingFields, Polytope, Room, Row};
use crate::graph::Graph;
use crate::model::{Model, build_options};
use crate::numbers::{id, limit};
use crate::operators::Formulation;
use crate::options::problem_options;
use crate::oracle::Oracle;
use crate::picture;
use crate::search::{self, Controls, Spent, spent};
use crate::worker::{self, Outbox, Worker};

type Shared = Arc<bondlp::Problem>;
type Any<'py> = Bound<'py, PyAny>;

#[pyclass(frozen, module = "bondlp._core")]
pub(crate) struct Problem {
    problem: Shared,
    islands: Islands,
}

impl Problem {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Shared, &Cancel) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let problem = self.problem.clone();
        worker::run(py, move |cancel| work(&problem, cancel))
            .map_err(|error| self.islands.add_to(py, error))
    }

    fn stream(
        &self,
        effort: Effort,
        work: impl FnOnce(&Shared, &SolveOptions, &Outbox<Bond>) -> PyResult<()> + Send + 'static,
    ) -> PyResult<Bonds> {
        let problem = self.problem.clone();
        Worker::start(Box::new(move |cancel, outbox| {
            work(&problem, &effort.options(cancel), outbox)
        }))
        .map(|worker| Bonds(worker, self.islands.clone()))
    }
}

fn send(
    problem: &Shared,
    bonds: impl Iterator<Item = Result<bondlp::Bond, CountError>>,
    outbox: &Outbox<Bond>,
) -> PyResult<()> {
    outbox.send_all(bonds.map(|bond| Ok(Bond::new(problem, bond.or_raise()?))))
}

/// The bond, whether it is optimal, the bound, the method, the statistics, and whether the weights
/// were exact.
pub(crate) type SolutionFields = (Bond, bool, String, String, Vec<Spent>, bool);

pub(crate) fn solution_fields(problem: &Shared, found: bondlp::Solution) -> SolutionFields {
    let (bound, method) = (found.exact_bound.to_string(), found.method.to_string());
    (
        Bond::new(problem, found.bond),
        found.optimal,
        bound,
        method,
        spent(&found.statistics),
        found.exact,
    )
}

pub(crate) fn non_edges(graph: &bondlp::Graph) -> Vec<[usize; 2]> {
    graph.links().skip(graph.edge_count()).map(|link| graph.ends(link).map(Id::index)).collect()
}

#[pymethods]
impl Problem {
    #[new]
    fn new(py: Python<'_>, graph: &Graph, options: &Bound<'_, PyDict>) -> PyResult<Self> {
        let islands = Islands(keyword(options, "islands")?);
        let (graph, options) = (graph.0.clone(), problem_options(&graph.0, options)?);
        worker::run(py, move |_| {
            let problem = bondlp::Problem::new((*graph).clone(), &options).or_raise()?.into();
            Ok(Self { problem, islands })
        })
    }

    #[getter]
    fn component_count(&self) -> usize {
        self.problem.component_count()
    }

    fn non_edges(&self) -> Vec<[usize; 2]> {
        non_edges(self.problem.graph())
    }

    fn bond(&self, py: Python<'_>, links: Vec<u32>) -> PyResult<Bond> {
        let links = links.into_iter().map(id).collect();
        let checked = py.detach(|| bondlp::Bond::from_links(&self.problem, links));
        Ok(Bond::new(&self.problem, checked.or_raise()?))
    }

    fn solve(
        &self,
        py: Python<'_>,
        effort: Effort,
        controls: &Bound<'_, PyDict>,
    ) -> PyResult<SolutionFields> {
        let controls = Controls::new(controls)?;
        self.run(py, move |problem, cancel| {
            let found = bondlp::solve_or_nearest(
                problem,
                &controls.on(effort.options(cancel)),
                &mut |_| {},
            );
            let found = found.map_err(|unsolved| match problem.obstacle() {
                Some(cause) => search::raise(unsolved.map(|_| cause), || problem.in_two_parts()),
                None => search::raise(unsolved, || problem.in_two_parts()),
            });
            Ok(solution_fields(problem, found?))
        })
    }

    fn oracle(&self, py: Python<'_>, effort: Effort) -> PyResult<Oracle> {
        self.run(py, move |problem, cancel| Oracle::new(problem, &effort.options(cancel)))
    }

    /// In hexadecimal, which Python reads at any length.
    fn count(&self, py: Python<'_>, effort: Effort) -> PyResult<String> {
        self.run(py, move |problem, cancel| {
            Ok(format!("{:x}", bondlp::count_bonds(problem, &effort.options(cancel)).or_raise()?))
        })
    }

    fn bonds(&self, effort: Effort) -> PyResult<Bonds> {
        self.stream(effort, |problem, options, outbox| {
            send(problem, bondlp::list_bonds(problem, options), outbox)
        })
    }

    fn best(&self, count: usize, within: Option<Any<'_>>, effort: Effort) -> PyResult<Bonds> {
        let within = limit(within.as_ref(), f64::INFINITY, "within")?;
        if within.is_some_and(|within| within.is_negative()) {
            return Err(InputError::new_err("within= cannot be negative"));
        }
        self.stream(effort, move |problem, options, outbox| {
            send(
                problem,
                bondlp::best_bonds(problem, options, within).or_raise()?.take(count),
                outbox,
            )
        })
    }

    fn sample(&self, count: usize, seed: u64, effort: Effort) -> PyResult<Bonds> {
        self.stream(effort, move |problem, options, outbox| {
            let mut draws = bondlp::sample_bonds(problem, options, seed).or_raise()?.peekable();
            draws.peek().ok_or_else(|| bondlp::NoBond::of(problem)).or_raise()?;
            send(problem, draws.take(count), outbox)
        })
    }

    fn model(
        &self,
        py: Python<'_>,
        construction: &str,
        budget: usize,
        sides: bool,
        integer: bool,
    ) -> PyResult<Model> {
        let mut options = build_options(construction)?;
        (options.budget, options.sides, options.integer) = (budget, sides, integer);
        self.run(py, move |problem, cancel| {
            options.cancel = cancel.clone();
            Model::build(problem, options)
        })
    }

    /// `keys` has one for each link, or `None` to leave the link out.
    fn formulation(
        &self,
        py: Python<'_>,
        construction: &str,
        budget: usize,
        keys: Vec<Option<u64>>,
    ) -> PyResult<Formulation> {
        let mut options = build_options(construction)?;
        options.budget = budget;
        self.run(py, move |problem, cancel| {
            options.cancel = cancel.clone();
            Formulation::of(problem, &options, &keys)
        })
    }

    fn decode_values(&self, py: Python<'_>, values: Vec<f64>) -> PyResult<Bond> {
        self.run(py, move |problem, _| {
            Ok(Bond::new(problem, decode::from_values(problem, &values).or_raise()?))
        })
    }

    fn decode_file(&self, py: Python<'_>, path: PathBuf, any_objective: bool) -> PyResult<Bond> {
        let mut options = DecodeOptions::default();
        options.any_objective = any_objective;
        self.run(py, move |problem, cancel| {
            options.search.cancel = cancel.clone();
            let file = File::open(&path).map_err(|error| os_error(error, &path))?;
            Ok(Bond::new(problem, decode::from_file(problem, file, &options).or_raise()?.bond))
        })
    }

    fn decompose(&self, py: Python<'_>) -> PyResult<Decomposition> {
        if self.problem.has_conditions() {
            return Err(InputError::new_err("a decomposition has no conditions; leave those out"));
        }
        self.run(py, |problem, _| Ok(Decomposition::new(problem.clone())))
    }

    fn polytope(&self, py: Python<'_>, room: Room, direct: bool) -> PyResult<Polytope> {
        self.run(py, move |problem, cancel| Polytope::of(problem, room, direct, cancel))
    }

    /// In hexadecimal.
    fn count_facets(&self, py: Python<'_>, room: Room) -> PyResult<String> {
        self.run(py, move |problem, cancel| facets::count(problem, room, cancel))
    }

    fn check(
        &self,
        py: Python<'_>,
        row: Row<'_>,
        room: Room,
        effort: Effort,
    ) -> PyResult<FindingFields> {
        let conjecture = row.conjecture(self.problem.graph())?;
        self.run(py, move |problem, cancel| {
            facets::check(problem, &conjecture, room, &effort.options(cancel))
        })
    }

    fn draw(
        &self,
        py: Python<'_>,
        bond: Option<&Bond>,
        format: &str,
        title: String,
        relayout: bool,
    ) -> PyResult<String> {
        let (format, mut options) = picture::settings(format, title, relayout)?;
        let bond = bond.map(|bond| bond.bond.clone());
        self.run(py, move |problem, cancel| {
            options.cancel = cancel.clone();
            bondlp::draw::draw_graph(problem, bond.as_ref(), format, &options).or_raise()
        })
    }
}
