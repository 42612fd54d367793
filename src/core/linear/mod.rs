//! Sparse linear algebra that the solvers share.

mod cholesky;
pub(crate) mod lanes;
pub(crate) mod memory;
mod ordering;
pub(crate) mod tiled;

pub(crate) use cholesky::SparseCholesky;

/// Why a matrix was not factorized.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CholeskyError {
    #[error("the matrix is not positive definite")]
    NotPositiveDefinite,
    #[error("the matrix cannot be factorized: {0}")]
    TooLarge(#[from] memory::TooLarge),
    #[error("there is not enough memory for the factorization")]
    OutOfMemory,
}
