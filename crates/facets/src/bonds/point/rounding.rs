//! Takes a solver's rounding out of a mix, so that 0.3333333 is a third and noise is no bond.

use super::{Mix, distance};
use crate::Fraction;

/// Every denominator up to this is tried, and then the powers of ten.
const MAX_PLAIN_DENOMINATOR: i64 = 999;

/// `mix` with its shares over the least denominator that keeps it within `tolerance` of `point`.
pub(super) fn simplified(mix: Mix, point: &[Fraction], tolerance: &Fraction) -> Mix {
    let shares: Vec<f64> = mix.iter().map(|(share, _)| share.to_f64()).collect();
    let largest = (0..mix.len()).max_by_key(|&place| &mix[place].0).unwrap_or_default();
    let reach = tolerance.to_f64();
    let rounded = |denominator: i64| {
        let scale = denominator as f64;
        let units = |share: &f64| {
            let units = (share * scale).round();
            ((units / scale - share).abs() <= reach).then_some(units as i64)
        };
        let mut units: Vec<i64> = shares.iter().map(units).collect::<Option<_>>()?;
        units[largest] += denominator - units.iter().sum::<i64>();
        let kept = units.into_iter().zip(&mix).filter(|&(units, _)| units != 0);
        let rounded: Mix = kept
            .map(|(units, (_, links))| {
                (Fraction::new(units.into(), denominator.into()), links.clone())
            })
            .collect();
        (distance(&rounded, point)? <= *tolerance).then_some(rounded)
    };
    let powers = (3..=15).map(|digits| 10_i64.pow(digits));
    (1..=MAX_PLAIN_DENOMINATOR).chain(powers).find_map(rounded).unwrap_or(mix)
}
