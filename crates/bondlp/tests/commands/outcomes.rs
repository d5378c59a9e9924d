//! Answers, messages and exit codes.

use std::io::Read;

use serde_json::json;

use crate::run::{command, run, run_on};

#[test]
fn one_edge_and_a_tree() {
    let expected = json!({
        "weight": -0.1, "edges": [1], "non_edges": [], "side": ["b"],
        "optimal": true, "bound": -0.1, "exact": true, "method": "decomposition",
    });
    assert_eq!(run_on("solve - --json", "a b -0.1\n").json(), expected);
    let tree = "a b 1\nb c 7\nb d -3\nc e 2\n";
    assert_eq!(run_on("solve - --json", tree).json()["side"], json!(["c", "e"]));
    assert_eq!(run_on("solve - --json --minimize", tree).json()["edges"], json!([3]));
}

#[test]
fn weights_keep_their_digits() {
    assert!(run_on("solve - --json", "a b 0.1\na b 0.2\n").ok().starts_with("{\"weight\":0.3,"));
    let all_digits = format!("1.{}3e100", "0".repeat(99));
    let solved = run_on("solve - --json", "a b 1e100\nb c 3\nc a 2\n").ok();
    assert!(
        solved.contains(&format!("\"weight\":{all_digits},"))
            && solved.contains(&format!("\"bound\":{all_digits},"))
    );
}

#[test]
fn two_components_have_one_bond_that_cuts_nothing() {
    let graph = "a b 5\nc d 7\n";
    let solved = run_on("solve - --json", graph);
    assert!(solved.err.contains("--per-component"));
    let solved = solved.json();
    assert_eq!(
        (&solved["weight"], &solved["edges"], &solved["side"]),
        (&json!(0), &json!([]), &json!(["c", "d"]))
    );
    assert_eq!(run_on("solve - --json --per-component", graph).json()["weight"], 7);
    run_on("solve - --per-component --separate a c", graph).ends(2, "different components");
}

#[test]
fn three_components_have_none() {
    let graph = "a b\nc d\ne f\n";
    for command in ["solve", "emit", "bonds"] {
        run_on(&format!("{command} -"), graph).ends(3, "--per-component");
    }
    assert_eq!(run_on("bonds - --count", graph).ok(), "0\n");
    assert_eq!(run_on("solve - --with-empty --json", graph).json()["side"], json!([]));
}

#[test]
fn an_empty_file_and_a_missing_one() {
    for command in ["solve", "emit", "decompose"] {
        run_on(&format!("{command} -"), "# nothing\n").ends(2, "standard input");
        run(&format!("{command} no-such.edges")).ends(2, "cannot read no-such.edges");
    }
}

#[test]
fn non_edges_and_demands() {
    let fan = "fixtures/fan.edges --json --non-edges fixtures/fan.non-edges";
    let solved = run(&format!("solve {fan} --minimize")).json();
    assert_eq!((&solved["weight"], &solved["non_edges"]), (&json!(0), &json!([8])));
    assert_eq!(run("solve fixtures/kite.edges --json --together a c").json()["weight"], 5);
    assert_eq!(
        run("solve fixtures/kite.edges --json --separate b e --together d e").json()["weight"],
        9
    );

    run("solve fixtures/kite.edges --separate a c --together c a").ends(3, "no bond meets");
    run("solve fixtures/kite.edges --separate a z").ends(2, "has no vertex z; its labels are a, b");
    run("solve fixtures/kite.edges --together a a").ends(2, "twice");
    run_on("solve fixtures/kite.edges --non-edges -", "b d\nc a\n")
        .ends(2, "standard input, line 2: the non-edge \"c\" \"a\" is an edge");
    run_on("solve fixtures/kite.edges --non-edges -", "b d\nb z\n")
        .ends(2, "line 2: the graph has no vertex `z`");
}

#[cfg_attr(not(feature = "highs"), ignore = "needs HiGHS")]
#[test]
fn verify_has_an_exit_code_for_each_verdict() {
    let verified = run("verify fixtures/kite.edges --json --to mps").json();
    let expected = json!({
        "agree": true, "combinatorial": 9, "lp": 9.0, "rows": 9, "columns": 8, "nonzeros": 24,
        "integers": 0, "verdict": "They agree, and HiGHS's solution is a bond.",
        "certified": true, "certificate": "holds exactly", "pivots_from_basis": null,
    });
    assert_eq!(verified, expected);
    run("verify fixtures/kite.edges --separate a c --together a c").ends(3, "rightly infeasible");
    run_on("verify -", "a b\nc d\ne f\n").ends(3, "--per-component");
    run("verify fixtures/kite.edges --model no-such.lp").ends(2, "no-such.lp: cannot read");
    run_on("verify - --time-limit 0", &run("generate complete --vertices 40").ok())
        .ends(4, "Undecided");

    let file = tempfile::Builder::new().suffix(".lp").tempfile().unwrap();
    let check = format!("verify fixtures/kite.edges --model {}", file.path().display());
    let model = run("emit fixtures/kite.edges").ok();
    std::fs::write(&file, &model).unwrap();
    run(&check).ends(0, "They agree");
    std::fs::write(&file, model.replace("+ 5 x6", "+ 10 x6")).unwrap();
    run(&check).ends(1, "the optima differ");
}

