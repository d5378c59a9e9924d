//! The face of the best bonds under some weights, from the hypergraph of all bonds.
//!
//! The best derivations are those that use only tight arcs. Fix one for each node. Then each tight
//! arc gives a direction: what it and its tails' fixed derivations cut, less what its head's cuts.
//! Any best bond is the root's fixed one plus the directions of its arcs, so these span the face,
//! however many bonds lie on it.

use bondlp_basics::{Id, IdVec};
use bondlp_graph::LinkId;
use bondlp_max_bond::{Derivations, NodeId};
use itertools::Itertools;

use crate::form::Equations;
use crate::point_set::PointSet;
use crate::{Budget, HullError, Integer};

/// The work between two looks at the budget.
const NODES_PER_STEP: usize = 1024;

/// An arc's tails, and the links that it cuts.
type Arc<'a> = ([NodeId; 2], &'a [LinkId]);

/// The best derivations under some weights.
pub(super) struct BestFace<'a> {
    derivations: &'a Derivations,
    weights: Vec<Integer>,
    values: IdVec<NodeId, Integer>,
}

impl<'a> BestFace<'a> {
    /// `weights` has one for each link.
    pub(super) fn new(
        derivations: &'a Derivations,
        weights: Vec<Integer>,
        budget: &mut Budget,
    ) -> Result<Self, HullError> {
        let mut best = Self { derivations, weights, values: IdVec::default() };
        for node in NodeId::first(derivations.node_count()) {
            if node.index() % NODES_PER_STEP == 0 {
                budget.step(0)?;
            }
            let value = derivations.arcs_into(node).map(|arc| best.value_by(arc)).max();
            best.values.push(value.unwrap_or(Integer::ZERO));
        }
        Ok(best)
    }

    pub(super) fn value(&self) -> &Integer {
        &self.values[self.derivations.root()]
    }

    fn value_by(&self, (tails, links): Arc<'_>) -> Integer {
        let own = links.iter().map(|link| &self.weights[link.index()]);
        own.chain(tails.map(|tail| &self.values[tail])).sum()
    }

    fn tight_arcs(&self, node: NodeId) -> impl Iterator<Item = Arc<'a>> {
        self.derivations.arcs_into(node).filter(move |&arc| self.value_by(arc) == self.values[node])
    }

    /// The links of one best bond.
    pub(super) fn example(&self) -> Vec<LinkId> {
        let (mut cut, mut waiting) = (Vec::new(), vec![self.derivations.root()]);
        while let Some(node) = waiting.pop() {
            if let Some((tails, links)) = self.tight_arcs(node).next() {
                cut.extend(links);
                waiting.extend(tails);
            }
        }
        cut
    }

    /// The same as a 0/1 point.
    pub(super) fn ones(&self) -> Vec<usize> {
        self.example().into_iter().map(Id::index).collect()
    }

    /// The place of a best arc among those into `node`.
    pub(super) fn best_arc(&self, node: NodeId) -> Option<usize> {
        self.derivations.arcs_into(node).position(|arc| self.value_by(arc) == self.values[node])
    }

    /// The nodes of the best derivations, each after its tails.
    fn used_nodes(&self) -> Vec<NodeId> {
        let mut is_used = IdVec::filled(self.values.len(), false);
        is_used[self.derivations.root()] = true;
        for node in self.values.ids().rev() {
            if is_used[node] {
                self.tight_arcs(node).flat_map(|arc| arc.0).for_each(|tail| is_used[tail] = true);
            }
        }
        self.values.ids().filter(|&node| is_used[node]).collect()
    }

    /// The dimension of the face, which is known to be at most `most`.
    pub(super) fn dimension(&self, most: usize, budget: &mut Budget) -> Result<usize, HullError> {
        let link_count = self.weights.len();
        let mut equations = Equations::of_nothing(link_count);
        self.add_to(&mut equations, link_count - most, budget)?;
        Ok(link_count - equations.iter().len())
    }

    /// Extends an affine hull by the face, after which it is known to have at least `fewest` equations.
    pub(super) fn add_to(
        &self,
        equations: &mut Equations,
        fewest: usize,
        budget: &mut Budget,
    ) -> Result<(), HullError> {
        let (used, link_count) = (self.used_nodes(), self.weights.len());
        let working = used.len() * PointSet::bytes(link_count);
        budget.step(working)?;
        equations.add_point(&self.ones());
        let mut fixed = IdVec::<NodeId, Option<PointSet>>::filled(self.values.len(), None);
        for node in used {
            for (tails, links) in self.tight_arcs(node) {
                let mut cut = PointSet::new(link_count, links.iter().map(|link| link.index()));
                tails.iter().flat_map(|&tail| &fixed[tail]).for_each(|tail| cut.insert_all(tail));
                let Some(first) = &fixed[node] else {
                    fixed[node] = Some(cut);
                    continue;
                };
                let without = |a: &PointSet, b: &PointSet| {
                    a.iter().filter(|&one| !b.contains(one)).collect_vec()
                };
                equations.add_direction(&without(&cut, first), &without(first, &cut));
                if equations.iter().len() == fewest {
                    return Ok(());
                }
                budget.step(working)?;
            }
        }
        Ok(())
    }
}
