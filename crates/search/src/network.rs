//! The graph as every method sees it: neighbour lists, and a gain on each link.

use std::iter::Sum;
use std::ops::Add;

use bondlp_basics::{Groups, Id, IdVec, UnionFind, define_id};
use bondlp_decomposition::{LocalLink, LocalVertex, Shape, ShapeLink};

define_id!(
    /// One of the parts of a split.
    pub Part
);

/// The part of each vertex.
pub type Labels = IdVec<LocalVertex, Part>;
/// Of two parts, whether each vertex lies in the second.
pub type Sides = IdVec<LocalVertex, bool>;
/// The vertex that each has become in a contraction.
pub type Classes = IdVec<LocalVertex, LocalVertex>;

/// Two sides as parts.
pub fn labels_of(sides: &Sides) -> Labels {
    sides.values().iter().map(|&side| Part::new(side.into())).collect()
}

/// Two parts as sides.
pub fn sides_of(labels: &Labels) -> Sides {
    labels.values().iter().map(|part| part.index() == 1).collect()
}

/// A link as seen from one end.
#[derive(Clone, Copy, Debug)]
pub struct HalfEdge {
    /// The other end.
    pub to: LocalVertex,
    /// The link.
    pub link: LocalLink,
    /// Whether it connects its ends.
    pub is_edge: bool,
}

/// A shape, which need not be connected, with gains of type `G`.
#[derive(Clone, Debug)]
pub struct Network<G> {
    /// Only its demands and pins may change.
    pub shape: Shape,
    /// What cutting each link gains.
    pub gains: IdVec<LocalLink, G>,
    /// The links at each vertex.
    pub half_edges: Groups<LocalVertex, HalfEdge>,
}

impl<G: Copy + Add<Output = G> + Sum> Network<G> {
    /// Takes linear time.
    pub fn new(vertex_count: usize, links: impl IntoIterator<Item = (ShapeLink, G)>) -> Self {
        let (links, gains): (IdVec<LocalLink, _>, _) = links.into_iter().unzip();
        let from_each_end = links.ids().flat_map(|link| {
            let ShapeLink { ends: [u, v], is_edge, .. } = links[link];
            [(u, v), (v, u)].map(|(from, to)| (from, HalfEdge { to, link, is_edge }))
        });
        let half_edges = Groups::collect(vertex_count, from_each_end);
        Self { shape: Shape { vertex_count, links, pins: Vec::new() }, gains, half_edges }
    }

    /// As [`new`](Self::new), but drops loops, and merges parallel links of the same demand.
    pub fn simple(count: usize, links: impl Iterator<Item = (ShapeLink, G)> + Clone) -> Self {
        let by_lower_end =
            links.filter(|(link, _)| link.ends[0] != link.ends[1]).map(|(mut link, gain)| {
                link.ends.sort_unstable();
                (link.ends[0], (link, gain))
            });
        let mut merged = IdVec::<LocalLink, (ShapeLink, G)>::default();
        let mut latest_to = IdVec::filled(count, None);
        for &(link, gain) in Groups::collect(count, by_lower_end).items() {
            match latest_to[link.ends[1]].map(|twin| &mut merged[twin]) {
                Some((twin, sum)) if (twin.ends, twin.demand) == (link.ends, link.demand) => {
                    (twin.is_edge, *sum) = (twin.is_edge || link.is_edge, *sum + gain);
                }
                _ => latest_to[link.ends[1]] = Some(merged.push((link, gain))),
            }
        }
        Self::new(count, merged.values().iter().copied())
    }

    /// The network in which each of the `sets` is one vertex.
    pub fn contracted(&self, sets: UnionFind<LocalVertex>) -> (Self, Classes) {
        let (mut classes, mut count) = (Classes::with_capacity(self.vertex_count()), 0);
        for (vertex, &first) in sets.into_representatives().iter() {
            classes.push(if first == vertex { LocalVertex::new(count) } else { classes[first] });
            count += usize::from(first == vertex);
        }
        let rename = |link: ShapeLink| ShapeLink { ends: link.ends.map(|v| classes[v]), ..link };
        (Self::simple(count, self.links().map(|(link, gain)| (rename(link), gain))), classes)
    }

