//! An exact solution of `A v = b` within bounds, or multipliers that show that there is none.
//!
//! A verdict is read off a basis that is factored in fractions. Floats only look for the next basis
//! to try ([`steering`]), on the exact violations of the last one scaled up to 1, so each round gains
//! about nine digits. Should that fail, exact pivots by the least index take over, and always end.

mod factors;
mod steering;

use bondlp_basics::{Groups, Id, IdVec, define_id};

use crate::{Budget, Fraction, HullError};
use factors::{Factors, Number};
use steering::Steering;

define_id!(pub(crate) RowId);
define_id!(pub(crate) ColumnId);

/// Rounds in floats for one verdict. Points of a few hundred digits may need dozens.
const MAX_STEERED_ROUNDS: usize = 100;

pub(crate) enum Verdict {
    /// A basic solution.
    Feasible(IdVec<ColumnId, Fraction>),
    /// A multiplier for each row. They make `A v` larger than `b`, for all `v` within the bounds.
    Infeasible(Vec<Fraction>),
}

/// The matrix, and a basis of it.
struct System {
    columns: Groups<ColumnId, (RowId, i8)>,
    basis: Vec<ColumnId>,
}

impl System {
    /// Slacks take the place of any dependent columns. Returns those too.
    fn factors<T: Number>(
        &mut self,
        number: fn(i8) -> T,
        budget: &mut Budget,
    ) -> Result<(Factors<T>, Vec<ColumnId>), HullError> {
        let mut dropped = Vec::new();
        loop {
            let entries = |&column: &ColumnId| {
                self.columns[column].iter().map(|&(row, one)| (row.index(), number(one))).collect()
            };
            match Factors::new(self.basis.iter().map(entries).collect(), budget)? {
                Ok(factors) => return Ok((factors, dropped)),
                Err(dependent) => dropped.extend(dependent.into_iter().map(|(place, row)| {
                    std::mem::replace(&mut self.basis[place], ColumnId::new(row))
                })),
            }
        }
    }
}

/// The first columns are the slacks of the rows. The first few of those lie within a radius of 0,
/// and the other slacks are 0. All further columns are at least 0.
pub(crate) struct Feasibility {
    system: System,
    right: Vec<Fraction>,
    /// The value of each loose slack while it is not basic. Any other column is then 0.
    resting: Vec<Fraction>,
    radius: Fraction,
    steered_rounds: usize,
}

impl Feasibility {
    /// Starts from `basis`, which has a column for each row.
    pub(crate) fn new(
        columns: Groups<ColumnId, (RowId, i8)>,
        right: Vec<Fraction>,
        basis: Vec<ColumnId>,
    ) -> Self {
        let (system, steered_rounds) = (System { columns, basis }, MAX_STEERED_ROUNDS);
        Self { system, right, resting: Vec::new(), radius: Fraction::ZERO, steered_rounds }
    }

    /// Lets the first `count` slacks lie within `radius`, which is no less than before.
    pub(crate) fn loosen(&mut self, count: usize, radius: Fraction) {
        self.resting.resize(count, Fraction::ZERO);
        self.radius = radius;
    }

    /// The least and the most that a column may be.
    fn bounds(&self, column: ColumnId) -> (Fraction, Option<Fraction>) {
        match column.index() {
            index if index < self.resting.len() => (-&self.radius, Some(self.radius.clone())),
            index => (Fraction::ZERO, (index < self.right.len()).then_some(Fraction::ZERO)),
        }
    }

    /// Puts a column that leaves the basis at its upper bound, or at its lower.
    fn rest(&mut self, column: ColumnId, at_upper: bool) {
        if let Some(value) = self.resting.get_mut(column.index()) {
            *value = if at_upper { self.radius.clone() } else { -&self.radius };
        }
    }

    pub(crate) fn solve(&mut self, budget: &mut Budget) -> Result<Verdict, HullError> {
        // The place in the basis whose row the floats take for a proof.
        let mut suspect = None;
        let mut round = 0;
        loop {
            round += 1;
            let (factors, _) = self.system.factors(|one| i64::from(one).into(), budget)?;
            let values = self.values(&factors);
            let basis = &self.system.basis;
            let miss = |place: usize| self.miss(basis[place], &values[basis[place]]);
            let violated = (0..basis.len()).filter(|&place| !miss(place).is_zero());
            let Some(first) = violated.clone().min_by_key(|&place| basis[place]) else {
                return Ok(Verdict::Feasible(values));
            };
            let is_steered = round <= self.steered_rounds;
            let suspect_row = suspect.take().filter(|&place| is_steered && !miss(place).is_zero());
            if let Some(place) = suspect_row.or((!is_steered).then_some(first)) {
                let is_high = miss(place) > Fraction::ZERO;
                let sign = Fraction::from(if is_high { -1 } else { 1 });
                let multipliers = factors.inverse_row(place, sign);
                let Some(entering) = self.first_remedy(&multipliers, &values, basis[place]) else {
                    return Ok(Verdict::Infeasible(multipliers));
                };
                let leaving = std::mem::replace(&mut self.system.basis[place], entering);
                self.rest(leaving, is_high);
                budget.step(0)?;
                continue;
            }
            let scale = violated.map(|place| miss(place).abs()).max().unwrap_or(Fraction::ONE);
            let room = values.iter().map(|(column, value)| {
                let (low, high) = self.bounds(column);
                let scaled = |bound: Fraction| match &bound - value {
                    gap if gap.is_zero() => 0.0,
                    gap => (&gap / &scale).to_f64(),
                };
                [scaled(low), high.map_or(f64::INFINITY, scaled)]
            });
            let room = room.collect();
            let steered = Steering::new(&mut self.system, room, round).run(budget)?;
            steered.rested.into_iter().for_each(|(column, at_upper)| self.rest(column, at_upper));
            suspect = steered.infeasible;
        }
    }

