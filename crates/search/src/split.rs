//! A split, with how far it is from all that is asked.

use crate::instance::Instance;
use crate::network::Labels;

/// Connected parts, which need not meet all that is asked.
#[derive(Clone, Debug)]
pub struct Split {
    /// The part of each vertex.
    pub labels: Labels,
    /// What the links between the parts gain.
    pub gain: i128,
    /// How many demands and members of groups it gets wrong.
    pub unmet: usize,
    /// How far it is from the balance. It is 0 just if it meets that.
    pub miss: f64,
}

impl Split {
    /// Weighs a split, and numbers its parts in the way that suits better.
    pub fn new(instance: &Instance, labels: Labels) -> Self {
        debug_assert!(instance.is_split(&labels));
        let gain = instance.gain(&labels);
        let weigh = |labels: Labels| {
            let (unmet, miss) = (instance.unmet(&labels), instance.balance.miss(&labels));
            Self { labels, gain, unmet, miss }
        };
        let given = weigh(labels);
        let other = (!given.is_feasible()).then(|| instance.renumbered(&given.labels)).flatten();
        other.map(weigh).filter(|other| other.beats(&given, 0)).unwrap_or(given)
    }

    /// Whether it meets all that is asked.
    pub fn is_feasible(&self) -> bool {
        self.unmet == 0 && self.miss == 0.0
    }

    /// Whether it comes nearer to all that is asked, or as near and gains over `margin` more.
    pub fn beats(&self, other: &Self, margin: i128) -> bool {
        (self.unmet, self.miss, other.gain + margin) < (other.unmet, other.miss, self.gain)
    }
}
