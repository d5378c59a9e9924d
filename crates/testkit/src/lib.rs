//! Seeded random problems for bondlp's own tests.

mod conditions;

use std::ops::RangeInclusive;
use std::process::Command;

use bondlp_basics::{Decimal, Id, UnionFind};
use bondlp_graph::generate::{Family, Generator};
use bondlp_graph::{Amount, Balance, Demand, Graph, Options, PartitionProblem, Problem, VertexId};
use bondlp_graph_io as read;
pub use conditions::{any_conditions, any_parts_with_conditions, any_sides_with_conditions};
pub use fastrand::Rng;
use itertools::Itertools;

/// A graph as pairs of vertex numbers.
pub type Pairs = Vec<[usize; 2]>;

/// The links of a graph.
pub fn pairs(graph: &Graph) -> Pairs {
    graph.links().map(|link| graph.ends(link).map(Id::index)).collect()
}

/// A shuffled member of a family.
pub fn member(family: Family, vertices: usize, rng: &mut Rng) -> Pairs {
    pairs(&Generator::new(family, vertices).seed(rng.u64(..)).shuffled().generate().unwrap())
}

/// A random sum of the paper's pieces, now and then with parallel edges and a loop.
pub fn random_sum(vertices: RangeInclusive<usize>, rng: &mut Rng) -> Pairs {
    let mut links = member(Family::Sum, rng.usize(vertices), rng);
    while rng.usize(..4) == 0 {
        let [u, v] = links[rng.usize(..links.len())];
        links.push(if rng.usize(..4) == 0 { [u, u] } else { [v, u] });
    }
    links
}

/// A random tree with up to `density` times as many further edges, loops and parallels among them.
pub fn random_connected(vertices: RangeInclusive<usize>, density: usize, rng: &mut Rng) -> Pairs {
    let n = rng.usize(vertices);
    let mut links: Pairs = (1..n).map(|v| [rng.usize(..v), v]).collect();
    links.extend((0..rng.usize(..=density * n)).map(|_| [rng.usize(..n), rng.usize(..n)]));
    rng.shuffle(&mut links);
    links
}

/// Makes non-edges of about `share` of the links, as far as the rest stay connected. Returns the
/// edges and the non-edges.
pub fn choose_non_edges(links: &[[usize; 2]], share: f64, rng: &mut Rng) -> (Pairs, Pairs) {
    let unordered = |&[u, v]: &[usize; 2]| [u.min(v), u.max(v)];
    let copies = links.iter().map(unordered).counts();
    let (chosen, mut edges): (Pairs, Pairs) = links
        .iter()
        .partition(|link| link[0] != link[1] && copies[&unordered(link)] == 1 && rng.f64() < share);
    let mut parts = UnionFind::new(links.as_flattened().iter().max().map_or(0, |last| last + 1));
    let mut join = |[u, v]: [usize; 2]| parts.union(VertexId::new(u), VertexId::new(v));
    edges.iter().for_each(|&edge| _ = join(edge));
    let (needed, non_edges): (Pairs, Pairs) = chosen.into_iter().partition(|&link| join(link));
    edges.extend(needed);
    (edges, non_edges)
}

/// The problem of these edges and non-edges, all of weight 1.
pub fn augmented(edges: &[[usize; 2]], non_edges: &[[usize; 2]], mut options: Options) -> Problem {
    options.non_edges =
        non_edges.iter().map(|pair| (pair.map(VertexId::new), Decimal::ONE)).collect();
    Problem::new(Graph::from_pairs(0, edges.iter().copied()), &options).unwrap()
}

/// Draws new weights: of both signs, or now and then all negative.
pub fn reweigh(problem: &mut Problem, rng: &mut Rng) {
    let range = if rng.usize(..4) == 0 { -9..=-1 } else { -9..=9 };
    for link in problem.graph().links() {
        problem.set_weight(link, rng.i64(range.clone()));
    }
}

/// A kind of weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weighing {
    /// Whole numbers of one digit.
    Small,
    /// Up to three decimal places.
    Decimals,
    /// Small ones, and some of 1e100 or so.
    Huge,
    /// Around 1e-200.
    Tiny,
    /// 17 digits, with some noise far below the rest, and some ties.
    Noisy,
    /// All of these, and 17 digits of any magnitude.
    Mixed,
}

impl Weighing {
    /// Any kind.
    pub fn random(rng: &mut Rng) -> Self {
        use Weighing::*;
        [Small, Decimals, Huge, Tiny, Noisy, Mixed][rng.usize(..6)]
    }

