//! The exact checker: it fails where it must, names the place, and reads edited files.

use bondlp_basics::{Decimal, Integer};
use bondlp_emitter::{Format, WriteOptions};
use bondlp_graph::Problem;
use bondlp_model::{Certificate, Model};
use bondlp_polytope_builder::{BuildOptions, build};
use bondlp_testkit::*;
use bondlp_verify::exact::{self, Flaw};
use bondlp_verify::{CertificateError, Verdict, VerifyError, VerifyOptions, certificate, verify};
use itertools::Itertools;

use crate::files::weighted;

pub(crate) fn text_of(model: &Model, format: Format) -> String {
    let mut text = Vec::new();
    bondlp_emitter::write(model, format, &WriteOptions::default(), &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn check(
    problem: &Problem,
    text: &str,
    format: Format,
    model: &Model,
    certificate: &Certificate,
    weight: Option<Decimal>,
) -> Result<(), Flaw> {
    let gain = weight.map(|weight| if problem.minimize() { -weight } else { weight });
    exact::check(text.as_bytes(), format, model, certificate, gain)
}

/// Checks the certificate of C4 with the weights 1 to 4, after a change to the file.
fn after(format: Format, from: &str, to: &str) -> Result<(), Flaw> {
    let problem = weighted(&[([0, 1], "1"), ([1, 2], "2"), ([2, 3], "3"), ([3, 0], "4")]);
    let built = build(&problem, &BuildOptions::default()).unwrap();
    let (text, proof) = (text_of(built.model(), format), certificate(&problem, &built).unwrap());
    assert!(text.contains(from), "{text}");
    check(&problem, &text.replace(from, to), format, built.model(), &proof, Some(7.into()))
}

#[test]
fn an_edited_lp_file_passes_or_names_the_place() {
    let after = |from, to| after(Format::Lp, from, to);
    let named = str::to_owned;
    for harmless in [
        " mine: x1 + x2 <= 0.5\nEnd",
        " 0.1 x3 +2e-1 x4 >= 0.3 \\ exactly\n x3 -own >= -1\nend",
        "Bounds\n x1 <= 1\n -inf <= spare <= +infinity\n 1 >= x4\n other free\nBinaries\n x3\nEnd",
    ] {
        assert_eq!(after("End", harmless), Ok(()), "{harmless}");
    }
    assert_eq!(
        after("End", " mine: x3 + x4 <= 1.99999999999999999999\nEnd"),
        Err(Flaw::ViolatedRow(named("mine")))
    );
    assert_eq!(after("End", "Bounds\n x4 <= 0.5\nEnd"), Err(Flaw::ViolatedBound(named("x4"))));
    assert_eq!(after("End", "Bounds\n x1 free\nEnd"), Err(Flaw::ReducedCost(named("x1"))));
    assert_eq!(after("End", "Bounds\n x1 >= -1\nEnd"), Err(Flaw::ReducedCost(named("x1"))));
    assert_eq!(
        after("+ 4 x4", "+ 4.0000000000000000000001 x4"),
        Err(Flaw::ReducedCost(named("x4")))
    );
    assert_eq!(after("+ 4 x4", "+ 4 x4 + 1e-30 own"), Err(Flaw::ReducedCost(named("own"))));
    assert_eq!(after("s1_mass1 = 1", "s1_mass1 >= 1"), Err(Flaw::WeakRow(named("one_bond"))));
    assert_eq!(after("s1_mass1 = 1", "s1_mass1 <= 2"), Err(Flaw::WeakRow(named("one_bond"))));
    assert_eq!(after("one_bond", "renamed"), Err(Flaw::MissingRow(named("one_bond"))));
    assert_eq!(after(" x4", " y4"), Err(Flaw::MissingColumn(named("x4"))));
    assert!(matches!(after("Maximize", "Minimize"), Err(Flaw::ReducedCost(_))));
    for twice in [" one_bond: x1 <= 5\nEnd", " mine: x1 + x2 + x1 <= 5\nEnd"] {
        assert!(matches!(after("End", twice), Err(Flaw::Repeated(_))), "{twice}");
    }
    let too_long = format!(" mine: x1 <= 1.{}1\nEnd", "0".repeat(40));
    for malformed in [
        "",
        " mine: x1 x2 <= 1\nEnd",
        " q: [ x1 ^ 2 ] <= 1\nEnd",
        "SOS\n s: S1:: x1:1\nEnd",
        &too_long,
    ] {
        assert!(matches!(after("End", malformed), Err(Flaw::Syntax { .. })), "{malformed}");
    }
}

#[test]
fn an_edited_mps_file_passes_or_names_the_place() {
    let after = |from, to| after(Format::Mps, from, to);
    assert_eq!(after("ENDATA", "BOUNDS\n UP B x4 1\n BV B x3\nENDATA"), Ok(()));
    assert_eq!(
        after("ENDATA", "BOUNDS\n FX B x4 0\nENDATA"),
        Err(Flaw::ViolatedBound("x4".into()))
    );
    assert_eq!(after(" E one_bond", " G one_bond"), Err(Flaw::WeakRow("one_bond".into())));
    assert_eq!(
        after("one_bond 1\nENDATA", "one_bond 2\nENDATA"),
        Err(Flaw::ViolatedRow("one_bond".into()))
    );
    assert!(matches!(after("ROWS", "OBJSENSE\n MAX\nROWS"), Err(Flaw::ReducedCost(_))));
    for (from, to) in [
        ("ENDATA", ""),
        ("ENDATA", "RANGES\n R one_bond 1\nENDATA"),
        ("\nRHS\n", "\n x1 one_bond 1\nRHS\n"),
    ] {
        assert!(matches!(after(from, to), Err(Flaw::Syntax { .. })), "{to}");
    }
}

#[test]
fn no_lp_spelling_that_some_solver_misreads_is_certified() {
    let long_row = format!(" mine: x1{} <= 9\nEnd", " ".repeat(1024));
    for end in [
        " mine: x1-x2 <= 5\nEnd",
        " mine: 3x1 <= 5\nEnd",
        " mine: x1<=5\nEnd",
        " mine:x1 <= 5\nEnd",
        " mine: .5 x1 <= 5\nEnd",
        " mine: x1 >= - 1\nEnd",
        " mine: x1 <= 1 x2 <= 1\nEnd",
        " mine: <= 1\nEnd",
        " mine: 1e-10 x1 <= 1\nEnd",
        " mine: 1e15 x1 <= 1\nEnd",
        " mine: x1 + nancy <= 1\nEnd",
        " mine: x1 + free <= 1\nEnd",
        " obj: x1 <= 1\nEnd",
        "Bounds x1 <= 1\nEnd",
        "Bounds\n x1 <= 0\n x1 <= 1\nEnd",
        "Bounds\n x1 <= 1\n x1 free\nEnd",
        "Bounds\n x1 <= -1\nEnd",
        "Bounds\n x1\n <= 1\nEnd",
        "Bounds\n x1 = 0\nBinaries\n x1\nEnd",
        "Bounds\nSubject To\n x1 <= 1\nEnd",
        "Minimize\nEnd",
        "End\n mine: x4 <= 0\nEnd",
        &long_row,
    ] {
        assert!(matches!(after(Format::Lp, "End", end), Err(Flaw::Syntax { .. })), "{end}");
    }
    assert!(matches!(after(Format::Lp, "Maximize", "Maximise"), Err(Flaw::Syntax { .. })));
}

#[test]
fn no_mps_spelling_that_some_solver_misreads_is_certified() {
    let long_comment = format!("*{}\nENDATA", "-".repeat(900));
    let ends = [
        " OTHER s1_sum1 0\nENDATA",
        " RHS obj 1\nENDATA",
        "RHS\nENDATA",
        "BOUNDS\n UP B x1 1\n UP OTHER x2 1\nENDATA",
        "BOUNDS\n UP B x4 0\n PL B x4\nENDATA",
        "BOUNDS\n FX B x1 0\n BV B x1\nENDATA",
        "BOUNDS\n LO B x1 0 x2 1\nENDATA",
        "BOUNDS\n PL B x1 1\nENDATA",
        "BOUNDS\n UP x2 x1 1\nENDATA",
        "BOUNDS\n UP B unlisted 1\nENDATA",
        "BOUNDS\n UP B x1 10000000000000000000000000e-25\nENDATA",
        "BOUNDS UP B x4 0\nENDATA",
        "ENDATA\nQUADOBJ\n x1 x1 1\nENDATA",
        &long_comment,
    ];
    for (from, to) in ends.map(|end| ("ENDATA", end)).into_iter().chain([
        ("ROWS", "OBJSENSE MIN\nROWS"),
        ("ROWS", "OBJSENSE\n MAX\n MIN\nROWS"),
        ("COLUMNS", " L obj\nCOLUMNS"),
        ("COLUMNS", "COLUMNS\n M 'MARKER' 'SOSORG'"),
        ("COLUMNS", "COLUMNS\n M 'MARKER' 'INTORG'"),
        ("\nRHS\n", "\n NAME obj 0\nRHS\n"),
        (" RHS one_bond", " s1_sum1 one_bond"),
    ]) {
        assert!(matches!(after(Format::Mps, from, to), Err(Flaw::Syntax { .. })), "{to}");
    }
}

#[test]
fn a_changed_multiplier_a_dropped_row_or_a_cutting_row_fails() {
    let mut rng = Rng::with_seed(1);
    let mut dropped = 0;
    for round in 0..300 {
        let links = if round % 3 == 0 {
            random_connected(5..=8, 3, &mut rng)
        } else {
            random_sum(4..=12, &mut rng)
        };
        let problem = augmented_problem(&links, &mut rng);
        let built = build(&problem, &BuildOptions::default()).unwrap();
        let (model, proof) = (built.model(), certificate(&problem, &built).unwrap());
        let Ok(start) = bondlp_verify::start(&problem, &built, &Default::default()) else {
            continue;
        };
        let text = text_of(model, Format::Lp);
        let weight = Some(start.bond.weight());
        let check = |text: &str, proof: &Certificate| {
            check(&problem, text, Format::Lp, model, proof, weight)
        };
        assert_eq!(check(&text, &proof), Ok(()));

        // A row that holds a positive column has just one multiplier that fits the others.
        let is_used = |&(column, _): &(_, i32)| start.values[bondlp_basics::Id::index(column)] == 1;
        let used = model.rows().positions(|(_, row)| row.terms.iter().any(is_used)).collect_vec();
        if let Some(row) = rng.choice(used) {
            let mut changed = proof.clone();
            changed.multipliers.numerators[row] += &Integer::from(if rng.bool() { 1 } else { -1 });
            assert!(check(&text, &changed).is_err());
        }

        let needed = model.rows().zip(&proof.multipliers.numerators).filter(|(_, y)| !y.is_zero());
        if let Some(name) =
            rng.choice(needed.map(|((_, row), _)| row.name.to_string()).collect_vec())
        {
            let (before, rest) = text.split_once(&format!(" {name}:")).unwrap();
            let after = rest.split_once("= ").unwrap().1.split_once('\n').unwrap().1;
            assert_eq!(check(&format!("{before}{after}"), &proof), Err(Flaw::MissingRow(name)));
            dropped += 1;
        }

        if let Some(&link) = rng.choice(start.bond.links()) {
            let cutting = format!(
                "Subject To\n cut: {} <= 0.999\n",
                model.column_name(built.link_column(link))
            );
            let flaw = Flaw::ViolatedRow("cut".into());
            assert_eq!(check(&text.replace("Subject To\n", &cutting), &proof), Err(flaw));
        }
    }
    assert!(dropped > 200);
}

#[test]
fn a_certificate_proves_only_its_own_claim() {
    let problem = weighted(&[([0, 1], "1"), ([1, 2], "2")]);
    let built = build(&problem, &BuildOptions::default()).unwrap();
    let (model, mut proof) = (built.model(), certificate(&problem, &built).unwrap());
    let text = text_of(model, Format::Lp);
    assert_eq!(check(&problem, &text, Format::Lp, model, &proof, Some(1.into())), Err(Flaw::Bound));
    proof.point = None;
    assert_eq!(check(&problem, &text, Format::Lp, model, &proof, None), Err(Flaw::Bound));
}

#[test]
fn weights_of_any_span_are_exact_unless_the_file_rounds_them() {
    let mut options = VerifyOptions::default();
    options.exact = true;
    let ring = |last| {
        weighted(&[([0, 1], "1e200"), ([1, 2], "2e-200"), ([2, 3], last), ([3, 0], "-1e250")])
    };
    let found = verify(&ring("3e-200"), &options).unwrap();
    let cut = found
        .certification
        .bond()
        .unwrap()
        .links()
        .iter()
        .map(|&link| bondlp_basics::Id::index(link));
    assert_eq!((cut.collect_vec(), &found.verdict), (vec![0, 2], &Verdict::Agree));
    let refusal = verify(&ring("3.14159265358979323846264338"), &options);
    assert!(matches!(refusal, Err(VerifyError::NoCertificate(CertificateError::RoundedWeights))));
}
