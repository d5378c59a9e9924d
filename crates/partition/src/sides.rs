//! Between the parts of a split and the two sides of a bond that divides them.

use std::ops::RangeInclusive;

use bondlp_basics::{Id, IdVec};
use bondlp_decomposition::LocalVertex;
use bondlp_graph::Demand;
use bondlp_search::{Balance, Instance, Part, Sides};
use itertools::Itertools;

/// What the first side of a bond holds.
#[derive(Clone)]
pub(crate) enum FirstSide {
    /// The part that has this group.
    Group(Part),
    /// So many parts, and no group.
    Free(RangeInclusive<usize>),
}

/// The bonds of a connected region that may have such a side, by the first quantity.
pub(crate) fn bonds(region: &Instance, first: &FirstSide) -> Instance {
    let (counts, group) = match first {
        FirstSide::Group(part) => (1..=1, Some(*part)),
        FirstSide::Free(counts) => (counts.clone(), None),
    };
    let balance = region.balance.quantities.first().map(|quantity| {
        let of_counts = |counts: [usize; 2]| {
            let [low, high] =
                quantity.hull().map(|end| counts.map(|k| end.saturating_mul(k as i128)));
            [low[0].min(low[1]), high[0].max(high[1])]
        };
        let range = match group {
            Some(part) => quantity.side_range(
                quantity.ranges[part],
                quantity.range_of(Part::first(region.parts).filter(|&it| it != part)),
            ),
            None => {
                let counts = [*counts.start(), *counts.end()];
                quantity.side_range(of_counts(counts), of_counts(counts.map(|k| region.parts - k)))
            }
        };
        Balance::of_first_side(quantity.loads.clone(), range.unwrap_or([1, 0]))
    });
    let mut network = region.network.clone();
    for link in network.shape.links.values_mut() {
        // A later bond may still part them.
        link.demand.take_if(|demand| *demand == Demand::Separate && region.parts > 2);
    }
    let side = |own: &Option<Part>| own.map(|_| Part::new(usize::from(*own != group)));
    Instance::new(
        network,
        2,
        region.groups.values().iter().map(side).collect(),
        balance.unwrap_or_default(),
    )
}

/// The splits of a connected region of two parts, by the first quantity.
pub(crate) fn halves(mut region: Instance) -> Instance {
    region.balance.quantities.truncate(1);
    region.balance.plan = None;
    region
}

/// For each part, the first that is interchangeable with it, if a plan is left aside.
pub(crate) fn classes(region: &Instance) -> IdVec<Part, Part> {
    let grouped = region.grouped_parts();
    let is_alike = |a: Part, b: Part| {
        a == b
            || !grouped.contains(&a) && !grouped.contains(&b) && region.balance.treats_alike(a, b)
    };
    let parts = || Part::first(region.parts);
    parts().map(|part| parts().find(|&first| is_alike(first, part)).unwrap_or(part)).collect()
}

/// The vertices or parts of a set, which has a bit for each.
#[inline]
pub(crate) fn members_of<I: Id>(set: u64) -> impl Iterator<Item = I> + Clone {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| I::new(rest.trailing_zeros() as usize))
}

/// The sets of the parts without a group, but for those that differ only in interchangeable ones.
pub(crate) fn choices(region: &Instance) -> impl Iterator<Item = u64> + use<> {
    let (classes, grouped) = (classes(region), region.grouped_parts());
    let free =
        classes.ids().filter(|part| !grouped.contains(part)).sorted_by_key(|&part| classes[part]);
    let prefixes = free
        .collect_vec()
        .chunk_by(|&a, &b| classes[a] == classes[b])
        .map(|class| {
            (0..=class.len())
                .map(|count| class[..count].iter().map(|it| 1 << it.index()).sum())
                .collect_vec()
        })
        .collect_vec();
    prefixes.into_iter().multi_cartesian_product().map(|sets: Vec<u64>| sets.into_iter().sum())
}

/// The sets of parts that side `true` may get, if the other side is to get the rest. There are none
/// if the cut splits a group, or a pair that must stay together.
pub(crate) fn shares(region: &Instance, choices: &[u64], sides: &Sides) -> Vec<u64> {
    let (mut vertices, mut groups, mut least_parts) = ([0; 2], [0_u64; 2], [1; 2]);
    for (vertex, &side) in sides.iter() {
        vertices[usize::from(side)] += 1;
        groups[usize::from(side)] |= region.groups[vertex].map_or(0, |part| 1 << part.index());
    }
    let mut is_whole = groups[0] & groups[1] == 0;
    for link in region.shape.links.values() {
        match (link.demand, link.ends.map(|end| usize::from(sides[end]))) {
            (Some(Demand::Together), [a, b]) => is_whole &= a == b,
            (Some(Demand::Separate), [a, b]) if a == b => least_parts[a] = 2,
            _ => {}
        }
    }
    let sum = |loads: &IdVec<LocalVertex, i128>, side| {
        sides.iter().filter(|it| *it.1 == side).map(|it| loads[it.0]).sum()
    };
    let sums = region
        .balance
        .quantities
        .iter()
        .map(|it| [false, true].map(|side| sum(&it.loads, side)))
        .collect::<Vec<[i128; 2]>>();
    let admits = |side: usize, set: u64| {
        (least_parts[side]..=vertices[side]).contains(&set.count_ones())
            && region.balance.quantities.iter().zip(&sums).all(|(quantity, sums)| {
                let [low, high] = quantity.range_of(members_of(set));
                (low..=high).contains(&sums[side])
            })
    };
    let all = u64::MAX >> (u64::BITS as usize - region.parts);
    let sets = choices.iter().filter(|_| is_whole).map(|free| free | groups[1]);
    sets.filter(|&set| admits(1, set) && admits(0, all ^ set)).collect()
}

/// The `members` on side `true`, and then the others. `sides` numbers them in their order.
pub(crate) fn sorted_into(members: &[LocalVertex], sides: &Sides) -> [Vec<LocalVertex>; 2] {
    let on = |side| members.iter().zip(sides.values()).filter(move |&(_, &own)| own == side);
    [true, false].map(|side| on(side).map(|(&vertex, _)| vertex).collect())
}
