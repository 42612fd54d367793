//! Writes meshes, matrices, centres and cells. Each goes through a temporary file, and text keeps all digits.

mod cells;
mod centers_table;
mod fields;
mod kind;
mod lengths;
mod matrix_market;
mod mesh_files;
mod provenance;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use nalgebra_sparse::CsrMatrix;

pub use kind::Kind;
use mesh_files::{Losses, gmsh, medit, vtu};
pub use provenance::Provenance;

use crate::centers::Centers;
use crate::formats::{check_destination, extension_of, write_atomically};
use crate::mesh::{Geometry, TetMesh};
use crate::progress::{Cancelled, Progress};
use crate::{operators, palette};

/// Everything that a file can be made from.
#[derive(Clone)]
#[non_exhaustive]
pub struct Source<'a> {
    pub(crate) mesh: &'a TetMesh,
    pub(crate) centers: &'a Centers,
    /// Where the mesh and the centres came from. By default nothing is said of that.
    pub provenance: Provenance,
    /// Each cell is scaled by `1 − explode` about its vertex. By default 0.2.
    pub explode: f64,
    /// sRGB, by vertex. A cell with `None` is left out.
    pub(crate) cell_colors: Option<&'a [Option<[u8; 3]>]>,
    /// How many eigenvectors [`Kind::Fields`] holds, if the mesh has that many. By default 10.
    pub mode_count: usize,
    /// The vertices at which those eigenvectors are zero. By default none.
    pub pinned: &'a [usize],
}

impl<'a> Source<'a> {
    /// The centres must be this mesh's.
    pub fn new(mesh: &'a TetMesh, centers: &'a Centers) -> Self {
        let provenance = Provenance::default();
        Self { mesh, centers, provenance, explode: 0.2, cell_colors: None, mode_count: 10, pinned: &[] }
    }

    fn colors(&self) -> Vec<Option<[u8; 3]>> {
        let usual = || palette::cell_colors(self.mesh.topology()).into_iter().map(Some).collect();
        self.cell_colors.map_or_else(usual, <[_]>::to_vec)
    }
}

/// Why a file was not written. An older file of that name is still whole.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// [`Progress::cancel`] was called.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// Writing failed. The message names the file.
    #[error(transparent)]
    Io(io::Error),
    /// This file cannot be made, or not under this name.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Refused {
        /// The file that was asked for.
        path: PathBuf,
        /// Why not.
        cause: String,
    },
}

impl ExportError {
    fn refused(path: &Path, cause: impl ToString) -> Self {
        Self::Refused { path: path.to_owned(), cause: cause.to_string() }
    }
}

/// Writes one file. What had to be left out of it is told in the warnings of `progress`.
pub fn write(
    kind: Kind,
    path: impl AsRef<Path>,
    source: &Source,
    progress: &Progress,
) -> Result<(), ExportError> {
    let path = path.as_ref();
    check_path(kind, path)?;
    let &Source { mesh, centers, ref provenance, .. } = source;
    let extension = extension_of(path);
    match kind {
        Kind::Laplacian | Kind::Mass => write_operator(kind, path, mesh, centers, provenance, progress),
        Kind::Lengths => save(path, progress, |out| lengths::write(out, mesh)),
        Kind::FaceCenters => save(path, progress, |out| {
            centers_table::write(out, "face", mesh.points(), mesh.topology().faces(), centers.faces())
        }),
        Kind::TetCenters => save(path, progress, |out| {
            centers_table::write(out, "tet", mesh.points(), mesh.tets(), centers.tets())
        }),
        Kind::Mesh => write_mesh(path, mesh, progress),
        Kind::Fields => {
            let record = provenance.entries(mesh);
            let results = fields::compute(path, source, &record, progress)?;
            save_mesh(path, progress, |out, losses| vtu::write(out, mesh, Some(&results), losses))
        }
        Kind::Cells if !(0.0..=1.0).contains(&source.explode) => {
            Err(ExportError::refused(path, format!("explode is {}, and must be from 0 to 1", source.explode)))
        }
        Kind::Cells => {
            let cells = cells::build(source, progress)?;
            if cells.is_empty() {
                return Err(ExportError::refused(path, "every cell is hidden, so there is nothing to write"));
            }
            let record = &provenance.entries(mesh);
            save(path, progress, |out| match extension.as_str() {
                "ply" => cells::write_ply(out, &cells, record),
                "obj" => cells::write_obj(out, &cells, record),
                binary_or_text => cells::write_gltf(out, &cells, record, binary_or_text == "glb"),
            })
        }
    }
}

/// Writes a mesh with its labels and fields, as `.mesh`, `.msh` or `.vtu`. What the format cannot hold is told in
/// the warnings of `progress`.
pub fn write_mesh(path: impl AsRef<Path>, mesh: &TetMesh, progress: &Progress) -> Result<(), ExportError> {
    let path = path.as_ref();
    check_path(Kind::Mesh, path)?;
    save_mesh(path, progress, |out, losses| match extension_of(path).as_str() {
        "mesh" => medit::write(out, mesh, losses),
        "msh" => gmsh::write(out, mesh, losses),
        _ => vtu::write(out, mesh, None, losses),
    })
}

/// Writes any sparse matrix as Matrix Market.
pub fn write_matrix(path: impl AsRef<Path>, matrix: &CsrMatrix<f64>) -> Result<(), ExportError> {
    check_path(Kind::Laplacian, path.as_ref())?;
    save(path.as_ref(), &Progress::default(), |out| matrix_market::write(out, "", matrix))
}

/// Refuses, before any long work, a path that cannot take this kind of file.
pub(crate) fn check_path(kind: Kind, path: &Path) -> Result<(), ExportError> {
    check_destination(path).map_err(|error| ExportError::refused(path, error))?;
    kind.check_extension(path).map_err(|cause| ExportError::refused(path, cause))
}

/// Writes `L` or `M` of any geometry, also one with no positions.
pub(crate) fn write_operator(
    kind: Kind,
    path: &Path,
    mesh: &dyn Geometry,
    centers: &Centers,
    provenance: &Provenance,
    progress: &Progress,
) -> Result<(), ExportError> {
    let (about, matrix) = match kind {
        Kind::Laplacian => {
            ("The Laplacian L; the stiffness matrix is -L.", operators::laplacian(mesh, centers))
        }
        Kind::Mass => ("The mass matrix M: the dual cells' volumes.", operators::mass_matrix(mesh, centers)),
        _ => return Err(ExportError::refused(path, "only matrices can be written without positions")),
    };
    let record = provenance::as_comments(&provenance.entries(mesh), "%");
    let comments = format!("% {about} Row i is the mesh's i-th point.\n{record}");
    save(path, progress, |out| matrix_market::write(out, &comments, &matrix))
}

/// As [`save`], and warns of what the file could not hold.
fn save_mesh(
    path: &Path,
    progress: &Progress,
    write: impl FnOnce(&mut dyn Write, &mut Losses) -> io::Result<()>,
) -> Result<(), ExportError> {
    let mut losses = Losses::new();
    save(path, progress, |out| write(out, &mut losses))?;
    losses.into_iter().for_each(|loss| progress.warn(format!("{}: {loss}", path.display())));
    Ok(())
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
