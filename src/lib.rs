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

#[doc(inline)]
pub use dualvol_core::{analysis, builtin, centers, export, formats, mesh, operators, progress};
pub use dualvol_core::{nalgebra, nalgebra_sparse};

// These two serve the binary, the Python module and the benchmarks, and are no part of the library's interface.
#[doc(hidden)]
pub mod bench;
#[doc(hidden)]
pub mod cli;
