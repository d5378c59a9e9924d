//! Words and numbers for people.

use std::fmt::Display;
use std::io::{self, Write};

pub(crate) use bondlp::facets::shown_label as shown;
use bondlp::{Graph, VertexId};
use itertools::Itertools;

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub(crate) fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

pub(crate) fn note(message: impl Display) {
    tell("note", message);
}

/// The labels of the first `most` vertices, and how many more there are.
pub(crate) fn labels(graph: &Graph, vertices: &[VertexId], most: usize) -> String {
    let mut first = String::new();
    for &vertex in vertices.iter().take(most) {
        if !first.is_empty() {
            first.push_str(", ");
        }
        first.push_str(&shown(graph.label(vertex)));
    }
    match vertices.len().saturating_sub(most) {
        0 => first,
        more => format!("{first} and {} more", grouped(more)),
    }
}

/// `1234567` as `1,234,567`.
pub(crate) fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// `1 row`, `2,000 rows`, `3 vertices`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "vertex") => format!("{} vertices", grouped(count)),
        _ => format!("{} {noun}s", grouped(count)),
    }
}

/// `8 vertices, 12 edges`, and the non-edges if there are any.
pub(crate) fn graph_size(graph: &Graph) -> String {
    let non_edges = graph.link_count() - graph.edge_count();
    let sizes = [counted(graph.vertex_count(), "vertex"), counted(graph.edge_count(), "edge")];
    sizes.into_iter().chain((non_edges > 0).then(|| counted(non_edges, "non-edge"))).join(", ")
}

/// What has or lacks a K5-e minor. Non-edges count towards one.
pub(crate) fn graph_with_non_edges(graph: &Graph) -> &'static str {
    match graph.link_count() > graph.edge_count() {
        true => "graph with its non-edges and demanded pairs",
        false => "graph",
    }
}

pub(crate) const SIDES_WITH_PARTS: &str =
    "the model of --parts has a column for each vertex and part already; leave out --sides";
pub(crate) const SAME_FLAGS: &str = "give the graph and the flags that `emit` was given";

/// `7 rows, 9 columns, 25 non-zeros`, and the integer columns if there are any.
pub(crate) fn model_size(rows: usize, columns: usize, nonzeros: usize, integers: usize) -> String {
    let binary =
        if integers > 0 { format!(" ({} binary)", grouped(integers)) } else { String::new() };
    let [rows, columns, nonzeros] =
        [counted(rows, "row"), counted(columns, "column"), counted(nonzeros, "non-zero")];
    format!("{rows}, {columns}{binary}, {nonzeros}")
}
