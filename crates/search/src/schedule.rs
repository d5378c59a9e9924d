//! The one loop of every search: rounds of doubling length, in which each method has its turn.
//!
//! Work is shared out by steps and not by the clock, and threads exchange their findings only
//! between turns. So with the same seed and threads, only the deadline makes two runs differ.

use std::ops::ControlFlow;
use std::time::Instant;

use bondlp_basics::Meter;
use itertools::Itertools;

use crate::instance::Instance;
use crate::limits::Limits;
use crate::log::{Log, MethodStatistics, tally};
use crate::method::Method;
use crate::network::Labels;
use crate::parameters::schedule::{
    FIRST_ROUND_PER_LINK, LEAST_YIELD, LONGEST_ROUND, RESTART_GROWTH, SMALL_LINKS,
};
use crate::state::{Findings, State};

/// A method at work. It keeps what it needs from turn to turn.
pub trait Advance: Send {
    /// Its name.
    fn method(&self) -> Method;

    /// How much of a thread it asks for in its next turn. With a whole one it is near a proof, and the
    /// others make room.
    fn share(&self, _found: &Findings) -> f64 {
        1.0
    }

    /// Whether it begins afresh in each turn, and so needs ever longer ones.
    fn restarts(&self) -> bool {
        false
    }

    /// Works for about the steps of `meter`, and breaks if it has no more to give.
    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()>;
}

/// The turns of a round, for an instance. `None` if it is plain that it has no split. The first
/// turn is taken even after the deadline, so that there is an answer.
pub type Route<'a> = &'a dyn Fn(&Instance, &Limits) -> Option<Vec<Turn>>;

/// A method, with the steps that it is owed.
struct Account {
    worker: Box<dyn Advance>,
    /// Below 0 if it has taken more than it was given. It then sits out until that is paid.
    credit: f64,
    /// It also waits until it is owed more than this.
    awaits: f64,
    is_finished: bool,
}

impl Account {
    fn new(worker: Box<dyn Advance>) -> Self {
        Self { worker, credit: 0.0, awaits: 0.0, is_finished: false }
    }

    /// Works for its credit, within `meter`. Says whether the search is done.
    fn work(
        &mut self,
        (instance, limits): (&Instance, &Limits),
        found: &mut Findings,
        meter: &mut Meter,
    ) -> bool {
        let (method, began) = (self.worker.method(), Instant::now());
        let mut own = meter.with_steps((self.credit as u64).min(meter.left()));
        let flow = self.worker.advance(&mut State::new(instance, limits, found, method), &mut own);
        let (steps, time) = (own.spent(), began.elapsed());
        tally(
            &mut found.statistics,
            MethodStatistics { method, steps, time, improvements: 0, bounds: 0 },
        );
        meter.spend(steps as usize);
        self.awaits = if self.worker.restarts() { RESTART_GROWTH * self.credit } else { 0.0 };
        (self.credit, self.is_finished) = ((self.credit - steps as f64).min(0.0), flow.is_break());
        limits.accepts(&found.incumbent)
    }
}

/// Methods that run side by side, as far as there are threads.
pub struct Turn {
    length: f64,
    first_round: u64,
    methods: Vec<Account>,
    /// One for each thread. Together they get at least `least_fill` of a thread.
    fillers: Vec<Account>,
    least_fill: f64,
}

impl Turn {
    /// A whole thread gets `length` times the steps of the round.
    pub fn new(length: f64) -> Self {
        Self { length, first_round: 0, methods: Vec::new(), fillers: Vec::new(), least_fill: 0.0 }
    }

    /// It sits out the rounds of fewer steps than this.
    #[must_use]
    pub fn starting_at(self, first_round: u64) -> Self {
        Self { first_round, ..self }
    }

    /// Adds a method, if it applies. One that settles the question stops those after it.
    #[must_use]
    pub fn with(self, method: Option<impl Advance + 'static>) -> Self {
        self.with_boxed(method.map(|method| Box::new(method) as _))
    }

