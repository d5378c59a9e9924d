//! The boundary to HiGHS, and the only floating point in a check.

#[cfg(feature = "highs")]
mod highs;

#[cfg(feature = "highs")]
pub(crate) use highs::run;

/// How far two optima may differ, relative to the absolute weights that went into them.
pub(crate) const AGREEMENT: f64 = 1e-9;

/// What HiGHS made of a file.
pub(crate) struct Run {
    pub rows: usize,
    pub columns: usize,
    pub nonzeros: usize,
    pub integers: usize,
    pub minimizes: bool,
    /// Whether there is an `x` column past those of the links.
    pub has_further_link: bool,
    pub outcome: Outcome,
}

#[cfg_attr(not(feature = "highs"), expect(dead_code))]
pub(crate) enum Outcome {
    Optimal {
        objective: f64,
        /// The values of `x1`, `x2` and so on, or `None` where the file has no such column.
        links: Vec<Option<f64>>,
    },
    Infeasible,
    Unbounded,
    Unfinished,
}

#[cfg(not(feature = "highs"))]
pub(crate) fn run(
    _: &std::path::Path,
    _: usize,
    _: std::time::Duration,
) -> Result<Run, crate::VerifyError> {
    Err(crate::VerifyError::WithoutHighs)
}
