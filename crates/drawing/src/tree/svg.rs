//! The decomposition as SVG: a column for each depth, and a row for each leaf.

use bondlp_basics::{Groups, IdVec};

use super::{Branch, Forest, Node, NodeId};
use crate::canvas::{Canvas, INK, Pen};
use crate::geometry::{Point, point};
use crate::text;

const LINE_HEIGHT: f64 = 15.0;
const ROW_HEIGHT: f64 = 48.0;
/// The room in which a branch bends, before its label.
const BEND: f64 = 36.0;
const KEY: [&str; 2] = [
    "Boxes are skeletons. A solid line is a 2-sum at the pair it names.",
    "Round nodes are cut vertices, where dashed lines join blocks.",
];

/// A node's place in its tree.
#[derive(Clone, Copy)]
struct Hung<'a> {
    id: NodeId,
    depth: usize,
    parent: Option<(NodeId, &'a Branch)>,
}

pub(super) fn draw(forest: &Forest, title: &str) -> String {
    let order = depth_first(forest);
    let columns = columns(forest, &order);
    let rows = rows(&order);
    let left_middle = |id, depth: usize| point(columns[depth].1, rows[id]);
    let mut canvas = Canvas::default();
    for &Hung { id, depth, parent } in &order {
        let Some((parent, branch)) = parent else { continue };
        let from = left_middle(parent, depth - 1) + point(size(&forest.nodes[parent]).x, 0.0);
        let (to, bend_end) = (left_middle(id, depth), point(columns[depth].0, rows[id]));
        let bend_start = point(bend_end.x - BEND, from.y);
        let pull = point(BEND / 2.0, 0.0);
        let pen = Pen { colour: "#555555", width: 1.2, dashed: branch.pair.is_none() };
        canvas.curve(&[from, bend_start], pen);
        canvas.curve(&[bend_start, bend_start + pull, bend_end - pull, bend_end], pen);
        canvas.curve(&[bend_end, to], pen);
        if let Some(pair) = &branch.pair {
            canvas.centred_text((bend_end + to) * 0.5 - point(0.0, 9.0), pair, INK);
        }
    }
    for &Hung { id, depth, .. } in &order {
        let node = &forest.nodes[id];
        let centre = left_middle(id, depth) + point(size(node).x / 2.0, 0.0);
        canvas.shape(centre, size(node), node.paint);
        for (place, line) in node.lines.iter().enumerate() {
            let offset = LINE_HEIGHT * (place as f64 - (node.lines.len() - 1) as f64 / 2.0);
            canvas.centred_text(centre + point(0.0, offset), line, node.paint.text);
        }
    }
    let mut at = point(canvas.bounds().min.x, canvas.bounds().max.y + 12.0);
    for line in KEY {
        at.y += 18.0;
        canvas.caption(at, line);
    }
    canvas.finish(title)
}

fn size(node: &Node) -> Point {
    let widest = node.lines.iter().map(|line| text::width(line)).fold(0.0, f64::max);
    point(widest + 16.0, LINE_HEIGHT * node.lines.len() as f64 + 9.0)
}

/// Every node, each before the nodes below it, which follow it directly.
fn depth_first(forest: &Forest) -> Vec<Hung<'_>> {
    let ends = forest.branches.iter().flat_map(|branch| branch.ends.map(|end| (end, branch)));
    let branches = Groups::collect(forest.nodes.len(), ends);
    let mut seen = IdVec::filled(forest.nodes.len(), false);
    let roots = forest.roots.iter().rev().map(|&id| Hung { id, depth: 0, parent: None });
    let (mut order, mut waiting) = (Vec::new(), roots.collect::<Vec<_>>());
    while let Some(hung) = waiting.pop() {
        if std::mem::replace(&mut seen[hung.id], true) {
            continue;
        }
        order.push(hung);
        waiting.extend(branches[hung.id].iter().rev().map(|&branch| {
            let id = branch.ends[usize::from(branch.ends[0] == hung.id)];
            Hung { id, depth: hung.depth + 1, parent: Some((hung.id, branch)) }
        }));
    }
    order
}

/// For each depth, where the labels of its branches begin, and where its nodes do.
fn columns(forest: &Forest, order: &[Hung]) -> Vec<(f64, f64)> {
    let depths = order.iter().map(|hung| hung.depth + 1).max().unwrap_or(0);
    let mut widths = vec![(0.0_f64, 0.0_f64); depths];
    for hung in order {
        let pair = hung.parent.and_then(|(_, branch)| branch.pair.as_ref());
        let (label, node) = &mut widths[hung.depth];
        *label = label.max(pair.map_or(0.0, |pair| text::width(pair) + 8.0));
        *node = node.max(size(&forest.nodes[hung.id]).x);
    }
    let mut x = 0.0;
    let place = |(label, node)| {
        let start = x;
        x += label + node + BEND;
        (start, start + label)
    };
    widths.into_iter().map(place).collect()
}

/// Each node's height: leaves in turn, and any other node midway between its outer children.
fn rows(order: &[Hung]) -> IdVec<NodeId, f64> {
    let mut rows = IdVec::filled(order.len(), 0.0);
    let mut children = IdVec::<NodeId, Option<(f64, f64)>>::filled(order.len(), None);
    let mut next_leaf = 0.0;
    for hung in order.iter().rev() {
        let row =
            children[hung.id].map(|(top, bottom)| (top + bottom) / 2.0).unwrap_or_else(|| {
                next_leaf -= ROW_HEIGHT;
                next_leaf
            });
        rows[hung.id] = row;
        if let Some((parent, _)) = hung.parent {
            children[parent].get_or_insert((row, row)).0 = row;
        }
    }
    rows
}
