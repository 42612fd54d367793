//! What the `.vtu` for ParaView holds beside the mesh.

use std::path::Path;

use super::vtu::{Field, Fields};
use super::{ExportError, Source};
use crate::operators;
use crate::progress::Progress;

pub(super) fn compute(_path: &Path, source: &Source, progress: &Progress) -> Result<Fields, ExportError> {
    let &Source { mesh, centers, .. } = source;
    progress.report("measuring masses and tensors", 0.0)?;
    let tensors = operators::diffusion_tensors(mesh, centers);
    let smallest =
        tensors.iter().map(|tensor| (tensor + tensor.transpose()).symmetric_eigenvalues().min() / 2.0);
    // VTK stores a tensor by rows, nalgebra by columns.
    let by_rows = tensors.iter().flat_map(|tensor| tensor.transpose().data.0).flatten().collect();
    let fields = Fields {
        of_mesh: Vec::new(),
        of_points: vec![scalars("mass", operators::masses(mesh, centers))],
        of_tets: vec![
            Field { name: "tensor".into(), components: 9, values: by_rows },
            scalars("smallest_tensor_eigenvalue", smallest.collect()),
        ],
    };
    Ok(fields)
}

fn scalars(name: &str, values: Vec<f64>) -> Field {
    Field { name: name.to_owned(), components: 1, values }
}
