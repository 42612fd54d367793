//! Sparse linear algebra that the solvers share.

mod cholesky;
mod memory;
mod ordering;

pub(crate) use cholesky::SparseCholesky;
pub(crate) use memory::check_fits;

/// Why a matrix was not factorized.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum CholeskyError {
    #[error("the matrix is not positive definite")]
    NotPositiveDefinite,
    #[error(
        "the factorization needs {:.1} GiB of memory, and {:.1} GiB are free",
        memory::gibibytes(*needed),
        memory::gibibytes(*available)
    )]
    TooLarge { needed: u64, available: u64 },
    #[error("there is not enough memory for the factorization")]
    OutOfMemory,
}
