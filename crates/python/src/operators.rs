//! The disjunction and the glued product. The Python part numbers the coordinates.

use std::collections::HashMap;
use std::sync::Arc;

use bondlp::model::Sense;
use bondlp::operators::{self, GluePatterns};
use bondlp::{BuildOptions, Id, LinkId, Problem};
use pyo3::prelude::*;

use crate::errors::OrRaise;
use crate::model::Model;
use crate::numbers::decimal;
use crate::worker;

type Points = Vec<Vec<bool>>;

#[pyclass(frozen, module = "bondlp._core")]
pub(crate) struct Formulation(Arc<operators::Formulation<u64>>);

impl Formulation {
    pub(crate) fn of(
        problem: &Problem,
        options: &BuildOptions,
        keys: &[Option<u64>],
    ) -> PyResult<Self> {
        let key = |link: LinkId| keys.get(link.index()).copied().flatten();
        let bonds = operators::Formulation::of(problem, options).or_raise()?;
        let left_out = problem.graph().links().filter(|&link| key(link).is_none());
        let kept = left_out.fold(bonds, |bonds, link| bonds.without(&link));
        Ok(Self(kept.map_keys(|link| key(link).unwrap_or_default()).or_raise()?.into()))
    }

    /// The operators consume their operands, which Python may use again.
    fn operand(&self) -> operators::Formulation<u64> {
        (*self.0).clone()
    }
}

#[pymethods]
impl Formulation {
    #[new]
    fn new(coordinates: Vec<u64>, points: Points) -> PyResult<Self> {
        Ok(Self(
            operators::Formulation::from_points(coordinates, as_digits(points)).or_raise()?.into(),
        ))
    }

    fn without(&self, coordinate: u64) -> Self {
        Self(self.operand().without(&coordinate).into())
    }

    fn renamed(&self, new_keys: HashMap<u64, u64>) -> PyResult<Self> {
        let renamed = self.operand().map_keys(|key| *new_keys.get(&key).unwrap_or(&key));
        Ok(Self(renamed.or_raise()?.into()))
    }

    fn model(&self, weights: Vec<Bound<'_, PyAny>>, minimize: bool) -> PyResult<Model> {
        let weights = weights.iter().map(|weight| decimal(weight, || "objective=".into()));
        let sense = if minimize { Sense::Minimize } else { Sense::Maximize };
        let mut model = self.operand().into_model();
        model.set_objective(sense, weights.collect::<PyResult<_>>()?);
        Ok(Model::plain(model))
    }
}

#[pyfunction]
pub(crate) fn disjunction(
    py: Python<'_>,
    operands: Vec<PyRef<'_, Formulation>>,
) -> PyResult<Formulation> {
    let operands: Vec<_> = operands.iter().map(|formulation| formulation.operand()).collect();
    worker::run(py, |_| Ok(Formulation(operators::disjunction(operands).into())))
}

#[pyfunction]
pub(crate) fn glued_product(
    py: Python<'_>,
    a: &Formulation,
    b: &Formulation,
    stated: Option<(Vec<u64>, Points)>,
) -> PyResult<Formulation> {
    let (a, b) = (a.operand(), b.operand());
    worker::run(py, |_| {
        let product = match stated {
            None => operators::glued_product(a, b),
            Some((coordinates, patterns)) => GluePatterns::new(as_digits(patterns))
                .and_then(|patterns| operators::glued_product_over(a, b, &coordinates, &patterns)),
        };
        Ok(Formulation(product.or_raise()?.into()))
    })
}

fn as_digits(points: Points) -> impl Iterator<Item = Vec<u8>> {
    points.into_iter().map(|point| point.into_iter().map(u8::from).collect())
}
