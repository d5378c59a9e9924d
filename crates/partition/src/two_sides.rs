//! The optimal bond of a problem. One that has conditions is a partition into two parts.

use bondlp_graph::Problem;
use bondlp_max_bond::{Solution, SolveError};
use bondlp_search::{SearchProgress, SolveOptions, Unsolved};

use crate::solve::search;

/// Finds the best bond. Without a K5-e minor, a balance and conditions that takes linear time.
///
/// # Errors
/// If there is no bond, or none that meets all that is asked was found in time.
pub fn solve(problem: &Problem, options: &SolveOptions) -> Result<Solution, SolveError> {
    solve_with_progress(problem, options, &mut |_| {})
}

/// As [`solve`], and tells `progress` how its searches are going.
///
/// # Errors
/// As for [`solve`].
pub fn solve_with_progress(
    problem: &Problem,
    options: &SolveOptions,
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<Solution, SolveError> {
    attempt(problem, options, progress, false).map_err(|unsolved| unsolved.error)
}

/// As [`solve_with_progress`]. If it has no bond, it takes a moment to find what comes nearest.
///
/// # Errors
/// As for [`solve`].
pub fn solve_or_nearest(
    problem: &Problem,
    options: &SolveOptions,
    progress: &mut dyn FnMut(SearchProgress),
) -> Result<Solution, Unsolved<SolveError>> {
    attempt(problem, options, progress, true)
}

fn attempt(
    problem: &Problem,
    options: &SolveOptions,
    progress: &mut dyn FnMut(SearchProgress),
    wants_nearest: bool,
) -> Result<Solution, Unsolved<SolveError>> {
    let Some(parts) = problem.as_parts() else {
        return bondlp_max_bond::attempt(problem, options, progress, wants_nearest);
    };
    search(&parts, options, progress, wants_nearest, &|verdict, weights, statistics| match options
        .cancel
        .is_cancelled()
    {
        true => Err(SolveError::Cancelled),
        false => Solution::new(problem, verdict, weights, statistics),
    })
}
