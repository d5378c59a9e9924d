//! Theorem 11 and Lemma 10: both constructions and `solve`, with non-edges.

use bondlp_basics::Decimal;
use bondlp_graph::{Problem, brute_force};
use bondlp_max_bond::{SolveOptions, solve};
use bondlp_polytope_builder::{BuildOptions, Construction, build};
use bondlp_testkit::*;
use itertools::Itertools;

use crate::lp::{Lp, objectives};

/// The bonds as 0/1 vectors.
pub(crate) fn bond_vectors(problem: &Problem) -> Vec<Vec<u8>> {
    let vector =
        |bond: Vec<_>| problem.graph().links().map(|link| bond.contains(&link).into()).collect();
    brute_force::bonds(problem).unwrap().into_iter().map(vector).collect()
}

fn check(mut problem: Problem, rng: &mut Rng) {
    let points = bond_vectors(&problem);
    let objectives = objectives(&points, problem.graph().link_count(), rng);
    for construction in [Construction::Compact, Construction::Paper] {
        let mut options = BuildOptions::default();
        options.construction = construction;
        let model = build(&problem, &options).unwrap().into_model();
        assert!(Lp::new(&model).matches(&points, &objectives), "{construction} on {problem:?}");
    }
    let bonds = brute_force::bonds(&problem).unwrap();
    let sign = if problem.minimize() { -1 } else { 1 };
    for costs in objectives {
        problem
            .graph()
            .links()
            .zip_eq(costs)
            .for_each(|(link, cost)| problem.set_weight(link, sign * cost));
        let best: Option<Decimal> =
            solve(&problem, &SolveOptions::default()).ok().map(|best| best.bond.weight());
        assert_eq!(best, brute_force::optimum(&problem, &bonds), "{problem:?}");
    }
}

#[test]
fn lemma_10_every_connected_choice_of_non_edges_in_w3_to_w6() {
    let mut rng = Rng::with_seed(1);
    let checked =
        (3..=6).map(|rim| augmented_wheels(rim).map(|wheel| check(wheel, &mut rng)).count());
    // The numbers of connected spanning subgraphs of the wheels.
    assert_eq!(checked.collect_vec(), [38, 134, 462, 1582]);
}

#[test]
fn lemma_10_larger_wheels() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let links = member(bondlp_graph::generate::Family::Wheel, rng.usize(8..=12), &mut rng);
        check(augmented_problem(&links, &mut rng), &mut rng);
    }
}

#[test]
fn theorem_11_random_augmented_sums() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..2000 {
        check(augmented_problem(&random_sum(2..=11, &mut rng), &mut rng), &mut rng);
    }
}
