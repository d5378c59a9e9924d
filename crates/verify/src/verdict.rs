//! What a check found.

use bondlp_basics::{Decimal, ErrorKind, Id, Total};
use bondlp_graph::{LinkId, NoBond, NoPartition, NotABond, NotAPartition};
use bondlp_model::{Certificate, Model};

use crate::certificate::Certification;
use crate::exact::Flaw;

/// The two optima side by side, with the size of the model as HiGHS read it. Without HiGHS, the
/// size is that of the model as it is built.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// Whether they agree.
    pub verdict: Verdict,
    /// The weight of the best bond that was found without the model.
    pub combinatorial: Option<Decimal>,
    /// The model's optimum, with the sign of the weights even if the file negates them.
    pub lp: Option<f64>,
    /// The model's rows.
    pub rows: usize,
    /// Its columns.
    pub columns: usize,
    /// Its non-zeros.
    pub nonzeros: usize,
    /// Its integer columns.
    pub integers: usize,
    /// What the exact certificate made of the file.
    pub certification: Certification,
    /// Why HiGHS started from our basis, if it did, and the pivots that it then took.
    pub warm_start: Option<(WarmStart, usize)>,
    /// [`combinatorial`](Self::combinatorial) with all its digits.
    pub exact_combinatorial: Option<Total>,
    /// Whether the certified file is MPS that maximises by `OBJSENSE`, which CBC ignores.
    pub has_objsense: bool,
    /// The model as it is built and its certificate, if that holds and
    /// [`keep_proof`](crate::VerifyOptions::keep_proof) asks for them.
    pub proof: Option<(Model, Certificate)>,
}

impl Verification {
    /// Whether the file's optimum, or that it has none, is proved in exact arithmetic.
    pub fn certified(&self) -> bool {
        self.certification.holds()
    }
}

/// Why HiGHS was given an optimal basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarmStart {
    /// It would take too long by itself.
    Large,
    /// By itself it stopped at a worse bond, as the weights are too far apart for its tolerances.
    Tolerances,
}

/// The outcome of a check.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// Both optima are proved and equal, and the model's solution is a bond of exactly that weight.
    Agree,
    /// There is no bond, and the model has no solution.
    BothInfeasible(NoBond),
    /// The model is wrong for this problem.
    Disagree(Disagreement),
    /// HiGHS or the search ran out of time, and nothing so far contradicts the model.
    Unfinished,
    /// HiGHS's bond is worse than the best by this much, which its tolerances could explain.
    WithinTolerance(Decimal),
    /// HiGHS's bond is out of balance by this much, which its tolerances could explain.
    BalanceWithinTolerance(Decimal),
    /// The weights' digits span so many places that the combinatorial side rounded them,
    /// and there is no certificate.
    InexactOptimum,
    /// There is no partition, and the model has no solution.
    NoPartition(NoPartition),
}

/// How a model is wrong.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Disagreement {
    /// The values differ.
    #[error("the optima differ")]
    Optima,
    /// The model has no solution.
    #[error("the model is infeasible, but the problem has an answer")]
    Infeasible,
    /// The model has no optimum.
    #[error("the model has no finite optimum")]
    Unbounded,
    /// A link has no column.
    #[error("the model has no column x{}; was it written for this graph?", .0.number())]
    MissingColumn(LinkId),
    /// There are more `x` columns than links.
    #[error("the model has more x columns than the graph has edges and non-edges")]
    SurplusColumn,
    /// A link's column is neither 0 nor 1.
    #[error("the model's solution has x{} = {}, which is neither 0 nor 1", .0.number(), .1)]
    Fractional(LinkId, f64),
    /// The solution is a 0/1 vector, but no bond.
    #[error("the model's solution is no bond: {0}")]
    NoBond(NotABond),
    /// The solution is a bond, but the objective is not its weight.
    #[error("the model's solution weighs {0}, which is not its objective value")]
    Objective(Decimal),
    /// The exact certificate does not hold for the file.
    #[error("the certificate fails: {0}")]
    Certificate(Flaw),
    /// The solution is a 0/1 vector, but no partition.
    #[error("the model's solution is no partition: {0}")]
    NoPartition(NotAPartition),
}

impl Disagreement {
    /// Always [`ErrorKind::CheckFailed`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::CheckFailed
    }
}
