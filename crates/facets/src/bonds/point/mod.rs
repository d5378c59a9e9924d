//! Whether a point is in the bond polytope: a mix of bonds if it is, and a facet if it is not.
//!
//! [`flow`] decides it as an LP over the hypergraph of all bonds, and [`rotation`] turns the
//! inequality of an infeasible LP into a facet. Neither is trusted: this file checks a mix by adding
//! it up, and a row by optimising it over all bonds and finding the dimension of its face.

mod flow;
mod rotation;
mod rounding;

use std::iter::zip;
use std::sync::OnceLock;

use bondlp_basics::{ErrorKind, Id};
use bondlp_graph::{Bond, BondChecker, LinkId, NoBond, Problem};
use bondlp_max_bond::{CountError, Derivations};

use super::affine_hull::AffineHull;
use super::error::FacetError;
use super::face::{BestFace, Span};
use crate::form::Form;
use crate::{Budget, Constraint, Fraction, HullError, Integer};
use flow::Outcome;

/// The tolerance of the command and of Python, which covers the rounding of common solvers.
pub const DEFAULT_TOLERANCE: f64 = 1e-6;

/// Where a point lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Location {
    /// In the polytope, or within the tolerance of it.
    #[non_exhaustive]
    Inside {
        /// At most dimension + 1 bonds, the largest share first. The shares add up to 1.
        mix: Vec<Share>,
        /// The most by which a coordinate of the mix differs from the point's. It is 0 just if the
        /// point itself is in the polytope.
        distance: Fraction,
    },
    /// Outside.
    #[non_exhaustive]
    Outside {
        /// A facet or an equation of the polytope that the point violates.
        row: Constraint,
        /// Whether `row` holds on all bonds with equality.
        is_equation: bool,
        /// By how much the point misses the bound of `row`.
        excess: Fraction,
    },
}

/// One bond of a mix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Share {
    /// Its positive factor.
    pub share: Fraction,
    /// The bond.
    pub bond: Bond,
}

/// Why a point's [`Location`] is not known.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PointError {
    /// There is not one coordinate for each link.
    #[error("the point has {given} coordinates for {links} edges and non-edges")]
    #[non_exhaustive]
    WrongCount {
        /// The number of coordinates.
        given: usize,
        /// The number of links.
        links: usize,
    },
    /// The tolerance is below 0.
    #[error("the tolerance cannot be negative")]
    NegativeTolerance,
    /// The graph is wide, or too many bonds meet the balance.
    #[error("a point needs a table or, under a balance, a list of all bonds, but {0}")]
    NoTable(CountError),
    /// There is no bond, or the [`Budget`] ran out.
    #[error(transparent)]
    Facets(#[from] FacetError),
    /// A fault in bondlp, which the check of a mix or of a row caught.
    #[error("the answer for this point failed its check, which is a fault in bondlp")]
    Fault,
}

impl PointError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::WrongCount { .. } | Self::NegativeTolerance => ErrorKind::BadInput,
            Self::NoTable(why) => why.kind(),
            Self::Facets(why) => why.kind(),
            Self::Fault => ErrorKind::Fault,
        }
    }
}

impl From<CountError> for PointError {
    fn from(error: CountError) -> Self {
        Self::NoTable(error)
    }
}

impl From<HullError> for PointError {
    fn from(error: HullError) -> Self {
        FacetError::from(error).into()
    }
}

/// Bonds as their links, each with its share.
type Mix = Vec<(Fraction, Vec<LinkId>)>;

pub(super) struct Separator<'a> {
    pub(super) problem: &'a Problem,
    pub(super) derivations: &'a Derivations,
    pub(super) hull: &'a OnceLock<AffineHull>,
}

impl Separator<'_> {
    pub(super) fn locate(
        &self,
        point: &[Fraction],
        tolerance: &Fraction,
        budget: &mut Budget,
    ) -> Result<Location, PointError> {
        if self.derivations.is_empty() {
            return Err(FacetError::from(NoBond::of(self.problem)).into());
        }
        budget.admit(0, 0)?;
        // This also keeps huge coordinates out of the LP.
        let outcome = match rotation::violated_bound(point, tolerance) {
            Some(bound) => Outcome::Cut(bound),
            None => flow::decide(self.derivations, point, tolerance, budget)?,
        };
        budget.admit(0, 0)?;
        let cut = match outcome {
            Outcome::Mix(mix) if distance(&mix, point).is_some_and(|gap| gap.is_zero()) => {
                return self.inside(mix, point, tolerance);
            }
            Outcome::Mix(mix) => {
                return self.inside(rounding::simplified(mix, point, tolerance), point, tolerance);
            }
            Outcome::Cut(cut) => cut,
        };
        let (least, _) = minimum(self.derivations, &cut, budget)?;
        if least.is_negative() || !cuts_off(&cut, point, tolerance) {
            return Err(PointError::Fault);
        }
        let hull = self.hull(budget)?;
        let equations = hull.equations().map(|row| Form::of_inequality(row, point.len()));
        let mut both_ways = equations.flat_map(|form| [form.negated(), form]);
        let row = match both_ways.find(|form| cuts_off(form, point, tolerance)) {
            Some(equation) => equation,
            None => rotation::to_facet(self.derivations, hull, cut, point, budget)?,
        };
        self.outside(&row, point, budget)
    }

    fn hull(&self, budget: &mut Budget) -> Result<&AffineHull, HullError> {
        if let Some(known) = self.hull.get() {
            return Ok(known);
        }
        let zeros = vec![Integer::ZERO; self.problem.graph().link_count()];
        let whole = BestFace::new(self.derivations, zeros, budget)?;
        let mut span = Span::new(&whole, None);
        span.add_face(&whole, 0, budget)?;
        Ok(self.hull.get_or_init(|| span.hull))
    }

    /// Checks that `mix` is one of bonds, and within `tolerance` of `point`.
    fn inside(
        &self,
        mut mix: Mix,
        point: &[Fraction],
        tolerance: &Fraction,
    ) -> Result<Location, PointError> {
        let distance = distance(&mix, point).filter(|distance| distance <= tolerance);
        mix.iter_mut().for_each(|(_, links)| links.sort_unstable());
        mix.sort_unstable_by(|a, b| b.0.cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
        let mut checker = BondChecker::new(self.problem);
        let checked = |(share, links)| Some(Share { share, bond: checker.check(links).ok()? });
        let mix: Option<_> = mix.into_iter().map(checked).collect();
        let (mix, distance) = mix.zip(distance).ok_or(PointError::Fault)?;
        Ok(Location::Inside { mix, distance })
    }

    /// Checks that `form >= 0` is a facet or an equation, and fails at `point`.
    fn outside(
        &self,
        form: &Form,
        point: &[Fraction],
        budget: &mut Budget,
    ) -> Result<Location, PointError> {
        let excess = -&value_at(form, point);
        let (least, face) = minimum(self.derivations, form, budget)?;
        if excess <= Fraction::ZERO || !least.is_zero() {
            return Err(PointError::Fault);
        }
        if minimum(self.derivations, &form.negated(), budget)?.0.is_zero() {
            return Ok(Location::Outside { row: form.to_equation(), is_equation: true, excess });
        }
        let of_facet = point.len() - self.hull(budget)?.equations().len() - 1;
        if face.dimension(of_facet, budget)? != of_facet {
            return Err(PointError::Fault);
        }
        Ok(Location::Outside { row: form.to_inequality(), is_equation: false, excess })
    }
}

