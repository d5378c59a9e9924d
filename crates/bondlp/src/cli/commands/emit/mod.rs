//! `bondlp emit`

mod bonds;
mod parts;
mod start;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use bondlp::model::Model;
use bondlp::{
    BalanceWarning, BuildOptions, Construction, Deadline, Format, PartitionProblem, Problem,
    SolveOptions, StartFormat, WriteOptions, negates_objective, weight_warnings,
};
use itertools::Itertools;
use serde::Serialize;

use crate::cli::column_map::{self, VertexColumns};
use crate::cli::flags::{BuildFlags, TimeLimit, one_of};
use crate::cli::input::{Input, Question};
use crate::cli::output_file::{self, Output};
use crate::cli::progress::Progress;
use crate::cli::search::SearchFlags;
use crate::cli::status::{Status, Stop};
use crate::cli::text;
use start::{Point, Start};

const LARGEST_COMPONENT: &str = "Only the largest component is split.";
const CONDITIONS: &str = "Rows that begin requirek_ hold the k-th requirement, and moved any limit on what leaves the plan.";
const NON_EDGES: &str = "The columns of the non-edges follow those of the edges.";
/// About what it takes to write a term of a row and of the start, on a slow machine.
const TIME_PER_NONZERO: Duration = Duration::from_nanos(100);

/// Write the model of a graph's bond polytope
///
/// The k-th edge of the input is the column xk. The model is a pure LP unless there is a balance or
/// --parts, part of the graph is too wide for --budget, or a flow model suits the question better. A note says
/// which it is, and why.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  bondlp emit network.edges -o model.lp
  bondlp emit case118.m --weight rateA --separate 10 89 -o model.mps.gz
  bondlp emit network.edges -o model.lp --start model.bas --for highs
  bondlp emit case118.m --minimize --vertex-weight Pd --balance 5% -o model.lp
  bondlp emit state.json --parts 4 --minimize --balance 1% -o model.lp
  bondlp emit network.edges --construction paper --to mps | head")]
#[command(mut_arg("time_limit", |flag| flag.help(
    "When to give up, or to stop searching for the start [default: never, but that search ends at 60]"
)))]
pub(crate) struct Emit {
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The model's format [default: the output's extension, or lp]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Format::ALL, Format::name))]
    to: Option<Format>,
    /// In MPS, maximise by OBJSENSE and not by negating the weights. GLPK and CBC do not follow it
    #[arg(long)]
    objsense: bool,
    /// Make the columns xk binary, which is enough for rows of your own
    #[arg(long)]
    integer: bool,
    /// Add a binary column per vertex that says which side it is on
    #[arg(long)]
    sides: bool,
    /// Also write a CSV that gives the edge or vertex of each column
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// Also write the answer for a solver to start from: an optimal basis of an LP, or the best
    /// solution of a MILP that is found within --time-limit
    #[arg(long, value_name = "FILE", requires = "solver")]
    start: Option<PathBuf>,
    /// The solver that is to read the start
    #[arg(long = "for", value_name = "SOLVER", requires = "start", value_parser = one_of(StartFormat::ALL, StartFormat::name))]
    solver: Option<StartFormat>,
    #[command(flatten)]
    limit: TimeLimit,
    #[command(flatten)]
    build: BuildFlags,
    #[command(flatten)]
    search: SearchFlags,
    /// Print the model's kind and size as JSON
    #[arg(long, requires = "output")]
    json: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Written {
    kind: &'static str,
    construction: &'static str,
    format: &'static str,
    negated: bool,
    rows: usize,
    columns: usize,
    nonzeros: usize,
    integers: usize,
    narrow_skeletons: usize,
    wide_skeletons: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<Start>,
}

