//! The balanced bonds of an instance, from the best down. The planar dual and a state table can each
//! stall where the other is quick, so they take turns of growing length.

use std::cmp::Reverse;

use bondlp_basics::{Id, Meter};
use bondlp_decomposition::{LocalLink, SkeletonId};
use bondlp_search::parameters::ranking::*;
use bondlp_search::parameters::table::STEPS_PER_PAIR;
use bondlp_search::{Instance, Limits, Stop};
use rustc_hash::FxHashSet;

use crate::exact::error::CountError;
use crate::exact::fold;
use crate::hypergraph::rounds::{ByTable, Cut};
use crate::search::complete::dual::{DualListing, Next};

/// A ranking that is under way.
pub struct Ranked {
    instance: Instance,
    dual: Option<ByDual>,
    /// Planned at its first turn.
    table: Option<Result<ByTable, CountError>>,
    is_tables_turn: bool,
    /// The length of a turn.
    steps: u64,
    /// No bond that is still to come gains more. While both methods are at work, also the bonds of
    /// that gain so far.
    last_gain: Option<i128>,
    ties: FxHashSet<Vec<LocalLink>>,
}

impl Ranked {
    /// No bond gains more than `ceiling`. That is `None` if there is none.
    pub fn new(instance: Instance, ceiling: Option<i128>, limits: &Limits) -> Self {
        let ceiling = ceiling.filter(|_| !instance.balance.is_refuted());
        let dual = DualListing::new(&instance, limits).map(|listing| {
            let next = ceiling.map(|gain| -gain);
            ByDual { listing, next, stride: 1, ready: Vec::new(), is_streaming: false }
        });
        let (is_tables_turn, ties) = (dual.is_none(), FxHashSet::default());
        let steps = FIRST_TURN_PER_LINK * instance.link_count() as u64;
        Self { instance, dual, table: None, is_tables_turn, steps, last_gain: ceiling, ties }
    }

    /// The next bond's gain and links, unless it gains less than `floor`.
    ///
    /// # Errors
    /// If neither method finds it within the limits and the steps of `meter`.
    pub fn next(
        &mut self,
        floor: Option<i128>,
        limits: &Limits,
        meter: &mut Meter,
    ) -> Result<Option<Cut>, CountError> {
        if self.last_gain.is_none() {
            return Ok(None);
        }
        loop {
            let has_rival = self.dual.is_some() && !matches!(self.table, Some(Err(_)));
            let mut own = meter.with_steps(if has_rival {
                self.steps.min(meter.left())
            } else {
                meter.left()
            });
            let found = self.take_turn(floor, limits, &mut own);
            let goes_on = meter.spend(own.spent() as usize) && !meter.has_expired();
            match found {
                Ok(Some((gain, mut links))) => {
                    links.sort_unstable();
                    if Some(gain) < self.last_gain {
                        (self.last_gain, self.ties) = (Some(gain), FxHashSet::default());
                    }
                    if Some(gain) == self.last_gain && !self.ties.contains(&links) {
                        self.remember(&links, has_rival);
                        return Ok(Some((gain, links)));
                    }
                }
                Ok(None) => return Ok(None),
                Err(error) if !has_rival || !goes_on => return Err(error),
                Err(_) => {
                    (self.is_tables_turn, self.steps) =
                        (!self.is_tables_turn, self.steps.saturating_add(self.steps / 2));
                }
            }
        }
    }

    /// The method that has given so many bonds of one gain goes on alone.
    fn remember(&mut self, links: &[LocalLink], has_rival: bool) {
        self.ties.extend(has_rival.then(|| links.to_vec()));
        if self.ties.len() == MAX_TIES && self.is_tables_turn {
            self.dual = None;
        } else if self.ties.len() == MAX_TIES {
            self.table = Some(Err(CountError::OutOfTime));
        }
    }

    fn take_turn(
        &mut self,
        floor: Option<i128>,
        limits: &Limits,
        meter: &mut Meter,
    ) -> Result<Option<Cut>, CountError> {
        let stopped = |stop| CountError::new(stop, None, limits);
        if let Some(dual) = self.dual.as_mut().filter(|_| !self.is_tables_turn) {
            let most = floor.map_or(i128::MAX, |floor| -floor);
            return dual
                .next(&self.instance, most, meter)
                .map_err(|Paused| stopped(limits.reason()));
        }
        let table = self.table.get_or_insert_with(|| {
            let tree = fold::plan(SkeletonId::new(0), &self.instance.shape, limits)?;
            ByTable::new(tree, &self.instance, limits).map_err(stopped)
        });
        let pairs = meter.left() / STEPS_PER_PAIR as u64;
        let found = table.as_mut().map_err(|error| error.clone())?.next(
            floor,
            &limits.with_meter(meter.with_steps(pairs)),
            meter,
        );
        if found == Err(Stop::Budget) {
            meter.spend(meter.left() as usize);
        }
        found.map_err(stopped)
    }
}

