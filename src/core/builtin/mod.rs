//! The meshes that ship with dualvol. All have z up and are about one unit across.
//!
//! Scene files name these meshes and number their vertices, so a name always gives the same mesh.
//!
//! ```
//! assert_eq!(dualvol_core::builtin::mesh("grid:2")?.tets().len(), 48);
//! # Ok::<(), dualvol_core::builtin::BuiltinError>(())
//! ```

pub(crate) mod catalog;
pub(crate) mod families;
pub(crate) mod stored;

pub use catalog::{BuiltinError, mesh};
