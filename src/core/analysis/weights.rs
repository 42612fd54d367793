//! Finds the edges of negative weight, which break the maximum principle.

use nalgebra_sparse::CsrMatrix;

use super::energy::{energy_matrix, row_sizes};

/// The rounding in a weight, as a fraction of the smaller of its two rows. Each tet that adds to the weight adds to
/// both rows, so a sliver at only one end cannot hide a negative weight.
const WEIGHT_TOLERANCE: f64 = 1e-9;

/// An edge, and its entry in the symmetric part of `L`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EdgeWeight {
    /// The edge's ends, in ascending order.
    pub vertices: [usize; 2],
    /// The mean of `L_ij` and `L_ji`.
    pub weight: f64,
    /// Whether the weight is below zero by more than rounding.
    pub is_negative: bool,
}

/// The weight of every edge, in ascending order of the edges' ends.
pub fn edge_weights(laplacian: &CsrMatrix<f64>) -> Vec<EdgeWeight> {
    let energy = energy_matrix(laplacian);
    let sizes = row_sizes(&energy);
    let mut weights = Vec::new();
    for (row, column, &entry) in energy.triplet_iter().filter(|(row, column, _)| row < column) {
        let rounding = WEIGHT_TOLERANCE * sizes[row].min(sizes[column]);
        weights.push(EdgeWeight { vertices: [row, column], weight: -entry, is_negative: entry > rounding });
    }
    weights
}
