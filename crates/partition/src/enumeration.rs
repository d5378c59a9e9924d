//! The exact method for small graphs, under any conditions: a set of vertices is one word.
//!
//! It takes each connected set around one vertex as the next part, and goes on with the rest. What
//! is found out about a rest is kept, so that the work is bounded by the subsets and not by the splits.

use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::{Id, IdVec, Meter};
use bondlp_decomposition::{LocalVertex, ShapeLink};
use bondlp_graph::Demand;
use bondlp_search::parameters::enumeration::{SHARE, SURE_VERTICES};
use bondlp_search::parameters::limits::KEPT_PER_BRANCH;
use bondlp_search::{Advance, Findings, Instance, Labels, Method, Network, Part, State};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::sides::{classes, members_of};

type Set = u64;

/// Some vertices, the parts that they are to make up, and the weight that they must keep in place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Rest {
    vertices: Set,
    parts: Set,
    to_keep: i128,
}

pub(crate) struct Enumeration {
    /// For each vertex, those that an edge joins to it, that must lie with it, and that must not.
    sets: IdVec<LocalVertex, [Set; 3]>,
    groups: IdVec<Part, Set>,
    classes: IdVec<Part, Part>,
    /// What the links of each pair gain, and for each vertex those with which that is over and under 0.
    gains: IdVec<LocalVertex, IdVec<LocalVertex, i128>>,
    signs: IdVec<LocalVertex, [Set; 2]>,
    /// The pairs that have links, by rising gain, and whether one is an edge.
    links: Vec<([LocalVertex; 2], i128, bool)>,
    /// No part has more vertices.
    largest: u32,
    /// No split of a rest gains this much.
    below: FxHashMap<Rest, i128>,
}

fn bit(id: impl Id) -> Set {
    1 << id.index()
}

impl Enumeration {
    /// The recursion is no deeper than twice the vertices.
    pub(crate) fn new(instance: &Instance) -> Option<Self> {
        (instance.vertex_count() <= Set::BITS as usize).then_some(())?;
        let mut sets = IdVec::filled(instance.vertex_count(), [0; 3]);
        for (ShapeLink { ends: [u, v], is_edge, demand }, _) in instance.links() {
            let kinds =
                [is_edge, demand == Some(Demand::Together), demand == Some(Demand::Separate)];
            for kind in kinds.into_iter().positions(|holds| holds) {
                (sets[u][kind], sets[v][kind]) = (sets[u][kind] | bit(v), sets[v][kind] | bit(u));
            }
        }
        let group =
            |part| instance.vertices().filter(|&v| instance.groups[v] == Some(part)).map(bit).sum();
        let links = instance.links().map(|(link, gain)| (ShapeLink { demand: None, ..link }, gain));
        let simple = Network::simple(instance.vertex_count(), links);
        let links = simple.links().map(|(link, gain)| (link.ends, gain, link.is_edge));
        let mut gains = IdVec::filled(sets.len(), IdVec::filled(sets.len(), 0));
        links.clone().for_each(|([u, v], gain, _)| (gains[u][v], gains[v][u]) = (gain, gain));
        let fitting = instance.balance.quantities.iter().filter_map(|quantity| {
            let sums = quantity.loads.values().iter().sorted().scan(0, |sum, load| {
                *sum += load;
                Some(*sum)
            });
            sums.enumerate().filter(|&(_, sum)| sum <= quantity.hull()[1]).map(|it| it.0 + 1).last()
        });
        let parts = Part::first(instance.parts);
        Some(Self {
            sets,
            groups: parts.clone().map(group).collect(),
            classes: if instance.balance.plan.is_some() {
                parts.collect()
            } else {
                classes(instance)
            },
            links: links.sorted_by_key(|link| link.1).collect(),
            largest: fitting.min().unwrap_or(usize::MAX).min(instance.vertex_count()) as u32,
            below: FxHashMap::default(),
            signs: gains
                .values()
                .iter()
                .map(|row| {
                    [1, -1].map(|sign| {
                        row.iter().filter(|it| it.1.signum() == sign).map(|it| bit(it.0)).sum()
                    })
                })
                .collect(),
            gains,
        })
    }

