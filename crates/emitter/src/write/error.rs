//! Why a model was not written.

use std::io;

use bondlp_basics::{ErrorKind, Id};
use bondlp_model::ColumnId;

/// The most numbers that an `.ine` file may hold. It lists every zero, so this is about 100 MB,
/// and far more than lrs or cddlib can convert.
pub const MAX_INE_ENTRIES: u64 = 50_000_000;

/// Why a model was not written. Only after [`Io`](Self::Io) can part of it have been.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The destination failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A row names a column that the model lacks.
    #[error("a row names column {}, which the model does not have; is its id from another model?", .0.number())]
    UnknownColumn(ColumnId),
    /// A start was asked for a solver that reads none for this kind of model.
    #[error("{0} reads no start for a model with integer columns")]
    NoStartFormat(&'static str),
    /// A start has more or fewer entries than the model has columns and rows.
    #[error("the start belongs to another model, or rows or columns were added since")]
    ForeignStart,
    /// A certificate has more or fewer entries than the model, or that has integer columns.
    #[error("the certificate belongs to another model, or rows or columns were added since")]
    ForeignCertificate,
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

impl WriteError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::TooDense { .. } => ErrorKind::PastLimit,
            _ => ErrorKind::BadInput,
        }
    }
}
