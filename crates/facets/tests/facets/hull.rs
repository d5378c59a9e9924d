use std::collections::BTreeSet;
use std::iter::repeat_n;
use std::ops::ControlFlow;

use bondlp_facets::{Budget, HullError, Integer, Points, Polytope};
use itertools::Itertools;

use crate::{holds_everywhere, hull, random_points, tight_sets};

/// The maximal proper faces. Up to dimension 5, no 0/1 polytope needs a coefficient beyond 3.
fn facets_by_trying_directions(points: &Points) -> BTreeSet<Vec<usize>> {
    let directions = repeat_n(-3..=3, points.coordinate_count()).multi_cartesian_product();
    let best_points = |direction: Vec<i32>| {
        let height = |ones: &[usize]| ones.iter().map(|&one| direction[one]).sum::<i32>();
        let top = points.iter().map(height).max();
        points.iter().positions(|ones| Some(height(ones)) == top).collect_vec()
    };
    let faces: BTreeSet<_> =
        directions.map(best_points).filter(|f| f.len() < points.count()).collect();
    let is_inside = |a: &Vec<usize>, b: &Vec<usize>| a != b && a.iter().all(|p| b.contains(p));
    faces.iter().filter(|a| !faces.iter().any(|b| is_inside(a, b))).cloned().collect()
}

/// The cuts of a complete graph, and generators of its symmetries.
fn cuts(vertices: usize) -> (Points, Vec<Vec<usize>>) {
    let edges: Vec<(usize, usize)> = (0..vertices).tuple_combinations().collect();
    let cut = |side: usize| edges.iter().positions(move |(u, v)| (side >> u ^ side >> v) & 1 == 1);
    let on_edges = |to: &dyn Fn(usize) -> usize| {
        let place = |(u, v)| edges.iter().position(|&edge| edge == (u, v) || edge == (v, u));
        edges.iter().map(|&(u, v)| place((to(u), to(v))).unwrap()).collect()
    };
    let symmetries =
        vec![on_edges(&|v| (v + 1) % vertices), on_edges(&|v| if v < 2 { 1 - v } else { v })];
    (Points::new(edges.len(), (0..1 << vertices).map(cut)).unwrap(), symmetries)
}

#[test]
fn random_hulls_have_the_facets_of_the_definition() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let coordinates = rng.usize(1..=5);
        let count = rng.usize(1..=4 * coordinates);
        let points = Points::new(coordinates, random_points(&mut rng, coordinates, count)).unwrap();
        let polytope = hull(&points, &[]);
        let expected = facets_by_trying_directions(&points);
        assert_eq!(tight_sets(&points, polytope.facets()), expected, "{points:?}");
        assert_eq!(polytope.facet_count(), expected.len());
        assert!(polytope.equations().iter().all(|equation| holds_everywhere(equation, &points)));
        if let Some(facet) = expected.first() {
            let all = points.iter().collect_vec();
            let facet = Points::new(coordinates, facet.iter().map(|&p| all[p].to_vec())).unwrap();
            assert_eq!(hull(&facet, &[]).dimension() + 1, polytope.dimension());
        } else {
            assert_eq!(polytope.dimension(), 0);
        }
    }
}

#[test]
fn symmetries_change_no_facet() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..200 {
        let coordinates = rng.usize(2..=9);
        let turn = (0..coordinates).map(|c| (c + 1) % coordinates).collect_vec();
        let mirror = (0..coordinates).rev().collect_vec();
        let seeds = rng.usize(1..=2);
        let mut points = random_points(&mut rng, coordinates, seeds);
        for permutation in repeat_n(&turn, coordinates).chain([&mirror]) {
            let images =
                points.iter().map(|ones| ones.iter().map(|&c| permutation[c]).collect_vec());
            points = points.iter().cloned().chain(images).unique().collect();
        }
        let points = Points::new(coordinates, points).unwrap();
        let [plain, classed] = [hull(&points, &[]), hull(&points, &[turn, mirror])];
        assert_eq!(tight_sets(&points, classed.facets()), tight_sets(&points, plain.facets()));
        assert_eq!(classed.facet_count(), plain.facet_count());
        assert!(classed.classes().iter().all(|class| (2 * coordinates).is_multiple_of(class.size)));
    }
}

#[test]
fn cut_polytopes_have_their_published_numbers_of_facets() {
    for (vertices, facets) in [(3, 4), (4, 16), (5, 56), (6, 368), (7, 116_764)] {
        let (points, symmetries) = cuts(vertices);
        assert_eq!(hull(&points, &symmetries).facet_count(), facets);
    }
}

#[test]
fn coefficients_outgrow_a_machine_word_and_stay_exact() {
    let points = Points::new(64, random_points(&mut fastrand::Rng::with_seed(3), 64, 66)).unwrap();
    let polytope = hull(&points, &[]);
    let is_wide = |factor: &Integer| factor.abs() > i64::MAX.into();
    assert!(polytope.facets().any(|facet| facet.terms().iter().any(|term| is_wide(&term.1))));
    // With d + 2 points in general position, the points fall into two groups, and each facet
    // misses one of each.
    let missed =
        |tight: &Vec<usize>| (0..66).filter(|p| !tight.contains(p)).collect_tuple().unwrap();
    let pairs: Vec<(usize, usize)> =
        tight_sets(&points, polytope.facets()).iter().map(missed).collect();
    let group = pairs.iter().filter(|pair| pair.0 == 0).count();
    assert_eq!(pairs.len(), group * (66 - group));
}

#[test]
fn a_facet_is_shown_without_needless_terms() {
    let pairs = Points::new(5, (0..5).combinations(2)).unwrap();
    let polytope = hull(&pairs, &[]);
    assert!(polytope.facets().all(|facet| facet.terms().len() == 1));
    assert_eq!(
        polytope.equations()[0].equation_text(|c| ["a", "b", "c", "d", "e"][c]),
        "a + b + c + d + e = 2"
    );
}

#[test]
fn a_run_stops_at_the_memory_limit_or_when_told() {
    let (points, symmetries) = cuts(6);
    for symmetries in [&symmetries[..], &[]] {
        let run = |mut budget| Polytope::hull(points.clone(), symmetries, &mut budget).err();
        assert_eq!(run(Budget::new(20_000)), Some(HullError::OutOfMemory(20_000)));
        let impatient = Budget::default().watched_by(|progress| match progress.points_done {
            0..18 => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        });
        assert_eq!(run(impatient), Some(HullError::Stopped));
    }
    let vast = Points::new(usize::MAX, [[0]]).unwrap();
    assert!(matches!(
        Polytope::hull(vast, &[], &mut Budget::default()),
        Err(HullError::OutOfMemory(_))
    ));
}

#[test]
fn bad_points_and_false_symmetries_are_refused() {
    assert_eq!(Points::new(2, [[0]; 0]), Err(HullError::NoPoints));
    assert_eq!(Points::new(2, [[2]]), Err(HullError::UnknownCoordinate(2)));
    let points = Points::new(3, [[0], [1]]).unwrap();
    for wrong in [vec![1, 2, 0], vec![0, 1], vec![0, 1, 1], vec![0, 1, 3], vec![0, 1, 2, 3]] {
        let outcome =
            Polytope::hull(points.clone(), &[vec![1, 0, 2], wrong], &mut Budget::default());
        assert_eq!(outcome.err(), Some(HullError::NotASymmetry(1)));
    }
}
