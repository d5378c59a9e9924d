//! `facets --point`

use std::fs;

use bondlp::generate::Family::{Complete, Cycle};
use serde_json::{Value, json};

use crate::{assert_refused, edge_list, member, run};

const SQUARE: &str = "a b\nb c\nc d\nd a\n";

/// Hands `test` the arguments that ask about `point`.
fn asking<T>(point: &str, flags: &[&str], test: impl FnOnce(&[&str]) -> T) -> T {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, point).unwrap();
    test(&[&["facets", "-", "--point", file.path().to_str().unwrap()], flags].concat())
}

fn answer(point: &str, flags: &[&str]) -> (Value, Option<i32>) {
    let flags = [flags, &["--json"]].concat();
    let output = asking(point, &flags, |words| run(env!("CARGO_BIN_EXE_bondlp"), words, SQUARE));
    (serde_json::from_slice(&output.stdout).unwrap(), output.status.code())
}

#[test]
fn a_point_inside_gets_its_bonds_and_one_outside_a_row() {
    let (found, code) = answer("x1 1\nx2 1/3\nx(c,d) 2/3\n", &[]);
    let keys = |part: &Value| json!(["share", "edges", "non_edges", "side"].map(|key| &part[key]));
    assert_eq!((&found["inside"], &found["distance"], code), (&json!(true), &json!("0"), Some(0)));
    assert_eq!(keys(&found["mix"][0]), json!(["2/3", [1, 3], [], ["b", "c"]]));
    assert_eq!(keys(&found["mix"][1]), json!(["1/3", [1, 2], [], ["b"]]));

    let row = json!({
        "text": "x(a,b) <= 1", "terms": [[1, 1]], "bound": 1, "kind": "facet", "excess": "1/5"
    });
    let outside = answer("x1 1.2\nx2 0.4\nx3 0.4\n", &[]);
    assert_eq!(outside, (json!({"inside": false, "violated": row}), Some(1)));
}

#[test]
fn the_tolerance_and_the_flags_that_choose_the_bonds_are_honoured() {
    let rounded = "x1 1\nx2 0.333333\nx3 0.666666\n";
    assert_eq!(answer(rounded, &[]).0["mix"][0]["share"], "2/3");
    assert_eq!(answer(rounded, &["--tolerance", "0"]).0["violated"]["kind"], "equation");
    assert_eq!(answer(rounded, &["--balance", "0%"]).1, Some(1));
    assert_eq!(answer("x1 1/2\nx3 1/2\n", &["--with-empty"]).1, Some(0));
}

#[test]
fn what_cannot_be_decided_says_why() {
    let refused = |point, flags: &[&str], graph: &str, code, words| {
        asking(point, flags, |arguments| assert_refused(arguments, graph, code, words));
    };
    refused("x5 1\n", &[], SQUARE, 2, "line 1: the graph has no column x5");
    refused("x1 1\n", &["--tolerance", "-1"], SQUARE, 2, "from 0 up");
    refused("x1 1\n", &["--list"], SQUARE, 2, "cannot be used with");
    refused("x1 1\n", &["--separate", "a", "b", "--together", "a", "b"], SQUARE, 3, "no bond");
    refused("x1 1\n", &["--budget", "0"], &edge_list(&member(Complete, 9)), 4, "raise --budget");
    let cycle = edge_list(&member(Cycle, 40));
    refused("x1 1\n", &["--balance", "10%", "--budget", "50"], &cycle, 4, "raise --budget");
    assert_refused(&["facets", "-", "--point", "-"], SQUARE, 2, "standard input");
}
