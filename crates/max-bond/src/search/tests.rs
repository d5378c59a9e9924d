use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::Duration;

use bondlp_basics::{Id, IdVec, Meter, UnionFind};
use bondlp_bond_tables::{JoinTree, StateTable};
use bondlp_decomposition::{LocalLink, LocalVertex, ShapeLink};
use bondlp_graph::Demand;
use bondlp_search::primal::drawn;
use bondlp_search::{
    Advance, Balance, Findings, Incumbent, Instance, Labels, Limits, Network, Part, Sides,
    SolveOptions, State, Status, search, sides_of,
};
use fastrand::Rng;
use itertools::Itertools;

use super::bounds::{lagrangian::Lagrangian, min_cut::MinimumCut};
use super::complete::{
    balanced_cuts::BalancedCuts,
    balanced_table::BalancedTable,
    branching::{Brancher, Branching},
    cut_branching::CutBranching,
    dual::PlanarDual,
    sweep,
};
use super::primal::{anneal, regions};
use super::scored::{Candidate, Scored};
use crate::exact::table::best_bond;
use crate::gain::Gain;
use crate::route::all_methods;

fn instance(count: usize, links: impl IntoIterator<Item = (usize, usize, i128)>) -> Instance {
    let link = |(u, v, gain)| {
        (ShapeLink { ends: [u, v].map(LocalVertex::new), is_edge: true, demand: None }, gain)
    };
    let network = Network::new(count, links.into_iter().map(link));
    Instance::new(network, 2, IdVec::filled(count, None), Balance::default())
}

/// The same case with other links.
fn relinked(case: &mut Instance, change: impl FnOnce(&mut Vec<(ShapeLink, i128)>)) {
    let mut links = case.links().collect_vec();
    change(&mut links);
    case.network = Network::new(case.vertex_count(), links);
}

fn demand(case: &mut Instance, u: usize, v: usize, demand: Demand) {
    let link =
        ShapeLink { ends: [u, v].map(LocalVertex::new), is_edge: false, demand: Some(demand) };
    relinked(case, |links| links.push((link, 0)));
}

/// A tree of edges with more links, some parallel and some non-edges. The gains are positive,
/// negative or mixed, and half the cases have demands.
fn random(rng: &mut Rng, count: usize, extra: usize) -> Instance {
    let mut pairs = (1..count).map(|v| (rng.usize(..v), v)).collect_vec();
    pairs.extend(
        (0..extra)
            .map(|_| (rng.usize(..count), rng.usize(1..count)))
            .map(|(u, by)| (u, (u + by) % count)),
    );
    let gains = [1..=1, 0..=20, -20..=0, -20..=0, -20..=20][rng.usize(..5)].clone();
    let mut case = instance(count, pairs.into_iter().map(|(u, v)| (u, v, rng.i128(gains.clone()))));
    relinked(&mut case, |links| {
        links[count - 1..].iter_mut().for_each(|it| it.0.is_edge = rng.u8(..6) > 0)
    });
    for _ in 0..rng.usize(..8).saturating_sub(3) {
        let link = LocalLink::new(rng.usize(..case.gains.len()));
        case.network.shape.links[link].demand =
            Some([Demand::Separate, Demand::Together][rng.usize(..2)]);
    }
    case
}

fn balanced(case: Instance, rng: &mut Rng) -> Instance {
    let loads: IdVec<_, i128> = (0..case.shape.vertex_count).map(|_| rng.i128(0..9)).collect();
    let low = rng.i128(0..=loads.values().iter().sum::<i128>() / 2);
    Instance { balance: Balance::of_first_side(loads, [low, low + rng.i128(0..9)]), ..case }
}

fn is_bond(case: &Instance, sides: &Sides) -> bool {
    let mut pieces = UnionFind::new(sides.len());
    let edges = case.shape.links.values().iter().filter(|link| link.is_edge);
    pieces.union_all(edges.map(|link| link.ends).filter(|&[u, v]| sides[u] == sides[v]));
    pieces.set_count() == 2 && !sides.values().iter().all_equal()
}

