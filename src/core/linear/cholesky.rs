//! Sparse Cholesky factorization, by faer.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::{
    LltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use faer::{Conj, MatMut, Par, Side};
use nalgebra_sparse::CsrMatrix;

use super::error::CholeskyError;
use super::memory::check_fits;
use super::ordering::nested_dissection;

/// A matrix with fewer rows is ordered by minimum degree, which at that size is as good as nested dissection.
const MIN_DISSECTION_SIZE: usize = 3000;

/// A factorization with no more multiplications than this runs on one thread, since waking the others would cost
/// more than it gains.
const MAX_SERIAL_MULTIPLICATIONS: f64 = 2e10;

/// Into how many tasks faer cuts its work. The number is fixed, so that rounding cannot depend on how many threads
/// there are.
const PARALLEL_TASKS: usize = 8;

/// The factorization of a symmetric positive definite matrix, whose values may change while its pattern
/// stays. Results have the same bits on any number of threads.
pub(crate) struct SparseCholesky {
    /// The rows of the lower triangle, which faer reads as the columns of the upper one.
    pattern: SymbolicSparseColMat<usize>,
    symbolic: SymbolicCholesky<usize>,
    factor: Vec<f64>,
    scratch: MemBuffer,
    parallelism: Par,
}

impl SparseCholesky {
    /// Analyses and factorizes a square matrix, of which only the lower triangle is read.
    pub(crate) fn new(matrix: &CsrMatrix<f64>) -> Result<Self, CholeskyError> {
        let mut cholesky = Self::analyze(matrix.row_offsets(), matrix.col_indices())?;
        cholesky.factorize(matrix.values())?;
        Ok(cholesky)
    }

    /// Orders and analyses a square pattern of compressed rows, each ascending. Entries above the
    /// diagonal are ignored. [`factorize`](Self::factorize) must succeed before the first solve.
    pub(crate) fn analyze(offsets: &[usize], columns: &[usize]) -> Result<Self, CholeskyError> {
        let size = offsets.len() - 1;
        let pattern = SymbolicSparseColMat::new_checked(size, size, offsets.to_vec(), None, columns.to_vec());
        let symbolic = factorize_symbolically(&pattern)?;
        let parallelism = if count_multiplications(&symbolic) > MAX_SERIAL_MULTIPLICATIONS {
            Par::rayon(PARALLEL_TASKS)
        } else {
            Par::Seq
        };

        let scratch_layout = symbolic.factorize_numeric_llt_scratch::<f64>(parallelism, Default::default());
        let factor_bytes = size_of::<f64>() as u64 * symbolic.len_val() as u64;
        check_fits(factor_bytes + scratch_layout.size_bytes() as u64)?;
        let scratch = MemBuffer::try_new(scratch_layout).map_err(|_| CholeskyError::OutOfMemory)?;
        let mut factor = Vec::new();
        factor.try_reserve_exact(symbolic.len_val()).map_err(|_| CholeskyError::OutOfMemory)?;
        Ok(Self { pattern, symbolic, factor, scratch, parallelism })
    }

    /// Factorizes the matrix that has these values, one for each entry of the analysed pattern.
    pub(crate) fn factorize(&mut self, values: &[f64]) -> Result<(), CholeskyError> {
        self.factor.resize(self.symbolic.len_val(), 0.0);
        let outcome = self.symbolic.factorize_numeric_llt(
            &mut self.factor,
            SparseColMatRef::new(self.pattern.as_ref(), values),
            Side::Upper,
            Default::default(),
            self.parallelism,
            MemStack::new(&mut self.scratch),
            Default::default(),
        );
        match outcome {
            Ok(_) => Ok(()),
            Err(_) => Err(CholeskyError::NotPositiveDefinite),
        }
    }

    /// The number of rows.
    fn size(&self) -> usize {
        self.symbolic.nrows()
    }

    /// Replaces right-hand sides by their solutions. Several lie one after another, as the columns of a
    /// `DMatrix` do, and are solved much faster together than one by one.
    pub(crate) fn solve_in_place(&self, sides: &mut [f64]) {
        if sides.is_empty() {
            return;
        }
        let count = sides.len() / self.size();
        let mut scratch = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(count, Par::Seq));
        LltRef::new(&self.symbolic, &self.factor).solve_in_place_with_conj(
            Conj::No,
            MatMut::from_column_major_slice_mut(sides, self.size(), count),
            Par::Seq,
            MemStack::new(&mut scratch),
        );
    }
}

