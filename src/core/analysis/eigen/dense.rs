//! Tall blocks of vectors and small dense matrices. All run on one thread, so the bits never vary.

use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd, self_adjoint_evd_scratch};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};

use super::EigenError;

/// Vectors of one length, one after another.
#[derive(Clone)]
pub(super) struct Columns {
    height: usize,
    pub entries: Vec<f64>,
}

impl Columns {
    pub(super) fn new(height: usize) -> Self {
        Self { height, entries: Vec::new() }
    }

    pub(super) fn with_entries(&self, entries: Vec<f64>) -> Self {
        Self { height: self.height, entries }
    }

    pub(super) fn height(&self) -> usize {
        self.height
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len() / self.height
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[f64]> {
        self.entries.chunks(self.height)
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.entries.extend_from_slice(&other.entries);
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.entries.truncate(count * self.height);
    }

    fn view(&self) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(&self.entries, self.height, self.len())
    }

    fn view_mut(&mut self) -> MatMut<'_, f64> {
        let width = self.len();
        MatMut::from_column_major_slice_mut(&mut self.entries, self.height, width)
    }

    /// `selfᵀ · other`.
    pub(super) fn overlaps(&self, other: &Self) -> Mat<f64> {
        let mut overlaps = Mat::zeros(self.len(), other.len());
        matmul(overlaps.as_mut(), Accum::Replace, self.view().transpose(), other.view(), 1.0, Par::Seq);
        overlaps
    }

    /// Takes out the parts along the orthonormal `basis`, and gives their sizes.
    pub(super) fn project_out(&mut self, basis: &Self) -> Mat<f64> {
        let overlaps = basis.overlaps(self);
        matmul(self.view_mut(), Accum::Add, basis.view(), overlaps.as_ref(), -1.0, Par::Seq);
        overlaps
    }

    /// `self · weights`.
    pub(super) fn combine(&self, weights: MatRef<'_, f64>) -> Self {
        let mut result = self.with_entries(vec![0.0; self.height * weights.ncols()]);
        matmul(result.view_mut(), Accum::Replace, self.view(), weights, 1.0, Par::Seq);
        result
    }
}

pub(super) fn norm(vector: &[f64]) -> f64 {
    vector.iter().map(|entry| entry * entry).sum::<f64>().sqrt()
}

/// The eigenvalues, descending, and eigenvectors of the symmetric matrix with this lower triangle.
pub(super) fn descending_eigenpairs(matrix: MatRef<'_, f64>) -> Result<(Vec<f64>, Mat<f64>), EigenError> {
    let size = matrix.nrows();
    let (mut values, mut vectors) = (Diag::<f64>::zeros(size), Mat::zeros(size, size));
    let scratch =
        self_adjoint_evd_scratch::<f64>(size, ComputeEigenvectors::Yes, Par::Seq, Default::default());
    let mut scratch = MemBuffer::new(scratch);
    let stack = MemStack::new(&mut scratch);
    self_adjoint_evd(matrix, values.as_mut(), Some(vectors.as_mut()), Par::Seq, stack, Default::default())
        .map_err(|_| EigenError::SolverFailed("the projected problem did not converge".into()))?;
    Ok(((0..size).rev().map(|i| values[i]).collect(), vectors.as_ref().reverse_cols().to_owned()))
}
