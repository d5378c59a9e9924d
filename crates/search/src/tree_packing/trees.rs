//! Trees whose rows are likely to fail at some lengths of the links.

use std::collections::VecDeque;

use bondlp_basics::{IdVec, Meter, UnionFind};
use bondlp_decomposition::{LocalLink, LocalVertex};
use fastrand::Rng;
use itertools::Itertools;

use super::sum::Row;
use crate::instance::Instance;
use crate::network::Network;
use crate::parameters::tree_packing::{BALL, BUCKETS, FARTHEST, LOOSE};

/// Rows that hold for one reason.
pub(super) enum Family {
    /// No part weighs more than `most`. All weights together are below 2^31.
    Knapsack { weights: IdVec<LocalVertex, u32>, most: u32, roots: Vec<LocalVertex> },
    /// There are so many parts.
    Spanning(usize),
}

impl Family {
    /// Each group of `instance` is one vertex.
    pub(super) fn all(instance: &Instance) -> Vec<Self> {
        let of_quantities = instance.balance.quantities.iter().filter_map(|quantity| {
            let [negative, positive] = quantity.extremes();
            // A part's positive loads may exceed its range by all the negative ones.
            let most = quantity.tight_hull()[1].saturating_sub(negative).max(0);
            let shift = (i128::BITS - positive.leading_zeros()).saturating_sub(31);
            let weights = quantity.loads.values().iter().map(|&load| (load.max(0) >> shift) as u32);
            let roots = instance.vertices().collect();
            (most < positive).then(|| Self::Knapsack {
                weights: weights.collect(),
                most: (most >> shift) as u32,
                roots,
            })
        });
        let roots = instance.vertices().filter(|&v| instance.groups[v].is_some()).collect_vec();
        let weights = instance.groups.values().iter().map(|group| group.is_some().into()).collect();
        let of_groups = (roots.len() > 1).then_some(Self::Knapsack { weights, most: 1, roots });
        let mut all = of_quantities.chain(of_groups).collect_vec();
        let is_loose = |family: &Self| match family {
            Self::Knapsack { weights, most, .. } => {
                u64::from(*most) * instance.parts as u64
                    > LOOSE * weights.values().iter().map(|&it| u64::from(it)).sum::<u64>()
            }
            Self::Spanning(_) => true,
        };
        all.extend(all.iter().all(is_loose).then_some(Self::Spanning(instance.parts)));
        all
    }
}

/// All vertices, in one small breadth-first ball after another.
pub(super) fn in_balls(network: &Network<i128>) -> Vec<LocalVertex> {
    let (mut order, mut is_taken) = (Vec::new(), IdVec::filled(network.vertex_count(), false));
    let (mut centres, mut ball) = (network.vertices().collect_vec(), VecDeque::new());
    while let Some(centre) = centres.pop() {
        let end = order.len() + BALL;
        ball.push_back(centre);
        while order.len() < end
            && let Some(vertex) = ball.pop_front()
        {
            if !std::mem::replace(&mut is_taken[vertex], true) {
                order.push(vertex);
                ball.extend(network.half_edges[vertex].iter().map(|half| half.to));
            }
        }
        centres.extend(ball.drain(..));
    }
    order
}

/// How a vertex was reached.
#[derive(Clone, Copy)]
struct Path {
    /// Infinite until it is reached, and negative once it is in the tree.
    distance: f32,
    /// The position in the tree of the vertex before, and the link from it.
    parent: u32,
    link: Option<LocalLink>,
}

const UNREACHED: Path = Path { distance: f32::INFINITY, parent: 0, link: None };

pub(super) struct Trees {
    network: Network<i128>,
    paths: IdVec<LocalVertex, Path>,
    /// The vertices that wait, by their distance. Any tree gives a row, so the order may be rough.
    buckets: Vec<Vec<LocalVertex>>,
    /// For each vertex of the tree, its path and the weight below it.
    tree: Vec<(Path, u32)>,
    /// Of the last tree.
    radius: f32,
}

impl Trees {
    pub(super) fn new(network: Network<i128>) -> Self {
        let paths = IdVec::filled(network.vertex_count(), UNREACHED);
        Self {
            network,
            paths,
            buckets: vec![Vec::new(); BUCKETS[1]],
            tree: Vec::new(),
            radius: 1.0,
        }
    }

