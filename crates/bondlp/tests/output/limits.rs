//! Limits of time and memory hold. Without them, each of these commands would run for hours.

use crate::shell::Shell;

fn with_wide_graphs() -> Shell {
    let shell = Shell::with_graph("");
    shell.run("bondlp generate grid --vertices 2500 --weights 1..99 > g");
    shell.run("bondlp generate complete --vertices 120 --weights -9..9 > dense");
    shell
}

#[test]
fn a_search_ends_with_its_time_and_claims_no_proof() {
    let shell = with_wide_graphs();
    for flags in ["g", "dense --balance 5%", "g --parts 7 --minimize", "dense --parts 3"] {
        let found = shell.json(&format!("bondlp solve {flags} --time-limit 0.3 --json"));
        assert!(found["optimal"] == false && found["bound"] != found["weight"], "{flags}");
        let [weight, bound, gap] =
            ["weight", "bound", "gap"].map(|key| found[key].as_f64().unwrap());
        assert!((gap * weight.abs() - (bound - weight).abs()).abs() < 1e-6, "{flags}");
    }
}

/// The command is held up, once it has an answer, until long past its limit.
#[test]
fn an_answer_is_printed_however_late_it_is() {
    let found = with_wide_graphs().json(
        "mkfifo log; bondlp solve dense --balance 5% --time-limit 2 --log --json 2> log & exec 3< log
         read -r <&3; kill -STOP $!; sleep 3.2; kill -CONT $!; cat <&3 > /dev/null; wait $!",
    );
    assert_eq!(found["optimal"], false);
}

#[test]
fn a_search_ends_within_its_gap_and_is_the_same_for_the_same_seed() {
    let shell = with_wide_graphs();
    let solve = |flags| shell.run(&format!("bondlp solve dense --parts 3 --gap 900% {flags} 2>&1"));
    let text = solve("--seed 1");
    assert!(text.contains("(not proved optimal;") && text.contains(", a gap of "), "{text}");
    assert!(
        text == solve("--seed 1") && text != solve("--seed 2") && !text.contains("time ran out")
    );
    let log = solve("--log --threads 1");
    let method = log.rsplit_once(": a better split, by ").unwrap().1.lines().next().unwrap();
    assert!(log.contains(&format!("\n{method}  ")), "{log}");
    let without = shell.run(&format!(
        "bondlp solve dense --parts 3 --time-limit 0.5 --log --without '{method}' 2>&1"
    ));
    assert!(!without.contains(method), "{without}");
    for (flags, words) in
        [("--gap 1", "such as 5%"), ("--threads 0", "from 1"), ("--without x", "local-search")]
    {
        shell.refuses(&format!("bondlp solve dense {flags}"), 2, words);
    }
}

#[test]
fn other_work_ends_with_its_time_and_leaves_no_file() {
    let shell = with_wide_graphs();
    shell.run("bondlp generate grid --vertices 196 > narrow");
    let before = shell.files();
    for command in [
        "bonds narrow --count --balance 5% --budget 99000000",
        "emit narrow --budget 900000000 -o m.lp",
        "facets dense --max-bonds 4000000000 --max-memory 9000 -o f.ine",
    ] {
        shell.refuses(&format!("bondlp {command} --time-limit 0.3"), 4, "--time-limit");
    }
    assert_eq!(shell.files(), before);
}

#[test]
#[cfg(target_os = "linux")]
fn work_that_outgrows_the_memory_is_past_a_limit() {
    let shell = Shell::with_graph("");
    shell.run("bondlp generate grid --vertices 196 > g; echo old > m.lp");
    for command in ["emit -o m.lp", "bonds --best 1"] {
        let capped = format!("ulimit -v 300000; bondlp {command} g --budget 900000000");
        shell.refuses(&capped, 4, "memory");
    }
    assert_eq!(shell.read("m.lp"), "old\n");
}
