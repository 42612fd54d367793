//! Sparse `LDLᵀ` factorization, by faer, for energies that are not positive definite.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::supernodal::SupernodalLdltRef;
use faer::sparse::linalg::cholesky::{
    LdltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};
use nalgebra_sparse::CsrMatrix;

use super::energy::row_product;
use crate::linear::CholeskyError;
use crate::linear::memory::check_fits;

/// Factorizes symmetric matrices of one pattern, solves with them, and counts their negative eigenvalues.
pub(super) struct IndefiniteSolver {
    /// The matrix that was factorized last, which the refinement of a solution needs.
    matrix: CsrMatrix<f64>,
    symbolic: SymbolicCholesky<usize>,
    factor: Vec<f64>,
    scratch: MemBuffer,
}

impl IndefiniteSolver {
    /// Orders and analyses the matrix's pattern. [`factorize`](Self::factorize) must succeed before the first solve.
    pub(super) fn analyze(matrix: &CsrMatrix<f64>) -> Result<Self, CholeskyError> {
        let symbolic = factorize_symbolic_cholesky(
            faer_pattern(matrix),
            Side::Upper,
            SymmetricOrdering::Amd,
            Default::default(),
        )
        .map_err(|_| CholeskyError::OutOfMemory)?;

        let factor_length = symbolic.len_val();
        check_fits(size_of::<f64>() as u64 * factor_length as u64)?;
        let mut factor = Vec::new();
        factor.try_reserve_exact(factor_length).map_err(|_| CholeskyError::OutOfMemory)?;
        factor.resize(factor_length, 0.0);

        let scratch_size = symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
        let scratch = MemBuffer::try_new(scratch_size).map_err(|_| CholeskyError::OutOfMemory)?;
        Ok(Self { matrix: matrix.clone(), symbolic, factor, scratch })
    }

    /// Factorizes the matrix with these values. Returns the number of its negative eigenvalues, or `None` if a
    /// pivot is zero.
    pub(super) fn factorize(&mut self, values: &[f64]) -> Option<usize> {
        self.matrix.values_mut().copy_from_slice(values);
        let outcome = self.symbolic.factorize_numeric_ldlt(
            &mut self.factor,
            SparseColMatRef::new(faer_pattern(&self.matrix), values),
            Side::Upper,
            Default::default(),
            Par::Seq,
            MemStack::new(&mut self.scratch),
            Default::default(),
        );
        outcome.ok()?;
        // By Sylvester's law of inertia, the pivots have the signs of the eigenvalues.
        Some(self.pivots().into_iter().filter(|&pivot| pivot < 0.0).count())
    }

    /// The diagonal `D` of the factorization, from either of the layouts that faer may have chosen.
    fn pivots(&self) -> Vec<f64> {
        match self.symbolic.raw() {
            SymbolicCholeskyRaw::Simplicial(columns) => {
                let column_starts = &columns.col_ptr()[..self.matrix.nrows()];
                column_starts.iter().map(|&start| self.factor[start]).collect()
            }
            SymbolicCholeskyRaw::Supernodal(nodes) => {
                let mut pivots = Vec::new();
                for node in 0..nodes.n_supernodes() {
                    let block = SupernodalLdltRef::new(nodes, &self.factor).supernode(node).val();
                    pivots.extend((0..block.ncols()).map(|column| block[(column, column)]));
                }
                pivots
            }
        }
    }

    /// Replaces right-hand sides, which lie one after another, by their solutions.
    ///
    /// The factorization does not pivot, so one step of iterative refinement wins back what small pivots cost.
    pub(super) fn solve_in_place(&self, sides: &mut [f64]) {
        let mut residuals = sides.to_vec();
        self.substitute(sides);

        let size = self.matrix.nrows();
        for (residual, solution) in residuals.chunks_mut(size).zip(sides.chunks(size)) {
            for (row, entry) in residual.iter_mut().enumerate() {
                *entry -= row_product(&self.matrix, row, solution);
            }
        }

        self.substitute(&mut residuals);
        for (entry, correction) in sides.iter_mut().zip(residuals) {
            *entry += correction;
        }
    }

    /// Solves by forward and back substitution alone.
    fn substitute(&self, sides: &mut [f64]) {
        let size = self.matrix.nrows();
        let count = sides.len() / size;
        let mut scratch = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(count, Par::Seq));
        LdltRef::new(&self.symbolic, &self.factor).solve_in_place_with_conj(
            Conj::No,
            MatMut::from_column_major_slice_mut(sides, size, count),
            Par::Seq,
            MemStack::new(&mut scratch),
        );
    }
}

/// The pattern of a symmetric matrix, whose rows faer can read as its columns.
fn faer_pattern(matrix: &CsrMatrix<f64>) -> SymbolicSparseColMatRef<'_, usize> {
    let size = matrix.nrows();
    SymbolicSparseColMatRef::new_checked(size, size, matrix.row_offsets(), None, matrix.col_indices())
}
