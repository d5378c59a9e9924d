//! The best bond along a join tree, keeping no hyperarcs and only the states that can still win.
//!
//! A state loses to one of the same split that gains as much and has all its connections.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::Arc;

use bondlp_basics::{Groups, Id, IdVec, Meter, map_in_order};
use bondlp_bond_tables::{Connectivity, Join, JoinId, JoinTree, SplitId};
use bondlp_decomposition::LocalLink;
use bondlp_search::parameters::sweep::*;
use bondlp_search::{Advance, Method, labels_of};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::gain::{Gain, Weight};
use crate::search::scored::{Candidate, Scored};

/// Plans ever better join trees, and sweeps along one when that seems affordable.
pub(crate) struct TableSweep<W> {
    network: Arc<Scored<W>>,
    /// The cheapest so far.
    tree: Option<JoinTree>,
    plans: u64,
    /// The steps of all turns so far, and how many the next attempt waits for.
    credit: u64,
    next_attempt: u64,
}

impl<W> TableSweep<W> {
    pub(crate) fn new(network: &Arc<Scored<W>>) -> Self {
        Self { network: network.clone(), tree: None, plans: 0, credit: 0, next_attempt: 0 }
    }
}

impl<W: Weight> Advance for TableSweep<W> {
    fn method(&self) -> Method {
        Method::TableSweep
    }

    fn advance(
        &mut self,
        state: &mut bondlp_search::State<'_>,
        meter: &mut Meter,
    ) -> ControlFlow<()> {
        let (network, links) = (&*self.network, self.network.link_count());
        self.credit += meter.left();
        let sweeps = (meter.left() as usize / 2 / links).saturating_sub(JoinTree::PLANNING_STEPS)
            / JoinTree::SWEEP_STEPS;
        let tree = JoinTree::plan(&network.shape, self.plans, sweeps, meter);
        self.plans += 1;
        self.tree =
            (self.tree.take().into_iter().chain(tree)).min_by(|a, b| a.work().total_cmp(&b.work()));
        let Some(tree) = &self.tree else {
            return if sweeps < ENOUGH_SWEEPS {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            };
        };
        let step_allowance = MAX_ESTIMATE_PER_STEP * self.credit;
        if self.credit >= self.next_attempt
            && tree.work() * PAIR_STEPS as f64 <= step_allowance as f64
        {
            self.next_attempt = 8 * self.credit;
            let mut own = meter.with_steps(2 * step_allowance);
            let best = optimum(network, tree, state.limits.threads, &mut own);
            meter.spend(own.spent().min(meter.left()) as usize);
            if let Some(best) = best {
                state.offer(labels_of(&best.sides));
                state.limit(None);
            }
        }
        ControlFlow::Continue(())
    }
}

/// How a state was best formed: by which meeting of its split, from which state of each input.
#[derive(Clone, Copy, Default)]
struct Origin {
    meeting: u32,
    positions: [u16; 2],
}

#[derive(Clone, Copy)]
struct State<W> {
    pattern: Connectivity,
    gain: Gain<W>,
    origin: Origin,
}

/// The states of a join that its parent has yet to use.
#[derive(Default)]
struct Open<W> {
    patterns: Groups<SplitId, Connectivity>,
    gains: Vec<Gain<W>>,
}

impl<W: Weight> Open<W> {
    fn push(&mut self, states: &[State<W>]) {
        self.patterns.push(states.iter().map(|state| state.pattern));
        self.gains.extend(states.iter().map(|state| state.gain));
    }
}

