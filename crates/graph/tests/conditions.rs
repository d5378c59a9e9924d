//! Conditions, against their definition.

use std::collections::HashSet;
use std::mem::discriminant;

use bondlp_basics::{Decimal, Id};
use bondlp_graph::{
    Amount, Balance, Bond, BondChecker, Graph, LinkId, NoPartition, NotAPartition, Options,
    Partition, PartitionProblem, Plan, Problem, Requirement, VertexId, brute_force,
};
use bondlp_testkit::{Rng, Weighing, any_conditions, any_sides_with_conditions};
use itertools::Itertools;

#[test]
fn just_the_splits_that_brute_force_lists_pass_and_none_is_refuted() {
    let mut rng = Rng::with_seed(1);
    let (mut passed, mut unmet, mut shortfalls) = (0, HashSet::new(), HashSet::new());
    for _ in 0..3000 {
        let parts = rng.usize(2..=4);
        let (graph, options) = any_conditions(rng.usize(4..=7), parts, Weighing::Small, &mut rng);
        let Ok(problem) = PartitionProblem::new(graph.clone(), parts, &options) else { continue };
        let mut plain = options.clone();
        (plain.requirements, plain.part_weights) = (Vec::new(), Vec::new());
        (plain.plan, plain.max_moved, plain.balance) = (None, None, None);
        let plain = PartitionProblem::new(graph, parts, &plain).unwrap();
        let mut accepted = Vec::new();
        for links in brute_force::partitions(&plain).unwrap() {
            match Partition::from_links(&problem, links.clone()) {
                Ok(partition) => {
                    has_the_ranges_in_turn(&partition, &options);
                    accepted.push(links);
                }
                Err(NotAPartition::UnmetCondition(why)) => _ = unmet.insert(discriminant(&why)),
                Err(_) => {}
            }
        }
        assert_eq!(Some(&accepted), brute_force::partitions(&problem).as_ref(), "{problem:?}");
        assert!(accepted.is_empty() || problem.obstacle().is_none(), "{problem:?}");
        if let Some(NoPartition::Shortfall(why)) = problem.obstacle() {
            shortfalls.insert(discriminant(&*why));
        }
        if let Some(bonds) = problem.as_bonds() {
            assert_eq!(Some(&accepted), brute_force::bonds(&bonds).as_ref(), "{problem:?}");
        }
        passed += usize::from(!accepted.is_empty());
    }
    assert!(passed > 1000 && unmet.len() == 3 && shortfalls.len() == 5, "{passed} {shortfalls:?}");
}

fn has_the_ranges_in_turn(partition: &Partition, options: &Options) {
    for (&[low, high], &weight) in options.part_weights.iter().zip(partition.part_weights()) {
        assert!(!matches!(low, Some(Amount::Weight(low)) if weight < low));
        assert!(!matches!(high, Some(Amount::Weight(high)) if weight > high));
    }
}

#[test]
fn two_sides_have_the_answers_of_two_parts() {
    let mut rng = Rng::with_seed(2);
    let mut passed = 0;
    for _ in 0..1000 {
        let Some(problem) = any_sides_with_conditions(3..=5, Weighing::Small, &mut rng) else {
            continue;
        };
        let (parts, mut checker) = (problem.as_parts().unwrap(), BondChecker::new(&problem));
        let all = brute_force::bonds(&problem).unwrap();
        assert_eq!(Some(&all), brute_force::partitions(&parts).as_ref(), "{problem:?}");
        for links in problem.graph().links().powerset() {
            let checked = Bond::from_links(&problem, links.clone());
            assert_eq!(checked.is_ok(), all.contains(&links), "{problem:?}");
            assert_eq!(checker.check(links.clone()), checked);
            let Ok(bond) = checked else { continue };
            let partition = Partition::from_links(&parts, links).unwrap();
            let place = partition.parts().iter().position(|part| part == bond.side()).unwrap();
            assert_eq!(bond.moved(), partition.moved());
            assert_eq!(bond.side_names(&problem), [place, 1 - place].map(|p| parts.part_name(p)));
            passed += 1;
        }
    }
    assert!(passed > 500, "{passed}");
}

