//! The matrix of the Dirichlet energy, `−½(L + Lᵀ)`, and what is done to it before a factorization.

use nalgebra_sparse::CsrMatrix;

use crate::linear::{CholeskyError, SparseCholesky};
use crate::mesh::topology::sorted_unique;

/// `−½(L + Lᵀ)` on the pattern of `L`, which must be symmetric.
pub(super) fn energy_matrix(laplacian: &CsrMatrix<f64>) -> CsrMatrix<f64> {
    let mut energy = laplacian.transpose();
    for (entry, mirrored) in energy.values_mut().iter_mut().zip(laplacian.values()) {
        *entry = -0.5 * (*entry + mirrored);
    }
    energy
}

/// The rows and columns of these ascending vertices.
pub(super) fn restrict(matrix: &CsrMatrix<f64>, vertices: &[usize]) -> CsrMatrix<f64> {
    let (mut offsets, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
    for &vertex in vertices {
        for (column, value) in row_entries(matrix, vertex) {
            if let Ok(place) = vertices.binary_search(&column) {
                columns.push(place);
                values.push(value);
            }
        }
        offsets.push(columns.len());
    }
    CsrMatrix::try_from_csr_data(vertices.len(), vertices.len(), offsets, columns, values)
        .expect("restricting keeps columns ascending")
}

pub(super) fn row_entries(matrix: &CsrMatrix<f64>, row: usize) -> impl Iterator<Item = (usize, f64)> {
    let span = matrix.row_offsets()[row]..matrix.row_offsets()[row + 1];
    span.map(|entry| (matrix.col_indices()[entry], matrix.values()[entry]))
}

/// The sum of each row's magnitudes: the scale of that row's rounding errors.
pub(super) fn row_sizes(matrix: &CsrMatrix<f64>) -> Vec<f64> {
    matrix.row_iter().map(|row| row.values().iter().map(|value| value.abs()).sum()).collect()
}

/// The values of `matrix + diag(addend)`.
pub(super) fn shifted_values(matrix: &CsrMatrix<f64>, addend: impl Fn(usize) -> f64) -> Vec<f64> {
    let shifted = |(row, column, &value)| if row == column { value + addend(row) } else { value };
    matrix.triplet_iter().map(shifted).collect()
}

/// Factorizes `matrix + diag(addend)`, whose pattern `cholesky` has analysed, if it is positive definite.
pub(super) fn factorize_shifted(
    cholesky: &mut SparseCholesky,
    matrix: &CsrMatrix<f64>,
    addend: impl Fn(usize) -> f64,
) -> Result<bool, CholeskyError> {
    match cholesky.factorize(&shifted_values(matrix, addend)) {
        Err(CholeskyError::NotPositiveDefinite) => Ok(false),
        other => other.map(|()| true),
    }
}

/// The connected pieces that the free vertices form, each ascending.
pub(super) fn pieces(matrix: &CsrMatrix<f64>, is_free: &[bool]) -> Vec<Vec<usize>> {
    let mut is_open = is_free.to_vec();
    let piece_from = |seed: usize| {
        is_open[seed].then(|| sorted_unique(walk(matrix, seed, &mut is_open).into_iter().flatten()))
    };
    (0..is_free.len()).filter_map(piece_from).collect()
}

/// Closes the open vertices that `seed` reaches, and gives them by their distance from it.
pub(super) fn walk(matrix: &CsrMatrix<f64>, seed: usize, is_open: &mut [bool]) -> Vec<Vec<usize>> {
    is_open[seed] = false;
    let next_ring = |ring: &Vec<usize>| {
        let neighbors = ring.iter().flat_map(|&row| row_entries(matrix, row)).map(|(column, _)| column);
        let next: Vec<usize> = neighbors.filter(|&vertex| std::mem::take(&mut is_open[vertex])).collect();
        (!next.is_empty()).then_some(next)
    };
    std::iter::successors(Some(vec![seed]), next_ring).collect()
}
