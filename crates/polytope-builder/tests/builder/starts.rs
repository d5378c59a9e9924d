//! Certificates and starting bases against brute force, and what HiGHS makes of the bases.

use bondlp_basics::{Decimal, Id};
use bondlp_emitter::Format;
use bondlp_graph::generate::Family;
use bondlp_graph::{Demand, Graph, Options, Problem, VertexId, brute_force};
use bondlp_max_bond::{SolveOptions, solve};
use bondlp_model::{BasisStatus, Domain, Model, Relation};
use bondlp_polytope_builder::{BuildOptions, Construction, build};
use bondlp_testkit::*;
use bondlp_verify::{
    CertificateError, StartError, VerifyError, VerifyOptions, certificate, start, verify,
};

use crate::lp::Lp;
use crate::written::text_of;

fn by_brute_force(problem: &Problem) -> Option<Decimal> {
    brute_force::optimum(problem, &brute_force::bonds(problem).unwrap())
}

pub(crate) fn assert_feasible(model: &Model, values: &[u32]) {
    for (_, row) in model.rows() {
        let terms =
            row.terms.iter().map(|&(column, a)| i64::from(a) * i64::from(values[column.index()]));
        let excess = terms.sum::<i64>() - i64::from(row.rhs);
        assert!(excess == 0 || excess < 0 && row.relation == Relation::AtMost, "{}", row.name);
    }
    for ((_, column), &value) in model.columns().zip(values) {
        let most = match column.domain {
            Domain::Zero => 0,
            Domain::Binary => 1,
            Domain::NonNegative => u32::MAX,
        };
        assert!(value <= most, "{}", column.name);
    }
}

/// The certificate proves `best` of the written file, and HiGHS takes no pivot from the basis.
fn assert_solved(problem: &Problem, best: Option<Decimal>, options: &BuildOptions, rng: &mut Rng) {
    let built = build(problem, options).unwrap();
    let model = built.model();
    let proof = certificate(problem, &built).unwrap();
    assert_eq!(proof.point.is_some(), best.is_some(), "{problem:?}");
    let format = if rng.bool() { Format::Lp } else { Format::Mps };
    let gain = best.map(|weight| if problem.minimize() { -weight } else { weight });
    let checked = bondlp_verify::exact::check(&text_of(model, format), format, model, &proof, gain);
    assert_eq!(checked, Ok(()), "{problem:?}");

    let found = start(problem, &built, &SolveOptions::default());
    assert_eq!(found.as_ref().ok().map(|start| start.bond.weight()), best);
    let Ok(found) = found else { return };
    assert_feasible(model, &found.values);
    let basis = found.basis.unwrap();
    let basics =
        basis.columns.iter().chain(&basis.rows).filter(|&&status| status == BasisStatus::Basic);
    assert_eq!(basics.count(), model.row_count(), "{problem:?}");
    let (pivots, values) = Lp::solve_from(model, &basis);
    assert_eq!(pivots, 0, "{problem:?}");
    assert!(values.iter().zip(&found.values).all(|(&a, &b)| (a - f64::from(b)).abs() < 1e-7));
}

pub(crate) fn assert_solved_small(problem: &Problem, rng: &mut Rng) {
    assert_solved(problem, by_brute_force(problem), &BuildOptions::default(), rng);
}

#[test]
fn thousands_of_random_sums() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1500 {
        let links = random_sum(2..=12, &mut rng);
        assert_solved_small(&plain_problem(&links, &mut rng), &mut rng);
        assert_solved_small(&augmented_problem(&links, &mut rng), &mut rng);
    }
}

#[test]
fn every_augmented_wheel_up_to_w6_and_some_larger() {
    let mut rng = Rng::with_seed(2);
    for mut wheel in (3..=6).flat_map(augmented_wheels) {
        reweigh(&mut wheel, &mut rng);
        assert_solved_small(&wheel, &mut rng);
    }
    for _ in 0..500 {
        let links = member(Family::Wheel, rng.usize(5..=11), &mut rng);
        assert_solved_small(&plain_problem(&links, &mut rng), &mut rng);
        assert_solved_small(&augmented_problem(&links, &mut rng), &mut rng);
    }
}

#[test]
fn narrow_graphs() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..1000 {
        let links = random_connected(5..=10, 3, &mut rng);
        assert_solved_small(&augmented_problem(&links, &mut rng), &mut rng);
    }
}

