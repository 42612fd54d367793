//! A tet's diffusion tensor, taken apart.

use nalgebra::{Matrix3, Vector3};

/// A tensor is marked only where rounding cannot be the cause.
const TENSOR_TOLERANCE: f64 = 1e-6;

pub struct Tensor {
    /// Per volume.
    pub matrix: Matrix3<f64>,
    /// Of the symmetric part, descending.
    pub eigenvalues: Vector3<f64>,
    pub eigenvectors: Matrix3<f64>,
}

impl Tensor {
    pub fn new(matrix: Matrix3<f64>) -> Self {
        let parts = matrix.symmetric_part().try_symmetric_eigen(f64::EPSILON, 200);
        let (values, vectors) = parts
            .map_or((Vector3::zeros(), Matrix3::identity()), |parts| (parts.eigenvalues, parts.eigenvectors));
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        Self {
            matrix,
            eigenvalues: order.map(|axis| values[axis]).into(),
            eigenvectors: Matrix3::from_columns(&order.map(|axis| vectors.column(axis))),
        }
    }

    pub fn is_indefinite(&self) -> bool {
        self.eigenvalues[2] < -TENSOR_TOLERANCE
    }

    pub fn is_asymmetric(&self) -> bool {
        (self.matrix - self.matrix.transpose()).amax() > 10.0 * TENSOR_TOLERANCE * self.matrix.amax()
    }
}
