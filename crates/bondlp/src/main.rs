//! The `bondlp` command.

mod cli;
mod reproduce;

fn main() -> std::process::ExitCode {
    cli::run()
}
