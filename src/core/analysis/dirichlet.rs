//! Harmonic functions and Poisson problems, with given values at some vertices.

use nalgebra_sparse::CsrMatrix;

use super::energy::{
    connected_pieces, energy_matrix, factorize_if_definite, restrict, row_entries, row_product,
};
use super::indefinite::IndefiniteSolver;
use crate::centers::Centers;
use crate::linear::{CholeskyError, SparseCholesky};
use crate::mesh::Geometry;
use crate::mesh::topology::TopologyExt;
use crate::operators;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// Why a problem with given values was not solved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DirichletError {
    /// The caller cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// The matrix could not be factorized.
    #[error(transparent)]
    Factorization(#[from] CholeskyError),
    /// A connected piece of the mesh has no given value, so any constant could be added there.
    #[error("no value is given on the piece with vertex {vertex}")]
    LoosePiece {
        /// The piece's first vertex.
        vertex: usize,
    },
    /// The problem has no unique solution.
    #[error("the energy is singular on the free vertices")]
    Singular,
}

/// The harmonic function `f` that has the `given` values, with `(L + Lᵀ) f = 0` at every other vertex.
///
/// It has the least energy, or is the energy's saddle point where that is indefinite. A point that is in no tet and
/// has no given value gets 0.
pub fn solve_dirichlet(
    mesh: &dyn Geometry,
    centers: &Centers,
    given: impl Fn(usize) -> Option<f64>,
    progress: &Progress,
) -> Result<Vec<f64>, DirichletError> {
    solve_poisson(mesh, centers, given, |_| 0.0, progress)
}

/// As [`solve_dirichlet`], with `−½(L + Lᵀ) f = load` at the other vertices.
pub(super) fn solve_poisson(
    mesh: &dyn Geometry,
    centers: &Centers,
    given: impl Fn(usize) -> Option<f64>,
    load: impl Fn(usize) -> f64,
    progress: &Progress,
) -> Result<Vec<f64>, DirichletError> {
    const STAGE: &str = "solving for a function";
    progress.report(STAGE, 0.0)?;
    let topology = mesh.topology();
    let count = topology.vertex_count();
    let is_free: Vec<bool> =
        (0..count).map(|vertex| topology.is_used(vertex) && given(vertex).is_none()).collect();
    let mut values: Vec<f64> = (0..count).map(|vertex| given(vertex).unwrap_or(0.0)).collect();
    let energy = energy_matrix(&operators::laplacian(mesh, centers));

    for piece in connected_pieces(&energy, &is_free) {
        progress.report(STAGE, 0.3)?;
        if !touches_given_value(&energy, &piece, &is_free) {
            return Err(DirichletError::LoosePiece { vertex: piece[0] });
        }

        // The piece's own values are still 0, so the product moves only the given ones to the right-hand side.
        let right_side = piece.iter().map(|&row| load(row) - row_product(&energy, row, &values)).collect();
        let solution = solve_symmetric(&restrict(&energy, &piece), right_side)?;
        for (vertex, value) in piece.into_iter().zip(solution) {
            values[vertex] = value;
        }
    }
    Ok(values)
}

/// Whether a piece of free vertices has a neighbour that is not free.
fn touches_given_value(energy: &CsrMatrix<f64>, piece: &[usize], is_free: &[bool]) -> bool {
    piece.iter().flat_map(|&row| row_entries(energy, row)).any(|(neighbor, _)| !is_free[neighbor])
}

/// Solves by a Cholesky factorization if the matrix is positive definite, and by `LDLᵀ` otherwise.
fn solve_symmetric(matrix: &CsrMatrix<f64>, mut right_side: Vec<f64>) -> Result<Vec<f64>, DirichletError> {
    let mut cholesky = SparseCholesky::analyze(matrix.row_offsets(), matrix.col_indices())?;
    if factorize_if_definite(&mut cholesky, matrix, |_| 0.0)? {
        cholesky.solve_in_place(&mut right_side);
        return Ok(right_side);
    }
    // The second factorization needs the memory of the first.
    drop(cholesky);

    let mut solver = IndefiniteSolver::analyze(matrix)?;
    solver.factorize(matrix.values()).ok_or(DirichletError::Singular)?;
    solver.solve_in_place(&mut right_side);
    Ok(right_side)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::centers::Method;
    use crate::centers::ext::CentersExt;
    use crate::mesh::{Point, grid, jittered};

    #[test]
    fn a_linear_function_is_harmonic_even_where_the_energy_is_indefinite() {
        let mesh = jittered(&grid(6).unwrap(), 5, 0.6);
        let on_boundary = mesh.topology().boundary_vertex_mask();
        let inner: Vec<usize> = (0..on_boundary.len()).filter(|&vertex| !on_boundary[vertex]).collect();
        let linear = |vertex: usize| mesh.points()[vertex].dot(&Point::new(1.0, -2.0, 0.5));
        for (method, is_definite) in [(Method::Optimized, true), (Method::Circumcentric, false)] {
            let centers = Centers::compute(&mesh, method).unwrap();
            let energy = restrict(&energy_matrix(&operators::laplacian(&mesh, &centers)), &inner);
            assert_eq!(SparseCholesky::new(&energy).is_ok(), is_definite);

            let given = |vertex: usize| on_boundary[vertex].then(|| linear(vertex));
            let values = solve_dirichlet(&mesh, &centers, given, &Progress::default()).unwrap();
            for (vertex, value) in values.into_iter().enumerate() {
                assert!((value - linear(vertex)).abs() < 1e-10, "{method}");
            }
        }
    }

    #[test]
    fn a_piece_without_a_value_is_refused() {
        let mesh = grid(1).unwrap();
        let outcome = solve_dirichlet(&mesh, &Centers::barycentric(&mesh), |_| None, &Progress::default());
        assert_eq!(outcome, Err(DirichletError::LoosePiece { vertex: 0 }));
    }
}
