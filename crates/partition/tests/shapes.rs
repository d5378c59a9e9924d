//! Odd shapes that are large enough to be coarsened, and questions whose answer is plain.

use std::time::Duration;

use bondlp_basics::{Decimal, Id};
use bondlp_graph::{
    Amount, Balance, Graph, Options, PartitionProblem, Plan, Problem, Requirement, VertexId,
};
use bondlp_partition::{PartitionError, PartitionSolution, partition, partition_or_nearest, solve};
use bondlp_search::SolveOptions;
use bondlp_testkit::Rng;
use itertools::Itertools;

fn weighed(pairs: impl IntoIterator<Item = [usize; 2]>) -> Graph {
    let (mut graph, mut rng) = (Graph::from_pairs(0, pairs), Rng::with_seed(1));
    graph.edges().for_each(|edge| graph.set_weight(edge, rng.i32(1..10)));
    graph
}

fn grid(side: usize) -> Graph {
    let across = (0..side * side).filter(|v| v % side > 0).map(|v| [v - 1, v]);
    weighed(across.chain((side..side * side).map(|v| [v - side, v])))
}

fn wheel(rim: usize) -> Graph {
    weighed((1..=rim).flat_map(|v| [[0, v], [v, v % rim + 1]]))
}

fn lightest(balance: Option<&str>) -> Options {
    let mut options = Options::default();
    options.minimize = true;
    options.balance = balance.map(|share| Balance::Within(share.parse().unwrap()));
    options
}

fn within(time_limit: Duration, gap: &str) -> SolveOptions {
    let mut options = SolveOptions::default();
    (options.time_limit, options.gap) = (time_limit, gap.parse().unwrap());
    options
}

/// Ends with the first split that is found, however long that takes.
fn any_split(graph: Graph, parts: usize, options: &Options) -> PartitionSolution {
    partition(&PartitionProblem::new(graph, parts, options).unwrap(), &within(Duration::MAX, "1"))
        .unwrap()
}

fn proved(graph: Graph, parts: usize, options: &Options) -> Result<Decimal, PartitionError> {
    let found = partition(
        &PartitionProblem::new(graph, parts, options).unwrap(),
        &within(Duration::MAX, "0"),
    )?;
    assert!(found.optimal);
    Ok(found.partition.weight())
}

#[test]
fn no_shape_makes_a_search_panic_or_overclaim() {
    let shapes = [
        weighed((1..3000).map(|v| [0, v])),
        weighed((1..1500_usize).map(|v| [v.saturating_sub(500), v])),
        weighed((1..=600).flat_map(|v| [[0, 2 * v], [0, 2 * v - 1], [2 * v - 1, 2 * v]])),
        wheel(1000),
        weighed((1..2000).map(|v| [v - 1, v])),
        weighed((0..130).tuple_combinations().map(|(u, v)| [u, v])),
        weighed((2..800).flat_map(|v| [[0, v], [1, v]])),
    ];
    let mut answers = 0;
    for (graph, (parts, minimize)) in
        shapes.iter().cartesian_product([(2, true), (2, false), (5, true)])
    {
        let few = Decimal::from(graph.vertex_count() as i32 - 2 * parts);
        for balance in [Balance::Within("0.1".parse().unwrap()), Balance::Between(None, Some(few))]
        {
            let mut options = lightest(None);
            (options.minimize, options.balance) = (minimize, Some(balance));
            let problem = PartitionProblem::new(graph.clone(), parts as usize, &options).unwrap();
            match partition(&problem, &within(Duration::from_millis(100), "0")) {
                Ok(found) => {
                    assert!(found.optimal || minimize == (found.bound < found.partition.weight()));
                    answers += 1;
                }
                Err(error) => assert!(matches!(
                    error,
                    PartitionError::NoPartition(_) | PartitionError::OutOfTime
                )),
            }
        }
    }
    assert!(answers >= 12, "{answers}");
}

#[test]
fn a_few_leaves_of_a_star_are_one_leaf() {
    let mut options = lightest(None);
    options.first_side = [1, 5].map(|end| Some(Amount::Weight(end.into())));
    let problem = Problem::new(weighed((1..3000).map(|v| [0, v])), &options).unwrap();
    let found = solve(&problem, &within(Duration::MAX, "0")).unwrap();
    assert_eq!((found.bond.weight(), found.optimal), (Decimal::ONE, true));
}

#[test]
fn a_large_wheel_falls_into_arcs() {
    for parts in [2, 5] {
        assert_eq!(
            any_split(wheel(20_000), parts, &lightest(Some("0.05"))).partition.parts().len(),
            parts
        );
    }
}

