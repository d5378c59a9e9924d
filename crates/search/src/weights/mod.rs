//! From decimal weights to whole **gains** of up to 36 digits, and from a bound on gains back.
//! More gain is better, whichever the sense.
//!
//! Weights fall into **tiers** where all the smaller ones together are less than half the last
//! digit of the larger. Closing the gap between two tiers leaves all cuts in their order: beside 3
//! and 4, a weight of 1e100 can be 100. What is then still too long is rounded up, and [`settle`]
//! makes up for that.

pub(crate) mod settle;

use std::collections::BTreeMap;

use bondlp_basics::{Decimal, Total};
use bondlp_graph::Problem;
use num_bigint::BigInt;
use num_integer::Integer;

/// Absolute gains add up to less than this, so that the sums of a search cannot overflow.
const LONG: i128 = 10_i128.pow(36);

/// The weights whose last digit lies at 10^`unit` or above, up to the next tier.
#[derive(Clone, Debug)]
struct Tier {
    unit: i32,
    /// The power of ten that the unit has once the gaps are closed.
    place: u32,
    /// The sum of their absolute values, in that unit.
    size: BigInt,
}

/// How a problem's weights are turned into gains.
#[derive(Clone, Debug)]
pub struct Weights {
    minimize: bool,
    /// From the smallest weights up.
    tiers: Vec<Tier>,
    /// The last places that are rounded away.
    dropped: u32,
    is_short: bool,
}

