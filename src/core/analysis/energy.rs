//! The matrix of the Dirichlet energy, `−½(L + Lᵀ)`, and the steps that prepare it for a factorization: splitting it
//! into connected pieces, restricting it to one, and shifting its diagonal.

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

/// The submatrix with the rows and columns of these vertices, which must ascend.
pub(super) fn restrict(matrix: &CsrMatrix<f64>, vertices: &[usize]) -> CsrMatrix<f64> {
    let mut offsets = vec![0];
    let mut columns = Vec::new();
    let mut values = Vec::new();
    for &vertex in vertices {
        for (column, value) in row_entries(matrix, vertex) {
            if let Ok(new_column) = vertices.binary_search(&column) {
                columns.push(new_column);
                values.push(value);
            }
        }
        offsets.push(columns.len());
    }
    CsrMatrix::try_from_csr_data(vertices.len(), vertices.len(), offsets, columns, values)
        .expect("restricting keeps columns ascending")
}

/// The entries of one row, as `(column, value)`.
pub(super) fn row_entries(matrix: &CsrMatrix<f64>, row: usize) -> impl Iterator<Item = (usize, f64)> {
    let span = matrix.row_offsets()[row]..matrix.row_offsets()[row + 1];
    span.map(|entry| (matrix.col_indices()[entry], matrix.values()[entry]))
}

/// One entry of `matrix · vector`.
#[inline]
pub(super) fn row_product(matrix: &CsrMatrix<f64>, row: usize, vector: &[f64]) -> f64 {
    row_entries(matrix, row).map(|(column, value)| value * vector[column]).sum()
}

/// The sum of the magnitudes in each row, which is the scale of that row's rounding errors.
pub(super) fn row_sizes(matrix: &CsrMatrix<f64>) -> Vec<f64> {
    matrix.row_iter().map(|row| row.values().iter().map(|value| value.abs()).sum()).collect()
}

/// The values of `matrix + diag(addend)`, on the pattern of `matrix`.
pub(super) fn shifted_values(matrix: &CsrMatrix<f64>, addend: impl Fn(usize) -> f64) -> Vec<f64> {
    let shifted = |(row, column, &value)| if row == column { value + addend(row) } else { value };
    matrix.triplet_iter().map(shifted).collect()
}

/// Tries to factorize `matrix + diag(addend)`, whose pattern `cholesky` has analysed. Returns whether that matrix is
/// positive definite, and so has been factorized.
pub(super) fn factorize_if_definite(
    cholesky: &mut SparseCholesky,
    matrix: &CsrMatrix<f64>,
    addend: impl Fn(usize) -> f64,
) -> Result<bool, CholeskyError> {
    match cholesky.factorize(&shifted_values(matrix, addend)) {
        Ok(()) => Ok(true),
        Err(CholeskyError::NotPositiveDefinite) => Ok(false),
        Err(other) => Err(other),
    }
}

/// The connected pieces that the free vertices form in the matrix's graph, each as its ascending vertices.
pub(super) fn connected_pieces(matrix: &CsrMatrix<f64>, is_free: &[bool]) -> Vec<Vec<usize>> {
    let mut is_unvisited = is_free.to_vec();
    let mut pieces = Vec::new();
    for seed in 0..is_free.len() {
        if is_unvisited[seed] {
            let rings = breadth_first_rings(matrix, seed, &mut is_unvisited);
            pieces.push(sorted_unique(rings.into_iter().flatten()));
        }
    }
    pieces
}

/// Visits all unvisited vertices that `seed` reaches in the matrix's graph, and groups them by their distance from it.
pub(super) fn breadth_first_rings(
    matrix: &CsrMatrix<f64>,
    seed: usize,
    is_unvisited: &mut [bool],
) -> Vec<Vec<usize>> {
    is_unvisited[seed] = false;
    let mut rings = Vec::new();
    let mut ring = vec![seed];
    while !ring.is_empty() {
        let mut next_ring = Vec::new();
        for &vertex in &ring {
            for (neighbor, _) in row_entries(matrix, vertex) {
                if is_unvisited[neighbor] {
                    is_unvisited[neighbor] = false;
                    next_ring.push(neighbor);
                }
            }
        }
        rings.push(ring);
        ring = next_ring;
    }
    rings
}
