//! The best derivation under weights of any digits, at about the cost of one pass in 64 bits.
//!
//! The first pass takes rounded gains, so that each derivation's value is off by less than a known
//! margin. An arc that falls short of its node's value by twice that is in no best derivation. Only
//! the **near** arcs that remain are compared in exact numbers, and only their weights are converted.

use std::ops::Add;

use bondlp_basics::{Decimal, Id, IdVec, Integer};
use bondlp_graph::LinkId;

use super::graph::{Arc, Hypergraph, NodeId, StepId};

/// What the absolute rounded gains add up to. The relative errors of all estimates together then
/// come to less than one unit.
const ROUNDED_TOTAL: f64 = (1_u64 << 44) as f64;

/// The links of a derivation with the most gain, if there is one. `estimates` are within a relative
/// 2^-46 of `exact`.
pub(crate) fn best(
    hypergraph: &Hypergraph<LinkId>,
    estimates: &[f64],
    exact: &dyn Fn(LinkId) -> Decimal,
) -> Option<Vec<LinkId>> {
    hypergraph.arcs[hypergraph.root()].first()?;
    let near = near_arcs(hypergraph, estimates);
    let links_of = |arc: &Arc| &hypergraph.cut_links[arc.step];
    if near.windows(2).all(|two| two[0].0 != two[1].0) {
        return Some(near.iter().flat_map(|(_, arc)| links_of(arc)).copied().collect());
    }
    let mut gains = IdVec::<LinkId, Option<Decimal>>::filled(estimates.len(), None);
    for &link in near.iter().flat_map(|(_, arc)| links_of(arc)) {
        gains[link].get_or_insert_with(|| exact(link));
    }
    let gains = || gains.values().iter().map(|gain| gain.unwrap_or_default());
    let unit = gains().filter(|gain| !gain.is_zero()).map(Decimal::exponent).min().unwrap_or(0);
    let short: Option<Vec<i128>> = gains().map(|gain| gain.in_units(unit)).collect();
    let fits = |short: &Vec<i128>| {
        short.iter().try_fold(0_i128, |sum, gain| sum.checked_add(gain.checked_abs()?)).is_some()
    };
    Some(match short.filter(fits) {
        Some(short) => best_among(hypergraph, &near, &short, 0),
        None => {
            let in_units = |gain: Decimal| {
                let scale = Integer::power_of_ten(gain.exponent().abs_diff(unit));
                &Integer::from(gain.mantissa()) * &scale
            };
            best_among(hypergraph, &near, &Vec::from_iter(gains().map(in_units)), Integer::ZERO)
        }
    })
}

/// The near arcs that the root reaches by near arcs, each with its head, from the root down.
fn near_arcs(hypergraph: &Hypergraph<LinkId>, estimates: &[f64]) -> Vec<(NodeId, Arc)> {
    let total: f64 = estimates.iter().map(|estimate| estimate.abs()).sum();
    let scale = if total > 0.0 { ROUNDED_TOTAL / total } else { 0.0 };
    let gains: IdVec<LinkId, i64> = estimates.iter().map(|gain| (gain * scale) as i64).collect();
    let of_step = |(_, links): (_, &[LinkId])| links.iter().map(|&link| gains[link]).sum();
    let steps: IdVec<StepId, i64> = hypergraph.cut_links.iter().map(of_step).collect();
    let value_by = |arc: &Arc, values: &IdVec<NodeId, i64>| {
        steps[arc.step] + values[arc.tails[0]] + values[arc.tails[1]]
    };
    let mut values = IdVec::filled(hypergraph.arcs.len(), 0);
    for (node, arcs) in hypergraph.nodes() {
        values[node] = arcs.iter().map(|arc| value_by(arc, &values)).max().unwrap_or(0);
    }

    let margin = estimates.len() as i64 + 1;
    let (mut is_reached, mut near) = (IdVec::filled(values.len(), false), Vec::new());
    is_reached[hypergraph.root()] = true;
    for node in values.ids().rev() {
        if is_reached[node] {
            let is_near = |arc: &&Arc| value_by(arc, &values) + 2 * margin >= values[node];
            for arc in hypergraph.arcs[node].iter().filter(is_near) {
                arc.tails.into_iter().for_each(|tail| is_reached[tail] = true);
                near.push((node, *arc));
            }
        }
    }
    near
}

fn best_among<T: Clone + Ord>(
    hypergraph: &Hypergraph<LinkId>,
    near: &[(NodeId, Arc)],
    gains: &[T],
    zero: T,
) -> Vec<LinkId>
where
    for<'a> &'a T: Add<Output = T>,
{
    // For each node, its place in `best`. The first place is for cutting nothing.
    let mut places = IdVec::filled(hypergraph.arcs.len(), 0_u32);
    let mut best = vec![(zero, None)];
    for arcs in near.chunk_by(|a, b| a.0 == b.0).rev() {
        let valued = arcs.iter().map(|(_, arc)| {
            let [first, second] = arc.tails.map(|tail| &best[places[tail] as usize].0);
            let links = hypergraph.cut_links[arc.step].iter();
            (links.fold(first + second, |sum, link| &sum + &gains[link.index()]), Some(arc))
        });
        let chosen = valued.max_by(|a, b| a.0.cmp(&b.0));
        places[arcs[0].0] = best.len() as u32;
        best.extend(chosen);
    }
    let (mut cut, mut waiting) = (Vec::new(), vec![hypergraph.root()]);
    while let Some(node) = waiting.pop() {
        if let Some(arc) = best[places[node] as usize].1 {
            cut.extend(&hypergraph.cut_links[arc.step]);
            waiting.extend(arc.tails);
        }
    }
    cut
}
