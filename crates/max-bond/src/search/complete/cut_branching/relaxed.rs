//! The minimum cut around each part, given where each vertex may lie.

use std::sync::Arc;

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::LocalVertex;
use bondlp_search::branch_and_bound::Decision;

use super::fixing::{Allowed, propagate};
use crate::gain::Weight;
use crate::search::flow::{Flow, Levels, Terminals};
use crate::search::scored::Scored;

/// The part whose minimum cut takes in each vertex. The least such cuts do not overlap.
pub(super) type Claims = IdVec<LocalVertex, Option<u32>>;

/// A flow from the vertices that must lie in a part to those that cannot.
#[derive(Clone)]
struct Isolation<W> {
    flow: Flow<W>,
    value: i128,
    /// The least side of a minimum cut, once the flow is a maximum.
    side: Option<IdVec<LocalVertex, bool>>,
}

#[derive(Clone)]
pub(super) struct Relaxed<W> {
    pub(super) allowed: Allowed,
    parts: usize,
    /// One for each part; but of two parts, the first stands for both.
    isolations: Vec<Arc<Isolation<W>>>,
}

impl<W: Weight> Relaxed<W> {
    pub(super) fn new(allowed: Allowed, parts: usize, capacities: &[W]) -> Self {
        let none = Arc::new(Isolation {
            flow: Flow::new(capacities.iter().copied()),
            value: 0,
            side: None,
        });
        Self { allowed, parts, isolations: vec![none; if parts == 2 { 1 } else { parts }] }
    }

    /// Twice the least that a split loses.
    pub(super) fn twice_loss(&self) -> i128 {
        self.isolations.iter().cycle().take(self.parts).map(|isolation| isolation.value).sum()
    }

    pub(super) fn claims(&self) -> Claims {
        let claim = |vertex| {
            let has = |isolation: &Arc<Isolation<W>>| {
                isolation.side.as_ref().is_some_and(|side| side[vertex])
            };
            self.isolations
                .iter()
                .position(has)
                .map(|part| part as u32)
                .or((self.parts == 2).then_some(1))
        };
        self.allowed.ids().map(claim).collect()
    }

    /// Takes more decisions, and makes the flows maximal. `None` if a part cannot be connected, or
    /// if `meter` runs out.
    pub(super) fn decide(
        &self,
        network: &Scored<W>,
        decisions: &[Decision],
        levels: &mut Levels,
        meter: &mut Meter,
    ) -> Option<Self> {
        let mut next = self.clone();
        let is_new = self.isolations[0].side.is_none();
        propagate(
            network,
            &mut next.allowed,
            decisions,
            if is_new { self.parts } else { 0 },
            meter,
        )?;
        for (part, isolation) in next.isolations.iter_mut().enumerate() {
            let (own, allowed) = (1 << part, next.allowed.values());
            let agrees =
                |(&inside, &may): (&bool, &u64)| if inside { may & own != 0 } else { may != own };
            if isolation
                .side
                .as_ref()
                .is_some_and(|side| side.values().iter().zip(allowed).all(agrees))
            {
                continue;
            }
            let sources: Vec<_> = network.vertices().filter(|&v| next.allowed[v] == own).collect();
            let is_sink = &allowed.iter().map(|may| may & own == 0).collect();
            let terminals = Terminals { sources: &sources, is_sink, are_near: false };
            let Isolation { flow, value, side } = Arc::make_mut(isolation);
            while let Some(more) = flow.augment(network, &terminals, levels, meter) {
                *value += more.into();
                meter.spend(0).then_some(())?;
            }
            let side = side.insert(IdVec::filled(allowed.len(), false));
            levels.reached.iter().for_each(|&vertex| side[vertex] = true);
        }
        meter.spend(network.link_count()).then_some(next)
    }
}
