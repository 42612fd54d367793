//! Writes meshes, matrices, centres and cells. Each goes through a temporary file, and text keeps all digits.

mod cells;
mod centers_table;
mod error;
mod fields;
pub(crate) mod kind;
mod lengths;
mod matrix_market;
mod mesh_files;
pub(crate) mod operator;
pub(crate) mod provenance;
pub(crate) mod saving;
pub(crate) mod source;

use std::path::Path;

use nalgebra_sparse::CsrMatrix;

pub use error::ExportError;
pub use kind::Kind;
use mesh_files::{gmsh, medit, vtu};
use operator::write_operator;
pub use provenance::Provenance;
use saving::{check_path, save, save_mesh};
pub use source::Source;

use crate::formats::extension_of;
use crate::mesh::TetMesh;
use crate::progress::Progress;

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
