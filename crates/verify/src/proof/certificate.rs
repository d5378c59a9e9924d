//! The two kinds of certificate, and their checks. This file is all that a proof must trust.

use bondlp_basics::{Id, IdVec};
use bondlp_facets::Integer;
use bondlp_model::{ColumnId, Domain, Model, Relation, RowId};

/// A value for each column: its numerator, over a common denominator.
pub(super) struct Point {
    pub(super) numerators: IdVec<ColumnId, Integer>,
    pub(super) denominator: Integer,
}

/// A multiplier for some rows: its numerator, over a common denominator.
pub(super) struct Multipliers {
    pub(super) numerators: Vec<(RowId, Integer)>,
    pub(super) denominator: Integer,
}

impl Point {
    /// Whether it is feasible, and its first columns are 1 at the sorted `ones` and otherwise 0.
    pub(super) fn lifts(&self, model: &Model, coordinate_count: usize, ones: &[usize]) -> bool {
        let projects =
            ColumnId::first(coordinate_count).all(|id| match ones.binary_search(&id.index()) {
                Ok(_) => self.numerators[id] == self.denominator,
                Err(_) => self.numerators[id].is_zero(),
            });
        let is_in_bounds = model.columns().all(|(id, column)| match column.domain {
            Domain::NonNegative => !self.numerators[id].is_negative(),
            Domain::Zero => self.numerators[id].is_zero(),
            Domain::Binary => false,
        });
        let meets_rows = model.rows().all(|(_, row)| {
            let mut left = Integer::ZERO;
            for &(column, coefficient) in row.terms {
                left += &(&self.numerators[column] * &coefficient.into());
            }
            let right = &self.denominator * &row.rhs.into();
            match row.relation {
                Relation::AtMost => left <= right,
                Relation::Equal => left == right,
            }
        });
        self.denominator.is_positive() && projects && is_in_bounds && meets_rows
    }
}

impl Multipliers {
    /// Whether they show that `terms <= bound` holds on the model: the rows, so multiplied, add up
    /// to an inequality with no smaller coefficient on a column that can be positive, and with no
    /// larger right-hand side.
    pub(super) fn derive(
        &self,
        model: &Model,
        terms: &[(usize, Integer)],
        bound: &Integer,
    ) -> bool {
        let mut surplus = IdVec::filled(model.column_count(), Integer::ZERO);
        for (coordinate, coefficient) in terms {
            surplus[ColumnId::new(*coordinate)] = -&(coefficient * &self.denominator);
        }
        let mut right = Integer::ZERO;
        for (id, multiplier) in &self.numerators {
            let row = model.row(*id);
            if row.relation == Relation::AtMost && multiplier.is_negative() {
                return false;
            }
            for &(column, coefficient) in row.terms {
                surplus[column] += &(multiplier * &coefficient.into());
            }
            right += &(multiplier * &row.rhs.into());
        }
        let covers = model
            .columns()
            .all(|(id, column)| column.domain == Domain::Zero || !surplus[id].is_negative());
        self.denominator.is_positive() && covers && right <= bound * &self.denominator
    }
}
