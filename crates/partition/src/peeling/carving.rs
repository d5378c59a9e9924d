//! Peeling with a beam, for ranges so narrow that annealing never meets them. It carves off one of
//! the few lightest parts around the heaviest vertex, and goes on with the rest (after Buchanan,
//! Ezazipour and Shahmizad, *A widespread belief about county splits in political districting plans is
//! wrong*). It proves nothing.

use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::Meter;
use bondlp_search::parameters::peeling::{CARVING_SHARE, CARVING_WAITS};
use bondlp_search::parameters::schedule::SLOW_SHARE;
use bondlp_search::{Advance, Findings, Instance, Method, State};

use super::attempt::{Attempt, Memory};

pub(crate) struct Carving {
    memory: Memory,
    /// The turns that it still leaves to local search, which mostly finds a split first.
    waits: usize,
    has_found: bool,
}

impl Carving {
    /// For an instance that peeling takes.
    pub(crate) fn new(instance: &Instance) -> Option<Self> {
        let applies = instance.is_light() && !instance.balance.quantities.is_empty();
        applies.then(|| Self {
            memory: Memory::with_beam(),
            waits: CARVING_WAITS,
            has_found: false,
        })
    }
}

impl Advance for Carving {
    fn method(&self) -> Method {
        Method::Carving
    }

    fn share(&self, _: &Findings) -> f64 {
        if self.waits == 0 { CARVING_SHARE } else { SLOW_SHARE }
    }

    /// It ends if another method is the first to find a split.
    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        while self.has_found || state.gain().is_none() {
            if self.waits > 0 {
                self.waits -= 1;
                return Continue(());
            }
            let (known, [bottom, _]) = (state.gain(), state.instance.gain_range());
            let (_, outcome) =
                Attempt::run(&mut self.memory, known.map_or(bottom, |gain| gain + 1), state, meter);
            self.has_found |= state.gain() > known;
            if outcome.is_err() {
                return Continue(());
            } else if !self.memory.widen_beam() {
                break;
            }
        }
        Break(())
    }
}