/// The meter has run out.
struct Paused;

/// The cycles of the dual, in one range of costs after another. A range of several costs is
/// gathered and sorted. One of a single cost is passed on as it comes, however many bonds it has.
struct ByDual {
    listing: DualListing,
    /// The least cost that no range has had, if a bond may have it.
    next: Option<i128>,
    stride: i128,
    /// What is left of the last range, the cheapest last.
    ready: Vec<Cut>,
    is_streaming: bool,
}

impl ByDual {
    fn next(
        &mut self,
        instance: &Instance,
        most: i128,
        meter: &mut Meter,
    ) -> Result<Option<Cut>, Paused> {
        let mut pull = |listing: &mut DualListing| match listing.next(meter) {
            Next::Bond(bond) => Ok(Some((-bond.cost, instance.cut_links(&bond.sides).collect()))),
            Next::End => Ok(None),
            Next::Paused => Err(Paused),
        };
        loop {
            if self.ready.is_empty() && self.is_streaming {
                self.ready = Vec::from_iter(pull(&mut self.listing)?);
                self.is_streaming = !self.ready.is_empty();
            }
            let low = self.next.filter(|&low| low <= most && self.ready.is_empty());
            let Some(low) = low else { return Ok(self.ready.pop_if(|(gain, _)| -*gain <= most)) };
            let (mut high, mut range) = (most.min(low + self.stride - 1), Vec::<Cut>::new());
            self.listing.restart(Some(low - 1), high);
            while low < high
                && let Some(cut) = pull(&mut self.listing)?
            {
                range.push(cut);
                if range.len() == MOST_PER_RANGE {
                    range.sort_by_key(|&(gain, _)| Reverse(gain));
                    high = low.max(-range[MOST_PER_RANGE / 2].0 - 1);
                    range.retain(|&(gain, _)| -gain <= high);
                    self.listing.lower_limit(high);
                }
            }
            range.sort_by_key(|&(gain, _)| gain);
            self.stride = (high + 1 - low) * if range.len() < FEW_PER_RANGE { 2 } else { 1 };
            // Fine costs would take a pass for each of their binary digits, and a long stride far too long.
            self.stride = self.stride.clamp(high / 256, high / 8 + instance.typical_gain());
            (self.ready, self.is_streaming) = (range, low == high);
            self.next = (high < -instance.gain_range()[0]).then_some(high + 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use bondlp_basics::IdVec;
    use bondlp_graph::{Graph, Problem, brute_force};
    use bondlp_search::SolveOptions;
    use bondlp_testkit::{Rng, any_options, random_connected};
    use itertools::Itertools;

    use super::*;
    use crate::route::Route;

    #[test]
    fn methods_that_take_turns_give_each_bond_once_and_in_order() {
        let (mut rng, mut by_both) = (Rng::with_seed(1), 0);
        for _ in 0..1500 {
            let graph = Graph::from_pairs(0, random_connected(4..=8, 2, &mut rng));
            let mut options = any_options(graph.vertex_count(), &mut rng);
            options.with_empty = false;
            let Ok(problem) = Problem::new(graph, &options) else { continue };
            let Route::Balanced(whole, _) = Route::of(&problem) else { continue };
            let gains: IdVec<_, _> = problem.graph().links().map(|_| rng.i128(-3..=0)).collect();
            let limits = &Limits::new(&SolveOptions::default(), 0);
            let mut ranked = Ranked::new(whole.weighed(&|link| gains[link]), Some(0), limits);
            let all = std::iter::from_fn(|| {
                ranked.steps = rng.u64(2..300);
                ranked.is_tables_turn = ranked.dual.is_none() || rng.bool();
                ranked.next(None, limits, &mut Meter::unlimited()).unwrap()
            });
            let all = all.collect_vec();
            assert!(all.is_sorted_by_key(|cut| -cut.0), "{problem:?}");
            by_both +=
                usize::from(all.len() > 2 && ranked.dual.is_some() && ranked.table.is_some());
            let found = all.into_iter().map(|cut| whole.in_graph(cut.1)).sorted().collect_vec();
            assert_eq!(
                found,
                brute_force::bonds(&problem).unwrap().into_iter().sorted().collect_vec()
            );
        }
        assert!(by_both > 20, "{by_both}");
    }
}
