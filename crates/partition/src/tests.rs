//! The whole search, and each method by itself, against brute force.

use std::num::NonZeroUsize;
use std::time::Duration;

use bondlp_basics::{Decimal, Id, Meter};
use bondlp_graph::{
    Balance, Graph, NoPartition, Options, Partition, PartitionProblem, VertexId, brute_force,
};
use bondlp_max_bond::engine;
use bondlp_search::primal::{FirstSplit, LocalSearch};
use bondlp_search::{
    Advance, Findings, Incumbent, Instance, Labels, Limits, Method, Part, SolveOptions, State,
    TreePacking, Weights,
};
use bondlp_testkit::{Rng, Weighing, any_partition_problem, any_parts_with_conditions};
use itertools::Itertools;

use crate::borders::Borders;
use crate::enumeration::Enumeration;
use crate::peeling::Peeling;
use crate::peeling::carving::Carving;
use crate::peeling::clusters::{Cluster, Rest};
use crate::pose::Posed;
use crate::sides::{FirstSide, bonds, choices, shares, sorted_into};
use crate::{PartitionError, partition};

fn within(time_limit: Duration) -> SolveOptions {
    let mut options = SolveOptions::default();
    options.time_limit = time_limit;
    options
}

#[test]
fn the_optimum_is_that_of_brute_force_and_without_time_the_bound_holds() {
    let (mut rng, mut counts) = (Rng::with_seed(1), [0; 3]);
    for _ in 0..2500 {
        let Some(problem) = any_problem(&mut rng) else { continue };
        let all = brute_force::partitions(&problem).unwrap();
        let best = brute_force::exact_optimum(problem.links(), &all);
        for time_limit in [Duration::MAX, Duration::ZERO] {
            match partition(&problem, &within(time_limit)) {
                Ok(found) => {
                    assert!(
                        all.iter().any(|links| links == found.partition.links()),
                        "{problem:?}"
                    );
                    let own = found.partition.exact_weight();
                    let mut rising = [own, best.as_ref().unwrap(), &found.exact_bound];
                    if problem.links().minimize() {
                        rising.reverse();
                    }
                    assert!(rising.is_sorted(), "{rising:?} {problem:?}");
                    assert_eq!(found.optimal, rising[0] == rising[2]);
                    assert!(found.optimal || time_limit.is_zero(), "{problem:?}");
                    counts[usize::from(found.optimal)] += 1;
                }
                Err(PartitionError::NoPartition(_)) => {
                    assert_eq!(best, None, "{problem:?}");
                    counts[2] += 1;
                }
                Err(error) => {
                    assert_eq!((error, time_limit), (PartitionError::OutOfTime, Duration::ZERO))
                }
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

/// Half of them have conditions.
fn any_problem(rng: &mut Rng) -> Option<PartitionProblem> {
    match rng.bool() {
        true => any_partition_problem(3..=9, rng),
        false => any_parts_with_conditions(3..=9, Weighing::random(rng), rng),
    }
}

fn boxed(method: Option<impl Advance + 'static>) -> Option<Box<dyn Advance>> {
    method.map(|method| Box::new(method) as _)
}

/// What one method knows after each of its turns, which have so many `steps`.
fn alone(
    instance: &Instance,
    mut method: Box<dyn Advance>,
    steps: &[u64],
) -> Vec<Incumbent<Labels>> {
    let (mut found, limits) = (Findings::new(instance), Limits::new(&within(Duration::MAX), 0));
    let mut known = vec![found.incumbent.clone()];
    for &steps in steps {
        let state = &mut State::new(instance, &limits, &mut found, method.method());
        let ends = state.is_done()
            || method.advance(state, &mut Meter::unlimited().with_steps(steps)).is_break();
        known.push(found.incumbent.clone());
        if ends {
            break;
        }
    }
    known
}

/// In the whole search a wrong proof would mostly be hidden by a right answer from the local search.
#[test]
fn each_method_alone_is_right() {
    let (mut rng, mut gains) = (Rng::with_seed(2), [0; 8]);
    for _ in 0..3000 {
        let Some(problem) = any_problem(&mut rng).filter(|it| it.obstacle().is_none()) else {
            continue;
        };
        let weights = Weights::of(problem.links());
        let gain_of = |link| weights.gain(problem.graph().weight(link));
        let Some(posed) =
            &Posed::new(&problem, &gain_of, &[]).map(Posed::with_heavy_vertices_fixed)
        else {
            continue;
        };
        let (instance, all) = (&posed.instance, brute_force::partitions(&problem).unwrap());
        let optimum = all.iter().map(|cut| cut.iter().copied().map(gain_of).sum::<i128>()).max();
        let to_the_end = &[10, 1000, 30_000, u64::MAX][..];
        let methods = [
            (boxed(Peeling::new(instance)), to_the_end),
            (boxed(Enumeration::new(instance)), to_the_end),
            (boxed(Carving::new(instance)), &[1, 1, 1, 1, 1 << 30]),
            (boxed(TreePacking::new(instance, 0)), &[10, 1000, 30_000]),
            (boxed(Borders::new(instance)), to_the_end),
            (engine::cut_branching(instance), to_the_end),
            (boxed(Some(FirstSplit)), &[0]),
            (boxed(Some(LocalSearch::new(0))), &[50_000]),
        ];
        for ((method, steps), gains) in methods.into_iter().zip(&mut gains) {
            let Some(method) = method else { continue };
            let is_complete = method.method() == Method::Enumeration
                || method.method() == Method::Peeling && instance.balance.plan.is_none();
            let known = alone(instance, method, steps);
            for best in &known {
                assert!(best.gain() <= optimum && optimum <= best.bound(), "{best:?} {problem:?}");
                if let Some(labels) = best.best() {
                    assert_eq!(
                        Partition::from_links(&problem, posed.cut(labels)).err(),
                        None,
                        "{problem:?}"
                    );
                    assert_eq!(Some(instance.gain(labels)), best.gain());
                }
            }
            let last = known.last().unwrap();
            assert!(last.is_settled() || !is_complete, "{problem:?}");
            *gains += usize::from(
                optimum.is_some() && (last.bound() < known[0].bound() || last.gain() == optimum),
            );
        }
    }
    assert!(gains.iter().all(|&count| count > 100), "{gains:?}");
}

fn grid(rows: usize, columns: usize) -> Graph {
    let count = rows * columns;
    let across = (0..count).filter(|v| v % columns > 0).map(|v| [v - 1, v]);
    Graph::from_pairs(count, across.chain((columns..count).map(|v| [v - columns, v])))
}

fn lightest(balance: Option<&str>) -> Options {
    let mut options = Options::default();
    options.minimize = true;
    options.balance = balance.map(|share| Balance::Within(share.parse().unwrap()));
    options
}

fn posed(problem: &PartitionProblem) -> Instance {
    let weights = Weights::of(problem.links());
    Posed::new(problem, &|link| weights.gain(problem.graph().weight(link)), &[]).unwrap().instance
}

/// A part of 16 cells has a perimeter of at least 16, and one of 12 of at least 14.
#[test]
fn grids_are_proved_to_fall_into_rectangles() {
    for (rows, columns, parts, cut) in [(8, 8, 4, 16), (4, 20, 5, 16), (6, 12, 6, 24)] {
        let problem = PartitionProblem::new(grid(rows, columns), parts, &lightest(Some("0")));
        let found = partition(&problem.unwrap(), &within(Duration::MAX)).unwrap();
        assert_eq!((found.partition.weight(), found.optimal), (cut.into(), true));
    }
}

/// Peeling lists these bonds by the dual. The minimum cuts share nothing with it.
#[test]
fn peeling_agrees_with_minimum_cuts_beyond_brute_force() {
    let mut rng = Rng::with_seed(3);
    for parts in [3, 4, 5].repeat(8) {
        let (mut graph, mut options) = (grid(5, 6), lightest(None));
        graph.edges().for_each(|edge| graph.set_weight(edge, rng.i32(0..20)));
        let mut vertices = graph.vertices().collect_vec();
        rng.shuffle(&mut vertices);
        options.groups = vertices[..parts].chunks(1).map(Vec::from).collect();
        // It rules out no partition, as no part is empty.
        options.balance = Some(Balance::Between(Some(Decimal::ONE), None));
        let problem = PartitionProblem::new(graph, parts, &options).unwrap();
        let instance = &posed(&problem);
        let methods = [boxed(Peeling::new(instance)), engine::cut_branching(instance)];
        let [peeled, cut] = methods.map(|it| alone(instance, it.unwrap(), &[u64::MAX]).remove(1));
        assert!(peeled.is_settled() && cut.is_settled());
        assert_eq!(peeled.gain(), cut.gain());
    }
}

#[test]
fn a_cluster_never_falls_short_of_what_one_of_its_rests_gains() {
    let (mut rng, limits) = (Rng::with_seed(4), &Limits::new(&within(Duration::MAX), 0));
    let (mut ruled_out, meter) = (0, &mut Meter::unlimited());
    for _ in 0..30 {
        let (mut graph, mut options) = (grid(4, 6), lightest(Some("0.1")));
        graph.edges().for_each(|edge| graph.set_weight(edge, rng.i32(1..4)));
        options.vertex_weights = Some((0..24).map(|_| rng.i32(-2..9).into()).collect());
        let region = posed(&PartitionProblem::new(graph, 3, &options).unwrap());
        let (first, mut rests) = (bonds(&region, &FirstSide::Free(1..=1)), Vec::new());
        let (choices, parts) = (choices(&region).collect_vec(), &Part::first(2).collect_vec());
        engine::for_each_bond(&first, -14, limits, meter, &mut |gain, sides, _| {
            let is_rest = shares(&region, &choices, &sides) == [0b11];
            rests.push(Rest {
                gain,
                sides: sides.values().iter().map(|&side| side == is_rest).collect(),
            });
            Some(-14)
        });
        rests.sort_by(|a, b| a.sides.values().cmp(b.sides.values()));
        for chunk in &rests.into_iter().chunks(4) {
            let cluster = Cluster(chunk.collect());
            let gains = cluster.0.iter().filter_map(|rest| {
                let [members, _] = sorted_into(&region.vertices().collect_vec(), &rest.sides);
                engine::best_bond(&region.within(&members, parts), None, limits, meter).gain()
            });
            let (Some(best), counts) = (gains.max(), cluster.counts(&region)) else { continue };
            assert!(!cluster.falls_short(&region, parts, &counts, best, limits, meter));
            ruled_out +=
                usize::from(cluster.falls_short(&region, parts, &counts, best + 2, limits, meter));
        }
    }
    assert!(ruled_out > 20, "{ruled_out}");
}

/// The best split cuts 96 edges, and a random one several times as many.
#[test]
fn large_parts_get_short_borders_from_coarse_to_fine() {
    let mut options = lightest(Some("0.02"));
    options.groups = vec![vec![VertexId::new(0)], vec![VertexId::new(47)]];
    options.demands = vec![([1000, 1049].map(VertexId::new), bondlp_graph::Demand::Together)];
    let problem = PartitionProblem::new(grid(48, 48), 4, &options).unwrap();
    let found = alone(&posed(&problem), Box::new(LocalSearch::new(5)), &[1 << 24]).remove(1);
    assert!(found.gain() > Some(-130), "{:?}", found.gain());
}

#[test]
fn the_seed_and_the_threads_decide_the_run_and_a_gap_ends_it_early() {
    let problem = PartitionProblem::new(grid(6, 7), 4, &lightest(Some("0.1"))).unwrap();
    let run = |seed, threads, gap: &str| {
        let mut options = within(Duration::MAX);
        (options.seed, options.threads) = (seed, NonZeroUsize::new(threads).unwrap());
        options.gap = gap.parse().unwrap();
        let mut reports = Vec::new();
        let found =
            crate::partition_with_progress(&problem, &options, &mut |it| reports.push(it)).unwrap();
        assert!(reports.is_sorted_by(|a, b| a.best >= b.best && a.bound <= b.bound));
        assert_eq!(reports.last().map(|it| it.best), Some(found.partition.weight()));
        let counts =
            found.statistics.iter().map(|it| (it.method, it.steps, it.improvements, it.bounds));
        (found.partition.links().to_vec(), found.bound, found.optimal, counts.collect_vec())
    };
    for threads in [1, 2, 5] {
        let (proved, near) = (run(7, threads, "0"), run(7, threads, "0.8"));
        assert_eq!(proved, run(7, threads, "0"));
        assert!(proved.2 && !near.2 && near.1.to_f64() >= 0.2 * near.0.len() as f64);
    }
    assert!(!(0..6).map(|seed| run(seed, 2, "0.9").0).all_equal());
}

#[test]
fn a_method_that_is_switched_off_does_not_run() {
    let problem = PartitionProblem::new(grid(4, 6), 3, &lightest(Some("0"))).unwrap();
    for without in [vec![], vec![Method::LocalSearch]] {
        let mut options = within(Duration::MAX);
        (options.threads, options.without) = (NonZeroUsize::MIN, without);
        let statistics = partition(&problem, &options).unwrap().statistics;
        assert_eq!(
            statistics.iter().any(|it| it.method == Method::LocalSearch),
            options.without.is_empty()
        );
    }
}

#[test]
fn many_parts_are_found_without_time() {
    let problem = PartitionProblem::new(grid(20, 20), 100, &lightest(None)).unwrap();
    let found = partition(&problem, &within(Duration::ZERO)).unwrap();
    assert_eq!((found.partition.parts().len(), found.optimal), (100, false));
}

#[test]
fn an_island_is_a_part_of_its_own_or_is_named() {
    let graph = || Graph::from_pairs(0, [[0, 1], [1, 2], [2, 3], [4, 5]]);
    let solved = |parts| {
        let problem = PartitionProblem::new(graph(), parts, &lightest(Some("0.1"))).unwrap();
        partition(&problem, &SolveOptions::default())
    };
    assert_eq!(solved(3).unwrap().partition.parts()[2], [4, 5].map(VertexId::new));
    let refused = solved(2).unwrap_err();
    assert!(matches!(refused, PartitionError::NoPartition(NoPartition::Island { .. })));
}

#[test]
fn cancelling_ends_a_search_without_a_time_limit() {
    let problem = PartitionProblem::new(grid(30, 30), 9, &lightest(Some("0.05"))).unwrap();
    let options = within(Duration::MAX);
    let outcome =
        crate::partition_with_progress(&problem, &options, &mut |_| options.cancel.cancel());
    assert_eq!(outcome.unwrap_err(), PartitionError::Cancelled);
}