type Change<'a> = &'a dyn Fn(&mut Options);

fn path(vertices: usize) -> Graph {
    Graph::from_pairs(vertices, (1..vertices).map(|v| [v - 1, v]))
}

fn plan(parts: &[(&str, &[usize])]) -> Option<Plan> {
    let members = |all: &[usize]| all.iter().map(|&v| VertexId::new(v)).collect();
    Some(Plan::new(parts.iter().map(|&(name, all)| (name.to_owned(), members(all)))))
}

#[test]
fn a_group_takes_the_part_of_its_name_or_else_the_one_that_holds_it() {
    let mut options = Options::default();
    options.plan = plan(&[("west", &[0, 1]), ("middle", &[2, 3]), ("east", &[4, 5])]);
    options.vertex_weights = Some([1, 2, -4, 8, 16, 32].map(Decimal::from).to_vec());
    options.groups = [5, 2].map(|v| vec![VertexId::new(v)]).to_vec();
    options.group_names = ["coast", "west"].map(str::to_owned).to_vec();
    let problem = PartitionProblem::new(path(6), 3, &options).unwrap();
    assert_eq!([0, 1, 2].map(|part| problem.part_name(part).unwrap()), ["east", "west", "middle"]);
    let partition = Partition::from_links(&problem, [2, 3].map(LinkId::new).to_vec()).unwrap();
    assert_eq!(partition.moved(), Some(4.into()));
    assert_eq!(partition.part_weights(), [48, -1, 8].map(Decimal::from));
}

#[test]
fn what_does_not_fit_is_named() {
    let refusal = |change: Change<'_>| {
        let mut options = Options::default();
        change(&mut options);
        let problem = Problem::new(path(4), &options).map_err(|why| why.to_string());
        problem.map_or_else(|why| why, |p| p.as_parts().unwrap().obstacle().unwrap().to_string())
    };
    let halves = plan(&[("a", &[0]), ("b", &[1, 2, 3])]);
    let at_least = |weight: i32| [Some(Amount::Weight(weight.into())), None];
    let source =
        |ends| vec![Requirement::between("wells", [0, 2, 0, 0].map(Decimal::from).to_vec(), ends)];
    let cases: [(Change<'_>, &str); 11] = [
        (
            &|o| o.plan = plan(&[("a", &[0]), ("b", &[3])]),
            "no part to 2 of the vertices: \"1\", \"2\"",
        ),
        (
            &|o| o.plan = plan(&[("a", &[0, 1, 2, 3])]),
            "2 parts are asked for, and the plan has 1: \"a\"",
        ),
        (&|o| o.plan = plan(&[("a", &[0, 1]), ("b", &[1])]), "\"1\" is in two parts"),
        (&|o| o.plan = plan(&[("a", &[9])]), "that the graph does not have"),
        (&|o| o.max_moved = at_least(1)[0], "needs a plan"),
        (&|o| (o.plan, o.max_moved) = (halves.clone(), at_least(-1)[0]), "cannot be negative"),
        (&|o| (o.plan, o.with_empty) = (halves.clone(), true), "with_empty does not go with"),
        (&|o| o.part_weights = vec![at_least(1)], "2 parts and 1 ranges"),
        (
            &|o| o.part_weights = vec![at_least(2), at_least(3)],
            "adds up to 4, but the ranges of the parts add up to at least 5",
        ),
        (
            &|o| o.requirements = source(at_least(1)),
            "2 parts each need some of \"wells\", but it lies in only 1",
        ),
        (
            &|o| {
                (o.plan, o.max_moved, o.part_weights) =
                    (halves.clone(), at_least(1)[0], vec![at_least(3), at_least(0)])
            },
            "at least 2 from the plan, and at most 1",
        ),
    ];
    for (change, expected) in cases {
        assert!(refusal(change).contains(expected), "{}", refusal(change));
    }
}

