//! Sparse matrices in Matrix Market's coordinate format.

use std::io::{self, Write};

use nalgebra_sparse::CsrMatrix;

/// Always as a general matrix: a symmetric `L` is symmetric only to rounding, and that is kept.
pub(super) fn write(out: &mut dyn Write, comments: &str, matrix: &CsrMatrix<f64>) -> io::Result<()> {
    writeln!(out, "%%MatrixMarket matrix coordinate real general")?;
    write!(out, "{comments}")?;
    writeln!(out, "{} {} {}", matrix.nrows(), matrix.ncols(), matrix.nnz())?;
    matrix
        .triplet_iter()
        .try_for_each(|(row, column, value)| writeln!(out, "{} {} {value:e}", row + 1, column + 1))
}