/// The gain of a bond that meets all that is asked.
fn weigh(case: &Instance, sides: &Sides) -> Option<i128> {
    let is_met = |link: &ShapeLink| {
        link.demand
            .is_none_or(|d| (d == Demand::Separate) == (sides[link.ends[0]] != sides[link.ends[1]]))
    };
    let is_balanced = case.balance.quantities.iter().all(|quantity| {
        let [low, high] = quantity.ranges[Part::new(0)];
        let holds = |side| {
            (low..=high).contains(
                &sides.iter().filter(|it| *it.1 == side).map(|it| quantity.loads[it.0]).sum(),
            )
        };
        [false, true]
            .into_iter()
            .filter(|&first| case.shape.pins.iter().all(|&(pin, side)| sides[pin] == first ^ side))
            .any(holds)
    });
    (is_balanced && case.shape.links.values().iter().all(is_met) && is_bond(case, sides))
        .then(|| case.cut_links(sides).map(|link| case.gains[link]).sum())
}

fn limits() -> Limits {
    let mut options = SolveOptions::default();
    options.time_limit = Duration::MAX;
    Limits::new(&options, 0)
}

fn meter(steps: u64) -> Meter {
    Meter::unlimited().with_steps(steps)
}

/// Checks what is claimed against the optimum.
fn check(case: &Instance, known: &Incumbent<Labels>, optimum: Option<i128>) -> Status {
    assert_eq!(known.best().and_then(|it| weigh(case, &sides_of(it))), known.gain(), "{case:?}");
    assert!(known.gain() <= optimum && optimum <= known.bound(), "{known:?} {optimum:?} {case:?}");
    known.status()
}

fn searched(case: &Instance, limits: &Limits) -> Incumbent<Labels> {
    search(case, &all_methods, None, limits, &mut limits.meter.clone(), None).incumbent
}

/// Searches with no hurry, and expects a proof.
fn solve(case: &Instance) -> Option<i128> {
    let found = searched(case, &limits());
    assert!(matches!(check(case, &found, found.gain()), Status::Optimal | Status::Infeasible));
    found.gain()
}

/// Makes a method for a case, if it applies.
trait Maker<M>: Fn(&Instance, &Arc<Scored<i64>>) -> Option<M> {}
impl<M, F: Fn(&Instance, &Arc<Scored<i64>>) -> Option<M>> Maker<M> for F {}

/// What one method finds out by itself, in a few turns.
fn alone<M: Advance>(case: &Instance, make: impl Maker<M>, steps: u64) -> Incumbent<Labels> {
    let (mut found, limits) = (Findings::new(case), limits());
    let Some(network) = Scored::new(case).filter(|_| !found.incumbent.is_settled()) else {
        return Incumbent::settled(None, bondlp_search::Method::SpanningForest);
    };
    if let Some(mut method) = make(case, &Arc::new(network)) {
        let state = &mut State::new(case, &limits, &mut found, method.method());
        (0..3).any(|_| state.is_done() || method.advance(state, &mut meter(steps)).is_break());
    }
    found.incumbent
}

fn by_table(case: &Instance) -> Option<i128> {
    let table = StateTable::build(&case.shape, usize::MAX).unwrap();
    let gains = case.gains.values().iter().map(|&weight| Gain { demands: 0, weight }).collect();
    let (gain, links) = best_bond(&table, &gains)?;
    assert_eq!(weigh(case, &case.sides_across(&links)), Some(gain.weight));
    Some(gain.weight)
}

fn brute_force(case: &Instance) -> Option<i128> {
    let count = case.shape.vertex_count;
    let weigh = |set: u32| weigh(case, &(0..count).map(|v| set >> v & 1 == 1).collect());
    (1..1 << (count - 1)).filter_map(weigh).max()
}

