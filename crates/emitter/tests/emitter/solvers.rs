//! Real programs read the written files, and the readers read their answers.

use std::fs;
use std::process::Command;

use bondlp_emitter::{
    ColumnKey, Format, Solution, Status, WriteOptions, negates_objective, read_solution,
};
use bondlp_model::{Domain, Model, Relation, Sense};

use crate::models::{ROW, add_columns, text, value_if_feasible, weights, with_known_optimum};

/// Each reads `m.lp` or `m.mps`, and leaves its answer in `out`.
const SOLVERS: [(Format, &str); 8] = [
    (Format::Lp, "glpsol --nopresol --lp m.lp -w out"),
    (Format::Mps, "glpsol --nopresol --freemps m.mps -o out"),
    (Format::Lp, "cbc m.lp solve solu out"),
    (Format::Mps, "cbc m.mps solve solu out"),
    (Format::Mps, "lp_solve -fmps m.mps > out"),
    (Format::Mps, "lp_solve -fmps m.mps -S4 > out"),
    (Format::Lp, "esolver -L -O out m.lp"),
    (Format::Mps, "esolver -O out m.mps"),
];

fn run(command: &str, format: Format, file: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(format!("m.{format}")), file).unwrap();
    let log = Command::new("sh").args(["-c", command]).current_dir(&folder).output().unwrap();
    let answer = fs::read(folder.path().join("out")).unwrap_or_default();
    assert!(!answer.is_empty(), "`{command}` gave no answer: {log:?}\n{file}");
    answer
}

fn point(solution: &Solution, model: &Model) -> Vec<f64> {
    let mut point = vec![0.0; model.column_count() + 1];
    for value in &solution.values {
        point[match &value.column {
            ColumnKey::Position(position) => *position,
            ColumnKey::Name(name) if &**name == "filler" => model.column_count(),
            ColumnKey::Name(name) => name[1..].parse::<usize>().unwrap() - 1,
        }] = value.value;
    }
    point
}

fn assert_all_find(optimum: Option<f64>, model: &Model, options: &WriteOptions) {
    for (format, command) in SOLVERS {
        if command.starts_with("esolver") && model.integer_count() > 0 {
            continue; // QSopt_ex solves no integer programs.
        }
        let file = text(model, format, options);
        let context = format!("{command}\n{file}");
        let solution = read_solution(&run(command, format, &file)).expect(&context);
        let Some(optimum) = optimum else {
            // Of an integer program whose relaxation is infeasible, GLPK says "undefined".
            let undefined = command.starts_with("glpsol") && model.integer_count() > 0;
            let status = solution.status;
            assert!(status == Status::Infeasible || undefined && !status.has_values(), "{context}");
            continue;
        };
        assert_eq!(solution.status, Status::Optimal, "{context}");
        let sign = if negates_objective(model, format, options) { -1.0 } else { 1.0 };
        let stated = solution.objective.map(|objective| sign * objective);
        for found in [stated, value_if_feasible(model, &point(&solution, model))] {
            let error = (found.expect(&context) - optimum).abs();
            assert!(error <= 1e-6 * optimum.abs().max(1.0), "{found:?} for {optimum}: {context}");
        }
    }
}

#[test]
fn solvers_find_the_optimum_of_random_models() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..60 {
        let (model, optimum) = with_known_optimum(&mut rng, round % 2 == 0);
        assert_all_find(optimum, &model, &WriteOptions::default());
    }
}

#[test]
fn solvers_keep_binaries_whole_and_at_most_one() {
    let mut model = Model::default();
    let x = add_columns(&mut model, [Domain::Binary, Domain::NonNegative, Domain::Binary]);
    model.add_row(ROW.number(1), [(x[0], 2), (x[1], 2)], Relation::AtMost, 1);
    model.set_objective(Sense::Maximize, weights(&["10", "1", "100"]));
    assert_all_find(Some(100.5), &model, &WriteOptions::default());
}

#[test]
fn solvers_read_models_without_rows_or_columns() {
    let options = WriteOptions::default();
    let mut model = Model::default();
    assert_all_find(Some(0.0), &model, &options);
    model.add_row(ROW.number(1), [], Relation::Equal, 1);
    assert_all_find(None, &model, &options);
    let mut model = Model::default();
    add_columns(&mut model, [Domain::NonNegative, Domain::Zero]);
    model.set_objective(Sense::Maximize, weights(&["-1", "1"]));
    assert_all_find(Some(0.0), &model, &options);
}

#[test]
fn solvers_read_long_rows_long_numbers_and_any_comment() {
    let mut model = Model::default();
    let x = add_columns(&mut model, [Domain::NonNegative; 200]);
    model.add_row(ROW.number(1), x.iter().map(|&column| (column, 1)), Relation::Equal, 1);
    let long = ["0.00000123456789012345678901234567", "1234.5678901234567890123456789012", "-1e9"];
    model.set_objective(Sense::Maximize, weights(&long));
    let mut options = WriteOptions::default();
    options.comments = vec![
        "End\nENDATA\r\n\n\rMinimize\0\u{1b}[0m\t: x1 >= 2".into(),
        "東京".repeat(1000),
        "many\n".repeat(200_000),
    ];
    assert_all_find(Some(1_234.567_890_123), &model, &options);
}

#[test]
fn lrs_and_cddlib_list_the_vertices() {
    let mut model = Model::default();
    let x = add_columns(&mut model, [Domain::NonNegative, Domain::NonNegative, Domain::Zero]);
    model.add_row(ROW.number(1), x.iter().map(|&column| (column, 2)), Relation::Equal, 4);
    model.add_row(ROW.number(2), [(x[0], 3)], Relation::AtMost, 1);
    let file = text(&model, Format::Ine, &WriteOptions::default());
    for command in ["lrs m.ine > out", "cddexec_gmp --rep < m.ine > out"] {
        let answer = String::from_utf8(run(command, Format::Ine, &file)).unwrap();
        let listing = answer.split_once("rational").unwrap().1.split_once("end").unwrap().0;
        let numbers: Vec<&str> = listing.split_whitespace().collect();
        let mut vertices: Vec<String> = numbers.chunks(4).map(|row| row.join(" ")).collect();
        vertices.sort();
        assert_eq!(vertices, ["1 0 2 0", "1 1/3 5/3 0"], "{command}");
    }
}
