//! Mesh files: bytes in, [`TetMesh`] out. The format is told from the content.
//!
//! ```
//! let text = "MeshVersionFormatted 2 Dimension 3
//!     Vertices 4  0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0
//!     Tetrahedra 1  1 2 3 4 0";
//! let mesh = dualvol::formats::parse_mesh(text.as_bytes())?;
//! assert_eq!(mesh.tets(), [[0, 1, 2, 3]]);
//! # Ok::<(), dualvol::formats::ReadError>(())
//! ```

mod atomic;
mod content;
mod encoding;
mod error;
mod file;
mod limits;
mod medit;
mod number;
mod numbering;
mod scanner;

use std::path::{Path, PathBuf};

pub(crate) use atomic::{check_destination, is_same_file, write_atomically};
pub use error::ReadError;

use crate::mesh::TetMesh;
use crate::progress::Progress;

/// The usual extensions of the files that can be read, for dialogs and for searching folders.
pub(crate) const EXTENSIONS: &[&str] = &["mesh", "meshb", "msh", "node", "ele", "vtk", "vtu", "inp"];

/// Reads a mesh file. Point `i` of the mesh is the file's `i`-th point.
pub fn read_mesh(path: impl AsRef<Path>) -> Result<TetMesh, ReadError> {
    read_mesh_with(path, &Progress::default())
}

/// Reads a mesh from the bytes of a file.
pub fn parse_mesh(bytes: &[u8]) -> Result<TetMesh, ReadError> {
    parse(bytes, &Progress::default())
}

/// As [`read_mesh`], with progress and cancellation.
pub(crate) fn read_mesh_with(path: impl AsRef<Path>, progress: &Progress) -> Result<TetMesh, ReadError> {
    let path = path.as_ref();
    file::read(path, progress).and_then(|bytes| parse(&bytes, progress)).map_err(|error| error.in_file(path))
}

/// The files that the mesh at `path` is read from, `path` first.
pub(crate) fn source_files(path: impl AsRef<Path>) -> Vec<PathBuf> {
    vec![path.as_ref().to_owned()]
}

fn parse(bytes: &[u8], progress: &Progress) -> Result<TetMesh, ReadError> {
    medit::read_text(&encoding::decode(bytes), progress)?.into_mesh(progress)
}
