//! The `leverrier` command.

mod args;
mod checkpoint;
mod disk;
mod failure;
mod interrupt;
mod memory;
mod output;
mod page;
mod progress;
mod rings;
mod run;
mod solve;
mod stats;
mod stream;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use leverrier::Job;

use args::{Cli, Command};
use failure::Failure;
use output::Output;

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Charpoly(options) => run::run(Job::Charpoly, &options),
        Command::Det(options) => run::run(Job::Det, &options),
        Command::Adj(options) => run::run(Job::Adjugate, &options),
        Command::Inv(options) => run::run(Job::Inverse, &options),
        Command::All(options) => run::run(Job::All, &options),
        Command::Completions { shell } => completions(shell),
    };
    progress::clear();
    match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Message(message)) => {
            // There is nowhere to report that this fails.
            _ = writeln!(io::stderr(), "error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn completions(shell: Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "leverrier", &mut script);
    let mut output = Output::open(None)?;
    output.write_with(|out| out.write_all(&script))?;
    output.finish()
}
