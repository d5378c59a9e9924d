//! The size of a model as the paper counts it: the facets of its own polyhedron.
//!
//! An inequality that is tight on all feasible points is an equation, and does not count. Each of
//! the others is dropped in turn if the rest imply it, and those that remain are one for each facet.

use std::ops::ControlFlow;
use std::time::Duration;

use bondlp_basics::{Cancel, Meter};
use bondlp_model::Model;

use super::simplex::{Simplex, Stopped};

/// The work takes an exact LP for each inequality, so larger models are not tried.
const MAX_INEQUALITIES: usize = 1000;
/// About a second. A pivot counts as a step for each non-zero of the model.
const MAX_STEPS: u64 = 50_000_000;

/// How many of the [inequalities](Model::inequality_count) of `model` are irredundant.
///
/// `None` for a MILP, for a model that is infeasible, has over 1,000 inequalities or takes too many
/// pivots, and if `time_limit` passes or `cancel` is raised.
pub fn irredundant_count(model: &Model, time_limit: Duration, cancel: &Cancel) -> Option<usize> {
    let is_small_lp = model.integer_count() == 0 && model.inequality_count() <= MAX_INEQUALITIES;
    if !is_small_lp || model.unknown_column().is_some() {
        return None;
    }
    count(model, Meter::new(time_limit, cancel).with_steps(MAX_STEPS)).ok()?
}

fn count(model: &Model, mut meter: Meter) -> Result<Option<usize>, Stopped> {
    let watcher = &mut || match meter.spend(model.nonzero_count()) {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(()),
    };
    let mut simplex = Simplex::new(model);
    if !simplex.find_start(watcher)? {
        return Ok(None);
    }
    simplex.forget_multipliers();
    let mut candidates = Vec::new();
    for variable in simplex.signed_variables() {
        if simplex.becomes_positive(variable, watcher)? {
            candidates.push(variable);
        }
    }
    let mut needed = 0;
    for variable in candidates {
        match simplex.without_sign_of(variable, watcher)? {
            Some(smaller) => simplex = smaller,
            None => needed += 1,
        }
    }
    Ok(Some(needed))
}