    /// Its right side is 0 if the tree gives none.
    pub(super) fn row(
        &mut self,
        family: &Family,
        lengths: &IdVec<LocalLink, f32>,
        rng: &mut Rng,
        row: &mut Row,
        meter: &mut Meter,
    ) {
        row.terms.clear();
        match family {
            Family::Knapsack { weights, most, roots } => {
                row.right_side =
                    self.grow(roots[rng.usize(..roots.len())], weights, *most, lengths, meter);
                for position in (1..self.tree.len()).rev().filter(|_| row.right_side > 0) {
                    let (path, below) = self.tree[position];
                    self.tree[path.parent as usize].1 += below;
                    row.terms.extend(
                        path.link
                            .filter(|_| below > 0)
                            .map(|link| (link, below.min(row.right_side))),
                    );
                }
            }
            Family::Spanning(parts) => {
                meter.spend(8 * lengths.len());
                let mut trees = UnionFind::new(self.network.vertex_count());
                for (_, link) in
                    lengths.iter().map(|(link, it)| (it.to_bits(), link)).sorted_unstable()
                {
                    let [u, v] = self.network.shape.links[link].ends;
                    row.terms.extend(trees.union(u, v).then_some((link, 1)));
                }
                row.right_side = parts.saturating_sub(trees.set_count()) as u32;
            }
        }
    }

    /// Grows a tree of shortest paths for as long as that lowers the weighted sum of its distances,
    /// over its weight beyond `most`. Returns that weight.
    fn grow(
        &mut self,
        root: LocalVertex,
        weights: &IdVec<LocalVertex, u32>,
        most: u32,
        lengths: &IdVec<LocalLink, f32>,
        meter: &mut Meter,
    ) -> u32 {
        let Self { network, paths, buckets, tree, radius } = self;
        let last = (tree.len() / 2).clamp(BUCKETS[0], BUCKETS[1]) - 1;
        let (mut per_length, mut offset) = (last as f32 / (1.25 * *radius), 0.0);
        tree.clear();
        paths[root].distance = 0.0;
        buckets[0].push(root);
        let (mut weight, mut sum, mut steps, mut seen) = (0, 0.0, last / 4, Vec::new());
        let (mut bucket, mut position, mut farthest) = (0, 0, 0.0_f32);
        loop {
            let Some(&vertex) = buckets[bucket].get(position) else {
                (bucket, position) = (bucket + 1, 0);
                if bucket == last {
                    // The tree has outgrown the buckets, which are laid out anew, twice as wide.
                    buckets[..last].iter_mut().for_each(|it| seen.append(it));
                    let waiting = std::mem::take(&mut buckets[last]);
                    (offset, per_length, bucket) =
                        (offset + last as f32 / per_length, per_length / 2.0, 0);
                    if waiting.is_empty() {
                        break;
                    }
                    steps += waiting.len() + last / 4;
                    for vertex in
                        waiting.into_iter().filter(|&vertex| paths[vertex].distance >= 0.0)
                    {
                        buckets
                            [(((paths[vertex].distance - offset) * per_length) as usize).min(last)]
                        .push(vertex);
                    }
                }
                continue;
            };
            position += 1;
            let path @ Path { distance, .. } = paths[vertex];
            if distance < 0.0 {
                continue;
            }
            if distance > FARTHEST || weight > most && distance * (weight - most) as f32 >= sum {
                break;
            }
            (weight, sum, farthest) =
                (weight + weights[vertex], sum + distance * weights[vertex] as f32, distance);
            let parent = tree.len() as u32;
            tree.push((path, weights[vertex]));
            paths[vertex].distance = -1.0;
            steps += 3 + network.half_edges[vertex].len() / 2;
            for half in &network.half_edges[vertex] {
                let distance = distance + lengths[half.link];
                if distance < paths[half.to].distance {
                    paths[half.to] = Path { distance, parent, link: Some(half.link) };
                    buckets[(((distance - offset) * per_length) as usize).clamp(bucket, last)]
                        .push(half.to);
                }
            }
        }
        for vertex in buckets[..=last].iter_mut().flat_map(|it| it.drain(..)).chain(seen) {
            paths[vertex] = UNREACHED;
        }
        *radius = farthest.max(*radius / 2.0).max(1e-6);
        meter.spend(steps);
        weight.saturating_sub(most)
    }
}
