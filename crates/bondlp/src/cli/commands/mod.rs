//! One module per command.

mod bonds;
mod completions;
mod decode;
mod decompose;
mod draw;
mod emit;
mod facets;
mod generate;
mod man;
mod reproduce;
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
    Facets(facets::Facets),
    Decode(decode::Decode),
    Draw(draw::Draw),
    Generate(generate::Generate),
    Reproduce(reproduce::Reproduce),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Command {
    pub(crate) fn run(&self) -> Result<Status> {
        match self {
            Self::Emit(command) => command.run(),
            Self::Solve(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Decompose(command) => command.run(),
            Self::Bonds(command) => command.run(),
            Self::Facets(command) => command.run(),
            Self::Decode(command) => command.run(),
            Self::Draw(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Reproduce(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}
