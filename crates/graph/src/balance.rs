//! Weights of vertices, and how a bond or a partition must share them.

use bondlp_basics::{Decimal, Id, IdVec, Total};
use num_bigint::BigInt;
use num_integer::Integer;

use crate::VertexId;
use crate::conditions::intersection;

/// What each side of a bond may weigh. The ends of a range are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Balance {
    /// Half the total, give or take this share of that half: 0.05 for 5%.
    Within(Decimal),
    /// From the first to the second, where `None` sets no limit.
    Between(Option<Decimal>, Option<Decimal>),
}

/// One end of a range such as [`Options::first_side`](crate::Options::first_side), or a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Amount {
    /// This weight.
    Weight(Decimal),
    /// This share of the total weight: 0.3 for 30%.
    Share(Decimal),
}

/// Why vertex weights or a [`Balance`] do not fit a graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BalanceError {
    /// There is not one weight for each vertex.
    #[error("there are {weights} vertex weights for {vertices} vertices")]
    WeightCount {
        /// The weights given.
        weights: usize,
        /// The graph's vertices.
        vertices: usize,
    },
    /// The vertex weights cannot be added up exactly.
    #[error("the vertex weights span over {MAX_PLACES} decimal places; round them")]
    TooManyPlaces,
    /// The share of [`Balance::Within`] is below 0.
    #[error("a balance cannot be negative")]
    NegativeShare,
    /// The ends of a range are the wrong way round.
    #[error("the range of weights from {0} to {1} is empty; put the lower end first")]
    EmptyRange(Decimal, Decimal),
    /// The graph is disconnected, and is taken per component.
    #[error("a balance shares out the whole graph, so its {0} components cannot be taken singly")]
    PerComponent(usize),
}

impl BalanceError {
    /// What it means for the caller.
    pub fn kind(&self) -> bondlp_basics::ErrorKind {
        bondlp_basics::ErrorKind::BadInput
    }
}

/// Sums of a few imbalances then fit in 128 bits, and in a [`Decimal`].
const MAX_PLACES: u32 = 36;

/// Vertex weights as whole multiples of one power of ten.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Loads {
    /// That power.
    pub unit: i32,
    pub of_vertex: IdVec<VertexId, i128>,
    pub total: i128,
    /// The sum of their absolute values.
    pub size: i128,
    /// The least and the most that the first side may weigh: that of the first group, or without
    /// groups either side. `None` if every cut will do; if none will, the first exceeds the second.
    pub first_side: Option<[i128; 2]>,
}

impl Loads {
    /// Without `weights`, each vertex weighs 1. Those that are `left_out` weigh nothing.
    pub(crate) fn new(
        vertices: usize,
        weights: Option<&[Decimal]>,
        left_out: &[VertexId],
    ) -> Result<Self, BalanceError> {
        let mut weights = weights.map_or_else(|| vec![Decimal::ONE; vertices], <[_]>::to_vec);
        if weights.len() != vertices {
            return Err(BalanceError::WeightCount { weights: weights.len(), vertices });
        }
        left_out.iter().for_each(|vertex| weights[vertex.index()] = Decimal::ZERO);
        let exponents = weights.iter().filter(|weight| !weight.is_zero()).map(|w| w.exponent());
        let unit = exponents.min().unwrap_or(0);
        let loads: Option<Vec<i128>> = weights.iter().map(|weight| weight.in_units(unit)).collect();
        let loads = loads.ok_or(BalanceError::TooManyPlaces)?;
        let size =
            loads.iter().try_fold(0_i128, |size, load| size.checked_add(load.checked_abs()?));
        let size = size.filter(|&size| size < 10_i128.pow(MAX_PLACES));
        let size = size.ok_or(BalanceError::TooManyPlaces)?;
        Ok(Self {
            unit,
            total: loads.iter().sum(),
            of_vertex: loads.into(),
            size,
            first_side: None,
        })
    }

    /// Sets [`first_side`](Self::first_side). It is `oriented` if groups say which side is first.
    pub(crate) fn restrict(
        &mut self,
        balance: Option<Balance>,
        ends: [Option<Amount>; 2],
        is_oriented: bool,
    ) -> Result<(), BalanceError> {
        let each = self.part_range(balance, 2)?;
        let both = intersection(each, self.mirrored(each));
        self.set_first_side(intersection(both, self.range(ends)?), is_oriented);
        Ok(())
    }

    pub(crate) fn set_first_side(&mut self, mut range: [i128; 2], is_oriented: bool) {
        let mirrored = self.mirrored(range);
        let overlap = range[0].max(mirrored[0]) <= range[1].min(mirrored[1]) + 1;
        if overlap && !is_oriented && range[0] <= range[1] {
            range = [range[0].min(mirrored[0]), range[1].max(mirrored[1])];
        }
        self.first_side = (range != self.clamped(None, None)).then_some(range);
    }

