//! The H-representation that both lrs and cddlib read.
//!
//! A line `b a1 … ad` means b + a·x >= 0. Equations come first, then the other rows, then the
//! columns' bounds. cddlib loses the end of a long `linearity` line, so equations past the first
//! thousand are written as two inequalities each.

use bondlp_basics::Id;
use bondlp_model::{ColumnId, Domain, Model, Relation, Term};
use itertools::Itertools;

use super::error::{MAX_INE_ENTRIES, WriteError};
use super::output::Output;
use crate::number::push_integer;

const MAX_LINEARITIES: usize = 1000;
const LINES_PER_JOB: usize = 64;

#[derive(Clone, Copy)]
enum Line<'a> {
    /// `sign` × (`rhs` - `terms`) >= 0.
    Row { terms: &'a [Term], rhs: i32, sign: i64 },
    /// `sign` × `column` >= 0.
    Bound { column: ColumnId, sign: i64 },
}

impl Line<'_> {
    fn reversed(mut self) -> Self {
        let (Self::Row { sign, .. } | Self::Bound { sign, .. }) = &mut self;
        *sign = -*sign;
        self
    }

    fn write_to(self, column_count: usize, text: &mut Vec<u8>) {
        let mut numbers = vec![0; 1 + column_count];
        match self {
            Self::Row { terms, rhs, sign } => {
                numbers[0] = sign * i64::from(rhs);
                for &(column, coefficient) in terms {
                    numbers[1 + column.index()] = -sign * i64::from(coefficient);
                }
            }
            Self::Bound { column, sign } => numbers[1 + column.index()] = sign,
        }
        for (place, number) in numbers.into_iter().enumerate() {
            push_integer(text, number);
            text.push(if place < column_count { b' ' } else { b'\n' });
        }
    }
}

pub(super) fn write(model: &Model, out: &mut Output) -> Result<(), WriteError> {
    if model.integer_count() > 0 {
        return Err(WriteError::IntegerColumns(model.integer_count()));
    }
    let equations = lines(model, Relation::Equal, Domain::Zero);
    let linearities = equations.clone().take(MAX_LINEARITIES).count();
    let second_halves = equations.clone().skip(linearities).map(Line::reversed);
    let inequalities = lines(model, Relation::AtMost, Domain::NonNegative);
    let lines = equations.chain(second_halves).chain(inequalities);
    let (rows, columns) = (lines.clone().count(), model.column_count() + 1);
    if (rows as u64).saturating_mul(columns as u64) > MAX_INE_ENTRIES {
        return Err(WriteError::TooDense { rows, columns });
    }
    for (id, column) in model.columns() {
        out.text(&format!("* {} {}\n", id.number(), column.name))?;
    }
    out.text("model\nH-representation\n")?;
    if linearities > 0 {
        out.text(&format!("linearity {linearities} {}\n", (1..=linearities).join(" ")))?;
    }
    out.text(&format!("begin\n{rows} {columns} rational\n"))?;
    out.jobs(lines.collect_vec().chunks(LINES_PER_JOB), |lines, text| {
        lines.iter().for_each(|line| line.write_to(model.column_count(), text));
    })?;
    Ok(out.text("end\n")?)
}

/// The rows with this relation, then the bounds of the columns with this domain.
fn lines(
    model: &Model,
    relation: Relation,
    domain: Domain,
) -> impl Iterator<Item = Line<'_>> + Clone {
    let rows = model.rows().filter(move |(_, row)| row.relation == relation);
    let columns = model.columns().filter(move |(_, column)| column.domain == domain);
    rows.map(|(_, row)| Line::Row { terms: row.terms, rhs: row.rhs, sign: 1 })
        .chain(columns.map(|(column, _)| Line::Bound { column, sign: 1 }))
}
