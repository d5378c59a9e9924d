//! A question as the search takes it.

use std::cmp::Reverse;
use std::ops::Deref;

use bondlp_basics::{Groups, Id, IdVec, UnionFind};
use bondlp_decomposition::{LocalVertex, Shape};
use bondlp_graph::Demand;
use itertools::Itertools;

use crate::balance::{Balance, Imbalance, Plan, Quantity};
use crate::network::{Classes, Labels, Network, Part};
use crate::parameters::local_search::SCARCE_ONE_IN;

/// Asks for the connected parts of most gain that meet the demands, the groups and the balance.
#[derive(Clone, Debug)]
pub struct Instance {
    /// With two parts, its pins are the groups.
    pub network: Network<i128>,
    /// How many parts there are.
    pub parts: usize,
    /// The part in which each vertex must lie.
    pub groups: IdVec<LocalVertex, Option<Part>>,
    /// What the parts must hold.
    pub balance: Balance,
}

impl Deref for Instance {
    type Target = Network<i128>;

    fn deref(&self) -> &Network<i128> {
        &self.network
    }
}

impl Instance {
    /// Takes linear time.
    pub fn new(
        mut network: Network<i128>,
        parts: usize,
        groups: IdVec<LocalVertex, Option<Part>>,
        balance: Balance,
    ) -> Self {
        let pin = |vertex| Some((vertex, groups[vertex].filter(|_| parts == 2)?.index() == 1));
        network.shape.pins = groups.ids().filter_map(pin).collect();
        Self { network, parts, groups, balance }
    }

    /// Asks for a bond of a connected shape.
    pub fn of_bonds(shape: &Shape, gains: impl Iterator<Item = i128>, balance: Balance) -> Self {
        let mut groups = IdVec::filled(shape.vertex_count, None);
        shape.pins.iter().for_each(|&(pin, side)| groups[pin] = Some(Part::new(side.into())));
        let links = shape.links.values().iter().copied().zip(gains);
        Self::new(Network::new(shape.vertex_count, links), 2, groups, balance)
    }

    /// Of two parts, the balance as the exact methods know it. `None` if it rules no bond out.
    pub fn imbalance(&self) -> Option<Imbalance> {
        self.balance.imbalance(self.shape.pins.first().copied())
    }

    /// The parts that have a group, in rising order.
    pub fn grouped_parts(&self) -> Vec<Part> {
        self.groups.values().iter().flatten().copied().sorted_unstable().dedup().collect()
    }

    /// Whether each vertex holds something that every part needs and few vertices have, as a source does.
    pub(crate) fn scarce_vertices(&self) -> IdVec<LocalVertex, bool> {
        let holders =
            |quantity: &Quantity| quantity.loads.values().iter().filter(|&&load| load > 0).count();
        let needed = self
            .balance
            .quantities
            .iter()
            .filter(|it| it.hull()[0] > 0)
            .min_by_key(|it| holders(it));
        let scarce = needed.filter(|it| SCARCE_ONE_IN * holders(it) <= self.vertex_count());
        self.vertices().map(|vertex| scarce.is_some_and(|it| it.loads[vertex] > 0)).collect()
    }

    /// Whether some link has a demand.
    pub fn has_demands(&self) -> bool {
        self.shape.links.values().iter().any(|link| link.demand.is_some())
    }

    /// Asks to split the `members` into these `parts`, which it numbers in their order. It has no
    /// limit on what leaves a plan.
    pub fn within(&self, members: &[LocalVertex], parts: &[Part]) -> Self {
        let local = self.positions(parts);
        let groups = members.iter().map(|&vertex| local[self.groups[vertex]?]);
        let balance = self.balance.within(members, parts);
        Self::new(self.network.within(members), parts.len(), groups.collect(), balance)
    }

    fn positions(&self, parts: &[Part]) -> IdVec<Part, Option<Part>> {
        let mut positions = IdVec::filled(self.parts, None);
        parts.iter().enumerate().for_each(|(i, &part)| positions[part] = Some(Part::new(i)));
        positions
    }

