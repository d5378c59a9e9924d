//! A sum of rows that hold for every split, and its bound, in exact arithmetic.
//!
//! If every split has `sum of load_e x_e >= R`, then for each t >= 0 its cost is at least
//!
//! ```text
//! t R - sum of max(0, t load_e - cost_e)
//! ```
//!
//! as no x_e is over 1. Loads are rounded up, and R and the costs down.

use bondlp_basics::{IdVec, Meter};
use bondlp_decomposition::LocalLink;
use itertools::Itertools;
use num_integer::Integer;

/// Every split has `sum of coefficient x >= right_side`. No coefficient is over that, which is below 2^32.
#[derive(Default)]
pub(super) struct Row {
    pub(super) terms: Vec<(LocalLink, u32)>,
    pub(super) right_side: u32,
}

/// The binary places of a multiplier.
const PLACES: u32 = 24;

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) load: u64,
    cost: u64,
}

pub(super) struct Sum {
    pub(super) links: IdVec<LocalLink, Link>,
    right_side: u64,
    /// A cost is divided by the first, and multiplied by 2 to the power of the second.
    divisor: i128,
    shift: i32,
    most: i128,
}

impl Sum {
    /// No cost is more, once it is scaled.
    pub(super) const MOST: u64 = 1 << 40;

    /// The empty sum. Costs over `most` count as that.
    pub(super) fn new(gains: &IdVec<LocalLink, i128>, most: i128) -> Self {
        // Every split of interest loses a multiple of this.
        let divisor = gains
            .values()
            .iter()
            .filter(|&&gain| -gain < most)
            .fold(0, |all, gain| gain.gcd(&all))
            .max(1);
        let most = Integer::div_ceil(&most, &divisor);
        let shift = Self::MOST.ilog2() as i32 - 1 - most.ilog2() as i32;
        let link = |gain: &i128| {
            let cost = most.min(-gain / divisor);
            let cost = (cost << shift.max(0) >> -shift.min(0)) as u64;
            // A link without a cost is full from the start.
            Link { load: u64::from(cost == 0), cost }
        };
        Self {
            links: gains.values().iter().map(link).collect(),
            right_side: 0,
            divisor,
            shift,
            most: most * divisor,
        }
    }

    /// Whether its units still suit, now that no split which loses `most` is of interest.
    pub(super) fn is_fine_enough(&self, most: i128) -> bool {
        most >= self.most >> 10
    }

    /// Whether it has outgrown any bound of use, which happens only if rows contradict each other.
    pub(super) fn is_full(&self) -> bool {
        self.right_side >= Self::MOST << 12
    }

    /// A link's load as a share of its cost, and what each unit adds to that.
    #[inline]
    pub(super) fn use_of(&self, link: LocalLink) -> (f32, f32) {
        let Link { load, cost } = self.links[link];
        let per_unit = 1.0 / cost.max(1) as i64 as f32;
        (load as i64 as f32 * per_unit, per_unit)
    }

    /// Adds the multiple of a row whose right side is about `amount`.
    pub(super) fn add(&mut self, row: &Row, amount: f32) {
        let multiplier =
            (u128::from((amount as u64).min(Self::MOST)) << PLACES) / u128::from(row.right_side);
        let multiplier = if self.is_full() { 0 } else { multiplier };
        for &(link, coefficient) in &row.terms {
            self.links[link].load +=
                (multiplier * u128::from(coefficient)).div_ceil(1 << PLACES) as u64;
        }
        self.right_side += ((multiplier * u128::from(row.right_side)) >> PLACES) as u64;
    }

    /// Takes a share of all rows away.
    pub(super) fn fade(&mut self, share: f32) {
        let kept = ((1.0 - f64::from(share.clamp(0.0, 0.5))) * f64::from(1 << PLACES)) as u128;
        for link in self.links.values_mut() {
            link.load = (u128::from(link.load) * kept).div_ceil(1 << PLACES) as u64;
        }
        self.right_side = ((u128::from(self.right_side) * kept) >> PLACES) as u64;
    }

    /// The least that a split loses, unless it loses `most`; and the same before it is rounded up.
    pub(super) fn bound(&self, meter: &mut Meter) -> (i128, f64) {
        meter.spend(6 * self.links.len());
        // The bound rises with t for as long as the links that overflow have less load than R.
        let ratio = |link: &Link| {
            if link.load == 0 { f32::MAX } else { link.cost as f32 / link.load as f32 }
        };
        let ratios = self.links.values().iter().map(|link| (ratio(link).to_bits(), link.load));
        let mut overflow = 0_u64;
        let best = ratios.sorted_unstable_by_key(|it| it.0).find(|&(_, load)| {
            overflow = overflow.saturating_add(load);
            overflow >= self.right_side
        });
        let t = (best.map_or(f32::MAX, |it| f32::from_bits(it.0)).min(256.0) * (1 << PLACES) as f32)
            as i128;
        let excess =
            |link: &Link| (t * i128::from(link.load) - (i128::from(link.cost) << PLACES)).max(0);
        let value = self
            .links
            .values()
            .iter()
            .map(excess)
            .fold(t * i128::from(self.right_side), i128::saturating_sub);
        let (value, places) =
            (value.clamp(0, i128::from(Self::MOST) << PLACES), PLACES as i32 + self.shift);
        let whole = -(-value << -places.min(0) >> places.max(0));
        (
            (whole * self.divisor).min(self.most),
            value as f64 * 0.5_f64.powi(places) * self.divisor as f64,
        )
    }
}
