//! The plain bounds. For a split of a graph of n vertices and c components into k parts:
//!
//! - Each part keeps a spanning tree uncut, n - k edges in all.
//! - Of any spanning forest, at least k - c edges are cut.
//! - At least 2k - n parts are single vertices, and each cut link has two ends.

use bondlp_basics::{IdVec, UnionFind};
use bondlp_decomposition::{LocalLink, LocalVertex, Shape};
use bondlp_graph::Demand;
use itertools::Itertools;

use crate::instance::Instance;

/// A bound on the splits that meet the demands. `None` if it shows that there is none.
pub fn bound(instance: &Instance) -> Option<i128> {
    let score = |demand| if demand == Demand::Separate { 1 } else { -1 };
    let gains: IdVec<_, _> =
        instance.links().map(|(link, gain)| (link.demand.map_or(0, score), gain)).collect();
    let (is_cut, trees) = best_cut(&instance.shape, &gains, instance.parts);
    let is_met = gains.iter().all(|(link, &(score, _))| score == 0 || is_cut[link] == (score > 0));
    (is_met && trees.set_count() == instance.parts).then_some(())?;
    let by_forests = gains.iter().filter(|&(link, _)| is_cut[link]).map(|(_, gain)| gain.1).sum();

    let singles = (2 * instance.parts).saturating_sub(instance.vertex_count());
    let loss =
        |v| instance.half_edges[v].iter().map(|half| -instance.gains[half.link].min(0)).sum();
    let twice_loss: i128 =
        instance.vertices().map(|v| -> i128 { loss(v) }).k_smallest(singles).sum();
    Some((instance.gain_range()[1] - (twice_loss + 1) / 2).min(by_forests))
}

/// The best set of links to cut by the first two rules, and the trees that stay. Of the spanning
/// forest of least gain (Kruskal), the last edges are cut; of other links, those of positive gain.
pub fn best_cut<T: PartialOrd + Default>(
    shape: &Shape,
    gains: &IdVec<LocalLink, T>,
    parts: usize,
) -> (IdVec<LocalLink, bool>, UnionFind<LocalVertex>) {
    let mut is_cut: IdVec<LocalLink, bool> =
        gains.values().iter().map(|g| *g > T::default()).collect();
    let mut edges = gains.ids().filter(|&link| shape.links[link].is_edge).collect_vec();
    edges.sort_by(|&a, &b| gains[a].partial_cmp(&gains[b]).unwrap_or(std::cmp::Ordering::Equal));
    let (mut forest, mut trees) = (UnionFind::new(shape.vertex_count), None);
    for edge in edges {
        if forest.set_count() == parts && trees.is_none() {
            trees = Some(forest.clone());
        }
        if forest.union(shape.links[edge].ends[0], shape.links[edge].ends[1]) {
            is_cut[edge] = trees.is_some();
        }
    }
    (is_cut, trees.unwrap_or(forest))
}
