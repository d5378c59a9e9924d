//! One problem, prepared once for many weights and many points.

use std::sync::{Mutex, OnceLock, PoisonError};

use bondlp_basics::{Decimal, ErrorKind, Id, ParseDecimalError};
use bondlp_graph::{LinkId, NoBond, Problem};
use bondlp_max_bond::{CountError, Derivations, Solution, SolveError, SolveOptions};

use super::affine_hull::AffineHull;
use super::error::FacetError;
use super::point::{Location, PointError, Separator};
use crate::{Budget, Fraction};

/// Why an [`Oracle`] has no answer for some weights.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OracleError {
    /// There is not one weight for each link.
    #[error("there are {given} weights for {links} edges and non-edges")]
    #[non_exhaustive]
    WrongCount {
        /// The number of weights.
        given: usize,
        /// The number of links.
        links: usize,
    },
    /// This link's weight is not finite, or out of range.
    #[error("the weight of x{} {}", .0.number(), .1)]
    BadWeight(LinkId, ParseDecimalError),
    /// The problem [has conditions](Problem::has_conditions), which no table holds.
    #[error("{}", FacetError::Conditions)]
    Conditions,
    /// There is no bond, or the search found none.
    #[error(transparent)]
    Solve(#[from] SolveError),
}

impl OracleError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        if let Self::Solve(why) = self { why.kind() } else { ErrorKind::BadInput }
    }
}

/// Optimises over one problem's bond polytope, and separates from it. Threads can share one.
///
/// ```
/// use bondlp_facets::{Budget, Fraction, Location, Oracle};
/// use bondlp_graph::{Graph, Problem};
///
/// let square = Problem::from(Graph::from_pairs(4, [[0, 1], [1, 2], [2, 3], [3, 0]]));
/// let options = &Default::default();
/// let oracle = Oracle::new(square, options)?;
/// let best = oracle.solve_f64(&[0.1, -1.0, 0.2, 0.0], options)?;
/// assert!(best.optimal && best.bond.weight().to_string() == "0.3");
///
/// let centre = vec!["1/2".parse()?; 4];
/// let found = oracle.check_point(&centre, &Fraction::ZERO, options, &mut Budget::default())?;
/// assert!(matches!(found, Location::Inside { mix, .. } if mix.len() <= 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Oracle {
    problem: Problem,
    /// All bonds, unless each call has to search.
    table: Result<Derivations, CountError>,
    /// Under a balance, the longer list that points are worth.
    for_points: OnceLock<Derivations>,
    /// That of the polytope, from the first point outside.
    hull: OnceLock<AffineHull>,
    last_answer: Mutex<Option<Vec<LinkId>>>,
}

impl Oracle {
    /// Builds the state tables, as far as the budget and the time limit of `options` allow.
    ///
    /// # Errors
    /// If the problem has conditions, the tables show that there is no bond, or the work is cancelled.
    pub fn new(problem: Problem, options: &SolveOptions) -> Result<Self, OracleError> {
        if problem.has_conditions() {
            return Err(OracleError::Conditions);
        }
        let table = match Derivations::for_solving(&problem, options) {
            Ok(all) if all.is_empty() => return Err(SolveError::from(NoBond::of(&problem)).into()),
            Err(CountError::Cancelled) => return Err(SolveError::Cancelled.into()),
            Err(CountError::Fault(fault)) => return Err(SolveError::from(fault).into()),
            table => table,
        };
        let (for_points, hull, last_answer) = Default::default();
        Ok(Self { problem, table, for_points, hull, last_answer })
    }

    /// The problem, with the weights that it came with.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Whether every answer is one pass over a table, and so optimal. If not, each is a search.
    pub fn has_table(&self) -> bool {
        self.table.is_ok()
    }

    /// The best bond under `weights`, of which there is one for each link. `options` are for the
    /// search where there is no table, which starts from the last answer.
    ///
    /// # Errors
    /// If the number of weights is wrong, or the search finds no bond.
    pub fn solve(
        &self,
        weights: &[Decimal],
        options: &SolveOptions,
    ) -> Result<Solution, OracleError> {
        let estimate = |weight: &Decimal| {
            // In two halves, as the power alone may be too small for an `f64`.
            let half = weight.exponent() / 2;
            weight.mantissa() as f64 * 10_f64.powi(half) * 10_f64.powi(weight.exponent() - half)
        };
        self.best(weights.iter().map(estimate).collect(), &|link| weights[link.index()], options)
    }

    /// As [`solve`](Self::solve), where each weight is the shortest decimal that reads back as it.
    ///
    /// # Errors
    /// Also if a weight is neither 0 nor of a magnitude from 1e-290 to 1e290.
    pub fn solve_f64(
        &self,
        weights: &[f64],
        options: &SolveOptions,
    ) -> Result<Solution, OracleError> {
        for (link, &weight) in LinkId::first(weights.len()).zip(weights) {
            if weight != 0.0 && !(1e-280..1e280).contains(&weight.abs()) {
                Decimal::try_from(weight).map_err(|why| OracleError::BadWeight(link, why))?;
            }
        }
        let exact = |link: LinkId| Decimal::from_f64(weights[link.index()]).unwrap_or_default();
        self.best(weights.to_vec(), &exact, options)
    }

    fn best(
        &self,
        estimates: Vec<f64>,
        weight: &dyn Fn(LinkId) -> Decimal,
        options: &SolveOptions,
    ) -> Result<Solution, OracleError> {
        let (given, links) = (estimates.len(), self.problem.graph().link_count());
        if given != links {
            return Err(OracleError::WrongCount { given, links });
        }
        if let Ok(table) = &self.table {
            return Ok(table.solve(&self.problem, estimates, weight)?);
        }
        let last_answer = || self.last_answer.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut weighted, mut options) = (self.problem.clone(), options.clone());
        LinkId::first(links).for_each(|link| weighted.set_weight(link, weight(link)));
        options.start = last_answer().clone();
        let found = bondlp_max_bond::solve(&weighted, &options)?;
        *last_answer() = Some(found.bond.links().to_vec());
        Ok(found)
    }

    /// Where `point` lies, which has a coordinate for each link. It counts as inside if some point
    /// of the polytope is within `tolerance` of it in each coordinate. `options` are for listing
    /// the bonds under a balance.
    ///
    /// # Errors
    /// If there is no table, or the `budget` runs out.
    pub fn check_point(
        &self,
        point: &[Fraction],
        tolerance: &Fraction,
        options: &SolveOptions,
        budget: &mut Budget,
    ) -> Result<Location, PointError> {
        let (given, links) = (point.len(), self.problem.graph().link_count());
        if given != links {
            return Err(PointError::WrongCount { given, links });
        }
        if *tolerance < Fraction::ZERO {
            return Err(PointError::NegativeTolerance);
        }
        let derivations = match (&self.table, self.for_points.get()) {
            (Ok(all), _) | (_, Some(all)) => all,
            (Err(why), _) if self.problem.side_range().is_none() => return Err(why.clone().into()),
            _ => {
                let all = Derivations::new(&self.problem, options)?;
                self.for_points.get_or_init(|| all)
            }
        };
        Separator { problem: &self.problem, derivations, hull: &self.hull }
            .locate(point, tolerance, budget)
    }
}
