//! `bondlp man`

use std::fs;
use std::io::Write;
use std::iter;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::CommandFactory;
use itertools::Itertools;

use crate::cli::Cli;
use crate::cli::output_file::{self, Output};
use crate::cli::status::Status;

/// Print a manual page, or write them all into a folder
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  bondlp man emit | man -l -
  bondlp man --dir ~/.local/share/man/man1")]
pub(crate) struct Man {
    /// The command whose page to print [default: the overview]
    command: Option<String>,
    /// Write bondlp.1 and a page for each command into this folder
    #[arg(long, value_name = "FOLDER", conflicts_with = "command")]
    dir: Option<PathBuf>,
}

impl Man {
    pub(crate) fn run(&self) -> Result<Status> {
        let mut bondlp = Cli::command().disable_help_subcommand(true);
        bondlp.build();
        if let Some(folder) = &self.dir {
            fs::create_dir_all(folder)
                .with_context(|| format!("cannot make {}", folder.display()))?;
            let commands = iter::once(&bondlp).chain(bondlp.get_subcommands());
            let file =
                |command: &clap::Command| clap_mangen::Man::new(command.clone()).get_filename();
            let pages = commands.map(|command| (folder.join(file(command)), command)).collect_vec();
            let outputs = pages
                .iter()
                .map(|(path, command)| Output::new(Some(path), |out| page(command, out)));
            output_file::write_together(&[], outputs.collect())?;
            return Ok(Status::Done);
        }
        let command = match &self.command {
            None => &bondlp,
            Some(name) => bondlp.find_subcommand(name).with_context(|| {
                let known = bondlp.get_subcommands().map(clap::Command::get_name).join(", ");
                format!("there is no command {name:?}; the commands are {known}")
            })?,
        };
        output_file::write(None, &[], |out| page(command, out))?;
        Ok(Status::Done)
    }
}

/// The examples get a section of their own, in which their lines are kept as they are.
fn page(command: &clap::Command, out: &mut dyn Write) -> Result<()> {
    let source = concat!("bondlp ", env!("CARGO_PKG_VERSION"));
    clap_mangen::Man::new(command.clone().after_help(None)).source(source).render(out)?;
    if let Some(examples) = command.get_after_help().map(ToString::to_string) {
        writeln!(out, ".SH EXAMPLES\n.nf")?;
        for line in examples.trim_start_matches("Examples:\n").lines() {
            let line = line.trim_start().replace('\\', r"\e").replace('-', r"\-");
            writeln!(out, r"\&{line}")?;
        }
        writeln!(out, ".fi")?;
    }
    Ok(())
}
