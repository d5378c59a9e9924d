//! Annealing seldom ends at the best border where weights differ widely. So its good runs are handed to
//! another method, which gets the more steps the more it gains.

use std::collections::VecDeque;

use bondlp_basics::Meter;
use fastrand::Rng;

use crate::instance::Instance;
use crate::limits::Limits;
use crate::network::Labels;
use crate::parameters::local_search::{POLISHING, REMEMBERED_RUNS};
use crate::schedule::Advance;
use crate::state::{Findings, State};

pub(super) struct Polishing {
    make: fn(u64) -> Box<dyn Advance>,
    /// What the latest runs have gained on the splits that they began with.
    changes: VecDeque<i128>,
    credit: f64,
    has_gained: bool,
}

impl Polishing {
    pub(super) fn new(make: fn(u64) -> Box<dyn Advance>) -> Self {
        Self { make, changes: VecDeque::new(), credit: 0.0, has_gained: true }
    }

    /// `labels` come from a run that has taken the steps of `meter`, and began with the gain `before`.
    pub(super) fn polished(
        &mut self,
        (region, limits): (&Instance, &Limits),
        before: i128,
        labels: Labels,
        rng: &mut Rng,
        meter: &mut Meter,
    ) -> Labels {
        let (change, mut method) = (region.gain(&labels) - before, (self.make)(rng.u64(..)));
        let better = self.changes.iter().filter(|&&earlier| earlier > change).count();
        self.changes.push_front(change);
        self.changes.truncate(REMEMBERED_RUNS);
        self.credit += POLISHING[usize::from(self.has_gained)] * meter.spent() as f64;
        if self.credit <= 0.0
            || change < 0 && 3 * better > self.changes.len()
            || !limits.allows(method.method())
        {
            return labels;
        }
        let (mut found, mut own) = (Findings::new(region), meter.with_steps(u64::MAX));
        let (limits, gain) = (&limits.for_share(&own), before + change);
        let state = &mut State::new(region, limits, &mut found, method.method());
        state.offer(labels.clone());
        let _ = method.advance(state, &mut own);
        meter.spend(own.spent() as usize);
        let best = found.nearest.map_or(labels, |split| split.labels);
        (self.credit, self.has_gained) =
            (self.credit - own.spent() as f64, region.gain(&best) != gain);
        best
    }
}
