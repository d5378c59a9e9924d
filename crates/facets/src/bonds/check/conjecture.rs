//! An inequality or equation that somebody believes to hold on all bonds.

use std::collections::BTreeMap;

use bondlp_basics::{Decimal, Id};
use bondlp_graph::LinkId;

use crate::{Constraint, Fraction, Integer};

/// How the two sides of a [`Conjecture`] compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `=`
    Equal,
}

/// A linear inequality or equation in the coordinates of a bond polytope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conjecture {
    constraint: Constraint,
    is_equation: bool,
}

/// A fraction of a coordinate, or without one a constant.
pub(super) struct Term {
    pub(super) link: Option<LinkId>,
    pub(super) factor: Fraction,
}

impl Conjecture {
    /// Compares the sum of `terms`, in which a link may come more than once, with `bound`.
    pub fn new(
        terms: impl IntoIterator<Item = (LinkId, Decimal)>,
        comparison: Comparison,
        bound: Decimal,
    ) -> Self {
        let terms = terms.into_iter().map(|(link, factor)| (link, factor.into()));
        Self::of_fractions(terms, comparison, &bound.into())
    }

    /// As [`new`](Self::new), with numbers of any length.
    pub fn of_fractions(
        terms: impl IntoIterator<Item = (LinkId, Fraction)>,
        comparison: Comparison,
        bound: &Fraction,
    ) -> Self {
        let terms = terms.into_iter().map(|(link, factor)| Term { link: Some(link), factor });
        Self::against_zero(terms.chain([Term { link: None, factor: -bound }]).collect(), comparison)
    }

    /// Compares the sum of `terms` with 0.
    pub(super) fn against_zero(terms: Vec<Term>, comparison: Comparison) -> Self {
        let unit = Fraction::common_denominator(terms.iter().map(|term| &term.factor));
        let unit = if comparison == Comparison::AtLeast { -&unit } else { unit };
        let mut sums = BTreeMap::<Option<LinkId>, Integer>::new();
        for Term { link, factor } in terms {
            *sums.entry(link).or_insert(Integer::ZERO) += &factor.times(&unit);
        }
        let bound = -&sums.remove(&None).unwrap_or(Integer::ZERO);
        let terms = sums.into_iter().filter_map(|(link, sum)| Some((link?.index(), sum)));
        let constraint = Constraint::new(terms, bound);
        Self { constraint, is_equation: comparison == Comparison::Equal }
    }

    /// It in whole numbers without a common factor, with its terms on the left.
    pub fn constraint(&self) -> &Constraint {
        &self.constraint
    }

    /// Whether the [`constraint`](Self::constraint) is claimed to hold with equality.
    pub fn is_equation(&self) -> bool {
        self.is_equation
    }
}

/// The conjecture that an inequality holds.
impl From<Constraint> for Conjecture {
    fn from(constraint: Constraint) -> Self {
        Self { constraint, is_equation: false }
    }
}
