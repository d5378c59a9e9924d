//! How far the ranges must be widened to hold a given split.

use bondlp_basics::{Decimal, Total};
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;

use super::PartitionProblem;
use crate::{Quantity, VertexId};

/// The least and the most, where `None` sets no limit.
type Range = [Option<Decimal>; 2];

/// The significant digits of [`Widening::balance`].
const DIGITS: u32 = 3;

/// The narrowest ranges that hold both a split and those that were asked for. Only what the split
/// misses is listed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Widening {
    /// The range of the vertex weights: none, one for all parts, or one for each.
    pub part_weights: Vec<Range>,
    /// If that is one for all, a [`Balance::Within`](crate::Balance::Within) that holds the split.
    pub balance: Option<Decimal>,
    /// The names and ranges of requirements.
    pub requirements: Vec<(String, Range)>,
    /// The weight that the split moves.
    pub max_moved: Option<Decimal>,
}

impl PartitionProblem {
    /// What must be widened for a split with these `parts`, in order, to meet every range. For a
    /// bond, call it on [`Problem::in_two_parts`](crate::Problem::in_two_parts).
    ///
    /// # Panics
    /// Unless they are as many as the problem has, and hold vertices of its graph.
    pub fn widening(&self, parts: &[Vec<VertexId>]) -> Widening {
        assert_eq!(parts.len(), self.parts());
        let (conditions, loads) = (self.conditions(), self.loads());
        let sums = |quantity: &Quantity| {
            parts.iter().map(|part| quantity.loads.sum(part.iter().copied())).collect_vec()
        };
        let mut weights = sums(conditions.weights());
        if self.parts() == 2 && self.groups().is_empty() && conditions.max_moved.is_none() {
            weights.sort_by_key(|&weight| conditions.weights().excess(0, weight).abs());
        }
        let part_weights = widened(conditions.weights(), &weights);
        let required = |quantity: &Quantity| {
            Some((quantity.name.clone()?, widened(quantity, &sums(quantity)).pop()?))
        };
        let moved = conditions
            .moved(parts)
            .filter(|&moved| conditions.max_moved.is_some_and(|most| moved > most));
        Widening {
            balance: (part_weights.len() == 1).then(|| imbalance(&weights)).flatten(),
            part_weights,
            requirements: conditions.quantities.iter().filter_map(required).collect(),
            max_moved: moved.map(|moved| loads.as_weight(moved)),
        }
    }
}

fn widened(quantity: &Quantity, sums: &[i128]) -> Vec<Range> {
    if sums.iter().enumerate().all(|(part, &sum)| quantity.excess(part, sum) == 0) {
        return Vec::new();
    }
    let open = quantity.loads.clamped(None, None);
    let sharing = sums.chunks(if quantity.is_uniform() { sums.len() } else { 1 });
    let ranges = sharing.enumerate().map(|(part, sums)| {
        let ends = sums.iter().fold(quantity.range(part), |[a, b], &sum| [a.min(sum), b.max(sum)]);
        let is_open = |end: usize| quantity.range(part)[end] == open[end];
        [0, 1].map(|end| (!is_open(end)).then(|| quantity.loads.as_weight(ends[end])))
    });
    ranges.collect()
}

/// The largest distance from an equal share, as a share of that and rounded up. `None` if the total is 0.
fn imbalance(weights: &[i128]) -> Option<Decimal> {
    let total = BigInt::from(weights.iter().sum::<i128>());
    let distance = |&weight| (BigInt::from(weight) * weights.len() - &total).into_parts().1;
    let (mut distance, total) = (weights.iter().map(distance).max()?, total.magnitude());
    let mut exponent = 0;
    while distance.bits() > 0 && distance < total * 10_u32.pow(DIGITS - 1) {
        (distance, exponent) = (distance * 10_u32, exponent - 1);
    }
    (total.bits() > 0).then(|| Total::new(distance.div_ceil(total).into(), exponent).rounded_up())
}
