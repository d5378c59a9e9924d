//! The best balanced bond by a state table, filled in [`Rounds`] that each lower the bound.

use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::Meter;
use bondlp_bond_tables::JoinTree;
use bondlp_search::parameters::table::{
    MAX_ROTATIONS, OVERRUN, SLIGHT_WORK, SLIGHT_WORK_PER_LINK, STEPS_PER_PAIR,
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
            // Other methods may find or prove the bond long before a round with many sums ends.
            let pairs = (OVERRUN * self.credit / STEPS_PER_PAIR as u64).max(SLIGHT_WORK as u64);
            let gives_way = pairs < state.limits.max_kept as u64;
            let limits = state
                .limits
                .with_meter(meter.with_steps(pairs.min(state.limits.for_tables.left())));
            match rounds.round(floor, Wanted::Best, if gives_way { &limits } else { state.limits })
            {
                Ok(mut ranking) => {
                    if let Some((_, links)) = ranking.next() {
                        state.offer(labels_of(&state.instance.sides_across(&links)));
                    }
                    state.limit(rounds.ceiling().filter(|&ceiling| Some(ceiling) > state.gain()));
                }
                Err(Stop::Budget) if gives_way => {
                    (rounds.steps, self.is_slight) = (4 * self.credit as usize, false);
                    meter.spend(meter.left() as usize);
                    break;
                }
                Err(Stop::Budget) if rounds.shorten_stride() => {}
                Err(_) => return Break(()),
            }
            let steps = rounds.steps.max(STEPS_PER_PAIR * state.instance.link_count());
            self.credit = self.credit.saturating_sub(steps as u64);
            // It keeps its own account, which the schedule is not to charge again.
            meter.spend(steps.min(meter.left() as usize));
        }
        Continue(())
    }
}
