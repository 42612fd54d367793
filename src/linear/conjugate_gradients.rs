//! Conjugate gradients under a symmetric Gauss-Seidel preconditioner.

/// The lower triangle of a symmetric positive definite matrix, in rows that each end with their diagonal.
pub(crate) struct LowerTriangle {
    pub offsets: Vec<usize>,
    pub columns: Vec<usize>,
    pub values: Vec<f64>,
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

impl LowerTriangle {
    /// Improves `guess` until its preconditioned residual is `tolerance` times that of zero, and says
    /// whether `max_steps` were enough. If not, `guess` is unchanged.
    pub(crate) fn refine(&self, side: &[f64], guess: &mut [f64], tolerance: f64, max_steps: usize) -> bool {
        // With the matrix scaled to I + E + Eᵀ and T = I + E, this solves T⁻¹(T + Tᵀ − I)T⁻ᵀ y = T⁻¹ b, whose
        // product is two sweeps and nothing more (Eisenstat's trick).
        let sweeps = Sweeps::new(self);
        let mut residual: Vec<f64> =
            side.iter().zip(&sweeps.scales).map(|(value, scale)| value * scale).collect();
        sweeps.forward(&mut residual);
        let goal = tolerance * tolerance * dot(&residual, &residual);
        let mut solution: Vec<f64> =
            guess.iter().zip(&sweeps.scales).map(|(value, scale)| value / scale).collect();
        sweeps.multiply_transposed(&mut solution);

        let (mut image, mut scratch) = (vec![0.0; side.len()], vec![0.0; side.len()]);
        sweeps.apply(&solution, &mut image, &mut scratch);
        residual.iter_mut().zip(&image).for_each(|(residual, image)| *residual -= image);
        let (mut direction, mut error) = (residual.clone(), dot(&residual, &residual));
        for _ in 0..max_steps {
            if error <= goal {
                sweeps.backward(&mut solution);
                for ((guess, value), scale) in guess.iter_mut().zip(solution).zip(&sweeps.scales) {
                    *guess = value * scale;
                }
                return true;
            }
            sweeps.apply(&direction, &mut image, &mut scratch);
            let length = error / dot(&direction, &image);
            solution.iter_mut().zip(&direction).for_each(|(value, direction)| *value += length * direction);
            residual.iter_mut().zip(&image).for_each(|(value, image)| *value -= length * image);
            let previous = std::mem::replace(&mut error, dot(&residual, &residual));
            let keep = error / previous;
            direction
                .iter_mut()
                .zip(&residual)
                .for_each(|(value, residual)| *value = residual + keep * *value);
        }
        false
    }
}

/// The matrix scaled to a unit diagonal.
struct Sweeps<'a> {
    matrix: &'a LowerTriangle,
    scales: Vec<f64>,
    values: Vec<f64>,
}

impl<'a> Sweeps<'a> {
    fn new(matrix: &'a LowerTriangle) -> Self {
        let scales: Vec<f64> =
            matrix.offsets[1..].iter().map(|&end| matrix.values[end - 1].sqrt().recip()).collect();
        let mut values = matrix.values.clone();
        for (row, ends) in matrix.offsets.windows(2).enumerate() {
            (ends[0]..ends[1]).for_each(|entry| values[entry] *= scales[row] * scales[matrix.columns[entry]]);
        }
        Self { matrix, scales, values }
    }

    fn below_diagonal(&self, row: usize) -> impl Iterator<Item = (&usize, &f64)> {
        let entries = self.matrix.offsets[row]..self.matrix.offsets[row + 1] - 1;
        self.matrix.columns[entries.clone()].iter().zip(&self.values[entries])
    }

    /// Multiplies by `T⁻¹`.
    fn forward(&self, vector: &mut [f64]) {
        for row in 0..vector.len() {
            vector[row] -=
                self.below_diagonal(row).map(|(&column, value)| value * vector[column]).sum::<f64>();
        }
    }

    /// Multiplies by `T⁻ᵀ`.
    fn backward(&self, vector: &mut [f64]) {
        for row in (0..vector.len()).rev() {
            let known = vector[row];
            self.below_diagonal(row).for_each(|(&column, value)| vector[column] -= value * known);
        }
    }

    /// Multiplies by `Tᵀ`.
    fn multiply_transposed(&self, vector: &mut [f64]) {
        for row in 0..vector.len() {
            let given = vector[row];
            self.below_diagonal(row).for_each(|(&column, value)| vector[column] += value * given);
        }
    }

    /// The preconditioned matrix times `vector`.
    fn apply(&self, vector: &[f64], image: &mut [f64], scratch: &mut [f64]) {
        scratch.copy_from_slice(vector);
        self.backward(scratch);
        image
            .iter_mut()
            .zip(vector.iter().zip(&*scratch))
            .for_each(|(image, (given, swept))| *image = given - swept);
        self.forward(image);
        image.iter_mut().zip(scratch).for_each(|(image, swept)| *image += *swept);
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::DVector;
    use nalgebra_sparse::CsrMatrix;

    use super::*;
    use crate::centers::Centers;
    use crate::{mesh, operators};

    #[test]
    fn converges_from_a_guess_or_says_that_it_did_not() {
        let grid = mesh::grid(5).unwrap();
        let matrix =
            CsrMatrix::identity(216) * 0.01 - operators::laplacian(&grid, &Centers::barycentric(&grid));
        let expected = DVector::from_fn(216, |row, _| (row as f64).sin());
        let side = &matrix * &expected;
        let (offsets, columns, values) = matrix.lower_triangle().disassemble();
        let lower = LowerTriangle { offsets, columns, values };
        let mut guess = vec![1.0; 216];
        assert!(!lower.refine(side.as_slice(), &mut guess, 1e-12, 3) && guess == [1.0; 216]);
        assert!(lower.refine(side.as_slice(), &mut guess, 1e-12, 60));
        assert!((DVector::from_row_slice(&guess) - expected).amax() < 1e-9);
        assert!(lower.refine(side.as_slice(), &mut guess, 1e-10, 1));
    }
}
