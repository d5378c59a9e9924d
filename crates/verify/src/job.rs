//! The stages that the checks of a bond's and of a partition's model share, under one deadline.

use std::path::PathBuf;
use std::time::Duration;

use bondlp_basics::{Meter, Total};
use bondlp_emitter::Format;
use bondlp_graph::{Bond, Problem};
use bondlp_max_bond::SolveOptions;
use bondlp_model::Model;
use bondlp_polytope_builder::{BondModel, BuildError, BuildOptions};

use crate::certificate::{CertificateError, Certification};
use crate::deadline::Deadline;
use crate::error::VerifyError;
use crate::judge::{self, Best, Check};
use crate::model_file::ModelFile;
use crate::solver::{self, NamedBasis, Outcome};
use crate::start::optimal_basis;
use crate::verdict::{Verdict, Verification, WarmStart};

/// From this many columns on, HiGHS starts from our basis. Alone, its time grows as the square.
const WARM_START_COLUMNS: usize = 20_000;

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
    /// For the whole check. The search gets half of what is left, if HiGHS is to follow it.
    pub time_limit: Duration,
    /// Checks the exact certificate alone, which needs no HiGHS. Only the hull has one, so an open
    /// choice of construction falls on that, unless there is a `model`.
    pub exact: bool,
    /// Fills in [`Verification::proof`]. As with `exact`, the model must then have a certificate.
    pub keep_proof: bool,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        let time_limit = SolveOptions::default().time_limit;
        Self {
            build: BuildOptions::default(),
            format: Format::Lp,
            model: None,
            time_limit,
            exact: false,
            keep_proof: false,
        }
    }
}

impl VerifyOptions {
    pub(crate) fn needs_certificate(&self) -> bool {
        self.exact || self.keep_proof
    }
}

/// One check, with its clock running. Of a partition, `problem` is all that it asks of the links.
pub(crate) struct Job<'a> {
    pub problem: &'a Problem,
    options: &'a VerifyOptions,
    deadline: Deadline,
    pub meter: Meter,
}

impl<'a> Job<'a> {
    pub(crate) fn start(
        problem: &'a Problem,
        options: &'a VerifyOptions,
    ) -> Result<Self, VerifyError> {
        if !options.exact && !cfg!(feature = "highs") {
            return Err(VerifyError::WithoutHighs);
        }
        let deadline = Deadline::after(options.time_limit);
        let meter = deadline.meter(&options.build.cancel);
        Ok(Self { problem, options, deadline, meter })
    }

    pub(crate) fn build_options(&self) -> BuildOptions {
        let mut options = self.options.build.clone();
        options.time_limit = options.time_limit.min(self.meter.time_left());
        options
    }

    pub(crate) fn solve_options(&self) -> SolveOptions {
        let mut options = SolveOptions::default();
        // A small budget is a request for a MILP, and no reason for the other side to search.
        options.budget = options.budget.max(self.options.build.budget);
        options.time_limit = self.deadline.for_search() / if self.options.exact { 1 } else { 2 };
        options.cancel = self.options.build.cancel.clone();
        options
    }

    /// The user's file, or else `model` written out.
    pub(crate) fn file(&self, model: &Model) -> Result<ModelFile, VerifyError> {
        match &self.options.model {
            Some(path) => ModelFile::copy_of(path, self.options.format, &self.meter),
            None => ModelFile::write(model, self.options.format, &self.meter),
        }
    }

    /// HiGHS can judge a user's file even where none would be written.
    pub(crate) fn without_a_model(
        &self,
        why: BuildError,
        check: Check<'_>,
        best: impl FnOnce() -> Result<Best, VerifyError>,
    ) -> Result<Verification, VerifyError> {
        let needs_ours = self.options.model.is_none() || self.options.needs_certificate();
        if needs_ours || self.meter.has_expired() {
            return Err(why.into());
        }
        let none = &Model::default();
        let (file, best) = (self.file(none)?, best()?);
        let certification = Certification::Unavailable(CertificateError::NoModel(why));
        self.ask_highs(None, &file, check, &best, self.by_certificate(none, certification, &best))
    }

    /// What the certificate alone finds.
    pub(crate) fn by_certificate(
        &self,
        model: &Model,
        certification: Certification,
        best: &Best,
    ) -> Verification {
        let weight = if let Best::Found(best) = best { Some(best.weight.clone()) } else { None };
        Verification {
            verdict: judge::by_certificate(self.problem, &certification, best)
                .unwrap_or(Verdict::Unfinished),
            combinatorial: weight.as_ref().map(Total::truncated),
            exact_combinatorial: weight,
            lp: certification.bond().map(|bond| bond.weight().to_f64()),
            rows: model.row_count(),
            columns: model.column_count(),
            nonzeros: model.nonzero_count(),
            integers: model.integer_count(),
            warm_start: None,
            has_objsense: false,
            proof: None,
            certification,
        }
    }

    /// Adds HiGHS's view to what the certificate `found`.
    ///
    /// HiGHS gets our basis only if that is proved optimal for this very file. Otherwise it might
    /// stop there for want of precision, and so agree with a wrong model.
    pub(crate) fn ask_highs(
        &self,
        built: Option<&BondModel>,
        file: &ModelFile,
        check: Check<'_>,
        best: &Best,
        mut found: Verification,
    ) -> Result<Verification, VerifyError> {
        let (problem, links) = (self.problem, self.problem.graph().link_count());
        let certified = found.certification.bond().map(Bond::exact_weight);
        let basis = || {
            let (_, basis) = optimal_basis(built?, &self.meter).ok()??;
            Some(NamedBasis::new(built?.model(), basis))
        };
        let run_from = |warm_start: Option<WarmStart>| {
            let start = warm_start.filter(|_| !self.meter.has_expired()).and_then(|_| basis());
            let Some(mut run) = solver::run(file.path(), links, self.deadline, start)? else {
                return Ok::<_, VerifyError>((None, Verdict::Unfinished));
            };
            if let Outcome::Optimal { objective, .. } = &mut run.outcome
                && file.format == Format::Mps
                && run.minimizes
                && !problem.minimize()
            {
                *objective = 0.0 - *objective;
            }
            let verdict = judge::by_highs(problem, check, &run, best, certified);
            Ok((Some(run), verdict.unwrap_or_else(Verdict::Disagree)))
        };
        let is_large = found.columns >= WARM_START_COLUMNS;
        let mut warm_start = (is_large && certified.is_some()).then_some(WarmStart::Large);
        let (mut run, mut verdict) = run_from(warm_start)?;
        if matches!(verdict, Verdict::WithinTolerance(_)) && certified.is_some() && !is_large {
            warm_start = Some(WarmStart::Tolerances);
            (run, verdict) = run_from(warm_start)?;
        }

        // An edited file may be right without fitting the certificate. Our own may not.
        let is_binding = self.options.model.is_none() || found.certification.holds();
        let is_refuted = is_binding && matches!(found.verdict, Verdict::Disagree(_));
        if !is_refuted || matches!(verdict, Verdict::Disagree(_)) {
            found.verdict = verdict;
        }
        found.lp = None;
        let Some(run) = run else { return Ok(found) };
        if let Outcome::Optimal { objective, .. } = run.outcome {
            found.lp = Some(objective);
        }
        (found.rows, found.columns) = (run.rows, run.columns);
        (found.nonzeros, found.integers) = (run.nonzeros, run.integers);
        found.warm_start = warm_start.zip(run.pivots);
        Ok(found)
    }
}
