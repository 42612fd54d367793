//! Sparse linear algebra that the solvers share.

mod cholesky;
mod conjugate_gradients;
mod memory;
mod ordering;
mod split;

pub(crate) use cholesky::SparseCholesky;
pub(crate) use conjugate_gradients::LowerTriangle;
pub(crate) use memory::check_fits;
pub(crate) use ordering::nested_dissection;
pub(crate) use split::SplitCholesky;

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
