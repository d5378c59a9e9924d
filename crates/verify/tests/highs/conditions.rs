//! A model or a solution that ignores what is asked.

use bondlp_basics::{Decimal, Id};
use bondlp_emitter::Format;
use bondlp_graph::{Balance, NotABond, Options, Problem, VertexId};
use bondlp_polytope_builder::{BuildOptions, build};
use bondlp_testkit::augmented;
use bondlp_verify::decode::{DecodeError, from_values};
use bondlp_verify::{Disagreement, Verdict, VerifyOptions, verify};

use crate::certificates::text_of;

/// The verdict on the model of `written`, taken for that of `asked`.
fn verdict_on_other_model(asked: &Problem, written: &Problem) -> Verdict {
    let file = tempfile::NamedTempFile::new().unwrap();
    let built = build(written, &BuildOptions::default()).unwrap();
    std::fs::write(&file, text_of(built.model(), Format::Lp)).unwrap();
    let mut options = VerifyOptions::default();
    options.model = Some(file.path().to_owned());
    verify(asked, &options).unwrap().verdict
}

#[test]
fn a_model_or_solution_that_ignores_groups_or_balance_fails() {
    let path = [[0, 1], [1, 2], [2, 3]];
    let weighed = |mut problem: Problem| {
        problem.graph().links().zip([1, 5, 7]).for_each(|(link, w)| problem.set_weight(link, w));
        problem
    };
    let with_loads = |loads: [i32; 4], least: i32| {
        let mut options = Options::default();
        (options.minimize, options.vertex_weights) =
            (true, Some(loads.map(Decimal::from).to_vec()));
        options.balance = Some(Balance::Between(Some(least.into()), None));
        weighed(augmented(&path, &[], options))
    };
    let free = with_loads([1; 4], 0);
    let mut options = Options::default();
    (options.minimize, options.groups) = (true, vec![[0, 1].map(VertexId::new).to_vec()]);
    for (problem, why) in [
        (weighed(augmented(&path, &[], options)), NotABond::UnmetGroups),
        (with_loads([1; 4], 2), NotABond::Unbalanced([1.into(), 3.into()])),
    ] {
        assert_eq!(verdict_on_other_model(&problem, &problem), Verdict::Agree);
        let decoded = from_values(&problem, &[1.0, 0.0, 0.0]);
        assert!(matches!(decoded, Err(DecodeError::NotABond(found)) if found == why));
        let failure = Verdict::Disagree(Disagreement::NoBond(why));
        assert_eq!(verdict_on_other_model(&problem, &free), failure);
    }
    let nearly = with_loads([999_999_999, 1, 500_000_000, 500_000_000], 1_000_000_000);
    assert_eq!(verdict_on_other_model(&nearly, &free), Verdict::BalanceWithinTolerance(1.into()));
}
