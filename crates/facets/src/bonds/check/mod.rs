//! Whether an inequality is valid, and what face it defines, without listing facets or bonds.

mod conjecture;
mod parse;

use bondlp_basics::{Decimal, ErrorKind, Id, Meter};
use bondlp_graph::{Bond, NoBond, NotABond, Problem};
use bondlp_max_bond::{CountError, Derivations, SolveError, SolveOptions};
pub use conjecture::{Comparison, Conjecture};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
pub use parse::{ConjectureError, link_named};

use super::error::FacetError;
use super::face::BestFace;
use crate::{Budget, Constraint, HullError, Integer};

/// What is true of a [`Conjecture`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// It is not valid.
    #[non_exhaustive]
    Violated {
        /// A bond on which it fails. Unless the graph is wide, none fails an inequality by more.
        bond: Bond,
        /// By how much that misses the bound of [`Conjecture::constraint`].
        excess: Integer,
    },
    /// It is valid, and tight on no bond.
    NeverTight,
    /// It is valid, and defines a face that is smaller than a facet.
    #[non_exhaustive]
    Face {
        /// That of the face.
        dimension: usize,
    },
    /// It is valid, and defines a facet.
    Facet,
    /// It is tight on every bond.
    Equation,
    /// It is valid, but the graph is too wide to find its face.
    Valid,
}

/// Why a [`Conjecture`] was not decided.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// There is no bond, or the [`Budget`] ran out.
    #[error(transparent)]
    Facets(#[from] FacetError),
    /// The conjecture is about some other graph.
    #[error("the graph has no link x{}", .0 + 1)]
    UnknownCoordinate(usize),
    /// The graph is wide, and the search ended with neither a violating bond nor a proof.
    #[error("the search found no bond that violates the row, nor that there is none")]
    Undecided,
    /// The graph is wide, and the search cannot add up the coefficients exactly.
    #[error("the row's coefficients have too many digits for the search of a wide graph")]
    TooManyDigits,
    /// A fault in bondlp, which the check of a violating bond caught.
    #[error("the cut that was found is no bond, which is a fault in bondlp: {0}")]
    Fault(#[from] NotABond),
}

impl CheckError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Facets(why) => why.kind(),
            Self::UnknownCoordinate(_) => ErrorKind::BadInput,
            Self::Undecided | Self::TooManyDigits => ErrorKind::PastLimit,
            Self::Fault(_) => ErrorKind::Fault,
        }
    }
}

impl From<HullError> for CheckError {
    fn from(error: HullError) -> Self {
        FacetError::from(error).into()
    }
}

/// Decides conjectures about one problem's bond polytope, each in time about linear in the size of
/// its model.
///
/// ```
/// use bondlp_facets::{Budget, Checker, Conjecture, Finding};
/// use bondlp_graph::{Graph, Problem};
///
/// let square = Problem::from(Graph::from_pairs(4, [[0, 1], [1, 2], [2, 3], [3, 0]]));
/// let budget = &mut Budget::default();
/// let checker = Checker::new(&square, &Default::default(), budget)?;
/// let mut check = |row| checker.check(&Conjecture::parse(square.graph(), row).unwrap(), budget);
///
/// assert_eq!(check("x(0,1) <= 1")?, Finding::Facet);
/// assert!(matches!(check("x(0,1) + x(1,2) <= 2")?, Finding::Face { dimension: 0, .. }));
/// assert!(matches!(check("x(0,1) <= x(1,2)")?, Finding::Violated { .. }));
/// # Ok::<(), bondlp_facets::CheckError>(())
/// ```
pub struct Checker<'a> {
    problem: &'a Problem,
    options: SolveOptions,
    /// Keeps the time limit of `options`.
    meter: Meter,
    /// The bonds, and the dimension of their hull. `None` if the graph is wide.
    narrow: Option<(Derivations, usize)>,
}

impl<'a> Checker<'a> {
    /// Builds the state tables. If one is past the budget of `options`, or the bonds that meet a
    /// balance are, the graph counts as wide: then each conjecture takes a search, which decides only
    /// its validity. Their time limit is for the tables and all the searches together.
    ///
    /// # Errors
    /// If there is no bond, or the `budget` runs out.
    pub fn new(
        problem: &'a Problem,
        options: &SolveOptions,
        budget: &mut Budget,
    ) -> Result<Self, CheckError> {
        if problem.has_conditions() {
            return Err(FacetError::Conditions.into());
        }
        let link_count = problem.graph().link_count();
        budget.admit(0, 0)?;
        let meter = Meter::new(options.time_limit, &options.cancel);
        let mut for_tables = options.clone();
        for_tables.time_limit /= 2;
        let narrow = match Derivations::new(problem, &for_tables) {
            Ok(all) if all.is_empty() => {
                return Err(FacetError::from(NoBond::of(problem)).into());
            }
            Ok(all) => {
                let whole = BestFace::new(&all, vec![Integer::ZERO; link_count], budget)?;
                let dimension = whole.dimension(link_count, budget)?;
                Some((all, dimension))
            }
            Err(CountError::Cancelled) => return Err(HullError::Stopped.into()),
            Err(CountError::Fault(fault)) => return Err(fault.into()),
            Err(_) => None,
        };
        Ok(Self { problem, options: options.clone(), meter, narrow })
    }

