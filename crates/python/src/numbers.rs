//! Python's numbers as exact decimals, and indices as ids.

use bondlp::facets::{Fraction, ParseFractionError};
use bondlp::read::rules::may_be_missing;
use bondlp::{Decimal, Id, ParseDecimalError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};

use crate::errors::InputError;

/// The number that `value` prints as. `what` names it in an error.
pub(crate) fn decimal(value: &Bound<'_, PyAny>, what: impl Fn() -> String) -> PyResult<Decimal> {
    let parsed = if let Ok(float) = value.cast::<PyFloat>() {
        float.value().try_into()
    } else if let Ok(integer) = value.extract::<i64>() {
        Ok(integer.into())
    } else {
        // Python refuses to print an integer of thousands of digits.
        let text = value.str().map_err(|_| ParseDecimalError::OutOfRange);
        text.and_then(|text| text.to_string_lossy().trim().parse())
    };
    parsed.map_err(|why| refusal(value, &what(), &why))
}

/// As [`decimal`], with all digits and with fractions.
pub(crate) fn fraction(value: &Bound<'_, PyAny>, what: &str) -> PyResult<Fraction> {
    let parsed = if let Ok(float) = value.cast::<PyFloat>() {
        float.value().try_into()
    } else if let Ok(integer) = value.extract::<i64>() {
        Ok(integer.into())
    } else {
        let text = value.str().map_err(|_| ParseFractionError::TooManyDigits);
        text.and_then(|text| text.to_string_lossy().parse())
    };
    parsed.map_err(|why| refusal(value, what, &why))
}

fn refusal(value: &Bound<'_, PyAny>, what: &str, why: &dyn std::fmt::Display) -> PyErr {
    let shown = value.repr().map_or("its value".into(), |text| format!("{:.60}", text.to_string()));
    InputError::new_err(format!("{what}: {shown} {why}"))
}

/// Whether `value` is None, or prints as a missing value does in a file: NaN, `pandas.NA`, "#N/A".
pub(crate) fn is_gap(value: &Bound<'_, PyAny>) -> bool {
    match value.cast::<PyFloat>() {
        Ok(float) => float.value().is_nan(),
        Err(_) if value.is_instance_of::<PyInt>() => false,
        Err(_) => {
            value.is_none()
                || value.str().is_ok_and(|text| may_be_missing(text.to_string_lossy().trim()))
        }
    }
}

pub(crate) fn optional_decimal(
    value: Option<&Bound<'_, PyAny>>,
    name: &str,
) -> PyResult<Option<Decimal>> {
    value.map(|value| decimal(value, || format!("{name}="))).transpose()
}

/// As [`optional_decimal`], where the infinity `open` sets no limit either.
pub(crate) fn limit(
    value: Option<&Bound<'_, PyAny>>,
    open: f64,
    name: &str,
) -> PyResult<Option<Decimal>> {
    optional_decimal(value.filter(|value| !value.eq(open).unwrap_or(false)), name)
}

pub(crate) fn id<I: Id>(index: u32) -> I {
    I::new(index as usize)
}

pub(crate) fn indices<I: Id>(ids: impl IntoIterator<Item = I>) -> Vec<usize> {
    ids.into_iter().map(Id::index).collect()
}
