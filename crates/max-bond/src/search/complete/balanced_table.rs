//! The best balanced bond by a state table, filled in [`Rounds`] that each lower the bound.

use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::Meter;
use bondlp_bond_tables::JoinTree;
use bondlp_search::parameters::table::{
    MAX_ROTATIONS, SLIGHT_WORK, SLIGHT_WORK_PER_LINK, STEPS_PER_PAIR,
};
use bondlp_search::{Advance, Limits, Method, State, Stop, labels_of};

use crate::hypergraph::rounds::{Rounds, Wanted};

#[derive(Default)]
pub(crate) struct BalancedTable {
    rounds: Option<Rounds>,
    is_slight: bool,
    /// The steps of past turns that no round has used.
    credit: u64,
}

impl BalancedTable {
    pub(crate) fn new(limits: &Limits) -> Option<Self> {
        (limits.budget > 0).then(Self::default)
    }

    fn plan(&mut self, state: &State<'_>) -> Option<()> {
        let State { instance, limits, .. } = state;
        let rotations = MAX_ROTATIONS.min(limits.meter.left() as f64 / 256.0);
        let tree =
            JoinTree::cheapest(&instance.shape, limits.max_tried(), rotations, &limits.for_tables)?;
        self.is_slight =
            tree.work() < SLIGHT_WORK.max(SLIGHT_WORK_PER_LINK * instance.gains.len() as f64);
        self.rounds = Some(Rounds::new(tree, instance, limits).ok()?);
        Some(())
    }
}

impl Advance for BalancedTable {
    fn method(&self) -> Method {
        Method::BalancedTable
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        self.credit += meter.left();
        let is_first = self.rounds.is_none();
        // Heuristics go first, as their bond is the lowest floor that a round needs.
        if is_first && self.plan(state).is_some() && !self.is_slight {
            return Continue(());
        }
        let Some(rounds) = &mut self.rounds else { return Break(()) };
        while !state.is_done() && (self.is_slight || self.credit >= rounds.steps as u64) {
            let Some(floor) = rounds.next_floor() else {
                state.limit(None);
                break;
            };
            let floor = state.gain().map_or(floor, |gain| floor.max(gain + 1));
            match rounds.round(floor, Wanted::Best, state.limits) {
                Ok(mut ranking) => {
                    if let Some((_, links)) = ranking.next() {
                        state.offer(labels_of(&state.instance.sides_across(&links)));
                    }
                    state.limit(rounds.ceiling().filter(|&ceiling| Some(ceiling) > state.gain()));
                }
                Err(Stop::Budget) if rounds.shorten_stride() => {}
                Err(_) => return Break(()),
            }
            let steps = rounds.steps.max(STEPS_PER_PAIR * state.instance.link_count());
            self.credit = self.credit.saturating_sub(steps as u64);
            meter.spend(steps);
        }
        Continue(())
    }
}
