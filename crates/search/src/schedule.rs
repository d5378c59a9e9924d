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
use crate::parameters::schedule::{FIRST_ROUND_PER_LINK, LONGEST_ROUND, SMALL_LINKS};
use crate::state::{Findings, State};

/// A method at work. It keeps what it needs from turn to turn.
pub trait Advance: Send {
    /// Its name.
    fn method(&self) -> Method;

    /// How much of a thread it asks for in its next turn.
    fn share(&self, _found: &Findings) -> f64 {
        1.0
    }

    /// Whether it begins afresh in each turn, so that the rounds must not stop growing.
    fn restarts(&self) -> bool {
        false
    }

    /// Works for about the steps of `meter`, and breaks if it has no more to give.
    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()>;
}

/// The turns of a round, for an instance. `None` if it is plain that it has no split. The first
/// turn is taken even after the deadline, so that there is an answer.
pub type Route<'a> = &'a dyn Fn(&Instance, &Limits) -> Option<Vec<Turn>>;

/// Methods that run side by side, as far as there are threads.
pub struct Turn {
    length: f64,
    first_round: u64,
    methods: Vec<Box<dyn Advance>>,
    /// One for each thread. Together they get at least `least_fill` of a thread.
    fillers: Vec<Box<dyn Advance>>,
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
        self.methods.extend(method);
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
        let fillers =
            (0..limits.threads.get()).map(|thread| Box::new(filler(limits.seed_of(thread))) as _);
        Self { fillers: fillers.collect(), least_fill: share, ..self }
    }

    /// Returns the steps spent.
    fn take(
        &mut self,
        (instance, limits): (&Instance, &Limits),
        found: &mut Findings,
        round: u64,
        meter: &Meter,
    ) -> u64 {
        let mut lanes = (0..limits.threads.get()).map(|_| Lane::default()).collect_vec();
        for (position, method) in self.methods.iter_mut().enumerate() {
            let share = method.share(found);
            let fitting = lanes.iter().position(|lane| lane.load + share <= 1.0);
            let least = || lanes.iter().position_min_by(|a, b| a.load.total_cmp(&b.load));
            let chosen = fitting.or_else(least).unwrap_or(0);
            lanes[chosen].load += share;
            lanes[chosen].work.push((Some((position, share)), method));
        }
        let loads = lanes.iter().map(|lane| lane.load);
        let even = (loads.clone().sum::<f64>() + self.least_fill) / lanes.len() as f64;
        let (whole, longest) = (self.length * round as f64, loads.fold(even, f64::max).max(1.0));
        lanes.iter_mut().zip(&mut self.fillers).for_each(|(lane, it)| lane.work.push((None, it)));
        lanes.retain(|lane| !lane.work.is_empty());

        let mut copies = (1..lanes.len()).map(|_| found.fork()).collect_vec();
        let allowance = meter.with_steps(((whole * longest) as u64).min(meter.left()));
        let tasks = lanes.iter_mut().zip([&mut *found].into_iter().chain(&mut copies));
        let mut tasks = tasks
            .map(|(lane, found)| {
                move |meter: &mut Meter| lane.run((instance, limits), found, whole, meter)
            })
            .collect_vec();
        let (counted, spent) = allowance.race(tasks.iter_mut().map(|task| task as _).collect());
        copies.into_iter().take(counted.saturating_sub(1)).for_each(|copy| found.merge(copy));
        let finished = lanes.into_iter().flat_map(|lane| lane.finished).sorted().collect_vec();
        finished.into_iter().rev().for_each(|position| _ = self.methods.remove(position));
        spent
    }
}

/// The work of one thread in one turn.
#[derive(Default)]
struct Lane<'a> {
    /// Each with its position in the turn and its share, but for the filler.
    work: Vec<(Option<(usize, f64)>, &'a mut Box<dyn Advance>)>,
    load: f64,
    finished: Vec<usize>,
}

impl Lane<'_> {
    /// A share of 1 is `whole` steps. Says whether the search is done.
    fn run(
        &mut self,
        (instance, limits): (&Instance, &Limits),
        found: &mut Findings,
        whole: f64,
        meter: &mut Meter,
    ) -> bool {
        for (place, worker) in &mut self.work {
            let (method, began) = (worker.method(), Instant::now());
            let mut own =
                meter.with_steps(place.map_or(meter.left(), |(_, share)| (share * whole) as u64));
            let flow = worker.advance(&mut State::new(instance, limits, found, method), &mut own);
            self.finished.extend(place.filter(|_| flow.is_break()).map(|(position, _)| position));
            let (steps, time) = (own.spent(), began.elapsed());
            tally(
                &mut found.statistics,
                MethodStatistics { method, steps, time, improvements: 0, bounds: 0 },
            );
            meter.spend(steps as usize);
            if limits.accepts(&found.incumbent) || meter.has_expired() {
                break;
            }
        }
        limits.accepts(&found.incumbent)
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
            methods.retain(|method| limits.allows(method.method()));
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
        let restarts = schedule.turns.iter().flat_map(|turn| &turn.methods).any(|it| it.restarts());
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
        if std::env::var("STATS").is_ok() {
            for s in &schedule.found.statistics {
                eprintln!(
                    "   {:28} {:6}M {:5.2}s {:5.1}ns {} {}",
                    s.method.name(),
                    s.steps >> 20,
                    s.time.as_secs_f64(),
                    s.time.as_secs_f64() * 1e9 / s.steps as f64,
                    s.improvements,
                    s.bounds
                );
            }
        } // TMP
        log.nearest.clone_from(&schedule.found.nearest);
        schedule.found.statistics.drain(..).for_each(|more| tally(&mut log.statistics, more));
    }
    schedule.found
}
