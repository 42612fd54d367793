//! Columns of an incomplete `L D Lᵀ`, and substitution with them.

use crate::linear::lanes::vectorized;

/// How many entries of a column are stored together.
pub(super) const WIDTH: usize = 4;

/// A piece of a column of `L`. All pieces are alike, so a sweep is one loop with no branch to mispredict.
///
/// Single precision is enough. Its error enters the energy squared, and so stays below the soft scale even
/// beside a spring 1e12 times as stiff.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub column: u32,
    pub rows: [u32; WIDTH],
    pub values: [f32; WIDTH],
}

#[derive(Default)]
pub(super) struct Factor {
    /// How many columns are sparse. They come first.
    pub sparse_count: usize,
    pub pieces: Vec<Piece>,
    /// The other columns, each from below its diagonal to the last unknown.
    pub full_columns: Vec<f32>,
    pub inverse_pivots: Vec<f64>,
    /// `Lᵀ` times the constant: how far each column is from leaving a constant free, as the matrix does.
    pub leaks: Vec<f64>,
}

impl Factor {
    pub(super) fn clear(&mut self) {
        self.sparse_count = 0;
        self.pieces.clear();
        self.full_columns.clear();
        self.inverse_pivots.clear();
        self.leaks.clear();
    }

    #[inline(always)]
    pub(super) fn end_column(&mut self, inverse_pivot: f64, leak: f64) {
        self.inverse_pivots.push(inverse_pivot);
        self.leaks.push(leak);
    }

    /// Multiplies by `L⁻¹`.
    pub(super) fn forward(&self, values: &mut [f64]) {
        for piece in &self.pieces {
            let known = values[piece.column as usize];
            for (row, value) in piece.rows.into_iter().zip(piece.values) {
                values[row as usize] -= f64::from(value) * known;
            }
        }
        let (spare, mut entries) = (values.len() - 1, &self.full_columns[..]);
        vectorized(
            #[inline(always)]
            || {
                for column in self.sparse_count..self.inverse_pivots.len() {
                    let (known, own);
                    (known, (own, entries)) = (values[column], entries.split_at(spare - column - 1));
                    values[column + 1..]
                        .iter_mut()
                        .zip(own)
                        .for_each(|(value, &entry)| *value -= f64::from(entry) * known);
                }
            },
        );
    }

    /// Multiplies by `L⁻ᵀ`.
    pub(super) fn backward(&self, values: &mut [f64]) {
        let (spare, mut entries) = (values.len() - 1, &self.full_columns[..]);
        vectorized(
            #[inline(always)]
            || {
                for column in (self.sparse_count..self.inverse_pivots.len()).rev() {
                    let own;
                    (entries, own) = entries.split_at(entries.len() - (spare - column - 1));
                    values[column] -= dot(own, &values[column + 1..spare]);
                }
            },
        );
        for piece in self.pieces.iter().rev() {
            let term = |place: usize| f64::from(piece.values[place]) * values[piece.rows[place] as usize];
            let sum = (term(0) + term(1)) + (term(2) + term(3));
            values[piece.column as usize] -= sum;
        }
    }
}

/// Summed in a fixed number of lanes, so that it is both quick and the same on every processor.
#[inline(always)]
pub(super) fn dot<T: Copy + Into<f64>>(first: &[T], second: &[f64]) -> f64 {
    let ((first, first_rest), (second, second_rest)) = (first.as_chunks::<8>(), second.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (first, second) in first.iter().zip(second) {
        // Or the compiler would take its vectors across several chunks.
        std::hint::black_box(());
        sums.iter_mut().zip(first.iter().zip(second)).for_each(|(sum, (&a, b))| *sum += a.into() * b);
    }
    sums.iter().sum::<f64>() + first_rest.iter().zip(second_rest).map(|(&a, b)| a.into() * b).sum::<f64>()
}