    /// One weight that is not negative.
    pub fn draw(self, rng: &mut Rng) -> Decimal {
        let long = |rng: &mut Rng| rng.i128(0..10_i128.pow(17));
        match self {
            Self::Decimals => Decimal::new(rng.i128(0..100_000), -3),
            Self::Huge if rng.u8(..4) == 0 => {
                Decimal::new(rng.i128(1..3), [36, 100][rng.usize(..2)])
            }
            Self::Small | Self::Huge => rng.i32(0..=9).into(),
            Self::Tiny => Decimal::new(rng.i128(0..100), rng.i32(-203..-200)),
            Self::Noisy => match rng.u8(..6) {
                0 => Decimal::new(long(rng), rng.i32(-60..-28)),
                1 => Decimal::new(35_527_136_788_005_009, -42),
                2 => 100.into(),
                _ => Decimal::new(long(rng), -14),
            },
            Self::Mixed if rng.bool() => Decimal::new(long(rng), rng.i32(-250..250)),
            Self::Mixed => Self::random(rng).draw(rng),
        }
    }

    /// Draws new weights for all links: positive, negative or of both signs.
    pub fn apply(self, problem: &mut Problem, rng: &mut Rng) {
        let negative_share = [0.0, 0.0, 0.5, 1.0][rng.usize(..4)];
        for link in problem.graph().links() {
            let weight = self.draw(rng);
            problem.set_weight(link, if rng.f64() < negative_share { -weight } else { weight });
        }
    }
}

/// A problem on these links with random weights, sense and convention on the empty cut.
pub fn plain_problem(links: &[[usize; 2]], rng: &mut Rng) -> Problem {
    let mut problem = augmented(links, &[], random_options(rng));
    reweigh(&mut problem, rng);
    problem
}

/// As [`plain_problem`], with some links made non-edges and now and then demands on links.
pub fn augmented_problem(links: &[[usize; 2]], rng: &mut Rng) -> Problem {
    let (edges, non_edges) = choose_non_edges(links, rng.f64() * 0.7, rng);
    let mut options = random_options(rng);
    while rng.usize(..3) == 0 {
        let [u, v] = links[rng.usize(..links.len())].map(VertexId::new);
        let demand = if rng.bool() { Demand::Separate } else { Demand::Together };
        options.demands.extend((u != v).then_some(([u, v], demand)));
    }
    let mut problem = augmented(&edges, &non_edges, options);
    reweigh(&mut problem, rng);
    problem
}

/// `problem` with one or two groups, or a balance of vertex weights of either sign, or both.
pub fn with_groups_or_balance(problem: &Problem, rng: &mut Rng) -> Problem {
    let graph = problem.graph();
    let mut options = Options::default();
    (options.minimize, options.with_empty) = (rng.bool(), problem.with_empty());
    options.non_edges =
        graph.links().skip(graph.edge_count()).map(|l| (graph.ends(l), graph.weight(l))).collect();
    options.demands =
        problem.demands().iter().map(|&(link, demand)| (graph.ends(link), demand)).collect();
    let kind = rng.usize(..5);
    if kind < 3 {
        let mut vertices = graph.vertices().collect_vec();
        rng.shuffle(&mut vertices);
        vertices.truncate(rng.usize(2..=5));
        let (first, second) = vertices.split_at(rng.usize(..vertices.len()));
        options.groups =
            [first, second].iter().filter(|g| !g.is_empty()).map(|g| g.to_vec()).collect();
    }
    if kind >= 2 {
        let range = [1..=1, 0..=30, -10..=20][rng.usize(..3)].clone();
        let weights = graph.vertices().map(|_| Decimal::new(rng.i128(range.clone()), -1));
        options.vertex_weights = Some(weights.collect());
        let low = Decimal::new(rng.i128(-10..=30), -1);
        options.balance = Some(match rng.usize(..4) {
            0 => Balance::Between(Some(low), None),
            _ => Balance::Within(Decimal::new(rng.i128(0..=40), -2)),
        });
    }
    let edges = graph.edges().map(|edge| graph.ends(edge).map(Id::index));
    let mut posed = Problem::new(Graph::from_pairs(graph.vertex_count(), edges), &options).unwrap();
    let is_light = rng.usize(..3) == 0;
    for link in graph.links() {
        let weight = graph.weight(link);
        posed.set_weight(link, if is_light { weight.abs() } else { weight });
    }
    posed
}