    /// The same, for a method whose type is not known.
    #[must_use]
    pub fn with_boxed(mut self, method: Option<Box<dyn Advance>>) -> Self {
        self.methods.extend(method.map(Account::new));
        self
    }

    /// Gives each thread a heuristic for the steps that the methods leave, and at least the `share`
    /// of one thread to all of them together. `filler` is handed a seed.
    #[must_use]
    pub fn filled<A: Advance + 'static>(
        self,
        share: f64,
        limits: &Limits,
        filler: impl Fn(u64) -> A,
    ) -> Self {
        let fillers = (0..limits.threads.get())
            .map(|thread| Account::new(Box::new(filler(limits.seed_of(thread)))));
        Self { fillers: fillers.collect(), least_fill: share, ..self }
    }

    /// Returns the steps spent.
    fn take(
        &mut self,
        question @ (_, limits): (&Instance, &Limits),
        found: &mut Findings,
        round: u64,
        meter: &Meter,
    ) -> u64 {
        let whole = self.length * round as f64;
        let mut lanes = (0..limits.threads.get()).map(|_| (0.0, Vec::new())).collect_vec();
        let shares = self.methods.iter().map(|method| method.worker.share(found)).collect_vec();
        let [near, far] = [true, false]
            .map(|is_near| shares.iter().filter(|&&it| (it >= 1.0) == is_near).sum::<f64>());
        let yielded = if near > 0.0 {
            ((lanes.len() as f64 - near) / (far + self.least_fill)).clamp(LEAST_YIELD, 1.0)
        } else {
            1.0
        };
        for (method, share) in self.methods.iter_mut().zip(shares) {
            method.credit += whole * if share >= 1.0 { share } else { share * yielded };
            if method.credit > method.awaits {
                let fitting = lanes.iter().position(|lane| lane.0 + method.credit <= whole);
                let least = || lanes.iter().position_min_by(|a, b| a.0.total_cmp(&b.0));
                let chosen = fitting.or_else(least).unwrap_or(0);
                lanes[chosen].0 += method.credit;
                lanes[chosen].1.push(method);
            }
        }
        let loads = lanes.iter().map(|lane| lane.0);
        let even =
            (loads.clone().sum::<f64>() + self.least_fill * yielded * whole) / lanes.len() as f64;
        let longest = loads.fold(even, f64::max).max(whole);

        let mut fillers = self.fillers.iter_mut();
        let lanes = lanes.into_iter().map(|(_, methods)| (methods, fillers.next()));
        let lanes = lanes.filter(|lane| !lane.0.is_empty() || lane.1.is_some()).collect_vec();
        let mut copies = (1..lanes.len()).map(|_| found.fork()).collect_vec();
        let tasks = lanes.into_iter().zip([&mut *found].into_iter().chain(&mut copies));
        let tasks = tasks.map(|((mut methods, mut filler), found)| {
            move |meter: &mut Meter| {
                let mut is_over = |method: &mut Account, meter: &mut Meter| {
                    method.work(question, found, meter) || meter.has_expired()
                };
                if !methods.iter_mut().any(|method| is_over(method, meter))
                    && let Some(filler) = &mut filler
                {
                    filler.credit = longest - meter.spent() as f64;
                    is_over(filler, meter);
                }
                limits.accepts(&found.incumbent)
            }
        });
        let (counted, spent) = meter
            .race(longest as u64, tasks.collect_vec().iter_mut().map(|task| task as _).collect());
        copies.into_iter().take(counted.saturating_sub(1)).for_each(|copy| found.merge(copy));
        self.methods.retain(|method| !method.is_finished);
        spent
    }
}

/// A search that can be resumed.
pub struct Schedule {
    turns: Vec<Turn>,
    has_begun: bool,
    /// What it has found out.
    pub found: Findings,
}

