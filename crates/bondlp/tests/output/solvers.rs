//! Real solvers solve the emitted files, and `decode` reads their answers.

use bondlp::Decimal;
use itertools::Itertools;
use serde_json::Value;

use crate::shell::{SQUARE, Shell};

/// Each reads `m.lp` or `m.mps`, and leaves its answer in `m.sol`.
const PACKAGED: [&str; 7] = [
    "glpsol --lp m.lp -w m.sol",
    "glpsol --freemps m.mps -o m.sol",
    "cbc m.lp solve solu m.sol",
    "cbc m.mps solve solu m.sol",
    "lp_solve -fmps m.mps > m.sol",
    "esolver -L -O m.sol m.lp",
    "esolver -O m.sol m.mps",
];
const IN_PYTHON: [&str; 4] = [
    "import highspy; h = highspy.Highs(); h.readModel(F); h.setOptionValue('mip_rel_gap', 0.0); h.run(); h.writeSolution('m.sol', 0)",
    "import pyscipopt; m = pyscipopt.Model(); m.readProblem(F); m.optimize(); m.writeBestSol('m.sol')",
    "import gurobipy; m = gurobipy.read(F); m.Params.MIPGap = 0; m.optimize(); m.write('m.sol')",
    "import cplex; c = cplex.Cplex(F); c.parameters.mip.tolerances.mipgap.set(0); c.solve(); c.solution.write('m.sol')",
];

/// The Wagner graph, which has a K5-e minor, with a loop and a parallel edge.
pub(crate) fn wagner(weights: &[&str]) -> String {
    let pairs =
        (0..8).map(|v| (v, (v + 1) % 8)).chain((0..4).map(|v| (v, v + 4))).chain([(2, 2), (1, 0)]);
    pairs.zip(weights.iter().cycle()).map(|((u, v), weight)| format!("{u} {v} {weight}\n")).join("")
}

/// Graphs, each with its flags.
fn cases() -> Vec<(String, &'static str)> {
    let labels = "source,target,weight\n\"New York\",\"say \"\"hi\"\"\",3\n\"say \"\"hi\"\"\",東京 [2],-1\n\
                  東京 [2],End,4\nEnd,\"New York\",2\nEnd,\\ Πάτρα: <= 1,1\n";
    let long = ["0.30000000000000004", "-1.2345678901234567", "2.7182818284590451", "0.1"];
    vec![
        ("a b -2.5\n".into(), ""),
        (labels.into(), "--from csv"),
        (SQUARE.into(), "--minimize --together a b"),
        (wagner(&["5", "-3", "0", "2", "7"]), "--separate 0 2"),
        (wagner(&["-5", "-3", "-4"]), ""),
        (wagner(&["-5", "-3", "-4"]), "--with-empty"),
        (wagner(&["0"]), ""),
        (wagner(&["2e-5", "-1e-5", "3e-5", "1e-12", "5e-5"]), ""),
        (wagner(&["2e15", "-1e15", "3e15", "0", "5e15"]), ""),
        (wagner(&["1000005", "1000003", "1000000", "1000002", "1000007"]), ""),
        (wagner(&long), ""),
        ("a b 1\nc d 2\n".into(), ""),
    ]
}

/// The weight as the program printed it, in all its digits.
fn weight(json: &str) -> Decimal {
    json.split_once("\"weight\":").unwrap().1.split_once(',').unwrap().0.parse().unwrap()
}

