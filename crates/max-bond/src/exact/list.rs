//! Every bond of any graph, one after another, with polynomial delay.
//!
//! A bond is named by its far side: the one without its component's first vertex. Put the
//! component's vertices in an order whose every beginning is connected. For each vertex t, the far
//! sides that begin at t lie within t's component among the vertices from t on, and that component
//! is one of them. The others come from handing a border vertex to the near side, together with all
//! that this cuts off, while the border vertices tried before it are pinned to the far side. Each
//! step that leaves the pinned vertices connected is a new bond, so no branch is barren.

use bondlp_basics::{Groups, IdVec, Meter};
use bondlp_graph::{Bond, LinkId, Problem, Scope, VertexId};
use itertools::Itertools;

use super::error::CountError;
use super::outside_blocks;
use bondlp_search::{Limits, SolveOptions};

/// Goes through all bonds, and leaves out those that do not meet what is asked. The first must come
/// within `limits`, and each other within the time limit of `options`.
pub(crate) fn bonds<'a>(
    problem: &'a Problem,
    options: &SolveOptions,
    limits: Limits,
) -> impl Iterator<Item = Result<Bond, CountError>> + use<'a> {
    let outside = match outside_blocks::bonds(problem) {
        Ok(bonds) => bonds.into_iter().map(Ok).collect(),
        Err(fault) => vec![Err(fault.into())],
    };
    let mut walk = (*problem.scope() == Scope::Blocks).then(|| Walk::new(problem));
    let (options, mut first) = (options.clone(), Some(limits));
    let in_blocks = std::iter::from_fn(move || {
        let limits = first.take().unwrap_or_else(|| Limits::new(&options, 0));
        let mut meter = limits.for_tables.clone();
        while let Some(links) = walk.as_mut()?.step(&mut meter) {
            if let Some(bond) = outside_blocks::if_it_meets_all(Bond::from_links(problem, links)) {
                return Some(bond.map_err(Into::into));
            }
        }
        (!meter.spend(0)).then(|| Err(CountError::new(limits.reason(), None, &limits)))
    });
    outside.into_iter().chain(in_blocks).take_while_inclusive(Result::is_ok)
}

/// A far side whose smaller ones are being listed.
struct Frame {
    /// The far side is the first so many of [`Walk::far`].
    size: usize,
    /// The vertices pinned when it was reached.
    pinned: usize,
}

struct Walk<'a> {
    problem: &'a Problem,
    neighbours: Groups<VertexId, VertexId>,
    /// Component by component, each in breadth-first order.
    order: Vec<VertexId>,
    next_in_order: usize,
    /// Nested far sides, each a beginning of the last.
    far: Vec<VertexId>,
    is_far: IdVec<VertexId, bool>,
    pinned: Vec<VertexId>,
    is_pinned: IdVec<VertexId, bool>,
    frames: Vec<Frame>,
}

impl<'a> Walk<'a> {
    fn new(problem: &'a Problem) -> Self {
        let graph = problem.graph();
        let n = graph.vertex_count();
        let both_ways =
            graph.edges().map(|edge| graph.ends(edge)).flat_map(|[u, v]| [(u, v), (v, u)]);
        let neighbours = Groups::collect(n, both_ways);
        let mut unseen = IdVec::filled(n, true);
        let mut order = Vec::new();
        for vertex in graph.vertices().filter(|&vertex| !problem.is_left_out(vertex)) {
            // The first vertex of a component is on no far side.
            order.extend(take_component(&neighbours, vertex, &mut unseen).into_iter().skip(1));
        }
        let (is_far, is_pinned) = (unseen.clone(), unseen);
        Self {
            problem,
            neighbours,
            order,
            next_in_order: 0,
            far: Vec::new(),
            is_far,
            pinned: Vec::new(),
            is_pinned,
            frames: Vec::new(),
        }
    }

    fn pin(&mut self, vertex: VertexId) {
        self.is_pinned[vertex] = true;
        self.pinned.push(vertex);
    }

    /// Goes to the largest far side that begins at the next vertex.
    fn begin(&mut self) -> Option<()> {
        let (&first, _) = self.order[self.next_in_order..].split_first()?;
        self.is_far.values_mut().fill(false);
        self.order[self.next_in_order..].iter().for_each(|&vertex| self.is_far[vertex] = true);
        self.next_in_order += 1;
        self.far = take_component(&self.neighbours, first, &mut self.is_far);
        self.frames.push(Frame { size: self.far.len(), pinned: 0 });
        self.pin(first);
        self.mark_far_side(self.far.len());
        Some(())
    }

    fn mark_far_side(&mut self, size: usize) {
        self.is_far.values_mut().fill(false);
        self.far[..size].iter().for_each(|&vertex| self.is_far[vertex] = true);
    }

    /// Goes to a smaller far side that is not listed yet, if there is one.
    fn shrink(&mut self, size: usize, meter: &mut Meter) -> bool {
        while meter.spend(self.is_far.len()) {
            self.mark_far_side(size);
            let is_free_border = |&&vertex: &&VertexId| {
                !self.is_pinned[vertex]
                    && self.neighbours[vertex].iter().any(|&other| !self.is_far[other])
            };
            let Some(&vertex) = self.far[..size].iter().find(is_free_border) else { return false };
            self.is_far[vertex] = false;
            let kept = take_component(&self.neighbours, self.pinned[0], &mut self.is_far);
            let keeps_pinned = self.pinned.iter().all(|&pinned| !self.is_far[pinned]);
            if !keeps_pinned {
                self.pin(vertex);
                continue;
            }
            let dropped = self.far[..size].iter().copied().filter(|&other| self.is_far[other]);
            let reordered: Vec<VertexId> =
                kept.iter().copied().chain([vertex]).chain(dropped).collect();
            self.far[..size].copy_from_slice(&reordered);
            self.frames.push(Frame { size: kept.len(), pinned: self.pinned.len() });
            self.mark_far_side(kept.len());
            return true;
        }
        false
    }

    /// Leaves a far side for the one around it, where the vertex that was handed over is now pinned.
    fn leave(&mut self) {
        let Some(Frame { size, pinned }) = self.frames.pop() else { return };
        self.pinned.drain(pinned..).for_each(|vertex| self.is_pinned[vertex] = false);
        if !self.frames.is_empty() {
            self.pin(self.far[size]);
        }
    }

    /// Goes to the next bond, if there is one and `meter` lasts.
    fn step(&mut self, meter: &mut Meter) -> Option<Vec<LinkId>> {
        loop {
            match self.frames.last().map(|frame| frame.size) {
                None => break self.begin()?,
                Some(size) if self.shrink(size, meter) => break,
                Some(_) if meter.spend(0) => self.leave(),
                Some(_) => return None,
            }
        }
        let graph = self.problem.graph();
        let crosses = |&link: &LinkId| {
            matches!(graph.ends(link).map(|end| self.is_far[end]), [true, false] | [false, true])
        };
        Some(graph.links().filter(crosses).collect())
    }
}

/// The vertices that `start` reaches among the `available`, breadth first. They are then taken.
fn take_component(
    neighbours: &Groups<VertexId, VertexId>,
    start: VertexId,
    available: &mut IdVec<VertexId, bool>,
) -> Vec<VertexId> {
    let mut take = |vertex: &VertexId| std::mem::take(&mut available[*vertex]);
    let mut component = Vec::from_iter([start].into_iter().filter(&mut take));
    let mut done = 0;
    while let Some(&vertex) = component.get(done) {
        component.extend(neighbours[vertex].iter().copied().filter(&mut take));
        done += 1;
    }
    component
}
