//! Computes what the `.vtu` for ParaView holds beside the mesh: masses, diffusion tensors and eigenvectors.

use std::path::Path;

use nalgebra::Matrix3;

use super::mesh_files::vtu::{MethodResults, NamedList};
use super::provenance::Entry;
use super::{ExportError, Source};
use crate::analysis::{EigenError, EigenProblem, Modes, eigenmodes};
use crate::mesh::{Field, Location};
use crate::operators;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// Computes the results for the file at `path`, which only the messages name.
pub(super) fn compute<'a>(
    path: &Path,
    source: &Source,
    provenance: &'a [Entry],
    progress: &Progress,
) -> Result<MethodResults<'a>, ExportError> {
    progress.report("measuring masses and tensors", 0.0)?;
    let mut results = MethodResults { provenance, lists: Vec::new(), fields: mass_and_tensor_fields(source) };
    if source.mode_count == 0 {
        return Ok(results);
    }

    let NamedModes { prefix, modes } = match find_modes(path, source, progress) {
        Ok(found) => found,
        Err(EigenError::Cancelled(cancelled)) => return Err(cancelled.into()),
        Err(other) => return Err(ExportError::refused(path, other)),
    };
    for (index, vector) in modes.vectors.into_iter().enumerate() {
        let name = format!("{prefix}eigenvector_{}", index + 1);
        results.fields.push(Field::new(name, Location::Points, 1, vector));
    }
    results.lists.push(NamedList { name: format!("{prefix}eigenvalues"), values: modes.values });
    Ok(results)
}

fn mass_and_tensor_fields(source: &Source) -> Vec<Field> {
    let tensors = operators::diffusion_tensors(source.mesh, source.centers);
    // VTK stores a tensor by rows, and nalgebra by columns.
    let mut tensor_entries = Vec::with_capacity(9 * tensors.len());
    for tensor in &tensors {
        tensor_entries.extend_from_slice(tensor.transpose().as_slice());
    }
    let smallest_eigenvalues = tensors.iter().map(smallest_eigenvalue).collect();
    vec![
        Field::new("mass", Location::Points, 1, operators::masses(source.mesh, source.centers)),
        Field::new("tensor", Location::Tets, 9, tensor_entries),
        Field::new("smallest_tensor_eigenvalue", Location::Tets, 1, smallest_eigenvalues),
    ]
}

/// The smallest eigenvalue of a tensor's symmetric part.
fn smallest_eigenvalue(tensor: &Matrix3<f64>) -> f64 {
    (tensor + tensor.transpose()).symmetric_eigenvalues().min() / 2.0
}

/// Modes, with the prefix that the names of their arrays get.
struct NamedModes {
    prefix: &'static str,
    modes: Modes,
}

/// Finds the modes that are weighted by the masses, or the unweighted ones if some mass is not positive.
///
/// Bad masses are a reason to open ParaView, so they must not cost the file. The prefix keeps anyone from mistaking
/// the unweighted modes for the weighted ones.
fn find_modes(path: &Path, source: &Source, progress: &Progress) -> Result<NamedModes, EigenError> {
    let mut problem = EigenProblem::new(source.mode_count);
    problem.pinned = source.pinned.to_vec();
    match eigenmodes(source.mesh, source.centers, &problem, progress) {
        Ok(modes) => Ok(NamedModes { prefix: "", modes }),
        Err(EigenError::MassNotPositive { count }) => {
            let path = path.display();
            progress.warn(format!(
                "{path}: the eigenvectors are unweighted, since M is not positive at {count} of the vertices"
            ));
            problem.unweighted = true;
            let modes = eigenmodes(source.mesh, source.centers, &problem, progress)?;
            Ok(NamedModes { prefix: "unweighted_", modes })
        }
        Err(other) => Err(other),
    }
}
