//! Numbers kept in the decimal digits that the user wrote.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use crate::Total;

/// Significant digits that are kept.
pub(crate) const DIGITS: u32 = 38;
/// Magnitudes stay within 10 to this power either way, so that sums are finite as `f64`.
const MAGNITUDE: i64 = 290;

/// A decimal number of up to 38 significant digits: `mantissa` × 10^`exponent`.
///
/// ```
/// # use bondlp_basics::Decimal;
/// let weights: [Decimal; 2] = ["0.1".parse()?, "0.2".parse()?];
/// assert_eq!(weights.into_iter().sum::<Decimal>().to_string(), "0.3");
/// # Ok::<(), bondlp_basics::ParseDecimalError>(())
/// ```
// Packed, because there is one per edge and alignment would waste 12 bytes of 32.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub struct Decimal {
    mantissa: i128,
    exponent: i32,
}

/// Why some text is no [`Decimal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseDecimalError {
    /// Not of the form `-12.5e3`.
    #[error("is not a number")]
    Malformed,
    /// NaN or infinity.
    #[error("is not a finite number")]
    NotFinite,
    /// Too large or too close to zero.
    #[error("is outside the range 1e-{MAGNITUDE} to 1e{MAGNITUDE}")]
    OutOfRange,
}

impl ParseDecimalError {
    /// What it means for the caller.
    pub fn kind(&self) -> crate::ErrorKind {
        crate::ErrorKind::BadInput
    }
}

impl Decimal {
    /// 0.
    pub const ZERO: Self = Self { mantissa: 0, exponent: 0 };
    /// 1.
    pub const ONE: Self = Self { mantissa: 1, exponent: 0 };

    /// `mantissa` × 10^`exponent`, saturating: ±1e290 if it is too large for a weight, and 0 if it is
    /// too close to zero. [`try_new`](Self::try_new) refuses those.
    #[inline]
    pub fn new(mantissa: i128, exponent: i32) -> Self {
        Self::try_new(mantissa, exponent).unwrap_or(match exponent {
            ..0 => Self::ZERO,
            _ => Self { mantissa: mantissa.signum(), exponent: MAGNITUDE as i32 },
        })
    }

    /// `mantissa` × 10^`exponent`.
    ///
    /// # Errors
    /// Unless it is zero or of a magnitude from 1e-290 to 1e290.
    #[inline]
    pub fn try_new(mantissa: i128, exponent: i32) -> Result<Self, ParseDecimalError> {
        // The cap keeps trailing zeros from overflowing the exponent, and is itself out of range.
        Self::total(mantissa, exponent.min(i16::MAX.into())).in_range()
    }

    /// `mantissa` × 10^`exponent`, for a sum of weights, which may lie outside their range.
    #[doc(hidden)]
    #[inline]
    pub fn total(mut mantissa: i128, mut exponent: i32) -> Self {
        if mantissa == 0 {
            return Self::ZERO;
        }
        // Dividing 64 bits is many times quicker.
        if let Ok(mut small) = i64::try_from(mantissa) {
            while small % 10 == 0 {
                small /= 10;
                exponent += 1;
            }
            return Self { mantissa: small.into(), exponent };
        }
        while mantissa % 10 == 0 {
            mantissa /= 10;
            exponent += 1;
        }
        Self { mantissa, exponent }
    }

    /// The significant digits, with the sign and without trailing zeros.
    #[inline]
    pub fn mantissa(self) -> i128 {
        self.mantissa
    }