impl Schedule {
    /// Takes near-linear time.
    pub fn new(instance: &Instance, route: Route<'_>, limits: &Limits) -> Self {
        let mut found = Findings::new(instance);
        let turns = (!found.incumbent.is_settled()).then(|| route(instance, limits)).flatten();
        if turns.is_none() {
            found.incumbent.limit(None, Method::SpanningForest);
        }
        let mut turns = turns.unwrap_or_default();
        for methods in turns.iter_mut().flat_map(|turn| [&mut turn.methods, &mut turn.fillers]) {
            methods.retain(|method| limits.allows(method.worker.method()));
        }
        Self { turns, has_begun: false, found }
    }

    /// Gives every turn its share of `steps`, and says whether another round may add something.
    pub fn round(
        &mut self,
        question @ (instance, limits): (&Instance, &Limits),
        steps: u64,
        meter: &mut Meter,
        mut log: Option<&mut Log<'_>>,
    ) -> bool {
        // While there is no answer, the work may run a little past the deadline.
        let mut with_grace = meter.with_extra_time(limits.grace);
        for turn in &mut self.turns {
            let clock = if self.found.incumbent.gain().is_some() { &*meter } else { &with_grace };
            let is_due = match clock.has_expired() {
                // A table of a small graph still gets the exact answer.
                true => instance.link_count() <= SMALL_LINKS && !with_grace.has_expired(),
                false => steps >= turn.first_round,
            };
            let is_first = !std::mem::replace(&mut self.has_begun, true);
            if (is_due || is_first) && !limits.accepts(&self.found.incumbent) {
                let spent = turn.take(
                    question,
                    &mut self.found,
                    steps,
                    &clock.with_steps(with_grace.left()),
                );
                with_grace.spend(spent as usize);
            }
            let events = std::mem::take(&mut self.found.events);
            log.iter_mut().for_each(|log| log.tell(events.clone()));
        }
        self.turns.retain(|turn| !turn.methods.is_empty() || !turn.fillers.is_empty());
        // Even a round in which all methods wait uses steps up, and so the search ends.
        meter.spend(with_grace.spent().max(steps / 16) as usize);
        !self.turns.is_empty() && !limits.accepts(&self.found.incumbent)
    }
}

/// Searches until the question is settled, or `meter` runs out. `start` is any split.
pub fn search(
    instance: &Instance,
    route: Route<'_>,
    start: Option<Labels>,
    limits: &Limits,
    meter: &mut Meter,
    mut log: Option<&mut Log<'_>>,
) -> Findings {
    let mut schedule = Schedule::new(instance, route, limits);
    if let Some(start) = start {
        State::new(instance, limits, &mut schedule.found, Method::Start).offer(start);
    }
    let (mut steps, mut left) =
        (FIRST_ROUND_PER_LINK * (1 + instance.link_count() as u64), meter.left());
    loop {
        let mut methods = schedule.turns.iter().flat_map(|turn| &turn.methods).map(|it| &it.worker);
        let restarts = methods.any(|it| it.restarts() && it.share(&schedule.found) >= 1.0);
        steps = steps.min(if restarts { u64::MAX / 2 } else { LONGEST_ROUND });
        let mut own = meter.with_steps(left);
        let goes_on = schedule.round((instance, limits), steps, &mut own, log.as_deref_mut());
        meter.spend(own.spent() as usize);
        (steps, left) = (2 * steps, left.saturating_sub(own.spent()));
        let clock = if schedule.found.incumbent.gain().is_some() {
            own
        } else {
            own.with_extra_time(limits.grace)
        };
        if !goes_on || left == 0 || clock.has_expired() {
            break;
        }
    }
    if let Some(log) = log {
        log.tell(std::mem::take(&mut schedule.found.events));
        log.nearest = schedule.found.nearest.as_ref().map(|split| split.labels.clone());
        schedule.found.statistics.drain(..).for_each(|more| tally(&mut log.statistics, more));
    }
    schedule.found
}
