//! The question, embedded in the plane, and the check of a bond against it.

use std::ops::Range;

use bondlp_basics::{Groups, Id, IdVec, Meter, UnionFind};
use bondlp_decomposition::{LocalLink, LocalVertex, Shape, ShapeLink};
use bondlp_graph::Demand;
use bondlp_planar::{Dart, Edge, Embedding, Vertex, darts_by_tail, edges_to_delete};
use bondlp_search::Sides;
use bondlp_search::parameters::dual::{EMBEDDING_STEPS, MAX_CROSSING_EDGES, MAX_LATE_CONDITIONS};

/// Which bonds are allowed, and what they cost.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    /// Its pins and demands hold. It may have parallel links, bridges and cut vertices.
    pub(crate) shape: &'a Shape,
    /// None is negative, and their sum is below 1e37.
    pub(crate) costs: &'a IdVec<LocalLink, i128>,
    /// The sum of their absolute values is below 1e36.
    pub(crate) loads: &'a IdVec<LocalVertex, i128>,
    /// The least and the most that one side, whichever it is, may weigh.
    pub(crate) first_side: [i128; 2],
    /// The memory for tables. Less of it slows the search, but changes no answer.
    pub(crate) max_bytes: usize,
}

/// An allowed bond. Vertex 0 is on side `false`.
pub(crate) struct Cut {
    pub(crate) cost: i128,
    pub(crate) sides: Sides,
}

/// A planar spanning subgraph, and all that makes a cut of it an allowed bond of the whole.
pub(super) struct PlaneGraph {
    pub(super) edges: Vec<[Vertex; 2]>,
    /// `None` for an edge that may not be cut.
    pub(super) costs: IdVec<Edge, Option<i128>>,
    pub(super) darts: Groups<Vertex, Dart>,
    pub(super) embedding: Embedding,
    /// The darts of a spanning tree, each towards vertex 0, parents first.
    pub(super) tree: Vec<Dart>,
    /// The vertex weights, rounded to fit, with a large one added for each pinned set.
    pub(super) loads: IdVec<Vertex, i64>,
    /// Both sides of every allowed bond have their sum of `loads` in these.
    pub(super) ranges: Vec<Range<i64>>,
    /// Two vertices that every allowed bond separates.
    pub(super) poles: Option<[Vertex; 2]>,
    /// The ends of the edges that were left out to make it planar.
    pub(super) crossing: Vec<[Vertex; 2]>,
    /// No cut costs more.
    pub(super) total_cost: i128,
    /// Those edges, the non-edges that matter, and the demands to separate, with their costs.
    other_links: Vec<(ShapeLink, i128)>,
    exact_loads: IdVec<LocalVertex, i128>,
    first_side: [i128; 2],
    pins: Vec<(LocalVertex, bool)>,
}

fn vertex(local: LocalVertex) -> Vertex {
    Vertex::new(local.index())
}

