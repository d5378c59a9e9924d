//! The written model, solved by HiGHS and certified, against brute force.

use bondlp_basics::Decimal;
use bondlp_emitter::{Format, WriteOptions};
use bondlp_graph::{Options, Problem, brute_force};
use bondlp_model::Model;
use bondlp_polytope_builder::Construction;
use bondlp_testkit::*;
use bondlp_verify::{Verdict, Verification, VerifyError, VerifyOptions, verify};

pub(crate) fn text_of(model: &Model, format: Format) -> Vec<u8> {
    let mut text = Vec::new();
    bondlp_emitter::write(model, format, &WriteOptions::default(), &mut text).unwrap();
    text
}

pub(crate) fn agrees_with_brute_force(problem: &Problem, options: &VerifyOptions) -> Verification {
    let best = brute_force::optimum(problem, &brute_force::bonds(problem).unwrap());
    let found = verify(problem, options).unwrap();
    match found.verdict {
        Verdict::Agree => assert_eq!(found.lp, best.map(Decimal::to_f64)),
        Verdict::BothInfeasible(_) => {}
        _ => panic!("{found:?} on {problem:?}"),
    }
    assert_eq!(found.combinatorial, best);
    assert_eq!(found.certified(), found.integers == 0, "{found:?} on {problem:?}");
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
