//! One front's columns of the incomplete `L D Lᵀ`, and forward and backward substitution with them.

use std::hint::black_box;

use crate::linear::lanes::vectorized;

/// How many entries of a sparse column are stored together.
pub(super) const CHUNK_LENGTH: usize = 4;

/// A few entries of a sparse column of `L`. A column's last chunk is padded with zeros in the front's padding row.
/// All chunks are then alike, so a substitution is one loop with no branch to mispredict.
///
/// Single precision is enough. Its error enters the energy squared, and so stays below the softness even beside a
/// coupling 1e12 times as stiff.
#[derive(Clone, Copy)]
pub(super) struct ColumnChunk {
    pub column: u32,
    pub rows: [u32; CHUNK_LENGTH],
    pub values: [f32; CHUNK_LENGTH],
}

/// The columns of `L` and `D` for a front's own unknowns. The sparse columns come first, and then the dense ones.
#[derive(Default)]
pub(super) struct Factor {
    pub sparse_column_count: usize,
    pub sparse_chunks: Vec<ColumnChunk>,
    /// The dense columns one after another, each from below its diagonal to the front's last unknown.
    pub dense_entries: Vec<f32>,
    /// The diagonal of `D⁻¹`.
    pub inverse_pivots: Vec<f64>,
    /// `Lᵀ1`, where `1` is the constant that the matrix leaves free. It tells how far dropping has taken each column
    /// from leaving that constant free too.
    pub column_sums: Vec<f64>,
}

impl Factor {
    /// Removes every column, and keeps the memory.
    pub(super) fn clear(&mut self) {
        self.sparse_column_count = 0;
        self.sparse_chunks.clear();
        self.dense_entries.clear();
        self.inverse_pivots.clear();
        self.column_sums.clear();
    }

    #[inline(always)]
    pub(super) fn column_count(&self) -> usize {
        self.inverse_pivots.len()
    }

    /// Completes the column whose entries have just been stored.
    #[inline(always)]
    pub(super) fn end_column(&mut self, inverse_pivot: f64, column_sum: f64) {
        self.inverse_pivots.push(inverse_pivot);
        self.column_sums.push(column_sum);
    }

    /// Multiplies by `L⁻¹`. There is a value for each of the front's unknowns, and a last one for the padding row.
    pub(super) fn substitute_forward(&self, values: &mut [f64]) {
        for chunk in &self.sparse_chunks {
            let known = values[chunk.column as usize];
            for (row, entry) in chunk.rows.into_iter().zip(chunk.values) {
                values[row as usize] -= f64::from(entry) * known;
            }
        }

        let size = values.len() - 1;
        let mut remaining = &self.dense_entries[..];
        vectorized(
            #[inline(always)]
            || {
                for column in self.sparse_column_count..self.column_count() {
                    let known = values[column];
                    let (entries, later) = remaining.split_at(size - column - 1);
                    remaining = later;
                    for (value, &entry) in values[column + 1..].iter_mut().zip(entries) {
                        *value -= f64::from(entry) * known;
                    }
                }
            },
        );
    }

    /// Multiplies by `L⁻ᵀ`. There is a value for each of the front's unknowns, and a last one for the padding row.
    pub(super) fn substitute_backward(&self, values: &mut [f64]) {
        let size = values.len() - 1;
        let mut remaining = &self.dense_entries[..];
        vectorized(
            #[inline(always)]
            || {
                for column in (self.sparse_column_count..self.column_count()).rev() {
                    let (earlier, entries) = remaining.split_at(remaining.len() - (size - column - 1));
                    remaining = earlier;
                    values[column] -= dot(entries, &values[column + 1..size]);
                }
            },
        );

        for chunk in self.sparse_chunks.iter().rev() {
            let term = |i: usize| f64::from(chunk.values[i]) * values[chunk.rows[i] as usize];
            let sum = (term(0) + term(1)) + (term(2) + term(3));
            values[chunk.column as usize] -= sum;
        }
    }
}

/// The dot product. It keeps a fixed number of partial sums, so that it is both quick and the same on every processor.
#[inline(always)]
pub(super) fn dot<T: Copy + Into<f64>>(first: &[T], second: &[f64]) -> f64 {
    const PARTIAL_SUMS: usize = 8;
    let (first_chunks, first_rest) = first.as_chunks::<PARTIAL_SUMS>();
    let (second_chunks, second_rest) = second.as_chunks::<PARTIAL_SUMS>();

    let mut sums = [0.0; PARTIAL_SUMS];
    for (first, second) in first_chunks.iter().zip(second_chunks) {
        // Without this barrier the compiler vectorizes across several chunks.
        black_box(());
        for (sum, (&a, b)) in sums.iter_mut().zip(first.iter().zip(second)) {
            *sum += a.into() * b;
        }
    }
    let rest = first_rest.iter().zip(second_rest).map(|(&a, b)| a.into() * b);
    sums.iter().sum::<f64>() + rest.sum::<f64>()
}
