//! Which method takes which question.
//!
//! | Question | Method |
//! |---|---|
//! | No balance | [`exact`](crate::exact): the paper's algorithm over the SPQR forest. A skeleton with a K5-e minor gets a state table if that fits the budget, and else a search by [`all_methods`] |
//! | No balance, a K5-e minor, and the lightest bond that parts given vertices | [`minimum_cuts`] first, which is mostly far quicker than a table |
//! | A balance | A search of the whole graph, as a side's weight is spread over all blocks. A light bond of a map falls to the planar dual, and of other sparse graphs to branching on minimum cuts; a narrow graph falls to a state table |
//! | Counting and sampling | The same recurrences, over a [`hypergraph`](crate::hypergraph) where they must be kept |
//! | Ranking | The hypergraph; with a balance, the planar dual and the table in turn ([`ranked`](crate::ranked)) |
//! | All bonds above a threshold, for a partition | Branching on few vertices, then the planar dual or a state table (the table first if the graph [is sparse](is_sparse)), and else one search after another ([`listing`](crate::listing)) |

use std::sync::Arc;

use bondlp_basics::Meter;
use bondlp_decomposition::Decomposition;
use bondlp_graph::{LinkId, Problem, Scope};
use bondlp_search::parameters::route::*;
use bondlp_search::parameters::schedule::{FILL_BESIDE_BONDS, SETUP_PER_LINK};
use bondlp_search::primal::{FirstSplit, LocalSearch};
use bondlp_search::{
    Advance, Imbalance, Incumbent, Instance, Labels, Limits, TreePacking, Turn, Weights, search,
};

use crate::demands;
use crate::gain::Weight;
use crate::search::bounds::lagrangian::Lagrangian;
use crate::search::bounds::min_cut::MinimumCut;
use crate::search::bounds::without_balance::WithoutBalance;
use crate::search::complete::balanced_cuts::BalancedCuts;
use crate::search::complete::balanced_table::BalancedTable;
use crate::search::complete::branching::Branching;
use crate::search::complete::cut_branching::CutBranching;
use crate::search::complete::dual::PlanarDual;
use crate::search::complete::sweep::TableSweep;
use crate::search::primal::bond_annealing::BondAnnealing;
use crate::search::scored::Scored;
use crate::whole::Whole;

/// Where a problem's bonds are sought, beside the cuts that lie in no block.
pub(crate) enum Route {
    /// There are none.
    Nowhere,
    /// Block by block.
    Blocks,
    /// In the whole graph at once.
    Balanced(Box<Whole>, Imbalance),
}

impl Route {
    pub(crate) fn of(problem: &Problem) -> Self {
        let loads = problem.loads().filter(|loads| loads.first_side.is_some());
        match loads {
            _ if *problem.scope() != Scope::Blocks || demands::contradict(problem) => Self::Nowhere,
            None => Self::Blocks,
            Some(loads) if loads.rules_out_all() => Self::Nowhere,
            Some(_) => match Whole::of(problem).filter(|it| !it.instance.balance.is_refuted()) {
                Some(whole) => match whole.instance.imbalance() {
                    Some(imbalance) => Self::Balanced(Box::new(whole), imbalance),
                    None => Self::Blocks,
                },
                None => Self::Nowhere,
            },
        }
    }
}

/// Whether sums of gains fit in 64 bits.
pub(crate) fn is_short(instance: &Instance) -> bool {
    let [least, most] = instance.gain_range();
    most - least < Weights::SHORT
}

/// The turns of a search for a bond.
pub(crate) fn all_methods(instance: &Instance, limits: &Limits) -> Option<Vec<Turn>> {
    (if is_short(instance) { turns::<i64> } else { turns::<i128> })(instance, limits)
}

