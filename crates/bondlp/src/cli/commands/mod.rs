//! One module per command.

mod bonds;
mod decompose;
mod emit;
mod generate;
mod solve;
mod verify;

use anyhow::Result;

use super::status::Status;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Emit(emit::Emit),
    Solve(solve::Solve),
    Verify(verify::Verify),
    Decompose(decompose::Decompose),
    Bonds(bonds::Bonds),
    Generate(generate::Generate),
}

impl Command {
    pub(crate) fn run(&self) -> Result<Status> {
        match self {
            Self::Emit(command) => command.run(),
            Self::Solve(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Decompose(command) => command.run(),
            Self::Bonds(command) => command.run(),
            Self::Generate(command) => command.run(),
        }
    }
}
