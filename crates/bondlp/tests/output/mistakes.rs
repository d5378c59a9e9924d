//! Slips on the way from a graph to a solver and back, and what the user is told of them.

use crate::shell::{SQUARE, Shell};

#[track_caller]
fn says(shell: &Shell, command: &str, words: &str) -> bool {
    shell.run(&format!("{command} 2>&1")).contains(words)
}

#[test]
fn a_solver_that_took_the_wrong_sense_is_noticed() {
    let shell = Shell::with_graph(SQUARE);
    assert!(says(&shell, "bondlp emit g --objsense -o m.mps", "warning: CBC ignores OBJSENSE"));
    shell.run("cbc m.mps solve solu s");
    assert!(says(&shell, "bondlp decode g s", "a bond of weight 9 is better"));
    assert!(!says(&shell, "bondlp decode g s --minimize", "better"));
}

#[test]
fn a_model_or_a_solution_is_not_taken_for_a_graph() {
    let shell = Shell::with_graph(SQUARE);
    shell.run(
        "bondlp emit g -o m.lp; bondlp emit g -o m.mps
         cbc m.lp solve solu cbc; glpsol --lp m.lp -w raw -o report",
    );
    shell.write("gurobi", "# Objective value = 9\nx1 1\nx2 0\n");
    for model in ["m.lp", "m.mps"] {
        shell.refuses(&format!("bondlp solve {model}"), 2, "this is a model, not a graph");
    }
    for solution in ["cbc", "raw", "report", "gurobi"] {
        shell.refuses(
            &format!("bondlp decode {solution} g"),
            2,
            "a solver's solution, not a graph",
        );
    }
}

#[test]
fn demands_are_named_where_they_are_the_cause() {
    let shell = Shell::with_graph(SQUARE);
    let both = "--separate a b --together b a";
    assert!(says(&shell, &format!("bondlp emit g {both} -o m.lp"), "the model is infeasible"));
    shell.run("glpsol --lp m.lp -w s");
    shell.refuses(&format!("bondlp decode g s {both}"), 1, "nothing meets --separate");
    shell.refuses("bondlp solve g --separate A b", 2, "has no vertex A; it has a");

    let wheel = "bondlp generate wheel --vertices 5 | bondlp emit - --separate 1 3";
    assert!(says(&shell, wheel, "with its non-edges and demanded pairs has a K5-e minor"));
}

#[cfg_attr(not(feature = "highs"), ignore = "needs HiGHS")]
#[test]
fn a_model_of_other_flags_gets_a_hint() {
    let shell = Shell::with_graph(SQUARE);
    shell.run("bondlp emit g --minimize -o m.lp");
    shell.refuses("bondlp verify g --model m.lp --maximize", 1, "the flags that `emit` was given");
}

#[test]
fn a_missing_folder_is_named() {
    Shell::with_graph(SQUARE).refuses("bondlp emit g -o out/m.lp", 2, "out; make it first");
}

#[test]
fn weights_that_tolerances_hide_get_a_warning() {
    let shell = Shell::with_graph("a b 2e-7\nb c 1e-7\nc d 3e-7\nd a 1e-7\n");
    assert!(says(&shell, "bondlp emit g -o m.lp", "scale the weights up"));
    shell.write("g", SQUARE);
    for (loads, balance, is_warned) in [
        ([100_001, 100_002, 100_003, 100_004], "0%", true),
        ([100_001, 100_002, 100_003, 100_004], "5%", false),
        ([100_000, 200_000, 300_000, 400_000], "0%", false),
        ([100_000_001, 2, 3, 100_000_004], "5%", true),
    ] {
        let [a, b, c, d] = loads;
        shell.write("w", &format!("a {a}\nb {b}\nc {c}\nd {d}\n"));
        let emit = format!("bondlp emit g -o m.lp --vertex-weights w --balance {balance}");
        assert_eq!(says(&shell, &emit, "round the vertex weights"), is_warned, "{loads:?}");
    }
}

#[test]
fn a_model_that_is_not_built_in_time_is_not_written() {
    let shell = Shell::with_graph("");
    shell.run("bondlp generate grid --vertices 100 > g");
    for command in ["emit g -o m.lp", "verify g --exact", "facets g"] {
        shell.refuses(
            &format!("bondlp {command} --budget 100000000 --time-limit 0"),
            4,
            "time ran out",
        );
    }
    assert_eq!(shell.files(), ["g"]);
}
