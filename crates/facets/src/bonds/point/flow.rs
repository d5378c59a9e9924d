//! A point of the polytope is a flow of 1 through the hypergraph of all bonds.
//!
//! ```text
//! Σ f(arcs into v) − Σ f(arcs with the tail v) = 1 at the root, and 0 at any other node v
//! Σ f(arcs that cut e) + s(e)                  = x(e)      for each link e
//! f ≥ 0,   −radius ≤ s ≤ radius
//! ```
//!
//! Following positive arcs from the root leads to a bond. Taking away as much of it as fits empties
//! an arc, and so lowers the dimension of the flow's face. The arcs of a basic solution are
//! independent, so that dimension is at most the polytope's, and dimension + 1 bonds suffice.

use bondlp_basics::{Groups, Id, IdVec};
use bondlp_graph::LinkId;
use bondlp_max_bond::{Derivations, NodeId};

use super::Mix;
use crate::bonds::face::BestFace;
use crate::feasibility::{ColumnId, Feasibility, RowId, Verdict};
use crate::form::Form;
use crate::{Budget, Fraction, HullError, Integer};

/// About what the LP takes for each entry of its matrix.
const BYTES_PER_ENTRY: usize = 64;

pub(super) enum Outcome {
    Mix(Mix),
    /// A valid inequality that cuts off all points within the radius.
    Cut(Form),
}

/// The rows are the links and then the nodes, and the columns the slacks of all rows and then the arcs.
pub(super) struct Flow<'a> {
    derivations: &'a Derivations,
    link_count: usize,
    /// The common denominator of the point, by which all is multiplied.
    unit: Fraction,
    /// The column of each node's first arc.
    first_arcs: IdVec<NodeId, usize>,
    system: Feasibility,
}

impl<'a> Flow<'a> {
    /// Starts at the bond that is nearest to `point`.
    pub(super) fn new(
        derivations: &'a Derivations,
        point: &[Fraction],
        budget: &mut Budget,
    ) -> Result<Self, HullError> {
        let (link_count, nodes) = (point.len(), NodeId::first(derivations.node_count()));
        let arcs = nodes.clone().flat_map(|node| derivations.arcs_into(node));
        budget.held = BYTES_PER_ENTRY * arcs.map(|(_, links)| 3 + links.len()).sum::<usize>();
        budget.step(0)?;

        let unit = Fraction::from(Fraction::common_denominator(point));
        let mut right: Vec<_> = point.iter().map(|value| value * &unit).collect();
        right.resize(link_count + derivations.node_count() - 2, Fraction::ZERO);
        right.push(unit.clone());
        let pull = |value: &Fraction| Integer::from(((value.to_f64() - 0.5) * 1e6) as i64);
        let nearest = BestFace::new(derivations, point.iter().map(pull).collect(), budget)?;

        // The node that stands for cutting nothing has no row.
        let row_of = |node: NodeId| Some(RowId::new(link_count + node.index().checked_sub(1)?));
        let (mut columns, mut first_arcs) = (Groups::default(), IdVec::default());
        let mut basis: Vec<ColumnId> =
            RowId::first(right.len()).map(|row| columns.push([(row, 1)])).collect();
        basis.truncate(link_count);
        for node in nodes {
            first_arcs.push(columns.len());
            basis.extend(nearest.best_arc(node).map(|place| ColumnId::new(columns.len() + place)));
            for (tails, links) in derivations.arcs_into(node) {
                let cut = links.iter().map(|link| (RowId::new(link.index()), 1));
                let tails = tails.into_iter().filter_map(row_of).map(|row| (row, -1));
                columns.push(cut.chain(tails).chain(row_of(node).map(|row| (row, 1))));
            }
        }
        let system = Feasibility::new(columns, right, basis);
        Ok(Self { derivations, link_count, unit, first_arcs, system })
    }

    /// Goes on from the basis of the last call, whose `radius` was no larger.
    pub(super) fn within(
        &mut self,
        radius: &Fraction,
        budget: &mut Budget,
    ) -> Result<Outcome, HullError> {
        self.system.loosen(self.link_count, radius * &self.unit);
        Ok(match self.system.solve(budget)? {
            Verdict::Feasible(values) => Outcome::Mix(self.bonds_in(values, budget)?),
            Verdict::Infeasible(multipliers) => {
                let (root, links) = (multipliers.last(), &multipliers[..self.link_count]);
                let numbers = || root.into_iter().chain(links);
                let unit = Fraction::common_denominator(numbers());
                Outcome::Cut(Form::new(Vec::from_iter(numbers().map(|number| number.times(&unit)))))
            }
        })
    }

    fn bonds_in(
        &self,
        flow: IdVec<ColumnId, Fraction>,
        budget: &mut Budget,
    ) -> Result<Mix, HullError> {
        let mut left: Vec<Fraction> = flow.values().to_vec();
        // For each node, how many of its arcs are known to be empty.
        let mut emptied = IdVec::<NodeId, usize>::filled(self.first_arcs.len(), 0);
        let mut mix = Mix::new();
        loop {
            budget.step(0)?;
            let (mut columns, mut cut) = (Vec::new(), Vec::<LinkId>::new());
            let mut waiting = vec![self.derivations.root()];
            while let Some(node) = waiting.pop() {
                let arcs = (self.first_arcs[node]..).zip(self.derivations.arcs_into(node));
                let mut arcs = arcs.skip(emptied[node]);
                if let Some((column, (tails, links))) = arcs.find(|arc| !left[arc.0].is_zero()) {
                    emptied[node] = column - self.first_arcs[node];
                    columns.push(column);
                    cut.extend(links);
                    waiting.extend(tails);
                }
            }
            let Some(amount) = columns.iter().map(|&column| &left[column]).min().cloned() else {
                return Ok(mix);
            };
            columns.into_iter().for_each(|column| left[column] = &left[column] - &amount);
            mix.push((&amount / &self.unit, cut));
        }
    }
}
