//! A model as the bytes of numpy arrays.

use bondlp::model::{Basis, BasisStatus, Domain, Model, Relation};
use bondlp::{Id, Memory};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict};

use crate::errors::{LimitError, OrRaise};

/// Arrays by name, in the machine's byte order.
pub(crate) struct Arrays(Vec<(&'static str, Vec<u8>)>);

impl Arrays {
    pub(crate) fn of_model(model: &Model) -> PyResult<Self> {
        if i32::try_from(model.nonzero_count().max(model.column_count())).is_err() {
            return Err(LimitError::new_err(
                "the model is too large for the 32-bit indices of solvers",
            ));
        }
        // Each array is there twice, here and in Python.
        Memory::require(model.nonzero_count() + model.row_count() + model.column_count(), 2 * 14)
            .or_raise()?;
        let (rows, columns) =
            (|| model.rows().map(|(_, row)| row), || model.columns().map(|(_, column)| column));
        let terms = || rows().flat_map(|row| row.terms);
        let ends = rows().scan(0, |end, row| {
            *end += row.terms.len();
            Some(*end)
        });
        let upper = |domain| match domain {
            Domain::NonNegative => f64::INFINITY,
            Domain::Binary => 1.0,
            Domain::Zero => 0.0,
        };
        Ok(Self(vec![
            ("cost", floats(columns().map(|column| column.objective.to_f64()))),
            ("upper", floats(columns().map(|column| upper(column.domain)))),
            ("is_binary", flags(columns().map(|column| column.domain == Domain::Binary))),
            ("rhs", floats(rows().map(|row| row.rhs as f64))),
            ("is_equation", flags(rows().map(|row| row.relation == Relation::Equal))),
            ("starts", indices([0].into_iter().chain(ends))),
            ("columns", indices(terms().map(|(column, _)| column.index()))),
            ("values", floats(terms().map(|&(_, coefficient)| coefficient as f64))),
        ]))
    }

    pub(crate) fn of_start(values: &[u32], basis: Option<&Basis>) -> Self {
        let basic = |statuses: &[BasisStatus]| {
            flags(statuses.iter().map(|&status| status == BasisStatus::Basic))
        };
        Self(match basis {
            Some(Basis { columns, rows, .. }) => {
                vec![("is_basic_column", basic(columns)), ("is_basic_row", basic(rows))]
            }
            None => vec![("values", floats(values.iter().map(|&value| value.into())))],
        })
    }

    /// Of `bytearray`s, so that the arrays over them can be written to.
    pub(crate) fn into_dict(self, py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
        let dict = PyDict::new(py);
        for (name, bytes) in self.0 {
            dict.set_item(name, PyByteArray::new(py, &bytes))?;
        }
        Ok(dict)
    }
}

fn floats(values: impl Iterator<Item = f64>) -> Vec<u8> {
    values.map(f64::to_ne_bytes).collect::<Vec<_>>().into_flattened()
}

fn indices(values: impl Iterator<Item = usize>) -> Vec<u8> {
    values.map(|index| (index as i32).to_ne_bytes()).collect::<Vec<_>>().into_flattened()
}

fn flags(values: impl Iterator<Item = bool>) -> Vec<u8> {
    values.map(u8::from).collect()
}
