//! Groups, balance and the flow model, against brute force.

use bondlp_basics::{Decimal, Id};
use bondlp_emitter::Format;
use bondlp_graph::generate::Family;
use bondlp_graph::{Amount, Balance, Bond, Graph, Options, Problem, VertexId, brute_force};
use bondlp_polytope_builder::{BuildError, BuildOptions, Choice, Construction, build, lift};
use bondlp_testkit::*;
use bondlp_verify::{Verdict, VerifyOptions, verify};
use itertools::Itertools;

use crate::augmented::bond_vectors;
use crate::lp::{Lp, objectives};
use crate::starts::{assert_feasible, assert_solved_small};
use crate::written::{agrees_with_brute_force, text_of};

fn random_problem(most_vertices: usize, rng: &mut Rng) -> Problem {
    let links = match rng.bool() {
        true => random_sum(2..=most_vertices, rng),
        false => random_connected(4..=most_vertices, 2, rng),
    };
    let problem =
        if rng.bool() { plain_problem(&links, rng) } else { augmented_problem(&links, rng) };
    if rng.usize(..8) == 0 { problem } else { with_groups_or_balance(&problem, rng) }
}

/// A sparse graph, often disconnected, perhaps with a non-edge, and with groups or a balance.
fn scattered_problem(rng: &mut Rng) -> Option<Problem> {
    let n = rng.usize(2..=7);
    let graph =
        Graph::from_pairs(n, (0..n).map(|_| [rng.usize(..n), rng.usize(..n)]).collect_vec());
    let mut options = Options::default();
    (options.per_component, options.with_empty) = (rng.bool(), rng.bool());
    let mut pair = || [rng.usize(..n), rng.usize(..n)].map(VertexId::new);
    let (grouped, apart) = (pair(), pair());
    options.non_edges.extend((rng.usize(..4) == 0).then_some((apart, Decimal::ONE)));
    match rng.usize(..4) {
        0 => options.groups = vec![grouped.to_vec()],
        1 => options.groups = grouped.map(|vertex| vec![vertex]).to_vec(),
        2 => options.balance = Some(Balance::Between(Some(rng.i32(0..3).into()), None)),
        _ => {}
    }
    let mut problem = Problem::new(graph, &options).ok()?;
    reweigh(&mut problem, rng);
    Some(problem)
}

fn random_options(rng: &mut Rng) -> BuildOptions {
    let mut options = BuildOptions::default();
    options.construction = *rng.choice(Construction::ALL).unwrap();
    options.sides = rng.usize(..3) == 0;
    options.budget *= rng.usize(..3).min(1);
    options
}

/// Whether there is a model. Without one there is no bond, or the paper's construction refuses.
fn has_model(problem: &Problem, options: &BuildOptions) -> bool {
    match build(problem, options) {
        Ok(_) => return true,
        Err(BuildError::NoBond(_) | BuildError::NoPartition(_)) => {
            assert!(bond_vectors(problem).is_empty(), "{problem:?}")
        }
        Err(_) => assert_eq!(options.construction, Construction::Paper),
    }
    false
}

/// Brute force, `solve` and HiGHS on the file agree, and each bond has a feasible point over it.
/// Returns whether there is a model and a bond.
fn check(problem: &Problem, rng: &mut Rng) -> bool {
    let mut options = VerifyOptions::default();
    options.build = random_options(rng);
    options.format = if rng.bool() { Format::Lp } else { Format::Mps };
    if !has_model(problem, &options.build) {
        return false;
    }
    let found = agrees_with_brute_force(problem, &options);
    assert_all_bonds_lift(problem, &options.build);
    found.verdict == Verdict::Agree
}