    /// The range of the other side, if one side has this one.
    pub fn mirrored(&self, [least, most]: [i128; 2]) -> [i128; 2] {
        [self.total - most, self.total - least]
    }

    /// The whole numbers between two ends.
    pub(crate) fn range(&self, ends: [Option<Amount>; 2]) -> Result<[i128; 2], BalanceError> {
        let [low, high] = match ends {
            [Some(low), Some(high)] if self.are_shares_of_a_loss(low, high) => {
                [Some(high), Some(low)]
            }
            [Some(low), Some(high)] if self.weight_of(low) > self.weight_of(high) => {
                return Err(BalanceError::EmptyRange(self.weight_of(low), self.weight_of(high)));
            }
            _ => ends,
        };
        Ok(self.clamped(low.map(|low| -self.floor(low, -1)), high.map(|high| self.floor(high, 1))))
    }

    /// An amount rounded down, and kept from -1 to [`size`](Self::size), of which a share is taken.
    pub(crate) fn of_size(&self, amount: Amount) -> i128 {
        let floor = match amount {
            Amount::Weight(_) => self.floor(amount, 1),
            Amount::Share(share) => floor_of_product(share, self.size, 0),
        };
        i128::try_from(floor.max((-1).into())).map_or(self.size, |floor| floor.min(self.size))
    }

    /// The least and the most that each of so many parts may weigh.
    pub(crate) fn part_range(
        &self,
        balance: Option<Balance>,
        parts: usize,
    ) -> Result<[i128; 2], BalanceError> {
        let (low, high) = match balance {
            None => (None, None),
            Some(Balance::Within(share)) if share.is_negative() => {
                return Err(BalanceError::NegativeShare);
            }
            Some(Balance::Within(share)) => {
                let (slack, parts) = (floor_of_product(share, self.total.abs(), 0), parts.into());
                let [low, high] = [self.total - &slack, self.total + slack];
                (Some(low.div_ceil(&parts)), Some(high.div_floor(&parts)))
            }
            Some(Balance::Between(Some(low), Some(high))) if low > high => {
                return Err(BalanceError::EmptyRange(low, high));
            }
            Some(Balance::Between(low, high)) => (
                low.map(|low| -self.floor(Amount::Weight(low), -1)),
                high.map(|high| self.floor(Amount::Weight(high), 1)),
            ),
        };
        Ok(self.clamped(low, high))
    }

    /// A range within what any set of vertices can weigh, or else just outside it.
    pub(crate) fn clamped(&self, low: Option<BigInt>, high: Option<BigInt>) -> [i128; 2] {
        let (least, most) = ((self.total - self.size) / 2, (self.total + self.size) / 2);
        let within = |end: BigInt, least: i128, most: i128| {
            i128::try_from(end.clamp(least.into(), most.into())).unwrap_or(most)
        };
        [
            low.map_or(least, |low| within(low, least, most + 1)),
            high.map_or(most, |high| within(high, least - 1, most)),
        ]
    }

    /// `sign` times an amount, in these units and rounded down.
    fn floor(&self, amount: Amount, sign: i128) -> BigInt {
        match amount {
            Amount::Weight(weight) => floor_of_product(weight, sign, self.unit),
            Amount::Share(share) => floor_of_product(share, sign * self.total, 0),
        }
    }

    fn weight_of(&self, amount: Amount) -> Decimal {
        match amount {
            Amount::Weight(weight) => weight,
            Amount::Share(share) => {
                let product = BigInt::from(share.mantissa()) * self.total;
                Total::new(product, share.exponent() + self.unit).truncated()
            }
        }
    }

    /// Of a negative total, the larger share is the smaller weight.
    fn are_shares_of_a_loss(&self, low: Amount, high: Amount) -> bool {
        self.total < 0 && matches!((low, high), (Amount::Share(a), Amount::Share(b)) if a <= b)
    }

    pub fn as_weight(&self, load: i128) -> Decimal {
        Decimal::total(load, self.unit)
    }

    pub fn sum(&self, vertices: impl IntoIterator<Item = VertexId>) -> i128 {
        vertices.into_iter().map(|vertex| self.of_vertex[vertex]).sum()
    }

    /// The least and the most that either side may weigh. Of an empty range, the first exceeds the
    /// second.
    pub fn side_range(&self) -> Option<[i128; 2]> {
        let [low, high] = self.first_side?;
        Some(match low <= high {
            true => [low.min(self.total - high), high.max(self.total - low)],
            false => [low, high],
        })
    }

    /// Whether [`first_side`](Self::first_side) asks more than [`side_range`](Self::side_range).
    pub fn is_uneven(&self) -> bool {
        self.first_side != self.side_range()
    }

