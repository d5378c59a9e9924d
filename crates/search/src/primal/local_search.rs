//! A few neighbouring parts are annealed, from their borders or from fresh ones. A split that is
//! nearly the best is kept, and the next is drawn from it. While no split meets the balance, one that
//! comes nearer is better.

use std::ops::ControlFlow;

use bondlp_basics::{Id, IdVec, Meter};
use fastrand::Rng;
use itertools::Itertools;

use super::multilevel::annealed;
use super::polishing::Polishing;
use super::tuning::{Settings, Tuning};
use crate::instance::Instance;
use crate::method::Method;
use crate::network::Part;
use crate::parameters::local_search::{FRESH, MANY_PARTS, REDRAWN_PARTS};
use crate::schedule::Advance;
use crate::split::Split;
use crate::state::State;

/// One line of work on the split.
pub struct LocalSearch {
    rng: Rng,
    /// It meets the groups and the demands.
    current: Option<Split>,
    /// The gain of the last answer to the question without the balance that was repaired.
    repaired: Option<i128>,
    runs: u64,
    /// The steps of the runs on all parts, less those of the others. The two share the time.
    lead_of_all: i64,
    tuning: Option<Tuning>,
    polishing: Option<Polishing>,
}

impl LocalSearch {
    /// Takes no time.
    pub fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            current: None,
            repaired: None,
            runs: 0,
            lead_of_all: 0,
            tuning: None,
            polishing: None,
        }
    }

    /// Hands the parts of each good run to another method, which `make` gives for a seed.
    #[must_use]
    pub fn polished_by(self, make: fn(u64) -> Box<dyn Advance>) -> Self {
        Self { polishing: Some(Polishing::new(make)), ..self }
    }

    /// The current split with some of its parts annealed, or another split altogether.
    fn next(
        &mut self,
        state: &State<'_>,
        count: usize,
        settings: Settings,
        meter: &mut Meter,
    ) -> Option<Split> {
        let (instance, rng, has_plan) =
            (state.instance, &mut self.rng, state.instance.balance.plan.is_some());
        let is_new = |it: &&Split| it.unmet == 0 && Some(it.gain) > self.repaired.max(state.gain());
        let looser = state.found().best_ignoring_balance.as_ref().filter(is_new);
        let looser = looser.filter(|_| self.runs > 1 && self.runs.is_power_of_two());
        let Some(current) =
            self.current.as_ref().filter(|_| looser.is_none() && (self.runs > 1 || has_plan))
        else {
            self.repaired = self.repaired.max(looser.map(|it| it.gain));
            let start = looser.map(|it| it.labels.clone());
            return Some(Split::new(instance, annealed(instance, start, settings, rng, meter)?));
        };
        let parts = neighbouring_parts(instance, current, count, rng);
        let (region, members, own) = instance.redrawing(&current.labels, &parts);
        let fresh = FRESH[usize::from(instance.is_light() && !has_plan)];
        let chance = fresh / (parts.len().min(MANY_PARTS) + 1) as f64;
        let is_fresh = self.runs > 1 && rng.f64() < chance;
        let before = region.gain(&own);
        let mut drawn = annealed(&region, (!is_fresh).then_some(own), settings, rng, meter)?;
        if let Some(polishing) = &mut self.polishing {
            drawn = polishing.polished((&region, state.limits), before, drawn, rng, meter);
        }
        let mut labels = current.labels.clone();
        members.iter().zip(drawn.values()).for_each(|(&v, part)| labels[v] = parts[part.index()]);
        Some(Split::new(instance, labels))
    }
}

impl Advance for LocalSearch {
    fn method(&self) -> Method {
        Method::LocalSearch
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        let instance = state.instance;
        if !meter.spend(2 * instance.link_count()) {
            return ControlFlow::Continue(());
        }
        let tolerance = instance.typical_gain();
        let mut tuning = self.tuning.take().unwrap_or_else(|| Tuning::new(instance));
        while meter.spend(2 * instance.link_count() + 64) && !state.is_done() {
            let best = state.found().nearest.as_ref().filter(|best| best.unmet == 0);
            if self
                .current
                .as_ref()
                .is_none_or(|own| best.is_some_and(|it| it.beats(own, tolerance)))
            {
                self.current = best.cloned();
            }
            self.runs += 1;
            let is_of_all = self.runs == 1 || self.lead_of_all < 0;
            let count = if is_of_all { instance.parts } else { self.rng.usize(REDRAWN_PARTS) };
            let is_of_many = count > *REDRAWN_PARTS.end();
            let settings = tuning.draw(instance, is_of_many, meter.left(), &mut self.rng);
            // A run is finished once it is begun, unless the time is up.
            let mut own = meter.with_steps(u64::MAX);
            let next = self.next(state, count, settings, &mut own).filter(|split| split.unmet == 0);
            meter.spend(own.spent() as usize);
            self.lead_of_all += own.spent() as i64 * if is_of_all { 1 } else { -1 };
            tuning.record(
                next.as_ref()
                    .is_some_and(|new| self.current.as_ref().is_none_or(|old| new.beats(old, 0))),
            );
            let best = state.found().nearest.as_ref();
            if let Some(split) =
                next.filter(|split| best.is_none_or(|it| !it.beats(split, tolerance)))
            {
                if best.is_none_or(|best| split.beats(best, 0)) {
                    state.offer(split.labels.clone());
                }
                self.current = Some(split);
            }
        }
        self.tuning = Some(tuning);
        ControlFlow::Continue(())
    }
}

/// Up to `count` parts that hang together unless they are all. The first is out of range, if any is.
fn neighbouring_parts(
    instance: &Instance,
    split: &Split,
    count: usize,
    rng: &mut Rng,
) -> Vec<Part> {
    if count >= instance.parts {
        return Part::first(instance.parts).collect();
    }
    let mut unbalanced_parts = Vec::new();
    for quantity in instance.balance.quantities.iter().filter(|_| split.miss > 0.0) {
        let is_out = |(part, &sum): (Part, _)| {
            (sum < quantity.ranges[part][0] || sum > quantity.ranges[part][1]).then_some(part)
        };
        unbalanced_parts.extend(quantity.sums(&split.labels).iter().filter_map(is_out));
    }
    let mut chosen = vec![
        rng.choice(unbalanced_parts).unwrap_or_else(|| Part::new(rng.usize(..instance.parts))),
    ];
    let cut = instance.cut_links(&split.labels).map(|link| instance.shape.links[link]);
    let pairs = cut
        .filter(|link| link.is_edge)
        .map(|link| link.ends.map(|end| split.labels[end]))
        .collect_vec();
    let mut is_chosen = IdVec::filled(instance.parts, false);
    while let Some(&last) = chosen.last().filter(|_| chosen.len() < count) {
        is_chosen[last] = true;
        // A neighbour comes by the length of its border, so that the parts are a compact whole.
        let touching = pairs.iter().filter(|&&[a, b]| is_chosen[a] != is_chosen[b]).collect_vec();
        let Some(&[a, b]) = rng.choice(touching) else { break };
        chosen.push(if is_chosen[a] { b } else { a });
    }
    chosen
}