impl PlaneGraph {
    pub(super) fn new(question: &Question, meter: &mut Meter) -> Option<Self> {
        let Question { shape, .. } = *question;
        let count = shape.vertex_count;
        let links = shape.links.iter().map(|(id, &link)| (link, question.costs[id]));
        let (mut links, mut other_links): (Vec<_>, Vec<_>) = links.partition(|it| it.0.is_edge);
        other_links.retain(|(link, cost)| link.demand.is_some() || *cost > 0);
        let to_separate = links.iter().filter(|(link, _)| link.demand == Some(Demand::Separate));
        other_links.extend(to_separate.map(|&(link, _)| (ShapeLink { is_edge: false, ..link }, 0)));

        let mut group_of = IdVec::<LocalVertex, _>::filled(count, None);
        shape.pins.iter().for_each(|&(member, group)| group_of[member] = Some(group));
        let mut uncut = UnionFind::new(count);
        for (ShapeLink { ends: [a, b], demand, .. }, _) in &links {
            if *demand == Some(Demand::Together)
                || group_of[*a].is_some_and(|g| group_of[*b] == Some(g))
            {
                uncut.union(*a, *b);
            }
        }
        let uncut = uncut.into_representatives();
        let mut pins: Vec<_> = shape.pins.iter().map(|&(pin, group)| (uncut[pin], group)).collect();
        pins.sort_unstable();
        pins.dedup();
        if count == 0 || other_links.len() + pins.len() > MAX_LATE_CONDITIONS {
            return None;
        }

        let ends = |links: &[(ShapeLink, i128)]| -> Vec<_> {
            links.iter().map(|(link, _)| link.ends.map(vertex)).collect()
        };
        let (mut edges, mut crossing) = (ends(&links), Vec::new());
        meter.spend(EMBEDDING_STEPS * edges.len());
        let embedding = Embedding::new(count, &edges).or_else(|| {
            let may_spend = &mut |steps| meter.spend(steps as usize);
            for edge in edges_to_delete(count, &edges, MAX_CROSSING_EDGES, may_spend)?.iter().rev()
            {
                crossing.push(edges.swap_remove(edge.index()));
                other_links.push(links.swap_remove(edge.index()));
            }
            Embedding::new(count, &edges)
        })?;

        for (link, _) in other_links.iter_mut().filter(|(link, _)| link.is_edge) {
            // The pins now stand for their sets, which crossing edges may hold together.
            if uncut[link.ends[0]] == uncut[link.ends[1]] {
                link.demand = Some(Demand::Together);
            }
        }

        let darts = darts_by_tail(count, &edges);
        let (loads, ranges) = rounded_loads(question, &pins);
        let pole = |group| pins.iter().find(|pin| pin.1 == group).map(|pin| pin.0);
        let apart = other_links.iter().find(|(link, _)| link.demand == Some(Demand::Separate));
        let poles = pole(false).zip(pole(true)).map(<[_; 2]>::from);
        let cost = |&(ShapeLink { ends: [a, b], .. }, cost)| (uncut[a] != uncut[b]).then_some(cost);
        Some(Self {
            tree: breadth_first_tree(&darts, &edges, [Vertex::new(0)]),
            costs: links.iter().map(cost).collect(),
            poles: poles.or(apart.map(|(link, _)| link.ends)).map(|poles| poles.map(vertex)),
            total_cost: question.costs.values().iter().sum(),
            exact_loads: question.loads.clone(),
            first_side: question.first_side,
            edges,
            darts,
            embedding,
            loads,
            ranges,
            crossing,
            other_links,
            pins,
        })
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.loads.len()
    }

    pub(super) fn face_count(&self) -> usize {
        self.embedding.faces().len()
    }

    /// The allowed bond, if any, that `darts` all leave by the side without `root`.
    /// They are closed trails of the dual, which use no edge twice and only those that may be cut.
    pub(super) fn bond(&self, darts: &[Dart], root: Vertex) -> Option<Cut> {
        let mut is_cut = IdVec::<Edge, _>::filled(self.edges.len(), false);
        darts.iter().for_each(|dart| is_cut[dart.edge()] = true);
        let mut sides = Sides::filled(self.vertex_count(), false);
        let local = |vertex: Vertex| LocalVertex::new(vertex.index());
        for &dart in &self.tree {
            let (child, parent) = (dart.tail(&self.edges), dart.head(&self.edges));
            sides[local(child)] = sides[local(parent)] ^ is_cut[dart.edge()];
        }
        if darts.iter().any(|dart| sides[local(dart.tail(&self.edges))] == sides[local(root)]) {
            return None;
        }

        let mut cost = darts.iter().map(|dart| self.costs[dart.edge()]).sum::<Option<i128>>()?;
        for (link, link_cost) in &self.other_links {
            let is_cut = sides[link.ends[0]] != sides[link.ends[1]];
            if link.demand.is_some_and(|demand| is_cut != (demand == Demand::Separate)) {
                return None;
            }
            cost += if is_cut { *link_cost } else { 0 };
        }
        let mut side_loads = [0; 2];
        self.exact_loads.iter().for_each(|(at, load)| side_loads[usize::from(sides[at])] += load);
        let [least, most] = self.first_side;
        let is_flipped = |&(pin, group): &(LocalVertex, bool)| sides[pin] != group;
        let is_allowed = side_loads.iter().any(|load| (least..=most).contains(load))
            && (self.pins.iter().all(is_flipped) || !self.pins.iter().any(is_flipped))
            && (self.crossing.is_empty() || self.has_connected_sides(&sides));
        is_allowed.then_some(Cut { cost, sides })
    }

