//! An exact proof that a model projects onto a polytope.
//!
//! The projection lies in the polytope if every equation and facet follows from the model's rows,
//! and holds the polytope if every vertex lifts to a feasible point. An exact simplex method looks
//! for the multipliers and the points, but is not trusted: each is checked against the model's own
//! rows by the few lines of `certificate.rs`. No floating point is involved, and no outside solver.

mod certificate;
mod equation;
mod irredundant;
mod optimum;
mod simplex;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use bondlp_basics::ErrorKind;
use bondlp_facets::{Constraint, Integer, Polytope};
use bondlp_model::Model;

pub use irredundant::irredundant_count;
pub(crate) use optimum::optimum;
use simplex::{Simplex, Stopped};

/// What a proof has checked: so far, or in the end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// Equations that follow from the rows.
    pub equations: usize,
    /// Facets that follow from the rows.
    pub facets: usize,
    /// Vertices that lift to feasible points.
    pub vertices: usize,
}

/// Why there is no proof.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    /// The model is a MILP, with this many integer columns.
    #[error("the model has {0} integer columns, and only a pure LP can be proved by multipliers")]
    IntegerColumns(usize),
    /// The model has fewer columns than the polytope has coordinates, or than its rows name.
    #[error("the model has fewer columns than the polytope has coordinates, or than its rows name")]
    TooFewColumns,
    /// The model has a point that violates this equation.
    #[error("the equation {} does not follow from the model", .0.equation_text(column_name))]
    Equation(Constraint),
    /// The model has a point beyond this facet.
    #[error("the facet {0} does not follow from the model")]
    Facet(Constraint),
    /// The model cuts off the vertex that is 1 in these coordinates.
    #[error("the model cuts off the vertex {{{}}}", itertools::join(.0.iter().copied().map(column_name), ", "))]
    Vertex(Vec<usize>),
    /// The watcher asked to stop.
    #[error("stopped before the proof was complete")]
    Stopped,
}

impl ProofError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::IntegerColumns(_) => ErrorKind::BadInput,
            Self::Stopped => ErrorKind::PastLimit,
            _ => ErrorKind::CheckFailed,
        }
    }
}

impl From<Stopped> for ProofError {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

fn column_name(coordinate: usize) -> String {
    format!("x{}", coordinate + 1)
}

/// Proves that `model`, projected onto its first columns, is exactly `polytope`.
///
/// Solves one linear program per facet and vertex, and two per equation, each from the basis of the
/// one before. `watcher` is called at every pivot, and may stop the proof.
///
/// # Errors
/// The first equation, facet or vertex at which the two differ; or that the model is a MILP.
pub fn prove(
    model: &Model,
    polytope: &Polytope,
    watcher: impl FnMut(Checked) -> ControlFlow<()>,
) -> Result<Checked, ProofError> {
    let coordinate_count = polytope.points().coordinate_count();
    if model.integer_count() > 0 {
        return Err(ProofError::IntegerColumns(model.integer_count()));
    }
    if model.column_count() < coordinate_count || model.unknown_column().is_some() {
        return Err(ProofError::TooFewColumns);
    }
    let simplex = Simplex::new(model);
    let mut prover =
        Prover { model, coordinate_count, simplex, watcher, checked: Checked::default() };
    if !prover.is_feasible()? {
        return Err(ProofError::Vertex(
            polytope.points().iter().next().unwrap_or_default().to_vec(),
        ));
    }
    for equation in polytope.equations() {
        if !prover.implies(equation)? || !prover.implies(&equation.negated())? {
            return Err(ProofError::Equation(equation.clone()));
        }
        prover.checked.equations += 1;
    }
    for facet in polytope.facets() {
        if !prover.implies(&facet)? {
            return Err(ProofError::Facet(facet));
        }
        prover.checked.facets += 1;
    }
    for vertex in polytope.points().iter() {
        if !prover.lifts(vertex)? {
            return Err(ProofError::Vertex(vertex.to_vec()));
        }
        prover.checked.vertices += 1;
    }
    Ok(prover.checked)
}

struct Prover<'a, Watcher> {
    model: &'a Model,
    coordinate_count: usize,
    simplex: Simplex<'a>,
    watcher: Watcher,
    checked: Checked,
}

impl<Watcher: FnMut(Checked) -> ControlFlow<()>> Prover<'_, Watcher> {
    fn is_feasible(&mut self) -> Result<bool, Stopped> {
        self.simplex.find_start(&mut || (self.watcher)(self.checked))
    }

    fn implies(&mut self, inequality: &Constraint) -> Result<bool, Stopped> {
        let (terms, bound) = (inequality.terms(), inequality.bound());
        let found = self.simplex.maximize(terms, &mut || (self.watcher)(self.checked))?;
        Ok(found.is_some_and(|multipliers| multipliers.derive(self.model, terms, bound)))
    }

    /// By now the projection is known to lie in the unit cube, where `ones` alone is best for the
    /// objective that rewards its coordinates and penalises the others.
    fn lifts(&mut self, ones: &[usize]) -> Result<bool, Stopped> {
        let sign = |coordinate| if ones.binary_search(&coordinate).is_ok() { 1 } else { -1 };
        let objective: Vec<_> =
            (0..self.coordinate_count).map(|c| (c, Integer::from(sign(c)))).collect();
        self.simplex.maximize(&objective, &mut || (self.watcher)(self.checked))?;
        Ok(self.simplex.point().lifts(self.model, self.coordinate_count, ones))
    }
}