    /// The power of ten of the last significant digit.
    #[inline]
    pub fn exponent(self) -> i32 {
        self.exponent
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.mantissa() == 0
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(self) -> bool {
        self.mantissa() < 0
    }

    /// The absolute value.
    #[inline]
    #[must_use]
    pub fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    /// This number as a whole multiple of 10^`unit`, if it is one and fits.
    #[inline]
    pub fn in_units(self, unit: i32) -> Option<i128> {
        if self.is_zero() || self.exponent() == unit {
            return Some(self.mantissa());
        }
        let shift = u32::try_from(self.exponent().checked_sub(unit)?).ok()?;
        self.mantissa().checked_mul(10_i128.checked_pow(shift)?)
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        match self.in_units(0) {
            Some(integer) => integer as f64,
            None => format!("{}e{}", self.mantissa(), self.exponent()).parse().unwrap_or(f64::NAN),
        }
    }

    /// The shortest decimal that reads back as `value`, if that is zero or of a magnitude from 1e-290
    /// to 1e290. `Decimal::try_from` gives the reason if not.
    pub fn from_f64(value: f64) -> Option<Self> {
        value.try_into().ok()
    }

    /// As [`from_f64`](Self::from_f64), for a sum of weights: any finite value will do.
    #[doc(hidden)]
    pub fn total_from_f64(value: f64) -> Option<Self> {
        Self::from_digits(format!("{value:e}").as_bytes()).ok()
    }

    /// Reads `-12.5e3` and the like. Significant digits past the 38th are dropped.
    ///
    /// # Errors
    /// If `text` is no finite number of a magnitude from 1e-290 to 1e290, or zero.
    #[inline]
    pub fn parse(text: &[u8]) -> Result<Self, ParseDecimalError> {
        Self::from_digits(text)?.in_range()
    }

    #[inline]
    fn in_range(self) -> Result<Self, ParseDecimalError> {
        if self.exponent() != 0 && self.magnitude().abs() > MAGNITUDE {
            return Err(ParseDecimalError::OutOfRange);
        }
        Ok(self)
    }

    #[inline]
    fn from_digits(text: &[u8]) -> Result<Self, ParseDecimalError> {
        let (negative, unsigned) = match text {
            [b'-', rest @ ..] => (true, rest),
            [b'+', rest @ ..] => (false, rest),
            _ => (false, text),
        };
        // Most weights are short whole numbers, which need no 128-bit arithmetic.
        if (1..=18).contains(&unsigned.len()) && unsigned.iter().all(u8::is_ascii_digit) {
            let whole = unsigned.iter().fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
            return Ok(Self::total(if negative { -whole } else { whole }.into(), 0));
        }
        let (mut mantissa, mut exponent) = (0_i128, 0_i64);
        let (mut any_digit, mut after_point) = (false, false);
        for (position, &byte) in unsigned.iter().enumerate() {
            match byte {
                b'0'..=b'9' => {
                    if mantissa < const { 10_i128.pow(DIGITS - 1) } {
                        mantissa = mantissa * 10 + i128::from(byte - b'0');
                    } else {
                        exponent += 1;
                    }
                    exponent -= i64::from(after_point);
                    any_digit = true;
                }
                b'.' if !after_point => after_point = true,
                b'e' | b'E' if any_digit => {
                    let power = str::from_utf8(&unsigned[position + 1..]).ok();
                    let power = power.and_then(|power| power.parse::<i32>().ok());
                    exponent += i64::from(power.ok_or(ParseDecimalError::Malformed)?);
                    break;
                }
                _ => return Err(why_no_number(unsigned)),
            }
        }
        if !any_digit {
            return Err(ParseDecimalError::Malformed);
        }
        let exponent = i16::try_from(exponent).map_err(|_| ParseDecimalError::OutOfRange)?;
        Ok(Self::total(if negative { -mantissa } else { mantissa }, exponent.into()))
    }

    /// The power of ten of the first significant digit.
    fn magnitude(self) -> i64 {
        let digits = self.mantissa().unsigned_abs().checked_ilog10().unwrap_or(0);
        i64::from(self.exponent()) + i64::from(digits)
    }
}

fn why_no_number(unsigned: &[u8]) -> ParseDecimalError {
    let words: [&[u8]; 3] = [b"nan", b"inf", b"infinity"];
    if words.iter().any(|word| unsigned.eq_ignore_ascii_case(word)) {
        ParseDecimalError::NotFinite
    } else {
        ParseDecimalError::Malformed
    }
}

impl FromStr for Decimal {
    type Err = ParseDecimalError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::parse(text.as_bytes())
    }
}

impl From<i64> for Decimal {
    #[inline]
    fn from(integer: i64) -> Self {
        Self::total(integer.into(), 0)
    }
}

impl From<i32> for Decimal {
    fn from(integer: i32) -> Self {
        Self::total(integer.into(), 0)
    }
}

/// The shortest decimal that reads back as the same `f64`, so that `0.1` is a tenth.
impl TryFrom<f64> for Decimal {
    type Error = ParseDecimalError;

    fn try_from(value: f64) -> Result<Self, Self::Error> {
        if value.fract() == 0.0 && value.abs() < 1e15 {
            return Ok((value as i64).into());
        }
        Self::parse(format!("{value:e}").as_bytes())
    }
}

/// Exact, unless the sum has over 38 digits.
impl Add for Decimal {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let unit = self.exponent().min(other.exponent());
        let small =
            self.in_units(unit).zip(other.in_units(unit)).and_then(|(a, b)| a.checked_add(b));
        match small.filter(|sum| sum.unsigned_abs() < const { 10_u128.pow(DIGITS) }) {
            Some(sum) => Self::total(sum, unit),
            None => [self, other].into_iter().sum(),
        }
    }
}

