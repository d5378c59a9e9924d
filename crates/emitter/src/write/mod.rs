//! Writing a model, and what the formats have in common.

mod ine;
mod lp;
mod mps;
mod output;
mod spellings;
mod transpose;

use std::borrow::Cow;
use std::io::{self, Write};
use std::num::NonZeroUsize;

use bondlp_basics::available_threads;
use bondlp_model::{Domain, Model, Pattern, Relation, Sense};

use crate::Format;
use output::Output;

/// The most numbers that an `.ine` file may hold. It lists every zero, so this is about 100 MB,
/// and far more than lrs or cddlib can convert.
pub const MAX_INE_ENTRIES: u64 = 50_000_000;

/// How to [`write()`] a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Any text for the head of an LP or MPS file. Long lines are wrapped, control characters are
    /// replaced, and only the first 100 lines are kept. An `.ine` file gets none, because cddlib
    /// acts on words inside comments.
    pub comments: Vec<String>,
    /// In MPS, maximise by an `OBJSENSE` section and not by negating the objective. GLPK rejects
    /// that section, and CBC ignores it.
    pub objsense: bool,
    /// The threads that format the text, by default all. The bytes do not depend on it.
    pub threads: NonZeroUsize,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { comments: Vec::new(), objsense: false, threads: available_threads() }
    }
}

/// Why a model was not written. Only after [`Io`](Self::Io) can part of it have been.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The destination failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// An `.ine` file was asked of a model with this many integer columns.
    #[error("an .ine file cannot mark the model's {0} integer columns; write it as LP or MPS")]
    IntegerColumns(usize),
    /// An `.ine` file would hold over [`MAX_INE_ENTRIES`] numbers.
    #[error(
        "an .ine file lists every zero, and {rows} rows of {columns} numbers are past the limit of \
         {MAX_INE_ENTRIES} numbers; write the model as LP or MPS"
    )]
    TooDense {
        /// The file's rows, with one for each column's bound.
        rows: usize,
        /// The numbers in each.
        columns: usize,
    },
}

/// Writes `model` in large pieces, so `out` needs no buffer. Takes linear time for LP and MPS.
///
/// The objective is called `obj`. A model without rows or without columns, which some solvers
/// reject, gets a column `filler` and a row that fixes it at 0.
///
/// ```
/// # use bondlp_emitter::{Format, WriteOptions, write};
/// # use bondlp_model::{Domain, Model, Pattern, Relation, Sense};
/// static X: Pattern = Pattern::new("x", "");
/// static ROW: Pattern = Pattern::new("r", "");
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
/// If `out` fails, or the model does not suit [`Format::Ine`].
pub fn write(
    model: &Model,
    format: Format,
    options: &WriteOptions,
    out: &mut (impl Write + ?Sized),
) -> Result<(), WriteError> {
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

/// Whether the file minimises the negated objective, so that solvers report minus the optimum.
/// That is the one way to maximise in MPS that they all read alike.
pub fn negates_objective(model: &Model, format: Format, options: &WriteOptions) -> bool {
    format == Format::Mps && model.sense() == Sense::Maximize && !options.objsense
}

fn with_filler(model: &Model) -> Cow<'_, Model> {
    static COLUMN: Pattern = Pattern::new("filler", "");
    static ROW: Pattern = Pattern::new("filler", "_is_zero");
    let mut model = Cow::Borrowed(model);
    if model.row_count() == 0 || model.column_count() == 0 {
        let filler = model.to_mut().add_column(COLUMN.number(0), Domain::NonNegative);
        model.to_mut().add_row(ROW.number(0), [(filler, 1)], Relation::Equal, 0);
    }
    model
}
