//! HiGHS on the written file, against the combinatorial optimum.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use bondlp_basics::Decimal;
use bondlp_emitter::Format;
use bondlp_graph::{Bond, LinkId, Problem};
use bondlp_max_bond::{Solution, SolveError, SolveOptions, solve};
use bondlp_polytope_builder::{BuildError, BuildOptions, build};

use crate::model_file::ModelFile;
use crate::solver::{self, AGREEMENT, Outcome, Run};
use crate::{Disagreement, Verdict, Verification};

/// Which model to check, and for how long.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// How to build the model.
    pub build: BuildOptions,
    /// LP or MPS.
    pub format: Format,
    /// An existing file to check instead, perhaps gzipped. Its extension overrides `format`.
    pub model: Option<PathBuf>,
    /// For HiGHS, and again for the search of wide skeletons.
    pub time_limit: Duration,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        let time_limit = SolveOptions::default().time_limit;
        Self { build: BuildOptions::default(), format: Format::Lp, model: None, time_limit }
    }
}

/// Why a check could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// The feature `highs` is off.
    #[error(
        "this build has no HiGHS; build without --no-default-features to get it (`./bootstrap build` \
         installs the cmake, libclang and C++ compiler that it needs)"
    )]
    WithoutHighs,
    /// There is no model.
    #[error(transparent)]
    Build(#[from] BuildError),
    /// The combinatorial side failed.
    #[error(transparent)]
    Solve(SolveError),
    /// The user's model cannot be read.
    #[error("cannot read the model: {0}")]
    Unreadable(io::Error),
    /// The temporary file cannot be written.
    #[error("cannot write a temporary file: {0}; set TMPDIR to a folder with room")]
    Scratch(io::Error),
    /// HiGHS does not take the file.
    #[error(
        "HiGHS cannot read the model; it must be a whole LP or MPS file, as `bondlp emit` writes"
    )]
    Rejected,
    /// HiGHS gave up, with this status.
    #[error("HiGHS stopped with the status {0}")]
    Failed(String),
}

/// Writes the model to a file, has HiGHS read and solve that file, and compares the outcome with the
/// combinatorial optimum. The model's solution must be a bond, too.
///
/// # Errors
/// If no comparison could be made. A wrong model is a [`Verdict`], not an error.
pub fn verify(problem: &Problem, options: &VerifyOptions) -> Result<Verification, VerifyError> {
    if !cfg!(feature = "highs") {
        return Err(VerifyError::WithoutHighs);
    }
    let file = match &options.model {
        Some(path) => ModelFile::copy_of(path, options.format)?,
        None => ModelFile::write(build(problem, &options.build)?.model(), options.format)?,
    };
    let mut run = solver::run(file.path(), problem.graph().link_count(), options.time_limit)?;
    if let Outcome::Optimal { objective, .. } = &mut run.outcome
        && file.format == Format::Mps
        && run.minimizes
        && !problem.minimize()
    {
        *objective = 0.0 - *objective;
    }

    // A small budget is a request for a MILP, and no reason for the other side to search.
    let mut solve_options = SolveOptions::default();
    solve_options.budget = solve_options.budget.max(options.build.budget);
    solve_options.time_limit = options.time_limit;
    let best = match solve(problem, &solve_options) {
        Err(fault @ SolveError::Fault(_)) => return Err(VerifyError::Solve(fault)),
        other => other,
    };
    Ok(Verification {
        verdict: judge(problem, &run, &best).unwrap_or_else(Verdict::Disagree),
        combinatorial: best.ok().map(|best| best.bond.weight()),
        lp: if let Outcome::Optimal { objective, .. } = run.outcome {
            Some(objective)
        } else {
            None
        },
        rows: run.rows,
        columns: run.columns,
        nonzeros: run.nonzeros,
        integers: run.integers,
    })
}

fn judge(
    problem: &Problem,
    run: &Run,
    best: &Result<Solution, SolveError>,
) -> Result<Verdict, Disagreement> {
    if run.has_further_link {
        return Err(Disagreement::SurplusColumn);
    }
    let (objective, values) = match (&run.outcome, best) {
        (Outcome::Optimal { objective, links }, _) => (*objective, links),
        (Outcome::Infeasible, Ok(_)) => return Err(Disagreement::Infeasible),
        (Outcome::Infeasible, Err(SolveError::NoBond(why))) => {
            return Ok(Verdict::BothInfeasible(*why));
        }
        (Outcome::Unbounded, _) => return Err(Disagreement::Unbounded),
        (Outcome::Infeasible | Outcome::Unfinished, _) => return Ok(Verdict::Unfinished),
    };
    let bond = bond_of(problem, values)?;
    let best = match best {
        Ok(best) => best,
        Err(SolveError::OutOfTime) => return Ok(Verdict::Unfinished),
        Err(_) => return Err(Disagreement::Optima),
    };
    let graph = problem.graph();
    let size = |link: LinkId| graph.weight(link).abs();
    let cut = bond.links().iter().chain(best.bond.links()).map(|&link| size(link));
    let tolerance = AGREEMENT * cut.chain(graph.links().map(size).max()).sum::<Decimal>().to_f64();
    let [found, bound] = [best.bond.weight(), best.bound].map(|weight| weight.to_f64());
    if !(found.min(bound) - tolerance..=found.max(bound) + tolerance).contains(&objective) {
        Err(Disagreement::Optima)
    } else if (bond.weight().to_f64() - objective).abs() > tolerance {
        Err(Disagreement::Objective(bond.weight()))
    } else {
        Ok(if best.optimal { Verdict::Agree } else { Verdict::Unfinished })
    }
}

fn bond_of(problem: &Problem, values: &[Option<f64>]) -> Result<Bond, Disagreement> {
    let mut cut = Vec::new();
    for (link, value) in problem.graph().links().zip(values) {
        match value.ok_or(Disagreement::MissingColumn(link))? {
            0.0 => {}
            1.0 => cut.push(link),
            other => return Err(Disagreement::Fractional(link, other)),
        }
    }
    Bond::from_links(problem, cut).map_err(Disagreement::NoBond)
}
