//! The oracle: one problem under many weights, and at many points.

use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;

use bondlp::facets::{Fraction, Location, Share};
use bondlp::{Decimal, Id, LinkId, OracleError, Problem, SolveOptions, decode};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFloat};

use crate::bonds::Bond;
use crate::effort::Effort;
use crate::errors::{OrRaise, ReadError, os_error};
use crate::facets::{self, Room, RowFields};
use crate::numbers::{decimal, fraction};
use crate::problem::{SolutionFields, solution_fields};
use crate::search::Controls;
use crate::worker;

type Any<'py> = Bound<'py, PyAny>;
/// In hexadecimal, which Python reads at any length.
type Ratio = (String, String);
/// The mix, or else the row with whether it is an equation; and the distance, or else the excess.
type LocationFields = (Vec<(Ratio, Bond)>, Option<(RowFields, bool)>, Ratio);

#[pyclass(frozen, module = "bondlp._core")]
pub(crate) struct Oracle {
    oracle: Arc<bondlp::Oracle>,
    problem: Arc<Problem>,
}

enum Weights {
    Floats(Vec<f64>),
    Decimals(Vec<Decimal>),
}

impl Weights {
    /// From the bytes of an array of floats, or from a list of any numbers.
    fn of(given: &Any<'_>) -> PyResult<Self> {
        if let Ok(bytes) = given.cast::<PyBytes>() {
            let floats = bytes.as_bytes().as_chunks().0.iter().copied().map(f64::from_ne_bytes);
            return Ok(Self::Floats(floats.collect()));
        }
        let values: Vec<Any<'_>> = given.extract()?;
        let float = |value: &Any<'_>| match value.cast::<PyFloat>() {
            Ok(float) => Some(float.value()),
            Err(_) => value.extract::<i32>().ok().map(f64::from),
        };
        if let Some(floats) = values.iter().map(float).collect() {
            return Ok(Self::Floats(floats));
        }
        let exact = |(link, value): (LinkId, _)| {
            decimal(value, || format!("the weight of x{}", link.number()))
        };
        let decimals = LinkId::first(values.len()).zip(&values).map(exact);
        decimals.collect::<PyResult<_>>().map(Self::Decimals)
    }

    fn solve(
        &self,
        oracle: &bondlp::Oracle,
        options: &SolveOptions,
    ) -> Result<bondlp::Solution, OracleError> {
        match self {
            Self::Floats(floats) => oracle.solve_f64(floats, options),
            Self::Decimals(decimals) => oracle.solve(decimals, options),
        }
    }
}

#[derive(FromPyObject)]
enum Point<'py> {
    File(PathBuf),
    Values(Vec<Any<'py>>),
}

impl Oracle {
    pub(crate) fn new(problem: &Arc<Problem>, options: &SolveOptions) -> PyResult<Self> {
        let oracle = bondlp::Oracle::new((**problem).clone(), options).or_raise()?.into();
        Ok(Self { oracle, problem: problem.clone() })
    }

    fn coordinates(&self, py: Python<'_>, point: Point<'_>) -> PyResult<Vec<Fraction>> {
        match point {
            Point::Values(values) => (1..)
                .zip(&values)
                .map(|(number, value)| fraction(value, &format!("point=, at x{number}")))
                .collect(),
            Point::File(path) => {
                let file = File::open(&path).map_err(|error| os_error(error, &path))?;
                py.detach(|| decode::point_from_file(&self.problem, file))
                    .map_err(|error| ReadError::new_err(format!("{}: {error}", path.display())))
            }
        }
    }
}

#[pymethods]
impl Oracle {
    #[getter]
    fn has_table(&self) -> bool {
        self.oracle.has_table()
    }

    fn solve(
        &self,
        py: Python<'_>,
        weights: Any<'_>,
        effort: Effort,
        controls: &Bound<'_, PyDict>,
    ) -> PyResult<SolutionFields> {
        let (weights, controls) = (Weights::of(&weights)?, Controls::new(controls)?);
        let found = if self.oracle.has_table() {
            // A pass over the table is mostly over before a thread would have started.
            py.detach(|| weights.solve(&self.oracle, &SolveOptions::default())).or_raise()?
        } else {
            let oracle = self.oracle.clone();
            worker::run(py, move |cancel| {
                weights.solve(&oracle, &controls.on(effort.options(cancel))).or_raise()
            })?
        };
        Ok(solution_fields(&self.problem, found))
    }

    fn check_point(
        &self,
        py: Python<'_>,
        point: Point<'_>,
        tolerance: Any<'_>,
        room: Room,
        effort: Effort,
    ) -> PyResult<LocationFields> {
        let (point, tolerance) =
            (self.coordinates(py, point)?, fraction(&tolerance, "tolerance=")?);
        let (oracle, problem) = (self.oracle.clone(), self.problem.clone());
        worker::run(py, move |cancel| {
            let budget = &mut room.budget(cancel);
            let located = oracle.check_point(&point, &tolerance, &effort.options(cancel), budget);
            Ok(match located.or_raise()? {
                Location::Inside { mix, distance, .. } => {
                    let part =
                        |Share { share, bond, .. }| (ratio(&share), Bond::new(&problem, bond));
                    (mix.into_iter().map(part).collect(), None, ratio(&distance))
                }
                Location::Outside { row, is_equation, excess, .. } => {
                    let row =
                        if is_equation { facets::equation(&row) } else { facets::inequality(&row) };
                    (Vec::new(), Some((row, is_equation)), ratio(&excess))
                }
            })
        })
    }
}

fn ratio(fraction: &Fraction) -> Ratio {
    (format!("{:x}", fraction.numerator()), format!("{:x}", fraction.denominator()))
}
