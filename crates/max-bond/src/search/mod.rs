//! The search for a good bond of a wide skeleton, and for a bound on the best.

use std::time::Instant;

use bondlp_basics::{IdVec, UnionFind};
use bondlp_decomposition::{Shape, StateTable};
use bondlp_graph::{LinkId, VertexId};

use crate::gain::{Gain, Weight};
use crate::table::best_bond;

/// The outcome of a search. The bond is proved best when `bound == gain`.
#[derive(Clone, Debug)]
pub(crate) struct Found<W> {
    pub(crate) gain: Gain<W>,
    /// The links of the bond, sorted.
    pub(crate) links: Vec<LinkId>,
    /// No bond gains more.
    pub(crate) bound: Gain<W>,
}

/// Searches until the bond is proved best or `deadline` passes, and tells `progress` the gain and
/// the bound. The shape has at least two vertices.
pub(crate) fn search<W: Weight>(
    shape: &Shape,
    gains: &IdVec<LinkId, Gain<W>>,
    deadline: Instant,
    progress: &mut dyn FnMut(Gain<W>, Gain<W>),
) -> Found<W> {
    if Instant::now() < deadline
        && let Ok(table) = StateTable::build(shape, StateTable::DEFAULT_BUDGET)
    {
        let (gain, links) = best_bond(&table, gains);
        return Found { gain, links, bound: gain };
    }
    let mut sides = UnionFind::<VertexId>::new(shape.vertex_count);
    for link in shape.links.values() {
        if link.is_edge && sides.set_count() > 2 {
            sides.union(link.ends[0], link.ends[1]);
        }
    }
    let sides = sides.into_representatives();
    let is_cut = |&id: &LinkId| sides[shape.links[id].ends[0]] != sides[shape.links[id].ends[1]];
    let links: Vec<_> = shape.links.ids().filter(is_cut).collect();
    let gain = links.iter().map(|&link| gains[link]).sum();
    let bound = gains.values().iter().copied().filter(|&gain| gain > Gain::default()).sum();
    progress(gain, bound);
    Found { gain, links, bound }
}