/// Runs `test` on small random cases, with the optimum by brute force.
fn for_small_cases(seed: u64, with_balance: bool, mut test: impl FnMut(&Instance, Option<i128>)) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..400 {
        let count = rng.usize(2..=10);
        let extra = rng.usize(..3 * count);
        let case = random(&mut rng, count, extra);
        let case = if with_balance { balanced(case, &mut rng) } else { case };
        test(&case, brute_force(&case));
    }
}

/// How many small cases a method settles, all of them rightly.
fn settled_by<M: Advance>(with_balance: bool, steps: u64, make: impl Maker<M>) -> usize {
    let mut settled = 0;
    for_small_cases(7, with_balance, |case, optimum| {
        let status = check(case, &alone(case, &make, steps), optimum);
        settled += usize::from(matches!(status, Status::Optimal | Status::Infeasible));
    });
    settled
}

fn by_cuts(case: &Instance, network: &Arc<Scored<i64>>) -> Option<BalancedCuts<i64>> {
    case.is_light().then(|| BalancedCuts::new(network))
}

fn by_dual(_: &Instance, _: &Arc<Scored<i64>>) -> Option<PlanarDual> {
    Some(PlanarDual::default())
}

fn by_minimum_cut(_: &Instance, network: &Arc<Scored<i64>>) -> Option<MinimumCut<i64>> {
    Some(MinimumCut(network.clone()))
}

fn by_cycles(_: &Instance, network: &Arc<Scored<i64>>) -> Option<Lagrangian<i64>> {
    Some(Lagrangian::new(network))
}

fn torus(side: usize, gain: i128) -> Instance {
    let next = |v: usize| [(v + side) % (side * side), v - v % side + (v + 1) % side];
    instance(side * side, (0..side * side).flat_map(|u| next(u).map(|v| (u, v, gain))))
}

#[test]
fn small_cases_are_proved_by_the_table_and_by_the_search() {
    for_small_cases(1, false, |case, optimum| {
        assert_eq!([by_table(case), solve(case)], [optimum; 2])
    });
    for_small_cases(2, true, |case, optimum| assert_eq!(solve(case), optimum));
}

#[test]
fn a_past_deadline_still_gives_a_bond_and_a_bound() {
    for_small_cases(4, false, |case, optimum| {
        let limits = limits().with_meter(Meter::unlimited().with_share_of_time(0.0));
        let status = check(case, &searched(case, &limits), optimum);
        assert!(
            status != Status::Unknown
                || case.shape.links.values().iter().any(|link| link.demand.is_some())
        );
    });
}

#[test]
fn each_complete_method_finds_the_optimum() {
    assert_eq!(settled_by(false, 1 << 30, |_: &Instance, it: &Arc<_>| Branching::new(it)), 400);
    assert_eq!(settled_by(true, 1 << 30, |_: &Instance, it: &Arc<_>| Branching::new(it)), 400);
    assert_eq!(
        settled_by(false, 1 << 17, |_: &Instance, it: &Arc<_>| Some(sweep::TableSweep::new(it))),
        400
    );
    assert_eq!(
        settled_by(true, 1 << 30, |_: &Instance, _: &Arc<_>| BalancedTable::new(&limits())),
        400
    );
}

/// Costs and loads far past 64 bits are rounded for the flows, and loads may have either sign.
#[test]
fn minimum_cuts_alone_prove_each_light_balanced_bond() {
    let (mut rng, mut feasible) = (Rng::with_seed(13), 0);
    for _ in 0..3000 {
        let count = rng.usize(2..=10);
        let mut case = random(&mut rng, count, count);
        let [costly, heavy] = [(); 2].map(|()| [1, 1, 1 << 50][rng.usize(..3)]);
        let lightest = rng.i128(-5..=1);
        case.network
            .gains
            .values_mut()
            .iter_mut()
            .for_each(|gain| *gain = -gain.abs() * rng.i128(1..=costly));
        let loads: IdVec<_, _> =
            (0..count).map(|_| rng.i128(lightest * heavy..9 * heavy)).collect();
        let low = loads.values().iter().filter(|_| rng.bool()).sum::<i128>() - rng.i128(0..=heavy);
        let anchor = rng.bool().then(|| LocalVertex::new(rng.usize(..count)));
        anchor.into_iter().for_each(|vertex| case.groups[vertex] = Some(Part::new(rng.usize(..2))));
        let balance = Balance::of_first_side(loads, [low, low + rng.i128(0..9 * heavy)]);
        let case = Instance::new(case.network, 2, case.groups, balance);
        let status = check(&case, &alone(&case, by_cuts, 1 << 30), brute_force(&case));
        assert!(
            matches!(status, Status::Optimal | Status::Infeasible) || case.imbalance().is_none(),
            "{case:?}"
        );
        feasible += usize::from(status == Status::Optimal);
    }
    assert!(feasible > 1000, "{feasible}");
}

