//! The optimal partition of a problem.

use std::convert::Infallible;

use bondlp_basics::{Decimal, ErrorKind, Total};
use bondlp_graph::{NoPartition, NotAPartition, Partition, PartitionProblem};
use bondlp_max_bond::SolveError;
use bondlp_search::{
    Incumbent, Limits, Log, Method, MethodStatistics, Methods, SearchProgress, SolveOptions,
    Unsolved, Verdict, Weights, best_cut,
};

use crate::pose::Posed;
use crate::route;

/// The best partition that was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartitionSolution {
    /// The partition, checked against the definition.
    pub partition: Partition,
    /// Whether it is proved that no partition is better.
    pub optimal: bool,
    /// No partition's [weight](Partition::weight) is better than this.
    pub bound: Decimal,
    /// The same for [exact weights](Partition::exact_weight), which may have over 38 digits.
    pub exact_bound: Total,
    /// False if the weights have so many digits that they were rounded, and the time then ran out
    /// before a proof. The bound holds all the same.
    pub exact: bool,
    /// What found the partition, and what proved the bound.
    pub method: Methods,
    /// What each method of the search has spent and gained.
    pub statistics: Vec<MethodStatistics>,
}

/// Why there is no [`PartitionSolution`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PartitionError {
    /// It is proved that there is none.
    #[error(transparent)]
    NoPartition(#[from] NoPartition),
    /// The time ran out first.
    #[error("the time ran out before a split that meets all that is asked was found or ruled out")]
    OutOfTime,
    /// A fault in bondlp, which the final check caught.
    #[error("the cut that was found is no partition, which is a fault in bondlp: {0}")]
    Fault(#[from] NotAPartition),
    /// Another fault in bondlp, in the search for two parts.
    #[error(transparent)]
    Bond(SolveError),
    /// [`SolveOptions::cancel`] was raised.
    #[error("the work was cancelled")]
    Cancelled,
}

impl PartitionError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::NoPartition(_) => ErrorKind::NoBond,
            Self::OutOfTime | Self::Cancelled => ErrorKind::PastLimit,
            Self::Fault(_) | Self::Bond(_) => ErrorKind::Fault,
        }
    }
}

/// Finds the best partition, or within the time limit a good one and a bound.
///
/// # Errors
/// If there is no partition, or none was found in time.
pub fn partition(
    problem: &PartitionProblem,
    options: &SolveOptions,
) -> Result<PartitionSolution, PartitionError> {
    partition_with_progress(problem, options, &mut |_| {})
}

/// As [`partition`], and tells `progress` how the search is going.
///
/// # Errors
/// As for [`partition`].
pub fn partition_with_progress(
    problem: &PartitionProblem,
    options: &SolveOptions,
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<PartitionSolution, PartitionError> {
    attempt(problem, options, progress, false).map_err(|unsolved| unsolved.error)
}

/// As [`partition_with_progress`]. If it has no partition, it takes a moment to find what comes nearest.
///
/// # Errors
/// As for [`partition`].
pub fn partition_or_nearest(
    problem: &PartitionProblem,
    options: &SolveOptions,
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<PartitionSolution, Unsolved<PartitionError>> {
    attempt(problem, options, progress, true)
}

fn attempt(
    problem: &PartitionProblem,
    options: &SolveOptions,
    progress: &mut dyn FnMut(SearchProgress),
    wants_nearest: bool,
) -> Result<PartitionSolution, Unsolved<PartitionError>> {
    let no_partition = || NoPartition::of(problem).into();
    let solution = |verdict, weights: &Weights, statistics: &[MethodStatistics]| match verdict {
        _ if options.cancel.is_cancelled() => Err(PartitionError::Cancelled),
        Verdict::Infeasible => Err(no_partition()),
        Verdict::Unknown => Err(PartitionError::OutOfTime),
        Verdict::Found { links, bound: exact_bound, methods: method } => {
            let partition = Partition::from_links(problem, links)?;
            let optimal = exact_bound == *partition.exact_weight();
            let (bound, exact) = (exact_bound.truncated(), optimal || weights.is_exact());
            Ok(PartitionSolution {
                partition,
                optimal,
                bound,
                exact_bound,
                exact,
                method,
                statistics: statistics.to_vec(),
            })
        }
    };
    let Some(bonds) = problem.as_bonds().filter(|_| problem.obstacle().is_none()) else {
        return search(problem, options, progress, wants_nearest, &solution);
    };
    let found = bondlp_max_bond::attempt(&bonds, options, progress, wants_nearest);
    let convert = |error| match error {
        SolveError::NoBond(_) => no_partition(),
        SolveError::OutOfTime => PartitionError::OutOfTime,
        SolveError::Cancelled => PartitionError::Cancelled,
        fault => PartitionError::Bond(fault),
    };
    let found = found.map_err(|unsolved| unsolved.map(convert))?;
    let verdict = Verdict::Found {
        links: found.bond.links().to_vec(),
        bound: found.exact_bound,
        methods: found.method,
    };
    Ok(solution(verdict, &Weights::of(problem.links()), &found.statistics)?)
}

/// Makes an answer, or an error, of a verdict.
type Conclusion<'a, A, E> = dyn Fn(Verdict, &Weights, &[MethodStatistics]) -> Result<A, E> + 'a;

/// The search for any number of parts.
pub(crate) fn search<A, E>(
    problem: &PartitionProblem,
    options: &SolveOptions,
    progress: &mut dyn FnMut(SearchProgress),
    wants_nearest: bool,
    conclude: &Conclusion<'_, A, E>,
) -> Result<A, Unsolved<E>> {
    let (limits, weights) =
        (&Limits::new(options, problem.graph().link_count()), &Weights::of(problem.links()));
    let (mut log, mut calls) = (Log::new(weights, progress), 0);
    let Ok(verdict) = best_cut::<Infallible>(problem.links(), weights, &mut |gain_of, demands| {
        calls += 1;
        if calls > 1 && limits.for_tables.has_expired() {
            return Ok(Incumbent::new(i128::MAX, Method::SpanningForest));
        }
        let Some(posed) =
            problem.obstacle().is_none().then(|| Posed::new(problem, gain_of, demands)).flatten()
        else {
            return Ok(Incumbent::settled(None, Method::SpanningForest));
        };
        let posed = posed.with_heavy_vertices_fixed();
        let start = posed.repaired_plan(limits);
        let (meter, log) = (&mut limits.meter.clone(), Some(&mut log).filter(|_| calls == 1));
        let found =
            bondlp_search::search(&posed.instance, &route::all_methods, start, limits, meter, log);
        Ok(found.incumbent.map(|labels| posed.cut(&labels)))
    });
    conclude(verdict, weights, &log.statistics).map_err(|error| {
        let gain_of = |link| weights.gain(problem.graph().weight(link));
        let has_room = problem.parts() <= problem.graph().vertex_count();
        let posed =
            (wants_nearest && has_room).then(|| Posed::new(problem, &gain_of, &[])).flatten();
        let start = posed.as_ref().and_then(|posed| posed.repaired_plan(limits));
        Unsolved::new(
            error,
            log,
            start,
            posed.as_ref().map(|it| (&it.instance, &it.vertices)),
            limits,
        )
    })
}