    /// The dimension of the polytope, unless the graph is wide.
    pub fn dimension(&self) -> Option<usize> {
        self.narrow.as_ref().map(|(_, dimension)| *dimension)
    }

    /// Decides `conjecture` in exact arithmetic.
    ///
    /// # Errors
    /// If the `budget` runs out, or on a wide graph the search does.
    pub fn check(
        &self,
        conjecture: &Conjecture,
        budget: &mut Budget,
    ) -> Result<Finding, CheckError> {
        let (row, link_count) = (conjecture.constraint(), self.problem.graph().link_count());
        if let Some((last, _)) = row.terms().last().filter(|term| term.0 >= link_count) {
            return Err(CheckError::UnknownCoordinate(*last));
        }
        budget.admit(0, 0)?;
        let finding = self.check_inequality(row, budget)?;
        if !conjecture.is_equation() || matches!(finding, Finding::Violated { .. }) {
            return Ok(finding);
        }
        Ok(match self.check_inequality(&row.negated(), budget)? {
            violated @ Finding::Violated { .. } => violated,
            _ => Finding::Equation,
        })
    }

    fn check_inequality(
        &self,
        row: &Constraint,
        budget: &mut Budget,
    ) -> Result<Finding, CheckError> {
        let mut weights = vec![Integer::ZERO; self.problem.graph().link_count()];
        row.terms().iter().for_each(|(link, factor)| weights[*link] = factor.clone());
        let Some((derivations, whole)) = &self.narrow else { return self.search(row, &weights) };
        let opposite = weights.iter().map(|weight| -weight).collect();
        let best = BestFace::new(derivations, weights, budget)?;
        if best.value() > row.bound() {
            let bond = Bond::from_links(self.problem, best.example())?;
            return Ok(Finding::Violated { excess: excess(row, &bond), bond });
        }
        if best.value() < row.bound() {
            return Ok(Finding::NeverTight);
        }
        if *BestFace::new(derivations, opposite, budget)?.value() == -row.bound() {
            return Ok(Finding::Equation);
        }
        Ok(match best.dimension(whole - 1, budget)? {
            dimension if dimension == whole - 1 => Finding::Facet,
            dimension => Finding::Face { dimension },
        })
    }

    fn search(&self, row: &Constraint, weights: &[Integer]) -> Result<Finding, CheckError> {
        let sense = if self.problem.minimize() { -1 } else { 1 };
        let as_decimal = |integer: &Integer| {
            let mantissa = (BigInt::from(integer) * BigInt::from(sense)).to_i128();
            mantissa.map(|mantissa| Decimal::new(mantissa, 0)).ok_or(CheckError::TooManyDigits)
        };
        let mut weighted = self.problem.clone();
        for (link, weight) in self.problem.graph().links().zip(weights) {
            weighted.set_weight(link, as_decimal(weight)?);
        }
        let mut options = self.options.clone();
        options.time_limit = self.meter.time_left();
        let best = bondlp_max_bond::solve(&weighted, &options).map_err(|error| match error {
            SolveError::NoBond(why) => FacetError::NoBond(why).into(),
            SolveError::Fault(fault) => CheckError::Fault(fault),
            _ => CheckError::Undecided,
        })?;
        let excess = excess(row, &best.bond);
        if excess.is_positive() {
            let bond = Bond::from_links(self.problem, best.bond.links().to_vec())?;
            return Ok(Finding::Violated { bond, excess });
        }
        match best.bound.cmp(&as_decimal(row.bound())?) as i32 * sense {
            _ if !best.exact => Err(CheckError::TooManyDigits),
            ..0 => Ok(Finding::NeverTight),
            0 => Ok(Finding::Valid),
            _ => Err(CheckError::Undecided),
        }
    }
}

fn excess(row: &Constraint, bond: &Bond) -> Integer {
    let ones = Vec::from_iter(bond.links().iter().map(|link| link.index()));
    &row.value_at(&ones) - row.bound()
}
