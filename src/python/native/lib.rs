//! `dualvol._native`, the compiled part of the Python package.
//!
//! The Python in `../dualvol` checks the arrays' types and shapes first. A struct that is returned becomes a
//! dictionary, and `_native.pyi` gives its keys.

mod arrays;
mod commands;
mod meshes;
mod numerics;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::commands::{check, check_view, command, render};
    #[pymodule_export]
    use super::meshes::{read, write};
    #[pymodule_export]
    use super::numerics::{cells, centers, eigenmodes, operators, tensors};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
