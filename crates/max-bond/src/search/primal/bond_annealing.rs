//! One line of work on a bond without a balance: anneal it, solve contractions of the result, and recombine.

use std::ops::ControlFlow;
use std::sync::Arc;

use bondlp_basics::Meter;
use bondlp_search::parameters::bond_annealing::{MAX_STARTS, MIN_IMPROVEMENT, SCHEDULES};
use bondlp_search::parameters::schedule::LONGEST_ROUND;
use bondlp_search::primal::drawn;
use bondlp_search::{Advance, Instance, Method, State, labels_of, sides_of};
use fastrand::Rng;

use super::anneal::{anneal, anneal_unconnected};
use super::regions::{Regions, recombine};
use crate::gain::Weight;
use crate::search::scored::{Candidate, Scored};

pub(crate) struct BondAnnealing<W> {
    network: Arc<Scored<W>>,
    rng: Rng,
    regions: Regions,
    schedule: usize,
    /// The bond of the last run, if contractions were still improving it.
    rising: Option<Candidate<W>>,
    /// The outcome of the last run, which another line of work may have beaten.
    last: Option<Candidate<W>>,
}

impl<W: Weight> Advance for BondAnnealing<W> {
    fn method(&self) -> Method {
        Method::BondAnnealing
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        if let Some(best) = state.found().nearest.as_ref().filter(|_| meter.spend(0)) {
            let mut best = self.network.candidate(sides_of(&best.labels));
            if let Some(last) = self.last.take().filter(|last| last.sides != best.sides) {
                best = recombine(&self.network, &best, last, &mut self.rng, &mut meter.clone());
            }
            let found = self.run(state.instance, &best, meter.clone());
            meter.spend(meter.left() as usize);
            state.offer(labels_of(&self.last.insert(found).sides));
        }
        ControlFlow::Continue(())
    }
}

impl<W: Weight> BondAnnealing<W> {
    pub(crate) fn new(network: &Arc<Scored<W>>, seed: u64) -> Self {
        let (rng, schedule) = (Rng::with_seed(seed), (seed % 2) as usize);
        Self {
            network: network.clone(),
            rng,
            regions: Regions::new(),
            schedule,
            rising: None,
            last: None,
        }
    }

    /// A bond at least as good as `best`.
    fn run(&mut self, instance: &Instance, best: &Candidate<W>, mut meter: Meter) -> Candidate<W> {
        let Self { network, rng, regions, schedule, rising, .. } = self;
        let typical = instance.typical_gain() as f64;
        let is_long = 2 * meter.left() >= LONGEST_ROUND;
        let mut start = best.clone();
        for _ in 0..MAX_STARTS {
            let lacks_demands = start.gain.demands < network.all_demands();
            if lacks_demands
                && meter.spend(0)
                && let Some(labels) = drawn(instance, rng.bool(), rng, &mut meter)
            {
                start.keep_better(network.candidate(sides_of(&labels)));
            }
        }
        if !meter.spend(0) {
            return start;
        }
        let half = meter.with_steps(meter.left() / 2);
        let mut bond = match rising.take().filter(|bond| bond.gain.demands >= start.gain.demands) {
            Some(mut bond) => {
                regions.improve(network, &mut bond, rng, &mut half.clone());
                bond
            }
            None => {
                let (ignores_connection, temperature) = SCHEDULES[*schedule % SCHEDULES.len()];
                let unconnected = ignores_connection.then(|| {
                    anneal_unconnected(
                        network,
                        &start,
                        typical,
                        rng,
                        &mut half.with_steps(half.left() / 2),
                    )
                });
                let bond = anneal(
                    network,
                    unconnected.as_ref().unwrap_or(&start),
                    [temperature, typical],
                    rng,
                    &mut half.clone(),
                );
                let [old, new] = [&start, &bond].map(|bond| bond.gain.weight.to_f64());
                *schedule += usize::from(new - old <= MIN_IMPROVEMENT * old.abs());
                bond
            }
        };
        let before = bond.gain;
        regions.improve(network, &mut bond, rng, &mut half.clone());
        // Annealing does most on dense graphs, and contraction on planar ones. The latter goes
        // on alone for as long as it catches up, once the rounds have stopped growing.
        if is_long && before < bond.gain && before <= start.gain {
            *rising = Some(bond.clone());
        }
        recombine(network, &start, bond, rng, &mut half.clone())
    }
}
