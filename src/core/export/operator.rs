//! Writes the Laplacian or the mass matrix, with a record of how it was made.

use std::path::Path;

use super::error::ExportError;
use super::kind::Kind;
use super::matrix_market;
use super::provenance::{Provenance, as_comments};
use super::saving::save;
use crate::centers::Centers;
use crate::mesh::Geometry;
use crate::operators;
use crate::progress::Progress;

/// Writes `L` or `M` of any geometry, even one with no positions. Every other `kind` is refused.
pub fn write_operator(
    kind: Kind,
    path: &Path,
    mesh: &dyn Geometry,
    centers: &Centers,
    provenance: &Provenance,
    progress: &Progress,
) -> Result<(), ExportError> {
    let (description, matrix) = match kind {
        Kind::Laplacian => {
            ("The Laplacian L; the stiffness matrix is -L.", operators::laplacian(mesh, centers))
        }
        Kind::Mass => ("The mass matrix M: the dual cells' volumes.", operators::mass_matrix(mesh, centers)),
        _ => return Err(ExportError::refused(path, "only matrices can be written without positions")),
    };
    let provenance_lines = as_comments(&provenance.entries(mesh), "%");
    let comments = format!("% {description} Row i is the mesh's i-th point.\n{provenance_lines}");
    save(path, progress, |out| matrix_market::write(out, &comments, &matrix))
}
