use bondlp_decomposition::{Decomposition, SkeletonKind};
use bondlp_graph::Graph;
use bondlp_graph::generate::{Family, Generator};
use bondlp_testkit::{
    Pairs, Rng, augmented_problem, connected_graphs, member, pairs, random_connected, random_sum,
};
use itertools::Itertools;

use crate::checker::check;

#[test]
fn every_connected_graph_up_to_seven_vertices_in_several_orders() {
    let mut rng = Rng::with_seed(1);
    for graph in (2..=7).flat_map(connected_graphs) {
        let mut links = pairs(&graph);
        for _ in 0..4 {
            let mut labels = (0..graph.vertex_count()).collect_vec();
            rng.shuffle(&mut labels);
            rng.shuffle(&mut links);
            check(&Graph::from_pairs(0, links.iter().map(|link| link.map(|end| labels[end]))));
        }
    }
}

#[test]
fn sums_of_the_papers_pieces_have_no_minor() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..1500 {
        let decomposition = check(&Graph::from_pairs(0, random_sum(2..=30, &mut rng)));
        assert!(decomposition.offending_skeleton().is_none());
    }
}

#[test]
fn two_sums_alone_make_one_block() {
    for seed in 0..200 {
        let sum = Generator::new(Family::Sum, 2 + seed % 25).seed(seed as u64).one_block();
        assert_eq!(check(&sum.generate().unwrap()).blocks().len(), 1);
    }
}

#[test]
fn sparse_multigraphs_connected_or_not() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..4000 {
        let mut links = random_connected(2..=22, 1, &mut rng);
        links.truncate(links.len() - rng.usize(..2));
        check(&Graph::from_pairs(0, links));
    }
}

/// Sums with a few more edges have separation pairs of every type, nested in every way.
#[test]
fn sums_with_stray_edges() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..2000 {
        let family = [Family::Sum, Family::SeriesParallel, Family::Ladder][rng.usize(..3)];
        let n = 2 * rng.usize(3..=12);
        let mut links: Pairs = member(family, n, &mut rng);
        links.extend((0..rng.usize(1..4)).map(|_| [rng.usize(..n), rng.usize(..n)]));
        rng.shuffle(&mut links);
        check(&Graph::from_pairs(0, links));
    }
}

#[test]
fn virtual_links_are_edges_just_where_their_far_side_joins() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..1000 {
        check(augmented_problem(&random_sum(2..=20, &mut rng), &mut rng).graph());
        check(augmented_problem(&random_connected(2..=14, 1, &mut rng), &mut rng).graph());
    }
}

#[test]
fn no_links_give_no_blocks() {
    assert_eq!(check(&Graph::from_pairs(3, [[1, 1]])).blocks().len(), 0);
}

#[test]
fn a_cycle_of_a_million_vertices_is_one_skeleton() {
    let graph = Graph::from_pairs(0, member(Family::Cycle, 1_000_000, &mut Rng::with_seed(6)));
    let decomposition = Decomposition::new(&graph);
    let skeletons = decomposition.skeletons().map(|skeleton| (skeleton.kind, skeleton.links.len()));
    assert_eq!(skeletons.collect_vec(), [(SkeletonKind::Cycle, 1_000_000)]);
}