#[test]
fn each_other_method_settles_some_cases_and_never_overclaims() {
    let [plain, in_balance] = [false, true].map(|with_balance| {
        settled_by(with_balance, 0, |_: &Instance, _: &Arc<_>| None::<PlanarDual>)
    });
    assert!(settled_by(false, 1 << 30, by_minimum_cut) > plain + 50);
    assert!(settled_by(false, 1 << 30, CutBranching::new) > plain + 10);
    assert!(settled_by(false, 100_000, by_cycles) > plain);
    assert!(settled_by(true, 1 << 30, by_dual) > in_balance + 50);
    for steps in [10, 300] {
        assert!(
            settled_by(false, steps, CutBranching::new) < 400
                && settled_by(true, steps, by_dual) < 400
                && settled_by(true, steps, by_cuts) < 400
        );
    }
}

#[test]
fn cycle_inequalities_tighten_the_forest_bound() {
    let mut tightened = 0;
    for_small_cases(7, false, |case, _| {
        let bounds = [0, 100_000].map(|steps| alone(case, by_cycles, steps).bound());
        tightened += usize::from(bounds[1] < bounds[0]);
    });
    assert!(tightened > 50, "{tightened}");
}

#[test]
fn sweeping_agrees_with_tables_and_the_search_on_larger_cases() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..20 {
        let case = random(&mut rng, 28, 40);
        assert_eq!(solve(&case), by_table(&case));
        let Some(network) = Scored::<i64>::new(&case) else { continue };
        let tree = JoinTree::plan(&network.shape, 0, 20, &mut Meter::unlimited()).unwrap();
        let [one, three] = [1, 3].map(|threads| {
            sweep::optimum(
                &network,
                &tree,
                NonZeroUsize::new(threads).unwrap(),
                &mut Meter::unlimited(),
            )
            .unwrap()
            .sides
        });
        assert_eq!((weigh(&case, &one), one), (by_table(&case), three));
    }
}

/// Branch and bound uses no state, so a bond that the tables lost would show here.
#[test]
fn tables_agree_with_branching_on_13_to_40_vertices() {
    let mut rng = Rng::with_seed(12);
    for count in (13..=40).flat_map(|count| [count; 3]) {
        let mut case = random(&mut rng, count, count * 3 / 4);
        case.network.gains.values_mut().iter_mut().for_each(|gain| *gain = rng.i128(-20..=12));
        case.network.shape.links.values_mut().iter_mut().for_each(|link| link.demand = None);
        let (network, optimum) = (Scored::<i64>::new(&case).unwrap(), by_table(&case));
        let (mut found, meter) = (None, &mut Meter::unlimited());
        let is_done = Brancher::new(&network).for_each(
            &network,
            optimum.unwrap(),
            meter,
            &mut |gain, sides, _| {
                found = weigh(&case, &sides);
                Some(gain + 1)
            },
        );
        assert_eq!((found, is_done), (optimum, true));
    }
}

