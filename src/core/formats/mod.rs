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

// `read` fetches a file's bytes, asks `detect` for its format, and hands the bytes to that format's reader.
// The reader moves through them with a `Scanner` and fills a `Content`, which then becomes the mesh.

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
mod remarks;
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
pub use read::{parse_mesh, read_mesh};
pub(crate) use reading::Reading;

/// The first word of a file of edge lengths.
pub(crate) const LENGTHS_KEYWORD: &str = "EdgeLengths";

// Labels travel in arrays with these names in a format that has no other place for them.

/// The name of the array that holds each tet's region.
pub(crate) const REGION_ARRAY: &str = "region";
/// The name of the array that holds each triangle's boundary label.
pub(crate) const FACE_LABEL_ARRAY: &str = "boundary_label";
/// The name of the array that holds each point's label.
pub(crate) const POINT_LABEL_ARRAY: &str = "point_label";
