//! The optimal bond of a problem.

use std::borrow::Cow;

use bondlp_basics::{Decimal, ErrorKind, Id, Total, side_by_side};
use bondlp_decomposition::Decomposition;
use bondlp_graph::{Bond, Demand, LinkId, NoBond, NotABond, Problem, Scope};
use bondlp_search::{
    Incumbent, Limits, Log, Method, MethodStatistics, Methods, SearchProgress, SolveOptions,
    Unsolved, Verdict, Weights, best_cut,
};

use crate::exact::optimum::{Bondless, optimum};
use crate::exact::outside_blocks;
use crate::route::{self, Route};
use crate::run::Run;
use crate::whole::Whole;

/// The best bond that was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The bond, checked against the definition.
    pub bond: Bond,
    /// Whether it is proved that no bond is better.
    pub optimal: bool,
    /// No bond's [weight](Bond::weight) is better than this. It is the bond's own if that is optimal.
    pub bound: Decimal,
    /// The same for [exact weights](Bond::exact_weight), which may have over 38 digits.
    pub exact_bound: Total,
    /// False if the weights have so many digits that they were rounded, and the time then ran out
    /// before a proof. The bound holds all the same.
    pub exact: bool,
    /// What found the bond, and what proved the bound.
    pub method: Methods,
    /// What each method of the search has spent and gained. It is empty if there was no search.
    pub statistics: Vec<MethodStatistics>,
}

impl Solution {
    /// Checks the bond of a verdict.
    #[doc(hidden)]
    pub fn new(
        problem: &Problem,
        verdict: Verdict,
        weights: &Weights,
        statistics: &[MethodStatistics],
    ) -> Result<Self, SolveError> {
        match verdict {
            Verdict::Infeasible => Err(NoBond::of(problem).into()),
            Verdict::Unknown => Err(SolveError::OutOfTime),
            Verdict::Found { links, bound: exact_bound, methods: method } => {
                let bond = Bond::from_links(problem, links)?;
                let optimal = exact_bound == *bond.exact_weight();
                let (bound, exact) = (exact_bound.truncated(), optimal || weights.is_exact());
                Ok(Self {
                    bond,
                    optimal,
                    bound,
                    exact_bound,
                    exact,
                    method,
                    statistics: statistics.to_vec(),
                })
            }
        }
    }
}

/// Why there is no [`Solution`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// It is proved that there is none.
    #[error(transparent)]
    NoBond(#[from] NoBond),
    /// The time ran out first.
    #[error("the time ran out before a bond that meets all that is asked was found or ruled out")]
    OutOfTime,
    /// A fault in bondlp, which the final check caught.
    #[error("the cut that was found is no bond, which is a fault in bondlp: {0}")]
    Fault(#[from] NotABond),
    /// Another fault in bondlp: the skeleton with this number was found to have no bond.
    #[error("skeleton s{0} was found to have no bond at all, which is a fault in bondlp")]
    BondlessSkeleton(u32),
    /// [`SolveOptions::cancel`] was raised.
    #[error("the work was cancelled")]
    Cancelled,
}

impl SolveError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::NoBond(_) => ErrorKind::NoBond,
            Self::OutOfTime | Self::Cancelled => ErrorKind::PastLimit,
            Self::Fault(_) | Self::BondlessSkeleton(_) => ErrorKind::Fault,
        }
    }
}

/// Finds the best bond. Without a K5-e minor and a balance that takes linear time.
///
/// # Errors
/// If there is no bond, or none that meets the demands was found in time.
pub fn solve(problem: &Problem, options: &SolveOptions) -> Result<Solution, SolveError> {
    attempt(problem, options, &mut |_| {}, false).map_err(|unsolved| unsolved.error)
}

