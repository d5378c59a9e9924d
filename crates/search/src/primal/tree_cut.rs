//! Parts of about the right sizes, cut from a random spanning tree.

use bondlp_basics::{Groups, Id, IdVec, UnionFind};
use bondlp_decomposition::LocalVertex;
use fastrand::Rng;
use itertools::Itertools;

use crate::instance::Instance;
use crate::network::{Labels, Part};

/// What a first split shares out, and each part's share of that: the first quantity if it has no
/// negative load, and else the vertices.
pub(super) fn sizes(instance: &Instance) -> (IdVec<LocalVertex, f64>, IdVec<Part, f64>) {
    let first = instance.balance.quantities.first();
    let Some((quantity, [0, total @ (1..)])) = first.map(|it| (it, it.extremes())) else {
        return (IdVec::filled(instance.vertex_count(), 1.0), IdVec::filled(instance.parts, 1.0));
    };
    let middle = |range: &[i128; 2]| range.iter().map(|&end| end.clamp(1, total) as f64).sum();
    let loads = quantity.loads.values().iter().map(|&load| load as f64);
    (loads.collect(), quantity.ranges.values().iter().map(middle).collect())
}

/// Heeds no group or demand. `None` if there are more components than parts, or fewer vertices.
pub(super) fn cut_from_tree(instance: &Instance, rng: &mut Rng) -> Option<Labels> {
    let edges = instance.shape.links.values().iter().filter(|link| link.is_edge);
    let mut edges = edges.map(|link| link.ends).collect_vec();
    rng.shuffle(&mut edges);
    // The edges of hubs come last, as a star has no even cut.
    let degree = |vertex| instance.half_edges[vertex].len();
    edges.sort_by_cached_key(|&[u, v]| degree(u).max(degree(v)).ilog(8));
    let (count, mut trees) = (instance.vertex_count(), UnionFind::new(instance.vertex_count()));
    edges.retain(|&[u, v]| trees.union(u, v));
    (trees.set_count()..=count).contains(&instance.parts).then_some(())?;
    let neighbours = Groups::collect(count, edges.iter().flat_map(|&[u, v]| [(u, v), (v, u)]));
    let roots = instance.vertices().filter(|&vertex| trees.find(vertex) == vertex);
    let mut parents_first = roots.map(|root| (root, root)).collect_vec();
    let roots = parents_first.len();
    for next in 0..count {
        let (vertex, parent) = parents_first[next];
        let children = neighbours[vertex].iter().filter(|&&child| child != parent);
        parents_first.extend(children.map(|&child| (child, vertex)));
    }

    let (mut below, shares) = sizes(instance);
    let mut waiting = shares.ids().collect_vec();
    rng.shuffle(&mut waiting);
    let [mut size_left, mut shares_left] =
        [below.values(), shares.values()].map(|it| it.iter().sum::<f64>());
    let mut tops = IdVec::filled(count, None);
    for (position, &(vertex, parent)) in parents_first.iter().enumerate().rev() {
        let part = *waiting.last()?;
        let [own, target] = [below[vertex], size_left * shares[part] / shares_left];
        let is_nearer = target - own <= own + below[parent] - target;
        if position < waiting.len() || is_nearer && waiting.len() > roots {
            (tops[vertex], size_left, shares_left) =
                (waiting.pop(), size_left - own, shares_left - shares[part]);
        } else {
            below[parent] += own;
        }
    }
    let mut labels = IdVec::filled(count, Part::new(0));
    parents_first.iter().for_each(|&(v, parent)| labels[v] = tops[v].unwrap_or(labels[parent]));
    Some(labels)
}
