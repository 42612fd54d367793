//! The sparse kernel: a left-looking incomplete Cholesky factorization of one front.
//!
//! Each column takes three steps. It is summed from the matrix and from the earlier columns that have an entry in its
//! row. Its small entries are dropped. The rest are sorted and stored. The inner loops avoid branches, since the
//! processor cannot predict which entries are new or kept.
//!
//! `front.rs` says what a front, its *own* unknowns and its *border* are. The functions here are `#[inline(always)]`
//! because the caller is compiled once for each set of vector instructions, and only inlined code gets those.

use std::array::from_fn;
use std::mem;

use super::dropping::{DropRule, UnknownScale, positive_pivot};
use super::factor::{CHUNK_LENGTH, ColumnChunk, Factor};
use super::schur::{SchurComplement, SchurEntry};
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// An index or a row that does not exist. It ends a linked list, or a column of the factor. As an index it
/// is out of bounds, so a loop over `get` ends there with no test of its own.
const NONE: u32 = u32::MAX;

/// A column with no more entries than this is never a reason to switch to the dense kernel.
const MAX_SHORT_COLUMN: usize = 40;

/// Columns that fill more than this fraction of the remaining rows are cheaper as dense ones.
const DENSE_COLUMN_FRACTION: f64 = 0.12;

/// Over about how many columns the moving average of their lengths is taken.
const AVERAGED_COLUMNS: f64 = 16.0;

/// A Newton matrix is singular, since adding a constant to all edges changes nothing. Its diagonal is raised by this
/// fraction, so that rounding cannot make the last pivot negative.
const DIAGONAL_SHIFT: f64 = 4e-15;

/// Up to twice this many rows are sorted by counting the smaller ones, which has no branches.
const RANK_SORT_WIDTH: usize = 16;

/// An entry below the diagonal, as a member of a linked list.
#[derive(Clone, Copy)]
struct LinkedEntry {
    value: f64,
    row: u32,
    /// The index of the next entry in the same column of the matrix, or in the same row of the factor.
    next: u32,
}

/// The workspace of an elimination. Each thread keeps one, which then stays in its cache.
#[derive(Default)]
pub(super) struct SparseEliminator {
    diagonal: Vec<f64>,
    /// The terms of the matrix below its diagonal, linked by column. Several may add up to one entry.
    matrix_entries: Vec<LinkedEntry>,
    matrix_column_heads: Vec<u32>,
    /// The columns of `L √D` so far, one after another and linked by row. Each ascends, and ends with the row `NONE`.
    /// This is the working copy in full precision. The [`Factor`] that is kept holds `L` in `f32`, for faster sweeps.
    factor_entries: Vec<LinkedEntry>,
    factor_row_heads: Vec<u32>,
    /// The column being formed, with a value for every row. It is all zero between columns.
    column_values: Vec<f64>,
    /// The last column that touched each row.
    last_touched_by: Vec<u32>,
    /// The rows of the column being formed: all of them, those that are not dropped, and those again in order.
    touched_rows: Vec<u32>,
    kept_rows: Vec<u32>,
    sorted_rows: Vec<u32>,
}

impl SparseEliminator {
    /// Starts from a zero matrix of this size.
    pub(super) fn begin(&mut self, size: usize) {
        reset(&mut self.diagonal, size, 0.0);
        reset(&mut self.matrix_column_heads, size, NONE);
        reset(&mut self.factor_row_heads, size, NONE);
        reset(&mut self.column_values, size, 0.0);
        reset(&mut self.last_touched_by, size, NONE);
        reset(&mut self.sorted_rows, size, 0);
        // The loops without branches write past the last row, so these two have room to spare.
        reset(&mut self.touched_rows, size + 1, 0);
        reset(&mut self.kept_rows, size + 2 * RANK_SORT_WIDTH, 0);
        self.matrix_entries.clear();
        self.factor_entries.clear();
    }

    /// Adds to an entry of the matrix and to its mirror image.
    #[inline(always)]
    pub(super) fn add(&mut self, first: u32, second: u32, value: f64) {
        let column = first.min(second) as usize;
        let row = first.max(second);
        if first == second {
            self.diagonal[column] += value;
        } else {
            let next = mem::replace(&mut self.matrix_column_heads[column], self.matrix_entries.len() as u32);
            self.matrix_entries.push(LinkedEntry { value, row, next });
        }
    }

