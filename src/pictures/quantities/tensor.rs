//! A tet's diffusion tensor with its eigenvalues and eigenvectors.

use nalgebra::{Matrix3, Vector3};

/// A tensor counts as indefinite only if an eigenvalue is further below zero than rounding could put it.
const EIGENVALUE_TOLERANCE: f64 = 1e-6;
/// A tensor counts as asymmetric if it differs from its transpose by this fraction of its largest entry.
const SYMMETRY_TOLERANCE: f64 = 10.0 * EIGENVALUE_TOLERANCE;
const MAX_EIGEN_ITERATIONS: usize = 200;

/// A diffusion tensor, and the eigendecomposition of its symmetric part.
pub struct Tensor {
    /// The tensor per unit of volume.
    pub matrix: Matrix3<f64>,
    /// The eigenvalues in descending order. They are all zero if the decomposition fails.
    pub eigenvalues: Vector3<f64>,
    /// One column for each eigenvalue.
    pub eigenvectors: Matrix3<f64>,
}

impl Tensor {
    pub fn new(matrix: Matrix3<f64>) -> Self {
        let Some(eigen) = matrix.symmetric_part().try_symmetric_eigen(f64::EPSILON, MAX_EIGEN_ITERATIONS)
        else {
            return Self { matrix, eigenvalues: Vector3::zeros(), eigenvectors: Matrix3::identity() };
        };
        let mut descending = [0, 1, 2];
        descending.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
        Self {
            matrix,
            eigenvalues: descending.map(|axis| eigen.eigenvalues[axis]).into(),
            eigenvectors: Matrix3::from_columns(&descending.map(|axis| eigen.eigenvectors.column(axis))),
        }
    }

    pub(crate) fn least_eigenvalue(&self) -> f64 {
        self.eigenvalues[2]
    }

    pub fn is_indefinite(&self) -> bool {
        self.least_eigenvalue() < -EIGENVALUE_TOLERANCE
    }

    pub fn is_asymmetric(&self) -> bool {
        (self.matrix - self.matrix.transpose()).amax() > SYMMETRY_TOLERANCE * self.matrix.amax()
    }
}
