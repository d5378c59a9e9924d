//! The border between two neighbouring parts is a bond of their union, and is replaced by the best.

use std::hash::BuildHasher;
use std::ops::ControlFlow;

use bondlp_basics::{Id, Meter};
use bondlp_max_bond::engine;
use bondlp_search::parameters::pair_bonds::{PAIR_PER_LINK, SHARE};
use bondlp_search::{Advance, Findings, Method, State};
use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::sides::halves;

pub(crate) struct PairBonds {
    rng: Rng,
    /// The hashes of the unions that have been searched.
    searched: FxHashSet<u64>,
}

impl PairBonds {
    pub(crate) fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), searched: FxHashSet::default() }
    }
}

impl Advance for PairBonds {
    fn method(&self) -> Method {
        Method::PairBonds
    }

    fn share(&self, _: &Findings) -> f64 {
        SHARE
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        let instance = state.instance;
        let Some(best) = state.found().nearest.as_ref().filter(|best| best.unmet == 0) else {
            return ControlFlow::Continue(());
        };
        let mut labels = best.labels.clone();
        let pairs = instance
            .cut_links(&labels)
            .map(|link| instance.shape.links[link].ends.map(|end| labels[end]));
        let mut pairs = pairs.map(|[a, b]| [a.min(b), a.max(b)]).sorted().dedup().collect_vec();
        self.rng.shuffle(&mut pairs);
        for parts in pairs {
            if !meter.spend(instance.vertex_count()) {
                break;
            }
            let (region, members, own) = instance.redrawing(&labels, &parts);
            if !self.searched.insert(FxBuildHasher.hash_one(&members)) || !region.is_connected() {
                continue;
            }
            let mut steps = meter.with_steps(PAIR_PER_LINK * region.link_count() as u64);
            let found = engine::best_bond(&halves(region), Some(own), state.limits, &mut steps);
            meter.spend(steps.spent() as usize);
            if let Some((_, sides)) = found.into_best() {
                members
                    .iter()
                    .zip(sides.values())
                    .for_each(|(&v, side)| labels[v] = parts[side.index()]);
                state.offer(labels.clone());
                labels = state.found().nearest.as_ref().map_or(labels, |best| best.labels.clone());
            }
        }
        ControlFlow::Continue(())
    }
}
