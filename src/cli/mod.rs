//! The command line: one file a subcommand.

mod check;
mod eigs;
#[cfg(feature = "viewer")]
pub mod embedded;
mod export;
mod info;
mod input;
#[cfg(feature = "viewer")]
mod lesson;
#[cfg(feature = "viewer")]
mod render;
mod subject;
mod terminal;
#[cfg(feature = "viewer")]
mod values;
#[cfg(feature = "viewer")]
mod view;
#[cfg(feature = "viewer")]
mod view_flags;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// A failure's message names the file, the place and the cause.
type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

/// Flags that each parse, and together make no sense.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct WrongCall(String);

fn wrong_call(cause: impl std::fmt::Display) -> Box<dyn Error + Send + Sync> {
    Box::new(WrongCall(cause.to_string()))
}

/// Dual cells of tetrahedral meshes: view them, check them, and export their operators.
///
/// With no command it opens the viewer.
#[derive(Parser)]
#[command(name = "dualvol", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[cfg(feature = "viewer")]
    #[command(flatten)]
    view: view::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Draw a figure or an animation, with no display
    #[cfg(feature = "viewer")]
    Render(Box<render::Arguments>),
    /// Count a mesh's parts and list its imperfections
    Info(info::Arguments),
    /// Measure the properties of methods on meshes
    Check(check::Arguments),
    /// Print the lowest eigenvalues of the Laplacian
    Eigs(eigs::Arguments),
    /// Write matrices, centres, meshes and cells
    Export(export::Arguments),
    /// List the lessons, open one, or write its figure and numbers
    #[cfg(feature = "viewer")]
    Lesson(lesson::Arguments),
}

/// Runs the `dualvol` binary on the process's arguments.
pub fn main() -> ExitCode {
    status(Arguments::parse()).into()
}

fn status(arguments: Arguments) -> u8 {
    match run(arguments) {
        Ok(()) => 0,
        // Whoever read our output, such as `head`, has seen enough.
        Err(error)
            if error.downcast_ref::<io::Error>().is_some_and(|io| io.kind() == io::ErrorKind::BrokenPipe) =>
        {
            0
        }
        Err(error) => {
            eprintln!("error: {error}");
            if error.is::<WrongCall>() { 2 } else { 1 }
        }
    }
}

fn run(arguments: Arguments) -> Outcome {
    let Some(command) = arguments.command else {
        #[cfg(feature = "viewer")]
        return view::run(&arguments.view);
        #[cfg(not(feature = "viewer"))]
        return Err(wrong_call("this dualvol was built without the viewer; --help lists its commands"));
    };
    match command {
        #[cfg(feature = "viewer")]
        Command::Lesson(arguments) => lesson::run(&arguments),
        #[cfg(feature = "viewer")]
        Command::Render(arguments) => render::run(&arguments),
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
