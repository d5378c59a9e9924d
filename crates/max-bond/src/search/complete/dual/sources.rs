//! A few faces, one of which every allowed bond passes through.
//!
//! A bond that avoids a face leaves all its vertices on one side. So it suffices to take faces whose
//! vertices hang together, until no component of the other vertices is heavy enough to be a side.

use std::cmp::Reverse;

use bondlp_basics::{Id, IdVec, Meter, UnionFind};
use bondlp_planar::{Dart, Edge, Face, Vertex};
use bondlp_search::parameters::dual::MAX_SEPARATORS;

use super::graph::{PlaneGraph, breadth_first_tree};
use super::queue::Queue;

/// Faces in an order. Each bond is sought from the first that it passes through.
pub(super) struct Sources {
    pub(super) faces: Vec<Face>,
    /// The first faces lie along paths between the ends of the crossing edges, so a bond that avoids
    /// them cuts no such edge.
    pub(super) crossed: usize,
    /// A vertex of the first face after those.
    pub(super) anchor: Vertex,
    /// The position of each face, and for any other one the number of faces.
    positions: IdVec<Face, u32>,
}

impl Sources {
    pub(super) fn new(graph: &PlaneGraph, meter: &mut Meter) -> Self {
        let positions = IdVec::filled(graph.face_count(), graph.face_count() as u32);
        let mut this = Self { faces: Vec::new(), crossed: 0, anchor: Vertex::new(0), positions };
        for &ends in &graph.crossing {
            this.take_between(graph, ends, meter);
        }
        this.crossed = this.faces.len();
        // The outer face of a map is its largest, and mostly has the optimum.
        let largest = graph.embedding.faces().iter().max_by_key(|(_, darts)| darts.len());
        if let Some(poles) = graph.poles {
            this.anchor = poles[0];
            this.take_between(graph, poles, meter);
        } else if let Some((outer, darts)) = largest {
            this.anchor = darts[0].tail(&graph.edges);
            this.take(outer);
            this.take_separators(graph, outer, meter);
        }
        this
    }

    /// Whether `face` is no source, or one at `position` or later.
    #[inline]
    pub(super) fn is_left(&self, face: Face, position: usize) -> bool {
        self.positions[face] as usize >= position
    }

    fn is_taken(&self, face: Face) -> bool {
        !self.is_left(face, self.faces.len())
    }

    fn take(&mut self, face: Face) {
        if !self.is_taken(face) {
            self.positions[face] = self.faces.len() as u32;
            self.faces.push(face);
        }
    }

    /// Sees to it that a face beside `edge` is taken, and returns it.
    fn take_beside(&mut self, graph: &PlaneGraph, edge: Edge) -> Face {
        let [a, b] = edge.darts().map(|dart| graph.embedding.face(dart));
        let key = |face| (self.is_taken(face), graph.embedding.faces()[face].len());
        let face = if key(a) >= key(b) { a } else { b };
        self.take(face);
        face
    }

    /// Takes the fewest further faces that leave `from` and `to` on one side.
    fn take_between(&mut self, graph: &PlaneGraph, [from, to]: [Vertex; 2], meter: &mut Meter) {
        let mut arrivals = IdVec::<Vertex, Option<Dart>>::filled(graph.vertex_count(), None);
        let mut is_crossed = IdVec::filled(graph.face_count(), false);
        // A vertex, and a dart that leaves the vertex before it along the face between them.
        let mut queue = Queue::new();
        queue.push(0, (from, None));
        while let Some((count, (vertex, arrival))) = queue.pop() {
            if arrivals[vertex].is_some() || vertex == from && arrival.is_some() {
                continue;
            }
            arrivals[vertex] = arrival;
            if vertex == to {
                break;
            }
            for &dart in &graph.darts[vertex] {
                let face = graph.embedding.face(dart);
                let around = &graph.embedding.faces()[face];
                if !std::mem::replace(&mut is_crossed[face], true) {
                    // A large face is better left to the search that knows of no crossing edges.
                    let more = if self.is_taken(face) { 0 } else { 1 + around.len() as u64 / 16 };
                    around.iter().for_each(|it| {
                        queue.push(count + more, (it.tail(&graph.edges), Some(dart)))
                    });
                    meter.spend(around.len());
                }
            }
        }
        for dart in std::iter::successors(arrivals[to], |dart| arrivals[dart.tail(&graph.edges)]) {
            self.take(graph.embedding.face(dart));
        }
    }

    fn take_separators(&mut self, graph: &PlaneGraph, first: Face, meter: &mut Meter) {
        let mut is_joined = IdVec::filled(graph.vertex_count(), false);
        let mut latest = vec![first];
        for _ in 0..MAX_SEPARATORS {
            for dart in latest.drain(..).flat_map(|face| &graph.embedding.faces()[face]) {
                is_joined[dart.tail(&graph.edges)] = true;
            }
            let Some(least) = graph.ranges.first().map(|range| range.start) else { return };
            let Some((loads, weight)) = heaviest_component(graph, &is_joined) else { return };
            if weight < least {
                return;
            }
            if least <= 0 || !meter.spend(16 * graph.edges.len()) {
                break;
            }
            let darts = separator(graph, &is_joined, &loads);
            latest.extend(darts.iter().map(|dart| self.take_beside(graph, dart.edge())));
            latest.sort_unstable();
            latest.dedup();
        }
        Face::first(graph.face_count()).for_each(|face| self.take(face));
    }
}

