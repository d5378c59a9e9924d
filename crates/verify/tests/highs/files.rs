//! `verify` itself: written files, and files that were spoilt.

use bondlp_basics::Decimal;
use bondlp_emitter::{Format, WriteOptions};
use bondlp_graph::{Graph, NotABond, Options, Problem, brute_force};
use bondlp_polytope_builder::{BuildOptions, Construction, build};
use bondlp_testkit::*;
use bondlp_verify::{Disagreement, Verdict, Verification, VerifyError, VerifyOptions, verify};

pub(crate) fn agrees_with_brute_force(problem: &Problem, options: &VerifyOptions) -> Verification {
    let best = brute_force::optimum(problem, &brute_force::bonds(problem).unwrap());
    let found = verify(problem, options).unwrap();
    match found.verdict {
        Verdict::Agree => assert_eq!(found.lp, best.map(Decimal::to_f64)),
        Verdict::BothInfeasible(_) => {}
        _ => panic!("{found:?} on {problem:?}"),
    }
    assert_eq!(found.combinatorial, best);
    found
}

fn random_options(rng: &mut Rng) -> VerifyOptions {
    let mut options = VerifyOptions::default();
    options.format = if rng.bool() { Format::Lp } else { Format::Mps };
    options.build.construction =
        if rng.usize(..4) == 0 { Construction::Paper } else { Construction::Compact };
    options
}

#[test]
fn theorem_12_thousands_of_random_sums() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..3000 {
        let problem = plain_problem(&random_sum(2..=13, &mut rng), &mut rng);
        agrees_with_brute_force(&problem, &random_options(&mut rng));
    }
}

#[test]
fn disconnected_graphs() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..400 {
        let links: Pairs = (0..rng.usize(1..7)).map(|_| [rng.usize(..6), rng.usize(..6)]).collect();
        let mut options = Options::default();
        (options.per_component, options.with_empty) = (rng.bool(), rng.bool());
        let mut problem = augmented(&links, &[], options);
        reweigh(&mut problem, &mut rng);
        if brute_force::bonds(&problem).unwrap().is_empty() {
            assert!(matches!(
                verify(&problem, &VerifyOptions::default()),
                Err(VerifyError::Build(_))
            ));
        } else {
            agrees_with_brute_force(&problem, &random_options(&mut rng));
        }
    }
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
    let mut problem = Problem::from(Graph::from_pairs(0, [[0, 1], [1, 2], [2, 3], [3, 0]]));
    problem.graph().links().zip(1..).for_each(|(link, weight)| problem.set_weight(link, weight));
    let mut text = Vec::new();
    let model = build(&problem, &BuildOptions::default()).unwrap().into_model();
    bondlp_emitter::write(&model, Format::Lp, &WriteOptions::default(), &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert!(text.contains(from), "{text}");

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text.replace(from, to)).unwrap();
    let mut options = VerifyOptions::default();
    options.model = Some(file.path().to_owned());
    verify(&problem, &options).map(|found| found.verdict)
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
