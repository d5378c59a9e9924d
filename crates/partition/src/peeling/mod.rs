//! The exact method: ask for the best split above ever lower thresholds. Each that has none lowers
//! the bound. It heeds all but a limit on what leaves a plan.

mod attempt;
mod beam;
pub(crate) mod carving;
pub(crate) mod clusters;

use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::Meter;
use bondlp_search::parameters::peeling::{
    HOPEFUL_THRESHOLDS, MAX_CHOICES, PROMISING, THRESHOLDS_BEFORE_LOWEST, TRIAL_STEPS,
};
use bondlp_search::parameters::schedule::SLOW_SHARE;
use bondlp_search::{Advance, Findings, Instance, Method, State, Threshold};

use crate::sides::choices;
use attempt::{Attempt, Memory, Stopped};

pub(crate) struct Peeling {
    memory: Memory,
    threshold: Threshold,
    /// No split gains more, by its own thresholds. It keeps to their pace though other bounds be better.
    ceiling: Option<i128>,
    /// The steps of the present threshold so far, of all, and of each since the lowest was last tried.
    steps: u64,
    spent: u64,
    since_lowest: Vec<u64>,
}

impl Peeling {
    /// A set of parts is one word, and the recursion is no deeper.
    pub(crate) fn new(instance: &Instance) -> Option<Self> {
        (instance.parts <= u64::BITS as usize && choices(instance).nth(MAX_CHOICES).is_none()).then(
            || {
                let (memory, ceiling, steps, spent, since_lowest) = Default::default();
                Self {
                    memory,
                    threshold: Threshold::new(instance.typical_gain()),
                    ceiling,
                    steps,
                    spent,
                    since_lowest,
                }
            },
        )
    }

    /// Seeks the best split that gains at least `floor`, and breaks if that ends the method. None
    /// below `lowest` is of interest.
    fn try_floor(
        &mut self,
        [floor, lowest]: [i128; 2],
        state: &mut State<'_>,
        meter: &mut Meter,
    ) -> Result<ControlFlow<()>, Stopped> {
        let (found, outcome) = Attempt::run(&mut self.memory, floor, state, meter);
        outcome?;
        state.limit(found.or((floor > lowest).then_some(floor - 1)));
        Ok(if found.is_some() || state.is_done() { Break(()) } else { Continue(()) })
    }
}

impl Advance for Peeling {
    fn method(&self) -> Method {
        Method::Peeling
    }

    fn share(&self, found: &Findings) -> f64 {
        let Some((ceiling, gain)) = self.ceiling.zip(found.incumbent.gain()) else { return 1.0 };
        match self.threshold.strides(ceiling - gain) <= HOPEFUL_THRESHOLDS {
            true if ceiling < 0 && self.spent > TRIAL_STEPS => {
                found.share_by_bound(ceiling, PROMISING)
            }
            true => 1.0,
            false => SLOW_SHARE,
        }
    }

    fn restarts(&self) -> bool {
        true
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        let [bottom, _] = state.instance.gain_range();
        while let Some(bound) = state.found().incumbent.bound() {
            let (ceiling, lowest) =
                (*self.ceiling.get_or_insert(bound), state.gain().map_or(bottom, |gain| gain + 1));
            if self.since_lowest.len() == THRESHOLDS_BEFORE_LOWEST {
                let mut own =
                    meter.with_steps(self.since_lowest.drain(..).sum::<u64>().min(meter.left()));
                let outcome = self.try_floor([lowest; 2], state, &mut own);
                meter.spend(own.spent() as usize);
                outcome.unwrap_or(Continue(()))?;
            }
            let (floor, before) = (self.threshold.next(ceiling, lowest), meter.spent());
            let outcome = self.try_floor([floor, lowest], state, meter);
            (self.steps, self.spent) =
                (self.steps + meter.spent() - before, self.spent + meter.spent() - before);
            let Ok(flow) = outcome else {
                if self.threshold.is_too_steep(self.steps) && self.threshold.shorten() {
                    self.steps = 0;
                }
                return Continue(());
            };
            flow?;
            self.threshold.record(self.steps, floor - bottom);
            self.since_lowest.push(std::mem::take(&mut self.steps));
            self.ceiling = Some(floor - 1);
        }
        Break(())
    }
}
