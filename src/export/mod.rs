//! Every file that `export` and the File menu write. Each goes through a temporary file, and text
//! keeps all digits.

mod cells;
mod centers_table;
mod fields;
mod kind;
mod matrix_market;
mod mesh_files;
mod vtu;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub(crate) use kind::Kind;

use crate::centers::Centers;
use crate::formats::{check_destination, extension_of, write_atomically};
use crate::mesh::{Geometry, TetMesh};
use crate::operators;
use crate::progress::{Cancelled, Progress};

/// Everything that a file can be made from.
pub(crate) struct Source<'a> {
    pub mesh: &'a TetMesh,
    pub centers: &'a Centers,
    /// Each cell is scaled by `1 − explode` about its vertex.
    pub explode: f64,
    /// sRGB, by vertex. A cell with `None` is left out.
    pub cell_colors: &'a [Option<[u8; 3]>],
    /// How many eigenvectors [`Kind::Fields`] holds, if the mesh has that many.
    pub mode_count: usize,
    /// The vertices at which those eigenvectors are zero.
    pub pinned: &'a [usize],
}

/// Why a file was not written. An older file of that name is still whole.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// Its message names the file.
    #[error(transparent)]
    Io(io::Error),
    #[error("{}: {cause}", path.display())]
    Refused { path: PathBuf, cause: String },
}

impl ExportError {
    fn refused(path: &Path, cause: impl ToString) -> Self {
        Self::Refused { path: path.to_owned(), cause: cause.to_string() }
    }
}

/// Writes one file. What had to be left out of it is told in the warnings of `progress`.
pub(crate) fn write(
    kind: Kind,
    path: &Path,
    source: &Source,
    progress: &Progress,
) -> Result<(), ExportError> {
    check_path(kind, path)?;
    let &Source { mesh, centers, .. } = source;
    let extension = extension_of(path);
    match kind {
        Kind::Laplacian | Kind::Mass => write_matrix(kind, path, mesh, centers, progress),
        Kind::Lengths => save(path, progress, |out| mesh_files::write_lengths(out, mesh)),
        Kind::FaceCenters => save(path, progress, |out| {
            centers_table::write(out, "face", mesh.points(), mesh.topology().faces(), centers.faces())
        }),
        Kind::TetCenters => save(path, progress, |out| {
            centers_table::write(out, "tet", mesh.points(), mesh.tets(), centers.tets())
        }),
        Kind::Mesh => save(path, progress, |out| match extension.as_str() {
            "mesh" => mesh_files::write_medit(out, mesh),
            "msh" => mesh_files::write_gmsh(out, mesh),
            _ => vtu::write(out, mesh, &vtu::Fields::default()),
        }),
        Kind::Fields => {
            let fields = fields::compute(path, source, progress)?;
            save(path, progress, |out| vtu::write(out, mesh, &fields))
        }
        Kind::Cells => {
            let cells = cells::build(source, progress)?;
            if cells.is_empty() {
                return Err(ExportError::refused(path, "every cell is hidden, so there is nothing to write"));
            }
            save(path, progress, |out| match extension.as_str() {
                "ply" => cells::write_ply(out, &cells),
                "obj" => cells::write_obj(out, &cells),
                binary_or_text => cells::write_gltf(out, &cells, binary_or_text == "glb"),
            })
        }
    }
}

/// Refuses, before any long work, a path that cannot take this kind of file.
pub(crate) fn check_path(kind: Kind, path: &Path) -> Result<(), ExportError> {
    check_destination(path).map_err(|error| ExportError::refused(path, error))?;
    kind.check_extension(path).map_err(|cause| ExportError::refused(path, cause))
}

/// Writes `L` or `M` of any geometry, also one with no positions.
pub(crate) fn write_matrix(
    kind: Kind,
    path: &Path,
    mesh: &dyn Geometry,
    centers: &Centers,
    progress: &Progress,
) -> Result<(), ExportError> {
    let (about, matrix) = match kind {
        Kind::Laplacian => {
            ("The Laplacian L; the stiffness matrix is -L.", operators::laplacian(mesh, centers))
        }
        Kind::Mass => ("The mass matrix M: the dual cells' volumes.", operators::mass_matrix(mesh, centers)),
        _ => return Err(ExportError::refused(path, "only matrices can be written without positions")),
    };
    save(path, progress, |out| matrix_market::write(out, about, &matrix))
}

fn save(
    path: &Path,
    progress: &Progress,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), ExportError> {
    progress.report("writing the file", 0.5)?;
    write_atomically(path, |out| write(&mut Cancellable { out, progress }))
        .map_err(|error| if progress.is_cancelled() { Cancelled.into() } else { ExportError::Io(error) })
}

/// Fails once cancelled, which spares every writer a check of its own.
struct Cancellable<'a> {
    out: &'a mut dyn Write,
    progress: &'a Progress,
}

impl Write for Cancellable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.progress.is_cancelled() { Err(io::Error::other(Cancelled)) } else { self.out.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
