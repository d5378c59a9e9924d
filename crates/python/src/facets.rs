//! Facets, proofs and conjectures.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use bondlp::facets::{
    self, Budget, Checker, Comparison, Conjecture, Constraint, FacetError, Finding, PolytopeFile,
};
use bondlp::{Cancel, Deadline, Graph, Problem, SolveOptions};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use crate::bonds::Bond;
use crate::errors::{InputError, LimitError, OrRaise};
use crate::model::Model;
use crate::numbers::{fraction, id};
use crate::{worker, writing};

/// Its terms, its bound, and its text.
pub(crate) type RowFields = (Vec<(usize, String)>, String, String);
/// Its kind, the dimension of its face, and a bond that violates the row.
pub(crate) type FindingFields = (&'static str, Option<usize>, Option<Bond>);

/// The most bytes, seconds and bonds.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Room(usize, f64, usize);

impl Room {
    fn time_limit(self) -> Duration {
        Duration::try_from_secs_f64(self.1).unwrap_or(Duration::MAX)
    }

    pub(crate) fn budget<'a>(self, cancel: &Cancel) -> Budget<'a> {
        Budget::new(self.0).cancelled_by(cancel.clone()).with_time_limit(self.time_limit())
    }

    fn run<T>(
        self,
        cancel: &Cancel,
        work: impl FnOnce(&mut Budget) -> Result<T, FacetError>,
    ) -> PyResult<T> {
        let mut has_too_many = false;
        let outcome = work(&mut self.budget(cancel).watched_by(|progress| {
            has_too_many = progress.points > self.2;
            stop_if(has_too_many)
        }));
        if has_too_many {
            let most = self.2;
            return Err(LimitError::new_err(format!(
                "there are over {most} bonds; raise max_bonds="
            )));
        }
        outcome.or_raise()
    }
}

fn stop_if(is_over: bool) -> ControlFlow<()> {
    if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

#[pyclass(frozen, module = "bondlp._core")]
pub(crate) struct Polytope(Arc<facets::Polytope>, Arc<Problem>);

impl Polytope {
    pub(crate) fn of(
        problem: &Arc<Problem>,
        room: Room,
        direct: bool,
        cancel: &Cancel,
    ) -> PyResult<Self> {
        let find = if direct { facets::direct_polytope } else { facets::polytope };
        Ok(Self(room.run(cancel, |budget| find(problem, budget))?.into(), problem.clone()))
    }
}

#[pymethods]
impl Polytope {
    #[getter]
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    #[getter]
    fn vertex_count(&self) -> usize {
        self.0.points().count()
    }

    #[getter]
    fn facet_count(&self) -> usize {
        self.0.facet_count()
    }

    fn equations(&self) -> Vec<RowFields> {
        self.0.equations().iter().map(equation).collect()
    }

    fn classes(&self) -> Vec<(RowFields, usize)> {
        self.0.classes().iter().map(|class| (inequality(&class.example), class.size)).collect()
    }

    fn members(&self, py: Python<'_>, index: usize) -> PyResult<Vec<RowFields>> {
        let polytope = self.0.clone();
        worker::run(py, move |_| {
            let class =
                polytope.classes().get(index).ok_or_else(|| PyIndexError::new_err(index))?;
            Ok(polytope.members(class).map(|facet| inequality(&facet)).collect())
        })
    }

    fn prove(&self, py: Python<'_>, model: &Model, room: Room) -> PyResult<()> {
        let (polytope, model) = (self.0.clone(), model.clone());
        worker::run(py, move |cancel| {
            let deadline = Deadline::after(room.time_limit());
            let watch = |_| stop_if(cancel.is_cancelled() || deadline.for_search().is_zero());
            facets::prove(model.rows(), &polytope, watch).map(drop).or_raise()
        })
    }

    /// The inequalities of a pure LP, and the irredundant ones.
    #[staticmethod]
    fn sizes(py: Python<'_>, model: &Model, room: Room) -> PyResult<[Option<usize>; 2]> {
        let model = model.clone();
        worker::run(py, move |cancel| {
            let rows = model.rows();
            let all = (rows.integer_count() == 0).then(|| rows.inequality_count());
            Ok([all, facets::irredundant_count(rows, room.time_limit(), cancel)])
        })
    }

    fn write(&self, py: Python<'_>, draft: PathBuf, name: PathBuf) -> PyResult<()> {
        let kind = PolytopeFile::of_path(&name);
        let kind = kind.ok_or_else(|| InputError::new_err(PolytopeFile::ADVICE))?;
        let (polytope, names) = (self.0.clone(), facets::link_names(self.1.graph()));
        worker::run(py, move |cancel| {
            writing::write([&draft, &name], cancel, |out| {
                Ok(match kind {
                    PolytopeFile::Facets(format) => format.write(&polytope, &names, out),
                    PolytopeFile::Points(format) => format.write(polytope.points(), &names, out),
                }?)
            })
        })
    }
}

fn column(index: usize) -> String {
    format!("x{}", index + 1)
}

pub(crate) fn equation(row: &Constraint) -> RowFields {
    fields(row, row.equation_text(column))
}

pub(crate) fn inequality(row: &Constraint) -> RowFields {
    fields(row, row.inequality_text(column))
}

fn fields(row: &Constraint, text: String) -> RowFields {
    let terms = row.terms().iter().map(|(index, factor)| (*index, factor.to_string()));
    (terms.collect(), row.bound().to_string(), text)
}

pub(crate) fn count(problem: &Problem, room: Room, cancel: &Cancel) -> PyResult<String> {
    Ok(format!("{:x}", room.run(cancel, |budget| facets::count(problem, budget))?.facets))
}

/// A conjecture as text, or as its terms, sense and bound.
#[derive(FromPyObject)]
pub(crate) enum Row<'py> {
    Text(String),
    Terms(Vec<(u32, Bound<'py, PyAny>)>, String, Bound<'py, PyAny>),
}

impl Row<'_> {
    pub(crate) fn conjecture(&self, graph: &Graph) -> PyResult<Conjecture> {
        match self {
            Self::Text(text) => Conjecture::parse(graph, text).or_raise(),
            Self::Terms(terms, sense, bound) => of_terms(terms, sense, bound),
        }
    }
}

fn of_terms(
    terms: &[(u32, Bound<'_, PyAny>)],
    sense: &str,
    bound: &Bound<'_, PyAny>,
) -> PyResult<Conjecture> {
    let comparison = match sense {
        "<=" => Comparison::AtMost,
        ">=" => Comparison::AtLeast,
        "=" | "==" => Comparison::Equal,
        _ => {
            return Err(InputError::new_err(format!("sense= is '<=', '>=' or '=', not {sense:?}")));
        }
    };
    let terms = terms.iter().map(|(link, factor)| Ok((id(*link), fraction(factor, "row=")?)));
    let terms = terms.collect::<PyResult<Vec<_>>>()?;
    Ok(Conjecture::of_fractions(terms, comparison, &fraction(bound, "bound=")?))
}

pub(crate) fn check(
    problem: &Arc<Problem>,
    conjecture: &Conjecture,
    room: Room,
    options: &SolveOptions,
) -> PyResult<FindingFields> {
    let budget = &mut room.budget(&options.cancel);
    let checker = Checker::new(problem, options, budget).or_raise()?;
    Ok(match checker.check(conjecture, budget).or_raise()? {
        Finding::Violated { bond, .. } => ("violated", None, Some(Bond::new(problem, bond))),
        Finding::NeverTight => ("never tight", None, None),
        Finding::Face { dimension, .. } => ("face", Some(dimension), None),
        Finding::Facet => ("facet", None, None),
        Finding::Equation => ("equation", None, None),
        _ => ("valid", None, None),
    })
}
