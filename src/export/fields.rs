//! What the `.vtu` for ParaView holds beside the mesh.

use std::path::Path;

use super::vtu::{Field, Fields};
use super::{ExportError, Source};
use crate::analysis::{EigenError, EigenProblem, Modes, eigenmodes};
use crate::operators;
use crate::progress::Progress;

pub(super) fn compute(path: &Path, source: &Source, progress: &Progress) -> Result<Fields, ExportError> {
    let &Source { mesh, centers, .. } = source;
    progress.report("measuring masses and tensors", 0.0)?;
    let tensors = operators::diffusion_tensors(mesh, centers);
    let smallest =
        tensors.iter().map(|tensor| (tensor + tensor.transpose()).symmetric_eigenvalues().min() / 2.0);
    // VTK stores a tensor by rows, nalgebra by columns.
    let by_rows = tensors.iter().flat_map(|tensor| tensor.transpose().data.0).flatten().collect();
    let mut fields = Fields {
        of_mesh: Vec::new(),
        of_points: vec![scalars("mass", operators::masses(mesh, centers))],
        of_tets: vec![
            Field { name: "tensor".into(), components: 9, values: by_rows },
            scalars("smallest_tensor_eigenvalue", smallest.collect()),
        ],
    };
    if source.mode_count > 0 {
        let (prefix, modes) = find_modes(path, source, progress).map_err(|error| match error {
            EigenError::Cancelled(cancelled) => cancelled.into(),
            other => ExportError::refused(path, other),
        })?;
        let named = |(number, vector)| scalars(&format!("{prefix}eigenvector_{number}"), vector);
        fields.of_points.extend((1_usize..).zip(modes.vectors).map(named));
        fields.of_mesh.push(scalars(&format!("{prefix}eigenvalues"), modes.values));
    }
    Ok(fields)
}

/// Bad masses are what one would open ParaView for, so they must not cost the file. The unweighted modes
/// stand in, and the prefix keeps anyone from mistaking them.
fn find_modes(
    path: &Path,
    source: &Source,
    progress: &Progress,
) -> Result<(&'static str, Modes), EigenError> {
    let mut problem = EigenProblem::new(source.mode_count);
    problem.pinned = source.pinned.to_vec();
    match eigenmodes(source.mesh, source.centers, &problem, progress) {
        Err(EigenError::MassNotPositive { count }) => {
            let path = path.display();
            progress.warn(format!(
                "{path}: the eigenvectors are unweighted, since M is not positive at {count} of the vertices"
            ));
            problem.unweighted = true;
            Ok(("unweighted_", eigenmodes(source.mesh, source.centers, &problem, progress)?))
        }
        weighted => Ok(("", weighted?)),
    }
}

fn scalars(name: &str, values: Vec<f64>) -> Field {
    Field { name: name.to_owned(), components: 1, values }
}
