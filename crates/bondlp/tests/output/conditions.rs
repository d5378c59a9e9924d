//! Requirements, ranges of single parts and plans, from the flags to the text, the table and the picture.

use serde_json::json;

use crate::shell::Shell;

const FLAGS: &str = "--parts 3 --minimize --vertex-weights v.csv --vertex-weight pop";

/// A ring of six, with a plan whose part `west` is in two pieces.
fn ring() -> Shell {
    let shell = Shell::with_graph("a b 4\nb c 1\nc d 5\nd e 2\ne f 6\nf a 3\n");
    shell.write("v.csv", "town,pop,wells\na,10,1\nb,20,0\nc,30,0\nd,10,1\ne,20,1\nf,30,0\n");
    shell.write("torn.csv", "town,ward\na,west\nb,west\nc,=mid\nd,west\ne,east\nf,east\n");
    shell.write("old.csv", "town,ward\na,west\nb,west\nc,west\nd,=mid\ne,east\nf,east\n");
    shell
}

#[test]
fn a_table_is_added_up_and_its_flaws_are_named() {
    let shell = ring();
    let flags = format!("{FLAGS} --balance 10% --require wells=1.. --together b c");
    for words in [
        "Checked plan: 11 (it has 5 flaws)",
        "part \"west\" is in 2 pieces; outside the largest lie 1 of its vertices, such as \"d\"",
        "in part \"=mid\", the vertex weight adds up to 30, which is 10 below the least, 40",
        "in part \"=mid\", \"wells\" adds up to 0, which is 1 below the least, 1",
        "in part \"east\", the vertex weight adds up to 50, which is 10 above the most, 40",
        "\"b\" and \"c\" should lie in one part",
        "Part west, 3 vertices of weight 40, with wells 2: a, b, d",
    ] {
        shell.refuses(&format!("bondlp decode g torn.csv {flags} >&2"), 1, words);
    }
    let found = shell.json(&format!("bondlp decode g torn.csv {flags} --json || true"));
    assert_eq!(
        [&found["part_pieces"], &found["part_excesses"]],
        [&json!([2, 1, 1]), &json!([0, -10, 10])]
    );
    assert_eq!(
        (&found["valid"], &found["part_sums"]),
        (&json!(false), &json!({"wells": [2, 0, 1]}))
    );
    let picture = shell.run(&format!("bondlp draw g --solution torn.csv {flags}"));
    assert!(picture.contains("part west (3 vertices, weight 40, in 2 pieces)"));
    assert!(picture.contains("part =mid (1 vertex, weight 30, 10 too light)"));

    let moved = format!("bondlp decode g torn.csv {FLAGS} --plan old.csv --max-moved 25% >&2");
    shell.refuses(&moved, 1, "moves a weight of 40, which is 10 above the most");
    let sound =
        shell.json(&format!("tr , ' ' < old.csv | tail -n 6 | bondlp decode g - {FLAGS} --json"));
    assert_eq!((&sound["valid"], &sound["weight"]), (&json!(true), &json!(10)));
}

#[test]
fn our_own_tables_come_back_with_their_names() {
    let shell = ring();
    shell.write("groups.csv", "vertex,group\ne,2\nc,1\n");
    for flags in ["", "--groups groups.csv", "--groups groups.csv --parts 3"] {
        let best = shell.json(&format!("bondlp solve g {flags} -o own.csv --json"));
        let again = shell.json(&format!("bondlp decode g own.csv {flags} --plan own.csv --json"));
        assert_eq!([&again["edges"], &again["moved"]], [&best["edges"], &json!(0)], "{flags}");
    }
    shell.run(&format!("bondlp decode g old.csv {FLAGS} -o own.csv"));
    assert!(shell.read("own.csv").contains("\"d\",\"'=mid\",10\n"));
    let again = shell.json(&format!("bondlp decode g own.csv {FLAGS} --json"));
    assert_eq!(again["part_names"], json!(["west", "=mid", "east"]));
}

#[test]
fn a_plan_is_repaired_and_keeps_its_names() {
    let shell = ring();
    let flags = format!("{FLAGS} --plan torn.csv --max-moved 10 --require wells=1..");
    let text = shell.run(&format!("bondlp solve g {flags} -o new.csv"));
    assert!(text.contains("Part =mid, 2 vertices of weight 40, with wells 1: c, d"), "{text}");
    assert!(text.contains("6 (optimal)") && text.contains("Moved from the plan: a weight of 10"));
    assert!(shell.read("new.csv").contains("\"d\",\"'=mid\",10\n"));
    assert!(shell.run(&format!("bondlp decode g new.csv {flags}")).contains("meets all"));
    assert!(shell.run(&format!("bondlp draw g {flags}")).contains("part west (2 vertices"));

    shell.write("two.csv", "a,left\nb,left\nc,left\nd,right\ne,right\nf,right\n");
    let flags = "g --minimize --plan two.csv --max-moved 1";
    let best = shell.json(&format!("bondlp solve {flags} --json -o new.csv"));
    assert_eq!([&best["side"], &best["moved"]], [&json!(["a", "b"]), &json!(1)]);
    assert_eq!(best["part_names"], json!(["left", "right"]));
    assert!(shell.read("new.csv").starts_with("vertex,side,weight\n\"a\",\"left\",1\n"));
    assert!(shell.run(&format!("bondlp draw {flags}")).contains("side left (2 vertices"));
}

