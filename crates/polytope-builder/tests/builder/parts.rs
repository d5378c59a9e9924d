//! The model of a partition, against brute force.

use std::collections::HashSet;

use bondlp_basics::{Decimal, Id, Total};
use bondlp_emitter::Format;
use bondlp_graph::{
    Amount, Balance, Demand, Graph, Options, Partition, PartitionProblem, Requirement, VertexId,
    brute_force,
};
use bondlp_polytope_builder::{BuildError, BuildOptions, build_partition};
use bondlp_testkit::*;
use bondlp_verify::{Verdict, VerifyError, VerifyOptions, verify_partition};
use itertools::Itertools;

use crate::lp::{Lp, objectives};
use crate::starts::assert_feasible;

/// From 2 to 5 parts, with each option now and then.
fn random_problem(most_vertices: usize, rng: &mut Rng) -> Option<PartitionProblem> {
    let links = random_connected(3..=most_vertices, 1, rng);
    let share = if rng.usize(..4) == 0 { 0.3 } else { 0.0 };
    let (mut edges, non_edges) = choose_non_edges(&links, share, rng);
    let n = Graph::from_pairs(0, links.iter().copied()).vertex_count();
    edges.truncate(edges.len() - usize::from(rng.usize(..4) == 0));
    let (parts, mut options) = (rng.usize(2..=5.min(n)), Options::default());
    (options.minimize, options.largest_component) = (rng.bool(), rng.usize(..3) == 0);
    let weights = if rng.bool() { 0..=9 } else { -9..=9 };
    let weigh = |pair: &[usize; 2]| (pair.map(VertexId::new), rng.i64(weights.clone()).into());
    options.non_edges = non_edges.iter().map(weigh).collect();
    let mut vertices = VertexId::first(n).collect_vec();
    rng.shuffle(&mut vertices);
    if rng.usize(..4) == 0 {
        let demand = if rng.bool() { Demand::Separate } else { Demand::Together };
        options.demands.push(([vertices[0], vertices[n - 1]], demand));
    }
    options.groups = vec![Vec::new(); [0, parts, rng.usize(..parts)][rng.usize(..3)]];
    let members = vertices.into_iter().take(options.groups.len() + rng.usize(..3));
    (0..options.groups.len())
        .cycle()
        .zip(members)
        .for_each(|(group, v)| options.groups[group].push(v));
    if rng.bool() {
        let range = [1..=1, 0..=9, -3..=9][rng.usize(..3)].clone();
        options.vertex_weights =
            Some((0..n).map(|_| Decimal::new(rng.i128(range.clone()), -1)).collect());
        options.balance = Some(match rng.usize(..4) {
            0 => Balance::Between(Some(Decimal::new(rng.i128(0..5), -1)), None),
            _ => Balance::Within(Decimal::new(rng.i128(2..=9), -1)),
        });
    }
    let mut graph = Graph::from_pairs(n, edges);
    graph.edges().for_each(|edge| graph.set_weight(edge, rng.i64(weights.clone())));
    PartitionProblem::new(graph, parts, &options).ok()
}

fn any_problem(has_conditions: bool, rng: &mut Rng) -> Option<PartitionProblem> {
    match has_conditions {
        true => any_parts_with_conditions(3..=8, Weighing::Small, rng),
        false => random_problem(8, rng),
    }
}