/// The least value of `form` on any bond, and the face on which it is taken.
fn minimum<'a>(
    derivations: &'a Derivations,
    form: &Form,
    budget: &mut Budget,
) -> Result<(Integer, BestFace<'a>), HullError> {
    let weights = form.numbers()[1..].iter().map(|factor| -factor).collect();
    let face = BestFace::new(derivations, weights, budget)?;
    Ok((&form.numbers()[0] - face.value(), face))
}

fn value_at(form: &Form, point: &[Fraction]) -> Fraction {
    let terms = zip(&form.numbers()[1..], point).filter(|(factor, _)| !factor.is_zero());
    let constant = Fraction::from(form.numbers()[0].clone());
    terms.fold(constant, |sum, (factor, value)| &sum + &(value * &factor.clone().into()))
}

/// Whether `form >= 0` fails on all points within `radius` of `point`.
fn cuts_off(form: &Form, point: &[Fraction], radius: &Fraction) -> bool {
    let norm = form.numbers()[1..].iter().fold(Integer::ZERO, |sum, factor| &sum + &factor.abs());
    &value_at(form, point) + &(radius * &norm.into()) < Fraction::ZERO
}

/// The most by which a coordinate of `mix` differs from that of `point`. `None` unless its shares
/// are positive and add up to 1.
fn distance(mix: &Mix, point: &[Fraction]) -> Option<Fraction> {
    let unit = Fraction::common_denominator(mix.iter().map(|(share, _)| share));
    let (mut total, mut sums) = (Integer::ZERO, vec![Integer::ZERO; point.len()]);
    for (share, links) in mix {
        let units = share.times(&unit);
        units.is_positive().then(|| total += &units)?;
        links.iter().for_each(|link| sums[link.index()] += &units);
    }
    let gaps = zip(sums, point).map(|(sum, own)| (&Fraction::new(sum, unit.clone()) - own).abs());
    (total == unit).then(|| gaps.max().unwrap_or(Fraction::ZERO))
}

#[cfg(test)]
mod tests {
    use bondlp_graph::Graph;

    use super::*;

    #[test]
    fn wrong_mixes_and_rows_fail_their_checks() {
        let problem = &Problem::from(Graph::from_pairs(4, [[0, 1], [1, 2], [2, 3], [3, 0]]));
        let derivations = &Derivations::new(problem, &Default::default()).unwrap();
        let separator = Separator { problem, derivations, hull: &OnceLock::new() };
        let point = |texts: [&str; 4]| texts.map(|text| text.parse::<Fraction>().unwrap());

        let is_mix = |mix: &[(&str, &[usize])]| {
            let mix = mix.iter().map(|(share, links)| {
                (share.parse().unwrap(), links.iter().copied().map(LinkId::new).collect())
            });
            separator.inside(mix.collect(), &point(["1/2"; 4]), &Fraction::ZERO).is_ok()
        };
        assert!(is_mix(&[("1/2", &[0, 1]), ("1/2", &[2, 3])]));
        assert!(!is_mix(&[("1/3", &[0, 1]), ("2/3", &[2, 3])]));
        assert!(!is_mix(&[("1/2", &[0]), ("1/2", &[1, 2, 3])]));
        assert!(!is_mix(&[("1/2", &[0, 1]), ("1/2", &[2, 3]), ("0", &[0, 2])]));

        let is_row = |numbers: [i32; 5]| {
            let form = Form::new(numbers.map(Integer::from));
            separator.outside(&form, &point(["2", "1", "-1", "0"]), &mut Budget::default()).is_ok()
        };
        assert!(is_row([1, -1, 0, 0, 0]));
        let [invalid, slack] = [[0, -1, 0, 0, 0], [3, -2, 0, 0, 0]];
        let [vertex, met] = [[2, -1, -1, 0, 0], [0, 1, 0, 0, 0]];
        assert!(![invalid, slack, vertex, met].into_iter().any(is_row));
    }
}