/// Any options, each chosen by itself, for a graph on `count` vertices. Not all of them fit it.
pub fn any_options(count: usize, rng: &mut Rng) -> Options {
    let mut options = Options::default();
    let mut vertices = VertexId::first(count).collect_vec();
    let mut pair = |rng: &mut Rng| {
        rng.shuffle(&mut vertices);
        [vertices[0], vertices[1]]
    };
    (options.minimize, options.with_empty) = (rng.bool(), rng.u8(..5) == 0);
    (options.largest_component, options.per_component) = (rng.bool(), rng.u8(..8) == 0);
    while rng.u8(..4) == 0 {
        options.non_edges.push((pair(rng), Decimal::ONE));
    }
    while rng.u8(..4) == 0 {
        options.demands.push((pair(rng), [Demand::Separate, Demand::Together][rng.usize(..2)]));
    }
    rng.shuffle(&mut vertices);
    let groups = vertices.chunks(rng.usize(1..=2)).take([0, 0, 1, 2][rng.usize(..4)]);
    options.groups = groups.map(Vec::from).collect();
    let loads = [1..=1, 0..=30, -10..=20][rng.usize(..3)].clone();
    let loads = (0..count).map(|_| Decimal::new(rng.i128(loads.clone()), -1)).collect();
    options.vertex_weights = (rng.u8(..4) > 0).then_some(loads);
    options.balance = match rng.u8(..6) {
        0 => Some(Balance::Between(Some(Decimal::new(rng.i128(-10..=30), -1)), None)),
        1 | 2 => Some(Balance::Within(Decimal::new(rng.i128(0..=50), -2))),
        _ => None,
    };
    if rng.u8(..3) == 0 {
        let low = rng.i128(0..80);
        let ends = [low, low + rng.i128(0..30)].map(|end| Amount::Share(Decimal::new(end, -2)));
        options.first_side = ends.map(|end| (rng.u8(..6) > 0).then_some(end));
    }
    options
}

/// From 2 to 6 parts of a graph that may be disconnected, with options in any combination and weights
/// of any size. Half of the problems have no weight that the best split gains from. `None` if the
/// options do not fit.
pub fn any_partition_problem(
    vertices: RangeInclusive<usize>,
    rng: &mut Rng,
) -> Option<PartitionProblem> {
    let mut links = random_connected(vertices, rng.usize(1..=2), rng);
    let count = links.as_flattened().iter().max()? + 1;
    links.truncate(links.len().saturating_sub([0, 0, 0, 1, 2][rng.usize(..5)]));
    let (parts, mut options) = (rng.usize(2..=count.min(6)), any_options(count, rng));
    (options.with_empty, options.per_component, options.first_side) = (false, false, [None; 2]);
    let mut vertices = VertexId::first(count).collect_vec();
    rng.shuffle(&mut vertices);
    options.groups = vec![Vec::new(); [0, 0, parts, rng.usize(..parts)][rng.usize(..4)]];
    let members = vertices.into_iter().take(options.groups.len() + rng.usize(..3));
    (0..options.groups.len()).cycle().zip(members).for_each(|(i, v)| options.groups[i].push(v));
    if let Some(Balance::Within(share)) = &mut options.balance {
        *share = Decimal::new(rng.i128(0..=9), -1);
    }
    let (weighing, is_light) = (Weighing::random(rng), rng.bool());
    let mut draw = || match weighing.draw(rng) {
        weight if is_light && weight.is_negative() == options.minimize => -weight,
        weight => weight,
    };
    let mut graph = Graph::from_pairs(count, links);
    graph.edges().for_each(|edge| graph.set_weight(edge, draw()));
    options.non_edges.iter_mut().for_each(|(_, weight)| *weight = draw());
    PartitionProblem::new(graph, parts, &options).ok()
}

fn random_options(rng: &mut Rng) -> Options {
    let mut options = Options::default();
    options.minimize = rng.usize(..4) == 0;
    options.with_empty = rng.usize(..3) == 0;
    options
}

/// Every choice of edges and non-edges of the wheel with `rim` rim vertices that is connected.
pub fn augmented_wheels(rim: usize) -> impl Iterator<Item = Problem> {
    let links = pairs(&Generator::new(Family::Wheel, rim + 1).generate().unwrap());
    (0..1_u32 << links.len()).filter_map(move |choice| {
        let part = |bit| links.iter().zip(0..).filter(move |(_, i)| choice >> i & 1 == bit);
        let [edges, non_edges]: [Pairs; 2] =
            [0, 1].map(|bit| part(bit).map(|(&link, _)| link).collect());
        let graph = Graph::from_pairs(rim + 1, edges.iter().copied());
        let is_connected = Problem::from(graph).component_count() == 1;
        is_connected.then(|| augmented(&edges, &non_edges, Options::default()))
    })
}

/// Every connected graph on so many vertices, from nauty's `geng`.
pub fn connected_graphs(vertices: usize) -> impl Iterator<Item = Graph> {
    let run = |name| Command::new(name).args(["-cq", &vertices.to_string()]).output();
    let output =
        run("nauty-geng").or_else(|_| run("geng")).expect("nauty is installed by ./bootstrap test");
    let mut options = read::ReadOptions::default();
    options.format = Some(read::Format::Graph6);
    let graphs = read::open(std::io::Cursor::new(output.stdout), "geng", &options).unwrap();
    graphs.map(|loaded| loaded.unwrap().graph)
}
