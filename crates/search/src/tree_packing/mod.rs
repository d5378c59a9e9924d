//! A bound on light splits of any graph into any number of parts, by packing tree inequalities.
//!
//! Let x_e be 1 if the link e is cut. Let no vertex weigh less than 0, and no part more than U. Take a
//! rooted tree T of links with r = w(T) - U > 0. Then
//!
//! ```text
//! sum over e in T of  min(r, the weight below e) x_e  >=  r
//! ```
//!
//! because at least r of the tree's weight lies outside the root's part, and so below a cut link. The
//! groups give such weights too, as no part holds two of them; and of a spanning tree, k - 1 links are cut.
//!
//! Any sum of these rows gives a bound (`sum.rs`). To choose them, a link's length grows exponentially
//! with its load, as a share of its cost. A tree of shortest paths (`trees.rs`) whose row fails at those
//! lengths is added until it is tight. All rows fade, so that poor early ones make room, and as they do
//! the lengths are made steeper. Floating point only makes these choices.

mod sum;
#[cfg(test)]
mod tests;
mod trees;

use std::ops::ControlFlow::{self, Break, Continue};

use bondlp_basics::{Id, IdVec, Meter};
use bondlp_decomposition::LocalLink;
use bondlp_graph::Demand;
use fastrand::Rng;
use itertools::Itertools;

use crate::inseparable::inseparable;
use crate::instance::Instance;
use crate::method::Method;
use crate::network::Part;
use crate::parameters::schedule::SLOW_SHARE;
use crate::parameters::tree_packing::*;
use crate::schedule::Advance;
use crate::state::{Findings, State};
use sum::{Row, Sum};
use trees::{Family, Trees};

/// The method, which sets itself up in its first turn.
pub struct TreePacking {
    rng: Rng,
    packing: Option<Packing>,
    /// Its own bound on the loss, with its fraction, after the last two turns.
    losses: [f64; 2],
    /// The steps for which it still has its whole share.
    head_start: u64,
}

impl TreePacking {
    /// `None` unless the question is light.
    pub fn new(instance: &Instance, seed: u64) -> Option<Self> {
        instance.is_light().then(|| Self {
            rng: Rng::with_seed(seed),
            packing: None,
            losses: [0.0; 2],
            head_start: CATCHING_UP_PER_LINK * instance.link_count() as u64,
        })
    }
}

impl Advance for TreePacking {
    fn method(&self) -> Method {
        Method::TreePacking
    }

    /// It gives way once it hardly gains, or does not catch up with the best bound.
    fn share(&self, found: &Findings) -> f64 {
        let ([before, now], best) = (self.losses, -found.incumbent.bound().unwrap_or(0) as f64);
        let is_promising = now - before > LEAST_GROWTH * now && now + (now - before) + 1.0 > best;
        if is_promising || self.head_start > 0 { SHARE } else { SLOW_SHARE }
    }

    fn advance(&mut self, state: &mut State<'_>, meter: &mut Meter) -> ControlFlow<()> {
        let (instance, total) = (state.instance, -state.instance.gain_range()[0]);
        let most = state.gain().map_or(total, |gain| -gain) + 1;
        self.head_start = self.head_start.saturating_sub(meter.left());
        self.packing.take_if(|packing| !packing.sum.is_fine_enough(most));
        if self.packing.is_none() && !meter.spend(SETUP_PER_LINK * instance.link_count()) {
            return Continue(());
        }
        let packing = self.packing.get_or_insert_with(|| Packing::new(instance, most));
        self.losses[0] = self.losses[1];
        while meter.spend(0) && !state.is_done() {
            if packing.sum.is_full() {
                return Break(());
            }
            packing.add_batches(&mut self.rng, meter);
            let (loss, with_fraction) = packing.sum.bound(meter);
            self.losses[1] = self.losses[1].max(with_fraction);
            state.limit((loss <= total).then_some(-loss));
        }
        Continue(())
    }
}

struct Packing {
    trees: Trees,
    sum: Sum,
    /// The families of rows, which take turns.
    families: Vec<Family>,
    /// A link's length is exp(steepness (load / cost - 1)), or 1 if that is less.
    steepness: f32,
    lengths: IdVec<LocalLink, f32>,
    /// For each link of a row: its coefficient, the logarithm of its length, and how fast that rises.
    terms: [Vec<f32>; 3],
}

