//! The minimum-cut bound, which is exact when the lightest bond is sought.
//!
//! A link of negative gain has its loss as its capacity. A bond gains at most all positive gains,
//! less a minimum cut; and it either parts the ends of the best link or forgoes that link.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::LocalVertex;
use bondlp_search::{Advance, Method, State, labels_of};

use crate::gain::{Gain, Weight};
use crate::search::flow::{Flow, Levels, Terminals};
use crate::search::scored::Scored;

pub(crate) struct MinimumCut<W>(pub(crate) Arc<Scored<W>>);

impl<W: Weight> Advance for MinimumCut<W> {
    fn method(&self) -> Method {
        Method::MinimumCut
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        let (network, zero) = (&*self.0, Gain::default());
        let gains = || network.gains.values().iter().copied();
        let Some((best_link, &best_gain)) = network.gains.iter().max_by_key(|&(_, gain)| gain)
        else {
            return Break(());
        };
        if gains().all(|gain| gain >= zero) {
            return Break(());
        }
        if !meter.spend(network.link_count()) {
            return Continue(());
        }
        let all = gains().filter(|&gain| gain > zero).sum::<Gain<W>>().weight;
        let loss_of = |gain: Gain<W>| (W::default() - gain.weight).max(W::default());
        // More than any bond can lose that meets the demands.
        let too_much = gains().fold(W::narrowed(1), |sum, gain| sum + loss_of(gain))
            + best_gain.weight.max(W::default());
        let mut flow = Flow::new(gains().map(|gain| match gain.demands {
            ..0 => too_much,
            0 => loss_of(gain),
            1.. => W::default(),
        }));
        let forgone = if best_gain.demands > 0 { too_much } else { best_gain.max(zero).weight };

        let order = order(network, network.shape.links[best_link].ends);
        let (mut levels, mut is_sink) =
            (Levels::new(order.len()), IdVec::filled(order.len(), false));
        let known = state.gain().map(|gain| all - W::narrowed(gain));
        let (mut least_loss, mut narrowest) = (known.unwrap_or(too_much), None);
        for turn in 1..order.len() {
            is_sink[order[turn - 1]] = true;
            let terminals =
                Terminals { sources: &order[turn..=turn], is_sink: &is_sink, are_near: true };
            let mut loss = if turn == 1 { W::default() } else { forgone };
            while loss < least_loss {
                match flow.augment(network, &terminals, &mut levels, meter) {
                    Some(more) => loss = loss + more,
                    None => (least_loss, narrowest) = (loss, Some(levels.reached.clone())),
                }
                if !meter.spend(0) {
                    return Continue(());
                }
            }
        }
        let Some(side) = narrowest else {
            state.limit(None);
            return Break(());
        };
        let mut sides = IdVec::filled(order.len(), false);
        side.iter().for_each(|&vertex| sides[vertex] = true);
        state.offer(labels_of(&network.repair(&sides, [side[0], order[0]])));
        state.limit(Some((all - least_loss).into()));
        Break(())
    }
}

/// Any cut parts some vertex from all before it, which are the sinks of its flow. In breadth-first
/// order those are near. Hubs come early, as no search goes through a sink.
fn order<W: Weight>(network: &Scored<W>, first: [LocalVertex; 2]) -> Vec<LocalVertex> {
    let mut is_listed = IdVec::filled(network.vertex_count(), false);
    let mut is_fresh = |vertex: &LocalVertex| !std::mem::replace(&mut is_listed[*vertex], true);
    let hubs =
        network.vertices().filter(|&v| network.half_edges[v].len() > network.link_count().isqrt());
    let mut order: Vec<_> = first.into_iter().chain(hubs).filter(&mut is_fresh).collect();
    for next in 0..network.vertex_count() {
        order.extend(network.neighbours(order[next]).filter(&mut is_fresh));
    }
    order
}
