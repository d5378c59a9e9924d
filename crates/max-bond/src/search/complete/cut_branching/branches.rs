//! From the minimum cuts around the parts to a split, or else to ways of ruling them out.

use std::cmp::Reverse;

use bondlp_basics::{Groups, IdVec, Meter};
use bondlp_decomposition::LocalVertex;
use bondlp_search::branch_and_bound::Branching;
use bondlp_search::parameters::cut_branching::PIECES_PER_BRANCHING;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::fixing::Allowed;
use super::relaxed::Claims;
use crate::gain::Weight;
use crate::search::scored::Scored;

/// A split, if each part can keep the piece of its first vertex and take in whole remaining pieces.
pub(super) fn repaired<W: Weight>(
    network: &Scored<W>,
    groups: &Allowed,
    claims: &Claims,
) -> Option<IdVec<LocalVertex, u32>> {
    let members = || network.vertices().filter(|&v| groups[v].is_power_of_two());
    let piece_of = network.pieces(|u, v| claims[u] == claims[v]).into_representatives();
    let mut kept = IdVec::filled(network.vertex_count(), None);
    members().unique_by(|&v| groups[v]).for_each(|first| kept[piece_of[first]] = claims[first]);
    let kept_by = |vertex| kept[piece_of[vertex]];

    let rest_of = network.pieces(|u, v| kept_by(u).or(kept_by(v)).is_none()).into_representatives();
    let mut borders = FxHashMap::<(LocalVertex, u32), W>::default();
    for vertex in network.vertices().filter(|&vertex| kept_by(vertex).is_none()) {
        for half in network.half_edges[vertex].iter().filter(|half| half.is_edge) {
            if let Some(part) = kept_by(half.to) {
                let border = borders.entry((rest_of[vertex], part)).or_default();
                *border = *border - network.gains[half.link].weight;
            }
        }
    }
    let mut may_join = IdVec::filled(network.vertex_count(), u64::MAX);
    members().for_each(|vertex| may_join[rest_of[vertex]] &= groups[vertex]);
    let mut hosts = IdVec::filled(network.vertex_count(), None);
    for ((piece, part), border) in borders {
        hosts[piece] =
            hosts[piece].max((may_join[piece] >> part & 1 == 1).then_some((border, part)));
    }
    network.vertices().map(|v| kept_by(v).or(hosts[rest_of[v]].map(|(_, part)| part))).collect()
}

/// Up to `wanted` ways to branch on a part that is in pieces, and as many on vertices in no part.
/// Those with the fewest branches come first.
pub(super) fn branchings<W: Weight>(
    network: &Scored<W>,
    allowed: &Allowed,
    claims: &Claims,
    wanted: usize,
    meter: &mut Meter,
) -> Vec<Branching> {
    let piece_of = network.pieces(|u, v| claims[u] == claims[v]).into_representatives();
    let pieces =
        Groups::collect(network.vertex_count(), network.vertices().map(|v| (piece_of[v], v)));
    let pieces = pieces
        .iter()
        .filter_map(|(first, members)| Some((1_u64 << claims[*members.first()?]?, first, members)));
    let in_each_part = |vertex| {
        let parts = (0..u64::BITS).map(|part| 1 << part).filter(|part| allowed[vertex] & part != 0);
        parts.map(|part| vec![(vertex, part)]).collect_vec()
    };
    let on_piece = |(part, first, members): (u64, LocalVertex, &[LocalVertex])| {
        meter.spend(4 * network.link_count());
        if members.iter().all(|&vertex| allowed[vertex] != part) {
            return Some(in_each_part(first));
        }
        let goal = network.vertices().find(|&v| allowed[v] == part && piece_of[v] != first)?;
        Some(through_one_of(&minimal_separator(network, allowed, members, goal), part))
    };
    let pieces = pieces.sorted_by_key(|(_, _, members)| members.len());
    let on_pieces = pieces.filter_map(on_piece).take(PIECES_PER_BRANCHING * wanted);
    let mut all = on_pieces.sorted_by_key(Vec::len).take(wanted).collect_vec();

    let ties = |v: LocalVertex| {
        network.half_edges[v]
            .iter()
            .map(|half| network.gains[half.link].weight)
            .fold(W::default(), |sum, gain| sum - gain)
    };
    let unclaimed = network.vertices().filter(|&vertex| claims[vertex].is_none());
    all.extend(
        unclaimed
            .sorted_by_cached_key(|&vertex| Reverse(ties(vertex)))
            .take(wanted)
            .map(in_each_part),
    );
    all
}

/// A branch for each of the vertices, in which it is the first of them to lie in `part`.
pub(crate) fn through_one_of(separator: &[LocalVertex], part: u64) -> Branching {
    let through = |(i, &vertex): (usize, &LocalVertex)| {
        separator[..i].iter().map(|&earlier| (earlier, !part)).chain([(vertex, part)]).collect()
    };
    separator.iter().enumerate().map(through).collect()
}

/// The free neighbours of `piece` from which its part can reach `goal`, a vertex of that part,
/// without passing another of them. Any path of that part from the piece to `goal` has one.
pub(crate) fn minimal_separator<W: Weight>(
    network: &Scored<W>,
    allowed: &Allowed,
    piece: &[LocalVertex],
    goal: LocalVertex,
) -> Vec<LocalVertex> {
    let mut is_neighbour = IdVec::filled(network.vertex_count(), false);
    piece.iter().flat_map(|&v| network.neighbours(v)).for_each(|v| is_neighbour[v] = true);
    let mut is_reached = IdVec::filled(network.vertex_count(), false);
    let (mut waiting, mut separator) = (vec![goal], Vec::new());
    while let Some(vertex) = waiting.pop() {
        for next in network.neighbours(vertex) {
            if allowed[next] & allowed[goal] != 0 && !std::mem::replace(&mut is_reached[next], true)
            {
                if is_neighbour[next] { separator.push(next) } else { waiting.push(next) }
            }
        }
    }
    separator
}
