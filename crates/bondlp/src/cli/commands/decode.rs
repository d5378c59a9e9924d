//! `bondlp decode`

use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use bondlp::{PartitionProblem, Problem, SolveOptions, Total, decode};
use serde::Serialize;

use crate::cli::answer::{Answer, Number};
use crate::cli::bond_answer::BondAnswer;
use crate::cli::input::{Input, Question};
use crate::cli::partition_answer::PartitionAnswer;
use crate::cli::progress::Progress;
use crate::cli::side_table::{self, SideTable};
use crate::cli::solution_file::{Content, SolutionFlags};
use crate::cli::status::Status;
use crate::cli::text;

/// Turn a solver's solution file into a checked bond or partition, in your own labels
///
/// It reads the files of HiGHS, CBC, GLPK, SCIP, Gurobi, CPLEX, QSopt_ex and lp_solve, checks that
/// the solution is a bond, and adds up its weight exactly. Repeat the flags of `emit` that
/// stand under "Which bonds", "Groups and balance" and "Reading the graph" below, such as --weight.
///
/// It also takes a table of vertices and their parts. It then adds up each part, and names all that
/// is in pieces or out of range, which gives exit code 1.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  bondlp emit network.edges -o model.lp
  cbc model.lp solve solu model.sol
  bondlp decode network.edges model.sol
  bondlp decode state.json plan.csv --parts 4 --vertex-weight TOTPOP --balance 1%")]
pub(crate) struct Decode {
    /// The solver's solution file or a table of parts, or - for standard input
    #[arg(index = 2)]
    solution: PathBuf,
    #[command(flatten)]
    flags: SolutionFlags,
    #[command(flatten)]
    table: SideTable,
    /// List the whole bond, however long
    #[arg(long)]
    full: bool,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

impl Decode {
    pub(crate) fn run(&self) -> Result<Status> {
        SolutionFlags::check_source(&self.solution, &self.input)?;
        self.table.is_wanted()?;
        let question = self.input.question()?;
        match self.flags.read(&self.solution, (&self.input, &question), Duration::MAX)? {
            Content::Bond(problem, found) => self.bond(problem, &found),
            Content::Partition(problem, found) => self.partition(&question, problem, &found),
            Content::Table(review) => {
                let table = |out: &mut dyn Write| side_table::write_parts(&question, &review, out);
                let answer = Reviewed::new(PartitionAnswer::new(
                    question.links().graph(),
                    &review,
                    self.full,
                ));
                self.table.write_with(&answer, self.json, &self.inputs(), &table)
            }
        }
    }

    fn inputs(&self) -> Vec<&Path> {
        [self.input.paths(), vec![self.solution.as_path()]].concat()
    }

    fn bond(&self, problem: &Problem, found: &decode::Decoded) -> Result<Status> {
        let decoded = Decoded {
            answer: BondAnswer::new(problem, &found.bond, self.full),
            solver: found.solver.to_string(),
            solver_says_optimal: found.solver_says_optimal,
            noun: "bond",
            weight: found.bond.exact_weight(),
        };
        let table = |out: &mut dyn Write| side_table::write(problem, &found.bond, out);
        self.show(&decoded, &table, problem.minimize(), |options| {
            Some(bondlp::solve(problem, options).ok()?.bond.exact_weight().clone())
        })
    }

    fn partition(
        &self,
        question: &Question,
        problem: &PartitionProblem,
        found: &decode::DecodedPartition,
    ) -> Result<Status> {
        let review = found.partition.review(problem);
        let decoded = Decoded {
            answer: PartitionAnswer::new(problem.graph(), &review, self.full),
            solver: found.solver.to_string(),
            solver_says_optimal: found.solver_says_optimal,
            noun: "partition",
            weight: found.partition.exact_weight(),
        };
        let table = |out: &mut dyn Write| side_table::write_parts(question, &review, out);
        self.show(&decoded, &table, problem.links().minimize(), |options| {
            Some(bondlp::partition(problem, options).ok()?.partition.exact_weight().clone())
        })
    }

    /// Speaks up if `solve` does better without a search, as when the solver took the wrong sense.
    fn show<A: Serialize + fmt::Display>(
        &self,
        decoded: &Decoded<'_, A>,
        table: &dyn Fn(&mut dyn Write) -> Result<()>,
        minimize: bool,
        solve: impl FnOnce(&SolveOptions) -> Option<Total>,
    ) -> Result<Status> {
        let Decoded { noun, weight: theirs, .. } = *decoded;
        if decoded.solver_says_optimal && !self.flags.any_objective {
            let mut options = SolveOptions::default();
            options.time_limit = Duration::ZERO;
            let progress = Progress::start(format!("looking for a better {noun}"));
            let is_better = |ours: &Total| if minimize { ours < theirs } else { ours > theirs };
            let better = solve(&options).filter(is_better);
            drop(progress);
            if let Some(ours) = better {
                text::note(format_args!(
                    "a {noun} of weight {ours} is better; unless you added rows, give the flags that \
                     `emit` had, and check the solver's gap and that it took the sense of the objective"
                ));
            }
        }
        self.table.write_with(decoded, self.json, &self.inputs(), table)
    }
}

#[derive(Serialize)]
struct Decoded<'a, A> {
    #[serde(flatten)]
    answer: A,
    solver: String,
    solver_says_optimal: bool,
    #[serde(skip)]
    noun: &'static str,
    #[serde(skip)]
    weight: &'a Total,
}

impl<A: Serialize + fmt::Display> Answer for Decoded<'_, A> {
    fn summary(&self) -> String {
        let Self { noun, weight, solver, .. } = self;
        let claim = if self.solver_says_optimal { "calls" } else { "does not call" };
        format!("Checked {noun}: {weight} (the {solver} file {claim} it optimal)")
    }
}

impl<A: Serialize + fmt::Display> fmt::Display for Decoded<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.summary())?;
        fmt::Display::fmt(&self.answer, f)
    }
}

/// A table of parts, which may have flaws.
#[derive(Serialize)]
struct Reviewed<'a> {
    #[serde(flatten)]
    answer: PartitionAnswer<'a>,
    part_pieces: Vec<usize>,
    part_excesses: Vec<Number>,
    valid: bool,
    flaws: Vec<String>,
}

impl<'a> Reviewed<'a> {
    fn new(answer: PartitionAnswer<'a>) -> Self {
        let review = answer.review;
        Self {
            answer,
            part_pieces: review.parts.iter().map(|part| part.pieces).collect(),
            part_excesses: review.parts.iter().map(|part| Number(part.excess)).collect(),
            valid: review.flaws.is_empty(),
            flaws: review.flaws.iter().map(ToString::to_string).collect(),
        }
    }
}

impl Answer for Reviewed<'_> {
    fn summary(&self) -> String {
        let verdict = match self.flaws.len() {
            0 => "meets all that is asked".to_owned(),
            flaws => format!("has {}", text::counted(flaws, "flaw")),
        };
        format!("Checked plan: {} (it {verdict})", self.answer.review.weight)
    }

    fn status(&self) -> Status {
        if self.valid { Status::Done } else { Status::CheckFailed }
    }
}

impl fmt::Display for Reviewed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.summary())?;
        self.flaws.iter().try_for_each(|flaw| writeln!(f, "  {flaw}"))?;
        fmt::Display::fmt(&self.answer, f)
    }
}
