//! The error of a sparse factorization.

use super::memory::NotEnoughMemory;

/// Why a matrix was not factorized.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CholeskyError {
    #[error("the matrix is not positive definite")]
    NotPositiveDefinite,
    #[error("the matrix cannot be factorized: {0}")]
    NotEnoughMemory(#[from] NotEnoughMemory),
    #[error("there is not enough memory for the factorization")]
    OutOfMemory,
}
