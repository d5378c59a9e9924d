//! The search for a good bond of a wide skeleton, and for a bound on the best.
//!
//! It runs in rounds of growing effort. Each round first tries to settle the matter exactly, and
//! then runs two lanes side by side, which improve the bond or the bound. Effort is counted in
//! steps and the dice are seeded, so only the deadline makes two runs differ.

mod anneal;
mod branch;
mod contraction;
mod cycles;
mod effort;
mod exact;
mod forest;
mod lane;
mod min_cut;
mod network;
mod relaxation;
mod start;
mod sweep;
#[cfg(test)]
mod tests;

use std::thread;
use std::time::Instant;

use bondlp_basics::IdVec;
use bondlp_decomposition::Shape;
use bondlp_graph::LinkId;
use fastrand::Rng;

use crate::gain::{Gain, Weight};
use effort::Effort;
use exact::Exact;
use lane::Lane;
use network::{Candidate, Network, cut_links, larger, smaller};
use relaxation::Relaxation;

/// The steps of the first round, for each link, and of the longest round: a few seconds.
const FIRST_ROUND_PER_LINK: u64 = 500;
const LONGEST_ROUND: u64 = 1 << 28;

/// The outcome of a search. The bond is proved best when `bound == gain`.
#[derive(Clone, Debug)]
pub(crate) struct Found<W> {
    pub(crate) gain: Gain<W>,
    /// The links of the bond, sorted.
    pub(crate) links: Vec<LinkId>,
    /// No bond gains more.
    pub(crate) bound: Gain<W>,
}

/// Searches until the bond is proved best or `deadline` passes, and returns a bond even if it has
/// passed already. Tells `progress` the gain and the bound every few seconds at least. The shape
/// has at least two vertices.
pub(crate) fn search<W: Weight>(
    shape: &Shape,
    gains: &IdVec<LinkId, Gain<W>>,
    deadline: Instant,
    progress: &mut dyn FnMut(Gain<W>, Gain<W>),
) -> Found<W> {
    let network = Network::quotient(shape, gains, shape.vertex_count, |vertex| vertex);
    let mut search = Search::new(&network, deadline);
    let mut steps = FIRST_ROUND_PER_LINK * network.link_count() as u64;
    while !search.is_over() {
        progress(search.bond.gain, search.bound);
        search.round(steps.min(LONGEST_ROUND), progress);
        steps = steps.saturating_mul(2);
    }
    let links: Vec<_> = cut_links(shape, &search.bond.sides).collect();
    let gain = links.iter().map(|&link| gains[link]).sum();
    let is_proved = search.bond.gain >= search.bound;
    Found { gain, links, bound: if is_proved { gain } else { larger(search.bound, gain) } }
}

struct Search<'a, W> {
    network: &'a Network<W>,
    deadline: Instant,
    bond: Candidate<W>,
    bound: Gain<W>,
    /// Whether the minimum-cut bound is still worth a try.
    wants_min_cut: bool,
    exact: Exact<W>,
    relaxation: Option<Relaxation>,
    lanes: [Lane<W>; 2],
    rng: Rng,
}

impl<'a, W: Weight> Search<'a, W> {
    fn new(network: &'a Network<W>, deadline: Instant) -> Self {
        let mut rng = Rng::with_seed(2);
        let bond = start::first_bond(network, &mut rng, &mut Effort::new(u64::MAX, deadline));
        Self {
            network,
            deadline,
            bond,
            bound: forest::bound(network),
            wants_min_cut: network.gains.values().iter().any(|&gain| gain < Gain::default()),
            exact: Exact::new(network),
            relaxation: None,
            lanes: [0, 1].map(Lane::new),
            rng,
        }
    }

    fn is_over(&self) -> bool {
        self.bond.gain >= self.bound || Instant::now() >= self.deadline
    }

    fn round(&mut self, steps: u64, progress: &mut dyn FnMut(Gain<W>, Gain<W>)) {
        let effort = Effort::new(steps, self.deadline);
        if self.wants_min_cut
            && let Some(bound) = min_cut::bound(self.network, &mut self.bond, &mut effort.clone())
        {
            (self.bound, self.wants_min_cut) = (smaller(self.bound, bound), false);
        }
        let (gain, bound) = (self.bond.gain, self.bound);
        let mut sign_of_life = || progress(gain, bound);
        if !self.is_over()
            && self.exact.prove(self.network, &mut self.bond, &effort, &mut sign_of_life)
        {
            self.bound = self.bond.gain;
        }
        if !self.is_over() {
            self.improve(&effort);
        }
    }

    /// Runs both lanes from the best bond. The second first gives the relaxation its turn.
    fn improve(&mut self, effort: &Effort) {
        let Self { network, bond, bound, lanes: [first, second], .. } = self;
        let relaxation = self.relaxation.get_or_insert_with(|| Relaxation::new(network));
        let [a, b] = thread::scope(|scope| {
            let a = scope.spawn(|| first.run(network, bond, effort.clone()));
            let mut effort = effort.clone();
            if !relaxation.is_exhausted() {
                relaxation.tighten(network, bond.gain, &mut effort);
                *bound = smaller(*bound, relaxation.bound(network));
            }
            let b = second.run(network, bond, effort);
            [a.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), b]
        });
        for found in [a, b] {
            *bond = contraction::blend(network, bond, found, &mut self.rng, &mut effort.clone());
        }
    }
}
