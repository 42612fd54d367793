//! What the `.vtu` for ParaView holds beside the mesh.

use std::path::Path;

use super::mesh_files::vtu::Results;
use super::provenance::Record;
use super::{ExportError, Source};
use crate::analysis::{EigenError, EigenProblem, Modes, eigenmodes};
use crate::mesh::{Field, Location};
use crate::operators;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

pub(super) fn compute<'a>(
    path: &Path,
    source: &Source,
    record: &'a Record,
    progress: &Progress,
) -> Result<Results<'a>, ExportError> {
    let &Source { mesh, centers, .. } = source;
    progress.report("measuring masses and tensors", 0.0)?;
    let tensors = operators::diffusion_tensors(mesh, centers);
    let smallest =
        tensors.iter().map(|tensor| (tensor + tensor.transpose()).symmetric_eigenvalues().min() / 2.0);
    // VTK stores a tensor by rows, nalgebra by columns.
    let by_rows = tensors.iter().flat_map(|tensor| tensor.transpose().data.0).flatten().collect();
    let fields = vec![
        Field::new("mass", Location::Points, 1, operators::masses(mesh, centers)),
        Field::new("tensor", Location::Tets, 9, by_rows),
        Field::new("smallest_tensor_eigenvalue", Location::Tets, 1, smallest.collect()),
    ];
    let mut results = Results { record, of_mesh: Vec::new(), fields };
    if source.mode_count > 0 {
        let (prefix, modes) = find_modes(path, source, progress).map_err(|error| match error {
            EigenError::Cancelled(cancelled) => cancelled.into(),
            other => ExportError::refused(path, other),
        })?;
        let named = |(number, vector)| {
            Field::new(format!("{prefix}eigenvector_{number}"), Location::Points, 1, vector)
        };
        results.fields.extend((1_usize..).zip(modes.vectors).map(named));
        results.of_mesh.push((format!("{prefix}eigenvalues"), modes.values));
    }
    Ok(results)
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
