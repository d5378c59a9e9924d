//! `--parts` in `solve`, and from `emit` through a solver to `decode`, `verify` and `draw`.

use serde_json::json;

use crate::shell::Shell;

const FLAGS: &str = "g --parts 3 --minimize --balance 0%";

/// A ring of six. It falls into three pairs at a weight of 6, or of 15.
fn ring() -> Shell {
    let shell = Shell::with_graph("a b 4\nb c 1\nc d 5\nd e 2\ne f 6\nf a 3\n");
    shell.write("groups.csv", "vertex,group\ne,east\nc,west\n");
    shell
}

#[test]
fn solve_lists_and_writes_the_parts() {
    let shell = ring();
    let best = shell.json(&format!("bondlp solve {FLAGS} --groups groups.csv --json -o parts.csv"));
    assert_eq!(
        [&best["weight"], &best["bound"], &best["optimal"]],
        [&json!(6), &json!(6), &json!(true)]
    );
    assert_eq!((&best["part_weights"], best.get("side")), (&json!([2, 2, 2]), None));
    assert!(shell.read("parts.csv").starts_with(
        "vertex,part,weight,part_name\n\"a\",3,1,part 3\n\"b\",3,1,part 3\n\"c\",2,1,\"west\"\n"
    ));
    assert!(
        shell
            .run("bondlp solve g --parts 3")
            .starts_with("Heaviest split into 3 parts: 15 (optimal)")
    );
    for flags in ["", "--minimize", "--balance 0%", "--groups groups.csv --minimize"] {
        let [two, plain] = ["--parts 2", ""].map(|parts| {
            shell.json(&format!("bondlp solve g {flags} {parts} --json"))["weight"].take()
        });
        assert_eq!(two, plain, "{flags}");
    }
}

#[test]
fn each_lack_of_a_split_names_its_cause() {
    let shell = ring();
    shell.write("four.csv", "a w\nb x\nc y\nd z\n");
    shell.write("loads.csv", "a 1\nb 1\nc 9\nd 1\ne 1\nf 2\n");
    shell.write("isles", "a b\nb c\nc d\nd e\ne f\nf g\nskerry holm\n");
    for (flags, code, words) in [
        ("g --parts 7", 3, "6 vertices cannot fill 7 parts"),
        ("g --parts 3 --groups four.csv", 2, "--parts"),
        ("g --parts 3 --vertex-weights loads.csv --balance 20%", 3, "\"c\" weighs 9"),
        ("isles --parts 3 --balance 0%", 3, "skerry"),
        ("g --parts 1", 2, "--parts"),
    ] {
        shell.refuses(&format!("bondlp solve {flags} -o parts.csv"), code, words);
    }
    assert!(!shell.path("parts.csv").exists());
    let table =
        shell.run("bondlp solve isles --parts 3 --side-weight 2..3 --largest-component -o -");
    assert!(table.ends_with("\"skerry\",,\n\"holm\",,\n"), "{table}");
}

#[test]
fn a_solvers_answer_comes_back_as_the_parts_of_solve() {
    let (shell, flags) = (ring(), format!("{FLAGS} --groups groups.csv"));
    let best = shell.json(&format!("bondlp solve {flags} --json"));
    assert_eq!(best["parts"], json!([["e", "f"], ["c", "d"], ["a", "b"]]));
    for model in ["m.lp", "m.mps"] {
        let notes = shell.run(&format!(
            "bondlp emit {flags} -o {model} --map map.csv --start s.sol --for cbc 2>&1"
        ));
        assert!(notes.contains("no hull") && notes.contains("optimal solution, of weight 6"));
        let log = shell.run(&format!("cbc {model} mipStart s.sol solve solu m.sol"));
        assert!(log.contains("MIPStart values read"), "{log}");
        let decoded = shell.json(&format!("bondlp decode {flags} m.sol --json"));
        for key in ["weight", "edges", "parts", "part_weights"] {
            assert_eq!(decoded[key], best[key], "{key}");
        }
    }
    let tables = [("solve", ""), ("decode", "m.sol")]
        .map(|(command, file)| shell.run(&format!("bondlp {command} {flags} {file} -o -")));
    assert_eq!(tables[0], tables[1]);
    let map = shell.read("map.csv");
    let row = map.lines().find(|row| row.ends_with(",part,\"c\",,,,,2")).unwrap();
    assert!(shell.read("m.sol").contains(&format!(" {} ", row.split(',').next().unwrap())));
    let picture = shell.run(&format!("bondlp draw {flags} --solution m.sol"));
    assert!(picture.contains("split into 3 parts, of weight 6") && picture.contains("part 3"));
    assert!(shell.run(&format!("bondlp draw {FLAGS}")).contains("lightest balanced split into 3"));
}

#[test]
fn a_wrong_answer_is_refused_or_doubted() {
    let (shell, decode) = (ring(), format!("bondlp decode {FLAGS} s"));
    for (solution, words) in [
        ("x1 1\nx3 1\n", "leaves 2 connected parts, not 3"),
        ("x1 1\nx2 1\nx4 1\n", "out of balance"),
        ("Optimal - objective value 7\n 1 x2 1 0\n 3 x4 1 0\n 5 x6 1 0\n", "foreign"),
        ("Infeasible - objective value 0\n", "the problem has an answer"),
    ] {
        shell.write("s", solution);
        shell.refuses(&decode, 1, words);
    }
    shell.refuses(&format!("{decode} --together a d"), 3, "no split into 3");
    shell.write("s", "Optimal - objective value 6\n 1 x2 1 0\n 3 x4 1 0\n 5 x6 1 0\n");
    assert!(shell.run("bondlp decode g --parts 3 s 2>&1").contains("is better"));
}

#[test]
#[cfg_attr(not(feature = "highs"), ignore = "needs HiGHS")]
fn verify_accepts_just_the_right_model() {
    let shell = ring();
    assert!(shell.run(&format!("bondlp verify {FLAGS}")).contains("solution is a partition"));
    shell.run(&format!("bondlp emit {FLAGS} -o m.mps; bondlp emit g --parts 2 -o two.lp"));
    assert_eq!(shell.json(&format!("bondlp verify {FLAGS} --model m.mps --json"))["lp"], 6.0);
    shell.refuses(&format!("bondlp verify {FLAGS} --model two.lp >&2"), 1, "no partition");
    shell.refuses(&format!("bondlp verify {FLAGS} --together a d >&2"), 3, "rightly infeasible");
}

#[test]
fn what_is_about_bonds_alone_refuses_the_flag_by_name() {
    let shell = ring();
    let before = shell.files();
    for command in [
        "bonds",
        "facets",
        "decompose",
        "emit -o m.ine",
        "emit -o m.lp --sides",
        "emit -o m.lp --construction compact",
        "emit -o m.lp --with-empty",
    ] {
        shell.refuses(&format!("bondlp {command} {FLAGS}"), 2, "--parts");
    }
    shell.refuses(&format!("bondlp verify --exact {FLAGS}"), 2, "--parts");
    shell.refuses("bondlp emit g --parts 7 -o m.lp", 3, "cannot fill 7 parts; lower --parts");
    assert_eq!(shell.files(), before);
}
