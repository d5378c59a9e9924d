//! The dual simplex method in floats, which proposes a basis and proves nothing.
//!
//! Its variables are the changes from an exact basic solution. There is no objective, so the
//! reduced costs are drawn at random, which keeps the method from stalling. Rows are chosen by
//! steepest edge, and columns by Harris's two passes.

use bondlp_basics::{Groups, Id, IdVec};
use fastrand::Rng;

use super::factors::{Factors, Number};
use super::{ColumnId, RowId, System};
use crate::{Budget, HullError};

/// Violations below this are left to the next round.
const FEASIBILITY_TOLERANCE: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-7;
/// How far a reduced cost may go the wrong way for the sake of a larger pivot.
const COST_TOLERANCE: f64 = 1e-3;
const PIVOTS_PER_FACTORING: usize = 100;
/// A round that takes more is taken to go in circles.
const MAX_PIVOTS_PER_ROW: usize = 50;

pub(super) struct Steered {
    /// The columns that left the basis, in order, and whether at their upper bounds.
    pub(super) rested: Vec<(ColumnId, bool)>,
    /// The place in the basis of a violation that no column seems to mend.
    pub(super) infeasible: Option<usize>,
}

pub(super) struct Steering<'a> {
    system: &'a mut System,
    rows: Groups<RowId, (ColumnId, i8)>,
    /// The least and the most change of each column.
    room: IdVec<ColumnId, [f64; 2]>,
    changes: IdVec<ColumnId, f64>,
    costs: IdVec<ColumnId, f64>,
    is_basic: IdVec<ColumnId, bool>,
    /// For each place in the basis, about the squared norm of its row of the inverse.
    norms: Vec<f64>,
    /// All 0 between two pivots.
    rates: IdVec<ColumnId, f64>,
}

impl<'a> Steering<'a> {
    pub(super) fn new(
        system: &'a mut System,
        room: IdVec<ColumnId, [f64; 2]>,
        seed: usize,
    ) -> Self {
        let entries = system.columns.iter().flat_map(|(column, entries)| {
            entries.iter().map(move |&(row, one)| (row, (column, one)))
        });
        let rows = Groups::collect(system.basis.len(), entries);
        let mut rng = Rng::with_seed(seed as u64);
        let sign =
            |&[low, high]: &[f64; 2]| f64::from(i8::from(low == 0.0) - i8::from(high == 0.0));
        let costs = room.values().iter().map(|room| sign(room) * (1.0 + rng.f64())).collect();
        let zeros = IdVec::filled(room.len(), 0.0);
        let (is_basic, norms) = (IdVec::filled(room.len(), false), vec![1.0; system.basis.len()]);
        Self { system, rows, room, changes: zeros.clone(), costs, is_basic, norms, rates: zeros }
    }

    pub(super) fn run(mut self, budget: &mut Budget) -> Result<Steered, HullError> {
        let mut steered = Steered { rested: Vec::new(), infeasible: None };
        self.system.basis.iter().for_each(|&column| self.is_basic[column] = true);
        while steered.rested.len() < MAX_PIVOTS_PER_ROW * self.norms.len() {
            let (mut factors, dropped) = self.system.factors(f64::from, budget)?;
            if !dropped.is_empty() {
                break;
            }
            self.refresh_changes(&factors);
            for _ in 0..PIVOTS_PER_FACTORING {
                budget.step(0)?;
                let Some((place, miss)) = self.leaving_place() else { return Ok(steered) };
                let leaving = self.system.basis[place];
                if !self.pivot(&mut factors, place, miss) {
                    return Ok(Steered { infeasible: Some(place), ..steered });
                }
                steered.rested.push((leaving, miss > 0.0));
            }
        }
        Ok(steered)
    }

    /// Works out the basic changes anew, so that rounding does not pile up.
    fn refresh_changes(&mut self, factors: &Factors<f64>) {
        let mut right = vec![0.0; self.norms.len()];
        for (column, &change) in self.changes.iter() {
            if change != 0.0 && !self.is_basic[column] {
                let entries = self.system.columns[column].iter();
                entries.for_each(|&(row, one)| right[row.index()] -= change * f64::from(one));
            }
        }
        for (&column, change) in self.system.basis.iter().zip(factors.solve(right)) {
            self.changes[column] = change;
        }
    }

