//! `verify` itself: written files, and files that were spoilt.

use bondlp_basics::Decimal;
use bondlp_emitter::Format;
use bondlp_graph::{Bond, Graph, NotABond, Problem, brute_force};
use bondlp_polytope_builder::{BuildOptions, Construction, build};
use bondlp_testkit::*;
use bondlp_verify::exact::Flaw;
use bondlp_verify::{
    Certification, Disagreement, Verdict, Verification, VerifyError, VerifyOptions, WarmStart,
    verify,
};

use crate::certificates::text_of;

fn random_options(rng: &mut Rng) -> VerifyOptions {
    let mut options = VerifyOptions::default();
    options.format = if rng.bool() { Format::Lp } else { Format::Mps };
    options.build.construction =
        if rng.usize(..4) == 0 { Construction::Paper } else { Construction::Compact };
    options
}

#[test]
fn weights_far_from_one() {
    let mut rng = Rng::with_seed(3);
    for exponent in [-30, -12, 12, 30] {
        let mut problem = plain_problem(&random_sum(12..=12, &mut rng), &mut rng);
        for link in problem.graph().links() {
            problem.set_weight(link, Decimal::new(rng.i128(-999..=999), exponent));
        }
        assert_eq!(verify(&problem, &random_options(&mut rng)).unwrap().verdict, Verdict::Agree);
    }
}

/// The verdict on the model of C4 with the weights 1 to 4, after a change to its text.
fn verdict_after(from: &str, to: &str) -> Result<Verdict, VerifyError> {
    let problem = weighted(&[([0, 1], "1"), ([1, 2], "2"), ([2, 3], "3"), ([3, 0], "4")]);
    verified_after(&problem, from, to).map(|found| found.verdict)
}

pub(crate) fn weighted(edges: &[([usize; 2], &str)]) -> Problem {
    let mut problem = Problem::from(Graph::from_pairs(0, edges.iter().map(|edge| edge.0)));
    for (link, (_, weight)) in problem.graph().links().zip(edges) {
        problem.set_weight(link, weight.parse::<Decimal>().unwrap());
    }
    problem
}

fn verified_after(problem: &Problem, from: &str, to: &str) -> Result<Verification, VerifyError> {
    let text = text_of(build(problem, &BuildOptions::default()).unwrap().model(), Format::Lp);
    assert!(text.contains(from), "{text}");

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text.replace(from, to)).unwrap();
    let mut options = VerifyOptions::default();
    options.model = Some(file.path().to_owned());
    verify(problem, &options)
}

#[test]
fn a_spoilt_model_fails() {
    use Disagreement::*;
    let disagreement = |from, to| match verdict_after(from, to) {
        Ok(Verdict::Disagree(how)) => how,
        other => panic!("{other:?}"),
    };
    assert_eq!(verdict_after("End", "End").unwrap(), Verdict::Agree);
    assert_eq!(disagreement("+ 4 x4", "+ 4.001 x4"), Optima);
    assert_eq!(disagreement("End", " extra: x4 = 0\nEnd"), Optima);
    assert_eq!(disagreement("End", " extra: x4 = 2\nEnd"), Infeasible);
    assert_eq!(disagreement("+ 1 x1 + 2 x2 + 3 x3", "+ 3 x1 + 2 x2 + 1 x3"), Objective(5.into()));
    assert_eq!(disagreement("- 2 s1_mass1", "- 3 s1_mass1"), NoBond(NotABond::TooManyParts(3)));
    assert!(matches!(disagreement("End", " extra: 2 x4 = 1\nEnd"), Fractional(_, 0.5)));
    assert!(matches!(disagreement(" x2", " y2"), MissingColumn(_)));
    assert_eq!(disagreement("s1_mass1", "x5"), SurplusColumn);
    assert!(matches!(verdict_after("Subject To", "Subject To <= <="), Err(VerifyError::Rejected)));
}

#[test]
fn a_forbidding_weight_hides_no_better_bond() {
    let ring = ["100", "20", "300", "40", "300", "60"];
    let mut edges: Vec<_> = (0..6).map(|v| ([v, (v + 1) % 6], ring[v])).collect();
    edges.push(([5, 6], "-1e15"));
    let problem = weighted(&edges);
    let mut options = VerifyOptions::default();
    let found = verify(&problem, &options).unwrap();
    assert_eq!((&found.verdict, found.lp, found.certified()), (&Verdict::Agree, Some(600.0), true));
    assert_eq!(found.warm_start, Some((WarmStart::Tolerances, 0)));

    // A MILP has no basis to start from. HiGHS either finds the best bond, or nothing is decided.
    options.build.sides = true;
    let found = verify(&problem, &options).unwrap();
    assert_eq!(found.verdict == Verdict::Agree, found.lp == Some(600.0));
    assert!(matches!(found.verdict, Verdict::Agree | Verdict::WithinTolerance(_)));
}

#[test]
fn a_forbidding_weight_hides_no_spoilt_model() {
    let edges = [([0, 1], "1"), ([1, 2], "2"), ([2, 3], "3"), ([3, 0], "4"), ([3, 4], "-1e10")];
    let found = verified_after(&weighted(&edges), "End", " extra: x4 = 0\nEnd").unwrap();
    assert_eq!(found.verdict, Verdict::WithinTolerance(2.into()));
    assert_eq!(found.certification, Certification::Fails(Flaw::ViolatedRow("extra".into())));
}

#[test]
fn weights_of_very_different_sizes_in_one_graph() {
    let mut rng = Rng::with_seed(4);
    let (mut agreed, mut warm) = (0, 0);
    for _ in 0..400 {
        let mut problem = augmented_problem(&random_sum(3..=10, &mut rng), &mut rng);
        for link in problem.graph().links() {
            let exponent = rng.choice([0, 0, 0, -9, 15]).unwrap();
            let size = if exponent > 0 { rng.i128(-9..=1) } else { rng.i128(-9..=9) };
            problem.set_weight(link, Decimal::new(size, exponent));
        }
        let best = brute_force::optimum(&problem, &brute_force::bonds(&problem).unwrap());
        let mut options = random_options(&mut rng);
        options.build.sides = rng.usize(..4) == 0;
        let found = verify(&problem, &options).unwrap();
        assert_eq!(
            found.certification.bond().map(Bond::weight),
            best.filter(|_| found.integers == 0)
        );
        match found.verdict {
            Verdict::Agree => agreed += 1,
            Verdict::WithinTolerance(_) | Verdict::BothInfeasible(_) => {}
            _ => panic!("{found:?} on {problem:?}"),
        }
        warm += usize::from(found.warm_start.is_some());
    }
    assert!(agreed > 250 && warm > 20, "{agreed} {warm}");
}

#[test]
fn a_large_model_starts_from_our_basis() {
    let mut rng = Rng::with_seed(5);
    let links = member(bondlp_graph::generate::Family::Sum, 8000, &mut rng);
    let found = verify(&plain_problem(&links, &mut rng), &VerifyOptions::default()).unwrap();
    assert_eq!((found.verdict, found.warm_start), (Verdict::Agree, Some((WarmStart::Large, 0))));
}

#[test]
fn an_unfinished_run_is_no_agreement() {
    let mut rng = Rng::with_seed(3);
    let problem =
        plain_problem(&member(bondlp_graph::generate::Family::Grid, 400, &mut rng), &mut rng);
    let mut options = VerifyOptions::default();
    (options.build.budget, options.time_limit) = (0, std::time::Duration::ZERO);
    assert_eq!(verify(&problem, &options).unwrap().verdict, Verdict::Unfinished);
}
