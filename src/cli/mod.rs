//! The command line: one file a subcommand.

mod check;
mod eigs;
mod export;
mod info;
mod input;
mod subject;
mod terminal;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// A failure's message names the file, the place and the cause.
type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

/// Dual cells of tetrahedral meshes: view them, check them, and export their operators.
#[derive(Parser)]
#[command(name = "dualvol", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Count a mesh's parts and list its imperfections
    Info(info::Arguments),
    /// Measure the properties of methods on meshes
    Check(check::Arguments),
    /// Print the lowest eigenvalues of the Laplacian
    Eigs(eigs::Arguments),
    /// Write matrices, centres, meshes and cells
    Export(export::Arguments),
}

/// Runs the `dualvol` binary on the process's arguments.
pub fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever read our output, such as `head`, has seen enough.
        Err(error)
            if error.downcast_ref::<io::Error>().is_some_and(|io| io.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: Arguments) -> Outcome {
    match arguments.command {
        Command::Info(arguments) => info::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Eigs(arguments) => eigs::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
    }
}

/// Prints a result. Unlike `println!`, it does not panic on a closed pipe.
fn print(text: impl std::fmt::Display) -> Outcome {
    Ok(writeln!(io::stdout().lock(), "{text}")?)
}
