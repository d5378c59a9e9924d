//! The command line: its grammar, and how it ends.

mod advice;
mod answer;
mod bond_answer;
mod column_map;
mod commands;
mod csv_text;
mod cut_answer;
mod flags;
mod guard;
mod input;
mod output_file;
mod partition_answer;
mod progress;
mod read_flags;
mod search;
mod side_table;
mod solution_file;
mod split_flags;
mod status;
mod text;

use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZeroUsize;

use clap::Parser;

use commands::Command;
pub use guard::Allocator;
use status::Status;

/// Write LP and MPS models of a graph's bond polytope, verify its facet counts, and reproduce
/// Kolman and Tiwary's results.
///
/// A bond is a cut whose two sides are both connected. The paper is "Bond Polytope under Vertex-
/// and Edge-sums", arXiv:2601.11119. bondlp also splits networks into connected parts.
#[derive(Parser)]
#[command(
    name = "bondlp",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  bondlp emit network.edges -o model.lp      write the model for your own solver
  bondlp verify network.edges --exact        an exact proof of that model's optimum
  bondlp facets network.edges --prove        count the facets, and prove the model exact
  bondlp reproduce                           the paper's results, as tables
  bondlp solve case118.m --weight rateA      the heaviest split into two connected parts

Exit codes: 0 done, 1 a check failed, 2 bad usage or input, 3 no bond exists, 4 past a limit."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// The most threads to work on [default: all cores, and 2 for a search]
    #[arg(long, global = true, value_name = "N", value_parser = flags::threads)]
    #[arg(help_heading = "Options", display_order = 100)]
    threads: Option<NonZeroUsize>,
}

/// Runs the command, and returns its exit code. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let _guard = guard::MemoryGuard::start();
    let cli = Cli::parse_from(read_flags::join_rules(arguments));
    bondlp::batch::limit_threads(cli.threads);
    let status = cli.command.run().unwrap_or_else(|error| {
        if status::is_closed_pipe(&error) {
            return Status::Done;
        }
        text::tell("error", advice::message(&error));
        Status::of(&error)
    });
    // Rust's own exit would flush, but another language's does not.
    let _ = io::stdout().flush();
    status.code()
}