fn turns<W: Weight>(instance: &Instance, limits: &Limits) -> Option<Vec<Turn>> {
    let network = &Arc::new(Scored::<W>::new(instance)?);
    let first = Turn::new(1.0).with(Some(FirstSplit));
    if network.balance.is_none() {
        return Some(vec![
            first,
            Turn::new(4.0).with(CutBranching::new(instance, network)),
            Turn::new(1.0).with(Some(MinimumCut(network.clone()))),
            Turn::new(16.0).with(Branching::new(network)),
            Turn::new(1.0).with(Some(TableSweep::new(network))),
            Turn::new(1.0)
                .with(Some(Lagrangian::new(network)))
                .filled(1.0, limits, |seed| BondAnnealing::new(network, seed)),
        ]);
    }
    let (table, relaxed) = (BalancedTable::new(limits), Some(WithoutBalance::new(all_methods)));
    if !instance.is_light() {
        return Some(vec![
            first,
            Turn::new(1.0).with(relaxed).filled(1.0, limits, LocalSearch::new),
            Turn::new(1.0).with(table),
            Turn::new(4.0).with(Branching::new(network)),
        ]);
    }
    // The dual mostly settles a light bond before the others would have set to work.
    let later = (LATER_PER_LINK * network.link_count() as u64).min(LATEST_ROUND);
    let has_demands = network.all_demands() > 0;
    Some(vec![
        first,
        Turn::new(1.0).starting_at(later).with(table),
        Turn::new(8.0).with(relaxed.filter(|_| has_demands)),
        Turn::new(1.0)
            .with(Some(PlanarDual::default()))
            .with(Some(BalancedCuts::new(network)))
            .with(TreePacking::new(instance, limits.seed_of(0)))
            .filled(FILL_BESIDE_BONDS, limits, LocalSearch::new),
        Turn::new(4.0).starting_at(later).with(Branching::new(network)),
    ])
}

/// Branching on minimum cuts, for any number of groups, if that applies.
pub fn cut_branching(instance: &Instance) -> Option<Box<dyn Advance>> {
    fn boxed<W: Weight>(instance: &Instance) -> Option<Box<dyn Advance>> {
        Some(Box::new(CutBranching::new(instance, &Arc::new(Scored::<W>::new(instance)?))?))
    }
    (if is_short(instance) { boxed::<i64> } else { boxed::<i128> })(instance)
}

/// The search by minimum cuts alone.
pub(crate) fn minimum_cuts(instance: &Instance, _: &Limits) -> Option<Vec<Turn>> {
    Some(vec![Turn::new(4.0).with_boxed(cut_branching(instance))])
}

/// Searches one of many questions, from any `start`: on one thread, and with the steps of `meter`.
pub fn best_bond(
    instance: &Instance,
    start: Option<Labels>,
    limits: &Limits,
    meter: &mut Meter,
) -> Incumbent<Labels> {
    let mut follow = |route: bondlp_search::Route<'_>, start, steps: &dyn Fn(u64) -> u64| {
        let mut own = meter.with_steps(steps(meter.left()));
        let found = search(instance, route, start, &limits.for_share(&own), &mut own, None);
        meter.spend(SETUP_PER_LINK * instance.link_count() + own.spent() as usize);
        found.incumbent
    };
    if instance.balance.is_empty() || !instance.is_light() || is_sparse(instance) {
        return follow(&all_methods, start, &|left| left);
    }
    let dual =
        |_: &Instance, _: &Limits| Some(vec![Turn::new(4.0).with(Some(PlanarDual::default()))]);
    let mut best = follow(&dual, start.clone(), &|left| {
        (left / 4 * 3).min(DUAL_ALONE_PER_LINK * instance.link_count() as u64)
    });
    if !best.is_settled() {
        best.merge(follow(&all_methods, best.best().cloned().or(start), &|left| left));
    }
    best
}

/// Whether it has few links for a map, as power grids do. Tables and flows then beat the dual.
pub(crate) fn is_sparse(instance: &Instance) -> bool {
    (instance.link_count() as f64) < SPARSE_LINKS_PER_VERTEX * instance.vertex_count() as f64
}

/// The limits under which [`minimum_cuts`] is tried before any state table, if it is.
pub(crate) fn tries_minimum_cuts(
    problem: &Problem,
    decomposition: &Decomposition,
    gain_of: &dyn Fn(LinkId) -> i128,
    limits: &Limits,
) -> Option<Limits> {
    let is_parted = problem.groups().len() == 2 || demands::full_score(problem) > 0;
    let is_light = || problem.graph().edges().all(|edge| gain_of(edge) <= 0);
    (is_parted && decomposition.has_k5e_minor() && is_light())
        .then(|| limits.with_meter(limits.for_tables.with_steps(CUTS_BEFORE_TABLES)))
}
