//! Random problems with conditions, drawn round one split so that many have an answer.

use std::ops::RangeInclusive;

use bondlp_basics::{Decimal, Id, UnionFind};
use bondlp_graph::{
    Amount, Graph, Options, PartitionProblem, Plan, Problem, Requirement, VertexId,
};
use fastrand::Rng;
use itertools::Itertools;

use crate::{Weighing, any_options, random_connected};

/// A connected graph or nearly so, and options for so many parts, of which one at least is a
/// condition. Not all of them fit it. Half of the graphs have no weight that the best split gains from.
pub fn any_conditions(
    vertices: usize,
    parts: usize,
    weighing: Weighing,
    rng: &mut Rng,
) -> (Graph, Options) {
    let mut links = random_connected(vertices..=vertices, rng.usize(1..=2), rng);
    links.truncate(links.len() - usize::from(rng.u8(..6) == 0));
    let mut options = any_options(vertices, rng);
    (options.with_empty, options.per_component, options.first_side) = (false, false, [None; 2]);
    options.balance = options.balance.filter(|_| rng.u8(..3) == 0);
    let is_light = rng.bool();
    let mut graph = Graph::from_pairs(vertices, links);
    for edge in graph.edges() {
        let weight = weighing.draw(rng);
        let is_negative = if is_light { !options.minimize } else { rng.bool() };
        graph.set_weight(edge, if is_negative { -weight } else { weight });
    }

    let split = random_split(&graph, parts, rng);
    let groups = split.iter().take([0, 0, 1, parts][rng.usize(..4)]);
    options.groups = groups.map(|part| part[..rng.usize(1..=2).min(part.len())].to_vec()).collect();
    options.group_names = (0..parts).map(|_| format!("p{}", rng.usize(..4 * parts))).collect();
    let kinds = rng.u8(1..8);
    if kinds & 1 != 0 {
        let count = rng.usize(1..=2);
        options.requirements = (0..count).map(|_| requirement(vertices, &split, rng)).collect();
    }
    if kinds & 2 != 0 {
        let weights = options.vertex_weights.clone().unwrap_or(vec![Decimal::ONE; vertices]);
        let around = |part: &Vec<_>| around([sum(&weights, part); 2], rng);
        options.part_weights = split.iter().map(around).collect();
    }
    if kinds & 4 != 0 {
        options.plan = Some(disturbed(split, rng));
        options.max_moved = match rng.u8(..3) {
            0 => None,
            1 => Some(Amount::Weight(Decimal::new(rng.i128(0..40), -1))),
            _ => Some(Amount::Share(Decimal::new(rng.i128(0..60), -2))),
        };
    }
    (graph, options)
}

/// From 2 to 4 parts, with conditions. `None` if the options do not fit.
pub fn any_parts_with_conditions(
    vertices: RangeInclusive<usize>,
    weighing: Weighing,
    rng: &mut Rng,
) -> Option<PartitionProblem> {
    let vertices = rng.usize(vertices);
    let parts = rng.usize(2..=vertices.min(4));
    let (graph, options) = any_conditions(vertices, parts, weighing, rng);
    PartitionProblem::new(graph, parts, &options).ok()
}

/// Two sides, with conditions and now and then a range for the first. `None` if the options do not fit.
pub fn any_sides_with_conditions(
    vertices: RangeInclusive<usize>,
    weighing: Weighing,
    rng: &mut Rng,
) -> Option<Problem> {
    let (graph, mut options) = any_conditions(rng.usize(vertices), 2, weighing, rng);
    if rng.u8(..3) == 0 {
        let low = rng.i128(0..60);
        options.first_side = [low, low + 40].map(|end| Some(Amount::Share(Decimal::new(end, -2))));
    }
    Problem::new(graph, &options).ok()
}

/// Connected parts in any order: so many, or one for each component.
fn random_split(graph: &Graph, parts: usize, rng: &mut Rng) -> Vec<Vec<VertexId>> {
    let mut sets = UnionFind::new(graph.vertex_count());
    for [u, v] in graph.edges().map(|edge| graph.ends(edge)) {
        if sets.set_count() > parts {
            sets.union(u, v);
        }
    }
    let members = graph.vertices().into_group_map_by(|&vertex| sets.find(vertex));
    let mut split = members.into_values().sorted().collect_vec();
    rng.shuffle(&mut split);
    split
}

fn sum(weights: &[Decimal], part: &[VertexId]) -> Decimal {
    part.iter().map(|vertex| weights[vertex.index()]).sum()
}

/// Ends near these, which mostly hold them.
fn around([least, most]: [Decimal; 2], rng: &mut Rng) -> [Option<Amount>; 2] {
    let [below, above] = [(); 2].map(|()| Decimal::new(rng.i128(-1..15), -1));
    [least - below, most + above].map(|end| (rng.u8(..4) > 0).then_some(Amount::Weight(end)))
}

fn requirement(vertices: usize, split: &[Vec<VertexId>], rng: &mut Rng) -> Requirement {
    let range = [0..=1, 0..=9, -5..=9][rng.usize(..3)].clone();
    let weights = (0..vertices).map(|_| rng.i32(range.clone()).into()).collect_vec();
    let sums = split.iter().map(|part| sum(&weights, part)).sorted().collect_vec();
    let share = Decimal::new(rng.i128(0..10), -1);
    match rng.u8(..6) {
        0 => Requirement::within("within", weights, share),
        1 => Requirement::between("some", weights, [Some(Amount::Weight(Decimal::ONE)), None]),
        _ => Requirement::between("between", weights, around([sums[0], sums[sums.len() - 1]], rng)),
    }
}

/// A plan from which a few vertices have strayed.
fn disturbed(mut split: Vec<Vec<VertexId>>, rng: &mut Rng) -> Plan {
    for _ in 0..rng.usize(..4) {
        let [from, to] = [(); 2].map(|()| rng.usize(..split.len()));
        if split[from].len() > 1 {
            let place = rng.usize(..split[from].len());
            let vertex = split[from].swap_remove(place);
            split[to].push(vertex);
        }
    }
    Plan::new((0..).map(|part| format!("p{part}")).zip(split))
}
