//! The best split above a floor: list the bonds that may be the first to divide the parts, and go on in
//! each side.
//!
//! Let the cut links of negative gain cost C in all. Then one of these bonds is light:
//!
//! - Of 3 parts, one leaves the rest connected and has a border of at most 2C/3. Of more, one has at
//!   most C/2: either four parts leave the rest connected, or two that do are not neighbours.
//! - Of k parts, one has a border of at most 2C/k. If it does not leave the rest connected, the
//!   cheapest piece of the rest hangs on it by a bond of at most C/k.
//!
//! Both need every link that costs anything to be an edge. If not, the bond costs at most C.

use std::collections::BTreeMap;

use bondlp_basics::{Id, IdVec, Meter};
use bondlp_decomposition::LocalVertex;
use bondlp_max_bond::engine;
use bondlp_search::parameters::peeling::{GATHERED_BYTES, SMALLEST_CLUSTER};
use bondlp_search::{Instance, Limits, Part, Sides, State, forest};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::beam::Beam;
use super::clusters::{Cluster, Rest};
use crate::sides::{FirstSide, bonds, choices, classes, members_of, shares, sorted_into};

/// Some parts, each named by the first that is interchangeable with it, in rising order.
type Classes = Vec<Part>;

/// A split of some vertices, and what it gains.
#[derive(Clone)]
struct Split {
    gain: i128,
    parts: Vec<(Part, Vec<LocalVertex>)>,
}

/// A set of vertices, as bits, and its parts.
type Key = (Box<[u64]>, Classes);

/// What is known of the splits of a set of vertices into some parts.
enum Known {
    Best(Split),
    /// None gains this much.
    Below(i128),
}

/// The meter has run out.
pub(super) struct Stopped;

/// What earlier attempts have found out, so that one which starts afresh can skip it.
#[derive(Default)]
pub(super) struct Memory {
    known: FxHashMap<Key, Known>,
    /// About the words that `known` holds.
    words: usize,
    /// With a beam, all that is known of more than two parts is a guess.
    beam: Option<Beam<Key>>,
}

impl Memory {
    pub(super) fn with_beam() -> Self {
        Self { beam: Some(Beam::default()), ..Self::default() }
    }

    /// Says whether that may add something.
    pub(super) fn widen_beam(&mut self) -> bool {
        self.known.retain(|key, _| key.1.len() == 2);
        self.beam.as_mut().is_some_and(Beam::widen)
    }
}

pub(super) struct Attempt<'a> {
    memory: &'a mut Memory,
    root: &'a Instance,
    limits: &'a Limits,
}

/// The search for the best split of some vertices.
struct Task<'a> {
    members: &'a [LocalVertex],
    parts: &'a [Part],
    region: Instance,
    /// The sum of the gains that are positive.
    positive: i128,
    /// The least gain that is still of interest.
    floor: i128,
    found: &'a mut Option<Split>,
}

impl Task<'_> {
    /// The least gain of a first bond that may cost this fraction of the cut's cost.
    fn least(&self, [above, below]: [i128; 2]) -> i128 {
        match self.region.parts {
            2 => self.floor,
            _ => -((self.positive - self.floor) * above).div_euclid(below),
        }
    }

    /// The parts of side `true`, which has the set `share` of the region's, and those of the other.
    fn parts_of(&self, share: u64) -> [Classes; 2] {
        let own = |set| {
            members_of::<Part>(set)
                .filter_map(|part| self.parts.get(part.index()).copied())
                .collect()
        };
        [share, !share].map(own)
    }
}

