//! What bounds the work: a budget for memory, and a meter for time and the caller's word.

use std::num::NonZeroUsize;
use std::time::Duration;

use bondlp_basics::{Cancel, Decimal, Meter};
use bondlp_bond_tables::StateTable;
use bondlp_graph::LinkId;

use crate::incumbent::Incumbent;
use crate::method::Method;
use crate::parameters::limits::{GRACE, KEPT_PER_ARC, MAX_KEPT_FOR_LENGTH, TRIED_PER_ARC};

/// How hard to try where a graph has a K5-e minor, or a problem has groups or a balance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The budget of a state table. A skeleton past it is wide, and is searched. Counting, ranking,
    /// sampling and a balance may keep 32 times as many states or sums of weights.
    pub budget: usize,
    /// When the work ends, give or take a fraction of a second. Work in linear time is not timed.
    pub time_limit: Duration,
    /// Ends the work with an error, mostly within a fraction of a second.
    pub cancel: Cancel,
    /// Another seed gives another run of the heuristics, and so perhaps another answer.
    pub seed: u64,
    /// The most threads of a search, 2 by default. Further ones run more local searches.
    pub threads: NonZeroUsize,
    /// A search ends once its bound is within this share of its answer: 0.01 for 1%. The answer is
    /// then not called optimal.
    pub gap: Decimal,
    /// The methods that are switched off, to measure what they are worth.
    #[doc(hidden)]
    pub without: Vec<Method>,
    /// The links of a bond to start from. The answer is no worse.
    #[doc(hidden)]
    pub start: Option<Vec<LinkId>>,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self {
            budget: StateTable::DEFAULT_BUDGET,
            time_limit: Duration::from_secs(60),
            cancel: Cancel::default(),
            seed: 0,
            threads: NonZeroUsize::MIN.saturating_add(1),
            gap: Decimal::ZERO,
            without: Vec::new(),
            start: None,
        }
    }
}

/// Why exact work was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It would keep more in memory, or take more steps, than it may.
    Budget,
    /// The deadline has passed.
    Time,
    /// The caller has asked it to stop.
    Cancelled,
}

/// Ids have 32 bits.
const MAX_KEPT: usize = 1 << 30;
/// Each thread has a copy of the findings and a local search of its own.
const MAX_THREADS: NonZeroUsize = NonZeroUsize::new(256).unwrap();

/// The limits on the work on one graph.
#[derive(Clone, Debug)]
pub struct Limits {
    /// As in [`SolveOptions`].
    pub budget: usize,
    /// For searches.
    pub meter: Meter,
    /// For state tables, whose steps are pairs of states.
    pub for_tables: Meter,
    /// How many states, hyperarcs or sums a table may keep.
    pub max_kept: usize,
    /// As in [`SolveOptions`].
    pub threads: NonZeroUsize,
    /// As in [`SolveOptions`].
    pub gap: f64,
    /// How far past its deadline a search may run while it has no answer.
    pub(crate) grace: Duration,
    seed: u64,
    /// A bit for each method that is switched off.
    without: u64,
}

impl Limits {
    /// Starts the clock, for a graph of so many links.
    pub fn new(options: &SolveOptions, links: usize) -> Self {
        let SolveOptions { budget, time_limit, ref cancel, seed, threads, .. } = *options;
        let allowance = StateTable::allowance(budget, links);
        let for_length = allowance.saturating_mul(KEPT_PER_ARC).min(MAX_KEPT_FOR_LENGTH);
        let meter = Meter::new(time_limit, cancel);
        let max_kept = budget.saturating_mul(KEPT_PER_ARC).clamp(for_length, MAX_KEPT);
        Self {
            budget,
            for_tables: meter.with_extra_time(GRACE),
            meter,
            max_kept,
            threads: threads.min(MAX_THREADS),
            gap: options.gap.to_f64(),
            grace: GRACE.saturating_sub(time_limit),
            seed,
            without: options.without.iter().fold(0, |bits, &method| bits | 1 << method as u32),
        }
    }

    /// Whether a method is switched on.
    pub fn allows(&self, method: Method) -> bool {
        self.without >> method as u32 & 1 == 0
    }

    /// The seed of one of several heuristics.
    pub fn seed_of(&self, number: usize) -> u64 {
        fastrand::Rng::with_seed(self.seed).u64(..).wrapping_add(number as u64)
    }

    /// Whether a question is settled, or its bound is as near as is wanted.
    pub fn accepts<A>(&self, known: &Incumbent<A>) -> bool {
        let is_near = |(gain, bound): (i128, i128)| {
            bound.saturating_sub(gain) as f64 <= self.gap * gain.abs() as f64
        };
        known.is_settled() || self.gap > 0.0 && known.gain().zip(known.bound()).is_some_and(is_near)
    }

    /// For a smaller question, which may take the steps and the time of `meter`.
    pub fn with_meter(&self, meter: Meter) -> Self {
        let for_tables = self.for_tables.with_steps(meter.left());
        Self { meter, for_tables, ..*self }
    }

    /// For one of many questions: it has just what is left of `meter`, one thread, and no gap.
    pub fn for_share(&self, meter: &Meter) -> Self {
        let meter = meter.with_steps(meter.left());
        let (threads, gap, grace) = (NonZeroUsize::MIN, 0.0, Duration::ZERO);
        Self { for_tables: meter.clone(), meter, threads, gap, grace, ..*self }
    }

    /// How many states, hyperarcs or sums may be kept.
    pub fn room(&self) -> usize {
        self.with_default_room().max_kept
    }

    /// For a table that is given up once it passes `budget`, however much time is left.
    pub fn within_budget(&self, budget: usize, links: usize) -> Self {
        let allowance = StateTable::allowance(budget, links);
        Self {
            budget,
            meter: self.meter.clone(),
            for_tables: self.for_tables.with_steps(allowance as u64 * TRIED_PER_ARC as u64),
            max_kept: self.max_kept.min(allowance.saturating_mul(KEPT_PER_ARC)),
            ..*self
        }
    }

    /// For work that a small budget is not meant to stop, as it needs no state table.
    pub fn with_default_room(&self) -> Self {
        let max_kept = self.max_kept.max(KEPT_PER_ARC * StateTable::DEFAULT_BUDGET);
        Self { max_kept, ..self.clone() }
    }

    /// The same for work in linear time, which is not timed.
    pub fn for_linear_work(&self) -> Self {
        let for_tables = self.for_tables.with_steps(u64::MAX).with_extra_time(Duration::MAX);
        Self { for_tables, ..self.with_default_room() }
    }

    /// Whether a table may go on that has so many things `kept`, and has `tried` so many pairs.
    pub fn check(&self, kept: usize, tried: usize) -> Result<(), Stop> {
        let fits = kept <= self.max_kept && tried as u64 <= self.for_tables.left();
        if fits && !self.for_tables.has_expired() { Ok(()) } else { Err(self.reason()) }
    }

    /// The most pairs that any machine could try within these limits.
    pub fn max_tried(&self) -> f64 {
        const PAIRS_PER_SECOND: f64 = 1e10;
        PAIRS_PER_SECOND * self.for_tables.time_left().as_secs_f64()
    }

    /// Why work was stopped that [`check`](Self::check) has just refused.
    pub fn reason(&self) -> Stop {
        match (self.meter.is_cancelled(), self.for_tables.has_expired()) {
            (true, _) => Stop::Cancelled,
            (_, true) => Stop::Time,
            _ => Stop::Budget,
        }
    }
}
