//! The LU factors of a sparse basis, in floats or in fractions, by Markowitz's rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Budget, Fraction, HullError};

/// A pivot is at least this share of the largest entry of its column.
const PIVOT_THRESHOLD: f64 = 0.1;

/// What the factors are computed in.
pub(super) trait Number: Clone {
    const ZERO: Self;

    /// Whether it is 0, or in floats what rounding leaves of 0.
    fn is_negligible(&self) -> bool;
    /// Its absolute value, if that matters to the choice of a pivot.
    fn size(&self) -> f64;
    fn subtract_product(&mut self, a: &Self, b: &Self);
    fn over(&self, divisor: &Self) -> Self;
}

impl Number for f64 {
    const ZERO: Self = 0.0;

    #[inline]
    fn is_negligible(&self) -> bool {
        self.abs() < 1e-12
    }

    fn size(&self) -> f64 {
        self.abs()
    }

    #[inline]
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }

    #[inline]
    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }
}

impl Number for Fraction {
    const ZERO: Self = Self::ZERO;

    #[inline]
    fn is_negligible(&self) -> bool {
        self.is_zero()
    }

    fn size(&self) -> f64 {
        1.0
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self = &*self - &(a * b);
    }

    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }
}

/// The non-zeros of a vector, with their places.
pub(super) type Sparse<T> = Vec<(usize, T)>;

/// One step of Gaussian elimination.
struct Pivot<T> {
    row: usize,
    column: usize,
    value: T,
    /// The rest of its row, by column.
    upper: Sparse<T>,
    /// The entries of the earlier pivots' rows in its column, by row.
    above: Sparse<T>,
}

pub(super) struct Factors<T> {
    pivots: Vec<Pivot<T>>,
    /// Each pivot's row, with the multiples of it that were taken from other rows, if any were.
    lower: Vec<(usize, Sparse<T>)>,
    /// Each column that was replaced since, with its own entry and the others in the basis before.
    updates: Vec<(usize, T, Sparse<T>)>,
}

impl<T: Number> Factors<T> {
    /// Factors the square matrix with these columns. If it is singular, returns instead each
    /// dependent column with a row whose unit vector can take its place.
    pub(super) fn new(
        mut columns: Vec<Sparse<T>>,
        budget: &mut Budget,
    ) -> Result<Result<Self, Vec<(usize, usize)>>, HullError> {
        let size = columns.len();
        // The columns that have, or once had, an entry in each row; and how many still do.
        let mut in_row = vec![Vec::new(); size];
        for (column, entries) in columns.iter().enumerate() {
            entries.iter().for_each(|&(row, _)| in_row[row].push(column));
        }
        let mut counts: Vec<usize> = in_row.iter().map(Vec::len).collect();
        let mut single_rows: Vec<usize> = (0..size).filter(|&row| counts[row] == 1).collect();
        let mut shortest: BinaryHeap<_> =
            (0..size).map(|column| Reverse((columns[column].len(), column))).collect();
        let mut above = vec![Sparse::new(); size];
        let (mut row_is_done, mut column_is_done) = (vec![false; size], vec![false; size]);
        let mut places = vec![None; size];
        let mut factors = Self { pivots: Vec::new(), lower: Vec::new(), updates: Vec::new() };
        let mut entry_count = 0;
        loop {
            let has_row = |column: usize, row| columns[column].iter().any(|entry| entry.0 == row);
            let is_single = shortest.peek().is_some_and(|&Reverse((length, _))| length <= 1);
            let column = if !is_single && let Some(row) = single_rows.pop() {
                in_row[row].iter().copied().find(|&column| has_row(column, row))
            } else if let Some(Reverse((length, column))) = shortest.pop() {
                (length == columns[column].len()).then_some(column)
            } else {
                break;
            };
            let Some(column) = column.filter(|&column| !columns[column].is_empty()) else {
                continue;
            };
            let mut below = std::mem::take(&mut columns[column]);
            let least =
                PIVOT_THRESHOLD * below.iter().map(|entry| entry.1.size()).fold(0.0, f64::max);
            let place = (0..below.len())
                .min_by_key(|&place| (below[place].1.size() < least, counts[below[place].0]));
            let (row, value) = below.swap_remove(place.unwrap_or_default());
            below.iter_mut().for_each(|entry| entry.1 = entry.1.over(&value));
            (row_is_done[row], column_is_done[column]) = (true, true);

            let mut upper = Sparse::new();
            for other in std::mem::take(&mut in_row[row]) {
                let entries = &mut columns[other];
                let Some(place) = entries.iter().position(|entry| entry.0 == row) else { continue };
                let (_, factor) = entries.swap_remove(place);
                if !below.is_empty() {
                    entries.iter().enumerate().for_each(|(place, e)| places[e.0] = Some(place));
                    for (row, multiple) in &below {
                        let place = places[*row].unwrap_or_else(|| {
                            in_row[*row].push(other);
                            counts[*row] += 1;
                            entries.push((*row, T::ZERO));
                            entries.len() - 1
                        });
                        entries[place].1.subtract_product(multiple, &factor);
                    }
                    entries.retain(|(row, value)| {
                        places[*row] = None;
                        counts[*row] -= usize::from(value.is_negligible());
                        !value.is_negligible()
                    });
                }
                shortest.push(Reverse((entries.len(), other)));
                above[other].push((row, factor.clone()));
                upper.push((other, factor));
            }
            for &(row, _) in &below {
                counts[row] -= 1;
                single_rows.extend((counts[row] == 1).then_some(row));
            }
            entry_count += below.len() + 2 * upper.len();
            if !below.is_empty() {
                budget.step(entry_count * size_of::<(usize, T)>())?;
                factors.lower.push((row, below));
            }
            let above = std::mem::take(&mut above[column]);
            factors.pivots.push(Pivot { row, column, value, upper, above });
        }
        let left = |is_done: Vec<bool>| (0..size).filter(move |&place| !is_done[place]);
        let dependent = Vec::from_iter(left(column_is_done).zip(left(row_is_done)));
        Ok(if dependent.is_empty() { Ok(factors) } else { Err(dependent) })
    }