    fn has_connected_sides(&self, sides: &Sides) -> bool {
        let mut parts = UnionFind::new(self.vertex_count());
        for &[a, b] in self.edges.iter().chain(&self.crossing) {
            if sides.values()[a.index()] == sides.values()[b.index()] {
                parts.union(a, b);
            }
        }
        parts.set_count() == 2
    }
}

/// For each vertex that `roots` reach, nearest first, the dart that leads back towards them.
pub(super) fn breadth_first_tree(
    darts: &Groups<Vertex, Dart>,
    edges: &[[Vertex; 2]],
    roots: impl IntoIterator<Item = Vertex>,
) -> Vec<Dart> {
    let mut is_reached = IdVec::<Vertex, _>::filled(darts.len(), false);
    let mut queue: Vec<Vertex> = roots.into_iter().collect();
    queue.iter().for_each(|&root| is_reached[root] = true);
    let mut tree = Vec::with_capacity(darts.len());
    let mut done = 0;
    while let Some(&vertex) = queue.get(done) {
        done += 1;
        for dart in &darts[vertex] {
            if !std::mem::replace(&mut is_reached[dart.head(edges)], true) {
                queue.push(dart.head(edges));
                tree.push(dart.reversed());
            }
        }
    }
    tree
}

/// Weights so small that their sums along any trail of the dual fit 64 bits, and the ranges of a side.
///
/// Pins become weights too. Each of the `f` sets of the first group gets a weight above all others
/// together, and each of the second `f + 1` times that. A side with `f` such weights keeps the pins.
fn rounded_loads(
    question: &Question,
    pins: &[(LocalVertex, bool)],
) -> (IdVec<Vertex, i64>, Vec<Range<i64>>) {
    let exact = question.loads.values();
    let bits = |number: u128| u128::BITS - number.leading_zeros();
    let size: i128 = exact.iter().map(|load| load.abs()).sum();
    let pin_bits = if pins.len() > 1 { 4 + 2 * bits(pins.len() as u128) } else { 0 };
    let room = 58 - pin_bits - bits(question.shape.links.len() as u128);
    let shift = bits(size as u128).saturating_sub(room);
    let mut loads: IdVec<Vertex, i64> = exact.iter().map(|load| (load >> shift) as i64).collect();
    let rounded_count = exact.iter().filter(|&&load| load >> shift << shift != load).count() as i64;

    let total: i128 = exact.iter().sum();
    let [least, most] = question.first_side;
    let (least, most) = (least.max((total - size) / 2), most.min((total + size) / 2));
    if least > most {
        return (loads, Vec::new());
    }
    let mut pinned = 0;
    if pins.len() > 1 {
        let unit = 8 * ((size >> shift) as i64 + rounded_count + 1);
        let firsts = pins.iter().filter(|pin| !pin.1).count() as i64;
        for &(pin, is_second) in pins {
            loads[vertex(pin)] += unit * if is_second { firsts + 1 } else { 1 };
        }
        pinned = unit * firsts;
    }
    let whole: i64 = loads.values().iter().sum();
    let mut ranges = Vec::new();
    for [least, most] in [[least, most], [total - most, total - least]] {
        let least = pinned + (least >> shift) as i64 - rounded_count;
        let most = pinned + (most >> shift) as i64;
        ranges.extend([least..most + 1, whole - most..whole - least + 1]);
    }
    merge(&mut ranges);
    (loads, ranges)
}

/// Sorts ranges, and joins those that overlap or touch.
#[inline]
pub(super) fn merge(ranges: &mut Vec<Range<i64>>) {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        if touches {
            last.end = last.end.max(next.end);
        }
        touches
    });
}
