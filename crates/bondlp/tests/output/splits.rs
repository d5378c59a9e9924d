//! Groups, balance, the best bonds and samples, as users ask for them.

use itertools::Itertools;
use serde_json::json;

use crate::shell::{SQUARE, Shell};

/// The square's bonds weigh 2 (b), 2 (a, b), 5 (c), 5 (d), 6 (a) and 9 (b, c).
fn square() -> Shell {
    let shell = Shell::with_graph(SQUARE);
    shell.write("groups.csv", "vertex,group\na,west\nd,west\nc,east\n");
    shell.write("loads.csv", "vertex,load\na,0.1\nb,0.2\nc,0.3\nd,0.6\n");
    shell
}

fn weights(listing: &str) -> Vec<&str> {
    listing.lines().filter_map(|line| line.split('\t').next()).collect()
}

#[test]
fn each_flag_narrows_the_bonds_of_each_command() {
    let shell = square();
    for (flags, ranked) in [
        ("", &["9", "6", "5", "5", "2", "2"][..]),
        ("--groups groups.csv", &["9", "5"]),
        ("--groups groups.csv --balance 0% --minimize", &["9"]),
        ("--balance 0% --minimize", &["2", "9"]),
        ("--vertex-weights loads.csv --balance 0%", &["5"]),
        ("--vertex-weights loads.csv --side-weight 0.3..", &["9", "5", "5", "2"]),
        ("--vertex-weights loads.csv --side-weight ..0.7 --minimize", &["5", "9"]),
        ("--vertex-weights loads.csv --first-side ..25% --minimize", &["2", "2", "5", "6"]),
        ("--vertex-weights loads.csv --first-side 0.8.. --groups groups.csv", &["5"]),
    ] {
        let run = |command: &str| shell.run(&format!("bondlp {command} g {flags}"));
        assert_eq!(weights(&run("bonds --best 99")), ranked, "{flags}");
        assert_eq!(weights(&run("bonds --best 1")), ranked[..1]);
        assert_eq!(run("bonds --count"), format!("{}\n", ranked.len()));
        let all = run("bonds").lines().map(String::from).sorted().collect_vec();
        assert_eq!(all.len(), ranked.len());
        assert_eq!(run("bonds --sample 200").lines().sorted().dedup().collect_vec(), all);
        assert!(run("solve").contains(&format!("bond: {} (optimal)", ranked[0])));
        assert!(run("draw").contains(&format!(", of weight {}<", ranked[0])));
    }
}

#[test]
fn within_includes_its_end_and_a_seed_fixes_the_draws() {
    let shell = square();
    assert_eq!(weights(&shell.run("bondlp bonds g --within 4")), ["9", "6", "5", "5"]);
    assert_eq!(weights(&shell.run("bondlp bonds g --within 3.9")), ["9", "6"]);
    assert_eq!(weights(&shell.run("bondlp bonds g --within 0 --minimize")), ["2", "2"]);
    let drawn = |seed| shell.run(&format!("bondlp bonds g --sample 30 --seed {seed}"));
    assert_eq!(drawn(1), drawn(1));
    assert_ne!(drawn(1), drawn(2));
}

#[test]
fn an_endless_ranking_ends_with_its_reader() {
    let shell = Shell::with_graph("");
    shell.run("bondlp generate grid --vertices 49 > g");
    let first = shell.run("bondlp bonds g --minimize --within 99 | head -n 5");
    assert_eq!(weights(&first), ["2", "2", "2", "2", "3"]);
}

#[test]
fn both_sides_are_weighed_and_written() {
    let shell = square();
    let flags = "--vertex-weights loads.csv --groups groups.csv";
    let best = shell.json(&format!("bondlp solve g {flags} --json -o sides.csv"));
    assert_eq!([&best["side"], &best["side_weights"]], [&json!(["b", "c"]), &json!([0.5, 0.7])]);
    let table = "vertex,side,weight,side_name a,0,0.1,west b,1,0.2,east c,1,0.3,east d,0,0.6,west ";
    assert_eq!(shell.read("sides.csv").replace('"', "").replace('\n', " "), table);
    assert!(shell.run(&format!("bondlp draw g {flags}")).contains("2 vertices, weight 0.7"));
    assert_eq!(shell.json("bondlp solve g --json").get("side_weights"), None);

    shell.write("g", "=1+1 é 1\n");
    assert_eq!(shell.run("bondlp solve g -o -"), "\u{feff}vertex,side\n\"'=1+1\",0\n\"é\",1\n");
}

#[test]
fn what_cannot_be_met_is_refused_and_nothing_is_written() {
    let shell = square();
    shell.write("three.csv", "a x\nb y\nc z\n");
    shell.write("crossed.csv", "a x\nc x\nb y\nd y\n");
    shell.write("few.csv", "a 1\nb 2\nc 3\n");
    let before = shell.files();
    for (flags, code, words) in [
        ("--groups three.csv", 2, "three.csv, line 3"),
        ("--vertex-weights few.csv", 2, "few.csv"),
        ("--vertex-weight load", 2, "--vertex-weights"),
        ("--balance 0.05", 2, "such as 5%"),
        ("--side-weight 3..1", 2, "the range is empty"),
        ("--groups crossed.csv", 3, "each group"),
        ("--vertex-weights loads.csv --balance 1% --together c d", 3, "widen --balance"),
    ] {
        shell.refuses(&format!("bondlp solve g {flags} -o sides.csv"), code, words);
        shell.refuses(&format!("bondlp bonds g {flags} --best 1"), code, words);
    }
    shell.refuses("bondlp solve g --groups groups.csv -o groups.csv", 2, "groups.csv");
    shell.refuses("bondlp solve g --first-side 0.3..34% --groups groups.csv", 3, "write 0.3%");
    shell.refuses("bondlp solve g --first-side 0.3..0.4", 3, "the total weight is 4");
    shell.refuses("bondlp solve g -o model.lp", 2, "bondlp emit");
    assert_eq!(shell.files(), before);
}

#[test]
fn a_graph_past_the_budget_is_told_the_flag() {
    let shell = Shell::with_graph("");
    shell.run("bondlp generate grid --vertices 49 > g");
    for question in ["--count", "--best 1", "--sample 1", "--count --balance 5%"] {
        shell.refuses(&format!("bondlp bonds g {question} --budget 5"), 4, "--budget");
    }
}
