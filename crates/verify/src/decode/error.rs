//! Why a solver's answer gives no bond.

use std::io;

use bondlp_basics::{Decimal, ErrorKind, Id};
use bondlp_emitter::{SolutionError, Solver};
use bondlp_graph::{LinkId, NoBond, NoPartition, NotABond, NotAPartition};

/// Why a solver's answer gives no bond.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The file could not be read or unpacked.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file is longer than any solution of this graph's model.
    #[error("it is past the limit of {limit} bytes for this graph")]
    TooLarge {
        /// The most bytes, packed or unpacked.
        limit: u64,
    },
    /// It is no solution file.
    #[error(transparent)]
    Malformed(#[from] SolutionError),
    /// The file has this fault, and stops inside a line.
    #[error("the file stops inside a line, so it seems truncated. As it stands, {0}")]
    Truncated(Box<DecodeError>),
    /// The file is a MIP start without the columns of links, which are continuous.
    #[error(
        "the file lists only integer columns, and so no edge's; write a .sol file, or set CPLEX's \
         write level to 1"
    )]
    OnlyIntegers,
    /// A column has two values.
    #[error("line {line}: x{} is listed twice; keep one solution", link.number())]
    RepeatedColumn {
        /// The column's link.
        link: LinkId,
        /// The line of the second value, from 1.
        line: usize,
    },
    /// The solver found the model infeasible, and it is proved that there is no bond.
    #[error("{0} found the model infeasible: {1}")]
    NoBond(Solver, NoBond),
    /// The solver found the model infeasible, and it is proved that there is no partition.
    #[error("{0} found the model infeasible: {1}")]
    NoPartition(Solver, NoPartition),
    /// The solver found the model infeasible, and a short search could not tell whether it is right.
    #[error(
        "{0} found the model infeasible, and a short search could neither confirm nor refute that"
    )]
    Unconfirmed(Solver),
    /// The solver found the model infeasible, though the problem has an answer.
    #[error(
        "{0} found the model infeasible, though the problem has an answer: rows that were added to \
         the model allow none, or the solver's tolerances misled it"
    )]
    Infeasible(Solver),
    /// The file has no values, and does not say why.
    #[error(
        "{solver} gave no solution: the model is infeasible, or the solver stopped early; see its log"
    )]
    NoSolution {
        /// Whose kind of file it is.
        solver: Solver,
        /// Whether the problem has constraints that might leave no bond.
        is_constrained: bool,
    },
    /// The solution belongs to another model.
    #[error("the solution is foreign, that of another model: {0}")]
    Foreign(Mismatch),
    /// Some links are neither cut nor uncut.
    #[error(
        "the solution is fractional in {count} column{}, first{} where x{} is {}. Have the solver \
         end on a vertex (simplex, or crossover) and respect integer columns",
        if *count == 1 { "" } else { "s" },
        first.line.map(|line| format!(" on line {line},")).unwrap_or_default(),
        first.link.number(),
        first.value
    )]
    Fractional {
        /// How many.
        count: usize,
        /// The first of them.
        first: ColumnValue,
    },
    /// The links that are cut are no bond.
    #[error("the solution is no bond of this graph: {0}")]
    NotABond(NotABond),
    /// The links that are cut are no partition.
    #[error("the solution is no partition of this graph: {0}")]
    NotAPartition(NotAPartition),
    /// The objective value is not the bond's weight, and a solver's tolerances could be the cause.
    #[error(
        "the solution cuts a weight of {weight}, but its objective value is {stated}. The weights \
         differ so much in size that the solver's rounding could explain this, so it may be \
         another model's, or not optimal"
    )]
    ObjectiveUndecided {
        /// The value in the file.
        stated: f64,
        /// The bond's exact weight.
        weight: Decimal,
    },
}

impl DecodeError {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Io(_)
            | Self::Malformed(_)
            | Self::Truncated(_)
            | Self::RepeatedColumn { .. }
            | Self::OnlyIntegers => ErrorKind::BadInput,
            Self::TooLarge { .. } | Self::ObjectiveUndecided { .. } => ErrorKind::PastLimit,
            Self::NoBond(..) | Self::NoPartition(..) => ErrorKind::NoBond,
            _ => ErrorKind::CheckFailed,
        }
    }
}

/// What shows that a solution belongs to another model.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Mismatch {
    /// A bond polytope is bounded.
    #[error("{0} found it unbounded, and ours never are")]
    Unbounded(Solver),
    /// A column `xk` is no link's.
    #[error(
        "line {line} has {name}, and the graph has {links} link{}",
        if *links == 1 { "" } else { "s" }
    )]
    UnknownColumn {
        /// The column's name.
        name: String,
        /// Its line, from 1.
        line: usize,
        /// The number of the graph's links.
        links: usize,
    },
    /// A link has no value, where every column should have one.
    #[error("it has no column x{} (or it is truncated)", .0.number())]
    MissingColumn(LinkId),
    /// A link's value is not from 0 to 1.
    #[error(
        "{} sets x{} to {}, outside 0 to 1",
        .0.line.map_or("it".to_owned(), |line| format!("line {line}")), .0.link.number(), .0.value
    )]
    OutOfBounds(ColumnValue),
    /// The objective value is not the bond's weight.
    #[error("its objective value is {stated}, but its cut weighs {weight} here")]
    Objective {
        /// The value in the file.
        stated: f64,
        /// The bond's exact weight.
        weight: Decimal,
    },
}

impl Mismatch {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::CheckFailed
    }
}

impl From<Mismatch> for DecodeError {
    fn from(mismatch: Mismatch) -> Self {
        Self::Foreign(mismatch)
    }
}

/// The value of a link's column.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ColumnValue {
    /// The link.
    pub link: LinkId,
    /// The value.
    pub value: f64,
    /// Its line, from 1, if it comes from a file.
    pub line: Option<usize>,
}
