//! The coordinates in the graph's file, scaled to the picture and completed.

use bondlp_basics::IdVec;
use bondlp_graph::{Graph, VertexId};
use itertools::Itertools;

use super::spacing::nudge;
use super::{Frame, Points};
use crate::geometry::{Bounds, Point, point};

/// `None` unless at least half of the vertices have coordinates, and those are not all the same.
pub(super) fn place(graph: &Graph, frame: &Frame, link_length: f64) -> Option<Points> {
    let given = |vertex| graph.position(vertex).filter(|at| at.iter().all(|c| c.abs() < 1e100));
    let mut points: IdVec<VertexId, Option<Point>> =
        graph.vertices().map(|vertex| given(vertex).map(|[x, y]| point(x, -y))).collect();
    let mut placed: Vec<VertexId> = points.ids().filter(|&v| points[v].is_some()).collect();
    let bounds = Bounds::of(points.values().iter().flatten().copied());
    let span = bounds.size().x.max(bounds.size().y);
    if 2 * placed.len() < graph.vertex_count() || span < 1e-100 {
        return None;
    }

    // The median link gets the wanted length, unless a tight cluster would make the picture vast.
    let lengths = frame.links.iter().filter_map(|&[u, v]| Some((points[u]? - points[v]?).length()));
    let lengths = lengths.filter(|&length| length > 0.0).sorted_by(f64::total_cmp).collect_vec();
    let shortest_median = span / (4.0 * (graph.vertex_count() as f64).sqrt());
    let median = lengths.get(lengths.len() / 2).map_or(0.0, |&median| median).max(shortest_median);
    let scale = link_length / median;
    points.values_mut().iter_mut().flatten().for_each(|at| *at = (*at - bounds.min) * scale);

    // A vertex without coordinates goes among its neighbours, or failing those below the rest.
    let (mut next, mut spare) = (0, point(0.0, bounds.size().y * scale + link_length));
    let mut strays = graph.vertices();
    loop {
        while let Some(&vertex) = placed.get(next) {
            for &neighbour in &frame.neighbours[vertex] {
                if points[neighbour].is_none() {
                    let known = frame.neighbours[neighbour].iter().filter_map(|&v| points[v]);
                    let sum = known.clone().fold(Point::default(), |sum, at| sum + at);
                    points[neighbour] = Some(sum * (1.0 / known.count() as f64) + nudge(neighbour));
                    placed.push(neighbour);
                }
            }
            next += 1;
        }
        let Some(stray) = strays.find(|&vertex| points[vertex].is_none()) else { break };
        points[stray] = Some(spare);
        placed.push(stray);
        spare.x += link_length;
        if spare.x > span * scale {
            spare = point(0.0, spare.y + link_length);
        }
    }
    points.values().iter().copied().collect()
}