/// A model of either kind, with all that is said of it.
struct Built<'a> {
    /// Of a partition, all that it asks of the links.
    problem: &'a Problem,
    model: &'a Model,
    vertex_columns: VertexColumns<'a>,
    construction: Construction,
    /// The numbers of narrow and of wide skeletons.
    skeletons: [usize; 2],
    header: Vec<String>,
    reason: String,
    balance_warning: Option<BalanceWarning>,
    start: Option<Start>,
}

/// One run of the command, once the graph is read.
struct Run<'a> {
    flags: &'a Emit,
    format: Format,
    deadline: Deadline,
    /// Whether the user has named a time limit.
    has_limit: bool,
    progress: Progress,
}

impl Emit {
    pub(crate) fn run(&self) -> Result<Status> {
        let format =
            self.to.or_else(|| Format::from_path(self.output.as_ref()?)).unwrap_or_default();
        ensure!(
            format != Format::Ine || self.start.is_none(),
            "an .ine file has no objective, and so no start; write LP or MPS"
        );
        let question = self.input.question()?;
        let guard = self.limit.guard(None);
        let limit = guard.as_ref().map(|_| self.limit.time_limit);
        let deadline = Deadline::after(limit.unwrap_or(Duration::MAX));
        let run = Run {
            flags: self,
            format,
            deadline,
            has_limit: limit.is_some(),
            progress: Progress::start("building the model"),
        };
        match &question {
            Question::Bond(problem) => run.bonds(problem),
            Question::Partition(problem) => run.parts(problem),
        }?;
        Ok(Status::Done)
    }
}