#[test]
fn heuristics_move_from_bond_to_bond() {
    let mut rng = Rng::with_seed(8);
    for turn in 0..100 {
        let count = if turn % 20 == 0 { 400 } else { rng.usize(2..80) };
        let extra = rng.usize(..2 * count);
        let case = random(&mut rng, count, extra);
        let Some(network) = Scored::<i64>::new(&case) else { continue };
        let gain = |bond: &Candidate<i64>| {
            assert!(
                is_bond(&case, &bond.sides)
                    && network.candidate(bond.sides.clone()).gain == bond.gain
            );
            bond.gain
        };
        let first = network
            .candidate(sides_of(&drawn(&case, true, &mut rng, &mut Meter::unlimited()).unwrap()));
        let mended = anneal::anneal_unconnected(&network, &first, 5.0, &mut rng, &mut meter(5_000));
        assert!(gain(&mended).demands >= gain(&first).demands);
        let mut bond = anneal::anneal(&network, &mended, [5.0; 2], &mut rng, &mut meter(20_000));
        let annealed = gain(&bond);
        regions::Regions::new().improve(&network, &mut bond, &mut rng, &mut meter(50_000));
        let improved = gain(&bond);
        let both = regions::recombine(&network, &first, bond, &mut rng, &mut meter(100_000));
        assert!(annealed <= improved && gain(&both) >= improved.max(gain(&first)));
    }
}

#[test]
fn the_first_bond_meets_demands_that_need_routing() {
    // Two pairs that must stay together, apart from each other, on crossing diagonals.
    let mut case = torus(20, 1);
    demand(&mut case, 0, 105, Demand::Together);
    demand(&mut case, 5, 100, Demand::Together);
    demand(&mut case, 0, 5, Demand::Separate);
    let labels = drawn(&case, true, &mut Rng::with_seed(9), &mut Meter::unlimited()).unwrap();
    assert!(weigh(&case, &sides_of(&labels)).is_some());
}

#[test]
fn the_lightest_bond_of_a_wide_graph_is_proved_by_a_minimum_cut() {
    let mut case = torus(40, -1);
    assert_eq!(solve(&case), Some(-4));
    // Tying a vertex to a neighbour makes the lightest way to part it from a third cost more.
    demand(&mut case, 0, 1, Demand::Together);
    demand(&mut case, 820, 821, Demand::Together);
    demand(&mut case, 0, 820, Demand::Separate);
    assert_eq!(solve(&case), Some(-6));
}

#[test]
fn minimum_cuts_take_linear_work_between_two_hubs() {
    let mut case = instance(5002, (2..5002).flat_map(|v| [(0, v, -1), (1, v, -1)]));
    let steps = 100 * case.gains.len() as u64;
    assert_eq!(alone(&case, by_minimum_cut, steps).gain(), Some(-2));
    demand(&mut case, 0, 1, Demand::Separate);
    let (network, limits) = (Arc::new(Scored::<i64>::new(&case).unwrap()), limits());
    let (mut found, mut spent) = (Findings::new(&case), Meter::unlimited());
    let mut method = CutBranching::new(&case, &network).unwrap();
    let _ =
        method.advance(&mut State::new(&case, &limits, &mut found, method.method()), &mut spent);
    assert!(
        check(&case, &found.incumbent, Some(-5000)) == Status::Optimal && spent.spent() < steps
    );
}

#[test]
fn complete_graphs_are_proved() {
    for count in [12, 19, 22] {
        let links = (0..count).tuple_combinations().map(|(u, v)| (u, v, 1));
        assert_eq!(solve(&instance(count, links)), Some((count * count / 4) as i128));
    }
}

#[test]
fn a_planted_bond_of_a_wide_graph_is_found_the_same_way_each_time() {
    // Two trees with many edges across: cutting all those meets the forest bound.
    let mut rng = Rng::with_seed(10);
    let mut links = (2..200).map(|v| (v % 2 + 2 * rng.usize(..v / 2), v, 1)).collect_vec();
    links.extend((0..900).map(|_| (2 * rng.usize(..100), 2 * rng.usize(..100) + 1, 1)));
    let case = instance(200, links);
    assert!(JoinTree::plan(&case.shape, 0, 0, &mut Meter::unlimited()).is_none());
    assert_eq!(solve(&case), Some(900));
    let run = || searched(&case, &limits()).into_best();
    assert_eq!(run(), run());
}