#[test]
fn the_model_holds_just_the_partitions_whatever_its_objective() {
    let (mut rng, mut lifted) = (Rng::with_seed(1), 0);
    for round in 0..5000 {
        let Some(problem) = any_problem(round >= 3000, &mut rng) else { continue };
        let (cuts, graph) = (brute_force::partitions(&problem).unwrap(), problem.graph());
        let built = match build_partition(&problem, &BuildOptions::default()) {
            Ok(built) => built,
            Err(why) => {
                assert!(
                    matches!(why, BuildError::NoPartition(_)) && cuts.is_empty(),
                    "{problem:?}"
                );
                continue;
            }
        };
        let model = built.model();
        assert!(model.columns().map(|(_, column)| column.name).all_unique());
        assert!(model.rows().map(|(_, row)| row.name).all_unique());
        for cut in &cuts {
            let values =
                built.lift(&problem, &Partition::from_links(&problem, cut.clone()).unwrap());
            assert_feasible(model, &values);
            assert!(graph.links().filter(|link| values[link.index()] == 1).eq(cut.iter().copied()));
            for (part, group) in problem.groups().iter().enumerate() {
                assert_eq!(values[built.part_column(group[0], part).unwrap().index()], 1);
            }
            lifted += 1;
        }
        if round % if problem.has_conditions() { 8 } else { 30 } == 0 && graph.vertex_count() <= 6 {
            let point =
                |cut: &Vec<_>| graph.links().map(|link| cut.contains(&link).into()).collect();
            let points = cuts.iter().map(point).collect_vec();
            let objectives = objectives(&points, graph.link_count(), &mut rng);
            assert!(Lp::new(model).matches(&points, &objectives), "{problem:?}");
        }
    }
    assert!(lifted > 8000, "{lifted}");
}

#[test]
fn brute_force_the_search_and_highs_on_the_file_agree() {
    let (mut rng, mut agreed, mut refuted) = (Rng::with_seed(2), 0, 0);
    for round in 0..5500 {
        let Some(problem) = any_problem(round >= 3500, &mut rng) else { continue };
        let weight = |cut: Vec<_>| cut.into_iter().map(|link| problem.graph().weight(link)).sum();
        let weights = brute_force::partitions(&problem).unwrap().into_iter().map(weight);
        let best: Option<Total> =
            if problem.links().minimize() { weights.min() } else { weights.max() };
        let mut options = VerifyOptions::default();
        options.format = if rng.bool() { Format::Lp } else { Format::Mps };
        let found = match verify_partition(&problem, &options) {
            Err(VerifyError::Build(BuildError::NoPartition(_))) if best.is_none() => continue,
            found => found.unwrap(),
        };
        assert_eq!(found.exact_combinatorial, best, "{problem:?}");
        match found.verdict {
            Verdict::Agree => agreed += 1,
            Verdict::NoPartition(_) => refuted += 1,
            other => panic!("{other:?} on {problem:?}"),
        }
    }
    assert!(agreed > 2700 && refuted > 150, "{agreed} {refuted}");
}

#[test]
fn conditions_on_long_weights_get_their_carries() {
    let (mut rng, mut carries) = (Rng::with_seed(3), HashSet::new());
    for _ in 0..200 {
        let parts = rng.usize(2..=3);
        let (graph, mut options) = any_conditions(6, parts, Weighing::Small, &mut rng);
        let mut long = || (0..6).map(|_| Decimal::new(rng.i128(1..1 << 70), 0)).collect_vec();
        let half = Decimal::new(5, -1);
        (options.vertex_weights, options.part_weights) = (Some(long()), Vec::new());
        options.requirements = vec![Requirement::within("long", long(), half); 2];
        options.max_moved = options.plan.as_ref().map(|_| Amount::Share(half));
        let Ok(problem) = PartitionProblem::new(graph, parts, &options) else { continue };
        let Ok(built) = build_partition(&problem, &BuildOptions::default()) else { continue };
        let names = built.model().columns().map(|(_, column)| column.name.to_string());
        assert!(
            names.clone().all_unique()
                && built.model().rows().map(|(_, row)| row.name).all_unique()
        );
        for cut in brute_force::partitions(&problem).unwrap() {
            let values = built.lift(&problem, &Partition::from_links(&problem, cut).unwrap());
            assert_feasible(built.model(), &values);
            carries.extend(names.clone().filter(|name| name.contains("carry")));
        }
    }
    assert!(carries.contains("moved_carry2") && carries.contains("require2_most_carry7"));
}
