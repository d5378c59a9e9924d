//! The names of the coordinates, in the notation that [`Conjecture::parse`](crate::Conjecture::parse) reads.

use std::borrow::Cow;

use bondlp_basics::Id;
use bondlp_graph::Graph;
use itertools::Itertools;

/// A label, quoted where it could be taken for two or could act on a terminal.
#[doc(hidden)]
#[inline]
pub fn shown_label(label: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_alphanumeric() || c.is_ascii_punctuation() && !",\"".contains(c);
    let is_word = label.bytes().all(|byte| byte.is_ascii_alphanumeric());
    if !label.is_empty() && (is_word || label.chars().all(is_plain)) {
        label.into()
    } else {
        format!("{label:?}").into()
    }
}

/// Each link's name: `x(a,b)`, or `x7(a,b)` where several links join a and b.
pub fn link_names(graph: &Graph) -> Vec<String> {
    let unordered = |link| {
        let [u, v] = graph.ends(link);
        [u.min(v), u.max(v)]
    };
    let copies = graph.links().counts_by(unordered);
    let names = graph.links().map(|link| {
        let [u, v] = graph.ends(link).map(|end| shown_label(graph.label(end)));
        match copies[&unordered(link)] {
            1 => format!("x({u},{v})"),
            _ => format!("x{}({u},{v})", link.number()),
        }
    });
    names.collect()
}
