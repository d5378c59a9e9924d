//! Records the recurrences as a [`Hypergraph`], rather than working them out.

use std::cell::RefCell;

use bondlp_basics::{Id, IdVec, available_threads};
use bondlp_bond_tables::{EveryState, JoinTree, Meeting, Recurrence, StateId, Sweep, Work};
use bondlp_decomposition::{Decomposition, LocalLink, LocalVertex, Skeleton};
use bondlp_graph::{LinkId, Problem};
use rustc_hash::FxHashMap;

use super::graph::{Arc, Hypergraph, NodeId, Shift};
use crate::exact::error::CountError;
use crate::exact::fold::{Fold, fold};
use crate::exact::outside_blocks;
use crate::exact::tally::Tally;
use bondlp_search::{Limits, Stop};

/// The hypergraph of the cuts outside blocks, and `with_blocks` of those within them, balanced or not.
pub(crate) fn of_problem(
    problem: &Problem,
    with_blocks: bool,
    limits: &Limits,
) -> Result<Hypergraph<LinkId>, CountError> {
    let hypergraph = RefCell::new(Hypergraph::new(false));
    let mut tops = Vec::new();
    for bond in outside_blocks::bonds(problem)? {
        tops.push(hypergraph.borrow_mut().push_cut(bond.links().iter().copied()));
    }
    if with_blocks {
        let recorder = Recorder { hypergraph: &hypergraph, limits };
        fold(problem, &Decomposition::of(problem), &recorder, limits, |top| tops.push(top.node))?;
    }
    let mut hypergraph = hypergraph.into_inner();
    hypergraph.arcs.push(tops.into_iter().map(Hypergraph::<LinkId>::just));
    Ok(hypergraph)
}

/// The hypergraph of the bonds along one join tree that `sieve` lets through, with their imbalances.
pub(crate) fn of_tree(
    tree: &JoinTree,
    loads: &IdVec<LocalVertex, i128>,
    sieve: &impl Recurrence,
    limits: &Limits,
) -> Result<Hypergraph<LocalLink>, Stop> {
    let mut hypergraph = Hypergraph::new(true);
    let top = append(&mut hypergraph, tree, sieve, limits, |hypergraph, meeting| {
        let signed = |(vertex, side): (_, bool)| if side { loads[vertex] } else { -loads[vertex] };
        let shift =
            Shift { imbalance: meeting.dropped().map(signed).sum(), mirrors: meeting.mirrors() };
        Arc {
            step: hypergraph.push_step(meeting.cut_links(), shift),
            tails: [Hypergraph::<LocalLink>::nothing(); 2],
        }
    })?;
    if top.is_none() {
        hypergraph.arcs.push([]);
    }
    Ok(hypergraph)
}

/// Appends a node for each state, and returns the last. `step` gives a meeting's step, and as the
/// first tail any further node that the meeting needs.
fn append<L>(
    hypergraph: &mut Hypergraph<L>,
    tree: &JoinTree,
    sieve: &impl Recurrence,
    limits: &Limits,
    mut step: impl FnMut(&mut Hypergraph<L>, Meeting<'_>) -> Arc,
) -> Result<Option<NodeId>, Stop> {
    // A hyperarc takes half the room of a state with its count.
    let goes_on = &|work: Work| limits.check(work.arcs.div_ceil(2), work.tried).is_ok();
    let sweep = Sweep { recurrence: sieve, threads: available_threads(), goes_on };
    let nothing = Hypergraph::<L>::nothing();
    let mut nodes = IdVec::<StateId, NodeId>::default();
    let (mut steps, mut last_join, mut arcs) = (FxHashMap::default(), None, Vec::new());
    let filled = sweep.fill(tree, |join, ways| {
        if last_join.replace(join) != Some(join) {
            steps = FxHashMap::default();
        }
        for &(meeting, states) in ways {
            let own = *steps.entry(meeting.key()).or_insert_with(|| step(hypergraph, meeting));
            let [first, second] = states.map(|state| state.map_or(nothing, |state| nodes[state]));
            let second = match own.tails[0] {
                further if further == nothing => second,
                further if second == nothing => further,
                further => hypergraph.arcs.push([Hypergraph::<L>::both([second, further])]),
            };
            arcs.push(Arc { tails: [first, second], step: own.step });
        }
        nodes.push(hypergraph.arcs.push(arcs.drain(..)));
    });
    filled.map_err(|_| limits.reason())?;
    Ok(nodes.values().last().copied())
}

/// The [`Tally`] that notes down each operation.
#[derive(Clone, Copy)]
struct Recorded<'a> {
    hypergraph: &'a RefCell<Hypergraph<LinkId>>,
    node: NodeId,
}

impl Tally for Recorded<'_> {
    #[inline]
    fn or(self, other: Self) -> Self {
        let arcs = [self.node, other.node].map(Hypergraph::<LinkId>::just);
        Self { node: self.hypergraph.borrow_mut().arcs.push(arcs), ..self }
    }

    #[inline]
    fn and(self, other: &Self) -> Self {
        let nothing = Hypergraph::<LinkId>::nothing();
        let node = match [self.node, other.node] {
            [node, unit] | [unit, node] if unit == nothing => node,
            tails => self.hypergraph.borrow_mut().arcs.push([Hypergraph::<LinkId>::both(tails)]),
        };
        Self { node, ..self }
    }
}

struct Recorder<'a> {
    hypergraph: &'a RefCell<Hypergraph<LinkId>>,
    limits: &'a Limits,
}

impl<'a> Fold for Recorder<'a> {
    type Ways = Recorded<'a>;

    fn nothing(&self) -> Recorded<'a> {
        Recorded { hypergraph: self.hypergraph, node: Hypergraph::<LinkId>::nothing() }
    }

    fn link(&self, link: LinkId) -> Recorded<'a> {
        Recorded {
            hypergraph: self.hypergraph,
            node: self.hypergraph.borrow_mut().push_cut([link]),
        }
    }

    fn along(
        &self,
        skeleton: &Skeleton<'_>,
        tree: &JoinTree,
        links: &[Recorded<'a>],
    ) -> Result<Option<Recorded<'a>>, Stop> {
        let real = |link: LocalLink| skeleton.links[link.index()].source.real();
        let hypergraph = &mut self.hypergraph.borrow_mut();
        let top = append(hypergraph, tree, &EveryState, self.limits, |hypergraph, meeting| {
            let nothing = Hypergraph::<LinkId>::nothing();
            let beyond = meeting.cut_links().filter(|&link| real(link).is_none());
            let beyond = (beyond.map(|link| links[link.index()].node))
                .reduce(|a, b| hypergraph.arcs.push([Hypergraph::<LinkId>::both([a, b])]));
            let step = hypergraph.push_step(meeting.cut_links().filter_map(real), Shift::default());
            Arc { tails: [beyond.unwrap_or(nothing), nothing], step }
        })?;
        Ok(top.map(|node| Recorded { hypergraph: self.hypergraph, node }))
    }
}
