//! One line of work on the bond: anneal it, solve contractions of the result, and blend that in.

use fastrand::Rng;

use super::anneal::anneal;
use super::contraction::{Regions, blend};
use super::effort::Effort;
use super::network::{Candidate, Network};
use super::start::first_bond;
use crate::gain::Weight;

/// Heats to anneal from, in turn: some melt the bond, and some only loosen it.
const HEATS: [f64; 4] = [0.5, 0.25, 1.5, 0.35];
/// The most new starts in one run while demands are unmet.
const STARTS: usize = 20;

pub(super) struct Lane {
    rng: Rng,
    regions: Regions,
    runs: usize,
}

impl Lane {
    pub(super) fn new(number: usize) -> Self {
        Self { rng: Rng::with_seed(number as u64), regions: Regions::new(), runs: 2 * number }
    }

    /// A bond at least as good as `best`.
    pub(super) fn run<W: Weight>(
        &mut self,
        network: &Network<W>,
        best: &Candidate<W>,
        mut effort: Effort,
    ) -> Candidate<W> {
        let Self { rng, regions, runs } = self;
        let mut bond = best.clone();
        for _ in 0..STARTS {
            if bond.gain.demands < network.all_demands() && effort.spend(40 * network.link_count())
            {
                bond.keep_better(first_bond(network, rng, &mut effort));
            }
        }
        if !effort.spend(0) {
            return bond;
        }
        let half = effort.with_steps(effort.left() / 2);
        bond = anneal(network, &bond, HEATS[*runs % HEATS.len()], rng, &mut half.clone());
        regions.improve(network, &mut bond, rng, &mut half.clone());
        *runs += 1;
        blend(network, best, bond, rng, &mut half.clone())
    }
}