fn assert_all_agree_with_solve(solvers: &[String]) {
    for ((graph, flags), kind) in
        cases().into_iter().cartesian_product(["", "--integer", "--sides", "--budget 0"])
    {
        let shell = Shell::with_graph(&graph);
        let optimum = weight(&shell.run(&format!("bondlp solve g {flags} --json"))).to_f64();
        let emit = |file| shell.json(&format!("bondlp emit g {flags} {kind} --json -o {file}"));
        let integers = [emit("m.lp"), emit("m.mps")].iter().any(|written| written["integers"] != 0);
        let is_milp = match kind {
            // The columns of two components are all fixed at 0.
            "--integer" => !graph.ends_with("\nc d 2\n"),
            "--budget 0" => graph.starts_with("0 1"),
            _ => !kind.is_empty(),
        };
        assert_eq!(integers, is_milp);
        // QSopt_ex solves no integer programs, and CBC calls this one infeasible, as the manual says.
        let fails = |solver: &str| {
            integers && solver.starts_with("esolver")
                || kind == "--integer" && graph.contains("e15") && solver.starts_with("cbc")
        };
        for solver in solvers.iter().filter(|solver| !fails(solver)) {
            let script =
                format!("rm -f m.sol; ({solver}) > log; bondlp decode g m.sol {flags} --json");
            let found = weight(&shell.run(&script)).to_f64();
            let slack = if solver.starts_with("esolver") { 0.0 } else { 1e-7 * optimum.abs() };
            assert!(
                (found - optimum).abs() <= slack,
                "{found} for {optimum}: {solver} {kind}\n{graph}"
            );
        }
    }
}

#[test]
fn packaged_solvers_agree_with_solve() {
    assert_all_agree_with_solve(&PACKAGED.map(String::from));
}

#[test]
#[ignore = "needs the Python packages that `just test-solvers` installs"]
fn python_solvers_agree_with_solve() {
    let scripts = IN_PYTHON.iter().cartesian_product(["m.lp", "m.mps"]);
    let scripts = scripts.map(|(script, file)| format!("python3 -c \"F = '{file}'; {script}\""));
    assert_all_agree_with_solve(&scripts.collect_vec());
}

#[test]
fn the_exact_solver_tells_apart_what_floating_point_cannot() {
    for [low, high] in [["0.3", "0.30000000000000001"], ["1e-40", "2e-40"], ["1e40", "2e40"]] {
        let shell = Shell::with_graph(&format!("a b {low}\nb c {high}\nc d {low}\n"));
        let script =
            "bondlp emit g -o m.lp; esolver -L -O m.sol m.lp > log; bondlp decode g m.sol --json";
        assert_eq!(weight(&shell.run(script)), high.parse().unwrap());
    }
}

#[test]
fn emit_warns_of_weights_that_solvers_change() {
    let warnings = |graph| Shell::with_graph(graph).run("bondlp emit g -o m.lp 2>&1");
    assert!(warnings("a b 1e-12\n").contains("warning: the weight of x1 (1e-12) is 1e-9 or less"));
    assert!(warnings("a b 1e30\n").contains("warning: the weight of x1 (1e30) is 1e20 or more"));
    assert!(!warnings(SQUARE).contains("warning"));
}

#[test]
fn solvers_read_gzip_and_objsense() {
    let shell = Shell::with_graph(SQUARE);
    shell.run(
        "bondlp emit g -o m.lp.gz; bondlp emit g -o m.mps.gz; bondlp emit g --objsense -o m.mps",
    );
    for solver in [
        "glpsol --lp m.lp.gz -w m.sol",
        "cbc m.mps.gz solve solu m.sol",
        "lp_solve -fmps m.mps > m.sol",
        "esolver -O m.sol m.mps",
    ] {
        let decoded =
            shell.json(&format!("rm -f m.sol; ({solver}) > log; bondlp decode g m.sol --json"));
        assert_eq!(decoded["weight"], Value::from(9), "{solver}");
    }
}

#[test]
fn demands_that_no_bond_meets_come_back_as_infeasible() {
    let shell = Shell::with_graph("a b\nb c\n");
    let flags = "--separate a b --separate b c";
    shell.run(&format!("bondlp emit g {flags} -o m.lp; bondlp emit g {flags} -o m.mps"));
    for solver in PACKAGED.map(|solver| solver.replace("glpsol", "glpsol --nopresol")) {
        shell.run(&format!("rm -f m.sol; {solver} || true"));
        shell.refuses(&format!("bondlp decode g m.sol {flags}"), 3, "infeasible");
    }
}
