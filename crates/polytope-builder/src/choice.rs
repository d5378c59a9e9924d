//! Which construction suits a question.
//!
//! A bond is **light** when no link gains by being cut. The cut alone then nearly decides the answer,
//! and the flow model's small relaxation finds it. Otherwise connection decides, of which that
//! relaxation knows little and the hull all.

use bondlp_graph::{Problem, Scope};

use crate::bond_model::BondModel;
use crate::error::BuildError;
use crate::flow_model::parted_pair;
use crate::options::{Choice, Construction};

/// For light bonds with groups, the hull is kept if it has at most this many columns, and
/// [`COLUMNS_PER_LINK`] for each link. Beyond that, solvers take longer for it than for the flow model.
const COLUMNS: usize = 20_000;
const COLUMNS_PER_LINK: usize = 6;

/// Whether no link gains by being cut.
pub(crate) fn is_light(problem: &Problem) -> bool {
    let graph = problem.graph();
    let mut weights = graph.links().map(|link| graph.weight(link));
    weights.all(|weight| weight.is_zero() || weight.is_negative() != problem.minimize())
}

/// Has `build` make the model that suits the problem.
pub(crate) fn build_suitable(
    problem: &Problem,
    mut build: impl FnMut(Construction, Choice) -> Result<BondModel, BuildError>,
) -> Result<BondModel, BuildError> {
    let (hull, flow) = (Construction::Compact, Construction::Flow);
    let has_groups = !problem.groups().is_empty();
    if *problem.scope() != Scope::Blocks {
        return build(hull, Choice::Hull);
    }
    if problem.limits_sums() {
        return match is_light(problem) {
            true => build(flow, Choice::LightInBalance),
            false => build(hull, Choice::HeavyInBalance),
        };
    }
    if !((has_groups || parted_pair(problem).is_some()) && is_light(problem)) {
        return build(hull, Choice::Hull);
    }
    let built = build(hull, Choice::Hull)?;
    let most_columns = COLUMNS + COLUMNS_PER_LINK * built.link_count;
    let is_large = has_groups && built.model.column_count() > most_columns;
    if is_large || !built.wide.is_empty() {
        return build(flow, Choice::LightWithLargeHull);
    }
    Ok(built)
}
