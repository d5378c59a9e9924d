//! Numbers, as programs and people write them.

use bondlp_basics::{Decimal, ParseDecimalError};

use crate::options::DecimalMark;

/// A whole number in plain digits. One that is too large is `u64::MAX`, and so past every limit.
pub(crate) fn count(text: &str) -> Option<u64> {
    let add_digit = |count: u64, byte: u8| {
        byte.is_ascii_digit()
            .then(|| count.saturating_mul(10).saturating_add(u64::from(byte - b'0')))
    };
    text.bytes().try_fold(0, add_digit).filter(|_| !text.is_empty())
}

/// Whether `text` is meant as a number, even if it is no good as a weight.
pub(crate) fn is_numeric(text: &str) -> bool {
    Decimal::parse(text.as_bytes()) != Err(ParseDecimalError::Malformed)
        || hexadecimal(text).is_some()
        || [DecimalMark::Point, DecimalMark::Comma]
            .iter()
            .any(|&mark| localised(text, mark).is_some())
}

/// A place within the first number in `text` that has more significant digits than a weight keeps.
pub(crate) fn first_long_number(text: &[u8]) -> Option<usize> {
    const KEPT: usize = 38;
    let is_part = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
    let mut place = 0;
    // Such a number covers one of these places, so most bytes are never looked at.
    while place < text.len() {
        let after = text[place..].iter().take_while(|byte| is_part(byte)).count();
        let before =
            text[..place].iter().rev().take_while(|byte| after > 0 && is_part(byte)).count();
        if before + after > KEPT {
            let number = String::from_utf8_lossy(&text[place - before..place + after]);
            if number.replace('.', "").trim_matches('0').len() > KEPT {
                return Some(place);
            }
        }
        place += after + KEPT;
    }
    None
}

/// A vertex's place on one axis.
pub(crate) fn coordinate(text: &str) -> Option<f64> {
    let text = text.trim();
    text.parse().ok().or_else(|| hexadecimal(text)).map(Decimal::to_f64)
}

/// A float as C's `%a` writes it, such as `0x1.8p+1`, in the shortest digits that give the same
/// double. The exponent must be there, as `0x10` is more likely a label.
pub(crate) fn hexadecimal(text: &str) -> Option<Decimal> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let digits = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X"))?;
    let (digits, power) = digits.split_once(['p', 'P'])?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let digits = [whole, fraction].concat();
    let mantissa = u128::from_str_radix(&digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    let power = f64::from(power.parse::<i32>().ok()?) - 4.0 * fraction.len() as f64;
    // In two steps, as the power alone may lie beyond the range of doubles.
    let half = (power / 2.0).floor();
    let size = mantissa as f64 * half.exp2() * (power - half).exp2();
    let number = Decimal::from_f64(if text.starts_with('-') { -size } else { size })?;
    (number.is_zero() == (mantissa == 0)).then_some(number)
}

/// Reads a number that may have `mark`, grouped thousands and a typographic minus.
pub(crate) fn localised(text: &str, mark: DecimalMark) -> Option<Decimal> {
    let (mark, other) = (mark.character(), mark.other().character());
    let (sign, digits) =
        text.strip_prefix(['-', '\u{2212}']).map_or(("", text), |rest| ("-", rest));
    if !digits.starts_with(|first: char| first.is_ascii_digit() || first == mark || first == '+') {
        return None;
    }
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let separators = [other, ' ', '\u{a0}', '\u{202f}', '\'', '\u{2019}'];
    if let Some((first, rest)) = whole.split_once(separators) {
        let is_group = |group: &str| group.len() == 3 && count(group).is_some();
        let leads = matches!(count(first), Some(1..=999)) && !first.starts_with('0');
        if !leads || !rest.split(separators).all(is_group) {
            return None;
        }
    }
    let point = if digits.contains(mark) { "." } else { "" };
    format!("{sign}{}{point}{fraction}", whole.replace(separators, "")).parse().ok()
}