    /// The largest number that divides every weight, and so every side's. It is at least 1.
    pub fn divisor(&self) -> i128 {
        self.of_vertex.values().iter().fold(0, |divisor, load| divisor.gcd(load)).max(1)
    }

    /// Whether the range, parity or one heavy vertex shows at once that no cut is in balance.
    pub fn rules_out_all(&self) -> bool {
        let heaviest = self.of_vertex.values().iter().copied().max().unwrap_or(0);
        let least_with_it = heaviest.max(0) + (self.total - self.size) / 2;
        self.first_side.is_some_and(|[low, high]| high - high.rem_euclid(self.divisor()) < low)
            || self.side_range().is_some_and(|[_, most]| least_with_it > most)
    }
}

/// `number` times `factor`, in whole multiples of 10^`unit`, rounded down.
fn floor_of_product(number: Decimal, factor: i128, unit: i32) -> BigInt {
    let product = BigInt::from(number.mantissa()) * factor;
    let shift = number.exponent() - unit;
    let scale = BigInt::from(10).pow(shift.unsigned_abs());
    if shift >= 0 { product * scale } else { product.div_floor(&scale) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    fn range(weights: &str, balance: Balance) -> Result<Option<String>, BalanceError> {
        let weights: Vec<_> = weights.split(' ').map(number).collect();
        let mut loads = Loads::new(weights.len(), Some(&weights), &[])?;
        loads.restrict(Some(balance), [None; 2], false)?;
        let ends = loads.side_range().map(|range| range.map(|end| loads.as_weight(end)));
        Ok(ends.map(|[low, high]| format!("{low}..{high}")))
    }

    #[test]
    fn ranges_include_their_ends_and_bind_both_sides() {
        let between = |low: Option<&str>, high: Option<&str>| {
            Balance::Between(low.map(number), high.map(number))
        };
        for (weights, balance, expected) in [
            ("99 101", Balance::Within(number("0.05")), Some("95..105")),
            ("99 101", Balance::Within(number("0.0499")), Some("96..104")),
            ("-99 -101", Balance::Within(number("0.05")), Some("-105..-95")),
            ("0.1 0.2", Balance::Within(Decimal::ZERO), Some("0.2..0.1")),
            ("3 7", between(Some("2.5"), None), Some("3..7")),
            ("3 7", between(Some("1"), Some("6")), Some("4..6")),
            ("3 7", between(Some("1e200"), None), Some("11..-1")),
            ("3 7", between(None, Some("1e200")), None),
        ] {
            assert_eq!(range(weights, balance).unwrap().as_deref(), expected, "{balance:?}");
        }
    }

    #[test]
    fn the_first_side_has_weights_or_shares_at_its_ends() {
        let first = |weights: &str, ends: [&str; 2], is_oriented| {
            let weights: Vec<_> = weights.split(' ').map(number).collect();
            let ends = ends.map(|end| match end.strip_suffix('%') {
                Some(percent) => Some(Amount::Share(number(&format!("{percent}e-2")))),
                None => (!end.is_empty()).then(|| Amount::Weight(number(end))),
            });
            let mut loads = Loads::new(weights.len(), Some(&weights), &[]).unwrap();
            loads.restrict(None, ends, is_oriented).map(|()| loads.first_side)
        };
        assert_eq!(first("33 67", ["29.5%", "40"], false), Ok(Some([30, 40])));
        assert_eq!(first("33 67", ["30%", ""], true), Ok(Some([30, 100])));
        // One of two sides always has 30%.
        assert_eq!(first("33 67", ["30%", ""], false), Ok(None));
        assert_eq!(first("33 67", ["30", "60"], false), Ok(Some([30, 70])));
        assert_eq!(first("-33 -67", ["30%", "40%"], true), Ok(Some([-40, -30])));
        let backwards = BalanceError::EmptyRange(50.into(), 40.into());
        assert_eq!(first("33 67", ["50%", "40"], true), Err(backwards));
    }

    #[test]
    fn what_cannot_be_met_exactly_is_refused() {
        let [one, two] = [1, 2].map(Decimal::from);
        assert_eq!(range("1 1", Balance::Within(-one)), Err(BalanceError::NegativeShare));
        let backwards = Balance::Between(Some(two), Some(one));
        assert_eq!(range("1 1", backwards), Err(BalanceError::EmptyRange(two, one)));
        assert_eq!(range("1e20 1e-20", Balance::Within(one)), Err(BalanceError::TooManyPlaces));
        let count = BalanceError::WeightCount { weights: 1, vertices: 2 };
        assert_eq!(Loads::new(2, Some(&[one]), &[]).unwrap_err(), count);
    }
}
