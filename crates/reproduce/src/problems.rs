//! Short ways to pose the tables' problems and to answer them.

use std::ops::ControlFlow;
use std::time::Duration;

use bondlp_basics::{Cancel, Decimal, Id};
use bondlp_facets::{self as facets, Budget, Polytope};
use bondlp_graph::{Graph, Options, Problem, VertexId};
use bondlp_max_bond::SolveOptions;
use bondlp_model::Model;
use bondlp_polytope_builder::{BuildOptions, Construction};

use crate::error::{Result, mismatch};

pub(crate) const CONSTRUCTIONS: [Construction; 2] = [Construction::Compact, Construction::Paper];

pub(crate) fn augmented(edges: &[[usize; 2]], non_edges: &[[usize; 2]]) -> Result<Problem> {
    let mut options = Options::default();
    options.non_edges =
        non_edges.iter().map(|pair| (pair.map(VertexId::new), Decimal::ZERO)).collect();
    Ok(Problem::new(Graph::from_pairs(0, edges.iter().copied()), &options)?)
}

pub(crate) fn with_empty(graph: Graph) -> Result<Problem> {
    let mut options = Options::default();
    options.with_empty = true;
    Ok(Problem::new(graph, &options)?)
}

pub(crate) fn hull(problem: &Problem) -> Result<Polytope> {
    Ok(facets::direct_polytope(problem, &mut Budget::default())?)
}

pub(crate) fn model(problem: &Problem, construction: Construction) -> Result<Model> {
    let mut options = BuildOptions::default();
    options.construction = construction;
    Ok(bondlp_polytope_builder::build(problem, &options)?.into_model())
}

/// The model's inequalities, and how many of them are irredundant if it is small enough to tell.
pub(crate) fn sizes(model: &Model) -> [String; 2] {
    let needed = bondlp_verify::proof::irredundant_count(model, Duration::MAX, &Cancel::default());
    [
        model.inequality_count().to_string(),
        needed.map(|count| count.to_string()).unwrap_or_default(),
    ]
}

/// A model that is proved to project onto `polytope`.
pub(crate) fn proved_model(
    problem: &Problem,
    construction: Construction,
    polytope: &Polytope,
) -> Result<Model> {
    let model = model(problem, construction)?;
    bondlp_verify::proof::prove(&model, polytope, |_| ControlFlow::Continue(()))
        .map_err(mismatch)?;
    Ok(model)
}

/// The number of points onto whose hull the paper's construction is proved to project.
pub(crate) fn proved_vertices(problem: &Problem) -> Result<usize> {
    let polytope = hull(problem)?;
    proved_model(problem, Construction::Paper, &polytope)?;
    Ok(polytope.points().count())
}

pub(crate) fn optimum(problem: &Problem) -> Result<Decimal> {
    Ok(bondlp_max_bond::solve(problem, &SolveOptions::default())?.bond.weight())
}
