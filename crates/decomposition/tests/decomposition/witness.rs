use bondlp_decomposition::Decomposition;
use bondlp_graph::generate::Family;
use bondlp_graph::{Graph, VertexId};
use bondlp_testkit::{Rng, connected_graphs, member, random_connected};
use itertools::Itertools;

use crate::checker::{Ends, reach};

/// Checks the witness against the definition of a minor, and says whether there was one.
fn has_checked_witness(graph: &Graph) -> bool {
    let decomposition = Decomposition::new(graph);
    let Some(sets) = decomposition.branch_sets() else {
        assert!(decomposition.offending_skeleton().is_none());
        return false;
    };
    let links: Vec<Ends> = graph.links().map(|link| graph.ends(link)).collect();
    assert!(sets.iter().flatten().all_unique());
    for set in &sets {
        let inside = links.iter().filter(|ends| ends.iter().all(|end| set.contains(end)));
        assert_eq!(reach(&inside.copied().collect_vec(), set[0], &[]).len(), set.len());
    }
    let leads =
        |a: &[VertexId], b: &[VertexId]| links.iter().any(|[u, v]| a.contains(u) && b.contains(v));
    for [i, j] in (0..5).array_combinations().filter(|&pair| pair != [3, 4]) {
        assert!(leads(&sets[i], &sets[j]) || leads(&sets[j], &sets[i]));
    }
    true
}

#[test]
fn every_small_graph_with_a_minor_has_a_witness() {
    assert_eq!(connected_graphs(7).filter(has_checked_witness).count(), 853 - 491);
}

#[test]
fn larger_graphs_have_witnesses() {
    let mut rng = Rng::with_seed(1);
    let graphs = (0..300).map(|_| Graph::from_pairs(0, random_connected(10..=60, 1, &mut rng)));
    assert!(graphs.filter(has_checked_witness).count() > 100);
    assert!(has_checked_witness(&Graph::from_pairs(0, member(Family::Grid, 900, &mut rng))));
}
