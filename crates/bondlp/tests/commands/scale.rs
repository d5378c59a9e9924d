//! A million edges, on the default stack.

use std::fmt::Write;
use std::process::Stdio;

use crate::run::{command, run};

/// Emits and solves, and returns the optimum.
fn emit_and_solve(graph: &str, non_edges: &str) -> serde_json::Value {
    let folder = tempfile::tempdir().unwrap();
    let [graph, non_edges] =
        [("graph.edges", graph), ("non.edges", non_edges)].map(|(name, text)| {
            let path = folder.path().join(name);
            std::fs::write(&path, text).unwrap();
            path.display().to_string()
        });
    let input = format!("{graph} --non-edges {non_edges}");
    let emitted = command(&format!("emit {input}")).stdout(Stdio::null()).output().unwrap();
    assert!(emitted.status.success());
    run(&format!("solve {input} --json")).json()["weight"].take()
}

fn unit_optimum(family: &str, vertices: usize) -> serde_json::Value {
    emit_and_solve(&run(&format!("generate {family} --vertices {vertices} --shuffle")).ok(), "")
}

#[test]
fn path() {
    assert_eq!(unit_optimum("path", 1_000_001), 1);
}

#[test]
fn cycle() {
    assert_eq!(unit_optimum("cycle", 1_000_000), 2);
}

#[test]
fn wheel() {
    // All spokes but one, and the two rim edges beside that one.
    assert_eq!(unit_optimum("wheel", 500_001), 500_001);
}

#[test]
fn ladder() {
    assert_eq!(unit_optimum("ladder", 666_668), 333_334);
}

#[test]
fn random_sum() {
    assert!(unit_optimum("sum", 530_000).as_i64() > Some(100));
}

#[test]
fn wheel_with_non_edges() {
    // Every other spoke and every other rim link is a non-edge, which leaves a tree.
    let (mut edges, mut non_edges) = (String::new(), String::new());
    for v in (0..500_000).step_by(2) {
        writeln!(edges, "hub {v}\n{v} {}", v + 1).unwrap();
        writeln!(non_edges, "hub {0} 1\n{0} {1} 1", v + 1, (v + 2) % 500_000).unwrap();
    }
    assert_eq!(emit_and_solve(&edges, &non_edges), 4);
}
