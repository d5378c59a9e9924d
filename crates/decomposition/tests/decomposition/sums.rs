use std::collections::BTreeSet;

use bondlp_decomposition::{Decomposition, Sum};
use bondlp_graph::Graph;
use bondlp_graph::generate::Family;
use bondlp_testkit::{Rng, member, random_sum};
use itertools::Itertools;

use crate::checker::{Ends, unordered, vertices};

#[test]
fn theorem_2_carrying_out_the_sums_gives_the_graph() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let graph = Graph::from_pairs(0, random_sum(2..=40, &mut rng));
        let sums = Decomposition::new(&graph).sums().unwrap();
        let mut sum = BTreeSet::<Ends>::new();
        for piece in &sums.pieces {
            let links = piece.links.iter().map(|link| unordered(link.ends)).collect_vec();
            let so_far = vertices(&sum.iter().copied().collect_vec());
            let common = so_far.intersection(&vertices(&links)).copied().collect_vec();
            match piece.sum {
                Sum::First => assert!(so_far.is_empty()),
                Sum::AtVertex(vertex) => assert_eq!(common, [vertex]),
                Sum::OverLink { position, .. } => {
                    assert_eq!(common, links[position]);
                    assert!(sum.contains(&links[position]));
                }
            }
            sum.extend(&links);
            if let Sum::OverLink { position, keeps_link: false } = piece.sum {
                sum.remove(&links[position]);
            }
        }
        let proper = graph.links().map(|link| unordered(graph.ends(link))).filter(|[u, v]| u != v);
        assert_eq!(sum.len() + sums.parallels.len(), proper.clone().count());
        assert_eq!(sum, proper.collect());
    }
}

#[test]
fn k5_is_no_sum() {
    let graph = Graph::from_pairs(0, member(Family::Complete, 5, &mut Rng::with_seed(1)));
    assert_eq!(Decomposition::new(&graph).sums().unwrap_err().links.len(), 10);
}