    /// The basic solution.
    fn values(&self, factors: &Factors<Fraction>) -> IdVec<ColumnId, Fraction> {
        let mut values = IdVec::filled(self.system.columns.len(), Fraction::ZERO);
        values.values_mut()[..self.resting.len()].clone_from_slice(&self.resting);
        self.system.basis.iter().for_each(|&column| values[column] = Fraction::ZERO);
        let right = self.right.iter().zip(values.values()).map(|(right, slack)| right - slack);
        let basic = factors.solve(right.collect());
        self.system.basis.iter().zip(basic).for_each(|(&column, value)| values[column] = value);
        values
    }

    /// How far `value` is above the column's upper bound, or as a negative number below its lower.
    fn miss(&self, column: ColumnId, value: &Fraction) -> Fraction {
        match self.bounds(column) {
            (low, _) if *value < low => value - &low,
            (_, Some(high)) if *value > high => value - &high,
            _ => Fraction::ZERO,
        }
    }

    /// The first column but `leaving` that has room to lower the rows' sum under `multipliers`.
    fn first_remedy(
        &self,
        multipliers: &[Fraction],
        values: &IdVec<ColumnId, Fraction>,
        leaving: ColumnId,
    ) -> Option<ColumnId> {
        let mut others = self.system.columns.iter().filter(|&(column, _)| column != leaving);
        let found = others.find(|&(column, entries)| {
            let terms = entries.iter().filter(|(row, _)| !multipliers[row.index()].is_zero());
            let rate = terms.fold(Fraction::ZERO, |sum, &(row, one)| match one {
                1 => &sum + &multipliers[row.index()],
                _ => &sum - &multipliers[row.index()],
            });
            let (low, high) = self.bounds(column);
            match rate.cmp(&Fraction::ZERO) {
                std::cmp::Ordering::Less => high.is_none_or(|high| values[column] < high),
                std::cmp::Ordering::Equal => false,
                std::cmp::Ordering::Greater => values[column] > low,
            }
        });
        found.map(|(column, _)| column)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    /// With and without floats, and from bases that may be singular.
    #[test]
    fn each_verdict_comes_with_its_proof() {
        let (mut rng, mut feasible) = (Rng::with_seed(1), 0);
        for round in 0..600 {
            let (rows, mut columns) = (rng.usize(1..7), Groups::<ColumnId, _>::default());
            RowId::first(rows).for_each(|row| _ = columns.push([(row, 1)]));
            for _ in 0..rng.usize(..16) {
                columns
                    .push(RowId::first(rows).map(|row| (row, rng.i8(-1..=1))).filter(|e| e.1 != 0));
            }
            let right: Vec<Fraction> = (0..rows).map(|_| rng.i64(-9..=9).into()).collect();
            let mut basis: Vec<_> = ColumnId::first(columns.len()).collect();
            rng.shuffle(&mut basis);
            basis.truncate(rows);
            let mut lp = Feasibility::new(columns.clone(), right.clone(), basis);
            lp.steered_rounds *= round % 2;
            lp.loosen(rng.usize(..=rows), rng.i64(0..3).into());
            let term = |value: &Fraction, one: i8| value * &i64::from(one).into();
            match lp.solve(&mut Budget::default()).unwrap() {
                Verdict::Feasible(values) => {
                    let mut left = right;
                    for (column, entries) in columns.iter() {
                        assert!(lp.miss(column, &values[column]).is_zero());
                        for &(row, one) in entries {
                            left[row.index()] = &left[row.index()] - &term(&values[column], one);
                        }
                    }
                    assert!(left.iter().all(Fraction::is_zero));
                    feasible += 1;
                }
                Verdict::Infeasible(y) => {
                    let sum =
                        |terms: Vec<Fraction>| terms.iter().fold(Fraction::ZERO, |a, b| &a + b);
                    let least = columns.iter().map(|(column, entries)| {
                        let rate =
                            sum(entries.iter().map(|e| term(&y[e.0.index()], e.1)).collect());
                        let (low, high) = lp.bounds(column);
                        &rate * &if rate < Fraction::ZERO { high.unwrap() } else { low }
                    });
                    let bound = sum(y.iter().zip(&right).map(|(y, right)| y * right).collect());
                    assert!(sum(least.collect()) > bound);
                }
            }
        }
        assert!((100..500).contains(&feasible), "{feasible}");
    }
}
