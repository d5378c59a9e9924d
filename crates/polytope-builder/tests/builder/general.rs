//! Graphs with K5-e minors, and the side columns.

use bondlp_basics::Id;
use bondlp_graph::{Graph, Options, Problem};
use bondlp_polytope_builder::{BuildOptions, build};
use bondlp_testkit::*;
use bondlp_verify::VerifyOptions;
use itertools::Itertools;

use crate::augmented::bond_vectors;
use crate::lp::{Lp, objectives};
use crate::written::agrees_with_brute_force;

#[test]
fn state_tables_give_exact_lps() {
    let mut rng = Rng::with_seed(1);
    let mut with_tables = 0;
    for _ in 0..300 {
        let problem = augmented_problem(&random_connected(5..=9, 3, &mut rng), &mut rng);
        let built = build(&problem, &BuildOptions::default()).unwrap();
        with_tables += built.narrow_skeleton_count();
        assert_eq!(built.model().integer_count(), 0);
        let points = bond_vectors(&problem);
        let objectives = objectives(&points, problem.graph().link_count(), &mut rng);
        assert!(Lp::new(built.model()).matches(&points, &objectives), "{problem:?}");
    }
    assert!(with_tables > 50);
}

#[test]
fn without_a_budget_the_milp_is_exact() {
    let mut rng = Rng::with_seed(2);
    let mut options = VerifyOptions::default();
    options.build.budget = 0;
    let mut milps = 0;
    for _ in 0..250 {
        let problem = augmented_problem(&random_connected(5..=9, 3, &mut rng), &mut rng);
        milps += usize::from(agrees_with_brute_force(&problem, &options).integers > 0);
    }
    assert!(milps > 50);
}

#[test]
fn only_wide_skeletons_get_integer_columns() {
    // K5, with a long cycle on one of its edges and a pendant edge.
    let links =
        (0..5).array_combinations().chain((4..20).map(|v| [v, v + 1])).chain([[20, 0], [20, 21]]);
    let mut options = BuildOptions::default();
    options.budget = 0;
    let built = build(&Graph::from_pairs(0, links).into(), &options).unwrap();
    assert_eq!(built.wide_skeletons().iter().map(|wide| wide.vertices).collect_vec(), [5]);
    assert_eq!(built.model().integer_count(), 2 * 5 - 1);
}

#[test]
fn side_columns_say_where_each_vertex_is() {
    let mut rng = Rng::with_seed(4);
    let mut build_options = BuildOptions::default();
    build_options.sides = true;
    for _ in 0..150 {
        let mut links = random_sum(3..=8, &mut rng);
        let n = Graph::from_pairs(0, links.clone()).vertex_count();
        links.extend(rng.bool().then_some([n, n + 1]));
        let mut options = Options::default();
        options.per_component = rng.bool();
        let problem = Problem::new(Graph::from_pairs(0, links), &options).unwrap();
        let (graph, built) = (problem.graph(), build(&problem, &build_options).unwrap());

        let mut costs = graph.links().map(|_| rng.i64(-9..=9)).collect_vec();
        costs.resize(built.model().column_count(), 0);
        let point = Lp::new(built.model()).maximize(&costs).unwrap();
        let side = |vertex| point[built.side_column(vertex).unwrap().index()];
        let cut = graph.links().map(|link| side(graph.ends(link)[0]) ^ side(graph.ends(link)[1]));
        assert_eq!(cut.collect_vec(), point[..graph.link_count()]);
        assert!(bond_vectors(&problem).contains(&point[..graph.link_count()].to_vec()));
        assert_eq!(graph.vertices().map(side).minmax().into_option(), Some((0, 1)));
    }
}
