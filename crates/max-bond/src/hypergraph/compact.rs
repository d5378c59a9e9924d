//! The same derivations in fewer nodes, for a hypergraph that is kept and evaluated many times.

use bondlp_basics::{Id, IdVec};
use bondlp_graph::LinkId;

use super::graph::{Arc, Hypergraph, NodeId, Shift, StepId};

/// A step takes in the links of its tails up to this many, so that copying them stays linear.
const MAX_MERGED_LINKS: usize = 8;

/// Leaves out the nodes that the root does not reach. A node with one arc is merged into the arcs
/// that use it where two tails suffice, and a node that one arc only passes on into that arc's head.
pub(crate) fn compacted(old: &Hypergraph<LinkId>) -> Hypergraph<LinkId> {
    let nothing = Hypergraph::<LinkId>::nothing();
    let passed_on = |arc: &Arc| {
        (arc.tails[1] == nothing && old.cut_links[arc.step].is_empty()).then_some(arc.tails[0])
    };
    // 0 if it is not reached, 1 if it is only passed on once, and else more.
    let mut uses = IdVec::filled(old.arcs.len(), 0_u8);
    uses[old.root()] = 2;
    for (node, arcs) in old.nodes().rev() {
        for arc in if uses[node] > 0 { arcs } else { &[] } {
            let count = if passed_on(arc).is_some() { 1 } else { 2 };
            arc.tails.into_iter().for_each(|tail| uses[tail] = uses[tail].saturating_add(count));
        }
    }

    let mut new = Hypergraph::new(false);
    let mut places = IdVec::filled(old.arcs.len(), nothing);
    let (mut arcs, mut waiting) = (Vec::new(), Vec::new());
    for (node, own) in old.nodes().filter(|&(node, _)| uses[node] > 1) {
        waiting.extend(own.iter().rev());
        while let Some(arc) = waiting.pop() {
            match passed_on(arc).filter(|&tail| tail != nothing && uses[tail] == 1) {
                Some(tail) => waiting.extend(old.arcs[tail].iter().rev()),
                None => {
                    let tails = arc.tails.map(|tail| places[tail]);
                    arcs.push(merged(&mut new, tails, &old.cut_links[arc.step]));
                }
            }
        }
        places[node] = new.arcs.push(arcs.drain(..));
    }
    reached(&new)
}

/// The arc with these tails and links, with the one arc of a tail in place of that tail.
fn merged(new: &mut Hypergraph<LinkId>, mut tails: [NodeId; 2], links: &[LinkId]) -> Arc {
    let (nothing, mut links) = (Hypergraph::<LinkId>::nothing(), links.to_vec());
    let absorbed = |tail: NodeId, other: NodeId| {
        let &[only] = &new.arcs[tail] else { return None };
        let mut all = [other, only.tails[0], only.tails[1]];
        all.sort_unstable();
        let more = &new.cut_links[only.step];
        (all[0] == nothing && more.len() <= MAX_MERGED_LINKS).then_some(([all[2], all[1]], more))
    };
    while let Some((rest, more)) =
        absorbed(tails[0], tails[1]).or_else(|| absorbed(tails[1], tails[0]))
    {
        tails = rest;
        links.extend(more);
    }
    let step =
        if links.is_empty() { StepId::new(0) } else { new.push_step(links, Shift::default()) };
    Arc { tails, step }
}

/// The part that the root reaches, with one step for each set of links.
fn reached(old: &Hypergraph<LinkId>) -> Hypergraph<LinkId> {
    let mut is_reached = IdVec::filled(old.arcs.len(), false);
    is_reached[old.root()] = true;
    for (node, arcs) in old.nodes().rev() {
        if is_reached[node] {
            arcs.iter().flat_map(|arc| arc.tails).for_each(|tail| is_reached[tail] = true);
        }
    }
    let mut new = Hypergraph::new(false);
    let mut places = IdVec::filled(old.arcs.len(), Hypergraph::<LinkId>::nothing());
    let mut steps = rustc_hash::FxHashMap::default();
    let mut arcs = Vec::new();
    for (node, own) in old.nodes().filter(|&(node, _)| is_reached[node]) {
        arcs.extend(own.iter().map(|arc| {
            let links = &old.cut_links[arc.step];
            let add = || new.push_step(links.iter().copied(), Shift::default());
            let step = *steps.entry(links).or_insert_with(add);
            Arc { tails: arc.tails.map(|tail| places[tail]), step }
        }));
        places[node] = new.arcs.push(arcs.drain(..));
    }
    new
}
