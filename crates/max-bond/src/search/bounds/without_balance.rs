//! The search that ignores the balance. Its bound holds all the more, and its bond is a start.

use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::Meter;
use bondlp_search::parameters::schedule::SLOW_SHARE;
use bondlp_search::{Advance, Balance, Findings, Instance, Limits, Method, Schedule, State, Turn};

pub(crate) struct WithoutBalance {
    route: fn(&Instance, &Limits) -> Option<Vec<Turn>>,
    search: Option<(Instance, Schedule)>,
}

impl WithoutBalance {
    pub(crate) fn new(route: fn(&Instance, &Limits) -> Option<Vec<Turn>>) -> Self {
        Self { route, search: None }
    }
}

impl Advance for WithoutBalance {
    fn method(&self) -> Method {
        Method::WithoutBalance
    }

    /// Without a balance, a light bond mostly cuts off next to nothing.
    fn share(&self, found: &Findings) -> f64 {
        if found.incumbent.bound() > Some(0) { 1.0 } else { SLOW_SHARE }
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        let mut own = meter.with_steps(u64::MAX);
        let limits = state.limits.for_share(&own);
        let (instance, schedule) = self.search.get_or_insert_with(|| {
            let instance = Instance { balance: Balance::default(), ..state.instance.clone() };
            let schedule = Schedule::new(&instance, &self.route, &limits);
            (instance, schedule)
        });
        let goes_on = schedule.round((instance, &limits), meter.left() / 3, &mut own, None);
        meter.spend(own.spent() as usize);
        schedule.found.nearest.iter().for_each(|best| state.offer(best.labels.clone()));
        state.limit(schedule.found.incumbent.bound());
        if goes_on { Continue(()) } else { Break(()) }
    }
}
