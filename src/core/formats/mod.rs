//! Mesh files: bytes in, [`TetMesh`](crate::mesh::TetMesh) out. The format is told from the content.
//!
//! ```
//! let text = "MeshVersionFormatted 2 Dimension 3
//!     Vertices 4  0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0
//!     Tetrahedra 1  1 2 3 4 0";
//! let mesh = dualvol_core::formats::parse_mesh(text.as_bytes())?;
//! assert_eq!(mesh.tets(), [[0, 1, 2, 3]]);
//! # Ok::<(), dualvol_core::formats::ReadError>(())
//! ```

mod abaqus;
pub(crate) mod atomic;
mod cells;
mod content;
mod detect;
pub(crate) mod encoding;
pub(crate) mod error;
mod febio;
pub(crate) mod file;
mod foreign;
mod gmsh;
mod gzip;
mod inclusions;
pub(crate) mod lengths;
mod limits;
mod medit;
mod mfem;
mod names;
mod number;
mod numbering;
pub(crate) mod read;
pub(crate) mod reading;
mod scanner;
mod shape;
pub(crate) mod source_files;
mod tet;
mod tetgen;
mod vega;
mod vtk;
mod xml;

pub(crate) use atomic::{check_destination, is_same_file, write_atomically};
pub use error::ReadError;
pub(crate) use file::extension_of;
pub(crate) use lengths::LENGTHS_KEYWORD;
pub use read::{parse_mesh, read_mesh};
pub(crate) use reading::Reading;

/// The arrays that hold labels in a format which has no other place for them.
pub(crate) const REGION_ARRAY: &str = "region";
pub(crate) const FACE_LABEL_ARRAY: &str = "boundary_label";
pub(crate) const POINT_LABEL_ARRAY: &str = "point_label";