#[test]
fn many_groups_grow_their_own_parts() {
    let (mut rng, mut options) = (Rng::with_seed(2), lightest(None));
    for (row, column) in (0..9).cartesian_product(0..9) {
        let cells = (0..3).map(|_| (6 * row + rng.usize(..6)) * 54 + 6 * column + rng.usize(..6));
        options.groups.push(cells.map(VertexId::new).collect());
    }
    options.balance = Some(Balance::Between(Some(Decimal::ONE), None));
    assert_eq!(any_split(grid(54), 81, &options).partition.parts().len(), 81);
}

#[test]
fn a_tree_and_single_vertices_are_proved_by_the_plain_bounds() {
    let mut rng = Rng::with_seed(3);
    let tree = weighed((1..1000).map(|v| [rng.usize(..v), v]).collect_vec());
    let weights =
        |graph: &Graph| graph.edges().map(|edge| graph.weight(edge)).sorted().collect_vec();
    assert_eq!(
        proved(tree.clone(), 200, &lightest(None)),
        Ok(weights(&tree).into_iter().take(199).sum())
    );
    assert_eq!(proved(grid(12), 144, &lightest(None)), Ok(weights(&grid(12)).into_iter().sum()));
}

/// Parts of three vertices keep three edges each, and one of two keeps one.
#[test]
fn twenty_vertices_are_settled() {
    let clique = || Graph::from_pairs(0, (0..20).tuple_combinations().map(|(u, v)| [u, v]));
    assert_eq!(proved(clique(), 7, &lightest(Some("0.3"))), Ok((190 - 6 * 3 - 1).into()));
    // Without the hub's part, the leaves are parts of their own.
    let lollipop =
        weighed((0..14).tuple_combinations().map(|(u, v)| [u, v]).chain((14..20).map(|v| [0, v])));
    assert!(matches!(
        proved(lollipop, 7, &lightest(Some("0.5"))),
        Err(PartitionError::NoPartition(_))
    ));
}

#[test]
fn a_range_of_one_unit_among_heavy_vertices_is_met() {
    let (mut rng, mut options) = (Rng::with_seed(4), lightest(Some("0")));
    let mut loads = (0..81).map(|_| rng.i32(1000..50_000)).collect_vec();
    for band in loads.chunks_mut(27) {
        band[13] += 900_000 - band.iter().sum::<i32>();
    }
    options.vertex_weights = Some(loads.into_iter().map(Decimal::from).collect());
    assert!(
        any_split(grid(9), 3, &options)
            .partition
            .part_weights()
            .iter()
            .all(|&it| it == 900_000.into())
    );
}

/// Quadrants of a grid, of which the first has a row of the third.
fn uneven_plan(side: usize) -> Plan {
    let part = |v: usize| {
        usize::from(v % side >= side / 2)
            + 2 * usize::from(v / side >= side / 2 + usize::from(v % side < side / 2))
    };
    let members = |own| (0..side * side).filter(|&v| part(v) == own).map(VertexId::new).collect();
    Plan::new((0..4).map(|own| (format!("p{own}"), members(own))))
}

#[test]
fn a_plan_is_repaired_within_its_limit_and_else_the_nearest_is_given() {
    let mut options = lightest(Some("0"));
    (options.plan, options.max_moved) = (Some(uneven_plan(20)), Some(Amount::Weight(12.into())));
    let moved = any_split(grid(20), 4, &options).partition.moved().unwrap();
    assert!((10.into()..=12.into()).contains(&moved), "{moved}");

    options.max_moved = Some(Amount::Weight(Decimal::ZERO));
    let problem = PartitionProblem::new(grid(20), 4, &options).unwrap();
    let unsolved =
        partition_or_nearest(&problem, &within(Duration::MAX, "0"), &mut |_| {}).unwrap_err();
    assert!(matches!(unsolved.error, PartitionError::NoPartition(_)));
    assert_eq!(unsolved.nearest.map(|parts| parts.iter().map(Vec::len).sum()), Some(400));
}

#[test]
fn each_part_gets_a_source_though_all_lie_in_one_corner() {
    let mut options = lightest(Some("0.2"));
    let sources = (0..400).map(|v| i32::from([0, 3, 60, 63].contains(&v)).into()).collect();
    options.requirements =
        vec![Requirement::between("sources", sources, [Some(Amount::Weight(Decimal::ONE)), None])];
    let found = any_split(grid(20), 4, &options);
    assert!(
        [0, 3, 60, 63]
            .map(|v| found.partition.parts().iter().position(|it| it.contains(&VertexId::new(v))))
            .iter()
            .all_unique()
    );
}
