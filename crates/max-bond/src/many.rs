//! Questions about more than one bond: how many, which, and some at random.

use std::time::Duration;

use bondlp_basics::Cancel;
use bondlp_bond_tables::EveryState;
use bondlp_decomposition::LocalLink;
use bondlp_graph::{Bond, BondChecker, LinkId, Problem};
use fastrand::Rng;
use itertools::{Either, Itertools};
use num_bigint::BigUint;

use crate::exact::error::CountError;
use crate::exact::{count, fold, list, outside_blocks};
use crate::hypergraph::build;
use crate::hypergraph::lists::Lists;
use crate::hypergraph::sample::{Counts, Sampler};
use crate::route::Route;
use crate::whole::Whole;
use bondlp_search::{Imbalance, Limits, SolveOptions};

/// Counts the bonds that meet all that is asked, and the empty cut if that counts. Without a K5-e
/// minor and a balance it takes a linear number of operations on big integers.
///
/// # Errors
/// If the budget or the time limit of `options` does not suffice.
pub fn count_bonds(problem: &Problem, options: &SolveOptions) -> Result<BigUint, CountError> {
    CountError::refuse_conditions(problem)?;
    let limits = Limits::new(options, problem.graph().link_count());
    let in_blocks = match Route::of(problem) {
        Route::Balanced(whole, balance) => {
            balanced_counts(&whole, &balance, false, &limits)?.total()
        }
        Route::Blocks => count::in_blocks(problem, &limits)?,
        Route::Nowhere => None,
    };
    Ok(in_blocks.map(BigUint::from).unwrap_or_default() + outside_blocks::bonds(problem)?.len())
}

fn balanced_counts(
    whole: &Whole,
    balance: &Imbalance,
    with_empty: bool,
    limits: &Limits,
) -> Result<Lists<LocalLink, Counts>, CountError> {
    let tree = fold::plan(whole.skeleton, &whole.instance.shape, limits)?;
    let mut hypergraph = build::of_tree(&tree, &balance.loads, &EveryState, limits)
        .map_err(|stop| CountError::new(stop, Some(whole.skeleton), limits))?;
    if with_empty {
        hypergraph.admit_empty_cut(balance.gap[0]);
    }
    Lists::new(hypergraph, Counts, Some(balance.gap), limits)
        .map_err(|stop| CountError::new(stop, None, limits))
}

/// Every cut that meets the balance, unless they are more than the budget.
pub(crate) fn all_balanced(
    problem: &Problem,
    whole: Box<Whole>,
    balance: &Imbalance,
    limits: &Limits,
) -> Result<impl Iterator<Item = Vec<LinkId>> + use<>, CountError> {
    let with_empty = !outside_blocks::bonds(problem)?.is_empty();
    let counts = balanced_counts(&whole, balance, with_empty, limits)?;
    if counts.total().is_some_and(|total| BigUint::from(total) > limits.budget.into()) {
        return Err(CountError::TooManySums { budget: limits.budget });
    }
    Ok(Sampler::new(counts).into_all().map(move |links| whole.in_graph(links)))
}

/// A sampler, and what turns its links into the graph's.
enum AnySampler {
    Blocks(Sampler<LinkId>),
    Whole(Sampler<LocalLink>, Box<Whole>),
}

fn sampler(problem: &Problem, limits: &Limits) -> Result<AnySampler, CountError> {
    CountError::refuse_conditions(problem)?;
    let hypergraph = match Route::of(problem) {
        Route::Balanced(whole, balance) => {
            let with_empty = !outside_blocks::bonds(problem)?.is_empty();
            let counts = balanced_counts(&whole, &balance, with_empty, limits)?;
            return Ok(AnySampler::Whole(Sampler::new(counts), whole));
        }
        route => build::of_problem(problem, matches!(route, Route::Blocks), limits)?,
    };
    let counts = Lists::new(hypergraph, Counts, None, &limits.for_linear_work());
    let counts = counts.map_err(|stop| CountError::new(stop, None, limits))?;
    Ok(AnySampler::Blocks(Sampler::new(counts)))
}

/// Checks each cut against the definition, and ends after the first error.
pub(crate) fn checked(
    problem: &Problem,
    cancel: Cancel,
    cuts: impl Iterator<Item = Result<Vec<LinkId>, CountError>>,
) -> impl Iterator<Item = Result<Bond, CountError>> {
    let mut checker = BondChecker::new(problem);
    let bonds = cuts.map(move |cut| match cancel.is_cancelled() {
        true => Err(CountError::Cancelled),
        false => Ok(checker.check(cut?)?),
    });
    bonds.take_while_inclusive(Result::is_ok)
}

/// Draws bonds independently and exactly uniformly, without end; none if there is none. The same
/// `seed` gives the same bonds.
///
/// # Errors
/// As for [`count_bonds`], though it keeps more in memory. An item is an error only after a fault
/// or a cancellation, and is then the last.
pub fn sample_bonds<'a>(
    problem: &'a Problem,
    options: &SolveOptions,
    seed: u64,
) -> Result<impl Iterator<Item = Result<Bond, CountError>> + use<'a>, CountError> {
    let limits = Limits::new(options, problem.graph().link_count());
    let (mut sampler, mut rng) = (sampler(problem, &limits)?, Rng::with_seed(seed));
    let cuts = std::iter::from_fn(move || match &mut sampler {
        AnySampler::Blocks(sampler) => sampler.draw(&mut rng),
        AnySampler::Whole(sampler, whole) => Some(whole.in_graph(sampler.draw(&mut rng)?)),
    });
    Ok(checked(problem, options.cancel.clone(), cuts.map(Ok)))
}

/// Lists the bonds, the empty cut first if it counts, in space linear in the graph.
///
/// Between two bonds it takes O(n² m) time at most. Demands, groups, a balance and conditions are
/// met by leaving bonds out, so with them the wait can be long; [`list_bonds`] avoids that where it can.
///
/// # Panics
/// If it comes upon a cut that is no bond, which would be a fault in bondlp.
pub fn bonds(problem: &Problem) -> impl Iterator<Item = Bond> {
    let mut options = SolveOptions::default();
    options.time_limit = Duration::MAX;
    list::bonds(problem, &options, Limits::new(&options, 0))
        .map(|bond| bond.expect("only bonds are listed"))
}

/// As [`bonds`], but with groups or a balance it walks their state table, if that fits the budget,
/// and so leaves nothing out. The time limit holds for each item anew. An error is the last
/// item.
pub fn list_bonds<'a>(
    problem: &'a Problem,
    options: &SolveOptions,
) -> impl Iterator<Item = Result<Bond, CountError>> + use<'a> {
    let is_selective = !problem.groups().is_empty() || problem.side_range().is_some();
    let links = problem.graph().link_count();
    let limits = Limits::new(options, links);
    let cuts = match is_selective
        .then(|| sampler(problem, &limits.within_budget(options.budget, links)))
    {
        Some(Ok(AnySampler::Blocks(sampler))) => Either::Left(sampler.into_all()),
        Some(Ok(AnySampler::Whole(sampler, whole))) => {
            Either::Right(sampler.into_all().map(move |links| whole.in_graph(links)))
        }
        // The plain listing needs no budget, and meets a fault or a cancellation for itself.
        None | Some(Err(_)) => {
            let refusal = CountError::refuse_conditions(problem).err().map(Err);
            let all = refusal.into_iter().chain(list::bonds(problem, options, limits));
            return Either::Right(all.take_while_inclusive(Result::is_ok));
        }
    };
    Either::Left(checked(problem, options.cancel.clone(), cuts.map(Ok)))
}