/// The positive weights of the heaviest component of the vertices that are not joined, and their sum.
fn heaviest_component(
    graph: &PlaneGraph,
    is_joined: &IdVec<Vertex, bool>,
) -> Option<(IdVec<Vertex, i64>, i64)> {
    let mut components = UnionFind::new(graph.vertex_count());
    components
        .union_all(graph.edges.iter().copied().filter(|&[a, b]| !is_joined[a] && !is_joined[b]));
    let components = components.into_representatives();
    let mut weights = IdVec::<Vertex, i64>::filled(components.len(), 0);
    components.iter().for_each(|(at, &component)| weights[component] += graph.loads[at].max(0));
    let heaviest = components.ids().filter(|&at| !is_joined[at]).max_by_key(|&at| weights[at])?;
    let load = |at| if components[at] == heaviest { graph.loads[at].max(0) } else { 0 };
    Some((components.ids().map(load).collect(), weights[heaviest]))
}

/// Shortest paths out of the joined vertices to both ends of an edge, which together split `loads` well.
fn separator(
    graph: &PlaneGraph,
    is_joined: &IdVec<Vertex, bool>,
    loads: &IdVec<Vertex, i64>,
) -> Vec<Dart> {
    let (edges, embedding) = (&graph.edges, &graph.embedding);
    let tree = Tree::new(graph, is_joined.ids().filter(|&at| is_joined[at]));
    // The other edges are a forest of the dual, and each has the faces beyond it inside its cycle.
    let mut inside = IdVec::<Face, i64>::filled(graph.face_count(), 0);
    loads.iter().for_each(|(at, load)| inside[embedding.face(graph.darts[at][0])] += load);
    let is_in_tree = |dart: Dart| tree.to_parent[dart.tail(edges)] == Some(dart);
    let length = |dart: Dart| tree.depths[dart.tail(edges)] + tree.depths[dart.head(edges)];
    let is_contracted = |dart| length(dart) == 0 || is_in_tree(dart) || is_in_tree(dart.reversed());
    let mut is_reached = IdVec::filled(graph.face_count(), false);
    let (mut stack, mut cotree) = (Vec::new(), Vec::new());
    for root in Face::first(graph.face_count()) {
        stack.extend((!std::mem::replace(&mut is_reached[root], true)).then_some(root));
        while let Some(face) = stack.pop() {
            for &dart in embedding.faces()[face].iter().filter(|&&dart| !is_contracted(dart)) {
                let beyond = embedding.face(dart.reversed());
                if !std::mem::replace(&mut is_reached[beyond], true) {
                    stack.push(beyond);
                    cotree.push(dart);
                }
            }
        }
    }
    let total: i64 = loads.values().iter().sum();
    let splits = cotree.iter().rev().filter_map(|&dart| {
        let beyond = inside[embedding.face(dart.reversed())];
        inside[embedding.face(dart)] += beyond;
        let lighter = beyond.min(total - beyond);
        let merit =
            if lighter < total / 4 { lighter } else { lighter / i64::from(length(dart) + 1) };
        (lighter > 0).then_some(((lighter >= total / 4, merit), dart))
    });
    match splits.min_by_key(|&(merit, _)| Reverse(merit)) {
        Some((_, dart)) => {
            let mut darts = tree.path_to(graph, dart.tail(edges));
            darts.push(dart);
            darts.extend(tree.path_to(graph, dart.head(edges)).iter().rev());
            darts
        }
        None => loads
            .ids()
            .max_by_key(|&at| loads[at])
            .map_or_else(Vec::new, |at| tree.path_to(graph, at)),
    }
}

/// A breadth-first forest.
struct Tree {
    to_parent: IdVec<Vertex, Option<Dart>>,
    depths: IdVec<Vertex, u32>,
}

impl Tree {
    fn new(graph: &PlaneGraph, roots: impl IntoIterator<Item = Vertex>) -> Self {
        let mut to_parent = IdVec::filled(graph.vertex_count(), None);
        let mut depths = IdVec::filled(graph.vertex_count(), 0);
        for dart in breadth_first_tree(&graph.darts, &graph.edges, roots) {
            to_parent[dart.tail(&graph.edges)] = Some(dart);
            depths[dart.tail(&graph.edges)] = depths[dart.head(&graph.edges)] + 1;
        }
        Self { to_parent, depths }
    }

    /// The darts between a root and `vertex`, beginning at the root.
    fn path_to(&self, graph: &PlaneGraph, vertex: Vertex) -> Vec<Dart> {
        let onward = |dart: &Dart| self.to_parent[dart.head(&graph.edges)];
        let mut path: Vec<Dart> = std::iter::successors(self.to_parent[vertex], onward).collect();
        path.reverse();
        path
    }
}
