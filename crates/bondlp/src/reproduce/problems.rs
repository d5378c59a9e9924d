//! Short ways to pose the tables' problems and to answer them.

use std::ops::ControlFlow;

use anyhow::Result;
use bondlp::facets::{self, Budget, Polytope};
use bondlp::model::Model;
use bondlp::{
    BuildOptions, Construction, Decimal, Graph, Id, Options, Problem, SolveOptions, VertexId,
};

use super::Mismatch;

pub(super) const CONSTRUCTIONS: [Construction; 2] = [Construction::Compact, Construction::Paper];

pub(super) fn augmented(edges: &[[usize; 2]], non_edges: &[[usize; 2]]) -> Result<Problem> {
    let mut options = Options::default();
    options.non_edges =
        non_edges.iter().map(|pair| (pair.map(VertexId::new), Decimal::ZERO)).collect();
    Ok(Problem::new(Graph::from_pairs(0, edges.iter().copied()), &options)?)
}

pub(super) fn with_empty(graph: Graph) -> Result<Problem> {
    let mut options = Options::default();
    options.with_empty = true;
    Ok(Problem::new(graph, &options)?)
}

pub(super) fn hull(problem: &Problem) -> Result<Polytope> {
    Ok(facets::polytope(problem, &mut Budget::default())?)
}

pub(super) fn model(problem: &Problem, construction: Construction) -> Result<Model> {
    let mut options = BuildOptions::default();
    options.construction = construction;
    Ok(bondlp::build(problem, &options)?.into_model())
}

/// A model that is proved to project onto `polytope`.
pub(super) fn proved_model(
    problem: &Problem,
    construction: Construction,
    polytope: &Polytope,
) -> Result<Model> {
    let model = model(problem, construction)?;
    facets::prove(&model, polytope, |_| ControlFlow::Continue(()))
        .map_err(|error| Mismatch(error.to_string()))?;
    Ok(model)
}

/// The number of points onto whose hull the paper's construction is proved to project.
pub(super) fn proved_vertices(problem: &Problem) -> Result<usize> {
    let polytope = hull(problem)?;
    proved_model(problem, Construction::Paper, &polytope)?;
    Ok(polytope.points().count())
}

pub(super) fn optimum(problem: &Problem) -> Result<Decimal> {
    Ok(bondlp::solve(problem, &SolveOptions::default())?.bond.weight())
}
