//! Rules out many similar ways to peel off the first of three parts, by one search for a bond.
//!
//! Each way leaves a rest, which is to be halved. Take the union of some rests. Where a vertex is
//! missing from one of them, drop its weight, the gains of its links and all that is asked of it. If
//! no link gains anything, a bond of any rest then grows to a bond of the union that gains no less.

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::LocalVertex;
use bondlp_max_bond::engine;
use bondlp_search::parameters::peeling::UNION_PER_LINK;
use bondlp_search::{Instance, Limits, Part, Sides};
use itertools::Itertools;

use crate::sides::halves;

/// A bond, of which side `true` is to be halved.
pub(crate) struct Rest {
    pub(crate) gain: i128,
    pub(crate) sides: Sides,
}

pub(crate) struct Cluster(pub(crate) Vec<Rest>);

impl Cluster {
    /// Clusters of bonds that gain about the same. They halve in size towards the last and best.
    pub(crate) fn by_gain(mut rests: Vec<Rest>) -> Vec<Self> {
        rests.sort_by_key(|rest| std::cmp::Reverse(rest.gain));
        let next = || (!rests.is_empty()).then(|| Self(rests.split_off(rests.len() / 3)));
        std::iter::from_fn(next).collect()
    }

    /// How many of the rests hold each vertex.
    pub(crate) fn counts(&self, region: &Instance) -> IdVec<LocalVertex, usize> {
        let mut counts = IdVec::filled(region.vertex_count(), 0);
        for rest in &self.0 {
            let both = counts.values_mut().iter_mut().zip(rest.sides.values());
            both.for_each(|(count, &side)| *count += usize::from(side));
        }
        counts
    }

    /// Whether it is shown that no rest has a bond between these `parts` that gains `needed`.
    pub(crate) fn falls_short(
        &self,
        region: &Instance,
        parts: &[Part],
        counts: &IdVec<LocalVertex, usize>,
        needed: i128,
        limits: &Limits,
        meter: &mut Meter,
    ) -> bool {
        let members = region.vertices().filter(|&vertex| counts[vertex] > 0).collect_vec();
        let is_sure: Sides = members.iter().map(|&vertex| counts[vertex] == self.0.len()).collect();
        let union = relaxed(halves(region.within(&members, parts)), &is_sure);
        if !is_sure.values().contains(&true) || !union.is_connected() {
            return false;
        }
        let mut own = meter.with_steps(UNION_PER_LINK * union.gains.len() as u64);
        let is_done = engine::for_each_bond(&union, needed, limits, &mut own, &mut |_, _, _| None);
        meter.spend(8 * region.gains.len() + own.spent() as usize);
        is_done.is_some()
    }

    /// The rests without and with the vertex that parts them most evenly.
    pub(crate) fn halves(mut self, counts: &IdVec<LocalVertex, usize>) -> [Self; 2] {
        let size = self.0.len();
        let vertex = counts.ids().min_by_key(|&vertex| size.abs_diff(2 * counts[vertex]));
        let holds = |rest: &Rest| vertex.is_some_and(|vertex| rest.sides[vertex]);
        self.0.sort_by_key(holds);
        let with = self.0.split_off(self.0.partition_point(|rest| !holds(rest)).clamp(1, size - 1));
        [self, Self(with)]
    }
}

/// Asks nothing of the vertices that are not sure, and lets each part make up for their weight.
fn relaxed(mut union: Instance, is_sure: &Sides) -> Instance {
    for quantity in &mut union.balance.quantities {
        for vertex in is_sure.ids().filter(|&vertex| !is_sure[vertex]) {
            let load = std::mem::take(&mut quantity.loads[vertex]);
            for [low, high] in quantity.ranges.values_mut() {
                (*low, *high) = (*low - load.max(0), *high - load.min(0));
            }
        }
    }
    let network = &mut union.network;
    for (link, gain) in network.shape.links.values_mut().iter_mut().zip(network.gains.values_mut())
    {
        if !link.ends.iter().all(|&end| is_sure[end]) {
            (link.demand, *gain) = (None, 0);
        }
    }
    union
}
