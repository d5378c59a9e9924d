//! Large neighbourhoods. A bond of a contraction is a bond of the graph, so contracting connected
//! pieces of both sides until the rest is narrow, and solving that, never loses.

use std::num::NonZeroUsize;

use bondlp_basics::{Id, IdVec, Meter};
use bondlp_bond_tables::JoinTree;
use bondlp_decomposition::LocalVertex;
use bondlp_search::Classes;
use bondlp_search::parameters::bond_annealing::REGION_WORK;
use bondlp_search::parameters::table::QUICK_SWEEPS;
use fastrand::Rng;

use crate::gain::Weight;
use crate::search::complete::sweep;
use crate::search::scored::{Candidate, Scored};

/// Solves contractions around random vertices, and learns how large they can be.
pub(crate) struct Regions {
    size: usize,
}

impl Regions {
    pub(crate) fn new() -> Self {
        Self { size: 16 }
    }

    /// Improves `bond` for as long as `meter` lasts.
    pub(crate) fn improve<W: Weight>(
        &mut self,
        network: &Scored<W>,
        bond: &mut Candidate<W>,
        rng: &mut Rng,
        meter: &mut Meter,
    ) {
        let work = (meter.left() as f64 / 100.0).min(REGION_WORK);
        while meter.spend(4 * network.link_count()) {
            let is_free = region(network, self.size, rng);
            let is_held = |u, v| bond.sides[u] == bond.sides[v] && !is_free[u] && !is_free[v];
            let (small, classes) = network.contracted(network.pieces(is_held));
            match solve(&small, &classes, work, rng, meter) {
                Some(found) => {
                    self.size = (self.size + self.size / 32 + 1).min(network.vertex_count());
                    // An equal bond is taken too, to move along plateaus.
                    if found.gain >= bond.gain {
                        *bond = found;
                    }
                }
                None => self.size = (self.size - self.size / 16 - 1).max(2),
            }
        }
    }
}

/// The best bond that cuts only edges that `old` or `new` cuts, if `meter` allows, or else the
/// better of the two.
pub(crate) fn recombine<W: Weight>(
    network: &Scored<W>,
    old: &Candidate<W>,
    mut new: Candidate<W>,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Candidate<W> {
    let is_held = |u, v| old.sides[u] == old.sides[v] && new.sides[u] == new.sides[v];
    let ((small, classes), work) =
        (network.contracted(network.pieces(is_held)), meter.left() as f64 / 16.0);
    new.keep_better(old.clone());
    if let Some(found) = solve(&small, &classes, work, rng, meter) {
        new.keep_better(found);
    }
    new
}

/// Marks `size` vertices, grown from a random one by random links, but no hubs among them.
fn region<W: Weight>(network: &Scored<W>, size: usize, rng: &mut Rng) -> IdVec<LocalVertex, bool> {
    let mut is_free = IdVec::filled(network.vertex_count(), false);
    let mut is_met = is_free.clone();
    // Freeing a hub would shatter its side into more pieces than can be solved.
    let max_degree = (2 * network.link_count() / network.vertex_count()).max(8) * 2;
    let mut frontier = vec![LocalVertex::new(rng.usize(..is_free.len()))];
    let mut count = 0;
    while count < size && !frontier.is_empty() {
        let vertex = frontier.swap_remove(rng.u32(..frontier.len() as u32) as usize);
        if !std::mem::replace(&mut is_met[vertex], true) {
            is_free[vertex] = network.half_edges[vertex].len() <= max_degree;
            count += 1;
            frontier.extend(network.half_edges[vertex].iter().map(|half| half.to));
        }
    }
    is_free
}

/// The best bond of a contraction, lifted, if its join tree takes no more than `work`.
fn solve<W: Weight>(
    small: &Scored<W>,
    classes: &Classes,
    work: f64,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Option<Candidate<W>> {
    let tree = JoinTree::plan(&small.shape, rng.u64(..), QUICK_SWEEPS, meter);
    let tree = tree.filter(|tree| tree.work() <= work)?;
    let Candidate { sides, gain } = sweep::optimum(small, &tree, NonZeroUsize::MIN, meter)?;
    Some(Candidate { sides: classes.values().iter().map(|&class| sides[class]).collect(), gain })
}