fn power(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

impl Weights {
    /// Gains whose absolute values add up to less than this can be added in 64 bits.
    pub const SHORT: i128 = 10_i128.pow(17);

    /// Takes linear time.
    pub fn of(problem: &Problem) -> Self {
        let (graph, minimize) = (problem.graph(), problem.minimize());
        let weights = || graph.links().map(|link| graph.weight(link)).filter(|w| !w.is_zero());
        let unit = weights().map(Decimal::exponent).min().unwrap_or(0);
        let add = |total: i128, weight: Decimal| total.checked_add(weight.abs().in_units(unit)?);
        if let Some(size) = weights().try_fold(0, add).filter(|&size| size < Self::SHORT) {
            let tiers = vec![Tier { unit, place: 0, size: size.into() }];
            return Self { minimize, tiers, dropped: 0, is_short: true };
        }
        let mut sizes = BTreeMap::<i32, BigInt>::new();
        weights().for_each(|w| *sizes.entry(w.exponent()).or_default() += w.abs().mantissa());
        let (mut tiers, mut all) = (Vec::<Tier>::new(), BigInt::ZERO);
        for (exponent, size) in sizes {
            let place = |tier: &Tier| tier.place + exponent.abs_diff(tier.unit);
            let closed = (&all * 2_u8).to_string().len() as u32;
            match tiers.last_mut().filter(|last| place(last) <= closed) {
                Some(last) => {
                    all += &size * power(place(last));
                    last.size += size * power(exponent.abs_diff(last.unit));
                }
                None => {
                    let place = if tiers.is_empty() { 0 } else { closed };
                    all += &size * power(place);
                    tiers.push(Tier { unit: exponent, place, size });
                }
            }
        }
        let dropped = (all.to_string().len() as u32).saturating_sub(LONG.ilog10());
        Self { minimize, tiers, dropped, is_short: all < Self::SHORT.into() }
    }

    /// Whether sums of gains fit in 64 bits.
    pub fn is_short(&self) -> bool {
        self.is_short
    }

    /// Whether gains order all cuts as their weights do.
    pub fn is_exact(&self) -> bool {
        self.dropped == 0
    }

    /// The gain of one of the problem's weights, rounded up.
    #[inline]
    pub fn gain(&self, weight: Decimal) -> i128 {
        self.gain_between(weight)[1]
    }

    /// The same rounded down, and up.
    #[inline]
    pub(crate) fn gain_between(&self, weight: Decimal) -> [i128; 2] {
        let mantissa = if self.minimize { -weight.mantissa() } else { weight.mantissa() };
        let tier = self.tiers.iter().rfind(|tier| tier.unit <= weight.exponent());
        let Some(tier) = tier.filter(|_| mantissa != 0) else { return [0; 2] };
        let place = tier.place + weight.exponent().abs_diff(tier.unit);
        match place.checked_sub(self.dropped) {
            Some(0) => [mantissa; 2],
            Some(zeros) => [mantissa * 10_i128.pow(zeros); 2],
            None => {
                let scale = 10_i128.checked_pow(self.dropped - place).unwrap_or(i128::MAX);
                [Integer::div_floor(&mantissa, &scale), Integer::div_ceil(&mantissa, &scale)]
            }
        }
    }

    /// Turns a weight into a worth, of which more is better; and back.
    pub fn oriented(&self, weight: Total) -> Total {
        if self.minimize { -weight } else { weight }
    }

    /// No cut whose gains add up to at most `gain` is worth more than this.
    pub fn worth_at_most(&self, gain: i128) -> Total {
        let closed = BigInt::from(gain) * power(self.dropped);
        let unit = self.tiers.first().map_or(0, |tier| tier.unit);
        let worth = self.convert(closed, |tier| tier.place, |tier| tier.unit.abs_diff(unit));
        Total::new(worth, unit)
    }

    /// The gains of any cut that is worth at least `worth` add up to at least this.
    pub fn gain_at_least(&self, worth: &Total) -> i128 {
        let unit = self.tiers.first().map_or(0, |tier| tier.unit).min(worth.exponent());
        let loss = -worth.in_units(unit);
        let closed = -self.convert(loss, |tier| tier.unit.abs_diff(unit), |tier| tier.place);
        i128::try_from(closed.div_floor(&power(self.dropped))).unwrap_or(-LONG)
    }

    /// Carries an upper bound on cuts from one placing of the tiers to another, tier by tier from
    /// the top: a cut with more of a tier is past the bound, whatever it has of those below.
    fn convert(
        &self,
        mut bound: BigInt,
        from: impl Fn(&Tier) -> u32,
        to: impl Fn(&Tier) -> u32,
    ) -> BigInt {
        let mut below: BigInt = self.tiers.iter().map(|tier| &tier.size * power(from(tier))).sum();
        let mut converted = BigInt::ZERO;
        for tier in self.tiers.iter().rev() {
            let scale = power(from(tier));
            below -= &tier.size * &scale;
            let units = (&bound + &below).div_floor(&scale).clamp(-&tier.size, tier.size.clone());
            bound -= &units * scale;
            converted += units * power(to(tier));
        }
        converted
    }
}

#[cfg(test)]
mod tests {
    use bondlp_testkit::{Rng, Weighing, augmented};
    use itertools::Itertools;

    use super::*;

    #[test]
    fn gains_keep_the_order_of_cuts_and_bounds_carry_over() {
        let mut rng = Rng::with_seed(1);
        let (mut rounded, mut tiered) = (0, 0);
        for _ in 0..300 {
            let mut options = bondlp_graph::Options::default();
            options.minimize = rng.bool();
            let mut problem = augmented(&[[0, 1]; 5], &[], options);
            Weighing::random(&mut rng).apply(&mut problem, &mut rng);
            let (graph, weights) = (problem.graph(), Weights::of(&problem));
            let cuts = graph.links().map(|link| graph.weight(link)).powerset().map(|cut| {
                let gain = cut.iter().map(|&weight| weights.gain(weight)).sum::<i128>();
                (weights.oriented(cut.into_iter().sum()), gain)
            });
            let cuts = cuts.sorted().collect_vec();
            for (worth, gain) in &cuts {
                let (bound, floor) = (weights.worth_at_most(*gain), weights.gain_at_least(worth));
                assert!(
                    cuts.iter()
                        .all(|(w, g)| (g > gain || *w <= bound) && (w < worth || *g >= floor))
                );
                assert!(!weights.is_exact() || (&bound, floor) == (worth, *gain), "{problem:?}");
            }
            rounded += usize::from(!weights.is_exact());
            tiered += usize::from(weights.tiers.len() > 1);
        }
        assert!(rounded > 10 && tiered > 30, "{rounded} {tiered}");
    }
}
