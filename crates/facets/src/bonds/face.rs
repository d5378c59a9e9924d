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

use super::affine_hull::AffineHull;
use crate::point_set::PointSet;
use crate::{Budget, HullError, Integer};

/// The work between two looks at the budget.
const NODES_PER_STEP: usize = 1024;

/// An arc's tails, and the links that it cuts.
pub(super) type Arc<'a> = ([NodeId; 2], &'a [LinkId]);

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

    pub(super) fn is_tight(&self, node: NodeId, arc: Arc<'_>) -> bool {
        self.value_by(arc) == self.values[node]
    }

    pub(super) fn tight_arcs(&self, node: NodeId) -> impl Iterator<Item = Arc<'a>> {
        self.derivations.arcs_into(node).filter(move |&arc| self.is_tight(node, arc))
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

    /// The nodes of the best derivations, each after its tails.
    pub(super) fn used_nodes(&self) -> Vec<NodeId> {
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
        let (link_count, mut span) = (self.weights.len(), Span::new(self, None));
        span.add_face(self, link_count - most, budget)?;
        Ok(link_count - span.hull.equations().len())
    }
}

/// The affine hull of a face that may grow. Each arc's direction is added only once.
pub(super) struct Span {
    pub(super) hull: AffineHull,
    /// One bond of the face.
    origin: PointSet,
    /// Each node's fixed derivation, and which of its arcs have been added.
    nodes: IdVec<NodeId, Option<(PointSet, PointSet)>>,
    bytes: usize,
}

impl Span {
    /// Of one bond of `face`. `larger` is as for [`AffineHull::of_point`].
    pub(super) fn new(face: &BestFace<'_>, larger: Option<&AffineHull>) -> Self {
        let (ones, link_count) = (face.ones(), face.weights.len());
        let hull = AffineHull::of_point(&ones, link_count, larger);
        let nodes = IdVec::filled(face.values.len(), None);
        Self { hull, origin: PointSet::new(link_count, ones), nodes, bytes: 0 }
    }

    pub(super) fn add_bond(&mut self, ones: &[usize], link_count: usize) {
        let cut = PointSet::new(link_count, ones.iter().copied());
        add_difference(&mut self.hull, &cut, &self.origin);
    }

    /// Extends it to `face`, which holds all earlier faces. It stops at the `fewest` equations.
    pub(super) fn add_face(
        &mut self,
        face: &BestFace<'_>,
        fewest: usize,
        budget: &mut Budget,
    ) -> Result<(), HullError> {
        let link_count = face.weights.len();
        for node in face.used_nodes() {
            for (place, arc @ (tails, links)) in face.derivations.arcs_into(node).enumerate() {
                let is_added = self.nodes[node].as_ref().is_some_and(|own| own.1.contains(place));
                if is_added || !face.is_tight(node, arc) {
                    continue;
                }
                if self.hull.equations().len() == fewest {
                    return Ok(());
                }
                budget.step(self.bytes + self.hull.bytes())?;
                let mut cut = PointSet::new(link_count, links.iter().map(|link| link.index()));
                tails
                    .iter()
                    .flat_map(|&tail| &self.nodes[tail])
                    .for_each(|tail| cut.insert_all(&tail.0));
                if let Some((fixed, added)) = &mut self.nodes[node] {
                    add_difference(&mut self.hull, &cut, fixed);
                    added.insert(place);
                } else {
                    let arc_count = face.derivations.arcs_into(node).count();
                    self.nodes[node] = Some((cut, PointSet::new(arc_count, [place])));
                    self.bytes += PointSet::bytes(link_count);
                }
            }
        }
        Ok(())
    }
}

fn add_difference(hull: &mut AffineHull, to: &PointSet, from: &PointSet) {
    let [up, down] = [(to, from), (from, to)].map(|(own, other)| {
        let mut only = own.clone();
        only.remove_all(other);
        only.iter().collect_vec()
    });
    hull.add_direction(&up, &down);
}
