//! What each method has spent and gained, and how the search is going.

use std::time::{Duration, Instant};

use bondlp_basics::{Decimal, Id};
use bondlp_decomposition::SkeletonId;

use crate::method::Method;
use crate::network::Labels;
use crate::weights::Weights;

/// What one method has done in a search. All but the time is the same in each run that ends
/// before its time limit.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct MethodStatistics {
    /// The method.
    pub method: Method,
    /// The steps that it took, each about as long as looking at a link.
    pub steps: u64,
    /// The time that it took, on all threads together.
    pub time: Duration,
    /// How often it found a better answer.
    pub improvements: u64,
    /// How often it proved a better bound.
    pub bounds: u64,
}

/// Adds to the entry of the same method, or appends one.
pub(crate) fn tally(all: &mut Vec<MethodStatistics>, more: MethodStatistics) {
    let Some(own) = all.iter_mut().find(|own| own.method == more.method) else {
        return all.push(more);
    };
    (own.steps, own.time) = (own.steps.saturating_add(more.steps), own.time + more.time);
    (own.improvements, own.bounds) =
        (own.improvements + more.improvements, own.bounds + more.bounds);
}

/// A better answer or bound in the search of one wide skeleton, or of the whole graph.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SearchProgress {
    /// The skeleton's number.
    pub skeleton: u32,
    /// The best weight so far, of it and all below it.
    pub best: Decimal,
    /// The bound on that.
    pub bound: Decimal,
    /// Whether the bound is what has become better, and not the answer.
    pub is_bound: bool,
    /// What made it better.
    pub method: Method,
    /// The time since the work began.
    pub elapsed: Duration,
}

/// The gain and the bound that a method has left behind at some time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    pub(crate) at: Instant,
    pub(crate) method: Method,
    pub(crate) gain: i128,
    pub(crate) bound: i128,
}

/// Hears of all searches for one problem.
pub struct Log<'a> {
    /// In the order in which the methods first ran.
    pub statistics: Vec<MethodStatistics>,
    /// Of the last search.
    pub(crate) nearest: Option<Labels>,
    weights: &'a Weights,
    progress: &'a mut dyn FnMut(SearchProgress),
    began: Instant,
    skeleton: SkeletonId,
    /// The gain and the bound that were last told.
    told: Option<[i128; 2]>,
}

impl<'a> Log<'a> {
    /// Starts the clock.
    pub fn new(weights: &'a Weights, progress: &'a mut dyn FnMut(SearchProgress)) -> Self {
        let (began, skeleton) = (Instant::now(), SkeletonId::new(0));
        Self {
            statistics: Vec::new(),
            nearest: None,
            weights,
            progress,
            began,
            skeleton,
            told: None,
        }
    }

    /// Turns to another search.
    pub fn of(&mut self, skeleton: SkeletonId) -> &mut Self {
        (self.skeleton, self.told) = (skeleton, None);
        self
    }

    /// Tells of those `events` that no other thread had outdone by their time.
    pub(crate) fn tell(&mut self, mut events: Vec<Event>) {
        events.sort_by_key(|event| event.at);
        for Event { at, method, gain, bound } in events {
            let gains = self.told.map_or([gain, bound], |[a, b]| [a.max(gain), b.min(bound)]);
            let before = self.told.replace(gains);
            if before != self.told {
                let weight = |gain| self.weights.oriented(self.weights.worth_at_most(gain));
                let [best, bound] = gains.map(|gain| weight(gain).truncated());
                let is_bound = before.is_some_and(|[known, _]| known == gains[0]);
                let (skeleton, elapsed) = (self.skeleton.number(), at - self.began);
                (self.progress)(SearchProgress {
                    skeleton,
                    best,
                    bound,
                    is_bound,
                    method,
                    elapsed,
                });
            }
        }
    }
}
