//! The pace of a method that asks for the splits above an ever lower threshold of gain. Its work
//! grows so steeply that the earlier thresholds cost little beside the last.

use crate::parameters::threshold::{SLIGHT_STEPS, TOO_STEEP};

/// Lengthens its stride while the work grows slowly, and shortens it when that grows too fast.
#[derive(Clone, Debug)]
pub struct Threshold {
    stride: i128,
    last_steps: u64,
}

impl Threshold {
    /// Begins with a typical gain as its stride.
    pub fn new(stride: i128) -> Self {
        Self { stride, last_steps: 0 }
    }

    /// The next threshold, if no split gains more than `ceiling` and none below `lowest` is wanted.
    pub fn next(&self, ceiling: i128, lowest: i128) -> i128 {
        // A last short stride would cost as much again.
        Some(ceiling + 1 - self.stride)
            .filter(|next| next - lowest > self.stride / 2)
            .unwrap_or(lowest)
    }

    /// How many strides a distance takes.
    pub fn strides(&self, distance: i128) -> i128 {
        distance / self.stride
    }

    /// Hears of the steps that a threshold took, which lay so far above the lowest.
    pub fn record(&mut self, steps: u64, distance: i128) {
        if steps < SLIGHT_STEPS || 2 * steps < 3 * self.last_steps {
            self.stride = (2 * self.stride).min(distance + 1).max(1);
        } else if self.is_too_steep(2 * steps) {
            self.shorten();
        }
        self.last_steps = steps;
    }

    /// Whether a threshold that has taken these steps lies too far below the last.
    pub fn is_too_steep(&self, steps: u64) -> bool {
        steps > TOO_STEEP * self.last_steps.max(SLIGHT_STEPS)
    }

    /// Halves the stride, and says whether that was possible.
    pub fn shorten(&mut self) -> bool {
        let halved = (self.stride / 2).max(1);
        std::mem::replace(&mut self.stride, halved) > halved
    }
}
