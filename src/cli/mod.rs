//! The command line: one file a subcommand.

mod check;
mod commands;
mod eigs;
#[cfg(feature = "viewer")]
pub mod embedded;
mod export;
mod geometry_input;
mod info;
mod input;
#[cfg(feature = "viewer")]
mod lesson;
mod method_flags;
mod outcome;
#[cfg(feature = "viewer")]
mod render;
mod terminal;
#[cfg(feature = "viewer")]
mod view;
#[cfg(feature = "viewer")]
mod view_flags;

use std::process::ExitCode;

use clap::Parser;

/// Runs the `dualvol` binary on the process's arguments.
pub fn main() -> ExitCode {
    outcome::finish(commands::run(commands::Arguments::parse())).into()
}