fn assert_all_bonds_lift(problem: &Problem, options: &BuildOptions) {
    let built = build(problem, options).unwrap();
    let model = built.model();
    assert!(model.columns().map(|(_, column)| column.name.to_string()).all_unique());
    assert!(model.rows().map(|(_, row)| row.name.to_string()).all_unique());
    for cut in brute_force::bonds(problem).unwrap() {
        let bond = Bond::from_links(problem, cut.clone()).unwrap();
        let Some(values) = lift(problem, &built, &bond) else {
            return assert_eq!(built.construction(), Construction::Paper);
        };
        assert_feasible(model, &values);
        assert!(problem.graph().links().filter(|link| values[link.index()] == 1).eq(cut));
        if options.sides {
            assert_eq!(values[built.side_column(VertexId::new(0)).unwrap().index()], 0);
        }
    }
}

#[test]
fn thousands_of_graphs_with_groups_or_balance() {
    let mut rng = Rng::with_seed(1);
    let feasible = (0..3000).filter(|_| check(&random_problem(10, &mut rng), &mut rng)).count();
    assert!((1200..2900).contains(&feasible), "{feasible}");
}

#[test]
fn a_model_with_conditions_holds_just_the_bonds_whatever_its_objective() {
    let (mut rng, mut bonds) = (Rng::with_seed(8), 0);
    for _ in 0..400 {
        let Some(problem) = any_sides_with_conditions(3..=6, Weighing::Small, &mut rng) else {
            continue;
        };
        let options = random_options(&mut rng);
        if has_model(&problem, &options) {
            assert_all_bonds_lift(&problem, &options);
            let points = bond_vectors(&problem);
            let objectives = objectives(&points, problem.graph().link_count(), &mut rng);
            let built = build(&problem, &options).unwrap();
            assert!(Lp::new(built.model()).matches(&points, &objectives), "{problem:?}");
            bonds += points.len();
        }
    }
    assert!(bonds > 200, "{bonds}");
}

#[test]
fn thousands_of_graphs_with_conditions() {
    let mut rng = Rng::with_seed(7);
    let holds = |_: &_| {
        let problem = any_sides_with_conditions(3..=8, Weighing::Small, &mut rng);
        problem.is_some_and(|problem| check(&problem, &mut rng))
    };
    let feasible = (0..2000).filter(holds).count();
    assert!((700..1800).contains(&feasible), "{feasible}");
}

#[test]
fn disconnected_graphs() {
    let mut rng = Rng::with_seed(2);
    let holds =
        |_: &_| scattered_problem(&mut rng).is_some_and(|problem| check(&problem, &mut rng));
    let feasible = (0..2000).filter(holds).count();
    assert!(feasible > 600, "{feasible}");
}

/// A graph that may have stray components, with a first side, the largest component or both.
fn uneven_problem(rng: &mut Rng) -> Option<Problem> {
    let mut links = random_connected(3..=8, 2, rng);
    let n = Graph::from_pairs(0, links.iter().copied()).vertex_count() + rng.usize(..4);
    links.extend((rng.bool()).then_some([n - 2, n - 1]));
    let mut order = (0..n).collect_vec();
    rng.shuffle(&mut order);
    let mut options = Options::default();
    (options.minimize, options.with_empty) = (rng.bool(), rng.usize(..4) == 0);
    options.largest_component = rng.usize(..5) > 0;
    let mut members = order.iter().map(|&vertex| vec![VertexId::new(vertex)]);
    options.groups = members.by_ref().take(rng.usize(..3)).collect();
    let (range, scale) = ([1..=1, 0..=9, -4..=9][rng.usize(..3)].clone(), rng.i128(1..=3));
    options.vertex_weights =
        Some((0..n).map(|_| Decimal::new(scale * rng.i128(range.clone()), 0)).collect());
    let low = rng.i128(0..70);
    let ends = [low, low + rng.i128(0..30)].map(|end| Amount::Share(Decimal::new(end, -2)));
    options.first_side = ends.map(|end| (rng.usize(..5) > 0).then_some(end));
    let graph = Graph::from_pairs(n, links.iter().map(|ends| ends.map(|end| order[end])));
    let mut problem = Problem::new(graph, &options).ok()?;
    if rng.bool() {
        reweigh(&mut problem, rng);
    }
    Some(problem)
}

