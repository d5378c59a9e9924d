//! Work counted in steps, so that the course of a search does not depend on the clock.

use std::time::Instant;

/// Steps between two looks at the clock.
const GLANCE: u64 = 1 << 16;
/// Steps between two signs of life during a long proof.
const BEAT: u64 = 1 << 27;

/// Gives a sign of life now and then, as one effort is spent.
pub(super) struct Heartbeat<'a> {
    sign: &'a mut dyn FnMut(),
    next: u64,
}

impl<'a> Heartbeat<'a> {
    pub(super) fn new(sign: &'a mut dyn FnMut()) -> Self {
        Self { sign, next: BEAT }
    }

    #[inline]
    pub(super) fn follow(&mut self, effort: &Effort) {
        if effort.spent >= self.next {
            self.next = effort.spent + BEAT;
            (self.sign)();
        }
    }
}

/// An allowance of steps, each about as long as looking at a link, that a deadline cuts short.
#[derive(Clone, Debug)]
pub(super) struct Effort {
    steps: u64,
    spent: u64,
    next_glance: u64,
    deadline: Instant,
}

impl Effort {
    pub(super) fn new(steps: u64, deadline: Instant) -> Self {
        Self { steps, spent: 0, next_glance: 0, deadline }
    }

    /// Another allowance with the same deadline.
    pub(super) fn with_steps(&self, steps: u64) -> Self {
        Self::new(steps, self.deadline)
    }

    /// Counts `steps`, and says whether work may go on.
    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> bool {
        self.spent += steps as u64;
        if self.spent >= self.next_glance {
            self.next_glance = self.spent + GLANCE;
            if Instant::now() >= self.deadline {
                self.steps = 0;
            }
        }
        self.spent < self.steps
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    pub(super) fn left(&self) -> u64 {
        self.steps.saturating_sub(self.spent)
    }
}
