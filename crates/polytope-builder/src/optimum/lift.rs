//! A feasible point of a compact or flow model over a given bond.

use bondlp_basics::{IdVec, Integer};
use bondlp_graph::{Bond, Problem, VertexId};
use bondlp_model::{ColumnId, Model};

use super::cone_solver::ConeSolver;
use super::duals::Duals;
use super::price::Price;
use crate::bond_model::BondModel;
use crate::layout::{ConeKind, Layout};
use crate::links::link_column;

/// A value for each column of the model of `problem`, at which it cuts just the links of `bond`.
/// `None` for the paper's construction.
pub fn lift(problem: &Problem, built: &BondModel, bond: &Bond) -> Option<Vec<u32>> {
    let (graph, model) = (problem.graph(), built.model());
    let mut values = IdVec::filled(model.column_count(), 0);
    bond.links().iter().for_each(|&link| values[link_column(link)] = 1);
    let mut is_inside = IdVec::filled(graph.vertex_count(), false);
    bond.side().iter().for_each(|&vertex| is_inside[vertex] = true);
    match &built.flow {
        Some(flow) => flow.lift(&mut values),
        None => {
            lift_cones(model, built.layout.as_ref()?, built.link_count, &is_inside, &mut values)
        }
    }
    if let Some(sides) = built.sides {
        sides.lift(problem, &is_inside, &mut values);
        built.balance.lift_first_side(problem, sides, &mut values);
    }
    built.faces.lift(model, &mut values);
    built.balance.lift_carries(model, &mut values);
    Some(values.values().to_vec())
}

fn lift_cones(
    model: &Model,
    layout: &Layout,
    link_count: usize,
    is_inside: &IdVec<VertexId, bool>,
    values: &mut IdVec<ColumnId, u32>,
) {
    for (value, &[u, v]) in values.values_mut()[link_count..].iter_mut().zip(&layout.virtual_ends) {
        *value = (is_inside[u] != is_inside[v]).into();
    }

    // A skeleton's part of the bond is its best when just those links have a positive price.
    let price = |value: u32| Price::new(Integer::from(if value == 1 { 2 } else { -2 }));
    let mut solver = ConeSolver::new(Duals::new(model), layout);
    for (cone, links) in layout.links.iter() {
        let Some(&cut_link) = links.iter().find(|&&link| values[link] == 1) else { continue };
        if let ConeKind::Flow(flow) = &layout.cones[cone].kind {
            flow.lift(values);
            continue;
        }
        links.iter().for_each(|&link| solver.duals.reduced_costs[link] = price(values[link]));
        solver.enter(cone);
        solver.solve(cone, cut_link, price(1));
        solver.ones(cone).for_each(|column| values[column] = 1);
    }
}
