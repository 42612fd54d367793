//! Harmonic functions and Poisson problems, with given values at some vertices.

use super::energy::{energy_matrix, factorize_shifted, pieces, restrict, row_entries};
use super::indefinite::IndefiniteSolver;
use crate::centers::Centers;
use crate::linear::{CholeskyError, SparseCholesky};
use crate::mesh::Geometry;
use crate::mesh::topology::TopologyExt;
use crate::operators;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DirichletError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(transparent)]
    Factorization(#[from] CholeskyError),
    #[error("no value is given on the piece with vertex {vertex}")]
    LoosePiece { vertex: usize },
    #[error("the energy is singular on the free vertices")]
    Singular,
}

/// The `f` that has the `given` values and `(L + Lᵀ) f = 0` at every other vertex: the least energy, or
/// its saddle point where the energy is indefinite. Unused points without a given value get 0.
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
    let vertices = 0..mesh.topology().vertex_count();
    let is_free: Vec<bool> =
        vertices.clone().map(|vertex| mesh.topology().is_used(vertex) && given(vertex).is_none()).collect();
    let mut field: Vec<f64> = vertices.map(|vertex| given(vertex).unwrap_or(0.0)).collect();
    let energy = energy_matrix(&operators::laplacian(mesh, centers));

    for piece in pieces(&energy, &is_free) {
        progress.report(STAGE, 0.3)?;
        if piece.iter().flat_map(|&row| row_entries(&energy, row)).all(|(column, _)| is_free[column]) {
            return Err(DirichletError::LoosePiece { vertex: piece[0] });
        }
        let pull = |&row: &usize| {
            load(row) - row_entries(&energy, row).map(|(i, weight)| weight * field[i]).sum::<f64>()
        };
        let mut solution: Vec<f64> = piece.iter().map(pull).collect();
        let matrix = restrict(&energy, &piece);
        let mut cholesky = SparseCholesky::analyze(matrix.row_offsets(), matrix.col_indices())?;
        if factorize_shifted(&mut cholesky, &matrix, |_| 0.0)? {
            cholesky.solve_in_place(&mut solution);
        } else {
            drop(cholesky);
            let mut solver = IndefiniteSolver::analyze(&matrix)?;
            solver.factorize(matrix.values()).ok_or(DirichletError::Singular)?;
            solver.solve_in_place(&mut solution);
        }
        piece.into_iter().zip(solution).for_each(|(vertex, value)| field[vertex] = value);
    }
    Ok(field)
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
        let on_boundary = mesh.topology().boundary_vertices();
        let inner: Vec<usize> = (0..on_boundary.len()).filter(|&vertex| !on_boundary[vertex]).collect();
        let linear = |vertex: usize| mesh.points()[vertex].dot(&Point::new(1.0, -2.0, 0.5));
        for (method, is_definite) in [(Method::Optimized, true), (Method::Circumcentric, false)] {
            let centers = Centers::compute(&mesh, method).unwrap();
            let energy = restrict(&energy_matrix(&operators::laplacian(&mesh, &centers)), &inner);
            assert_eq!(SparseCholesky::new(&energy).is_ok(), is_definite);
            let given = |vertex: usize| on_boundary[vertex].then(|| linear(vertex));
            let field = solve_dirichlet(&mesh, &centers, given, &Progress::default()).unwrap();
            assert!(
                (0..field.len()).all(|vertex| (field[vertex] - linear(vertex)).abs() < 1e-10),
                "{method}"
            );
        }
    }

    #[test]
    fn a_piece_without_a_value_is_refused() {
        let mesh = grid(1).unwrap();
        let outcome = solve_dirichlet(&mesh, &Centers::barycentric(&mesh), |_| None, &Progress::default());
        assert_eq!(outcome, Err(DirichletError::LoosePiece { vertex: 0 }));
    }
}
