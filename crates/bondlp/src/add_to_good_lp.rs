//! A bond as part of a user's own `good_lp` problem.

use good_lp::{Constraint, Expression, ProblemVariables, Variable};

use crate::{BuildError, BuildOptions, Problem};

/// The variables and constraints that make a bond.
#[derive(Debug)]
#[non_exhaustive]
pub struct BondVariables {
    /// For each edge and then each non-edge, in order: 1 when it is cut.
    pub edges: Vec<Variable>,
    /// For each vertex, in order: its side, 0 or 1. Empty without [`BuildOptions::sides`].
    pub sides: Vec<Variable>,
    /// The weight of the bond.
    pub weight: Expression,
    /// They bind once they are added to the solver's model, as by `with_all`.
    pub constraints: Vec<Constraint>,
}

/// Adds the model of `problem` to `variables`, for any back end.
///
/// Constraints of your own cut the polytope at points that need not be bonds. Ask for
/// [`BuildOptions::integer`] then: it makes an integer program, of which the model is the relaxation.
///
/// Most back ends stop at a relative gap of 1e-4 and call that optimal, so set yours to 0.
///
/// # Errors
/// As for [`build`](crate::build).
pub fn add_to_good_lp(
    problem: &Problem,
    options: &BuildOptions,
    variables: &mut ProblemVariables,
) -> Result<BondVariables, BuildError> {
    let built = crate::build(problem, options)?;
    let added = bondlp_emitter::embed(built.model(), variables);
    let graph = problem.graph();
    let side_columns = graph.vertices().filter_map(|vertex| built.side_column(vertex));
    Ok(BondVariables {
        edges: graph.links().map(|link| added.variable(built.link_column(link))).collect(),
        sides: side_columns.map(|column| added.variable(column)).collect(),
        weight: added.objective,
        constraints: added.constraints,
    })
}
