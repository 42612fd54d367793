//! Sparse `LDLᵀ` factorization, by faer, for energies that are not positive definite.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::supernodal::SupernodalLdltRef;
use faer::sparse::linalg::cholesky::{
    LdltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};
use nalgebra_sparse::CsrMatrix;

use super::energy::row_entries;
use crate::linear::CholeskyError;
use crate::linear::memory::check_fits;

/// Factorizes symmetric matrices of one pattern, and counts their negative eigenvalues.
pub(super) struct IndefiniteSolver {
    matrix: CsrMatrix<f64>,
    symbolic: SymbolicCholesky<usize>,
    factor: Vec<f64>,
    scratch: MemBuffer,
}

fn pattern(matrix: &CsrMatrix<f64>) -> SymbolicSparseColMatRef<'_, usize> {
    let size = matrix.nrows();
    SymbolicSparseColMatRef::new_checked(size, size, matrix.row_offsets(), None, matrix.col_indices())
}

impl IndefiniteSolver {
    /// [`factorize`](Self::factorize) must succeed before the first solve.
    pub(super) fn analyze(matrix: &CsrMatrix<f64>) -> Result<Self, CholeskyError> {
        let symbolic = factorize_symbolic_cholesky(
            pattern(matrix),
            Side::Upper,
            SymmetricOrdering::Amd,
            Default::default(),
        )
        .map_err(|_| CholeskyError::OutOfMemory)?;
        check_fits(8 * symbolic.len_val() as u64)?;
        let mut factor = Vec::new();
        factor.try_reserve_exact(symbolic.len_val()).map_err(|_| CholeskyError::OutOfMemory)?;
        factor.resize(symbolic.len_val(), 0.0);
        let scratch = symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
        let scratch = MemBuffer::try_new(scratch).map_err(|_| CholeskyError::OutOfMemory)?;
        Ok(Self { matrix: matrix.clone(), symbolic, factor, scratch })
    }

    /// Factorizes the matrix with these values. Gives the number of its negative eigenvalues, which is
    /// that of its negative pivots, or `None` if a pivot is zero.
    pub(super) fn factorize(&mut self, values: &[f64]) -> Option<usize> {
        self.matrix.values_mut().copy_from_slice(values);
        let outcome = self.symbolic.factorize_numeric_ldlt(
            &mut self.factor,
            SparseColMatRef::new(pattern(&self.matrix), values),
            Side::Upper,
            Default::default(),
            Par::Seq,
            MemStack::new(&mut self.scratch),
            Default::default(),
        );
        outcome.ok()?;
        Some(self.pivots().into_iter().filter(|&pivot| pivot < 0.0).count())
    }

    fn pivots(&self) -> Vec<f64> {
        match self.symbolic.raw() {
            SymbolicCholeskyRaw::Simplicial(columns) => {
                columns.col_ptr()[..self.matrix.nrows()].iter().map(|&start| self.factor[start]).collect()
            }
            SymbolicCholeskyRaw::Supernodal(nodes) => (0..nodes.n_supernodes())
                .map(|node| SupernodalLdltRef::new(nodes, &self.factor).supernode(node).val())
                .flat_map(|block| (0..block.ncols()).map(move |column| block[(column, column)]))
                .collect(),
        }
    }

    /// Replaces right-hand sides, one after another, by their solutions. There is no pivoting, so a step
    /// of refinement wins back what small pivots cost.
    pub(super) fn solve_in_place(&self, sides: &mut [f64]) {
        let mut residuals = sides.to_vec();
        self.substitute(sides);
        let size = self.matrix.nrows();
        for (residual, solution) in residuals.chunks_mut(size).zip(sides.chunks(size)) {
            for (row, entry) in residual.iter_mut().enumerate() {
                *entry -= row_entries(&self.matrix, row).map(|(i, value)| value * solution[i]).sum::<f64>();
            }
        }
        self.substitute(&mut residuals);
        sides.iter_mut().zip(residuals).for_each(|(entry, correction)| *entry += correction);
    }

    fn substitute(&self, sides: &mut [f64]) {
        let (size, count) = (self.matrix.nrows(), sides.len() / self.matrix.nrows());
        let mut scratch = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(count, Par::Seq));
        LdltRef::new(&self.symbolic, &self.factor).solve_in_place_with_conj(
            Conj::No,
            MatMut::from_column_major_slice_mut(sides, size, count),
            Par::Seq,
            MemStack::new(&mut scratch),
        );
    }
}
