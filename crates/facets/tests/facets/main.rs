//! Hulls, sums and conjectures, against the definition.

mod check;
mod fold;
mod hull;
mod oracle;
mod subdirect_sum;
mod text;

use std::collections::BTreeSet;

use bondlp_facets::{Budget, Constraint, Points, Polytope};
use itertools::Itertools;

fn hull(points: &Points, symmetries: &[Vec<usize>]) -> Polytope {
    Polytope::hull(points.clone(), symmetries, &mut Budget::default()).unwrap()
}

fn random_points(rng: &mut fastrand::Rng, coordinates: usize, count: usize) -> Vec<Vec<usize>> {
    (0..count).map(|_| (0..coordinates).filter(|_| rng.bool()).collect()).collect()
}

/// The points on each of `facets`, which must hold on all points and be different facets.
fn tight_sets(points: &Points, facets: impl Iterator<Item = Constraint>) -> BTreeSet<Vec<usize>> {
    let mut sets = BTreeSet::new();
    for facet in facets {
        assert!(points.iter().all(|ones| facet.value_at(ones) <= *facet.bound()), "{facet}");
        let tight = points.iter().positions(|ones| facet.value_at(ones) == *facet.bound());
        assert!(sets.insert(tight.collect()), "{facet} comes twice");
    }
    sets
}

fn holds_everywhere(equation: &Constraint, points: &Points) -> bool {
    points.iter().all(|ones| equation.value_at(ones) == *equation.bound())
}
