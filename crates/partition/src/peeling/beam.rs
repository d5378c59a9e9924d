//! The few lightest parts around one vertex of each rest, listed as they are asked for.

use std::hash::Hash;

use bondlp_basics::{Id, Meter};
use bondlp_max_bond::engine::{Ranked, best_bond};
use bondlp_search::parameters::peeling::{BEAM_STEPS, FIRST_BEAM};
use bondlp_search::parameters::ranking::FIRST_TURN_PER_LINK;
use bondlp_search::{Instance, Limits, Part, Sides, sides_of};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::sides::{FirstSide, bonds, choices, shares};

#[derive(Default)]
pub(super) struct Beam<Key> {
    doublings: u32,
    /// The bonds of each rest so far, and the ranking while more of them are wanted.
    rests: FxHashMap<Key, (Vec<Sides>, Option<Ranked>)>,
    has_left_some_out: bool,
}

impl<Key: Clone + Eq + Hash> Beam<Key> {
    /// Says whether that may add something.
    pub(super) fn widen(&mut self) -> bool {
        self.doublings += 1;
        self.rests.clear();
        std::mem::take(&mut self.has_left_some_out) && BEAM_STEPS.leading_zeros() > self.doublings
    }

    /// The bond of this `rank`, unless it is outside the beam, gains less than `floor`, or takes too
    /// long to find. That does not depend on the steps that `meter` has left.
    pub(super) fn bond(
        &mut self,
        key: &Key,
        rank: usize,
        region: &Instance,
        floor: i128,
        limits: &Limits,
        meter: &mut Meter,
    ) -> Option<Sides> {
        let mut own = meter.with_steps(BEAM_STEPS << self.doublings);
        let (limits, choices) = (&limits.for_share(&own), choices(region).collect_vec());
        let fits = |sides: &Sides| !shares(region, &choices, sides).is_empty();
        let (found, ranking) = self.rests.entry(key.clone()).or_insert_with(|| {
            let (first, ranking) = lightest(region, floor, limits, &mut own);
            let first = first.filter(fits);
            (Vec::from_iter(first.clone()), ranking.filter(|_| region.parts > 2 || first.is_none()))
        });
        while let Some(ranked) = ranking.as_mut().filter(|_| found.len() <= rank) {
            let next = ranked.next(Some(floor), limits, &mut own);
            let sides = next.iter().flatten().map(|(_, links)| region.sides_across(links));
            let is_known = |sides: &Sides| {
                found.iter().any(|it| region.cut_links(it).eq(region.cut_links(sides)))
            };
            let fresh = sides.filter(|it| fits(it) && !is_known(it)).collect_vec();
            found.extend(fresh);
            let is_full = next.is_err()
                || found.len() == if region.parts == 2 { 1 } else { FIRST_BEAM << self.doublings };
            self.has_left_some_out |= is_full && region.parts > 2;
            ranking.take_if(|_| is_full || next == Ok(None));
        }
        meter.spend(own.spent() as usize);
        found.get(rank).cloned()
    }
}

/// The first bond of a rest as far as it is found, and the ranking of the others if there may be any.
fn lightest(
    region: &Instance,
    floor: i128,
    limits: &Limits,
    meter: &mut Meter,
) -> (Option<Sides>, Option<Ranked>) {
    let instance = around_one_vertex(region);
    let mut ranked = Ranked::new(instance.clone(), Some(0), limits);
    let mut first_turn =
        meter.with_steps(meter.left().min(FIRST_TURN_PER_LINK * region.link_count() as u64));
    let first = ranked.next(Some(floor), limits, &mut first_turn);
    meter.spend(first_turn.spent() as usize);
    if let Ok(first) = first {
        return first.map(|(_, links)| (region.sides_across(&links), ranked)).unzip();
    }
    // Where the dual stalls, the whole search is quicker than a table that keeps every bond.
    let best = best_bond(&instance, None, limits, meter);
    let has_more = best.is_settled() && best.bound() >= Some(floor);
    (best.best().map(sides_of), has_more.then(|| Ranked::new(instance, best.bound(), limits)))
}

/// The bonds that cut off one part: that of the first group, or else of the heaviest vertex.
fn around_one_vertex(region: &Instance) -> Instance {
    if let Some(&part) = region.grouped_parts().first() {
        return bonds(region, &FirstSide::Group(part));
    }
    let Instance { network, mut groups, balance, .. } = bonds(region, &FirstSide::Free(1..=1));
    let heaviest =
        region.vertices().max_by_key(|&v| balance.quantities.first().map(|it| it.loads[v]));
    heaviest.into_iter().for_each(|vertex| groups[vertex] = Some(Part::new(0)));
    Instance::new(network, 2, groups, balance)
}