impl Run<'_> {
    fn bonds(self, problem: &Problem) -> Result<()> {
        let mut options = self.build_options();
        if self.format == Format::Ine
            || self.flags.solver.is_some_and(|solver| !solver.reads_solution())
        {
            options = options.preferring_lp();
        }
        let built = &bondlp::build(problem, &options)?;
        let start = self.start(built.model(), |search| {
            Ok(Point::OfBond(bondlp::start(problem, built, search)?))
        })?;
        self.finish(Built {
            problem,
            model: built.model(),
            vertex_columns: VertexColumns::Sides(built),
            construction: built.construction(),
            skeletons: [built.narrow_skeleton_count(), built.wide_skeletons().len()],
            header: bonds::header(problem, built),
            reason: bonds::reason(problem, built, &options),
            balance_warning: built.balance_warning(),
            start,
        })
    }

    fn parts(self, problem: &PartitionProblem) -> Result<()> {
        ensure!(
            self.format != Format::Ine,
            "an .ine file holds a polytope, and the model of --parts is a MILP; write LP or MPS"
        );
        ensure!(!self.flags.sides, "{}", text::SIDES_WITH_PARTS);
        let built = &bondlp::build_partition(problem, &self.build_options())?;
        let start = self.start(built.model(), |search| {
            let best = bondlp::partition(problem, search).context("there is no start")?;
            Ok(Point::OfPartition(built.lift(problem, &best.partition), best))
        })?;
        self.finish(Built {
            problem: problem.links(),
            model: built.model(),
            vertex_columns: VertexColumns::Parts(built),
            construction: Construction::Flow,
            skeletons: [0; 2],
            header: parts::header(problem),
            reason: parts::reason(problem),
            balance_warning: built.balance_warning(),
            start,
        })
    }

    fn build_options(&self) -> BuildOptions {
        let mut options = self.flags.build.options();
        (options.integer, options.sides) = (self.flags.integer, self.flags.sides);
        options.time_limit = self.deadline.for_work();
        options
    }

    /// Has `find` search for the start, if one is asked for.
    fn start(
        &self,
        model: &Model,
        find: impl FnOnce(&SolveOptions) -> Result<Point>,
    ) -> Result<Option<Start>> {
        let Some(solver) = self.flags.solver else { return Ok(None) };
        ensure!(
            solver.reads_solution() || model.integer_count() == 0,
            "--for {solver}: that solver takes only a pure LP, and this model has integer columns"
        );
        self.progress.set("finding the start");
        // A small budget is a request for a MILP, and no reason to search for its start.
        let mut options = self.flags.search.options(&self.flags.build.budget);
        options.budget = options.budget.max(SolveOptions::default().budget);
        if self.has_limit {
            let writing = TIME_PER_NONZERO.mul_f64(model.nonzero_count() as f64);
            options.time_limit = self.deadline.for_search().saturating_sub(writing);
        }
        Ok(Some(Start::new(find(&options)?, solver)))
    }

    fn output<'a>(
        &self,
        path: Option<&'a Path>,
        fill: impl FnOnce(&mut dyn Write) -> Result<()> + 'a,
    ) -> Output<'a> {
        let deadline = self.deadline;
        Output::new(path, move |out| {
            fill(&mut deadline.guard(out)).map_err(|error| match deadline.has_passed() {
                true => {
                    Stop(Status::PastLimit, "the time ran out; raise --time-limit".into()).into()
                }
                false => error,
            })
        })
    }

    fn finish(self, built: Built<'_>) -> Result<()> {
        let (flags, format, Built { problem, model, .. }) = (self.flags, self.format, &built);
        let mut options = WriteOptions::default();
        (options.objsense, options.comments) = (flags.objsense, built.header.clone());
        let mut outputs = vec![self.output(flags.output.as_deref(), |out| {
            Ok(bondlp::write(model, format, &options, out)?)
        })];
        if let Some(map) = &flags.map {
            outputs.push(self.output(Some(map), |out| {
                column_map::write(problem.graph(), model, built.vertex_columns, out)
            }));
        }
        if let Some(start) = &built.start {
            outputs.push(
                self.output(flags.start.as_deref(), |out| {
                    start.write(model, format, &options, out)
                }),
            );
        }
        self.progress.set("writing the model");
        let progress = flags.output.is_some().then_some(self.progress);
        output_file::write_together(&flags.input.paths(), outputs)?;
        drop(progress);

        let negated = negates_objective(model, format, &options);
        flags.tell(&built, format, negated);
        let written = Written {
            kind: if model.integer_count() == 0 { "lp" } else { "milp" },
            construction: built.construction.name(),
            format: format.name(),
            negated,
            rows: model.row_count(),
            columns: model.column_count(),
            nonzeros: model.nonzero_count(),
            integers: model.integer_count(),
            narrow_skeletons: built.skeletons[0],
            wide_skeletons: built.skeletons[1],
            start: built.start,
        };
        if flags.json {
            writeln!(io::stdout(), "{}", serde_json::to_string(&written)?)?;
        }
        Ok(())
    }
}

impl Emit {
    /// The notes and the warnings.
    fn tell(&self, built: &Built<'_>, format: Format, is_negated: bool) {
        let Built { problem, model, reason, .. } = built;
        let integers = model.integer_count();
        let size = text::model_size(
            model.row_count(),
            model.column_count(),
            model.nonzero_count(),
            integers,
        );
        let kind = if integers == 0 { "a pure LP" } else { "a MILP" };
        text::note(format_args!("wrote {kind} of {size}: {reason}"));
        if let (Some(start), Some(path)) = (&built.start, &self.start) {
            start.tell(path, model, is_negated);
        }
        if is_negated {
            text::note(
                "the file minimises the negated weights, so a solver reports minus the optimum; see --objsense",
            );
        }
        if format == Format::Mps && self.objsense && !problem.minimize() {
            text::tell("warning", "CBC ignores OBJSENSE and would minimise, and GLPK rejects it");
        }
        if problem.demands().iter().tuple_windows().any(|(one, next)| one.0 == next.0) {
            text::tell(
                "warning",
                "a pair is in both --separate and --together, so the model is infeasible",
            );
        }
        if format != Format::Ine {
            weight_warnings(model).iter().for_each(|warning| text::tell("warning", warning));
        }
        built.balance_warning.iter().for_each(|warning| text::tell("warning", warning));
    }
}
