//! The graph as a sequence of sums, G1 + G2 + ... (Kolman and Tiwary, Theorem 2).
//!
//! Each skeleton is a piece, except that a cycle falls into a fan of triangles, and a bundle is
//! only the place where several pieces share an edge.

use std::collections::VecDeque;
use std::fmt;

use bondlp_basics::{Groups, Id, IdVec, define_id};
use bondlp_graph::{LinkId, VertexId};

use crate::{Decomposition, Skeleton, SkeletonId, SkeletonKind, SkeletonLink, Source, TreeEdgeId};

/// A pair of vertices that some pieces have as a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Pair {
    /// A link of the graph; of several parallel ones, the first.
    Real(LinkId),
    /// A pair that is only summed over, and is gone in the end.
    Shared(SharedId),
}

define_id!(
    /// A pair that is only summed over.
    pub SharedId
);

/// One of the paper's building blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    /// One edge.
    K2,
    /// A triangle.
    K3,
    /// As [`SkeletonKind::Wheel`].
    Wheel,
    /// As [`SkeletonKind::Prism`].
    Prism,
    /// As [`SkeletonKind::K33`].
    K33,
}

impl fmt::Display for PieceKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::K2 => "K2",
            Self::K3 => "K3",
            Self::Wheel => "wheel",
            Self::Prism => "prism",
            Self::K33 => "K3,3",
        })
    }
}

/// How a piece is added to the sum of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sum {
    /// It begins a component.
    First,
    /// A 1-sum at this vertex.
    AtVertex(VertexId),
    /// A 2-sum over the piece's link at `position`.
    OverLink {
        /// The place of the shared link in [`Piece::links`].
        position: usize,
        /// Whether the link stays, as a link of the graph or for a later sum.
        keeps_link: bool,
    },
}

/// One link of a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PieceLink {
    /// Which pair it is.
    pub pair: Pair,
    /// Its ends.
    pub ends: [VertexId; 2],
    /// Whether it is an edge, or the other pieces join its ends by edges.
    pub is_edge: bool,
}

/// One summand.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// What it is.
    pub kind: PieceKind,
    /// The skeleton that it is, or is part of.
    pub skeleton: SkeletonId,
    /// Its links, in that skeleton's order if it is all of it.
    pub links: Vec<PieceLink>,
    /// How it joins the pieces before it.
    pub sum: Sum,
}

/// Theorem 2's sequence.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sums {
    /// The pieces, in the order in which they are added.
    pub pieces: Vec<Piece>,
    /// Each link that no piece has, with the link that it is parallel to.
    pub parallels: Vec<[LinkId; 2]>,
}

impl Decomposition {
    /// The sequence of sums, in linear time.
    ///
    /// # Errors
    /// A skeleton with a K5-e minor, which is no sum of the paper's pieces.
    pub fn sums(&self) -> Result<Sums, Skeleton<'_>> {
        if let Some(offender) = self.offending_skeleton() {
            return Err(offender);
        }
        let mut cutter = Cutter::new(self);
        self.skeletons().for_each(|skeleton| cutter.cut(&skeleton));
        Ok(Sums {
            pieces: in_order(cutter.pieces, cutter.shared_count),
            parallels: cutter.parallels,
        })
    }
}

/// Cuts skeletons into pieces.
struct Cutter {
    pair_of: IdVec<TreeEdgeId, Pair>,
    shared_count: usize,
    pieces: Vec<Piece>,
    parallels: Vec<[LinkId; 2]>,
}

impl Cutter {
    fn new(decomposition: &Decomposition) -> Self {
        let shared_count = decomposition.tree_edge_count();
        let pair_of = SharedId::first(shared_count).map(Pair::Shared).collect();
        let mut cutter = Self { pair_of, shared_count, pieces: Vec::new(), parallels: Vec::new() };
        for bundle in decomposition.skeletons().filter(|s| s.kind == SkeletonKind::Parallel) {
            let pairs = bundle.links.iter().map(|link| cutter.link(link).pair);
            let Some(pair) = pairs.min() else { continue };
            for link in bundle.links {
                match (link.source, pair) {
                    (Source::Virtual(tree_edge), _) => cutter.pair_of[tree_edge] = pair,
                    (Source::Real(other), Pair::Real(first)) if other != first => {
                        cutter.parallels.push([other, first]);
                    }
                    (Source::Real(_), _) => {}
                }
            }
        }
        cutter
    }

    fn link(&self, link: &SkeletonLink) -> PieceLink {
        let pair = match link.source {
            Source::Real(link) => Pair::Real(link),
            Source::Virtual(tree_edge) => self.pair_of[tree_edge],
        };
        PieceLink { pair, ends: link.ends, is_edge: link.is_edge }
    }