#[test]
fn a_first_side_and_the_largest_component() {
    let (mut rng, mut uneven, mut reduced) = (Rng::with_seed(6), 0, 0);
    for _ in 0..900 {
        let Some(problem) = uneven_problem(&mut rng).filter(|problem| check(problem, &mut rng))
        else {
            continue;
        };
        uneven += usize::from(problem.first_side().is_some());
        reduced += usize::from(!problem.left_out().is_empty());
    }
    assert!(uneven > 150 && reduced > 150, "{uneven} {reduced}");
}

#[test]
fn the_milp_of_a_heavy_planar_bond_has_a_column_for_each_face() {
    let grid = bondlp_graph::generate::Generator::new(Family::Grid, 36).generate().unwrap();
    let problem = Problem::from(grid);
    for construction in [Construction::Compact, Construction::Flow] {
        let mut options = BuildOptions::default();
        (options.construction, options.budget) = (construction, 0);
        let model = build(&problem, &options).unwrap().into_model();
        let faces =
            model.columns().filter(|(_, column)| column.name.to_string().starts_with("face"));
        assert_eq!(faces.count(), 26);
    }
}

#[test]
fn building_ends_when_it_is_cancelled_or_late() {
    let problem =
        augmented(&member(Family::Grid, 36, &mut Rng::with_seed(0)), &[], Options::default());
    let mut options = BuildOptions::default();
    options.time_limit = std::time::Duration::ZERO;
    assert_eq!(build(&problem, &options).unwrap_err(), BuildError::OutOfTime);
    options.cancel.cancel();
    assert_eq!(build(&problem, &options).unwrap_err(), BuildError::Cancelled);
}

#[test]
fn a_model_holds_just_the_bonds_whatever_its_objective() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..250 {
        let (problem, options) = (random_problem(7, &mut rng), random_options(&mut rng));
        let Ok(built) = build(&problem, &options) else { continue };
        let points = bond_vectors(&problem);
        let objectives = objectives(&points, problem.graph().link_count(), &mut rng);
        assert!(Lp::new(built.model()).matches(&points, &objectives), "{options:?} {problem:?}");
    }
}

#[test]
fn groups_alone_give_a_certified_lp_and_a_basis() {
    let mut rng = Rng::with_seed(4);
    let mut solved = 0;
    for round in 0..3000 {
        let problem = match round % 3 {
            0 => scattered_problem(&mut rng),
            _ => Some(random_problem(12, &mut rng)),
        };
        let problem = problem.filter(|p| !p.groups().is_empty() && p.side_range().is_none());
        if let Some(problem) = problem.filter(|p| has_model(p, &BuildOptions::default())) {
            assert_solved_small(&problem, &mut rng);
            solved += 1;
        }
    }
    assert!(solved > 700, "{solved}");
}

fn in_balance(links: &[[usize; 2]], weights: Vec<Decimal>, balance: Balance) -> Problem {
    let mut options = Options::default();
    (options.minimize, options.vertex_weights) = (true, Some(weights));
    options.balance = Some(balance);
    augmented(links, &[], options)
}

#[test]
fn long_vertex_weights_are_written_exactly() {
    let mut rng = Rng::with_seed(5);
    let mut carried = 0;
    for _ in 0..300 {
        let links = random_connected(6..=6, 1, &mut rng);
        let size = 10_i128.pow(rng.u32(9..30));
        let mut loads = (0..6).map(|_| rng.i128(-size / 4..size)).collect_vec();
        // Some bond lies at the very end of the range, or one unit beyond.
        let bonds = brute_force::bonds(&augmented(&links, &[], Options::default())).unwrap();
        let cut = rng.choice(bonds).unwrap();
        let bond = Bond::from_links(&augmented(&links, &[], Options::default()), cut).unwrap();
        loads[0] |= 1;
        let side: i128 = bond.side().iter().map(|vertex| loads[vertex.index()]).sum();
        let most = side.max(loads.iter().sum::<i128>() - side) - rng.i128(0..=1);
        let weights = loads.iter().map(|&load| Decimal::new(load, -5)).collect();
        let problem =
            in_balance(&links, weights, Balance::Between(None, Some(Decimal::new(most, -5))));
        let Ok(built) = build(&problem, &BuildOptions::default()) else { continue };
        assert_all_bonds_lift(&problem, &BuildOptions::default());

        // The rows of the digits, times their places, add up to the balance itself.
        let model = built.model();
        let rows = model.rows().filter(|(_, row)| row.name.to_string().starts_with("most_weight"));
        let (mut sums, mut limit) = (vec![0_i128; model.column_count()], 0);
        for ((_, row), place) in rows.zip(0..) {
            let factor = 1_000_000_i128.pow(place);
            row.terms.iter().for_each(|&(id, a)| sums[id.index()] += factor * i128::from(a));
            limit += factor * i128::from(row.rhs);
            carried += place.min(1);
        }
        let Some(first) = problem.side_range().and(built.side_column(VertexId::new(0))) else {
            continue;
        };
        let written = sums.drain(first.index()..first.index() + 6).collect_vec();
        let divisor = loads[0] / written[0];
        assert_eq!(written.iter().map(|load| load * divisor).collect_vec(), loads);
        assert_eq!(limit, most.div_euclid(divisor));
        assert!(sums.iter().all(|&sum| sum == 0));
    }
    assert!(carried > 300, "{carried}");
}