/// As [`solve`], and tells `progress` how its searches are going. If there is no answer, it seeks what
/// comes nearest if that is wanted. It takes no problem that [has conditions](Problem::has_conditions).
///
/// # Errors
/// As for [`solve`].
#[doc(hidden)]
pub fn attempt(
    problem: &Problem,
    options: &SolveOptions,
    progress: &mut dyn FnMut(SearchProgress),
    wants_nearest: bool,
) -> Result<Solution, Unsolved<SolveError>> {
    let limits = Limits::new(options, problem.graph().link_count());
    let (first, weights) = side_by_side(
        problem.graph().link_count(),
        || Prepared::of(problem),
        || Weights::of(problem),
    );
    let start = options.start.clone().and_then(|links| Bond::from_links(problem, links).ok());
    let (mut log, mut calls) = (Log::new(&weights, progress), 0);
    let verdict = best_cut(problem, &weights, &mut |gain_of, demands: &[(LinkId, Demand)]| {
        calls += 1;
        if calls > 1 && limits.for_tables.has_expired() {
            return Ok(Incumbent::new(i128::MAX, Method::Decomposition));
        }
        let start = start.as_ref().filter(|_| calls == 1);
        let run = &mut Run::new(problem, gain_of, start, &limits, &mut log);
        let add = |problem: Cow<'_, Problem>, &(link, demand): &(LinkId, Demand)| {
            Cow::Owned(problem.into_owned().with_demand(link, demand))
        };
        match demands.iter().fold(Cow::Borrowed(problem), add) {
            Cow::Borrowed(_) => first.solve(problem, weights.is_short(), start, run),
            Cow::Owned(problem) => {
                Prepared::of(&problem).solve(&problem, weights.is_short(), None, run)
            }
        }
    });
    let verdict = verdict.and_then(|it| {
        if limits.meter.is_cancelled() { Err(SolveError::Cancelled) } else { Ok(it) }
    });
    verdict.and_then(|it| Solution::new(problem, it, &weights, &log.statistics)).map_err(|error| {
        // Without a choice of bonds, no other balance would help.
        let has_choice = problem.side_range().is_some() && *problem.scope() == Scope::Blocks;
        let whole = (wants_nearest && has_choice).then(|| Whole::of(problem)).flatten();
        let instance =
            whole.as_ref().map(|it| it.weighed(&|link| weights.gain(problem.graph().weight(link))));
        Unsolved::new(
            error,
            log,
            None,
            instance.as_ref().zip(whole.as_ref().map(|it| &it.vertices)),
            &limits,
        )
    })
}

/// A [`Route`], with what it needs whatever the weights.
enum Prepared {
    Nowhere,
    Blocks(Decomposition),
    Balanced(Box<Whole>),
}

impl Prepared {
    fn of(problem: &Problem) -> Self {
        match Route::of(problem) {
            Route::Nowhere => Self::Nowhere,
            Route::Blocks => Self::Blocks(Decomposition::of(problem)),
            Route::Balanced(whole, _) => Self::Balanced(whole),
        }
    }

    fn solve(
        &self,
        problem: &Problem,
        is_short: bool,
        start: Option<&Bond>,
        run: &mut Run<'_, '_>,
    ) -> Result<Incumbent<Vec<LinkId>>, SolveError> {
        let mut best = match self {
            Self::Nowhere => Incumbent::settled(None, Method::Decomposition),
            Self::Blocks(decomposition) => in_blocks(problem, decomposition, is_short, run)?,
            Self::Balanced(whole) => run.search_whole(whole, &route::all_methods, run.limits),
        };
        for bond in outside_blocks::bonds(problem)?.iter().rev().chain(start) {
            best.admit(bond.links().iter().copied().map(run.gain_of).sum(), bond.links().to_vec());
        }
        Ok(best)
    }
}

fn in_blocks(
    problem: &Problem,
    decomposition: &Decomposition,
    is_short: bool,
    run: &mut Run<'_, '_>,
) -> Result<Incumbent<Vec<LinkId>>, SolveError> {
    let by_cuts = route::tries_minimum_cuts(problem, decomposition, run.gain_of, run.limits)
        .and_then(|limits| {
            Some(run.search_whole(&Whole::of(problem)?, &route::minimum_cuts, &limits))
        });
    let by_cuts = match by_cuts {
        Some(best) if run.limits.accepts(&best) => return Ok(best),
        unsettled => unsettled,
    };
    let best =
        (if is_short { optimum::<i64> } else { optimum::<i128> })(problem, decomposition, run);
    let mut best = best.map_err(|Bondless(id)| SolveError::BondlessSkeleton(id.number()))?;
    by_cuts.into_iter().for_each(|by_cuts| best.merge(by_cuts));
    Ok(best)
}
