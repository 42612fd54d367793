//! The table of subcommands.

use clap::{Parser, Subcommand};

use super::outcome::Outcome;
use super::{check, eigs, export, info};
#[cfg(feature = "viewer")]
use super::{lesson, render, view};

/// Dual cells of tetrahedral meshes: view them, check them, and export their operators.
///
/// With no command it opens the viewer.
#[derive(Parser)]
#[command(name = "dualvol", version, args_conflicts_with_subcommands = true)]
pub(super) struct Arguments {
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

pub(super) fn run(arguments: Arguments) -> Outcome {
    let Some(command) = arguments.command else {
        #[cfg(feature = "viewer")]
        return view::run(&arguments.view);
        #[cfg(not(feature = "viewer"))]
        return Err(super::outcome::usage_error(
            "this dualvol was built without the viewer; --help lists its commands",
        ));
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