#[test]
fn the_model_suits_the_question() {
    let chosen = |vertices: usize, minimize, pose: fn(&mut Options, usize)| {
        let graph = bondlp_graph::generate::Generator::new(Family::Grid, vertices).generate();
        let mut options = Options::default();
        options.minimize = minimize;
        pose(&mut options, vertices);
        let problem = Problem::new(graph.unwrap(), &options).unwrap();
        let built = build(&problem, &BuildOptions::default()).unwrap();
        (built.construction(), built.choice(), built.model().integer_count() == 0)
    };
    let corners = |options: &mut Options, n: usize| {
        options.groups = [0, n - 1].map(|v| vec![VertexId::new(v)]).to_vec();
    };
    let halves = |options: &mut Options, _| options.balance = Some(Balance::Within(Decimal::ZERO));
    use {Choice::*, Construction::*};
    assert_eq!(chosen(16, true, |_, _| {}), (Compact, Hull, true));
    assert_eq!(chosen(16, true, corners), (Compact, Hull, true));
    assert_eq!(chosen(400, true, corners), (Flow, LightWithLargeHull, false));
    assert_eq!(chosen(400, false, corners), (Compact, Hull, false));
    assert_eq!(chosen(16, true, halves), (Flow, LightInBalance, false));
    assert_eq!(chosen(16, false, halves), (Compact, HeavyInBalance, false));
}

#[test]
fn tree_inequalities_bound_a_bisection() {
    let grid = bondlp_graph::generate::Generator::new(Family::Grid, 100).generate().unwrap();
    let problem =
        in_balance(&pairs(&grid), vec![Decimal::ONE; 100], Balance::Within(Decimal::ZERO));
    let text = text_of(build(&problem, &BuildOptions::default()).unwrap().model(), Format::Lp);
    let file = tempfile::NamedTempFile::new().unwrap();
    let text = String::from_utf8(text).unwrap();
    std::fs::write(&file, format!("{}End\n", text.split_once("Generals").unwrap().0)).unwrap();
    let mut options = VerifyOptions::default();
    options.model = Some(file.path().to_owned());
    // The lightest bisection cuts 10 edges. Without those rows the relaxation has about 2.
    let relaxed = verify(&problem, &options).unwrap().lp.unwrap();
    assert!((8.0..=10.001).contains(&relaxed), "{relaxed}");
}

#[test]
fn a_wide_skeleton_has_its_sides_once() {
    let k5 = Problem::from(Graph::from_pairs(0, (0..5).array_combinations()));
    let [without, with] = [false, true].map(|sides| {
        let mut options = BuildOptions::default();
        (options.budget, options.sides) = (0, sides);
        let model = build(&k5, &options).unwrap().into_model();
        [model.integer_count(), model.row_count()]
    });
    // The root gets a side, with a row that fixes it, and each other vertex one more row.
    assert_eq!(with, [without[0] + 1, without[1] + 5]);
}