#[test]
fn what_came_nearest_is_told_as_flags_that_work() {
    let shell = ring();
    let weights = "--vertex-weights v.csv --vertex-weight pop";
    for (kept, changed, nearest) in [
        ("--parts 3", "--balance 10%", "--balance 25%"),
        ("--parts 4", "--side-weight ..20", "--side-weight ..30"),
        ("", "--first-side 1..5", "--first-side 10..10"),
        ("--parts 3", "--part-weights 1..5,..,..", "--part-weights 10..10,..,.."),
        ("", "--require wells=2..", "--require wells=1.."),
        ("--parts 3 --plan torn.csv", "--max-moved 0", "--max-moved 10"),
    ] {
        let solve = |flags| format!("bondlp solve g --minimize {weights} {kept} {flags}");
        let error = shell.run(&format!("{} 2>&1 || echo ended $?", solve(changed)));
        assert!(error.ends_with(&format!("was found meets {nearest}\nended 3\n")), "{error}");
        shell.run(&solve(nearest));
    }
}

#[test]
fn a_solver_keeps_the_conditions() {
    let shell = ring();
    let flags = format!(
        "{FLAGS} --plan old.csv --max-moved 30 --require wells=1.. --part-weights 30..,40..,.."
    );
    shell.run(&format!("bondlp emit g {flags} -o m.lp && cbc m.lp solve solu m.sol"));
    let found = shell.json(&format!("bondlp decode g m.sol {flags} --json"));
    assert_eq!(found["parts"], json!([["a", "b"], ["c", "d"], ["e", "f"]]));
    assert_eq!(
        [&found["part_names"], &found["moved"]],
        [&json!(["west", "=mid", "east"]), &json!(30)]
    );
    shell.refuses(
        &format!("bondlp decode g m.sol {FLAGS} --plan old.csv --max-moved 20"),
        1,
        "at most 20",
    );
}

#[test]
fn what_cannot_be_read_or_met_is_refused_at_once() {
    let shell = ring();
    shell.write("short.csv", "a,1\nb,2\nc,3\nd,3\n");
    shell.write("stray.csv", "vertex,part\na,1\nz,2\n");
    for (flags, code, words) in [
        (
            "--parts 3 --plan short.csv",
            2,
            "short.csv: the plan gives no part to 2 of the vertices: \"e\", \"f\"",
        ),
        ("--plan old.csv", 2, "the plan has 3: \"west\", \"=mid\", \"east\"; give --parts 3"),
        ("--plan stray.csv", 2, "stray.csv, line 3"),
        ("--max-moved 5%", 2, "needs --plan"),
        ("--require wells", 2, "such as sources=1.."),
        ("--require wells=1", 2, "such as sources=1.."),
        ("--require wells=1..", 2, "--vertex-weights"),
        (
            "--require tanks=1.. --vertex-weights v.csv --vertex-weight pop",
            2,
            "v.csv has no header with that name",
        ),
        ("--part-weights 1..,1..,1..", 2, "--parts 3"),
        ("--part-weights 1..,1.. --with-empty", 2, "--with-empty does not go with"),
        ("--part-weights 1..,1.. --first-side 2..", 2, "in place of --first-side"),
        (
            "--part-weights 60%..,50%..",
            3,
            "adds up to 6, but the ranges of the parts add up to at least 7",
        ),
        (
            "--parts 4 --require wells=1.. --vertex-weights v.csv --vertex-weight pop",
            3,
            "4 parts each need some of \"wells\"",
        ),
        (
            &format!("{FLAGS} --plan old.csv --balance 0% --max-moved 20"),
            3,
            "at least 30 from the plan, and at most 20 may move; raise --max-moved",
        ),
    ] {
        for command in ["solve", "emit"] {
            shell.refuses(&format!("bondlp {command} g {flags}"), code, words);
        }
    }
    shell.refuses("bondlp decode g stray.csv", 2, "no vertex `z`");
    shell.refuses("bondlp decode g old.csv", 2, "give --parts 3");
    for (command, flag) in [("bonds", "--plan"), ("facets", "--plan"), ("decompose", "--plan")] {
        shell.refuses(&format!("bondlp {command} g {flag} old.csv"), 2, "takes no --plan");
    }
}
