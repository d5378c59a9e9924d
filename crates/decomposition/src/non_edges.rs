//! Which virtual links count as edges: those whose far side joins their two ends by edges.
//!
//! One pass goes up the tree and settles each skeleton's links to its children; one goes down and
//! settles its link to its parent.

use bondlp_basics::IdVec;
use bondlp_graph::Graph;
use rustc_hash::FxHashMap;

use crate::{Decomposition, Skeleton, SkeletonId, SkeletonKind, Source, TreeEdgeId};

pub(crate) fn mark(decomposition: &mut Decomposition, graph: &Graph) {
    let order: Vec<SkeletonId> = decomposition.bottom_up().map(|skeleton| skeleton.id).collect();
    // Whether the side that was last looked at joins the ends. A link to a parent starts as an
    // edge, which is all the same to the question of whether the others join its ends.
    let mut joins = IdVec::<TreeEdgeId, bool>::filled(decomposition.tree_edge_count(), true);
    for &id in &order {
        for link in &mut decomposition.links[id] {
            link.is_edge = match link.source {
                Source::Real(link) => graph.is_edge(link),
                Source::Virtual(tree_edge) => joins[tree_edge],
            };
        }
        let skeleton = decomposition.skeleton(id);
        if let Some((parent, position)) = skeleton.parent.zip(skeleton.parent_position()) {
            joins[parent] = !bridges(&skeleton)[position];
        }
    }
    for &id in order.iter().rev() {
        let skeleton = decomposition.skeleton(id);
        if let Some((parent, position)) = skeleton.parent.zip(skeleton.parent_position()) {
            decomposition.links[id][position].is_edge = joins[parent];
        }
        let skeleton = decomposition.skeleton(id);
        for (link, is_bridge) in skeleton.links.iter().zip(bridges(&skeleton)) {
            if let Source::Virtual(tree_edge) = link.source {
                joins[tree_edge] = !is_bridge;
            }
        }
    }
}

/// For each link, whether it is an edge that lies on no cycle of the skeleton's edges.
fn bridges(skeleton: &Skeleton<'_>) -> Vec<bool> {
    let is_edge = skeleton.links.iter().map(|link| link.is_edge);
    let edge_count = is_edge.clone().filter(|&is_edge| is_edge).count();
    let all_or_none = |all: bool| is_edge.clone().map(|is_edge| is_edge && all).collect();
    match skeleton.kind {
        SkeletonKind::Bridge | SkeletonKind::Parallel => all_or_none(edge_count == 1),
        SkeletonKind::Cycle => all_or_none(edge_count < skeleton.links.len()),
        // A 3-connected graph has no bridge even without one of its edges.
        _ if edge_count + 1 >= skeleton.links.len() => all_or_none(false),
        _ => {
            let labels = skeleton.shape().block_labels();
            let mut sizes = FxHashMap::<u32, usize>::default();
            for &label in labels.values().iter().flatten() {
                *sizes.entry(label).or_default() += 1;
            }
            labels
                .values()
                .iter()
                .map(|label| label.is_some_and(|label| sizes[&label] == 1))
                .collect()
        }
    }
}
