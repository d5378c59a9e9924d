//! Bonds from the best down.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::iter::Peekable;

use bondlp_basics::{Decimal, Total};
use bondlp_graph::{Bond, LinkId, Problem};

use crate::exact::error::CountError;
use crate::exact::outside_blocks;
use crate::hypergraph::build;
use crate::hypergraph::lists::Lists;
use crate::hypergraph::rank::{Gains, Ranking};
use crate::many::checked;
use crate::ranked::Ranked;
use crate::route::{Route, all_methods};
use crate::whole::Whole;
use bondlp_search::{Limits, SolveOptions};
use bondlp_search::{Weights, search};

/// Lists distinct bonds from the best down, lazily; with `within`, only those whose weight is
/// within so much of the best.
///
/// # Errors
/// As for [`sample_bonds`](crate::sample_bonds). With a balance the work grows as the bonds get
/// worse, so any item may be an error, and is then the last; the time limit holds for each item anew.
pub fn best_bonds<'a>(
    problem: &'a Problem,
    options: &SolveOptions,
    within: Option<Decimal>,
) -> Result<impl Iterator<Item = Result<Bond, CountError>> + use<'a>, CountError> {
    CountError::refuse_conditions(problem)?;
    let (graph, weights) = (problem.graph(), Weights::of(problem));
    let limits = Limits::new(options, graph.link_count());
    let gain_of = |link| weights.gain(graph.weight(link));
    let source = match Route::of(problem) {
        Route::Balanced(whole, _) => {
            let (instance, mut meter) =
                (whole.weighed(&gain_of), limits.meter.with_share_of_time(0.5));
            // The dual begins at the bound, which the search proves more quickly.
            let ceiling = match instance.is_light() {
                true => search(&instance, &all_methods, None, &limits, &mut meter, None)
                    .incumbent
                    .bound(),
                false => Some(instance.gain_range()[1]),
            };
            let has_empty = !outside_blocks::bonds(problem)?.is_empty();
            Source::Balanced {
                ranked: Box::new(Ranked::new(instance, ceiling, &limits)),
                has_empty,
                whole,
            }
        }
        route => {
            let hypergraph = build::of_problem(problem, matches!(route, Route::Blocks), &limits)?;
            let measure = Gains::new(&hypergraph, &graph.links().map(gain_of).collect());
            let lists = Lists::new(hypergraph, measure, None, &limits.for_linear_work());
            let lists = lists.map_err(|stop| CountError::new(stop, None, &limits))?;
            Source::Blocks(Box::new(Ranking::new(lists).peekable()))
        }
    };
    let (held, floor) = (BTreeMap::new(), None);
    let mut sorted = Sorted { problem, weights, source, within, floor, held, taken: 0 };
    let (options, mut first) = (options.clone(), Some(limits));
    let cancel = options.cancel.clone();
    let cuts = std::iter::from_fn(move || {
        sorted
            .next(&first.take().unwrap_or_else(|| Limits::new(&options, graph.link_count())))
            .transpose()
    });
    Ok(checked(problem, cancel, cuts))
}

/// A cut and its gain.
type Cut = (i128, Vec<LinkId>);

/// Cuts in the order of their gains.
enum Source {
    Blocks(Box<Peekable<Ranking<LinkId>>>),
    Balanced {
        whole: Box<Whole>,
        ranked: Box<Ranked>,
        /// Whether the empty cut counts, and is yet to come.
        has_empty: bool,
    },
}

impl Source {
    /// The next cut, unless it gains less than `floor`.
    fn next(&mut self, floor: Option<i128>, limits: &Limits) -> Result<Option<Cut>, CountError> {
        let reaches = |gain: i128| Some(gain) >= floor;
        match self {
            Self::Blocks(ranking) => Ok(ranking.next_if(|&(gain, _)| reaches(gain))),
            Self::Balanced { whole, ranked, has_empty } => {
                let found = ranked.next(
                    floor.max(has_empty.then_some(1)),
                    limits,
                    &mut limits.for_tables.clone(),
                )?;
                let empty = || (reaches(0) && std::mem::take(has_empty)).then(|| (0, Vec::new()));
                Ok(found.map(|(gain, links)| (gain, whole.in_graph(links))).or_else(empty))
            }
        }
    }
}

/// Puts cuts in the order of their weights. Where gains are rounded, a cut is held back until none
/// that is still to come can be better.
struct Sorted<'a> {
    problem: &'a Problem,
    weights: Weights,
    source: Source,
    within: Option<Decimal>,
    /// The least worth and the least gain that are wanted, once the best cut is known.
    floor: Option<(Total, i128)>,
    /// By their worth, and then by when they were taken.
    held: BTreeMap<(Total, Reverse<usize>), Vec<LinkId>>,
    taken: usize,
}

impl Sorted<'_> {
    fn next(&mut self, limits: &Limits) -> Result<Option<Vec<LinkId>>, CountError> {
        let least_gain = self.floor.as_ref().map(|&(_, gain)| gain);
        if self.weights.is_exact() && (self.within.is_none() || self.floor.is_some()) {
            return Ok(self.source.next(least_gain, limits)?.map(|(_, links)| links));
        }
        let graph = self.problem.graph();
        loop {
            let to_beat = self.held.last_key_value().map(|((worth, _), _)| worth);
            let rival = to_beat.map(|worth| {
                let gain = self.weights.gain_at_least(worth);
                gain + i128::from(self.weights.worth_at_most(gain) <= *worth)
            });
            let Some((_, links)) = self.source.next(least_gain.max(rival), limits)? else { break };
            let worth = self.weights.oriented(links.iter().map(|&link| graph.weight(link)).sum());
            if !self.held.is_empty() {
                let kept = self.held.len() * (4 + links.len() / 4);
                limits
                    .with_default_room()
                    .check(kept, 0)
                    .map_err(|stop| CountError::new(stop, None, limits))?;
            }
            self.taken += 1;
            self.held.insert((worth, Reverse(self.taken)), links);
        }
        let Some(((worth, _), links)) = self.held.pop_last() else { return Ok(None) };
        if let (None, Some(within)) = (&self.floor, self.within) {
            let least = &worth - &within.into();
            let gain = self.weights.gain_at_least(&least);
            self.floor = Some((least, gain));
        }
        Ok(self.floor.as_ref().is_none_or(|(least, _)| worth >= *least).then_some(links))
    }
}