/// Chooses the order of elimination, and finds the pattern of the factor.
fn factorize_symbolically(
    pattern: &SymbolicSparseColMat<usize>,
) -> Result<SymbolicCholesky<usize>, CholeskyError> {
    let size = pattern.nrows();
    let permutation;
    let ordering = if size >= MIN_DISSECTION_SIZE {
        permutation = nested_dissection(size, &entries_below_diagonal(pattern.col_ptr(), pattern.row_idx()))?;
        SymmetricOrdering::Custom(permutation.as_ref())
    } else {
        SymmetricOrdering::Amd
    };
    factorize_symbolic_cholesky(pattern.as_ref(), Side::Upper, ordering, Default::default())
        .map_err(|_| CholeskyError::OutOfMemory)
}

/// The `[row, column]` of each entry below the diagonal, from a pattern of compressed rows.
fn entries_below_diagonal(offsets: &[usize], columns: &[usize]) -> Vec<[usize; 2]> {
    let mut entries = Vec::new();
    for (row, ends) in offsets.windows(2).enumerate() {
        for &column in &columns[ends[0]..ends[1]] {
            if column < row {
                entries.push([row, column]);
            }
        }
    }
    entries
}

/// About how many multiplications the numeric factorization takes: half the squared length of each column.
fn count_multiplications(symbolic: &SymbolicCholesky<usize>) -> f64 {
    let column_cost = |length: usize| (length as f64).powi(2) / 2.0;
    match symbolic.raw() {
        SymbolicCholeskyRaw::Simplicial(factor) => {
            factor.col_ptr().windows(2).map(|ends| column_cost(ends[1] - ends[0])).sum()
        }
        SymbolicCholeskyRaw::Supernodal(factor) => {
            let column_lengths = (0..factor.n_supernodes()).flat_map(|supernode| {
                let rows_below = factor.supernode(supernode).pattern().len();
                let width = factor.supernode_end()[supernode] - factor.supernode_begin()[supernode];
                rows_below + 1..=rows_below + width
            });
            column_lengths.map(column_cost).sum()
        }
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;
    use rayon::prelude::*;

    use super::*;
    use crate::centers::Centers;
    use crate::centers::ext::CentersExt;
    use crate::{mesh, operators};

    /// `shift·I − L` on a grid.
    fn shifted_laplacian(cells: usize, shift: f64) -> CsrMatrix<f64> {
        let grid = mesh::grid(cells).unwrap();
        let laplacian = operators::laplacian(&grid, &Centers::barycentric(&grid));
        CsrMatrix::identity(laplacian.nrows()) * shift - laplacian
    }

    #[test]
    fn solves_several_sides_under_either_ordering() {
        for cells in [3, 14] {
            let matrix = shifted_laplacian(cells, 0.1);
            let expected = DMatrix::from_fn(matrix.nrows(), 3, |row, side| ((row * (side + 1)) as f64).sin());
            let mut sides = &matrix * &expected;
            SparseCholesky::new(&matrix).unwrap().solve_in_place(sides.as_mut_slice());
            assert!((sides - expected).amax() < 1e-12);
        }
    }

    #[test]
    fn an_indefinite_matrix_is_told_and_the_analysis_stays_usable() {
        let good = shifted_laplacian(3, 1.0);
        let bad = shifted_laplacian(3, -0.1);
        let mut cholesky = SparseCholesky::analyze(good.row_offsets(), good.col_indices()).unwrap();
        assert_eq!(cholesky.factorize(bad.values()), Err(CholeskyError::NotPositiveDefinite));
        cholesky.factorize(good.values()).unwrap();
        let mut ones = vec![1.0; good.nrows()];
        cholesky.solve_in_place(&mut ones);
        assert!(ones.iter().all(|value| (value - 1.0).abs() < 1e-13));
    }

    #[test]
    fn empty_and_diagonal_matrices_are_solved() {
        for size in [0, 1, MIN_DISSECTION_SIZE] {
            let mut side = vec![8.0; size];
            SparseCholesky::new(&(CsrMatrix::identity(size) * 4.0)).unwrap().solve_in_place(&mut side);
            assert_eq!(side, vec![2.0; size]);
        }
    }

    #[test]
    fn concurrent_factorizations_give_the_same_bits() {
        let matrix = shifted_laplacian(14, 0.1);
        let solve = || {
            let mut side: Vec<f64> = (0..matrix.nrows()).map(|row| (row as f64).cos()).collect();
            SparseCholesky::new(&matrix).unwrap().solve_in_place(&mut side);
            side
        };
        let alone = solve();
        assert!((0..4).into_par_iter().all(|_| solve() == alone));
    }
}