    /// Raises the diagonal by [`DIAGONAL_SHIFT`].
    pub(super) fn shift_diagonal(&mut self) {
        for value in &mut self.diagonal {
            *value *= 1.0 + DIAGONAL_SHIFT;
        }
    }

    /// Eliminates the first `own_count` unknowns into the empty `factor`, or fewer if the columns fill up. Returns the
    /// Schur complement on the others.
    #[inline(always)]
    pub(super) fn eliminate(
        &mut self,
        own_count: usize,
        scales: &[UnknownScale],
        drop_rule: DropRule,
        factor: &mut Factor,
        progress: &Progress,
    ) -> Result<SchurComplement, Cancelled> {
        let size = self.diagonal.len();
        let mut average_length = 0.0;
        for column in 0..own_count {
            progress.check()?;
            let length = self.form_column(column, scales, drop_rule);
            self.store_column(column, length, scales, factor);

            average_length += (length as f64 - average_length) / AVERAGED_COLUMNS;
            if length > MAX_SHORT_COLUMN && average_length > DENSE_COLUMN_FRACTION * (size - column) as f64 {
                // The remaining own columns go into the Schur complement, for the dense kernel to eliminate.
                break;
            }
        }
        self.schur_complement(factor.column_count(), scales, drop_rule.on_border(), progress)
    }

    /// Forms the columns from `first_column` on, without eliminating them.
    #[inline(always)]
    fn schur_complement(
        &mut self,
        first_column: usize,
        scales: &[UnknownScale],
        drop_rule: DropRule,
        progress: &Progress,
    ) -> Result<SchurComplement, Cancelled> {
        let mut entries = Vec::new();
        for column in first_column..self.diagonal.len() {
            progress.check()?;
            let length = self.form_column(column, scales, drop_rule);
            let renumbered = (column - first_column) as u32;
            entries.push(SchurEntry { column: renumbered, row: renumbered, value: self.diagonal[column] });
            entries.extend(self.kept_rows[..length].iter().map(|&row| SchurEntry {
                column: renumbered,
                row: row - first_column as u32,
                value: mem::take(&mut self.column_values[row as usize]),
            }));
        }
        Ok(SchurComplement::Sparse(entries))
    }

    /// Sums a column and drops its small entries. Leaves the others in `column_values` and their rows in `kept_rows`,
    /// and returns their number.
    #[inline(always)]
    fn form_column(&mut self, column: usize, scales: &[UnknownScale], drop_rule: DropRule) -> usize {
        let touched_count = self.sum_column(column);
        // Slices of one length need only one bounds check for each row.
        let values = &mut self.column_values[..];
        let diagonal = &mut self.diagonal[..values.len()];
        let scales = &scales[..values.len()];

        let column_scale = scales[column];
        let mut kept_count = 0;
        let mut compensation = 0.0;
        for &row in &self.touched_rows[..touched_count] {
            let value = values[row as usize];
            let decision = drop_rule.decide(value, column_scale, scales[row as usize]);
            let keep_mask = u64::from(decision.is_kept).wrapping_neg();
            values[row as usize] = f64::from_bits(value.to_bits() & keep_mask);
            compensation += decision.column_compensation;
            diagonal[row as usize] += decision.row_compensation;
            // The next row overwrites one that is dropped.
            self.kept_rows[kept_count] = row;
            kept_count += usize::from(decision.is_kept);
        }
        diagonal[column] += compensation;
        kept_count
    }

    /// Sums a column of the present Schur complement into `column_values` and `diagonal`. Lists its rows in
    /// `touched_rows`, and returns their number.
    #[inline(always)]
    fn sum_column(&mut self, column: usize) -> usize {
        let values = &mut self.column_values[..];
        let touched_rows = &mut self.touched_rows[..];
        let factor_entries = &self.factor_entries[..];
        let last_touched_by = &mut self.last_touched_by[..values.len()];
        let mut touched_count = 0;
        let mut add = |row: u32, value: f64| {
            values[row as usize] += value;
            // The next row overwrites one that is already listed.
            touched_rows[touched_count] = row;
            touched_count += usize::from(last_touched_by[row as usize] != column as u32);
            last_touched_by[row as usize] = column as u32;
        };

        let mut index = self.matrix_column_heads[column];
        while let Some(entry) = self.matrix_entries.get(index as usize) {
            add(entry.row, entry.value);
            index = entry.next;
        }

        // Each earlier column with an entry in this row subtracts a multiple of its entries below that one.
        let mut index = self.factor_row_heads[column];
        let mut pivot = self.diagonal[column];
        while let Some(in_row) = factor_entries.get(index as usize) {
            let multiplier = -in_row.value;
            pivot += multiplier * in_row.value;
            for below in factor_entries[index as usize + 1..].iter().take_while(|entry| entry.row != NONE) {
                add(below.row, multiplier * below.value);
            }
            index = in_row.next;
        }
        self.diagonal[column] = pivot;
        touched_count
    }

