//! Disjoint trees, each through the vertices that one part must hold.
//!
//! Each part joins its own by cheap paths, and the vertices that several parts want grow dearer
//! until the paths part, as in routing on a chip (McMurchie and Ebeling, *PathFinder*).

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use bondlp_basics::{Groups, Id, IdVec, Meter, UnionFind};
use bondlp_decomposition::LocalVertex;
use bondlp_graph::Demand;
use fastrand::Rng;
use itertools::Itertools;

use crate::instance::Instance;
use crate::network::{Labels, Part};
use crate::parameters::routing::{DETOUR_PRICE, ROUNDS};

/// The part for which each vertex is meant, if any.
pub(super) type Claims = IdVec<LocalVertex, Option<Part>>;

/// The groups, and a part for each end of a demand, as far as the demands agree. That is the part
/// of `base` where it can be.
pub(super) fn wanted_parts(instance: &Instance, base: &Labels, rng: &mut Rng) -> Claims {
    let links = instance.shape.links.values().iter();
    let with = |demand| links.clone().filter(move |it| it.demand == Some(demand)).map(|it| it.ends);
    let mut sets = UnionFind::new(instance.vertex_count());
    sets.union_all(with(Demand::Together));
    let set_of = sets.into_representatives();
    let apart = with(Demand::Separate).map(|ends| ends.map(|end| set_of[end]));
    let apart = Groups::collect(set_of.len(), apart.flat_map(|[u, v]| [(u, v), (v, u)]));
    let mut parts = Claims::filled(set_of.len(), None);
    let members = instance.vertices().filter(|&vertex| instance.groups[vertex].is_some());
    members.clone().for_each(|vertex| parts[set_of[vertex]] = instance.groups[vertex]);

    let mut ends = with(Demand::Separate).chain(with(Demand::Together)).flatten().collect_vec();
    rng.shuffle(&mut ends);
    // Breadth first from what is decided, so that two sides come out right if they can.
    let mut waiting: VecDeque<_> = members.flat_map(|v| &apart[set_of[v]]).copied().collect();
    while let Some(vertex) = waiting.pop_front().or_else(|| ends.pop()) {
        let set = set_of[vertex];
        if parts[set].is_none() {
            let is_free = |part: &Part| apart[set].iter().all(|&other| parts[other] != Some(*part));
            let first = rng.usize(..instance.parts);
            let others = (first..instance.parts).chain(0..first).map(Part::new);
            parts[set] =
                [base[vertex]].into_iter().chain(others).find(is_free).or(Some(base[vertex]));
            waiting.extend(&apart[set]);
        }
    }
    instance.vertices().map(|vertex| instance.groups[vertex].or(parts[set_of[vertex]])).collect()
}

/// The trees, which prefer the parts of `base`. Where two still meet in the end, one gives way.
pub(super) fn trees(
    instance: &Instance,
    wanted: &Claims,
    base: Option<&Labels>,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Claims {
    let terminals = wanted.ids().filter_map(|vertex| Some((wanted[vertex]?, vertex)));
    let terminals = Groups::collect(instance.parts, terminals);
    let mut prices: IdVec<LocalVertex, u64> = instance.vertices().map(|_| rng.u64(4..8)).collect();
    let mut users = IdVec::filled(wanted.len(), 0);
    let mut trees = IdVec::<Part, Vec<LocalVertex>>::filled(instance.parts, Vec::new());
    let mut paths = IdVec::filled(wanted.len(), None);
    for round in 1..=ROUNDS {
        for (part, terminals) in terminals.iter() {
            let is_due = round == 1 || trees[part].iter().any(|&vertex| users[vertex] > 1);
            if terminals.len() > 1 && is_due && (trees.len() == 2 || meter.spend(0)) {
                trees[part].iter().for_each(|&vertex| users[vertex] -= 1);
                let price = |vertex| {
                    let detour = if base.is_some_and(|base| base[vertex] != part) {
                        DETOUR_PRICE
                    } else {
                        1
                    };
                    let price = prices[vertex] * detour * (1 + users[vertex] * round * round);
                    wanted[vertex].map_or(Some(price), |owner| (owner == part).then_some(0))
                };
                trees[part] = tree(instance, terminals, price, &mut paths, meter);
                trees[part].iter().for_each(|&vertex| users[vertex] += 1);
            }
        }
        let shared = instance.vertices().filter(|&vertex| users[vertex] > 1);
        if shared.map(|vertex| prices[vertex] += 8 * round).count() == 0
            || !meter.spend(wanted.len())
        {
            break;
        }
    }
    let mut claims = wanted.clone();
    trees.iter().for_each(|(part, tree)| tree.iter().for_each(|&v| claims[v] = Some(part)));
    claims
}

/// Joins the nearest terminal to the tree, again and again. Only terminals have a `price` of 0.
/// `paths` is empty before and after, and holds each distance and the vertex before meanwhile.
fn tree(
    instance: &Instance,
    terminals: &[LocalVertex],
    price: impl Fn(LocalVertex) -> Option<u64>,
    paths: &mut IdVec<LocalVertex, Option<(u64, LocalVertex)>>,
    meter: &mut Meter,
) -> Vec<LocalVertex> {
    let root = terminals[0];
    let (mut tree, mut reached, mut missing) = (vec![root], vec![root], terminals.len() - 1);
    let mut queue = BinaryHeap::from([Reverse((0, root))]);
    paths[root] = Some((0, root));
    while let Some(Reverse((distance, mut vertex))) = queue.pop().filter(|_| missing > 0) {
        let Some((_, before)) = paths[vertex].filter(|path| path.0 == distance) else { continue };
        if price(vertex) == Some(0) && before != vertex {
            missing -= 1;
            // In the tree, a vertex comes before itself.
            while let Some((_, before)) =
                paths[vertex].replace((0, vertex)).filter(|it| it.1 != vertex)
            {
                tree.push(vertex);
                queue.push(Reverse((0, vertex)));
                vertex = before;
            }
            continue;
        }
        meter.spend(8 + 2 * instance.half_edges[vertex].len());
        for next in instance.neighbours(vertex) {
            let Some(length) = price(next).map(|price| distance + price) else { continue };
            if paths[next].is_none_or(|(known, _)| length < known) {
                reached.push(next);
                paths[next] = Some((length, vertex));
                queue.push(Reverse((length, next)));
            }
        }
    }
    reached.into_iter().for_each(|vertex| paths[vertex] = None);
    tree
}
