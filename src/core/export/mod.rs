//! Writes meshes, matrices, centres and cells to files.
//!
//! [`write()`] makes every [`Kind`] of file, and [`write_mesh`] and [`write_matrix`] need less to go on. Each file
//! goes through a temporary one, so it is replaced whole or not at all. Text formats keep all digits.

mod cells;
mod centers_table;
mod error;
mod fields;
pub(crate) mod kind;
mod lengths;
mod losses;
mod matrix_market;
mod mesh_files;
pub(crate) mod operator;
pub(crate) mod provenance;
pub(crate) mod saving;
pub(crate) mod source;

use std::path::Path;

use nalgebra_sparse::CsrMatrix;

use cells::{gltf, obj, ply};
pub use error::ExportError;
pub use kind::Kind;
use mesh_files::{gmsh, medit, vtu};
use operator::write_operator;
pub use provenance::Provenance;
use saving::{check_path, save, save_and_warn};
pub use source::Source;

use crate::formats::extension_of;
use crate::mesh::TetMesh;
use crate::progress::Progress;

/// Writes one kind of file from a mesh and its centres. Where a kind has several formats, the path's extension
/// chooses one.
///
/// What had to be left out of the file is told by [`Progress::take_warnings`].
pub fn write(
    kind: Kind,
    path: impl AsRef<Path>,
    source: &Source,
    progress: &Progress,
) -> Result<(), ExportError> {
    let path = path.as_ref();
    check_path(kind, path)?;
    let &Source { mesh, centers, .. } = source;
    match kind {
        Kind::Laplacian | Kind::Mass => {
            write_operator(kind, path, mesh, centers, &source.provenance, progress)
        }
        Kind::FaceCenters => save(path, progress, |out| {
            centers_table::write(out, "face", mesh.points(), mesh.topology().faces(), centers.faces())
        }),
        Kind::TetCenters => save(path, progress, |out| {
            centers_table::write(out, "tet", mesh.points(), mesh.tets(), centers.tets())
        }),
        Kind::Mesh => write_mesh(path, mesh, progress),
        Kind::Fields => write_fields(path, source, progress),
        Kind::Cells => write_cells(path, source, progress),
        Kind::Lengths => save(path, progress, |out| lengths::write(out, mesh)),
    }
}

/// Writes a mesh with its labels and fields, as `.mesh`, `.msh` or `.vtu`, by the path's extension.
///
/// What the format cannot hold is told by [`Progress::take_warnings`].
pub fn write_mesh(path: impl AsRef<Path>, mesh: &TetMesh, progress: &Progress) -> Result<(), ExportError> {
    let path = path.as_ref();
    check_path(Kind::Mesh, path)?;
    save_and_warn(path, progress, |out, losses| match extension_of(path).as_str() {
        "mesh" => medit::write(out, mesh, losses),
        "msh" => gmsh::write(out, mesh, losses),
        _ => vtu::write_mesh(out, mesh, losses),
    })
}

/// Writes any sparse matrix in the Matrix Market format.
pub fn write_matrix(path: impl AsRef<Path>, matrix: &CsrMatrix<f64>) -> Result<(), ExportError> {
    let path = path.as_ref();
    check_path(Kind::Laplacian, path)?;
    save(path, &Progress::default(), |out| matrix_market::write(out, "", matrix))
}

fn write_fields(path: &Path, source: &Source, progress: &Progress) -> Result<(), ExportError> {
    let provenance = source.provenance.entries(source.mesh);
    let results = fields::compute(path, source, &provenance, progress)?;
    save_and_warn(path, progress, |out, losses| vtu::write_results(out, source.mesh, &results, losses))
}

fn write_cells(path: &Path, source: &Source, progress: &Progress) -> Result<(), ExportError> {
    let explode = source.explode;
    if !(0.0..=1.0).contains(&explode) {
        return Err(ExportError::refused(path, format!("explode is {explode}, and must be from 0 to 1")));
    }
    let cells = cells::build(source, progress)?;
    if cells.is_empty() {
        return Err(ExportError::refused(path, "every cell is hidden, so there is nothing to write"));
    }

    let provenance = source.provenance.entries(source.mesh);
    save(path, progress, |out| match extension_of(path).as_str() {
        "ply" => ply::write(out, &cells, &provenance),
        "obj" => obj::write(out, &cells, &provenance),
        "glb" => gltf::write_binary(out, &cells, &provenance),
        _ => gltf::write_text(out, &cells, &provenance),
    })
}
