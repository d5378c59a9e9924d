//! The decomposition, for Graphviz.

use bondlp_basics::Id;
use itertools::Itertools;

use super::{Branch, Forest};
use crate::canvas::Paint;
use crate::text::dot;

pub(super) fn draw(forest: &Forest, title: &str) -> String {
    let mut lines = vec![
        "graph decomposition {".to_owned(),
        format!(r#"  graph [rankdir=LR, labelloc=t, fontname=Helvetica, label="{}"];"#, dot(title)),
        "  node [style=filled, fontname=Helvetica, fontsize=11, width=0.3, height=0.3];".to_owned(),
        "  edge [fontname=Helvetica, fontsize=10];".to_owned(),
    ];
    for (id, node) in forest.nodes.iter() {
        let Paint { fill, text, rounding, .. } = node.paint;
        lines.push(format!(
            r#"  n{} [label="{}", shape={}, fillcolor="{fill}", fontcolor="{text}"];"#,
            id.number(),
            node.lines.iter().map(|line| dot(line)).join("\\n"),
            if rounding < 0.5 { "box" } else { "ellipse" },
        ));
    }
    for Branch { ends, pair } in &forest.branches {
        let [from, to] = ends.map(Id::number);
        lines.push(match pair {
            Some(pair) => format!(r#"  n{from} -- n{to} [label="{}"];"#, dot(pair)),
            None => format!("  n{from} -- n{to} [style=dashed];"),
        });
    }
    lines.push("}\n".to_owned());
    lines.join("\n")
}