    /// The steepest violation, and how far it is above its upper bound, or else below its lower.
    fn leaving_place(&self) -> Option<(usize, f64)> {
        let (mut best, mut steepest) = (None, 0.0);
        for (place, &column) in self.system.basis.iter().enumerate() {
            let ([low, high], change) = (self.room[column], self.changes[column]);
            let miss = change - change.max(low).min(high);
            if miss.abs() > FEASIBILITY_TOLERANCE && miss * miss > steepest * self.norms[place] {
                (best, steepest) = (Some((place, miss)), miss * miss / self.norms[place]);
            }
        }
        best
    }

    /// Moves the column at `place` to the bound that it misses, unless no column can replace it.
    fn pivot(&mut self, factors: &mut Factors<f64>, place: usize, miss: f64) -> bool {
        let inverse_row = factors.inverse_row(place, 1.0);
        let (entering, leaving) = match self.entering_column(&inverse_row, miss.signum(), place) {
            Some(entering) => (entering, self.system.basis[place]),
            None => return false,
        };
        let mut column = vec![0.0; inverse_row.len()];
        let entries = self.system.columns[entering].iter();
        entries.for_each(|&(row, one)| column[row.index()] = one.into());
        let solved = factors.solve(column);
        let norm: f64 = inverse_row.iter().map(|entry| entry * entry).sum();
        let products = factors.solve(inverse_row);
        let step = miss / solved[place];
        for (other, &entry) in solved.iter().enumerate().filter(|(_, entry)| **entry != 0.0) {
            self.changes[self.system.basis[other]] -= step * entry;
            let ratio = entry / solved[place];
            let updated = self.norms[other] + ratio * (ratio * norm - 2.0 * products[other]);
            self.norms[other] = updated.max(ratio * ratio).max(1e-4);
        }
        self.norms[place] = norm / (solved[place] * solved[place]);
        self.changes[entering] += step;
        self.changes[leaving] = self.room[leaving][usize::from(miss > 0.0)];
        (self.is_basic[leaving], self.is_basic[entering]) = (false, true);
        self.system.basis[place] = entering;
        factors.replace(place, &solved);
        true
    }

    /// The ratio test, after which the costs are those of the next basis. A column's rate is how
    /// fast it lessens the violation, whose sign is `side`.
    fn entering_column(
        &mut self,
        inverse_row: &[f64],
        side: f64,
        place: usize,
    ) -> Option<ColumnId> {
        let mut met = Vec::new();
        for (row, multiplier) in inverse_row.iter().enumerate().filter(|e| !e.1.is_negligible()) {
            for &(column, one) in &self.rows[RowId::new(row)] {
                if self.rates[column] == 0.0 {
                    met.push(column);
                }
                self.rates[column] += side * multiplier * f64::from(one);
            }
        }
        let rate_of = |column: ColumnId| (column, std::mem::take(&mut self.rates[column]));
        let mut rates: Vec<_> = met.into_iter().map(rate_of).collect();
        rates.retain(|&(column, rate)| !rate.is_negligible() && !self.is_basic[column]);

        let cost_of =
            |&(column, rate): &(ColumnId, f64)| (self.costs[column] * rate.signum()).max(0.0);
        let movable = rates.iter().filter(|&&(column, rate)| {
            let ([low, high], change) = (self.room[column], self.changes[column]);
            rate > LEAST_PIVOT && change < high || rate < -LEAST_PIVOT && change > low
        });
        let ratios = movable.clone().map(|entry| (cost_of(entry) + COST_TOLERANCE) / entry.1.abs());
        let most = ratios.fold(f64::INFINITY, f64::min);
        let within = movable.filter(|entry| cost_of(entry) <= most * entry.1.abs());
        let chosen = *within.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
        let step = cost_of(&chosen) / chosen.1.abs();
        rates.iter().for_each(|&(column, rate)| self.costs[column] -= step * rate);
        self.costs[self.system.basis[place]] = -step * side;
        Some(chosen.0)
    }
}