#[cfg_attr(not(feature = "highs"), ignore = "needs HiGHS")]
#[test]
fn a_batch_goes_on_past_a_graph_without_bonds() {
    let ran = run_on("verify - --from graph6 --json", "Bw\nB?\nC~\n");
    let lines: Vec<serde_json::Value> =
        ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        (&lines[0]["lp"], &lines[1]["exit_code"], &lines[2]["lp"]),
        (&json!(2.0), &json!(3), &json!(4.0))
    );
    assert_eq!((ran.code, &lines[2]["graph6"]), (3, &json!("C~")));
}

#[cfg(not(feature = "highs"))]
#[test]
fn without_highs_verify_says_how_to_get_it() {
    run("verify fixtures/kite.edges").ends(2, "--no-default-features");
}

#[test]
fn a_search_out_of_time_does_not_claim_the_optimum() {
    let graph = run("generate complete --vertices 60 --weights -9..9").ok();
    let solved = run_on("solve - --time-limit 0 --json", &graph).json();
    assert_eq!(solved["optimal"], false);
    assert!(solved["bound"].as_i64() > solved["weight"].as_i64());
    run_on("bonds - --count", &graph).ends(4, "too wide for any budget");
}

#[test]
fn the_exact_check_is_of_the_file_as_it_stands() {
    let file = tempfile::Builder::new().suffix(".lp").tempfile().unwrap();
    let check = format!("verify fixtures/kite.edges --exact --model {}", file.path().display());
    let model = run("emit fixtures/kite.edges").ok();
    std::fs::write(&file, model.replace("End", "mine: x1 + x2 + x3 <= 2\nEnd")).unwrap();
    let found = run(&format!("{check} --json")).json();
    assert_eq!(found["certified"], true);
    assert_eq!(["rows", "columns", "nonzeros"].map(|key| &found[key]), [10, 8, 27]);
    std::fs::write(&file, model.replace("End", "mine: x1 = 0\nEnd")).unwrap();
    run(&check).ends(1, "mine");
    run("verify fixtures/kite.edges --exact --sides").ends(2, "leave out --exact");
}

#[test]
fn decompose_has_its_keys() {
    let kite = run("decompose fixtures/kite.edges --json --witness --sums").json();
    assert_eq!(
        (&kite["vertices"], &kite["edges"], &kite["blocks"]),
        (&json!(5), &json!(6), &json!(2))
    );
    assert_eq!((&kite["k5e_minor_free"], &kite["branch_sets"]), (&json!(true), &json!(null)));
    assert_eq!(kite["sums"].as_array().map(Vec::len), Some(3));
    let k5e = run("decompose fixtures/k5e.gr --json --witness").json();
    assert_eq!(k5e["branch_sets"], json!([["1"], ["2"], ["3"], ["4"], ["5"]]));
    run("decompose fixtures/k5e.gr --sums").ends(2, "K5-e minor");
}

#[test]
fn labels_cannot_act_on_a_terminal() {
    let shown = run_on("solve -", "\"a, b\" \u{202e}c\n").ok();
    assert!(shown.contains(r#""a, b" -- "\u{202e}c""#), "{shown}");
}

#[test]
fn generate_is_seeded() {
    insta::assert_snapshot!(run("generate sum --vertices 9 --seed 4 --weights -9..9").ok());
    run("generate wheel --vertices 3").ends(2, "at least 4 vertices");
    run("generate complete --vertices 1000000").ends(4, "limit");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, run("generate wheel --vertices 5000").ok()).unwrap();
    let path = file.path().display();
    for words in [
        "generate path --vertices 100000".to_owned(),
        format!("emit {path}"),
        format!("bonds {path}"),
        format!("solve {path} --full"),
    ] {
        let mut child = command(&words).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{words}");
    }
}

#[test]
fn a_closed_pipe_keeps_the_exit_code_of_a_batch() {
    // The first graph has no bond, and the answers for the triangles overflow the pipe.
    let file = tempfile::Builder::new().suffix(".g6").tempfile().unwrap();
    std::fs::write(&file, "B?\n".to_owned() + &"Bw\n".repeat(50_000)).unwrap();
    let mut child = command(&format!("solve {}", file.path().display())).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn the_prism_and_k33_need_no_size() {
    for (family, kinds) in [("prism", json!({"prism": 1})), ("k33", json!({"K3,3": 1}))] {
        let graph = run(&format!("generate {family}")).ok();
        assert_eq!(run_on("decompose - --json", &graph).json()["kinds"], kinds);
    }
    run("generate wheel").ends(2, "--vertices");
}