    /// The network of the `members` alone, which it numbers in their order.
    pub fn within(&self, members: &[LocalVertex]) -> Self {
        let mut local = IdVec::filled(self.vertex_count(), None);
        members.iter().enumerate().for_each(|(i, &v)| local[v] = Some(LocalVertex::new(i)));
        let half_edges = members.iter().flat_map(|&vertex| {
            self.half_edges[vertex].iter().filter(move |half| vertex < half.to)
        });
        let links = half_edges.filter_map(|half| {
            let link = self.shape.links[half.link];
            let ends = [local[link.ends[0]]?, local[link.ends[1]]?];
            Some((ShapeLink { ends, ..link }, self.gains[half.link]))
        });
        Self::new(members.len(), links)
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.shape.vertex_count
    }

    /// The number of edges and non-edges.
    #[inline]
    pub fn link_count(&self) -> usize {
        self.gains.len()
    }

    /// The vertices, in order.
    pub fn vertices(&self) -> impl Iterator<Item = LocalVertex> + Clone + use<G> {
        LocalVertex::first(self.vertex_count())
    }

    /// The links with their gains, in order.
    pub fn links(&self) -> impl Iterator<Item = (ShapeLink, G)> + Clone {
        self.shape.links.values().iter().copied().zip(self.gains.values().iter().copied())
    }

    /// The vertices that an edge joins to `vertex`.
    #[inline]
    pub fn neighbours(&self, vertex: LocalVertex) -> impl Iterator<Item = LocalVertex> {
        self.half_edges[vertex].iter().filter(|half| half.is_edge).map(|half| half.to)
    }

    /// The pieces that remain of the edges whose ends pass `keeps`.
    pub fn pieces(
        &self,
        keeps: impl Fn(LocalVertex, LocalVertex) -> bool,
    ) -> UnionFind<LocalVertex> {
        let mut pieces = UnionFind::new(self.vertex_count());
        for &ShapeLink { ends: [u, v], is_edge, .. } in self.shape.links.values() {
            if is_edge && keeps(u, v) {
                pieces.union(u, v);
            }
        }
        pieces
    }

    /// The links whose ends have different labels, in order.
    pub fn cut_links<T: PartialEq>(
        &self,
        labels: &IdVec<LocalVertex, T>,
    ) -> impl Iterator<Item = LocalLink> {
        let links = self.shape.links.iter();
        links.filter(|(_, link)| labels[link.ends[0]] != labels[link.ends[1]]).map(|(id, _)| id)
    }

    /// What those links gain.
    pub fn gain<T: PartialEq>(&self, labels: &IdVec<LocalVertex, T>) -> G {
        self.cut_links(labels).map(|link| self.gains[link]).sum()
    }

    /// The sides of the bond with these links.
    pub fn sides_across(&self, links: &[LocalLink]) -> Sides {
        let mut is_cut = IdVec::filled(self.link_count(), false);
        links.iter().for_each(|&link| is_cut[link] = true);
        let mut pieces = UnionFind::new(self.vertex_count());
        pieces.union_all(self.shape.links.iter().filter(|it| !is_cut[it.0]).map(|it| it.1.ends));
        pieces.into_representatives().values().iter().map(|first| first.index() != 0).collect()
    }
}

impl Network<i128> {
    /// Whether no link gains anything, as when the lightest split is sought under usual weights.
    pub fn is_light(&self) -> bool {
        self.gains.values().iter().all(|&gain| gain <= 0)
    }

    /// Whether its edges connect it.
    pub fn is_connected(&self) -> bool {
        self.pieces(|_, _| true).set_count() == 1
    }

    /// The least and the most that any set of links gains.
    pub fn gain_range(&self) -> [i128; 2] {
        [i128::min, i128::max].map(|part| self.gains.values().iter().map(|&g| part(g, 0)).sum())
    }

    /// The median size of the gains that are not 0.
    pub fn typical_gain(&self) -> i128 {
        let sizes = self.gains.values().iter().map(|gain| gain.abs()).filter(|&size| size > 0);
        let mut sizes: Vec<_> = sizes.collect();
        let middle = sizes.len() / 2;
        if sizes.is_empty() { 1 } else { *sizes.select_nth_unstable(middle).1 }
    }
}
