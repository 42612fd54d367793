//! The dense linear algebra of the Lanczos search: tall blocks of vectors, and small symmetric eigenproblems.
//!
//! Everything runs on one thread, so the bits never vary.

use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd, self_adjoint_evd_scratch};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};

use super::EigenError;

/// Vectors of one length that lie one after another, as the columns of a tall matrix.
#[derive(Clone)]
pub(super) struct Columns {
    height: usize,
    pub entries: Vec<f64>,
}

impl Columns {
    /// An empty list for vectors of this length.
    pub(super) fn new(height: usize) -> Self {
        Self { height, entries: Vec::new() }
    }

    pub(super) fn from_entries(height: usize, entries: Vec<f64>) -> Self {
        Self { height, entries }
    }

    /// The length of each vector.
    pub(super) fn height(&self) -> usize {
        self.height
    }

    /// The number of vectors.
    pub(super) fn len(&self) -> usize {
        self.entries.len() / self.height
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[f64]> {
        self.entries.chunks(self.height)
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.entries.extend_from_slice(&other.entries);
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
    }

    fn view(&self) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(&self.entries, self.height, self.len())
    }

    fn view_mut(&mut self) -> MatMut<'_, f64> {
        let width = self.len();
        MatMut::from_column_major_slice_mut(&mut self.entries, self.height, width)
    }

    /// The dot product of each of these vectors with each of the others: `selfᵀ · other`.
    pub(super) fn overlaps(&self, other: &Self) -> Mat<f64> {
        let mut overlaps = Mat::zeros(self.len(), other.len());
        matmul(overlaps.as_mut(), Accum::Replace, self.view().transpose(), other.view(), 1.0, Par::Seq);
        overlaps
    }

    /// Subtracts each vector's components along the orthonormal `basis`, and returns them: `basisᵀ · self`.
    pub(super) fn project_out(&mut self, basis: &Self) -> Mat<f64> {
        let overlaps = basis.overlaps(self);
        matmul(self.view_mut(), Accum::Add, basis.view(), overlaps.as_ref(), -1.0, Par::Seq);
        overlaps
    }

    /// One linear combination of the vectors for each column of weights: `self · weights`.
    pub(super) fn combine(&self, weights: MatRef<'_, f64>) -> Self {
        let mut result = Self::from_entries(self.height, vec![0.0; self.height * weights.ncols()]);
        matmul(result.view_mut(), Accum::Replace, self.view(), weights, 1.0, Par::Seq);
        result
    }
}

pub(super) fn norm(vector: &[f64]) -> f64 {
    vector.iter().map(|entry| entry * entry).sum::<f64>().sqrt()
}

/// The eigenvalues of a small symmetric matrix, and its eigenvectors as columns in the same order.
pub(super) struct Eigenpairs {
    pub values: Vec<f64>,
    pub vectors: Mat<f64>,
}

/// The eigenpairs of the symmetric matrix with this lower triangle, from the largest eigenvalue down.
pub(super) fn descending_eigenpairs(matrix: MatRef<'_, f64>) -> Result<Eigenpairs, EigenError> {
    let size = matrix.nrows();
    let mut values = Diag::<f64>::zeros(size);
    let mut vectors = Mat::zeros(size, size);
    let scratch_size =
        self_adjoint_evd_scratch::<f64>(size, ComputeEigenvectors::Yes, Par::Seq, Default::default());
    let mut scratch = MemBuffer::new(scratch_size);
    let stack = MemStack::new(&mut scratch);
    self_adjoint_evd(matrix, values.as_mut(), Some(vectors.as_mut()), Par::Seq, stack, Default::default())
        .map_err(|_| EigenError::solver_failed("the projected problem did not converge"))?;

    // faer gives them in ascending order.
    Ok(Eigenpairs {
        values: (0..size).rev().map(|index| values[index]).collect(),
        vectors: vectors.as_ref().reverse_cols().to_owned(),
    })
}
