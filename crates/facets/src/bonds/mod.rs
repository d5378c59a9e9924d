//! The bond polytope of a problem: its points, its symmetries and its facets.

mod affine_hull;
mod automorphisms;
mod check;
mod count;
mod direct;
mod error;
mod face;
mod fold;
mod names;
mod oracle;
mod point;

use bondlp_graph::Problem;
pub use check::{
    CheckError, Checker, Comparison, Conjecture, ConjectureError, Finding, link_named,
};
pub use count::{FacetCount, count, count_by_blocks};
pub use direct::{direct_polytope, points};
pub use error::FacetError;
pub use names::{link_names, shown_label};
pub use oracle::{Oracle, OracleError};
pub use point::{DEFAULT_TOLERANCE, Location, PointError, Share};

use crate::{Budget, Polytope};
use fold::Folded;

/// The bond polytope, with its facets in classes under the automorphisms of the graph that keep its
/// edges, non-edges, demands and groups, and under a balance its vertex weights. Time and memory
/// may be exponential in the size of the graph.
///
/// The facets of a sum are folded from those of its skeletons, and then checked against its bonds,
/// which are listed without the decomposition.
///
/// # Errors
/// If there is no bond, or the `budget` runs out.
pub fn polytope(problem: &Problem, budget: &mut Budget) -> Result<Polytope, FacetError> {
    let Some(decomposition) = fold::decomposition(problem) else {
        return direct_polytope(problem, budget);
    };
    let points = points(problem, budget)?;
    let folded = Folded::new(problem, &decomposition, budget)?;
    let facets = folded.facets(points.coordinate_count(), budget)?;
    let Folded { bonds, rank, .. } = { folded };
    let symmetries = direct::symmetries(problem, &points, budget)?;
    let fits = |polytope: &Polytope| {
        bonds == polytope.points().count().into() && rank == polytope.dimension() + 1
    };
    let polytope = Polytope::with_facets(points, &symmetries, facets, budget)?;
    polytope.filter(fits).ok_or(FacetError::Fault)
}
