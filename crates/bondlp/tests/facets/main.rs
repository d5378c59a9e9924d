//! Facets, proofs and the paper's tables, through the library and the command.

mod command;
mod counts;
mod exchange;
mod points;
mod proofs;
mod reproduce;

use std::io::Write;
use std::process::{Command, Output, Stdio};

use bondlp::facets::{self, Budget, Polytope};
use bondlp::generate::{Family, Generator};
use bondlp::{Options, Problem};
use bondlp_testkit::{Pairs, augmented, pairs};

fn member(family: Family, vertices: usize) -> Pairs {
    pairs(&Generator::new(family, vertices).generate().unwrap())
}

fn problem(edges: &[[usize; 2]], with_empty: bool) -> Problem {
    let mut options = Options::default();
    options.with_empty = with_empty;
    augmented(edges, &[], options)
}

fn hull(problem: &Problem) -> Polytope {
    facets::polytope(problem, &mut Budget::default()).unwrap()
}

fn edge_list(edges: &[[usize; 2]]) -> String {
    edges.iter().map(|[u, v]| format!("{u} {v}\n")).collect()
}

/// Runs a program on a short `input`.
fn run(program: &str, arguments: &[&str], input: &str) -> Output {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child =
        command.spawn().unwrap_or_else(|error| panic!("{program}: {error}; run ./bootstrap test"));
    // A program that refuses its arguments does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

/// What the command prints when it succeeds.
fn bondlp(arguments: &[&str], input: &str) -> String {
    let output = run(env!("CARGO_BIN_EXE_bondlp"), arguments, input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Asserts that the command prints no result, but ends with `code` and says `words`.
fn assert_refused(arguments: &[&str], input: &str, code: i32, words: &str) {
    let output = run(env!("CARGO_BIN_EXE_bondlp"), arguments, input);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(code), "{message}");
    assert!(message.contains(words) && output.stdout.is_empty(), "{message}");
}
