//! Connected sets of vertices that no split divides.

use bondlp_basics::{IdVec, UnionFind};
use bondlp_decomposition::LocalVertex;
use bondlp_graph::Demand;

use crate::balance::Quantity;
use crate::instance::Instance;

/// The sets that are held together by edges which may not be cut.
pub(crate) fn by_demands(instance: &Instance) -> UnionFind<LocalVertex> {
    let mut sets = UnionFind::new(instance.vertex_count());
    for link in instance.shape.links.values().iter().filter(|link| link.is_edge) {
        let [a, b] = link.ends.map(|end| instance.groups[end]);
        if link.demand == Some(Demand::Together) || a.is_some() && a == b {
            sets.union(link.ends[0], link.ends[1]);
        }
    }
    sets
}

/// Those, and each cut vertex with the pieces that hang from it and hold less than any part must. A
/// split that divided such a piece would have a part within it.
pub fn inseparable(instance: &Instance) -> UnionFind<LocalVertex> {
    let mut sets = by_demands(instance);
    instance.balance.quantities.iter().for_each(|it| join_light_pieces(instance, it, &mut sets));
    sets
}

fn join_light_pieces(instance: &Instance, quantity: &Quantity, sets: &mut UnionFind<LocalVertex>) {
    let [least, _] = quantity.tight_hull();
    let Some(root) = instance.vertices().max_by_key(|&v| instance.half_edges[v].len()) else {
        return;
    };
    let mut times = IdVec::<LocalVertex, Option<usize>>::filled(instance.vertex_count(), None);
    // With each vertex go its place in `unjoined`, the earliest place that its subtree has an edge
    // to, and the subtree's weight.
    let (mut path, mut unjoined) = (vec![(instance.neighbours(root), 0, 0, 0)], vec![root]);
    times[root] = Some(0);
    while let Some((neighbours, time, low, weight)) = path.last_mut() {
        match neighbours.next().map(|next| (next, times[next])) {
            Some((_, Some(seen))) => *low = seen.min(*low),
            Some((next, None)) => {
                let time = *times[next].insert(unjoined.len());
                unjoined.push(next);
                path.push((instance.neighbours(next), time, time, quantity.loads[next].max(0)));
            }
            None => {
                let (time, low, weight) = (*time, *low, *weight);
                path.pop();
                let Some((_, parent_time, parent_low, parent_weight)) = path.last_mut() else {
                    break;
                };
                (*parent_low, *parent_weight) = (low.min(*parent_low), *parent_weight + weight);
                if low >= *parent_time && weight < least {
                    let parent = unjoined[*parent_time];
                    sets.union_all(unjoined.drain(time..).map(|vertex| [vertex, parent]));
                }
            }
        }
    }
}