    fn cut(&mut self, skeleton: &Skeleton<'_>) {
        let mut links: Vec<PieceLink> = skeleton.links.iter().map(|link| self.link(link)).collect();
        let is_real = |link: &SkeletonLink| matches!(link.source, Source::Real(_));
        let kind = match skeleton.kind {
            SkeletonKind::Cycle => return self.cut_cycle(skeleton.id, &links),
            SkeletonKind::Bridge | SkeletonKind::Parallel if skeleton.links.iter().all(is_real) => {
                links.sort_by_key(|link| link.pair);
                links.truncate(1);
                PieceKind::K2
            }
            SkeletonKind::Wheel => PieceKind::Wheel,
            SkeletonKind::Prism => PieceKind::Prism,
            SkeletonKind::K33 => PieceKind::K33,
            _ => return,
        };
        self.pieces.push(Piece { kind, skeleton: skeleton.id, links, sum: Sum::First });
    }

    /// Draws the chords from the cycle's first vertex.
    fn cut_cycle(&mut self, skeleton: SkeletonId, links: &[PieceLink]) {
        let apex = links[0].ends[0];
        let non_edge = links.iter().position(|link| !link.is_edge);
        let mut behind = links[0];
        for (position, &side) in links.iter().enumerate().take(links.len() - 1).skip(1) {
            let ahead = if position + 2 == links.len() {
                links[position + 1]
            } else {
                let pair = Pair::Shared(SharedId::new(self.shared_count));
                self.shared_count += 1;
                let is_edge = non_edge.is_none_or(|gap| gap <= position);
                PieceLink { pair, ends: [side.ends[1], apex], is_edge }
            };
            let links = vec![behind, side, ahead];
            self.pieces.push(Piece { kind: PieceKind::K3, skeleton, links, sum: Sum::First });
            let is_edge = non_edge.is_none_or(|gap| gap > position);
            behind = PieceLink { pair: ahead.pair, ends: [apex, side.ends[1]], is_edge };
        }
    }
}

define_id!(PieceId);
define_id!(PairId);

/// Orders the pieces so that each meets those before it in one vertex or one link.
fn in_order(pieces: Vec<Piece>, shared_count: usize) -> Vec<Piece> {
    let pair_id = |pair| match pair {
        Pair::Shared(shared) => PairId::new(shared.index()),
        Pair::Real(link) => PairId::new(shared_count + link.index()),
    };
    let ids = || PieceId::first(pieces.len()).zip(&pieces);
    let by_pair = ids().flat_map(|(id, piece)| {
        piece
            .links
            .iter()
            .enumerate()
            .map(move |(position, link)| (pair_id(link.pair), (id, position)))
    });
    let by_vertex = ids().flat_map(|(id, piece)| {
        piece.links.iter().flat_map(move |link| link.ends.map(|end| (end, id)))
    });
    let (by_pair, by_vertex) = (group(by_pair), group(by_vertex));

    let mut unplaced: IdVec<PieceId, Option<Piece>> = pieces.into_iter().map(Some).collect();
    let mut pair_is_met = IdVec::filled(by_pair.len(), false);
    let mut vertex_is_met = IdVec::filled(by_vertex.len(), false);
    let (mut over_links, mut at_vertices) = (VecDeque::new(), VecDeque::new());
    let mut firsts = unplaced.ids().map(|id| (id, Sum::First));
    let mut ordered = Vec::with_capacity(unplaced.len());
    // A block is finished before the next is begun, so a piece reached by a vertex shares no more.
    while let Some((id, sum)) =
        over_links.pop_front().or_else(|| at_vertices.pop_front()).or_else(|| firsts.next())
    {
        let Some(piece) = unplaced[id].take() else { continue };
        for link in &piece.links {
            let pair = pair_id(link.pair);
            if !std::mem::replace(&mut pair_is_met[pair], true) {
                let others = by_pair[pair].iter().filter(|(other, _)| *other != id);
                for (&(other, position), later) in others.zip((1..by_pair[pair].len()).rev()) {
                    let keeps_link = later > 1 || matches!(link.pair, Pair::Real(_));
                    over_links.push_back((other, Sum::OverLink { position, keeps_link }));
                }
            }
            for end in link.ends {
                if !std::mem::replace(&mut vertex_is_met[end], true) {
                    at_vertices
                        .extend(by_vertex[end].iter().map(|&other| (other, Sum::AtVertex(end))));
                }
            }
        }
        ordered.push(Piece { sum, ..piece });
    }
    ordered
}

fn group<I: Id, T: Clone>(entries: impl Iterator<Item = (I, T)> + Clone) -> Groups<I, T> {
    let count = entries.clone().map(|(id, _)| id.index() + 1).max().unwrap_or(0);
    Groups::collect(count, entries)
}
