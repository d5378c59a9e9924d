//! The assignment problem, by shortest augmenting paths (Kuhn, *The Hungarian method for the
//! assignment problem*).

use std::ops::{Add, Sub};

/// What a row and a column have in common: a weight, and to break ties a number of vertices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Overlap(pub i128, pub i64);

impl Add for Overlap {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Overlap {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

/// Gives each row a column of its own, with the most overlap in all, and returns each column's row.
/// `overlap` is `None` for a pair that is ruled out. Takes cubic time at worst, and quadratic time
/// if few rows want the same column.
///
/// # Errors
/// The first row for which no column can be freed.
pub(super) fn best_assignment(
    [rows, columns]: [usize; 2],
    overlap: impl Fn(usize, usize) -> Option<Overlap>,
) -> Result<Vec<Option<usize>>, usize> {
    let mut row_of: Vec<Option<usize>> = vec![None; columns];
    let mut row_prices = vec![Overlap::default(); rows];
    let mut column_prices = vec![Overlap::default(); columns];
    for start in 0..rows {
        // For each column, its distance from the start and the column before it.
        let mut paths: Vec<Option<(Overlap, Option<usize>)>> = vec![None; columns];
        let mut is_settled = vec![false; columns];
        let (mut row, mut last, mut distance) = (start, None, Overlap::default());
        loop {
            let open = (0..columns).filter(|&column| !is_settled[column]);
            for column in open.clone() {
                let Some(overlap) = overlap(row, column) else { continue };
                let length = distance + row_prices[row] + column_prices[column] - overlap;
                if paths[column].is_none_or(|(known, _)| length < known) {
                    paths[column] = Some((length, last));
                }
            }
            let reached = open.filter_map(|c| Some((paths[c]?.0, row_of[c].is_some(), c)));
            let (length, _, column) = reached.min().ok_or(start)?;
            (is_settled[column], last, distance) = (true, Some(column), length);
            let Some(next) = row_of[column] else { break };
            row = next;
        }
        row_prices[start] = row_prices[start] - distance;
        for column in (0..columns).filter(|&column| is_settled[column]) {
            if let Some((row, (length, _))) = row_of[column].zip(paths[column]) {
                row_prices[row] = row_prices[row] - (distance - length);
                column_prices[column] = column_prices[column] + (distance - length);
            }
        }
        while let Some(column) = last {
            last = paths[column].and_then(|(_, before)| before);
            row_of[column] = last.map_or(Some(start), |before| row_of[before]);
        }
    }
    Ok(row_of)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn no_permutation_has_more_overlap() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut refused = 0;
        for _ in 0..2000 {
            let columns = rng.usize(1..=5);
            let rows = rng.usize(1..=columns);
            let mut cell = || (rng.u8(..4) > 0).then(|| Overlap(rng.i128(0..6), rng.i64(0..3)));
            let cells = (0..rows * columns).map(|_| cell()).collect_vec();
            let overlap = |row: usize, column: usize| cells[row * columns + column];
            let total = |pairs: Vec<(usize, usize)>| {
                assert_eq!(pairs.len(), rows);
                pairs.iter().try_fold(Overlap::default(), |sum, &(r, c)| Some(sum + overlap(r, c)?))
            };
            let ways = (0..columns).permutations(rows);
            let best = ways.filter_map(|way| total(way.into_iter().enumerate().collect())).max();
            let found = best_assignment([rows, columns], overlap).ok().map(|row_of| {
                total(row_of.into_iter().zip(0..).filter_map(|(r, c)| Some((r?, c))).collect())
            });
            assert_eq!(found, best.map(Some));
            refused += usize::from(best.is_none());
        }
        assert!(refused > 100);
    }
}
