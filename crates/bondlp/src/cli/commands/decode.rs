//! `bondlp decode`

use std::fmt;
use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;

use crate::cli::answer::{Answer, Reply};
use crate::cli::bond_answer::BondAnswer;
use crate::cli::input::Input;
use crate::cli::solution_file::SolutionFlags;
use crate::cli::status::Status;

/// Turn a solver's solution file into a checked bond, in your own labels
///
/// It reads the files of HiGHS, CBC, GLPK, SCIP, Gurobi, CPLEX, QSopt_ex and lp_solve, checks that
/// the solution is a bond, and adds up its weight exactly. Give the graph with the same flags as
/// for `emit`, such as --weight.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  bondlp emit network.edges -o model.lp
  cbc model.lp solve solu model.sol
  bondlp decode network.edges model.sol")]
pub(crate) struct Decode {
    /// The solver's solution file, or - for standard input
    #[arg(index = 2)]
    solution: PathBuf,
    #[command(flatten)]
    flags: SolutionFlags,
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
        let problem = self.input.problem()?;
        let (solution, bond) = self.flags.read(&self.solution, &problem)?;
        let decoded = Decoded {
            bond: BondAnswer { graph: problem.graph(), bond: &bond, full: self.full },
            solver: solution.solver.to_string(),
            solver_says_optimal: solution.status == bondlp_emitter::Status::Optimal,
        };
        Reply::quiet(self.json, None).render(&decoded)?.print()
    }
}

#[derive(Serialize)]
struct Decoded<'a> {
    #[serde(flatten)]
    bond: BondAnswer<'a>,
    solver: String,
    solver_says_optimal: bool,
}

impl fmt::Display for Decoded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (weight, solver) = (self.bond.bond.weight(), &self.solver);
        let claim = if self.solver_says_optimal { "calls" } else { "does not call" };
        writeln!(f, "Checked bond: {weight} (the {solver} file {claim} it optimal)")?;
        self.bond.fmt(f)
    }
}

impl Answer for Decoded<'_> {
    fn summary(&self) -> String {
        self.bond.line()
    }
}
