//! `bondlp verify`

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use bondlp::{
    Certification, Decimal, Disagreement, Format, Total, Verdict, Verification, VerifyError,
    VerifyOptions, WarmStart,
};
use serde::Serialize;

use crate::cli::advice::Advised;
use crate::cli::answer::{Answer, Number, for_each_question};
use crate::cli::flags::{BuildFlags, TimeLimit, one_of};
use crate::cli::input::{Input, Question};
use crate::cli::status::Status;
use crate::cli::{output_file, text};

/// Check the written model's optimum, by HiGHS and by an exact certificate
///
/// They agree when HiGHS's solution is a bond of exactly the combinatorial optimum's weight. A pure
/// LP's optimum is also certified: proved from the file's own rows, with no tolerance.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  bondlp verify network.edges --to mps
  bondlp verify network.edges --model model.lp
  bondlp verify large.edges --exact
  bondlp verify network.edges --exact --certificate proof.vipr
  nauty-geng -c 8 | bondlp verify - --json")]
pub(crate) struct Verify {
    /// Check this LP or MPS file. Give the flags that it was emitted with
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// Check only the exact certificate, in linear time and without HiGHS
    #[arg(long)]
    exact: bool,
    /// Also write the LP with the proof of its optimum, in VIPR, for a checker such as viprchk
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// The format of the file that is checked
    #[arg(long, value_name = "FORMAT", default_value_t, value_parser = one_of(&[Format::Lp, Format::Mps], Format::name))]
    to: Format,
    /// Check the model whose columns xk are binary
    #[arg(long)]
    integer: bool,
    /// Check the model that has a binary column per vertex
    #[arg(long)]
    sides: bool,
    #[command(flatten)]
    build: BuildFlags,
    #[command(flatten)]
    limit: TimeLimit,
    /// Print one JSON object per graph
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl Verify {
    pub(crate) fn run(&self) -> Result<Status> {
        if !self.exact && !cfg!(feature = "highs") {
            return Err(VerifyError::WithoutHighs.into());
        }
        let has_parts = self.input.parts().is_some();
        ensure!(!(self.sides && has_parts), "{}", text::SIDES_WITH_PARTS);
        ensure!(
            !((self.exact || self.certificate.is_some()) && has_parts),
            "only a pure LP has an exact certificate, and --parts makes a MILP; leave out --exact and --certificate to have HiGHS solve it"
        );
        ensure!(
            self.certificate.as_deref() != Some(Path::new("-")),
            "standard output has the verdict; give --certificate the name of a file"
        );
        let mut options = VerifyOptions::default();
        options.build = self.build.options();
        (options.build.integer, options.build.sides) = (self.integer, self.sides);
        options.format = self.to;
        options.model.clone_from(&self.model);
        options.time_limit = self.limit.time_limit;
        (options.exact, options.keep_proof) = (self.exact, self.certificate.is_some());
        let doing =
            if self.exact { "checking the certificate" } else { "solving the model with HiGHS" };
        for_each_question(&self.input, self.json, doing, &|question, reply| {
            ensure!(
                !(options.keep_proof && reply.is_in_batch()),
                "--certificate writes one graph's proof, and graph6 is a batch; give the graph in \
                 another format"
            );
            let _guard = (!reply.is_in_batch()).then(|| self.limit.guard(None));
            let (verification, noun) = match question {
                Question::Bond(problem) => (bondlp::verify(problem, &options), "bond"),
                Question::Partition(problem) => {
                    (bondlp::verify_partition(problem, &options), "partition")
                }
            };
            let verification = verification.map_err(|error| match &self.model {
                Some(path) => anyhow::Error::new(error).context(path.display().to_string()),
                None => error.into(),
            })?;
            let mut verified = Verified::new(&verification, self.exact, noun);
            verified.doubts_flags = self.model.is_some() && verified.status == Status::CheckFailed;
            if let Some(path) = &self.certificate {
                self.write_proof(path, &verification, verified.status)?;
            }
            reply.render(&verified)
        })
    }

    fn write_proof(&self, path: &Path, found: &Verification, status: Status) -> Result<()> {
        let proof = found.proof.as_ref().filter(|_| status != Status::CheckFailed);
        let Some((model, certificate)) = proof else {
            text::note(format_args!("{} is not written, as nothing is certified", path.display()));
            return Ok(());
        };
        let mut inputs = self.input.paths();
        inputs.extend(self.model.as_deref());
        output_file::write(Some(path), &inputs, |out| {
            Ok(bondlp::write_certificate(model, certificate, out)?)
        })
    }
}

#[derive(Serialize)]
struct Verified {
    agree: bool,
    certified: bool,
    combinatorial: Option<Number<Total>>,
    lp: Option<f64>,
    rows: usize,
    columns: usize,
    nonzeros: usize,
    integers: usize,
    verdict: String,
    certificate: String,
    /// The pivots that HiGHS took from our basis, if it was given that.
    pivots_from_basis: Option<usize>,
    #[serde(skip)]
    status: Status,
    /// The combinatorial optimum and the model's, as they are shown.
    #[serde(skip)]
    optima: [String; 2],
    #[serde(skip)]
    warm_start: Option<String>,
    #[serde(skip)]
    is_exact_only: bool,
    #[serde(skip)]
    has_objsense: bool,
    /// A user's file disagrees, perhaps only as it was written for another problem.
    #[serde(skip)]
    doubts_flags: bool,
}

impl Verified {
    /// `noun` is what a solution should be.
    fn new(found: &Verification, is_exact_only: bool, noun: &str) -> Self {
        let (status, verdict) = verdict(&found.verdict, is_exact_only, noun);
        let Verification { lp, rows, columns, nonzeros, integers, .. } = *found;
        let optimum = match (is_exact_only, &found.verdict) {
            (true, _) => found.certification.bond().map(|bond| bond.exact_weight().clone()),
            (false, Verdict::Agree) => found.exact_combinatorial.clone(),
            // Fifteen digits hide the rounding in HiGHS's sum.
            (false, _) => {
                lp.and_then(|lp| format!("{lp:.14e}").parse::<Decimal>().ok().map(Total::from))
            }
        };
        Self {
            agree: matches!(status, Status::Done | Status::NoBond),
            certified: found.certified(),
            combinatorial: found.exact_combinatorial.clone().map(Number),
            lp,
            rows,
            columns,
            nonzeros,
            integers,
            verdict,
            certificate: certificate(&found.certification),
            pivots_from_basis: found.warm_start.map(|(_, pivots)| pivots),
            status,
            optima: [found.exact_combinatorial.clone(), optimum].map(shown),
            has_objsense: found.has_objsense && found.certified(),
            warm_start: found.warm_start.map(warm_start),
            is_exact_only,
            doubts_flags: false,
        }
    }
}

fn shown(optimum: Option<Total>) -> String {
    optimum.map_or_else(|| "none".to_owned(), |value| value.to_string())
}

fn verdict(verdict: &Verdict, is_exact_only: bool, noun: &str) -> (Status, String) {
    let undecided = |why: &str| (Status::PastLimit, format!("Undecided: {why}."));
    let infeasible = |why| (Status::NoBond, format!("The model is rightly infeasible: {why}."));
    match verdict {
        Verdict::Agree if is_exact_only => (
            Status::Done,
            "Certified: the file's optimum is exactly the best bond's weight.".to_owned(),
        ),
        Verdict::Agree => (Status::Done, format!("They agree, and HiGHS's solution is a {noun}.")),
        Verdict::BothInfeasible(why) => infeasible(why.advised()),
        Verdict::NoPartition(why) => infeasible(why.advised()),
        Verdict::Disagree(Disagreement::Certificate(flaw)) => {
            (Status::CheckFailed, format!("NOT certified: {flaw}."))
        }
        Verdict::Disagree(how) => (Status::CheckFailed, format!("They DISAGREE: {how}.")),
        Verdict::WithinTolerance(gap) => undecided(&format!(
            "HiGHS's {noun} is worse by {gap}, which its tolerances could explain beside the largest \
             weight; --exact has no tolerance"
        )),
        Verdict::BalanceWithinTolerance(excess) => undecided(&format!(
            "HiGHS's {noun} is out of balance by {excess}, which its tolerances could explain; round \
             the vertex weights"
        )),
        Verdict::InexactOptimum => {
            undecided("the weights' digits span over 36 places, so the search had to round them")
        }
        _ => undecided("the time ran out; raise --time-limit"),
    }
}

fn certificate(certification: &Certification) -> String {
    match certification {
        Certification::Optimum(_) | Certification::Infeasible => "holds exactly".to_owned(),
        Certification::Fails(flaw) => format!("fails: {flaw}"),
        Certification::NoBond(why) => format!("fails: its point is no bond: {why}"),
        Certification::Unavailable(why) => format!("none: {}", why.advised()),
        _ => "none".to_owned(),
    }
}

fn warm_start((why, pivots): (WarmStart, usize)) -> String {
    let why = match why {
        WarmStart::Tolerances => "alone it stops at a worse bond, within its tolerances",
        _ => "the model is large",
    };
    format!("HiGHS started from our basis, as {why}, and took {}.", text::counted(pivots, "pivot"))
}

impl fmt::Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [combinatorial, optimum] = &self.optima;
        let size = text::model_size(self.rows, self.columns, self.nonzeros, self.integers);
        writeln!(f, "Model          {size}")?;
        writeln!(f, "{:<15}{optimum}", if self.is_exact_only { "Certificate" } else { "HiGHS" })?;
        writeln!(f, "Combinatorial  {combinatorial}")?;
        if !self.is_exact_only {
            writeln!(f, "Certificate    {}", self.certificate)?;
        }
        self.warm_start.iter().try_for_each(|line| writeln!(f, "{line}"))?;
        writeln!(f, "{}", self.verdict)
    }
}

impl Answer for Verified {
    fn summary(&self) -> String {
        format!("{}\t{}", self.optima.join("\t"), self.verdict)
    }

    fn notes(&self) -> Vec<String> {
        let hint = || format!("with --model, {}", text::SAME_FLAGS);
        let sense = "the certificate reads OBJSENSE, which CBC ignores and GLPK rejects";
        self.doubts_flags
            .then(hint)
            .into_iter()
            .chain(self.has_objsense.then(|| sense.into()))
            .collect()
    }

    fn status(&self) -> Status {
        self.status
    }
}