    /// What edges within `set` connect to its vertices `from`.
    #[inline]
    fn reach(&self, from: Set, set: Set) -> Set {
        let (mut reached, mut front) = (from, from);
        while front != 0 {
            front = members_of(front).fold(0, |all, v| all | self.sets[v][0]) & set & !reached;
            reached |= front;
        }
        reached
    }

    /// The least that the splits of a rest lose: all but the dearest links that its parts have room for.
    fn least_loss(&self, rest: Rest) -> i128 {
        let spare = rest.vertices.count_ones() - rest.parts.count_ones();
        let most = (self.largest - 1).min(spare).max(1);
        let mut ends = spare / most * most * (most + 1) + spare % most * (spare % most + 1);
        let (mut kept, mut twice_loss) = ([0; Set::BITS as usize], 0);
        for &(pair, gain, _) in self.links_of(rest).take_while(|link| link.1 < 0) {
            for end in pair.map(Id::index) {
                let is_kept = ends > 0 && kept[end] < most;
                (kept[end], ends) = (kept[end] + u32::from(is_kept), ends - u32::from(is_kept));
                twice_loss -= if is_kept { 0 } else { gain };
            }
        }
        (twice_loss + 1) / 2
    }

    fn links_of(&self, rest: Rest) -> impl Iterator<Item = &([LocalVertex; 2], i128, bool)> {
        self.links.iter().filter(move |([u, v], ..)| (bit(*u) | bit(*v)) & !rest.vertices == 0)
    }

    /// The sum of the positive gains within a rest, and a bound on its splits: by that loss, or the
    /// [plain one](bondlp_search::forest).
    fn ceilings(&self, rest: Rest) -> [i128; 2] {
        let mut trees: [Set; Set::BITS as usize] = std::array::from_fn(|vertex| 1 << vertex);
        let (mut uncut, mut positive, mut loss) =
            (rest.vertices.count_ones() - rest.parts.count_ones(), 0, 0);
        for &([u, v], gain, is_edge) in self.links_of(rest) {
            positive += gain.max(0);
            if is_edge && trees[u.index()] & bit(v) == 0 {
                let tree = trees[u.index()] | trees[v.index()];
                members_of(tree).for_each(|vertex: LocalVertex| trees[vertex.index()] = tree);
                loss += if uncut > 0 { gain.max(0) } else { -gain.min(0) };
                uncut = uncut.saturating_sub(1);
            }
        }
        [positive, positive - loss.max(self.least_loss(rest))]
    }
}

impl Advance for Enumeration {
    fn method(&self) -> Method {
        Method::Enumeration
    }

    fn share(&self, _: &Findings) -> f64 {
        if self.sets.len() <= SURE_VERTICES { 1.0 } else { SHARE }
    }

    fn restarts(&self) -> bool {
        true
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        let instance = state.instance;
        let [vertices, parts] = [instance.vertex_count(), instance.parts]
            .map(|count| Set::MAX >> (Set::BITS as usize - count));
        let to_keep = instance.balance.plan.as_ref().map_or(0, |plan| plan.least);
        let floor = state.gain().map_or(instance.gain_range()[0], |gain| gain + 1);
        let labels = IdVec::filled(instance.vertex_count(), Part::new(0));
        let mut walk = Walk { known: self, instance, state, meter, labels, floor };
        if walk.split(Rest { vertices, parts, to_keep }, 0).is_none() {
            return Continue(());
        }
        state.limit(None);
        Break(())
    }
}

/// One attempt. Its functions give `None` once it is stopped.
struct Walk<'a, 'state> {
    known: &'a mut Enumeration,
    instance: &'a Instance,
    state: &'a mut State<'state>,
    meter: &'a mut Meter,
    labels: Labels,
    /// The least gain that is still of interest.
    floor: i128,
}

/// The next part of a rest.
struct Next {
    rest: Rest,
    part: Part,
    /// What the parts before it gain.
    gain: i128,
    /// For each quantity, its sum so far, its range, and the most that negative loads can take away.
    sums: Vec<(i128, [i128; 2], i128)>,
    /// The least load of the first quantity that any later part needs.
    least_other: i128,
}

