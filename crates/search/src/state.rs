//! What the methods of one search share, and how they add to it.

use std::time::{Duration, Instant};

use crate::forest;
use crate::incumbent::Incumbent;
use crate::instance::Instance;
use crate::limits::Limits;
use crate::log::{Event, MethodStatistics, tally};
use crate::method::Method;
use crate::network::Labels;
use crate::parameters::schedule::SLOW_SHARE;
use crate::split::Split;

/// What a search has found out.
#[derive(Clone, Debug)]
pub struct Findings {
    /// The best split that meets all that is asked, and the bound.
    pub incumbent: Incumbent<Labels>,
    /// That split, or while there is none the one that comes nearest.
    pub nearest: Option<Split>,
    /// The split that meets the most demands and then gains most, in balance or not.
    pub best_ignoring_balance: Option<Split>,
    pub(crate) statistics: Vec<MethodStatistics>,
    pub(crate) events: Vec<Event>,
}

impl Findings {
    /// What is known before any method has run.
    pub fn new(instance: &Instance) -> Self {
        let incumbent = match forest::bound(instance).filter(|_| !instance.balance.is_refuted()) {
            Some(bound) => Incumbent::new(bound, Method::SpanningForest),
            None => Incumbent::settled(None, Method::SpanningForest),
        };
        let (statistics, events) = Default::default();
        Self { incumbent, nearest: None, best_ignoring_balance: None, statistics, events }
    }

    /// The share of a method that proves light splits optimal, and whose own bound is `ceiling`: a whole
    /// thread while that is at least this `fraction` of the best bound.
    pub fn share_by_bound(&self, ceiling: i128, fraction: f64) -> f64 {
        let best = self.incumbent.bound().unwrap_or(0);
        if ceiling as f64 <= fraction * best as f64 { 1.0 } else { SLOW_SHARE }
    }

    fn keep(&mut self, split: Split) {
        let beats = |best: &Split| (split.unmet, best.gain) < (best.unmet, split.gain);
        if self.best_ignoring_balance.as_ref().is_none_or(beats) {
            self.best_ignoring_balance = Some(split.clone());
        }
        if self.nearest.as_ref().is_none_or(|nearest| split.beats(nearest, 0)) {
            self.nearest = Some(split);
        }
    }

    /// A copy for another thread, to be [merged](Self::merge) again.
    pub(crate) fn fork(&self) -> Self {
        Self { statistics: Vec::new(), events: Vec::new(), ..self.clone() }
    }

    pub(crate) fn merge(&mut self, other: Self) {
        self.incumbent.merge(other.incumbent);
        other.nearest.into_iter().chain(other.best_ignoring_balance).for_each(|it| self.keep(it));
        other.statistics.into_iter().for_each(|more| tally(&mut self.statistics, more));
        self.events.extend(other.events);
    }
}

/// A search as one method sees it. What the method adds is counted under its name.
pub struct State<'a> {
    /// The question.
    pub instance: &'a Instance,
    /// What bounds the work.
    pub limits: &'a Limits,
    found: &'a mut Findings,
    method: Method,
}

impl<'a> State<'a> {
    /// For the turn of `method`.
    pub fn new(
        instance: &'a Instance,
        limits: &'a Limits,
        found: &'a mut Findings,
        method: Method,
    ) -> Self {
        Self { instance, limits, found, method }
    }

    /// All that is known so far.
    pub fn found(&self) -> &Findings {
        self.found
    }

    /// The gain of the best split that meets all that is asked.
    pub fn gain(&self) -> Option<i128> {
        self.found.incumbent.gain()
    }

    /// Whether the question is settled, or the bound is as near as is wanted.
    pub fn is_done(&self) -> bool {
        self.limits.accepts(&self.found.incumbent)
    }

    /// Takes any connected parts, whether or not they meet all that is asked.
    pub fn offer(&mut self, labels: Labels) {
        let split = Split::new(self.instance, labels);
        if split.is_feasible() {
            self.learn(|known, method| known.offer(split.gain, || split.labels.clone(), method));
        }
        self.found.keep(split);
    }

    /// Learns that no split which beats the best gains more than `ceiling`. `None` if none beats it.
    pub fn limit(&mut self, ceiling: Option<i128>) {
        self.learn(|known, method| known.limit(ceiling, method));
    }

    fn learn(&mut self, change: impl FnOnce(&mut Incumbent<Labels>, Method)) {
        let (known, method) = (&mut self.found.incumbent, self.method);
        let before = (known.gain(), known.bound());
        change(known, method);
        let (gain, bound) = (known.gain(), known.bound());
        if (gain, bound) != before {
            let [improvements, bounds] = [gain != before.0, bound != before.1].map(u64::from);
            let (steps, time, at) = (0, Duration::ZERO, Instant::now());
            tally(
                &mut self.found.statistics,
                MethodStatistics { method, steps, time, improvements, bounds },
            );
            self.found.events.extend(gain.zip(bound).map(|(gain, bound)| Event {
                at,
                method,
                gain,
                bound,
            }));
        }
    }
}
