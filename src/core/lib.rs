//! The numerics and file formats of dualvol, with none of what its command line and
//! viewer depend on. `dualvol` re-exports these modules, so the two crates share their types.
//!
//! A method is only a choice of [`centers::Centers`]; [`operators`] builds everything else from it.
#![warn(missing_docs)]

pub mod analysis;
pub mod builtin;
pub mod centers;
pub mod export;
pub mod formats;
mod groups;
#[doc(hidden)]
pub mod internal;
mod linear;
pub mod mesh;
mod noise;
mod numbers;
pub mod operators;
mod palette;
pub mod progress;

pub use {nalgebra, nalgebra_sparse};
