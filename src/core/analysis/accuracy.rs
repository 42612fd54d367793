//! How well a method solves a Poisson problem whose answer is known.

use super::dirichlet::{DirichletError, solve_poisson};
use crate::centers::Centers;
use crate::centers::ext::CentersExt;
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Point, TetMesh};
use crate::operators::masses;
use crate::progress::Progress;

/// The known answer is the sine of this times the position, in a box whose longest side is 1.
const WAVE: Point = Point::new(3.0, 5.0, 7.0);

/// Why there is no Poisson error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AccuracyError {
    #[error("the mesh has no inner vertex")]
    NoInnerVertex,
    #[error(transparent)]
    Unsolved(#[from] DirichletError),
}

/// The solution minus the known answer at each vertex. The boundary is held at the known answer.
pub fn poisson_errors(
    mesh: &TetMesh,
    centers: &Centers,
    progress: &Progress,
) -> Result<Vec<f64>, AccuracyError> {
    let on_boundary = mesh.topology().boundary_vertices();
    if mesh.topology().used_vertices().all(|vertex| on_boundary[vertex]) {
        return Err(AccuracyError::NoInnerVertex);
    }
    let [low, high] = mesh.bounds();
    let wave = WAVE / (high - low).max();
    let known = |vertex: usize| wave.dot(&(mesh.points()[vertex] - low)).sin();
    let own_masses = masses(mesh, centers);
    let load = |vertex: usize| wave.norm_squared() * own_masses[vertex] * known(vertex);
    let found =
        solve_poisson(mesh, centers, |vertex| on_boundary[vertex].then(|| known(vertex)), load, progress)?;
    Ok(found.into_iter().enumerate().map(|(vertex, value)| value - known(vertex)).collect())
}

/// The root mean square of the [`poisson_errors`] over the inner vertices, weighted by their barycentric masses.
pub fn poisson_error(mesh: &TetMesh, centers: &Centers, progress: &Progress) -> Result<f64, AccuracyError> {
    let (errors, on_boundary) =
        (poisson_errors(mesh, centers, progress)?, mesh.topology().boundary_vertices());
    let inner: Vec<usize> = mesh.topology().used_vertices().filter(|&vertex| !on_boundary[vertex]).collect();
    // The same weights for every method, and never negative.
    let weights = masses(mesh, &Centers::barycentric(mesh));
    let total: f64 = inner.iter().map(|&vertex| weights[vertex]).sum();
    let squares = inner.iter().map(|&vertex| weights[vertex] / total * errors[vertex].powi(2));
    Some(squares.sum::<f64>().sqrt()).filter(|error| error.is_finite()).ok_or(DirichletError::Singular.into())
}
