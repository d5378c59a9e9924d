//! A solver's answer, handed to it beforehand.

use std::io::Write;

use bondlp_basics::{ErrorKind, Id, Meter};
use bondlp_emitter::{Format, StartFormat, WriteError, WriteOptions};
use bondlp_graph::{Bond, NoBond, Problem};
use bondlp_max_bond::{SolveError, SolveOptions};
use bondlp_model::{Basis, Fractions, Model};
use bondlp_partition::solve;
use bondlp_polytope_builder::{BondModel, Optimum, lift};

use crate::certificate::{CertificateError, by_simplex};
use crate::deadline::Deadline;

/// A feasible point of a model over the best bond that is known.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Start {
    /// The bond.
    pub bond: Bond,
    /// Whether no bond is better. For a pure LP that always holds.
    pub optimal: bool,
    /// A value for each column, in order.
    pub values: Vec<u32>,
    /// For a pure LP, an optimal basis of which the values are the basic solution.
    pub basis: Option<Basis>,
}

/// Why there is no [`Start`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StartError {
    /// There is no bond, or the search found none in time.
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// The model is of the paper's construction, and is too large.
    #[error(transparent)]
    Simplex(#[from] CertificateError),
    /// The model is of the paper's construction, and has integer columns.
    #[error("the paper's construction has a start only as a pure LP")]
    PaperWithIntegers,
}

impl StartError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Solve(why) => why.kind(),
            Self::Simplex(why) => why.kind(),
            Self::PaperWithIntegers => ErrorKind::BadInput,
        }
    }
}

/// Finds a start for the model of `problem`.
///
/// For a pure LP of the compact construction that takes linear time, and again for each demand that
/// binds. For a MILP it is [`solve`] under `options`, and a linear pass.
///
/// # Errors
/// If no bond is found. The paper's construction must be a pure LP of at most
/// [`MAX_SIMPLEX_ROWS`](crate::MAX_SIMPLEX_ROWS) rows.
pub fn start(
    problem: &Problem,
    built: &BondModel,
    options: &SolveOptions,
) -> Result<Start, StartError> {
    if built.model().integer_count() > 0 {
        let best = solve(problem, options)?;
        let values = lift(problem, built, &best.bond).ok_or(StartError::PaperWithIntegers)?;
        return Ok(Start { bond: best.bond, optimal: best.optimal, values, basis: None });
    }
    let meter = &Deadline::after(options.time_limit).meter(&options.cancel);
    let (values, basis) =
        optimal_basis(built, meter)?.ok_or_else(|| SolveError::from(NoBond::of(problem)))?;
    let cut = problem.graph().links().filter(|&link| values[built.link_column(link).index()] > 0);
    let bond = Bond::from_links(problem, cut.collect()).map_err(SolveError::from)?;
    Ok(Start { bond, optimal: true, values, basis: Some(basis) })
}

/// The basic solution and the basis, unless the model is infeasible.
pub(crate) fn optimal_basis(
    built: &BondModel,
    meter: &Meter,
) -> Result<Option<(Vec<u32>, Basis)>, CertificateError> {
    if let Some(optimum) = Optimum::of(built) {
        return Ok(optimum.values().zip(optimum.into_basis()));
    }
    let Some((certificate, basis)) = by_simplex(built.model(), meter)? else { return Ok(None) };
    // The vertices of the paper's construction are 0/1 in every column.
    let is_whole = |point: &Fractions| {
        point.numerators.iter().all(|value| value.is_zero() || *value == point.denominator)
    };
    let point = certificate.point.filter(is_whole).ok_or(CertificateError::NoOptimum)?;
    Ok(Some((point.numerators.iter().map(|value| value.is_positive().into()).collect(), basis)))
}

/// Writes a start as `solver` reads it: the basis if there is one and the solver takes it, and
/// otherwise the values. `format` and `options` are those that `model` is written with.
///
/// # Errors
/// If `out` fails, the start is for another model, or the solver reads none for a MILP.
pub fn write_start(
    model: &Model,
    start: &Start,
    solver: StartFormat,
    format: Format,
    options: &WriteOptions,
    out: &mut (impl Write + ?Sized),
) -> Result<(), WriteError> {
    let point = (&start.values[..], start.basis.as_ref());
    bondlp_emitter::write_start(model, point, solver, (format, options), out)
}

/// As [`write_start`], for a value for each column of a MILP, such as
/// [`PartitionModel::lift`](bondlp_polytope_builder::PartitionModel::lift) gives.
///
/// # Errors
/// As for [`write_start`].
pub fn write_start_values(
    model: &Model,
    values: &[u32],
    solver: StartFormat,
    format: Format,
    options: &WriteOptions,
    out: &mut (impl Write + ?Sized),
) -> Result<(), WriteError> {
    bondlp_emitter::write_start(model, (values, None), solver, (format, options), out)
}
