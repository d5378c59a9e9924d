//! Until some bond meets all that is asked, seeks the one of fewest edges. The methods for light
//! bonds find a balance on sparse graphs, where annealing towards a heavy bond finds none.

use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::Meter;
use bondlp_search::{Advance, Incumbent, Instance, Labels, Limits, Method, State, Status};

/// Holds the search that it calls.
pub(crate) struct FewestEdges(
    pub(crate) fn(&Instance, Option<Labels>, &Limits, &mut Meter) -> Incumbent<Labels>,
);

impl Advance for FewestEdges {
    fn method(&self) -> Method {
        Method::FewestEdges
    }

    fn restarts(&self) -> bool {
        true
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        if state.gain().is_some() {
            return Break(());
        }
        let mut light = state.instance.clone();
        light.network.gains = light.links().map(|(link, _)| -i128::from(link.is_edge)).collect();
        let found = self.0(&light, None, state.limits, meter);
        if found.status() == Status::Infeasible {
            state.limit(None);
        }
        found.into_best().into_iter().for_each(|(_, labels)| state.offer(labels));
        Continue(())
    }
}