    /// Moves the column that was just formed, of `length` entries, into `factor` and into `factor_entries`.
    #[inline(always)]
    fn store_column(&mut self, column: usize, length: usize, scales: &[UnknownScale], factor: &mut Factor) {
        sort_into(&mut self.kept_rows, length, &mut self.sorted_rows);
        let rows = &self.sorted_rows[..length];
        let values = rows.iter().map(|&row| self.column_values[row as usize]);
        let inverse_pivot = positive_pivot(self.diagonal[column], scales[column], values).recip();
        let inverse_root = inverse_pivot.sqrt();
        // This column's entry of `Lᵀ1`, for the coarse step. It must fit the stored factor, so it sums rounded values.
        let mut column_sum = scales[column].null_vector_entry;

        // A chunk's unused slots point at the spare value that a front keeps after those of its unknowns.
        let padding_row = self.column_values.len() as u32;
        let padding = ColumnChunk {
            column: column as u32,
            rows: [padding_row; CHUNK_LENGTH],
            values: [0.0; CHUNK_LENGTH],
        };
        let first_chunk = factor.sparse_chunks.len();
        factor.sparse_chunks.resize(first_chunk + length.div_ceil(CHUNK_LENGTH), padding);
        let chunks = &mut factor.sparse_chunks[first_chunk..];

        let first_entry = self.factor_entries.len();
        let end_marker = LinkedEntry { value: 0.0, row: NONE, next: NONE };
        self.factor_entries.resize(first_entry + length + 1, end_marker);

        for (index, (&row, entry)) in rows.iter().zip(&mut self.factor_entries[first_entry..]).enumerate() {
            let value = mem::take(&mut self.column_values[row as usize]);
            let next = mem::replace(&mut self.factor_row_heads[row as usize], (first_entry + index) as u32);
            *entry = LinkedEntry { value: value * inverse_root, row, next };

            let rounded = (value * inverse_pivot) as f32;
            let chunk = &mut chunks[index / CHUNK_LENGTH];
            chunk.rows[index % CHUNK_LENGTH] = row;
            chunk.values[index % CHUNK_LENGTH] = rounded;
            column_sum += f64::from(rounded) * scales[row as usize].null_vector_entry;
        }
        factor.end_column(inverse_pivot, column_sum);
        factor.sparse_column_count += 1;
    }
}

/// Makes `list` hold `length` copies of `value`, in the memory that it has.
fn reset<T: Clone>(list: &mut Vec<T>, length: usize, value: T) {
    list.clear();
    list.resize(length, value);
}

/// Writes the first `count` of these distinct rows into `sorted`, ascending. Each must fit in an `i32`.
/// `rows` needs `2 * RANK_SORT_WIDTH` spare slots after them, which may be overwritten.
#[inline(always)]
fn sort_into(rows: &mut [u32], count: usize, sorted: &mut [u32]) {
    if count <= RANK_SORT_WIDTH {
        rank_sort::<RANK_SORT_WIDTH>(rows, count, sorted);
    } else if count <= 2 * RANK_SORT_WIDTH {
        rank_sort::<{ 2 * RANK_SORT_WIDTH }>(rows, count, sorted);
    } else {
        sorted[..count].copy_from_slice(&rows[..count]);
        sorted[..count].sort_unstable();
    }
}

/// [`sort_into`] for at most `WIDTH` rows. Each row goes to the index that is the number of smaller ones.
#[inline(always)]
fn rank_sort<const WIDTH: usize>(rows: &mut [u32], count: usize, sorted: &mut [u32]) {
    // The keys are signed, because that is what vector instructions compare.
    rows[count..count + WIDTH].fill(i32::MAX as u32);
    let keys: [i32; WIDTH] = from_fn(|index| rows[index] as i32);
    for &row in &rows[..count] {
        let rank: u32 = keys.iter().map(|&key| u32::from(key < row as i32)).sum();
        sorted[rank as usize] = row;
    }
}
