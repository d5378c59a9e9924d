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

use std::iter::zip;

use bondlp_basics::{Groups, Id, IdVec};
use bondlp_graph::LinkId;
use bondlp_max_bond::{Derivations, NodeId};

use super::{Mix, cuts_off};
use crate::bonds::face::{Arc, BestFace};
use crate::feasibility::{ColumnId, Feasibility, RowId, Verdict};
use crate::form::Form;
use crate::{Budget, Fraction, HullError, Integer};

/// About what the LP takes for each entry of its matrix.
const BYTES_PER_ENTRY: usize = 64;
/// The shares of the tolerance that are tried in turn, so that the nearby point is among the nearest.
const TOLERANCE_DIVISORS: [i64; 3] = [1_000_000, 1000, 1];

pub(super) enum Outcome {
    Mix(Mix),
    /// A valid inequality that cuts off all points within the radius.
    Cut(Form),
}

/// A mix within `tolerance` of `point`, which is the point's own if it has one; or else a cut.
pub(super) fn decide(
    derivations: &Derivations,
    point: &[Fraction],
    tolerance: &Fraction,
    budget: &mut Budget,
) -> Result<Outcome, HullError> {
    // A solver's point is mostly 0, and so lies on a face that has far fewer arcs.
    let pin =
        |value: &Fraction| i64::from(*value >= Fraction::ONE) - i64::from(*value <= Fraction::ZERO);
    let pins: Vec<i64> = point.iter().map(pin).collect();
    let on_face =
        Flow::new(derivations, point, &pins, budget)?.nearest(point, tolerance, budget)?;
    if matches!(on_face, Outcome::Mix(_)) || pins.iter().all(|&pin| pin == 0) {
        return Ok(on_face);
    }
    Flow::new(derivations, point, &vec![0; point.len()], budget)?.nearest(point, tolerance, budget)
}

/// The rows are the links and then the nodes, and the columns the slacks of all rows and then the arcs.
struct Flow<'a> {
    /// The arcs that may be used, in the order of their columns.
    arcs: Groups<NodeId, Arc<'a>>,
    link_count: usize,
    /// The common denominator of the point, by which all is multiplied.
    unit: Fraction,
    system: Feasibility,
}

impl<'a> Flow<'a> {
    /// On the face that is best under the weights `pins`. It starts at the bond nearest to `point`.
    fn new(
        derivations: &'a Derivations,
        point: &[Fraction],
        pins: &[i64],
        budget: &mut Budget,
    ) -> Result<Self, HullError> {
        let link_count = point.len();
        let face =
            BestFace::new(derivations, pins.iter().map(|&pin| pin.into()).collect(), budget)?;
        let pull = |(value, pin): (&Fraction, &i64)| {
            let towards = ((value.to_f64().clamp(0.0, 1.0) - 0.5) * 1e6) as i64;
            Integer::from(towards + pin * 1_000_000 * link_count as i64)
        };
        let nearest = BestFace::new(derivations, zip(point, pins).map(pull).collect(), budget)?;

        // The first node stands for cutting nothing, and has no row.
        let mut rows = IdVec::<NodeId, Option<RowId>>::filled(derivations.node_count(), None);
        let used = face.used_nodes().into_iter().filter(|node| node.index() > 0);
        let row_count =
            used.fold(link_count, |row, node| rows[node].insert(RowId::new(row)).index() + 1);
        let all = rows
            .iter()
            .filter(|(_, row)| row.is_some())
            .flat_map(|(node, _)| face.tight_arcs(node));
        budget.held = BYTES_PER_ENTRY * all.map(|(_, links)| 3 + links.len()).sum::<usize>();
        budget.step(0)?;

        let (mut columns, mut arcs) = (Groups::default(), Groups::default());
        let mut basis: Vec<ColumnId> =
            RowId::first(row_count).map(|row| columns.push([(row, 1)])).collect();
        basis.truncate(link_count);
        for (node, &head) in rows.iter() {
            arcs.push(head.iter().flat_map(|_| face.tight_arcs(node)));
            let first = arcs[node].iter().position(|&arc| nearest.is_tight(node, arc));
            basis.extend(first.map(|place| ColumnId::new(columns.len() + place)));
            for (tails, links) in &arcs[node] {
                let cut = links.iter().map(|link| (RowId::new(link.index()), 1));
                let tails = tails.iter().filter_map(|&tail| Some((rows[tail]?, -1)));
                columns.push(cut.chain(tails).chain(head.map(|row| (row, 1))));
            }
        }
        let unit = Fraction::from(Fraction::common_denominator(point));
        let mut right: Vec<_> = point.iter().map(|value| value * &unit).collect();
        right.resize(row_count - 1, Fraction::ZERO);
        right.push(unit.clone());
        Ok(Self { arcs, link_count, unit, system: Feasibility::new(columns, right, basis) })
    }

    fn nearest(
        mut self,
        point: &[Fraction],
        tolerance: &Fraction,
        budget: &mut Budget,
    ) -> Result<Outcome, HullError> {
        let mut outcome = self.within(&Fraction::ZERO, budget)?;
        for radius in TOLERANCE_DIVISORS.map(|divisor| tolerance / &divisor.into()) {
            if matches!(&outcome, Outcome::Cut(cut) if !cuts_off(cut, point, &radius)) {
                outcome = self.within(&radius, budget)?;
            }
        }
        Ok(outcome)
    }

    /// Goes on from the basis of the last call, whose `radius` was no larger.
    fn within(&mut self, radius: &Fraction, budget: &mut Budget) -> Result<Outcome, HullError> {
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
        let mut left = flow.values()[flow.len() - self.arcs.items().len()..].to_vec();
        // For each node, the arcs that are not known to be empty.
        let mut open: IdVec<NodeId, _> =
            self.arcs.iter().map(|(node, _)| self.arcs.range(node)).collect();
        let mut mix = Mix::new();
        loop {
            budget.step(0)?;
            let (mut columns, mut cut) = (Vec::new(), Vec::<LinkId>::new());
            let mut waiting = vec![NodeId::new(self.arcs.len() - 1)];
            while let Some(node) = waiting.pop() {
                if let Some(column) = open[node].clone().find(|&column| !left[column].is_zero()) {
                    let (tails, links) = self.arcs.items()[column];
                    open[node].start = column;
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
