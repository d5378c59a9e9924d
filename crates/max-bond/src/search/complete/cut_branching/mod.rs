//! The lightest split that gives each of several groups a connected part, by branch and bound on
//! minimum cuts. It applies where no link between free vertices gains anything.
//!
//! A part's border is no lighter than the minimum cut that isolates its group, and each cut link
//! lies in two borders: half the sum of those cuts is a bound. If a cut leaves its part in pieces,
//! some vertex around a piece must join that part, and each such vertex is a branch. A vertex that
//! no cut takes in is tried in each part (Velednitsky and Hochbaum, *Isolation branching*).

pub(super) mod branches;
pub(super) mod fixing;
mod relaxed;

use std::ops::ControlFlow;
use std::sync::Arc;

use bondlp_basics::{Id, IdVec, Meter};
use bondlp_decomposition::LocalVertex;
use bondlp_search::branch_and_bound::{Branch, Decision, Relaxation, Tree, strong_branching};
use bondlp_search::parameters::cut_branching::MAX_TRIED;
use bondlp_search::{Advance, Findings, Instance, Method, Part, State};

use crate::gain::Weight;
use crate::search::flow::Levels;
use crate::search::scored::Scored;
use fixing::Allowed;
use relaxed::Relaxed;

/// It heeds no balance, and with more than two parts no demand. More parts than groups only cost more.
pub(crate) struct CutBranching<W>(Tree<()>, Isolations<W>);

/// A branch's loss is twice what the flows show.
struct Isolations<W> {
    network: Arc<Scored<W>>,
    groups: Allowed,
    root: Relaxed<W>,
    /// What the links within and between the groups gain, which the flows leave out.
    settled: i128,
    levels: Levels,
    /// Whether there is a group for each part, and whether nothing else is asked.
    has_all_parts: bool,
    is_exact: bool,
    /// The best gain of a split that has a part for each group.
    best: Option<i128>,
}

impl<W: Weight> CutBranching<W> {
    /// `None` if the method does not apply.
    pub(crate) fn new(instance: &Instance, network: &Arc<Scored<W>>) -> Option<Self> {
        let (grouped, by_demands) =
            (instance.grouped_parts(), (instance.parts == 2).then(|| sides(network)).flatten());
        let count = if by_demands.is_some() { 2 } else { grouped.len() };
        let has_all_parts = count == instance.parts;
        let is_exact = has_all_parts
            && instance.balance.is_empty()
            && (by_demands.is_some() || !instance.has_demands());
        let is_bound = has_all_parts || instance.is_light() && instance.is_connected();
        ((2..=u64::BITS as usize).contains(&count) && is_bound).then_some(())?;
        let number = |group: &Option<Part>| grouped.binary_search(group.as_ref()?).ok();
        let groups =
            by_demands.unwrap_or_else(|| instance.groups.values().iter().map(number).collect());
        let (mut settled, mut capacities) = (0, Vec::new());
        for (link, gain) in network.links() {
            let ends = groups[link.ends[0]].zip(groups[link.ends[1]]);
            match ends {
                Some((a, b)) if a != b => settled += gain.weight.into(),
                None if gain.weight > W::default() => return None,
                _ => {}
            }
            capacities.push(if ends.is_some() { W::default() } else { W::default() - gain.weight });
        }
        let all = u64::MAX >> (u64::BITS as usize - count);
        let groups: Allowed =
            groups.values().iter().map(|part| part.map_or(all, |p| 1 << p)).collect();
        let (root, levels) =
            (Relaxed::new(groups.clone(), count, &capacities), Levels::new(groups.len()));
        let (network, best) = (network.clone(), None);
        Some(Self(
            Tree::default(),
            Isolations { network, groups, root, settled, levels, has_all_parts, is_exact, best },
        ))
    }
}

impl<W: Weight> Advance for CutBranching<W> {
    fn method(&self) -> Method {
        Method::MinimumCutBranching
    }

    fn share(&self, _: &Findings) -> f64 {
        if self.1.is_exact { 1.0 } else { 0.25 }
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        self.0.explore(&mut self.1, state, meter)
    }
}

impl<W: Weight> Relaxation for Isolations<W> {
    type Hint = ();

    fn gain_at(&self, loss: i128, state: &State<'_>) -> Option<i128> {
        Some(self.settled - (loss + 1) / 2).filter(|&gain| Some(gain) > self.best.max(state.gain()))
    }

    fn expand(
        &mut self,
        decisions: &[Decision],
        (): (),
        state: &mut State<'_>,
        meter: &mut Meter,
    ) -> Vec<Branch<()>> {
        let network = &*self.network.clone();
        let Some(relaxed) = self.root.decide(network, decisions, &mut self.levels, meter) else {
            return Vec::new();
        };
        if decisions.is_empty() {
            self.root = relaxed.clone();
        }
        let claims = relaxed.claims();
        meter.spend(16 * network.link_count());
        if let Some(labels) = branches::repaired(network, &self.groups, &claims) {
            let gain = Some(network.gain(&labels).weight.into());
            if self.has_all_parts && gain > state.gain() {
                state.offer(labels.values().iter().map(|&part| Part::new(part as usize)).collect());
            }
            self.best = self.best.max(gain);
        }
        if self.gain_at(relaxed.twice_loss(), state).is_none() {
            return Vec::new();
        }
        let branchings = branches::branchings(network, &relaxed.allowed, &claims, MAX_TRIED, meter);
        strong_branching(branchings, relaxed.twice_loss(), |decisions| {
            let loss = relaxed.decide(network, &decisions, &mut self.levels, meter)?.twice_loss();
            self.gain_at(loss, state).map(|_| Branch { loss, decisions, hint: () })
        })
    }

    fn relaxed_best(&self) -> Option<i128> {
        self.best
    }
}

/// Of a bond, the side of each end of a demand. `None` unless the demands hang together, agree with
/// each other, and fix some vertex on each side.
fn sides<W: Weight>(network: &Scored<W>) -> Option<IdVec<LocalVertex, Option<usize>>> {
    let demands = |vertex| {
        let half_edges = network.half_edges[vertex].iter();
        half_edges.map(|half| (half.to, network.gains[half.link].demands)).filter(|it| it.1 != 0)
    };
    let has_demands = |&vertex: &LocalVertex| demands(vertex).next().is_some();
    let mut fixed = IdVec::filled(network.vertex_count(), None);
    let mut waiting = vec![(network.vertices().find(has_demands)?, 0)];
    while let Some((vertex, side)) = waiting.pop() {
        match fixed[vertex].replace(side) {
            Some(known) if known != side => return None,
            Some(_) => {}
            None => waiting
                .extend(demands(vertex).map(|(to, score)| (to, side ^ usize::from(score > 0)))),
        }
    }
    let hang_together = network.vertices().filter(has_demands).all(|v| fixed[v].is_some());
    (hang_together && fixed.values().contains(&Some(1))).then_some(fixed)
}