impl Attempt<'_> {
    /// Offers the best split that gains at least `floor` and gives its gain, as far as it has come.
    pub(super) fn run(
        memory: &mut Memory,
        floor: i128,
        state: &mut State<'_>,
        meter: &mut Meter,
    ) -> (Option<i128>, Result<(), Stopped>) {
        let (root, mut found) = (state.instance, None);
        let classes = classes(root);
        let order = classes.ids().sorted_by_key(|&part| classes[part]).collect_vec();
        let parts = order.iter().map(|&part| classes[part]).collect_vec();
        let mut attempt = Attempt { memory, root, limits: state.limits };
        let outcome =
            attempt.improve(&root.vertices().collect_vec(), &parts, floor, &mut found, meter);
        let gain = found.map(|Split { gain, parts }| {
            let mut labels = IdVec::filled(root.vertex_count(), order[0]);
            for ((_, members), part) in parts.into_iter().sorted().zip(order) {
                members.into_iter().for_each(|vertex| labels[vertex] = part);
            }
            state.offer(labels);
            gain
        });
        (gain, outcome)
    }

    fn key<'v>(&self, members: impl IntoIterator<Item = &'v LocalVertex>, parts: &[Part]) -> Key {
        let mut bits = vec![0_u64; self.root.vertex_count().div_ceil(64)].into_boxed_slice();
        members.into_iter().for_each(|v| bits[v.index() / 64] |= 1 << (v.index() % 64));
        (bits, parts.to_vec())
    }

    fn remember(&mut self, key: Key, known: Known) {
        if self.memory.words < self.limits.room() {
            let listed = if let Known::Best(_) = known { 64 } else { 0 };
            self.memory.words += 24 + key.0.len() * (1 + listed);
            self.memory.known.insert(key, known);
        }
    }

    /// The best split of the `members` into these `parts`, if it gains at least `floor`.
    fn best(
        &mut self,
        members: Vec<LocalVertex>,
        parts: &[Part],
        floor: i128,
        meter: &mut Meter,
    ) -> Result<Option<Split>, Stopped> {
        if let [part] = *parts {
            return Ok((floor <= 0).then(|| Split { gain: 0, parts: vec![(part, members)] }));
        }
        let key = self.key(&members, parts);
        match self.memory.known.get(&key) {
            Some(Known::Best(split)) => return Ok((split.gain >= floor).then(|| split.clone())),
            Some(&Known::Below(known)) if known <= floor => return Ok(None),
            _ => {}
        }
        let mut found = None;
        self.improve(&members, parts, floor, &mut found, meter)?;
        self.remember(key, found.clone().map_or(Known::Below(floor), Known::Best));
        Ok(found)
    }

    /// As [`best`](Self::best), but keeps in `found` the best split so far, even if it is stopped.
    fn improve(
        &mut self,
        members: &[LocalVertex],
        parts: &[Part],
        floor: i128,
        found: &mut Option<Split>,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let region = self.root.within(members, parts);
        meter.spend(8 * region.link_count() + 64).then_some(()).ok_or(Stopped)?;
        let ([_, positive], choices) = (region.gain_range(), choices(&region).collect_vec());
        let ceiling = if positive > 0 { forest::bound(&region) } else { Some(0) };
        let Some(ceiling) = ceiling.filter(|&ceiling| ceiling >= floor) else { return Ok(()) };
        let mut components = region.pieces(|_, _| true);
        let task = &mut Task { members, parts, region, positive, floor, found };
        if components.set_count() > 1 {
            let sides = task.region.vertices().map(|v| components.find(v).index() == 0).collect();
            let leaves_enough = |share: &u64| {
                parts.len() + 1 - share.count_ones() as usize >= components.set_count()
            };
            let mut shares =
                shares(&task.region, &choices, &sides).into_iter().filter(leaves_enough);
            return shares
                .try_for_each(|share| self.divide(task, &sides, task.parts_of(share), meter));
        }
        if self.memory.beam.is_some() {
            let key = self.key(members, parts);
            for rank in 0.. {
                meter.spend(0).then_some(()).ok_or(Stopped)?;
                let next = self.memory.beam.as_mut().and_then(|it| {
                    it.bond(&key, rank, &task.region, task.floor, self.limits, meter)
                });
                let Some(sides) = next else { return Ok(()) };
                for share in shares(&task.region, &choices, &sides) {
                    self.divide(task, &sides, task.parts_of(share), meter)?;
                }
            }
        }
        for (first_side, fraction) in first_bonds(&task.region) {
            let (instance, limits, least) =
                (bonds(&task.region, &first_side), self.limits, task.least(fraction));
            let counts = if let FirstSide::Free(counts) = first_side { counts } else { 1..=1 };
            let (mut rests, mut gathered) = (BTreeMap::<Classes, Vec<Rest>>::new(), 0);
            let visit = &mut |gain, sides: Sides, meter: &mut Meter| {
                meter.spend(2 * task.region.link_count() + choices.len());
                for share in shares(&task.region, &choices, &sides) {
                    let divided = task.parts_of(share);
                    if parts.len() == 3 && positive == 0 {
                        let is_rest = divided[0].len() == 2;
                        let sides = sides.values().iter().map(|&side| side == is_rest).collect();
                        let [a, b] = divided;
                        rests
                            .entry(if is_rest { a } else { b })
                            .or_default()
                            .push(Rest { gain, sides });
                        gathered += members.len() + size_of::<Rest>();
                    } else if divided.iter().any(|side| counts.contains(&side.len())) {
                        self.divide(task, &sides, divided, meter).ok()?;
                    }
                }
                if gathered > GATHERED_BYTES {
                    gathered = 0;
                    std::mem::take(&mut rests)
                        .into_iter()
                        .try_for_each(|it| self.halve(task, it, meter))
                        .ok()?;
                }
                Some(if task.floor > ceiling { positive + 1 } else { task.least(fraction) })
            };
            engine::for_each_bond(&instance, least, limits, meter, visit).ok_or(Stopped)?;
            rests.into_iter().try_for_each(|rests| self.halve(task, rests, meter))?;
        }
        Ok(())
    }

    /// Splits side `true` of a bond into the first `parts`, and the other side into the others.
    fn divide(
        &mut self,
        task: &mut Task<'_>,
        sides: &Sides,
        [a, b]: [Classes; 2],
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let (gain, [first, second]) = (task.region.gain(sides), sorted_into(task.members, sides));
        let mut sides = [(first, a), (second, b)];
        sides.sort_by_key(|(_, parts)| parts.len());
        let [(few, few_parts), (many, many_parts)] = sides;
        let rest = match task.positive > 0 && few_parts.len() > 1 {
            true => forest::bound(&self.root.within(&many, &many_parts)),
            false => Some(task.positive),
        };
        if let Some(rest) = rest
            && let Some(first) = self.best(few, &few_parts, task.floor - gain - rest, meter)?
            && let Some(second) =
                self.best(many, &many_parts, task.floor - gain - first.gain, meter)?
        {
            let gain = gain + first.gain + second.gain;
            *task.found = Some(Split { gain, parts: [first.parts, second.parts].concat() });
            task.floor = gain + 1;
        }
        Ok(())
    }

    /// As [`divide`](Self::divide) for each of the `rests`, which get the same two `parts`, but
    /// rules out whole clusters of them.
    fn halve(
        &mut self,
        task: &mut Task<'_>,
        (parts, mut rests): (Classes, Vec<Rest>),
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let members = task.members;
        let peeled = (0..3).find(|&i| task.parts_of(1 << i)[1] == parts).unwrap_or(0);
        let (share, local) = (0b111 ^ 1 << peeled, members_of(0b111 ^ 1 << peeled).collect_vec());
        let key_of = |this: &Self, rest: &Rest| {
            this.key(
                members.iter().zip(rest.sides.values()).filter(|it| *it.1).map(|it| it.0),
                &parts,
            )
        };
        rests.retain(|rest| match self.memory.known.get(&key_of(self, rest)) {
            Some(&Known::Below(known)) => known > task.floor - rest.gain,
            _ => true,
        });
        let mut clusters = Cluster::by_gain(rests);
        while let Some(cluster) = clusters.pop() {
            if cluster.0.len() < SMALLEST_CLUSTER {
                cluster.0.iter().try_for_each(|rest| {
                    self.divide(task, &rest.sides, task.parts_of(share), meter)
                })?;
                continue;
            }
            meter.spend(cluster.0.len() * members.len() / 8).then_some(()).ok_or(Stopped)?;
            let needed = cluster.0.iter().map(|rest| task.floor - rest.gain).fold(1, i128::min);
            let counts = cluster.counts(&task.region);
            if cluster.falls_short(&task.region, &local, &counts, needed, self.limits, meter) {
                cluster
                    .0
                    .iter()
                    .for_each(|rest| self.remember(key_of(self, rest), Known::Below(needed)));
            } else {
                clusters.extend(cluster.halves(&counts));
            }
        }
        Ok(())
    }
}

/// Kinds of bonds such that every split of a connected region has one of them, each with the
/// fraction of the cut's cost up to which it must be listed.
fn first_bonds(region: &Instance) -> Vec<(FirstSide, [i128; 2])> {
    let (parts, count, groups) = (region.parts, region.parts as i128, region.grouped_parts());
    let has_cost_off_edges = region.links().any(|(link, gain)| !link.is_edge && gain < 0);
    if groups.is_empty() && !has_cost_off_edges {
        let several = (parts > 4).then(|| (FirstSide::Free(2..=parts - 2), [1, count]));
        return [(FirstSide::Free(1..=1), [2, count])].into_iter().chain(several).collect();
    }
    let fraction = if has_cost_off_edges { [1, 1] } else { [2, count.min(4)] };
    let free = (groups.len() < parts).then_some(FirstSide::Free(1..=1));
    let kinds = groups.into_iter().map(FirstSide::Group).chain(free);
    kinds.take(if parts == 2 { 1 } else { parts }).map(|kind| (kind, fraction)).collect()
}