    /// The combination of the columns that gives `right`.
    pub(super) fn solve(&self, mut right: Vec<T>) -> Vec<T> {
        for (row, below) in &self.lower {
            let value = right[*row].clone();
            subtract(&mut right, below, &value);
        }
        let mut result = vec![T::ZERO; right.len()];
        for Pivot { row, column, value, above, .. } in self.pivots.iter().rev() {
            if !right[*row].is_negligible() {
                result[*column] = right[*row].over(value);
                subtract(&mut right, above, &result[*column]);
            }
        }
        for (column, own, others) in &self.updates {
            let value = result[*column].over(own);
            subtract(&mut result, others, &value);
            result[*column] = value;
        }
        result
    }

    /// The combination of the rows that gives the unit vector of `column`.
    pub(super) fn inverse_row(&self, column: usize, one: T) -> Vec<T> {
        let mut right = vec![T::ZERO; self.pivots.len()];
        right[column] = one;
        for (column, own, others) in self.updates.iter().rev() {
            right[*column] = less_product(&right, *column, others).over(own);
        }
        let mut result = vec![T::ZERO; right.len()];
        for Pivot { row, column, value, upper, .. } in &self.pivots {
            if !right[*column].is_negligible() {
                result[*row] = right[*column].over(value);
                subtract(&mut right, upper, &result[*row]);
            }
        }
        for (row, below) in self.lower.iter().rev() {
            result[*row] = less_product(&result, *row, below);
        }
        result
    }

    /// Replaces `column` by the one whose [solution](Self::solve) is `solved`.
    pub(super) fn replace(&mut self, column: usize, solved: &[T]) {
        let others = solved.iter().cloned().enumerate();
        let others = others.filter(|(place, value)| *place != column && !value.is_negligible());
        self.updates.push((column, solved[column].clone(), others.collect()));
    }
}

#[inline]
fn subtract<T: Number>(dense: &mut [T], sparse: &Sparse<T>, multiple: &T) {
    if !multiple.is_negligible() {
        sparse.iter().for_each(|(place, value)| dense[*place].subtract_product(value, multiple));
    }
}

/// The entry of `dense` at `place`, less its product with `sparse`.
#[inline]
fn less_product<T: Number>(dense: &[T], place: usize, sparse: &Sparse<T>) -> T {
    let mut result = dense[place].clone();
    sparse.iter().for_each(|(place, value)| result.subtract_product(value, &dense[*place]));
    result
}
