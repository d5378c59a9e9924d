//! Exact fractions, which allocate only beyond 64 bits.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::str::FromStr;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::{Decimal, Integer};

/// The most characters of a number, and the largest power of ten, that are read.
const MAX_DIGITS: usize = 5000;

/// A fraction in lowest terms. Arithmetic is on references.
///
/// ```
/// use bondlp_basics::Fraction;
///
/// let [third, quarter]: [Fraction; 2] = ["1/3".parse()?, "2.5e-1".parse()?];
/// assert_eq!((&third - &quarter).to_string(), "1/12");
/// # Ok::<(), bondlp_basics::ParseFractionError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: Integer,
    denominator: Integer,
}

/// Why some text is no [`Fraction`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseFractionError {
    /// Not of the form `-12.5e3` or `1/3`.
    #[error("is not a finite number such as 0.25 or 1/3")]
    Malformed,
    /// Too long, too large or too close to zero.
    #[error("has more than {MAX_DIGITS} digits")]
    TooManyDigits,
}

impl ParseFractionError {
    /// What it means for the caller.
    pub fn kind(&self) -> crate::ErrorKind {
        crate::ErrorKind::BadInput
    }
}

impl Fraction {
    /// 0
    pub const ZERO: Self = Self { numerator: Integer::ZERO, denominator: Integer::ONE };
    /// 1
    pub const ONE: Self = Self { numerator: Integer::ONE, denominator: Integer::ONE };

    /// `numerator` / `denominator`.
    ///
    /// # Panics
    /// If `denominator` is 0.
    pub fn new(numerator: Integer, denominator: Integer) -> Self {
        if denominator == Integer::ONE {
            return Self { numerator, denominator };
        }
        // One division first, as the binary method is slow on numbers of very different lengths.
        let remainder = &numerator - &(&(&numerator / &denominator) * &denominator);
        let divisor = Integer::gcd([&denominator, &remainder]);
        let divisor = if denominator.is_negative() { -&divisor } else { divisor };
        Self { numerator: &numerator / &divisor, denominator: &denominator / &divisor }
    }

    /// The numerator, which has the sign.
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The denominator, which is positive.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// The least common denominator of `fractions`.
    pub fn common_denominator<'a>(fractions: impl IntoIterator<Item = &'a Self>) -> Integer {
        fractions.into_iter().fold(Integer::ONE, |common, fraction| {
            &Self::new(common.clone(), fraction.denominator.clone()).denominator * &common
        })
    }

    /// Its product with a multiple of its denominator.
    #[doc(hidden)]
    pub fn times(&self, multiple: &Integer) -> Integer {
        &self.numerator * &(multiple / &self.denominator)
    }

    /// Whether it is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    /// An `f64` within a few units of its last place, or an infinity.
    pub fn to_f64(&self) -> f64 {
        let leading = |integer: &Integer| {
            let integer = BigInt::from(integer);
            let shift = integer.bits().saturating_sub(64);
            ((integer >> shift).to_f64().unwrap_or_default(), shift as f64)
        };
        let [(top, up), (bottom, down)] = [&self.numerator, &self.denominator].map(leading);
        top / bottom * (up - down).exp2()
    }

    /// `mantissa` × 10^`exponent`.
    fn scaled(mantissa: Integer, exponent: i32) -> Self {
        let power = Integer::power_of_ten(exponent.unsigned_abs());
        if exponent < 0 { Self::new(mantissa, power) } else { (&mantissa * &power).into() }
    }

    fn parse_decimal(text: &str) -> Result<Self, ParseFractionError> {
        use ParseFractionError::{Malformed, TooManyDigits};
        let (number, exponent) = text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
        let exponent: i32 = exponent.parse().map_err(|_| Malformed)?;
        let (whole, places) = number.split_once('.').unwrap_or((number, ""));
        let unsigned = whole.strip_prefix(['+', '-']).unwrap_or(whole);
        if !unsigned.bytes().chain(places.bytes()).all(|byte| byte.is_ascii_digit()) {
            return Err(Malformed);
        }
        if number.len().max(exponent.unsigned_abs() as usize) > MAX_DIGITS {
            return Err(TooManyDigits);
        }
        let mantissa: BigInt = format!("{whole}{places}").parse().map_err(|_| Malformed)?;
        Ok(Self::scaled(mantissa.into(), exponent - places.len() as i32))
    }
}

