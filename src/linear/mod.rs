//! Sparse linear algebra that the solvers share.
