use bondlp::facets::{self, Budget, FacetCount, FacetError};
use bondlp::generate::Family::{Bouquet, Complete, Cycle, Path, Wheel};
use bondlp::{Graph, Id, Options, Problem};
use bondlp_graph::brute_force;
use bondlp_testkit::{Pairs, Rng, augmented_problem, random_connected};
use itertools::{Itertools, iproduct};
use num_bigint::BigUint;

use crate::{hull, member, problem};

fn count(problem: &Problem) -> FacetCount {
    facets::count(problem, &mut Budget::default()).unwrap()
}

/// Normaliz and cddlib both give these counts.
#[test]
fn well_known_graphs_have_their_counts_in_both_conventions() {
    let bipartite = |left| iproduct!(0..left, left..left + 3).map(Into::into).collect::<Pairs>();
    let with_diagonals =
        |n: usize| [member(Cycle, n), (0..n / 2).map(|v| [v, v + n / 2]).collect()].concat();
    let prism = [member(Cycle, 6), vec![[0, 2], [3, 5], [1, 4]]].concat();
    // The bonds; then dimension and facets, without and with the empty cut.
    let cases = [
        (member(Path, 2), 1, [(0, 0), (1, 2)]),
        (member(Cycle, 3), 3, [(2, 3), (3, 4)]),
        (member(Cycle, 4), 6, [(3, 8), (4, 9)]),
        (member(Cycle, 7), 21, [(6, 14), (7, 15)]),
        (member(Wheel, 4), 7, [(6, 7), (6, 16)]),
        (member(Wheel, 5), 13, [(8, 17), (8, 21)]),
        (member(Wheel, 6), 21, [(10, 21), (10, 26)]),
        (member(Wheel, 9), 57, [(16, 33), (16, 41)]),
        (prism, 22, [(9, 30), (9, 26)]),
        (bipartite(2), 11, [(6, 9), (6, 21)]),
        (bipartite(3), 24, [(9, 265), (9, 259)]),
        (member(Complete, 5)[1..].to_vec(), 14, [(9, 43), (9, 37)]),
        (member(Complete, 5), 15, [(10, 68), (10, 56)]),
        (member(Complete, 6), 31, [(15, 693), (15, 368)]),
        (with_diagonals(8), 66, [(12, 1182), (12, 1084)]),
        (member(Bouquet, 7), 14, [(12, 49), (12, 40)]),
        (member(Bouquet, 10), 21, [(18, 127), (18, 100)]),
        (member(Bouquet, 13), 28, [(24, 385), (24, 304)]),
        (member(Bouquet, 19), 42, [(36, 4897), (36, 4168)]),
    ];
    for (edges, bonds, conventions) in cases {
        for (with_empty, (dimension, facets)) in [false, true].into_iter().zip(conventions) {
            let problem = problem(&edges, with_empty);
            let found = count(&problem);
            let expected =
                (bonds + usize::from(with_empty), dimension, BigUint::from(facets as u32));
            assert_eq!(found, (&hull(&problem)).into());
            assert_eq!((found.bonds, found.dimension, found.facets), expected, "{edges:?}");
        }
    }
}

#[test]
fn forty_copies_of_k4_are_counted_without_listing() {
    let found = count(&problem(&member(Bouquet, 121), true));
    assert_eq!((found.bonds, found.dimension), (281, 240));
    assert_eq!(found.facets, BigUint::from(4_u8).pow(40) + 480_u32);
}

/// With bridges, loops, parallel edges, non-edges and demands.
#[test]
fn counting_by_blocks_agrees_with_the_hull_of_all_bonds() {
    let mut rng = Rng::with_seed(1);
    let mut by_blocks = 0;
    for _ in 0..1500 {
        let problem = augmented_problem(&random_connected(2..=8, 1, &mut rng), &mut rng);
        let bonds = brute_force::bonds(&problem).unwrap();
        if bonds.is_empty() {
            assert!(matches!(
                facets::count(&problem, &mut Budget::default()),
                Err(FacetError::NoBond(_))
            ));
        } else if let Some(found) =
            facets::count_by_blocks(&problem, &mut Budget::default()).unwrap()
        {
            let polytope = hull(&problem);
            let bonds = bonds.iter().map(|bond| bond.iter().map(|link| link.index()).collect_vec());
            assert!(polytope.points().iter().sorted().eq(bonds), "{problem:?}");
            assert_eq!(found, (&polytope).into(), "{problem:?}");
            by_blocks += 1;
        }
    }
    assert!(by_blocks > 200, "{by_blocks}");
}

#[test]
fn a_disconnected_graph_has_the_polytope_that_the_options_ask_for() {
    let two_triangles = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3]];
    for (per_component, with_empty, expected) in [
        (false, false, (1, 0, 0)),
        (false, true, (1, 0, 0)),
        (true, false, (6, 5, 6)),
        (true, true, (7, 6, 7_u8)),
    ] {
        let mut options = Options::default();
        (options.per_component, options.with_empty) = (per_component, with_empty);
        let found = count(&Problem::new(Graph::from_pairs(0, two_triangles), &options).unwrap());
        assert_eq!(
            (found.bonds, found.dimension, found.facets),
            (expected.0, expected.1, expected.2.into())
        );
    }
}