/// The best bond of `network`, or `None` if steps or memory run out.
pub(crate) fn optimum<W: Weight>(
    network: &Scored<W>,
    tree: &JoinTree,
    threads: NonZeroUsize,
    meter: &mut Meter,
) -> Option<Candidate<W>> {
    let mut absent = Open::default();
    let (pattern, gain, origin) = Default::default();
    absent.push(&[State { pattern, gain, origin }]);
    let mut open = IdVec::<JoinId, Option<Open<W>>>::default();
    let mut origins = IdVec::<JoinId, Groups<SplitId, Origin>>::default();
    let (mut states, mut open_states) = (0, 0);
    for join in tree.joins().values() {
        let taken = join.inputs().map(|input| open[input?].take());
        let inputs = taken.each_ref().map(|input| input.as_ref().unwrap_or(&absent));
        let (mut output, mut output_origins) = (Open::default(), Groups::default());
        let allowed = meter.left();
        let template = meter.clone();
        let work = |splits: Vec<SplitId>| {
            let mut meter = template.with_steps(allowed);
            let mut best = FxHashMap::default();
            let form = |split| form(network, join, split, inputs, &mut best, &mut meter);
            (splits.into_iter().map(form).collect::<Option<Vec<_>>>(), meter.spent())
        };
        let consume = |(groups, spent): (Option<Vec<Vec<State<W>>>>, u64)| {
            let goes_on = meter.spend(spent as usize);
            for group in groups.ok_or(())? {
                output.push(&group);
                output_origins.push(group.iter().map(|state| state.origin));
                states += group.len();
                open_states += group.len();
            }
            (goes_on && states <= MAX_STATES && open_states <= MAX_OPEN_STATES)
                .then_some(())
                .ok_or(())
        };
        let batches = join.splits().chunks(BATCH);
        map_in_order(threads, batches.into_iter().map(Iterator::collect), work, consume).ok()?;
        open_states -= taken.iter().flatten().map(|input| input.gains.len()).sum::<usize>();
        open.push(Some(output));
        origins.push(output_origins);
    }
    Some(network.candidate(network.sides_across(&trace(tree, &origins)?)))
}

/// The states of one split that no other beats. `best` is scratch space.
fn form<W: Weight>(
    network: &Scored<W>,
    join: &Join,
    split: SplitId,
    inputs: [&Open<W>; 2],
    best: &mut FxHashMap<Connectivity, (Gain<W>, Origin)>,
    meter: &mut Meter,
) -> Option<Vec<State<W>>> {
    for (number, meeting) in join.meetings(split).enumerate() {
        let splits = meeting.input_splits();
        let patterns = [0, 1].map(|i| &inputs[i].patterns[splits[i]]);
        let gains = [0, 1].map(|i| &inputs[i].gains[inputs[i].patterns.range(splits[i])]);
        if !meter.spend(PAIR_STEPS * (4 + gains[0].len() * gains[1].len())) {
            return None;
        }
        let own: Gain<W> = meeting.cut_links().map(|link| network.gains[link]).sum();
        meeting.combine(patterns, |[i, j], pattern| {
            let origin = Origin { meeting: number as u32, positions: [i as u16, j as u16] };
            let offer = (own + gains[0][i] + gains[1][j], origin);
            let held = best.entry(pattern).or_insert(offer);
            if offer.0 > held.0 {
                *held = offer;
            }
        });
    }
    let mut states: Vec<_> = (best.drain())
        .map(|(pattern, (gain, origin))| (pattern.connections(), State { pattern, gain, origin }))
        .collect();
    // Of two sets of bits, one that includes the other is the larger number, and so comes first.
    states.sort_unstable_by_key(|state| std::cmp::Reverse((state.1.gain, state.0)));
    let mut winners = Vec::<u128>::new();
    let mut kept = Vec::new();
    for (connections, state) in states {
        let rival = winners.iter().position(|winner| connections & !winner == 0);
        if !meter.spend(PAIR_STEPS + rival.unwrap_or(winners.len()) / 8) {
            return None;
        }
        if rival.is_none() {
            winners.push(connections);
            kept.push(state);
        }
    }
    (kept.len() <= usize::from(u16::MAX)).then_some(kept)
}

/// The links of the best state of the last join.
fn trace(
    tree: &JoinTree,
    origins: &IdVec<JoinId, Groups<SplitId, Origin>>,
) -> Option<Vec<LocalLink>> {
    let mut links = Vec::new();
    let mut waiting = vec![(origins.ids().next_back()?, SplitId::new(0), 0)];
    while let Some((id, split, position)) = waiting.pop() {
        let (join, origin) = (&tree.joins()[id], origins[id][split].get(usize::from(position))?);
        let meeting = join.meetings(split).nth(origin.meeting as usize)?;
        links.extend(meeting.cut_links());
        let (inputs, splits) = (join.inputs(), meeting.input_splits());
        waiting.extend((0..2).filter_map(|i| Some((inputs[i]?, splits[i], origin.positions[i]))));
    }
    Some(links)
}
