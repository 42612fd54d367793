//! Dual cells of tetrahedral meshes, and the Laplacian and mass matrix that they define, after
//! A. Jacobson, *Optimized Dual-Volumes for Tetrahedral Meshes*, Computer Graphics Forum 2024.
//!
//! A method is only a choice of [`centers::Centers`]; [`operators`] builds everything else from it.
//!
//! ```
//! use dualvol::centers::{Centers, Method};
//! use dualvol::{mesh, operators};
//!
//! let cube = mesh::grid(3)?;
//! let centers = Centers::compute(&cube, Method::Optimized)?;
//! let masses = operators::masses(&cube, &centers);
//! assert!((masses.iter().sum::<f64>() - 1.0).abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(missing_docs)]
// Live updates and other crate-private helpers have no caller without the viewer.
#![cfg_attr(not(feature = "viewer"), allow(dead_code, unused_imports))]

// Each module uses only those above it.
pub mod progress;

mod numbers;

mod noise;

mod groups;

mod linear;

pub mod mesh;

pub mod formats;

pub mod builtin;

pub mod centers;

pub mod operators;

pub mod analysis;

mod palette;

pub mod export;

mod scene;

mod quantities;

mod stage;

mod drawing;

mod plots;

mod lessons;

#[cfg(feature = "viewer")]
mod render;

#[cfg(feature = "viewer")]
mod viewer;

// These two serve the binary, the Python module and the benchmarks, and are no part of the library's interface.
#[doc(hidden)]
pub mod cli;

#[doc(hidden)]
pub mod bench;

pub use {nalgebra, nalgebra_sparse};
