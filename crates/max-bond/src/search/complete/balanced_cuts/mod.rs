//! The lightest balanced bond of any graph, by branch and bound on the sides of well-tied vertices.
//!
//! Much of the graph lies apart from each fixed vertex, so flow must run from there to it
//! (`relaxation`). The bound grows with the links at the fixed vertices, and a few dozen of them
//! settle a sparse graph (after Delling, Fleischman, Goldberg, Razenshteyn and Werneck, *An exact
//! combinatorial algorithm for minimum graph bisection*).

mod branches;
mod relaxation;

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use bondlp_basics::{Id, IdVec, Meter};
use bondlp_decomposition::LocalVertex;
use bondlp_search::branch_and_bound::{self, Branch, Decision, Tree, strong_branching};
use bondlp_search::parameters::cut_branching::PROMISING;
use bondlp_search::{Advance, Classes, Findings, Method, Part, State, inseparable};

use super::cut_branching::fixing::propagate;
use crate::gain::Weight;
use crate::search::scored::Scored;
use relaxation::{MAX_LINKS, Relaxation, Relaxed};

/// A branch hands on the best price of its relaxation.
pub(crate) struct BalancedCuts<W> {
    network: Arc<Scored<W>>,
    tree: Tree<i64>,
    contraction: Option<(Scored<W>, Classes)>,
}

/// The relaxation of one turn.
struct Priced<'a, W> {
    network: &'a Scored<W>,
    classes: &'a Classes,
    relaxation: Relaxation,
    /// Whether both sides may weigh the same.
    is_symmetric: bool,
    /// More than the cost of any cut.
    too_much: i128,
}

impl<W: Weight> BalancedCuts<W> {
    /// For a light bond.
    pub(crate) fn new(network: &Arc<Scored<W>>) -> Self {
        Self { network: network.clone(), tree: Tree::default(), contraction: None }
    }
}

impl<W: Weight> Advance for BalancedCuts<W> {
    fn method(&self) -> Method {
        Method::MinimumCutBranching
    }

    fn share(&self, found: &Findings) -> f64 {
        self.tree
            .least_loss()
            .filter(|&loss| loss > 0)
            .map_or(1.0, |loss| found.share_by_bound(-loss, PROMISING))
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        let whole = &*self.network;
        let Some(balance) = whole.balance.as_ref().filter(|_| whole.link_count() <= MAX_LINKS)
        else {
            return Break(());
        };
        if !meter.spend(2 * whole.link_count()) {
            return Continue(());
        }
        let [low, high] = balance.lighter_side();
        let least = [low, balance.loads.values().iter().sum::<i128>() - high];
        let (network, classes) =
            self.contraction.get_or_insert_with(|| whole.contracted(inseparable(state.instance)));
        let too_much = 1 - state.instance.gain_range()[0];
        let relaxation =
            Relaxation::new(network, least, state.gain().map_or(too_much, |gain| -gain));
        let is_symmetric = least[0] == least[1];
        self.tree.explore(
            &mut Priced { network, classes, relaxation, is_symmetric, too_much },
            state,
            meter,
        )
    }
}

impl<W: Weight> branch_and_bound::Relaxation for Priced<'_, W> {
    type Hint = i64;

    fn gain_at(&self, loss: i128, state: &State<'_>) -> Option<i128> {
        (loss < self.ceiling(state)).then_some(-loss)
    }

    fn expand(
        &mut self,
        taken: &[Decision],
        price: i64,
        state: &mut State<'_>,
        meter: &mut Meter,
    ) -> Vec<Branch<i64>> {
        let Some(relaxed) = self.relax(taken, price, state, meter) else { return Vec::new() };
        let mut branchings = branches::branchings(self.network, &self.relaxation, &relaxed);
        // The first vertex then needs only one of the sides.
        if taken.is_empty() && self.is_symmetric {
            branchings.iter_mut().for_each(|branching| branching.truncate(1));
        }
        strong_branching(branchings, relaxed.bound, |decisions| {
            let child = self.relax(&[taken, &decisions].concat(), price, state, meter)?;
            Some(Branch { loss: child.bound, decisions, hint: child.price })
        })
    }
}

impl<W: Weight> Priced<'_, W> {
    /// The cost of the best bond, or more than that of any cut.
    fn ceiling(&self, state: &State<'_>) -> i128 {
        state.gain().map_or(self.too_much, |gain| -gain)
    }

    /// Offers the bond that the relaxation suggests. `None` if `decisions` allow no better one.
    fn relax(
        &self,
        decisions: &[Decision],
        price: i64,
        state: &mut State<'_>,
        meter: &mut Meter,
    ) -> Option<Relaxed> {
        let network = self.network;
        meter.spend(4 * network.link_count() + 256).then_some(())?;
        let anchor = |side| decisions.iter().find(|it| it.1 & 0b11 == side).map(|it| it.0);
        let anchors = anchor(0b01).zip(anchor(0b10)).map(<[_; 2]>::from);
        let mut allowed = IdVec::filled(network.vertex_count(), 0b11);
        decisions.iter().for_each(|&(vertex, sides)| allowed[vertex] &= sides);
        propagate(network, &mut allowed, &[], if anchors.is_some() { 2 } else { 0 }, meter)?;
        let is_joined = |[u, v]: [LocalVertex; 2]| allowed[u] | allowed[v] != 0b11;
        (!branches::to_separate(network).any(is_joined)).then_some(())?;

        let relaxed = self.relaxation.solve(network, allowed, price, self.ceiling(state), meter)?;
        if let Some(anchors) = anchors
            && network.excess(network.imbalance(&relaxed.sides)) == 0
        {
            meter.spend(4 * self.classes.len());
            let sides = network.repair(&relaxed.sides, anchors);
            if Some(network.gain(&sides).weight.into()) > state.gain() {
                state.offer(
                    self.classes.values().iter().map(|&it| Part::new(sides[it].into())).collect(),
                );
            }
        }
        (relaxed.bound < self.ceiling(state)).then_some(relaxed)
    }
}