impl Sub for Decimal {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl AddAssign for Decimal {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Decimal {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Neg for Decimal {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { mantissa: self.mantissa().saturating_neg(), exponent: self.exponent }
    }
}

/// Adds exactly, and only then cuts the total to 38 digits.
impl Sum for Decimal {
    fn sum<Terms: Iterator<Item = Self>>(terms: Terms) -> Self {
        terms.sum::<Total>().truncated()
    }
}

impl<'a> Sum<&'a Self> for Decimal {
    fn sum<Terms: Iterator<Item = &'a Self>>(terms: Terms) -> Self {
        terms.copied().sum()
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let unit = self.exponent().min(other.exponent());
        match (self.in_units(unit), other.in_units(unit)) {
            (Some(a), Some(b)) => a.cmp(&b),
            // Only one of the two is shifted, and if that overflows it is the farther from zero.
            (None, _) => self.mantissa().cmp(&0),
            (_, None) => 0.cmp(&other.mantissa()),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Plain digits from 1e-6 up to 1e21 and exponent form outside, which is valid JSON too.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(self.mantissa().unsigned_abs());
        write_digits(f, self.is_negative(), digits, self.exponent())
    }
}

/// Shows `digits` × 10^`exponent`.
pub(crate) fn write_digits(
    f: &mut fmt::Formatter<'_>,
    is_negative: bool,
    digits: &str,
    exponent: i32,
) -> fmt::Result {
    let magnitude = i64::from(exponent) + digits.len() as i64 - 1;
    let zeros = |count: i64| "0".repeat(count as usize);
    let text = if !(-6..21).contains(&magnitude) {
        let (first, rest) = digits.split_at(1);
        let point = if rest.is_empty() { "" } else { "." };
        format!("{first}{point}{rest}e{magnitude}")
    } else if exponent >= 0 {
        format!("{digits}{}", zeros(exponent.into()))
    } else if magnitude >= 0 {
        let (whole, fraction) = digits.split_at(magnitude as usize + 1);
        format!("{whole}.{fraction}")
    } else {
        format!("0.{}{digits}", zeros(-magnitude - 1))
    };
    f.pad_integral(!is_negative, "", &text)
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decimal(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn prints_the_digits_that_were_read() {
        for (text, printed) in [
            ("-0.0", "0"),
            ("+1200", "1200"),
            (".50", "0.5"),
            ("5.", "5"),
            ("0.30000000000000004", "0.30000000000000004"),
            ("-12.5E3", "-12500"),
            ("0.00012", "0.00012"),
            ("15e-13", "1.5e-12"),
            ("1e30", "1e30"),
        ] {
            assert_eq!(decimal(text).to_string(), printed);
            assert_eq!(decimal(text).to_f64(), text.parse::<f64>().unwrap());
        }
    }

    #[test]
    fn names_what_is_wrong() {
        use ParseDecimalError::*;
        for text in ["", "-", ".", "e5", "1e", "1.2.3", "1,5", "0x10", "1 "] {
            assert_eq!(text.parse::<Decimal>(), Err(Malformed), "{text}");
        }
        assert_eq!("NaN".parse::<Decimal>(), Err(NotFinite));
        assert_eq!("-Inf".parse::<Decimal>(), Err(NotFinite));
        assert_eq!("1e999".parse::<Decimal>(), Err(OutOfRange));
        assert_eq!("1e-99999".parse::<Decimal>(), Err(OutOfRange));
    }

    #[test]
    fn sums_survive_cancellation() {
        let total: Decimal = ["1e200", "1e-200", "-1e200"].map(decimal).into_iter().sum();
        assert_eq!(total, decimal("1e-200"));
    }

    #[test]
    fn every_constructor_checks_the_magnitude() {
        use ParseDecimalError::*;
        for exponent in [291, -293, i32::MAX, i32::MIN] {
            assert_eq!(Decimal::try_new(100, exponent), Err(OutOfRange));
        }
        assert_eq!(Decimal::try_new(100, -292), Ok(decimal("1e-290")));
        assert_eq!(Decimal::try_new(0, i32::MAX), Ok(Decimal::ZERO));
        assert_eq!(Decimal::new(-10, i32::MAX), decimal("-1e290"));
        assert_eq!(Decimal::new(7, i32::MIN), Decimal::ZERO);
        assert_eq!([1e308, 5e-324, f64::NAN].map(Decimal::from_f64), [None; 3]);
        assert_eq!(Decimal::try_from(f64::NEG_INFINITY), Err(NotFinite));
        assert_eq!([0.1, -0.0, 1e15].map(Decimal::try_from), ["0.1", "0", "1e15"].map(str::parse));
    }

    #[test]
    fn the_operators_agree_with_sums() {
        let numbers = ["0", "0.1", "-0.2", "9e290", "1e-290", &"9".repeat(38)].map(decimal);
        for a in numbers {
            for b in numbers {
                assert_eq!(a + b, [a, b].iter().sum());
                assert_eq!(a - b, [a, -b].iter().sum());
            }
        }
        assert_eq!((decimal("9e290") + decimal("9e290")).to_string(), "1.8e291");
    }

    #[test]
    fn a_cut_number_gets_no_false_digit() {
        assert_eq!(decimal(&format!("1.{}1", "0".repeat(50))), Decimal::ONE);
        assert_eq!(decimal("1e100") + decimal("3"), decimal("1e100"));
    }

    #[test]
    fn orders_across_any_range() {
        let rising = ["-1e200", "-2", "-1e-200", "0", "1e-200", "0.3", "1e200"].map(decimal);
        for (i, a) in rising.iter().enumerate() {
            for (j, b) in rising.iter().enumerate() {
                assert_eq!(a.cmp(b), i.cmp(&j));
            }
        }
    }
}