    /// Asks to draw some `parts` of a split anew, while the others stay. Also gives their vertices,
    /// and their present labels.
    pub fn redrawing(&self, labels: &Labels, parts: &[Part]) -> (Self, Vec<LocalVertex>, Labels) {
        let local = self.positions(parts);
        let (members, own): (Vec<_>, Labels) =
            labels.iter().filter_map(|(vertex, &part)| Some((vertex, local[part]?))).unzip();
        let mut region = self.within(&members, parts);
        region.balance.plan = self.balance.plan.as_ref().map(|plan| {
            let mut kept = Groups::default();
            for &vertex in &members {
                kept.push(
                    plan.kept[vertex].iter().filter_map(|&(part, w)| Some((local[part]?, w))),
                );
            }
            let inside: i128 = members.iter().map(|&v| plan.kept_in(v, labels[v])).sum();
            Plan { kept, least: plan.least - plan.kept_by(labels) + inside }
        });
        (region, members, own)
    }

    /// The question in which each of the `sets` is one vertex. None holds two groups.
    pub fn contracted(&self, sets: UnionFind<LocalVertex>) -> (Self, Classes) {
        let (network, classes) = self.network.contracted(sets);
        let mut groups = IdVec::filled(network.vertex_count(), None);
        classes.iter().for_each(|(v, &class)| groups[class] = groups[class].or(self.groups[v]));
        let balance = self.balance.contracted(&classes, network.vertex_count());
        (Self::new(network, self.parts, groups, balance), classes)
    }

    /// Whether each part is connected, and none is empty.
    pub fn is_split(&self, labels: &Labels) -> bool {
        let firsts = self.pieces(|u, v| labels[u] == labels[v]).into_representatives();
        let parts = self.vertices().filter(|&v| firsts[v] == v).map(|v| labels[v]);
        parts.sorted_unstable().eq(Part::first(self.parts))
    }

    /// The demands that a split breaks, and the vertices that lie outside their group's part.
    pub(crate) fn unmet(&self, labels: &Labels) -> usize {
        let broken = self.shape.links.values().iter().filter(|link| {
            let is_cut = || labels[link.ends[0]] != labels[link.ends[1]];
            link.demand.is_some_and(|demand| is_cut() != (demand == Demand::Separate))
        });
        broken.count()
            + labels.iter().filter(|&(v, &p)| self.groups[v].is_some_and(|g| g != p)).count()
    }

    /// The same split with its parts numbered in another way that may suit better: to keep much of
    /// the plan, or of two the other way round.
    pub(crate) fn renumbered(&self, labels: &Labels) -> Option<Labels> {
        let mut numbers = IdVec::<Part, Option<Part>>::filled(self.parts, None);
        if self.parts == 2 {
            numbers = Part::first(2).rev().map(Some).collect();
        } else {
            let plan = self.balance.plan.as_ref()?;
            let pairs = labels
                .iter()
                .flat_map(|(v, &own)| plan.kept[v].iter().map(move |&(part, w)| ([own, part], w)));
            let overlaps = pairs.into_grouping_map().sum().into_iter();
            let overlaps = overlaps.sorted_by_key(|&(pair, weight)| (Reverse(weight), pair));
            let groups = self.grouped_parts().into_iter().map(|part| [part; 2]);
            let others = Part::first(self.parts).cartesian_product(Part::first(self.parts));
            let mut is_taken = IdVec::filled(self.parts, false);
            for [own, part] in groups.chain(overlaps.map(|it| it.0)).chain(others.map(Into::into)) {
                if numbers[own].is_none() && !is_taken[part] && self.balance.treats_alike(own, part)
                {
                    (numbers[own], is_taken[part]) = (Some(part), true);
                }
            }
        }
        labels.values().iter().map(|&part| numbers[part]).collect()
    }
}
