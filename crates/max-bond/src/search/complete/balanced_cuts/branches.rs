//! Ways to rule out the solution of a relaxation that is out of balance, or has a side in pieces.

use std::cmp::Reverse;

use bondlp_basics::{Groups, IdVec};
use bondlp_decomposition::LocalVertex;
use bondlp_search::branch_and_bound::Branching;
use bondlp_search::parameters::cut_branching::TRIED_PIECES;
use itertools::Itertools;

use super::relaxation::{Relaxation, Relaxed};
use crate::gain::Weight;
use crate::search::complete::cut_branching::branches::{minimal_separator, through_one_of};
use crate::search::scored::Scored;

/// The pairs that must lie on different sides.
pub(super) fn to_separate<W: Weight>(
    network: &Scored<W>,
) -> impl Iterator<Item = [LocalVertex; 2]> {
    let demanded = network.gains.iter().filter(|(_, gain)| gain.demands > 0);
    demanded.map(|(link, _)| network.shape.links[link].ends)
}

/// There is none only if no vertex is free.
pub(super) fn branchings<W: Weight>(
    network: &Scored<W>,
    relaxation: &Relaxation,
    relaxed: &Relaxed,
) -> Vec<Branching> {
    let Relaxed { allowed, sides, undecided, price, .. } = relaxed;
    let is_free = |vertex: &LocalVertex| allowed[*vertex] == 0b11;
    let on_each_side = |vertex| vec![vec![(vertex, 0b01)], vec![(vertex, 0b10)]];
    if let Some(end) = to_separate(network).flatten().find(is_free) {
        return vec![on_each_side(end)];
    }
    // The most that fixing a vertex can add to the bound.
    let pull = |&vertex: &LocalVertex| {
        let ties = network.half_edges[vertex].iter().filter(|half| is_free(&half.to));
        let ties: i64 = ties.map(|half| relaxation.capacities[half.link]).sum();
        Reverse(ties + price.abs() * relaxation.loads[vertex])
    };
    let mut all = Vec::from_iter(undecided.iter().copied().min_by_key(pull).map(on_each_side));

    let mut claims: IdVec<LocalVertex, u64> =
        sides.values().iter().map(|&it| 1 << u8::from(it)).collect();
    undecided.iter().for_each(|&vertex| claims[vertex] = 0b11);
    let mut on_pieces = Vec::new();
    for side in [0b01, 0b10] {
        let is_within = |vertex| claims[vertex] & side != 0;
        let piece_of = network.pieces(|u, v| is_within(u) && is_within(v)).into_representatives();
        let within = network.vertices().filter(|&vertex| is_within(vertex));
        let pieces =
            Groups::collect(piece_of.len(), within.map(|vertex| (piece_of[vertex], vertex)));
        let pieces = pieces.iter().filter(|(_, members)| !members.is_empty()).collect_vec();
        let fixed = network.vertices().filter(|&vertex| allowed[vertex] == side).collect_vec();
        for &(piece, members) in pieces
            .iter()
            .filter(|_| pieces.len() > 1)
            .k_largest_by_key(TRIED_PIECES, |it| it.1.len())
        {
            if members.iter().all(is_free) {
                on_pieces.extend(members.iter().copied().min_by_key(pull).map(on_each_side));
            } else if let Some(&goal) = fixed.iter().find(|&&vertex| piece_of[vertex] != piece) {
                let mut separator = minimal_separator(network, allowed, members, goal);
                separator.sort_by_cached_key(pull);
                on_pieces.push(through_one_of(&separator, side));
            }
        }
    }
    all.extend(on_pieces.into_iter().min_by_key(Vec::len));
    if all.is_empty() {
        all.extend(network.vertices().filter(is_free).min_by_key(pull).map(on_each_side));
    }
    all
}
