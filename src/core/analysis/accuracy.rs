//! How well a method solves a Poisson problem whose answer is known.
//!
//! See "Accuracy on a given mesh" in `docs/methods.md`.

use super::dirichlet::{DirichletError, solve_poisson};
use crate::centers::Centers;
use crate::centers::ext::CentersExt;
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Point, TetMesh};
use crate::operators::masses;
use crate::progress::Progress;

/// The known answer is `sin(WAVE_VECTOR · p)`, with `p` measured in a bounding box whose longest side is 1.
const WAVE_VECTOR: Point = Point::new(3.0, 5.0, 7.0);

/// Why there is no Poisson error to give.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AccuracyError {
    /// Every vertex is on the boundary, where the answer is given.
    #[error("the mesh has no inner vertex")]
    NoInnerVertex,
    /// The Poisson problem could not be solved.
    #[error(transparent)]
    Unsolved(#[from] DirichletError),
}

/// The solution minus the known answer at each vertex. The boundary is held at the known answer.
pub fn poisson_vertex_errors(
    mesh: &TetMesh,
    centers: &Centers,
    progress: &Progress,
) -> Result<Vec<f64>, AccuracyError> {
    let on_boundary = mesh.topology().boundary_vertex_mask();
    if mesh.topology().used_vertices().all(|vertex| on_boundary[vertex]) {
        return Err(AccuracyError::NoInnerVertex);
    }

    let [low, high] = mesh.bounds();
    let wave = WAVE_VECTOR / (high - low).max();
    let known = |vertex: usize| wave.dot(&(mesh.points()[vertex] - low)).sin();
    let given = |vertex: usize| if on_boundary[vertex] { Some(known(vertex)) } else { None };

    // The known answer `u` has `−Δu = |wave|² u`, which the method's own masses integrate over each cell.
    let own_masses = masses(mesh, centers);
    let load = |vertex: usize| wave.norm_squared() * own_masses[vertex] * known(vertex);
    let solution = solve_poisson(mesh, centers, given, load, progress)?;
    Ok(solution.into_iter().enumerate().map(|(vertex, value)| value - known(vertex)).collect())
}

/// The root mean square of the [`poisson_vertex_errors`] over the inner vertices, weighted by their barycentric masses.
pub fn poisson_error(mesh: &TetMesh, centers: &Centers, progress: &Progress) -> Result<f64, AccuracyError> {
    let errors = poisson_vertex_errors(mesh, centers, progress)?;
    let on_boundary = mesh.topology().boundary_vertex_mask();
    let inner: Vec<usize> = mesh.topology().used_vertices().filter(|&vertex| !on_boundary[vertex]).collect();

    // Barycentric masses are the same for every method, and never negative.
    let weights = masses(mesh, &Centers::barycentric(mesh));
    let total_weight: f64 = inner.iter().map(|&vertex| weights[vertex]).sum();
    let mean_square: f64 =
        inner.iter().map(|&vertex| weights[vertex] / total_weight * errors[vertex].powi(2)).sum();

    let error = mean_square.sqrt();
    if !error.is_finite() {
        return Err(DirichletError::Singular.into());
    }
    Ok(error)
}
