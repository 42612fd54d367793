//! The subcommands, called with their flags as words.

use std::ffi::OsString;

use dualvol::cli::embedded;
use pyo3::prelude::*;

use crate::arrays::MeshArrays;
use crate::work::{Warned, run_interruptibly};

#[pyfunction]
pub(crate) fn check(py: Python, arrays: MeshArrays, flags: Vec<OsString>) -> Warned<String> {
    run_interruptibly(py, move |progress| embedded::check(arrays.into_mesh(progress)?, flags, progress))
}

#[pyfunction]
pub(crate) fn render(py: Python, arguments: Vec<OsString>) -> Warned<()> {
    run_interruptibly(py, move |progress| embedded::render(arguments, progress))
}

#[pyfunction]
pub(crate) fn check_view(py: Python, arguments: Vec<OsString>) -> Warned<()> {
    run_interruptibly(py, move |progress| embedded::check_view(arguments, progress))
}

/// The whole command line. It runs on the caller's thread, since a window needs the main one.
#[pyfunction]
pub(crate) fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| embedded::command(arguments))
}
