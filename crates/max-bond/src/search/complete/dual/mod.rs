//! The lightest bond of a planar or nearly planar graph with a side in a range of weights.
//!
//! A bond of a planar graph is a simple cycle of its dual, and a sum along the cycle gives the weight
//! of a side (`network`). Every allowed bond passes through one of a few faces (`sources`). For each
//! (`sweep`), the cheapest closed walks with the right sum give a bound (`walks`), which prunes a
//! search for simple cycles (`cycles`).

mod cycles;
mod graph;
mod network;
mod queue;
mod sources;
mod sweep;
#[cfg(test)]
mod tests;
mod walks;

use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::LocalLink;
use bondlp_search::parameters::dual::{
    BYTES_PER_KEPT, HOPEFUL_STEPS, LARGE_VERTICES, LEAST_BYTES, MOST_MISSING, SETUP_PER_LINK,
};
use bondlp_search::parameters::schedule::SLOW_SHARE;
use bondlp_search::{Advance, Findings, Instance, Limits, Method, Sides, State, labels_of};

pub(crate) use cycles::Next;
use graph::{PlaneGraph, Question};
use sweep::{Effort, Sweep};

/// Poses an instance to the dual, if it has a balance and no link gains anything.
fn pose<T>(
    instance: &Instance,
    limits: &Limits,
    meter: &Meter,
    start: fn(&Question, &mut Meter) -> Option<T>,
) -> Option<T> {
    let balance = instance.imbalance()?;
    let size: i128 = balance.loads.values().iter().map(|load| load.abs()).sum();
    (instance.is_light() && size < 10_i128.pow(36)).then_some(())?;
    let costs: IdVec<LocalLink, i128> = instance.gains.values().iter().map(|gain| -gain).collect();
    let question = Question {
        shape: &instance.shape,
        costs: &costs,
        loads: &balance.loads,
        first_side: balance.lighter_side(),
        max_bytes: limits.max_kept.saturating_mul(BYTES_PER_KEPT).max(LEAST_BYTES),
    };
    start(&question, &mut meter.with_steps(SETUP_PER_LINK * costs.len() as u64))
}

/// The method, which embeds the graph in its first turn.
#[derive(Default)]
pub(crate) struct PlanarDual {
    search: Option<DualSearch>,
    spent: u64,
}

impl Advance for PlanarDual {
    fn method(&self) -> Method {
        Method::PlanarDual
    }

    fn share(&self, found: &Findings) -> f64 {
        let Some(bound) = self.search.as_ref().map(|search| search.sweep.bound()) else {
            let is_large =
                found.nearest.as_ref().is_some_and(|it| it.labels.len() > LARGE_VERTICES);
            return if is_large { SLOW_SHARE } else { 1.0 };
        };
        let missing = found
            .incumbent
            .gain()
            .map_or(1.0, |gain| -gain as f64 / bound as f64)
            .min(MOST_MISSING);
        if self.spent as f64 * missing.powi(3) <= HOPEFUL_STEPS || missing < 2.0 {
            1.0
        } else {
            SLOW_SHARE
        }
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        if !meter.spend(0) {
            return Continue(());
        }
        self.search = self
            .search
            .take()
            .or_else(|| pose(state.instance, state.limits, meter, DualSearch::new));
        let Some(search) = &mut self.search else { return Break(()) };
        let (found, bound) = search.advance(state.gain().map(|gain| -gain), meter);
        found.into_iter().for_each(|sides| state.offer(labels_of(&sides)));
        self.spent += meter.spent();
        state.limit(bound.map(|cost| -cost));
        Continue(())
    }
}

/// A resumable search for the lightest allowed bond.
struct DualSearch {
    graph: PlaneGraph,
    sweep: Sweep,
    effort: Effort,
    /// The cost of the best bond, or more than that of any cut.
    ceiling: i128,
    /// Whether a pass has left a source unsettled.
    is_stuck: bool,
}

