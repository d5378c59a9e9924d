//! The hull of all bonds, which takes no account of the decomposition.

use bondlp_basics::Id;
use bondlp_graph::{Bond, NoBond, Options, Problem};

use super::automorphisms::automorphisms;
use super::error::FacetError;
use crate::{Budget, HullError, Points, Polytope};

/// The bonds as 0/1 points: the vertices of the polytope.
///
/// # Errors
/// If there is no bond, or the `budget` runs out.
pub fn points(problem: &Problem, budget: &mut Budget) -> Result<Points, FacetError> {
    if problem.has_conditions() {
        return Err(FacetError::Conditions);
    }
    let bonds = list(problem, budget)?;
    if bonds.is_empty() {
        return Err(NoBond::of(problem).into());
    }
    Ok(Points::new(problem.graph().link_count(), bonds)?)
}

/// As [`polytope`](crate::polytope), but always as the hull of all bonds. That is far slower on a
/// sum, and rests on no theorem about sums.
///
/// # Errors
/// If there is no bond, or the `budget` runs out.
pub fn direct_polytope(problem: &Problem, budget: &mut Budget) -> Result<Polytope, FacetError> {
    Ok(hull(problem, points(problem, budget)?, budget)?)
}

/// Whether there are groups, a balance or conditions, which no demand on links expresses.
pub(super) fn constrains_vertices(problem: &Problem) -> bool {
    !problem.groups().is_empty() || problem.side_range().is_some() || problem.has_conditions()
}

/// Each bond as the links that it cuts, in rising order.
pub(super) fn list(problem: &Problem, budget: &mut Budget) -> Result<Vec<Vec<usize>>, HullError> {
    let link_count = problem.graph().link_count();
    budget.admit(link_count, 0)?;
    // All that is asked is met here, so that the budget is heard also while no bond meets it.
    let mut options = Options::default();
    (options.with_empty, options.per_component) = (problem.with_empty(), problem.per_component());
    options.largest_component = !problem.left_out().is_empty();
    let undemanding =
        Problem::new(problem.graph().clone(), &options).expect("its non-edges were checked before");
    let is_selective = !problem.demands().is_empty() || constrains_vertices(problem);
    let mut bonds = Vec::new();
    for bond in bondlp_max_bond::bonds(&undemanding) {
        if !is_selective || Bond::from_links(problem, bond.links().to_vec()).is_ok() {
            bonds.push(Vec::from_iter(bond.links().iter().map(|link| link.index())));
        }
        budget.admit(link_count, bonds.len())?;
    }
    Ok(bonds)
}

/// The hull of `points`, which the symmetries of `problem` keep.
pub(super) fn hull(
    problem: &Problem,
    points: Points,
    budget: &mut Budget,
) -> Result<Polytope, HullError> {
    let symmetries = symmetries(problem, &points, budget)?;
    Polytope::hull(points, &symmetries, budget)
}

pub(super) fn symmetries(
    problem: &Problem,
    points: &Points,
    budget: &mut Budget,
) -> Result<Vec<Vec<usize>>, HullError> {
    automorphisms(problem, || budget.admit(points.coordinate_count(), points.count()))
}