impl Walk<'_, '_> {
    fn load(&self, quantity: usize, set: Set) -> i128 {
        members_of(set).map(|vertex| self.instance.balance.quantities[quantity].loads[vertex]).sum()
    }

    /// Goes through the splits of a rest, after parts that `gain` so much.
    fn split(&mut self, rest: Rest, gain: i128) -> Option<()> {
        if rest.parts == 0 && gain >= self.floor && rest.to_keep == 0 {
            self.floor = gain + 1;
            self.state.offer(self.labels.clone());
        }
        self.meter.spend(16).then_some(())?;
        if rest.parts == 0
            || rest.parts.is_power_of_two() && gain < self.floor
            || self.known.below.get(&rest).is_some_and(|&below| gain + below <= self.floor)
        {
            return Some(());
        }
        let (balance, parts) = (&self.instance.balance, members_of::<Part>(rest.parts));
        let keepable = balance
            .plan
            .iter()
            .flat_map(|plan| members_of(rest.vertices).flat_map(|v| &plan.kept[v]));
        if keepable.filter(|it| rest.parts & bit(it.0) != 0).map(|it| it.1).sum::<i128>()
            < rest.to_keep
        {
            return Some(());
        }
        self.meter.spend(self.known.links.len());
        let [positive, ceiling] = self.known.ceilings(rest);
        let grouped = parts.clone().find(|&part| self.known.groups[part] != 0);
        let candidates = grouped.map_or(rest.vertices, |part| self.known.groups[part]);
        let first = members_of(candidates)
            .min_by_key(|&v| (self.known.sets[v][0] & rest.vertices).count_ones())?;
        let mut tried = 0;
        for part in parts
            .clone()
            .filter(|&part| grouped.is_none_or(|own| own == part) && gain + ceiling >= self.floor)
            .collect_vec()
        {
            if tried & bit(self.known.classes[part]) != 0 {
                continue;
            }
            tried |= bit(self.known.classes[part]);
            let others = parts.clone().filter(|&other| other != part);
            let sums = balance.quantities.iter().enumerate().map(|(number, quantity)| {
                let ([low, high], [least, most]) =
                    (quantity.ranges[part], quantity.range_of(others.clone()));
                let (total, negative) = (
                    self.load(number, rest.vertices),
                    members_of(rest.vertices).map(|v| quantity.loads[v].min(0)),
                );
                (
                    0,
                    [low.max(total.saturating_sub(most)), high.min(total.saturating_sub(least))],
                    negative.sum(),
                )
            });
            let least_other = balance
                .quantities
                .first()
                .and_then(|it| others.clone().map(|other| it.ranges[other][0]).min());
            let mut next = Next {
                rest,
                part,
                gain,
                sums: sums.collect(),
                least_other: least_other.unwrap_or(0),
            };
            let barred = others.fold(0, |all, other| all | self.known.groups[other]);
            let required =
                if rest.parts == bit(part) { rest.vertices } else { self.known.groups[part] };
            self.grow(&mut next, first, [0, barred, required], positive)?;
        }
        if self.known.below.len() < self.state.limits.room() / KEPT_PER_BRANCH {
            self.known.below.insert(rest, (self.floor - gain).min(ceiling + 1));
        }
        Some(())
    }