impl Packing {
    /// For the splits that lose less than `most`.
    fn new(instance: &Instance, most: i128) -> Self {
        let mut sets = inseparable(instance);
        let together = instance.links().filter(|(link, _)| link.demand == Some(Demand::Together));
        sets.union_all(together.map(|(link, _)| link.ends));
        let members = instance.vertices().filter(|&vertex| instance.groups[vertex].is_some());
        let members = members.sorted_by_key(|&vertex| instance.groups[vertex]).tuple_windows();
        sets.union_all(
            members.filter(|&(u, v)| instance.groups[u] == instance.groups[v]).map(Into::into),
        );
        let (joined, _) = instance.contracted(sets);
        // Neighbours then lie near each other in memory, which more than halves the time.
        let joined =
            joined.within(&trees::in_balls(&joined), &Part::first(joined.parts).collect_vec());
        let families = Family::all(&joined);
        let (sum, lengths) =
            (Sum::new(&joined.gains, most), IdVec::filled(joined.link_count(), 0.0));
        let steepness = FIRST_STEEPNESS;
        let mut packing = Self {
            trees: Trees::new(joined.network),
            sum,
            families,
            steepness,
            lengths,
            terms: Default::default(),
        };
        packing.fade(0.0);
        packing
    }

    fn add_batches(&mut self, rng: &mut Rng, meter: &mut Meter) {
        let steps = BATCH_PER_LINK * (self.lengths.len() + 64) as f64;
        let (mut row, families) = (Row::default(), std::mem::take(&mut self.families));
        for _ in 0..BATCHES_PER_BOUND {
            let mut violation = 0.0_f32;
            for family in &families {
                let (end, mut sum, mut count) = (meter.spent() + steps as u64, 0.0, 0.0);
                while meter.spent() < end && (meter.spend(0) || !meter.has_expired()) {
                    self.trees.row(family, &self.lengths, rng, &mut row, meter);
                    (sum, count) = (sum + self.add(&row, meter), count + 1.0);
                }
                violation = violation.max(sum / count);
            }
            // Lengths fall just far enough to keep the next rows worth their time.
            let wanted = (VIOLATION / self.steepness).min(1.0);
            if violation < wanted {
                self.fade((wanted - violation) / self.steepness);
                meter.spend(self.lengths.len());
            }
            if !meter.spend(1) {
                break;
            }
        }
        self.families = families;
    }

    fn fade(&mut self, share: f32) {
        self.sum.fade(share);
        self.steepness = MAX_STEEPNESS.min(self.steepness * (1.0 + STEEPENING * share));
        for link in self.lengths.ids() {
            self.lengths[link] = length(self.steepness * (self.sum.use_of(link).0 - 1.0));
        }
    }

    /// Adds as much of a row as makes it about tight, and gives the logarithm of its violation.
    fn add(&mut self, row: &Row, meter: &mut Meter) -> f32 {
        let scale = 1.0 / row.right_side as f32;
        let left_side: f32 =
            row.terms.iter().map(|&(link, it)| it as f32 * scale * self.lengths[link]).sum();
        meter.spend(8 + row.terms.len() / 4);
        if left_side >= 1.0 || row.right_side == 0 {
            return 0.0;
        }
        meter.spend(3 * row.terms.len());
        let [coefficients, logarithms, rates] = &mut self.terms;
        [&mut *coefficients, logarithms, rates].into_iter().for_each(Vec::clear);
        for &(link, coefficient) in &row.terms {
            let (used, per_unit) = self.sum.use_of(link);
            coefficients.push(coefficient as f32 * scale);
            logarithms.push(self.steepness * (used - 1.0));
            rates.push(self.steepness * per_unit * coefficient as f32 * scale);
        }
        // Newton's method on the logarithm of the left side, kept between the amounts tried so far.
        let (mut amount, mut range) = (0.0, [0.0, Sum::MOST as f32]);
        for _ in 0..NEWTON_STEPS {
            let [value, slope] = left_side_at(&self.terms, amount);
            if amount > 0.0 && value.ln().abs() < -0.25 * left_side.ln() {
                break;
            }
            range[usize::from(value > 1.0)] = amount;
            let next = amount - value.ln() * value / slope;
            amount =
                if range[0] < next && next < range[1] { next } else { range[0].midpoint(range[1]) };
        }
        self.sum.add(row, amount);
        for &(link, _) in &row.terms {
            self.lengths[link] = length(self.steepness * (self.sum.use_of(link).0 - 1.0));
        }
        -left_side.max(1e-3).ln()
    }
}

/// A row's left side after `amount` of it is added, and how fast that rises.
fn left_side_at([coefficients, logarithms, rates]: &[Vec<f32>; 3], amount: f32) -> [f32; 2] {
    let terms = coefficients.iter().zip(logarithms).zip(rates);
    terms.fold([0.0; 2], |[value, slope], ((coefficient, logarithm), rate)| {
        let logarithm = logarithm + amount * rate;
        let term = coefficient * length(logarithm);
        [value + term, slope + if logarithm < 0.0 { term * rate } else { 0.0 }]
    })
}

/// About exp(min(0, `logarithm`)), as (1 + y + y²/2)^64, which is quicker and the same on every machine.
#[inline]
fn length(logarithm: f32) -> f32 {
    let y = logarithm.clamp(-32.0, 0.0) / 64.0;
    (0..6).fold(1.0 + y + 0.5 * y * y, |power, _| power * power)
}