#[test]
fn a_plan_has_flaws_just_if_it_is_no_partition() {
    let mut rng = Rng::with_seed(3);
    let (mut sound, mut kinds) = (0, HashSet::new());
    for _ in 0..3000 {
        let parts = rng.usize(2..=3);
        let (graph, mut options) = any_conditions(6, parts, Weighing::Small, &mut rng);
        let Some(plan) = options.plan.take() else { continue };
        let mut others = plan.parts().to_vec();
        rng.shuffle(&mut others);
        // Under other names than the plan's, each part is taken for the one that it fits best.
        let renamed = Plan::new(others.into_iter().map(|(name, all)| (name + "'", all)));
        options.plan = Some(Plan::new((0..parts).map(|part| {
            (format!("p{part}"), graph.vertices().skip(part).step_by(parts).collect())
        })));
        let Ok(problem) = PartitionProblem::new(graph, parts, &options) else { continue };
        let Ok(review) = problem.review(&renamed) else { continue };
        let label = |v| plan.parts().iter().position(|(_, all)| all.contains(&v));
        let graph = problem.graph();
        let is_cut =
            |[u, v]: [VertexId; 2]| label(u) != label(v) && !problem.links().is_left_out(u);
        let links = graph.links().filter(|&link| is_cut(graph.ends(link))).collect();
        match Partition::from_links(&problem, links) {
            Ok(partition) => {
                assert_eq!((&review.flaws[..], review.moved), (&[][..], partition.moved()));
                assert_eq!(
                    (&review.links[..], &review.weight),
                    (partition.links(), partition.exact_weight())
                );
                sound += 1;
            }
            Err(_) => assert!(!review.flaws.is_empty(), "{problem:?}"),
        }
        kinds.extend(review.flaws.iter().map(discriminant));
    }
    assert!(sound > 100 && kinds.len() == 5, "{sound} {kinds:?}");
}

#[test]
fn widened_ranges_hold_the_split_that_missed_them() {
    let (mut rng, mut widened, mut balanced) = (Rng::with_seed(4), 0, 0);
    for _ in 0..2000 {
        let parts = rng.usize(2..=3);
        let (graph, mut options) = any_conditions(6, parts, Weighing::Small, &mut rng);
        let weights = vec![Decimal::new(25, -1); 6];
        options.requirements =
            vec![Requirement::within("even", weights.clone(), Decimal::new(3, -1))];
        let Ok(problem) = PartitionProblem::new(graph.clone(), parts, &options) else { continue };
        let loose =
            (0..2).fold(problem.clone(), |all, q| all.with_ranges(q, &[[i128::MIN, i128::MAX]]));
        let loose = loose.with_max_moved(None);
        let Some(links) = rng.choice(brute_force::partitions(&loose).unwrap()) else { continue };
        let wider = problem.widening(Partition::from_links(&loose, links.clone()).unwrap().parts());
        widened += usize::from(Partition::from_links(&problem, links.clone()).is_err());

        let amounts = |ends: &[Option<Decimal>; 2]| ends.map(|end| end.map(Amount::Weight));
        if let Some(share) = wider.balance.filter(|_| rng.bool()) {
            (options.balance, options.part_weights) = (Some(Balance::Within(share)), Vec::new());
            balanced += 1;
        } else if !wider.part_weights.is_empty() {
            options.part_weights =
                wider.part_weights.iter().cycle().take(parts).map(amounts).collect();
            options.balance = None;
        }
        for (name, ends) in &wider.requirements {
            options.requirements = vec![Requirement::between(name, weights.clone(), amounts(ends))];
        }
        options.max_moved = wider.max_moved.map(Amount::Weight).or(options.max_moved);
        let problem = PartitionProblem::new(graph, parts, &options).unwrap();
        assert!(Partition::from_links(&problem, links).is_ok(), "{wider:?} {problem:?}");
    }
    assert!(widened > 500 && balanced > 20, "{widened} {balanced}");
}