/// Reads `-12.5e3` or `1/3`, with all its digits.
impl FromStr for Fraction {
    type Err = ParseFractionError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        let (top, bottom) = (Self::parse_decimal(top)?, Self::parse_decimal(bottom)?);
        if bottom.is_zero() { Err(ParseFractionError::Malformed) } else { Ok(&top / &bottom) }
    }
}

/// The shortest decimal that reads back as the same `f64`, so that `0.1` is a tenth.
impl TryFrom<f64> for Fraction {
    type Error = ParseFractionError;

    fn try_from(value: f64) -> Result<Self, Self::Error> {
        Decimal::total_from_f64(value).map(Self::from).ok_or(ParseFractionError::Malformed)
    }
}

impl From<Decimal> for Fraction {
    fn from(decimal: Decimal) -> Self {
        Self::scaled(decimal.mantissa().into(), decimal.exponent())
    }
}

impl From<Integer> for Fraction {
    #[inline]
    fn from(numerator: Integer) -> Self {
        Self { numerator, denominator: Integer::ONE }
    }
}

impl From<i64> for Fraction {
    #[inline]
    fn from(whole: i64) -> Self {
        Integer::from(whole).into()
    }
}

impl Add for &Fraction {
    type Output = Fraction;

    fn add(self, other: Self) -> Fraction {
        if self.denominator == other.denominator {
            return Fraction::new(&self.numerator + &other.numerator, self.denominator.clone());
        }
        let top = &(&self.numerator * &other.denominator) + &(&other.numerator * &self.denominator);
        Fraction::new(top, &self.denominator * &other.denominator)
    }
}

impl Sub for &Fraction {
    type Output = Fraction;

    fn sub(self, other: Self) -> Fraction {
        self + &-other
    }
}

impl Mul for &Fraction {
    type Output = Fraction;

    fn mul(self, other: Self) -> Fraction {
        Fraction::new(&self.numerator * &other.numerator, &self.denominator * &other.denominator)
    }
}

impl Div for &Fraction {
    type Output = Fraction;

    fn div(self, other: Self) -> Fraction {
        Fraction::new(&self.numerator * &other.denominator, &self.denominator * &other.numerator)
    }
}

impl Neg for &Fraction {
    type Output = Fraction;

    fn neg(self) -> Fraction {
        Fraction { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// As `1/3`, or as `2` if it is whole.
impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator == Integer::ONE {
            true => self.numerator.fmt(f),
            false => f.pad(&format!("{}/{}", self.numerator, self.denominator)),
        }
    }
}

impl fmt::Debug for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_read_with_all_its_digits_or_refused() {
        let read = |text: &str| text.parse::<Fraction>().map(|fraction| fraction.to_string());
        let long = format!("1{}1", "0".repeat(60));
        for (text, value) in
            [("-.50", "-1/2"), ("+2./-6", "-1/3"), ("1.5E+2", "150"), ("-0", "0"), (&long, &long)]
        {
            assert_eq!(read(text).as_deref(), Ok(value));
        }
        for text in ["", ".", "-", "1/0", "1/2/3", "nan", "inf", "1_0", "0,5", "1e", ".-5"] {
            assert_eq!(read(text), Err(ParseFractionError::Malformed), "{text}");
        }
        assert_eq!(read("1e-99999999"), Err(ParseFractionError::TooManyDigits));
    }

    #[test]
    fn arithmetic_and_floats_hold_beyond_a_word() {
        let [a, b] = ["1e400/3", "-7e399"].map(|text| text.parse::<Fraction>().unwrap());
        assert_eq!((&a / &b).to_string(), "-10/21");
        assert_eq!(&(&a + &b) - &b, a);
        assert!(b < a && a.to_f64().is_infinite());
        let nearly = &(&a + &Fraction::ONE) / &b;
        assert!((nearly.to_f64() + 10.0 / 21.0).abs() < 1e-15);
        assert_eq!(Fraction::try_from(0.1).unwrap().to_string(), "1/10");
    }
}