    /// Adds `vertex` to the part, and goes through all that it may then become. The rest gains at
    /// most `ceiling`, by the links at the vertices that are inside so far.
    fn grow(
        &mut self,
        next: &mut Next,
        vertex: LocalVertex,
        [inside, barred, required]: [Set; 3],
        ceiling: i128,
    ) -> Option<()> {
        self.meter.spend(16).then_some(())?;
        let [_, together, apart] = self.known.sets[vertex];
        let mut ceiling =
            ceiling - self.loss(next, vertex, [inside, barred & next.rest.vertices], true);
        let (inside, required) = (inside | bit(vertex), required | together);
        let (mut barred, outside) = (barred & next.rest.vertices, next.rest.vertices & !inside);
        for other in members_of(apart & outside & !barred) {
            (barred, ceiling) =
                (barred | bit(other), ceiling - self.loss(next, other, [inside, barred], false));
        }
        let quantities = &self.instance.balance.quantities;
        next.sums.iter_mut().zip(quantities).for_each(|(sum, it)| sum.0 += it.loads[vertex]);
        if next.gain + ceiling >= self.floor
            && required & barred == 0
            && outside.count_ones() + 1 >= next.rest.parts.count_ones()
            && next.sums.iter().all(|&(sum, [_, high], negative)| sum + negative <= high)
            && self.leaves_room(next, outside, barred)
            && next.gain + ceiling - self.loss_to_come(next, [inside, barred]) >= self.floor
        {
            let is_in_range =
                next.sums.iter().all(|&(sum, [low, high], _)| (low..=high).contains(&sum));
            let has_room = inside.count_ones() < self.known.largest;
            let open = members_of(inside).fold(0, |all, v| all | self.known.sets[v][0])
                & outside
                & !barred;
            for other in members_of::<LocalVertex>(open) {
                if has_room {
                    self.grow(next, other, [inside, barred, required], ceiling)?;
                }
                (barred, ceiling) = (
                    barred | bit(other),
                    ceiling - self.loss(next, other, [inside, barred], false),
                );
                if required & barred != 0 || next.gain + ceiling < self.floor {
                    break;
                }
            }
            if required & outside == 0
                && next.gain + ceiling >= self.floor
                && is_in_range
                && self.leaves_room(next, outside, outside)
            {
                self.take(next, inside)?;
            }
        }
        next.sums.iter_mut().zip(quantities).for_each(|(sum, it)| sum.0 -= it.loads[vertex]);
        Some(())
    }

    /// What is lost at the links between `vertex` and those that are decided, once it goes inside or not.
    #[inline]
    fn loss(
        &self,
        next: &Next,
        vertex: LocalVertex,
        [inside, barred]: [Set; 2],
        goes_inside: bool,
    ) -> i128 {
        let beside_barred = if next.rest.parts.count_ones() == 2 { barred } else { 0 };
        let [with, against] = if goes_inside { [inside, barred] } else { [beside_barred, inside] };
        let [gains, losses] = self.known.signs[vertex];
        let gain = |other: LocalVertex| self.known.gains[vertex][other];
        members_of(with & gains).map(gain).sum::<i128>()
            - members_of(against & losses).map(gain).sum::<i128>()
    }

    /// Of the last two parts, each open vertex joins one, and loses at least the less.
    fn loss_to_come(&mut self, next: &Next, sets @ [inside, barred]: [Set; 2]) -> i128 {
        let open = if next.rest.parts.count_ones() == 2 {
            next.rest.vertices & !inside & !barred
        } else {
            0
        };
        self.meter.spend(2 * open.count_ones() as usize);
        members_of(open)
            .map(|v| self.loss(next, v, sets, true).min(self.loss(next, v, sets, false)))
            .sum()
    }

    /// Whether each piece of the `outside` that has a `barred` vertex can get a part of its own.
    fn leaves_room(&mut self, next: &Next, outside: Set, mut barred: Set) -> bool {
        let mut parts = next.rest.parts.count_ones() - 1;
        while barred != 0 {
            let piece = self.known.reach(1 << barred.trailing_zeros(), outside);
            self.meter.spend(piece.count_ones() as usize / 2);
            let is_light = |&(_, _, negative): &(_, _, i128)| {
                piece != outside && self.load(0, piece) - negative < next.least_other
            };
            if parts == 0 || next.sums.first().is_some_and(is_light) {
                return false;
            }
            (barred, parts) = (barred & !piece, parts - 1);
        }
        true
    }

    fn take(&mut self, next: &Next, inside: Set) -> Option<()> {
        let Rest { vertices, parts, mut to_keep } = next.rest;
        let mut gain = next.gain;
        for vertex in members_of(inside) {
            let [gains, losses] = self.known.signs[vertex];
            gain += members_of(vertices & !inside & (gains | losses))
                .map(|v| self.known.gains[vertex][v])
                .sum::<i128>();
            to_keep -= self
                .instance
                .balance
                .plan
                .as_ref()
                .map_or(0, |plan| plan.kept_in(vertex, next.part));
            self.labels[vertex] = next.part;
        }
        self.split(
            Rest {
                vertices: vertices & !inside,
                parts: parts & !bit(next.part),
                to_keep: to_keep.max(0),
            },
            gain,
        )
    }
}
