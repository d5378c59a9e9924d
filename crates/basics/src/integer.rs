//! Integers that are a machine word until they overflow.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// An integer of any size, which allocates only beyond 64 bits. Arithmetic is on references.
///
/// ```
/// use bondlp_basics::Integer;
///
/// let large = Integer::from(i64::MAX);
/// assert_eq!((&large + &Integer::ONE).to_string(), "9223372036854775808");
/// assert_eq!(&(&large * &large) / &large, large);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Width);

/// Each value has one form: `Wide` holds only what does not fit a word.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Width {
    Word(i64),
    Wide(Box<BigInt>),
}

impl Integer {
    /// 0
    pub const ZERO: Self = Self(Width::Word(0));
    /// 1
    pub const ONE: Self = Self(Width::Word(1));

    /// Whether it is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Width::Word(0))
    }

    /// Whether it is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Width::Word(word) => *word < 0,
            Width::Wide(wide) => wide.is_negative(),
        }
    }

    /// Whether it is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// 10 to the power `exponent`.
    #[inline]
    pub fn power_of_ten(exponent: u32) -> Self {
        10_i64
            .checked_pow(exponent)
            .map_or_else(|| BigInt::from(10).pow(exponent).into(), Self::from)
    }

    /// The greatest common divisor of `numbers`, which is 0 only if they all are.
    pub fn gcd<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> Self {
        let in_word = |a: i64, b: i64| {
            i64::try_from(num_integer::gcd(a.unsigned_abs(), b.unsigned_abs())).ok()
        };
        let mut divisor = Self::ZERO;
        for number in numbers {
            divisor = divisor.combine(number, in_word, num_integer::gcd);
            if divisor == Self::ONE {
                break;
            }
        }
        divisor
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        in_word: impl Fn(i64, i64) -> Option<i64>,
        widened: fn(BigInt, BigInt) -> BigInt,
    ) -> Self {
        if let (Width::Word(a), Width::Word(b)) = (&self.0, &other.0)
            && let Some(word) = in_word(*a, *b)
        {
            return word.into();
        }
        self.combine_widened(other, widened)
    }

    #[cold]
    fn combine_widened(&self, other: &Self, widened: fn(BigInt, BigInt) -> BigInt) -> Self {
        widened(self.into(), other.into()).into()
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $checked:ident) => {
        impl $trait for &Integer {
            type Output = Integer;

            #[inline]
            fn $method(self, other: Self) -> Integer {
                self.combine(other, i64::$checked, BigInt::$method)
            }
        }
    };
}

operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);
operator!(Div, div, checked_div);

impl Neg for &Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        &Integer::ZERO - self
    }
}

impl AddAssign<&Self> for Integer {
    #[inline]
    fn add_assign(&mut self, other: &Self) {
        *self = &*self + other;
    }
}

impl<'a> Sum<&'a Self> for Integer {
    #[inline]
    fn sum<I: Iterator<Item = &'a Self>>(numbers: I) -> Self {
        numbers.fold(Self::ZERO, |sum, number| &sum + number)
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Width::Word(a), Width::Word(b)) => a.cmp(b),
            _ => BigInt::from(self).cmp(&other.into()),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Integer {
    #[inline]
    fn from(word: i64) -> Self {
        Self(Width::Word(word))
    }
}

impl From<i32> for Integer {
    #[inline]
    fn from(word: i32) -> Self {
        i64::from(word).into()
    }
}

impl From<i128> for Integer {
    #[inline]
    fn from(long: i128) -> Self {
        i64::try_from(long).map_or_else(|_| BigInt::from(long).into(), Self::from)
    }
}

impl From<BigInt> for Integer {
    fn from(wide: BigInt) -> Self {
        Self(wide.to_i64().map_or_else(|| Width::Wide(Box::new(wide)), Width::Word))
    }
}

impl From<&Integer> for BigInt {
    fn from(integer: &Integer) -> Self {
        match &integer.0 {
            Width::Word(word) => (*word).into(),
            Width::Wide(wide) => (**wide).clone(),
        }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Width::Word(word) => word.fmt(f),
            Width::Wide(wide) => wide.fmt(f),
        }
    }
}

impl fmt::LowerHex for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::LowerHex::fmt(&BigInt::from(self), f)
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn arithmetic_at_the_edges_of_a_word_is_that_of_big_integers() {
        let centres = [0, 6, 1 << 32, 1 << 63, 1 << 64, 3_i128 << 100];
        let numbers = iproduct!(centres, -1..=1, [1, -1]);
        let numbers: Vec<BigInt> =
            numbers.map(|(n, step, sign)| (sign * (n + step)).into()).collect();
        for (wide_a, wide_b) in iproduct!(&numbers, &numbers) {
            let [a, b] = &[wide_a, wide_b].map(|wide| Integer::from(wide.clone()));
            assert_eq!(a + b, (wide_a + wide_b).into());
            assert_eq!(a - b, (wide_a - wide_b).into());
            assert_eq!(a * b, (wide_a * wide_b).into());
            assert!(b.is_zero() || a / b == (wide_a / wide_b).into());
            assert_eq!(a.abs(), wide_a.abs().into());
            assert_eq!(a.cmp(b), wide_a.cmp(wide_b));
            assert_eq!(Integer::gcd([a, b]), num_integer::Integer::gcd(wide_a, wide_b).into());
        }
    }
}
