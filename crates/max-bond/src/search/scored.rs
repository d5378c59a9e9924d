//! An instance as the methods for bonds see it: simple, with gains of 64 bits where those suffice.
//! Demands and groups are scores, so that heuristics can start from a bond that breaks some.

use std::ops::Deref;

use bondlp_basics::{IdVec, UnionFind};
use bondlp_decomposition::{LocalVertex, ShapeLink};
use bondlp_graph::Demand;
use bondlp_search::{Classes, Imbalance, Instance, Network, Sides};

use crate::gain::{Gain, Weight};

/// A bond, by its sides.
#[derive(Clone, Debug)]
pub(crate) struct Candidate<W> {
    pub(crate) sides: Sides,
    pub(crate) gain: Gain<W>,
}

impl<W: Weight> Candidate<W> {
    pub(crate) fn keep_better(&mut self, other: Self) {
        if other.gain > self.gain {
            *self = other;
        }
    }
}

pub(crate) struct Scored<W> {
    /// It has no demands and no pins.
    network: Network<Gain<W>>,
    pub(crate) balance: Option<Imbalance>,
}

impl<W> Deref for Scored<W> {
    type Target = Network<Gain<W>>;

    fn deref(&self) -> &Self::Target {
        &self.network
    }
}

impl<W: Weight> Scored<W> {
    /// Ties each pin to the one before it by a non-edge. `None` if two demands on one pair conflict.
    pub(crate) fn new(instance: &Instance) -> Option<Self> {
        let ties = instance.shape.pins.windows(2).map(|two| {
            let demand =
                Some(if two[0].1 == two[1].1 { Demand::Together } else { Demand::Separate });
            (ShapeLink { ends: [two[0].0, two[1].0], is_edge: false, demand }, 0)
        });
        let links = instance.links().chain(ties).map(|(link, gain)| {
            let demands = link.demand.map_or(0, |it| if it == Demand::Separate { 1 } else { -1 });
            (ShapeLink { demand: None, ..link }, Gain { demands, weight: W::narrowed(gain) })
        });
        let separations: i64 = links.clone().map(|(_, gain)| gain.demands.max(0)).sum();
        let balance = (instance.parts == 2).then(|| instance.imbalance()).flatten();
        let scored = Self { network: Network::simple(instance.vertex_count(), links), balance };
        (scored.all_demands() == separations).then_some(scored)
    }

    /// The network in which each of the `sets` is one vertex, and the vertex that each has become.
    pub(crate) fn contracted(&self, sets: UnionFind<LocalVertex>) -> (Self, Classes) {
        let (network, classes) = self.network.contracted(sets);
        let balance = self.balance.as_ref().map(|balance| {
            let mut loads = IdVec::filled(network.vertex_count(), 0);
            classes.iter().for_each(|(vertex, &class)| loads[class] += balance.loads[vertex]);
            Imbalance { loads, gap: balance.gap }
        });
        (Self { network, balance }, classes)
    }

    /// The most that the demands can count.
    pub(crate) fn all_demands(&self) -> i64 {
        self.gains.values().iter().map(|gain| gain.demands.max(0)).sum()
    }

    #[inline]
    pub(crate) fn load(&self, vertex: LocalVertex) -> i128 {
        self.balance.as_ref().map_or(0, |balance| balance.loads[vertex])
    }

    /// The weight on side 1 less that on side 0.
    pub(crate) fn imbalance(&self, sides: &Sides) -> i128 {
        self.vertices().map(|v| if sides[v] { self.load(v) } else { -self.load(v) }).sum()
    }

    /// How far an imbalance lies outside what is allowed.
    #[inline]
    pub(crate) fn excess(&self, imbalance: i128) -> i128 {
        self.balance.as_ref().map_or(0, |balance| balance.excess(imbalance))
    }

    /// Weighs a bond.
    pub(crate) fn candidate(&self, sides: Sides) -> Candidate<W> {
        Candidate { gain: self.gain(&sides), sides }
    }

    /// Makes a bond of any cut that parts the two anchors. It cuts no edge that the cut does not.
    pub(crate) fn repair(&self, sides: &Sides, anchors: [LocalVertex; 2]) -> Sides {
        let first = self.pieces(|u, v| sides[u] == sides[v]).into_representatives();
        let is_outside = |v| first[v] != first[anchors[0]];
        // Every other piece of the outside borders the first anchor's piece, and joins it.
        let second = self.pieces(|u, v| is_outside(u) && is_outside(v)).into_representatives();
        self.vertices().map(|v| second[v] == second[anchors[1]]).collect()
    }
}
