//! The lightest bond of a planar or nearly planar graph with a side in a range of weights.
//!
//! A bond of a planar graph is a simple cycle of its dual, and a sum along the cycle gives the weight
//! of a side (`network`). Every allowed bond passes through one of a few faces (`sources`). For each
//! (`sweep`), the cheapest closed walks with the right sum give a bound (`walks`), which prunes a
//! search for simple cycles (`cycles`).

mod cycles;
mod graph;
mod improve;
mod network;
mod paths;
mod queue;
mod sources;
mod sweep;
#[cfg(test)]
mod tests;
mod walks;

use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::{LocalLink, LocalVertex, Shape};
use bondlp_search::parameters::dual::{BYTES_PER_KEPT, LEAST_BYTES, SETUP_PER_LINK};
use bondlp_search::{Advance, Instance, Limits, Method, Sides, State, labels_of, sides_of};

pub(crate) use cycles::Next;
use graph::PlaneGraph;
use improve::Improver;
use sweep::{Effort, Sweep};

/// Which bonds are allowed, and what they cost.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    /// Its pins and demands hold. It may have parallel links, bridges and cut vertices.
    pub(crate) shape: &'a Shape,
    /// None is negative, and their sum is below 1e37.
    pub(crate) costs: &'a IdVec<LocalLink, i128>,
    /// The sum of their absolute values is below 1e36.
    pub(crate) loads: &'a IdVec<LocalVertex, i128>,
    /// The least and the most that one side, whichever it is, may weigh.
    pub(crate) first_side: [i128; 2],
    /// The memory for tables. Less of it slows the search, but changes no answer.
    pub(crate) max_bytes: usize,
}

/// An allowed bond. Vertex 0 is on side `false`.
pub(crate) struct Cut {
    pub(crate) cost: i128,
    pub(crate) sides: Sides,
}

/// How a search stands.
pub(crate) struct Report {
    /// An allowed bond that is cheaper than the best so far.
    pub(crate) found: Option<Sides>,
    /// No allowed bond is cheaper.
    pub(crate) bound: i128,
    pub(crate) status: Status,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Open,
    /// No bond is cheaper than the best so far, or without one, no bond is allowed.
    Proved,
}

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

#[derive(Default)]
pub(crate) struct PlanarDual {
    search: Option<DualSearch>,
    /// The gain of the last bond that it was told of.
    hinted: Option<i128>,
}

impl Advance for PlanarDual {
    fn method(&self) -> Method {
        Method::PlanarDual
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
        search.improves = state.limits.allows(Method::DualPaths);
        let known = state.gain();
        if let Some(labels) = state.found().incumbent.best().filter(|_| known > self.hinted) {
            search.hint(&sides_of(labels));
        }
        let report = search.advance(known.map(|gain| -gain), meter);
        if let Some(sides) = report.found {
            state.offer(labels_of(&sides));
        }
        self.hinted = state.gain();
        state.limit((report.status == Status::Open).then_some(-report.bound));
        Continue(())
    }
}

/// Steps for each face in one turn of the sweep or of the improver.
const TURN_STEPS: u64 = 64;
/// The steps of the sweep for each of the improver, until the sweep gets stuck.
const SWEEP_SHARE: i64 = 4;

/// A resumable search for the lightest allowed bond.
pub(crate) struct DualSearch {
    improves: bool,
    graph: PlaneGraph,
    sweep: Sweep,
    improver: Improver,
    effort: Effort,
    /// The cost of the best bond, or more than that of any cut.
    ceiling: i128,
    /// Whether a pass has left a source unsettled.
    is_stuck: bool,
    /// The steps that the improver may take before the sweep has its next turn.
    credit: i64,
    /// The steps that the improver has taken since it last found a bond.
    fruitless: i64,
}

impl DualSearch {
    /// `None` if the graph is far from planar, if there are many non-edges with costs or demands or
    /// many pieces of groups, or if `meter` runs out on a graph that is not planar.
    pub(crate) fn new(question: &Question, meter: &mut Meter) -> Option<Self> {
        let graph = PlaneGraph::new(question, meter)?;
        let for_paths = question.max_bytes / 4;
        Some(Self {
            sweep: Sweep::new(&graph, question.max_bytes - for_paths, meter)?,
            improver: Improver::new(for_paths),
            effort: Effort::first(graph.face_count()),
            ceiling: graph.total_cost + 1,
            is_stuck: false,
            credit: (TURN_STEPS * graph.face_count() as u64) as i64,
            fruitless: 0,
            improves: true,
            graph,
        })
    }

    /// Takes a good bond as a place to look for better ones.
    pub(crate) fn hint(&mut self, sides: &Sides) {
        if let Some(cost) = self.graph.cost(sides) {
            self.improver.hint(&self.graph, cost, sides);
        }
    }

    /// Searches on, for a bond cheaper than `best_cost` and than all that it has reported.
    pub(crate) fn advance(&mut self, best_cost: Option<i128>, meter: &mut Meter) -> Report {
        self.ceiling = best_cost.map_or(self.ceiling, |cost| cost.min(self.ceiling));
        let mut found = None;
        while self.sweep.bound() < self.ceiling {
            let steps = (TURN_STEPS * self.graph.face_count() as u64).max(1 << 12);
            let mut turn = meter.with_steps(steps.min(meter.left()));
            let bond = if self.credit > 0 && self.improves {
                self.improve(&mut turn)
            } else {
                self.prove(&mut turn)
            };
            if let Some(bond) = bond {
                (self.ceiling, found) = (bond.cost, Some(bond.sides));
            }
            if !meter.spend(turn.spent() as usize) || meter.has_expired() {
                break;
            }
        }
        let bound = self.sweep.bound().min(self.ceiling);
        Report {
            found,
            bound,
            status: if bound < self.ceiling { Status::Open } else { Status::Proved },
        }
    }

    /// A bond earns the improver twice the steps that it took.
    fn improve(&mut self, meter: &mut Meter) -> Option<Cut> {
        let bond = self.improver.next(&self.graph, &self.sweep, self.ceiling, meter);
        self.credit -= meter.spent() as i64;
        self.fruitless += meter.spent() as i64;
        if bond.is_some() {
            self.credit += 2 * std::mem::take(&mut self.fruitless);
        }
        bond
    }

    fn prove(&mut self, meter: &mut Meter) -> Option<Cut> {
        self.sweep.lower_limit(self.ceiling - 1);
        let next = self.sweep.next(&self.graph, meter);
        self.credit += meter.spent() as i64 / if self.is_stuck { 1 } else { SWEEP_SHARE };
        match next {
            Next::Bond(bond) => {
                self.improver.hint(&self.graph, bond.cost, &bond.sides);
                return Some(bond);
            }
            Next::End if self.sweep.bound() < self.ceiling => self.begin_pass(meter),
            Next::End | Next::Paused => {}
        }
        None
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
