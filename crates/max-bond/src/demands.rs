//! Demands as a score: +1 for cutting a link that must be cut, -1 for one that must not be.

use bondlp_graph::{Demand, LinkId, Problem};

/// What cutting a link scores.
#[inline]
pub(crate) fn score(problem: &Problem, link: LinkId) -> i64 {
    if problem.demands().is_empty() {
        return 0;
    }
    let has = |demand| i64::from(problem.demands().binary_search(&(link, demand)).is_ok());
    has(Demand::Separate) - has(Demand::Together)
}

/// The score of just the bonds that meet every demand. No bond scores more.
pub(crate) fn full_score(problem: &Problem) -> i64 {
    problem.demands().iter().filter(|(_, demand)| *demand == Demand::Separate).count() as i64
}