#[test]
fn larger_graphs_agree_with_solve() {
    let mut rng = Rng::with_seed(4);
    for round in 0..300 {
        let links = match round % 10 {
            0 => member(Family::Grid, rng.usize(12..=25), &mut rng),
            1..4 => member(Family::Wheel, rng.usize(12..=60), &mut rng),
            _ => random_sum(20..=80, &mut rng),
        };
        let problem = augmented_problem(&links, &mut rng);
        let best = solve(&problem, &SolveOptions::default()).ok().map(|best| best.bond.weight());
        assert_solved(&problem, best, &BuildOptions::default(), &mut rng);
    }
}

#[test]
fn many_demands_that_some_bond_meets() {
    let mut rng = Rng::with_seed(5);
    for round in 0..800 {
        let links = if round % 2 == 0 {
            random_sum(4..=11, &mut rng)
        } else {
            random_connected(5..=9, 2, &mut rng)
        };
        let bonds = brute_force::bonds(&augmented(&links, &[], Options::default())).unwrap();
        let bond = rng.choice(&bonds).unwrap();
        let mut options = Options::default();
        for (index, &[u, v]) in
            links.iter().enumerate().filter(|(_, [u, v])| u != v && rng.usize(..3) == 0)
        {
            let is_cut = bond.iter().any(|link| link.index() == index);
            let demand = if is_cut { Demand::Separate } else { Demand::Together };
            options.demands.push(([u, v].map(VertexId::new), demand));
        }
        let mut problem = augmented(&links, &[], options);
        reweigh(&mut problem, &mut rng);
        assert_solved_small(&problem, &mut rng);
    }
}

fn disconnected(rng: &mut Rng) -> Option<Problem> {
    let links: Pairs = (0..rng.usize(1..7)).map(|_| [rng.usize(..6), rng.usize(..6)]).collect();
    let mut options = Options::default();
    (options.per_component, options.with_empty) = (rng.bool(), rng.bool());
    let demand = if rng.bool() { Demand::Separate } else { Demand::Together };
    options.demands.extend(rng.bool().then(|| ([0, rng.usize(1..6)].map(VertexId::new), demand)));
    let mut problem = Problem::new(Graph::from_pairs(6, links), &options).ok()?;
    reweigh(&mut problem, rng);
    build(&problem, &BuildOptions::default()).is_ok().then_some(problem)
}

#[test]
fn disconnected_graphs() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..600 {
        disconnected(&mut rng).inspect(|problem| assert_solved_small(problem, &mut rng));
    }
}

#[test]
fn the_papers_construction_while_it_is_small() {
    let mut rng = Rng::with_seed(7);
    let mut options = VerifyOptions::default();
    (options.build.construction, options.exact) = (Construction::Paper, true);
    for _ in 0..300 {
        let problem = augmented_problem(&random_sum(2..=10, &mut rng), &mut rng);
        assert_solved(&problem, by_brute_force(&problem), &options.build, &mut rng);
    }
    let large = plain_problem(&member(Family::Sum, 3000, &mut rng), &mut rng);
    let refusal = verify(&large, &options);
    assert!(matches!(refusal, Err(VerifyError::NoCertificate(CertificateError::TooLarge(_)))));
}

#[test]
fn a_milp_starts_at_a_feasible_point_over_the_best_bond() {
    let mut rng = Rng::with_seed(8);
    let mut milps = 0;
    for round in 0..1500 {
        let problem = match round % 3 {
            0 => Some(augmented_problem(&random_sum(2..=11, &mut rng), &mut rng)),
            1 => Some(augmented_problem(&random_connected(5..=10, 3, &mut rng), &mut rng)),
            _ => disconnected(&mut rng),
        };
        let Some(problem) = problem else { continue };
        let mut options = BuildOptions::default();
        (options.sides, options.integer) = (rng.bool(), rng.bool());
        options.budget = if rng.bool() { 0 } else { options.budget };
        let built = build(&problem, &options).unwrap();
        match start(&problem, &built, &SolveOptions::default()) {
            Ok(found) => {
                assert_eq!(Some(found.bond.weight()), by_brute_force(&problem));
                assert_feasible(built.model(), &found.values);
                let cut = problem.graph().links().filter(|link| found.values[link.index()] == 1);
                assert!(cut.eq(found.bond.links().iter().copied()));
                milps += usize::from(found.basis.is_none());
            }
            Err(error) => {
                assert!(matches!(error, StartError::Solve(_)) && by_brute_force(&problem).is_none())
            }
        }
    }
    assert!(milps > 700, "{milps}");
}
