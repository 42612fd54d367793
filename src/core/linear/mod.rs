//! Sparse linear algebra that the solvers share.

mod cholesky;
mod error;
pub(crate) mod lanes;
pub(crate) mod memory;
mod ordering;
pub(crate) mod tiled;

pub(crate) use cholesky::SparseCholesky;
pub use error::CholeskyError;
