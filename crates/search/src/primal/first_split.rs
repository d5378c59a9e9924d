//! Splits in near-linear time, so that there is an answer whatever the time limit.

use std::ops::ControlFlow;

use bondlp_basics::{Id, Meter};
use fastrand::Rng;

use super::growth::grown;
use super::tree_cut::cut_from_tree;
use crate::forest;
use crate::instance::Instance;
use crate::method::Method;
use crate::network::{Labels, Part};
use crate::schedule::Advance;
use crate::state::State;

/// The first turn of a route.
pub struct FirstSplit;

impl Advance for FirstSplit {
    fn method(&self) -> Method {
        Method::FirstSplit
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        let (instance, rng) = (state.instance, &mut Rng::with_seed(state.limits.seed_of(0)));
        if instance.balance.is_empty() {
            let (_, trees) = forest::best_cut(&instance.shape, &instance.gains, instance.parts);
            let (_, classes) = instance.network.contracted(trees);
            state.offer(classes.values().iter().map(|class| Part::new(class.index())).collect());
        }
        // Its steps are few, and only the deadline may cut the routing short.
        let mut own = meter.with_steps(u64::MAX);
        for by_tree in [true, false] {
            if state.gain().is_none() && !state.is_done() && (by_tree || own.spend(0)) {
                drawn(instance, by_tree, rng, &mut own).into_iter().for_each(|it| state.offer(it));
            }
        }
        meter.spend(own.spent() as usize);
        ControlFlow::Break(())
    }
}

/// A random split, roughly in balance, that meets the groups and demands if that comes easily.
/// Without groups it may be cut from a tree, and else it is grown.
pub fn drawn(
    instance: &Instance,
    by_tree: bool,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Option<Labels> {
    meter.spend(16 * instance.link_count());
    let labels = match by_tree && instance.groups.values().iter().all(Option::is_none) {
        true => cut_from_tree(instance, rng)?,
        false => grown(instance, None, rng, meter)?,
    };
    let is_broken = instance.has_demands() && instance.unmet(&labels) > 0;
    is_broken.then(|| grown(instance, Some(&labels), rng, meter)).flatten().or(Some(labels))
}
