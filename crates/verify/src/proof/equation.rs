//! One line of a simplex tableau: sparse, and free of fractions.

use bondlp_facets::Integer;
use bondlp_model::{ColumnId, RowId};
use itertools::{EitherOrBoth, Itertools};

/// A column of the tableau.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Variable {
    /// A column of the model.
    Column(ColumnId),
    /// What a row of the model lacks to be tight. An equation's stays 0, and is there only to tell
    /// how often that row has been added to each line.
    Slack(RowId),
    /// What makes up for negative right-hand sides, until a feasible point is found.
    Shortfall,
    /// The value of the objective.
    Objective,
    /// The right-hand side.
    Right,
    /// An infinitesimal added to the right-hand side, to break ties.
    Perturbation,
}

/// The non-zeros of a line, sorted by variable. Lines matter only up to a positive factor.
#[derive(Clone, Debug, Default)]
pub(super) struct Equation(Vec<(Variable, Integer)>);

impl Equation {
    /// `entries` must be sorted by variable.
    pub(super) fn new(entries: impl IntoIterator<Item = (Variable, Integer)>) -> Self {
        Self(entries.into_iter().filter(|entry| !entry.1.is_zero()).collect())
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (Variable, &Integer)> {
        self.0.iter().map(|(variable, number)| (*variable, number))
    }

    fn search(&self, variable: Variable) -> Result<usize, usize> {
        self.0.binary_search_by_key(&variable, |entry| entry.0)
    }

    pub(super) fn get(&self, variable: Variable) -> &Integer {
        static ZERO: Integer = Integer::ZERO;
        self.search(variable).map_or(&ZERO, |index| &self.0[index].1)
    }

    pub(super) fn set(&mut self, variable: Variable, number: Integer) {
        let range = self.search(variable).map_or_else(|gap| gap..gap, |index| index..index + 1);
        self.0.splice(range, (!number.is_zero()).then_some((variable, number)));
    }

    pub(super) fn retain(&mut self, is_kept: impl Fn(Variable) -> bool) {
        self.0.retain(|entry| is_kept(entry.0));
    }

    pub(super) fn negate(&mut self) {
        self.0.iter_mut().for_each(|entry| entry.1 = -&entry.1);
    }

    /// Makes the entry at `variable` 0 with a multiple of `pivot`, whose entry there is positive.
    pub(super) fn eliminate(&mut self, variable: Variable, pivot: &Self) {
        if self.get(variable).is_zero() {
            return;
        }
        let (own_factor, pivot_factor) = (pivot.get(variable), &-self.get(variable));
        let mut sum = Vec::with_capacity(self.0.len() + pivot.0.len());
        for pair in self.0.iter().merge_join_by(&pivot.0, |a, b| a.0.cmp(&b.0)) {
            let entry = match pair {
                EitherOrBoth::Left(own) => (own.0, &own.1 * own_factor),
                EitherOrBoth::Right(other) => (other.0, &other.1 * pivot_factor),
                EitherOrBoth::Both(own, other) => {
                    (own.0, &(&own.1 * own_factor) + &(&other.1 * pivot_factor))
                }
            };
            if !entry.1.is_zero() {
                sum.push(entry);
            }
        }
        let divisor = Integer::gcd(sum.iter().map(|entry| &entry.1));
        if divisor > Integer::ONE {
            sum.iter_mut().for_each(|entry| entry.1 = &entry.1 / &divisor);
        }
        self.0 = sum;
    }
}
