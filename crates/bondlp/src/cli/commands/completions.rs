//! `bondlp completions`

use std::io::{self, Write};

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::cli::Cli;
use crate::cli::status::Status;

/// Print a script that completes bondlp's commands and flags in your shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(bondlp completions bash)                                  in ~/.bashrc
  source <(bondlp completions zsh)                                   in ~/.zshrc, after compinit
  bondlp completions fish > ~/.config/fish/completions/bondlp.fish")]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(&self) -> Result<Status> {
        // The generator panics if it cannot write, so it does not get standard output itself.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "bondlp", &mut script);
        io::stdout().write_all(&script)?;
        Ok(Status::Done)
    }
}
