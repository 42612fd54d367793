//! Writes sparse matrices in Matrix Market's coordinate format.

use std::io::{self, Write};

use nalgebra_sparse::CsrMatrix;

/// Writes a matrix after `comments`, which must be whole lines that start with `%`.
///
/// It is always written as a general matrix, since a symmetric `L` is symmetric only to rounding, and that is kept.
pub(super) fn write(out: &mut dyn Write, comments: &str, matrix: &CsrMatrix<f64>) -> io::Result<()> {
    writeln!(out, "%%MatrixMarket matrix coordinate real general")?;
    write!(out, "{comments}")?;
    writeln!(out, "{} {} {}", matrix.nrows(), matrix.ncols(), matrix.nnz())?;
    for (row, column, value) in matrix.triplet_iter() {
        writeln!(out, "{} {} {value:e}", row + 1, column + 1)?;
    }
    Ok(())
}
