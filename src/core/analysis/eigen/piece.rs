//! The eigenproblem of one connected piece.

use nalgebra_sparse::CsrMatrix;

use crate::analysis::energy::{restrict, row_entries, row_sizes, walk};

/// Eigenvalues that agree to this share count as one.
const REPEAT_TOLERANCE: f64 = 1e-9;

pub(super) struct Piece {
    pub energy: CsrMatrix<f64>,
    pub masses: Vec<f64>,
    /// `√M`. The iteration works on `√M v`, for which the problem is symmetric.
    pub roots: Vec<f64>,
    row_sizes: Vec<f64>,
}

/// An eigenvalue with its vector over the piece's vertices.
pub(super) struct Mode {
    pub value: f64,
    /// How near another value must be for the two to count as one.
    pub resolution: f64,
    pub vector: Vec<f64>,
}

impl Mode {
    pub(super) fn repeats(&self, other: &Self) -> bool {
        (self.value - other.value).abs() <= self.resolution + other.resolution
    }
}

impl Piece {
    pub(super) fn new(energy: &CsrMatrix<f64>, masses: &[f64], vertices: &[usize]) -> Self {
        let energy = restrict(energy, vertices);
        let masses: Vec<f64> = vertices.iter().map(|&vertex| masses[vertex]).collect();
        let roots = masses.iter().map(|mass| mass.sqrt()).collect();
        Self { row_sizes: row_sizes(&energy), energy, masses, roots }
    }

    pub(super) fn size(&self) -> usize {
        self.masses.len()
    }

    /// Somewhat less than the first eigenvalue above zero, in the piece's units: that of a chain of
    /// typical vertices as long as the piece. The median keeps slivers out of it.
    pub(super) fn typical_gap(&self) -> f64 {
        let mut sizes = self.row_sizes.clone();
        let median = *sizes.select_nth_unstable_by(self.size() / 2, f64::total_cmp).1;
        let depth = walk(&self.energy, 0, &mut vec![true; self.size()]).len() as f64;
        let mean_mass = self.masses.iter().sum::<f64>() / self.size() as f64;
        (0.037 * median / (mean_mass * depth * depth)).max(self.least_gap())
    }

    /// A shift nearer to zero than this would drown in the rounding of the constant's eigenvalue.
    pub(super) fn least_gap(&self) -> f64 {
        let size = self.row_sizes.iter().sum::<f64>().max(1e-100);
        1e3 * f64::EPSILON * size / self.masses.iter().sum::<f64>()
    }

    /// The mode for a unit eigenvector `√M v`. Its Rayleigh quotient has twice the vector's digits.
    pub(super) fn mode(&self, scaled: &[f64]) -> Mode {
        let vector: Vec<f64> = scaled.iter().zip(&self.roots).map(|(entry, root)| entry / root).collect();
        let (mut value, mut rounding) = (0.0, 0.0);
        for (row, entry) in vector.iter().enumerate() {
            value +=
                entry * row_entries(&self.energy, row).map(|(i, weight)| weight * vector[i]).sum::<f64>();
            rounding += 4.0 * f64::EPSILON * self.row_sizes[row] * entry * entry;
        }
        // Otherwise the constant's eigenvalue would have a random sign.
        let value = if value.abs() <= rounding { 0.0 } else { value };
        Mode { value, resolution: rounding + REPEAT_TOLERANCE * value.abs(), vector }
    }
}
