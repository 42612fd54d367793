//! The public modules of `dualvol`, with none of what its command line and viewer depend on.
//!
//! A feature can only add to a build, and `dualvol` without features has always had its command. So this is a
//! package of its own. It compiles the same files, which lets their helpers stay private to both.
#![warn(missing_docs)]
#![allow(
    dead_code,
    unused_imports,
    reason = "the command line and the viewer are the callers of some helpers"
)]

#[path = "../analysis/mod.rs"]
pub mod analysis;
#[path = "../builtin/mod.rs"]
pub mod builtin;
#[path = "../centers/mod.rs"]
pub mod centers;
#[path = "../export/mod.rs"]
pub mod export;
#[path = "../formats/mod.rs"]
pub mod formats;
#[path = "../groups.rs"]
mod groups;
#[path = "../linear/mod.rs"]
mod linear;
#[path = "../mesh/mod.rs"]
pub mod mesh;
#[path = "../noise.rs"]
mod noise;
#[path = "../numbers.rs"]
mod numbers;
#[path = "../operators/mod.rs"]
pub mod operators;
#[path = "../palette.rs"]
mod palette;
#[path = "../progress.rs"]
pub mod progress;

pub use {nalgebra, nalgebra_sparse};
