//! Writing a model, and what the formats have in common.

mod error;
mod filler;
mod ine;
mod lp;
mod mps;
mod options;
mod output;
mod spellings;
mod start;
mod transpose;
mod vipr;

use std::io::Write;

use bondlp_model::Model;

use crate::Format;
pub use error::{MAX_INE_ENTRIES, WriteError};
use filler::with_filler;
pub use options::{WriteOptions, negates_objective};
use output::Output;
pub use start::{StartFormat, write_start};
pub use vipr::write_certificate;

/// Writes `model` in large pieces, so `out` needs no buffer. Takes linear time for LP and MPS.
///
/// The objective is called `obj`. A model without rows or without columns, which some solvers
/// reject, gets a column `filler` and a row that fixes it at 0.
///
/// ```
/// # use bondlp_emitter::{Format, WriteOptions, write};
/// # use bondlp_model::{Domain, Model, NameTemplate, Relation, Sense};
/// static X: NameTemplate = NameTemplate::new("x", "");
/// static ROW: NameTemplate = NameTemplate::new("r", "");
/// let mut model = Model::default();
/// let x = model.add_column(X.number(1), Domain::NonNegative);
/// model.add_row(ROW.number(1), [(x, 2)], Relation::AtMost, 1);
/// model.set_objective(Sense::Maximize, vec![3.into()]);
///
/// let mut text = Vec::new();
/// write(&model, Format::Lp, &WriteOptions::default(), &mut text)?;
/// assert_eq!(text, b"Maximize\n obj: + 3 x1\nSubject To\n r1: + 2 x1 <= 1\nEnd\n");
/// # Ok::<(), bondlp_emitter::WriteError>(())
/// ```
///
/// # Errors
/// If `out` fails, a row names an unknown column, or the model does not suit [`Format::Ine`].
pub fn write(
    model: &Model,
    format: Format,
    options: &WriteOptions,
    out: &mut (impl Write + ?Sized),
) -> Result<(), WriteError> {
    if let Some(column) = model.unknown_column() {
        return Err(WriteError::UnknownColumn(column));
    }
    let mut out = out;
    let mut output = Output::new(&mut out, options.threads);
    match format {
        Format::Lp => lp::write(&with_filler(model), options, &mut output)?,
        Format::Mps => mps::write(&with_filler(model), options, &mut output)?,
        Format::Ine if model.column_count() == 0 => ine::write(&with_filler(model), &mut output)?,
        Format::Ine => ine::write(model, &mut output)?,
    }
    Ok(out.flush()?)
}