impl DualSearch {
    /// `None` if the graph is far from planar, if there are many non-edges with costs or demands or
    /// many pieces of groups, or if `meter` runs out on a graph that is not planar.
    fn new(question: &Question, meter: &mut Meter) -> Option<Self> {
        let graph = PlaneGraph::new(question, meter)?;
        let (sweep, effort) =
            (Sweep::new(&graph, question.max_bytes, meter)?, Effort::first(graph.face_count()));
        Some(Self { sweep, effort, ceiling: graph.total_cost + 1, is_stuck: false, graph })
    }

    /// Searches on, for a bond cheaper than `best_cost` and than all that it has given. Also gives
    /// the least that a cheaper one costs, unless there is none.
    fn advance(
        &mut self,
        best_cost: Option<i128>,
        meter: &mut Meter,
    ) -> (Option<Sides>, Option<i128>) {
        self.ceiling = best_cost.map_or(self.ceiling, |cost| cost.min(self.ceiling));
        let mut found = None;
        while self.sweep.bound() < self.ceiling {
            self.sweep.lower_limit(self.ceiling - 1);
            match self.sweep.next(&self.graph, meter) {
                Next::Bond(bond) => (self.ceiling, found) = (bond.cost, Some(bond.sides)),
                Next::End if self.sweep.bound() < self.ceiling => self.begin_pass(meter),
                Next::End | Next::Paused => {}
            }
            if !meter.spend(0) || meter.has_expired() {
                break;
            }
        }
        (found, Some(self.sweep.bound()).filter(|&bound| bound < self.ceiling))
    }

    /// Raises the limit if the last pass settled every source, and the effort if not.
    fn begin_pass(&mut self, meter: &mut Meter) {
        let bound = self.sweep.bound();
        // A pass takes time with about the cube of its limit, so halving wastes little.
        let mut limit = self.ceiling - 1;
        while limit / 2 > bound + bound / 4 {
            limit /= 2;
        }
        if self.sweep.is_stuck() {
            self.effort = self.effort.greater();
            self.is_stuck = true;
        }
        if self.is_stuck {
            limit = limit.min(bound + bound / 4);
        }
        meter.spend(8 * self.graph.edges.len());
        self.sweep.restart(&self.graph, limit, Some(self.effort));
    }
}

/// Every allowed bond within a range of costs, each once and in no order of cost.
pub(crate) struct DualListing {
    graph: PlaneGraph,
    sweep: Sweep,
    above: Option<i128>,
}

impl DualListing {
    /// It lists nothing before [`restart`](Self::restart), and refuses what [`DualSearch::new`] does.
    pub(crate) fn new(instance: &Instance, limits: &Limits) -> Option<Self> {
        pose(instance, limits, &limits.for_tables, Self::of)
    }

    fn of(question: &Question, meter: &mut Meter) -> Option<Self> {
        let graph = PlaneGraph::new(question, meter)?;
        Some(Self { sweep: Sweep::new(&graph, question.max_bytes, meter)?, graph, above: None })
    }

    /// Begins to list the bonds that cost more than `above` and at most `up_to`.
    pub(crate) fn restart(&mut self, above: Option<i128>, up_to: i128) {
        self.above = above;
        self.sweep.forget();
        self.sweep.restart(&self.graph, up_to.min(self.graph.total_cost), None);
    }

    /// Leaves out the bonds that cost more than `up_to`, from now on.
    pub(crate) fn lower_limit(&mut self, up_to: i128) {
        self.sweep.lower_limit(up_to);
    }

    /// The next bond. After a pause it goes on where it was.
    pub(crate) fn next(&mut self, meter: &mut Meter) -> Next {
        loop {
            match self.sweep.next(&self.graph, meter) {
                Next::Bond(bond) if Some(bond.cost) <= self.above => {}
                next => return next,
            }
        }
    }
}
