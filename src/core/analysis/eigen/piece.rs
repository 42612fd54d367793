//! The eigenproblem of one connected piece of the mesh, and its modes.

use nalgebra_sparse::CsrMatrix;

use crate::analysis::energy::{breadth_first_rings, restrict, row_product, row_sizes};

/// Eigenvalues that agree to this fraction of their size count as one.
const REPEAT_TOLERANCE: f64 = 1e-9;

/// The fraction of a chain's eigenvalue scale that [`PieceProblem::typical_gap`] takes, so as to guess low.
const GAP_FACTOR: f64 = 0.037;

/// The problem `energy · v = λ · masses · v` on the free vertices of one connected piece.
pub(super) struct PieceProblem {
    pub energy: CsrMatrix<f64>,
    pub masses: Vec<f64>,
    /// The diagonal of `√M`. The iteration works on `√M v`, for which the problem is symmetric.
    pub mass_roots: Vec<f64>,
    /// The sum of the magnitudes in each row of the energy.
    row_sizes: Vec<f64>,
}

/// An eigenvalue, with its vector over one piece's vertices.
pub(super) struct Mode {
    pub value: f64,
    /// How far the value may be off. Two values count as one if they are within the sum of their resolutions.
    pub resolution: f64,
    pub vector: Vec<f64>,
}

impl Mode {
    pub(super) fn has_same_value(&self, other: &Self) -> bool {
        (self.value - other.value).abs() <= self.resolution + other.resolution
    }
}

impl PieceProblem {
    /// Restricts the whole mesh's energy and masses to these vertices, which must ascend.
    pub(super) fn new(energy: &CsrMatrix<f64>, masses: &[f64], vertices: &[usize]) -> Self {
        let energy = restrict(energy, vertices);
        let masses: Vec<f64> = vertices.iter().map(|&vertex| masses[vertex]).collect();
        let mass_roots = masses.iter().map(|mass| mass.sqrt()).collect();
        let row_sizes = row_sizes(&energy);
        Self { energy, masses, mass_roots, row_sizes }
    }

    /// The number of unknowns.
    pub(super) fn size(&self) -> usize {
        self.masses.len()
    }

    /// A guess at somewhat less than the first eigenvalue above zero, in the piece's units.
    ///
    /// It goes by a chain of typical vertices that is as long as the piece. Taking the median row as the typical one
    /// keeps slivers out of it.
    pub(super) fn typical_gap(&self) -> f64 {
        let mut sizes = self.row_sizes.clone();
        let (_, &mut median_size, _) = sizes.select_nth_unstable_by(self.size() / 2, f64::total_cmp);
        let chain_length = breadth_first_rings(&self.energy, 0, &mut vec![true; self.size()]).len() as f64;
        let mean_mass = self.total_mass() / self.size() as f64;
        let gap = GAP_FACTOR * median_size / (mean_mass * chain_length * chain_length);
        gap.max(self.least_gap())
    }

    /// The nearest that a shift may come to zero. A nearer one would drown in the rounding of the constant
    /// function's eigenvalue.
    pub(super) fn least_gap(&self) -> f64 {
        let total_size = self.row_sizes.iter().sum::<f64>().max(1e-100);
        1e3 * f64::EPSILON * total_size / self.total_mass()
    }

    fn total_mass(&self) -> f64 {
        self.masses.iter().sum()
    }

    /// The mode for a unit eigenvector `√M v`. Its value is the Rayleigh quotient, which has twice the vector's digits.
    pub(super) fn mode(&self, scaled_vector: &[f64]) -> Mode {
        let vector: Vec<f64> =
            scaled_vector.iter().zip(&self.mass_roots).map(|(entry, root)| entry / root).collect();
        let mut value = 0.0;
        let mut rounding = 0.0;
        for (row, entry) in vector.iter().enumerate() {
            value += entry * row_product(&self.energy, row, &vector);
            rounding += 4.0 * f64::EPSILON * self.row_sizes[row] * entry * entry;
        }

        // Without this, the constant function's eigenvalue would have a random sign.
        let value = if value.abs() <= rounding { 0.0 } else { value };
        Mode { value, resolution: rounding + REPEAT_TOLERANCE * value.abs(), vector }
    }
}
