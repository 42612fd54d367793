//! The dense kernel, which finishes a front whose columns have filled up.
//!
//! Where nearly every element is stiff, as in a sheared grid, little can be dropped, and the factor is as full as a
//! complete one. A recursive Cholesky factorization, made of matrix products, then does the same work some twenty
//! times as fast. It drops entries only from the Schur complement that it hands on.

use std::hint::black_box;
use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};
use rayon::prelude::*;

use super::dropping::{DropRule, UnknownScale, positive_pivot};
use super::factor::Factor;
use super::schur::{SchurComplement, SchurEntry};
use crate::linear::memory::{NotEnoughMemory, check_fits};
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// How many columns one matrix product updates. That is also the work between two checks for a cancel.
const BLOCK_COLUMNS: usize = 96;

/// The Schur complement is handed on as a dense one if the drop rule would keep more than this fraction of it.
const DENSE_SCHUR_KEPT_FRACTION: f64 = 0.4;

/// That fraction is estimated from one column in this many.
const SAMPLE_STRIDE: usize = 16;

/// The memory for each entry of the square matrix, with the Schur complement and the factor at their largest.
const BYTES_PER_ENTRY: u64 = 14;

/// A front's symmetric matrix while it is factorized.
pub(super) struct DenseEliminator<'a> {
    scales: &'a [UnknownScale],
    /// The square matrix, column by column. Only the lower triangle counts.
    values: Vec<f64>,
}

impl<'a> DenseEliminator<'a> {
    /// Starts from a zero matrix over the unknowns that have these scales.
    pub(super) fn new(scales: &'a [UnknownScale]) -> Result<Self, NotEnoughMemory> {
        let size = scales.len();
        check_fits(BYTES_PER_ENTRY * (size as u64).pow(2))?;
        let mut values = vec![0.0; size.pow(2)];
        // Every page that will be used is written now. A fresh page that is read before it is written faults twice,
        // and the second fault stops every thread.
        for (column, values) in values.chunks_mut(size).enumerate() {
            values[column.saturating_sub(BLOCK_COLUMNS)..].fill(black_box(0.0));
        }
        Ok(Self { scales, values })
    }

    fn size(&self) -> usize {
        self.scales.len()
    }

    /// A column from its diagonal down.
    fn lower_column(&self, column: usize) -> &[f64] {
        &self.values[column * self.size()..][column..self.size()]
    }

    /// Adds a Schur complement to the matrix, in which its unknowns have these `numbers`.
    pub(super) fn add(&mut self, schur: SchurComplement, numbers: &[u32]) {
        let size = self.size();
        schur.scatter(numbers, |column, row, value| {
            self.values[column as usize * size + row as usize] += value
        });
    }

    /// Eliminates the first `own_count` unknowns onto the end of `factor`. Returns the Schur complement on the others.
    pub(super) fn eliminate(
        mut self,
        own_count: usize,
        drop_rule: DropRule,
        factor: &mut Factor,
        progress: &Progress,
    ) -> Result<SchurComplement, Cancelled> {
        factor.dense_entries.reserve_exact(own_count * (2 * self.size() - own_count - 1) / 2);
        self.eliminate_columns(0..own_count, factor, progress)?;
        self.update_later_columns(0..own_count, self.size(), progress)?;

        let drop_rule = drop_rule.on_border();
        if self.is_schur_dense(own_count, drop_rule) {
            Ok(self.dense_schur(own_count))
        } else {
            Ok(self.sparse_schur(own_count, drop_rule))
        }
    }

    /// Eliminates columns that all earlier ones have already updated, one half after the other.
    fn eliminate_columns(
        &mut self,
        columns: Range<usize>,
        factor: &mut Factor,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        match columns.len() {
            0 => {}
            1 => self.store_column(columns.start, factor),
            _ => {
                let middle = columns.start.midpoint(columns.end);
                self.eliminate_columns(columns.start..middle, factor, progress)?;
                self.update_later_columns(columns.start..middle, columns.end, progress)?;
                self.eliminate_columns(middle..columns.end, factor, progress)?;
            }
        }
        Ok(())
    }

    /// Stores a fully updated column in `factor`, and leaves it in the matrix as a column of `L √D`.
    fn store_column(&mut self, column: usize, factor: &mut Factor) {
        let size = self.size();
        let scale = self.scales[column];
        let (diagonal, below) = self.values[column * size..][column..size].split_at_mut(1);
        let inverse_pivot = positive_pivot(diagonal[0], scale, below.iter().copied()).recip();

        let first_entry = factor.dense_entries.len();
        factor.dense_entries.extend(below.iter().map(|value| (value * inverse_pivot) as f32));
        let stored = factor.dense_entries[first_entry..].iter().zip(&self.scales[column + 1..]);
        let sum_below: f64 =
            stored.map(|(&value, row_scale)| f64::from(value) * row_scale.null_vector_entry).sum();
        factor.end_column(inverse_pivot, scale.null_vector_entry + sum_below);

        let inverse_root = inverse_pivot.sqrt();
        for value in below {
            *value *= inverse_root;
        }
    }

    /// Subtracts the outer products of the `finished` columns from the columns that follow them, up to `end`.
    fn update_later_columns(
        &mut self,
        finished: Range<usize>,
        end: usize,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let size = self.size();
        let (sources, targets) =
            self.values[finished.start * size..end * size].split_at_mut(finished.len() * size);
        let sources = MatRef::from_column_major_slice(sources, size, finished.len());
        targets.par_chunks_mut(BLOCK_COLUMNS * size).enumerate().try_for_each(|(block, target)| {
            progress.check()?;
            let first = finished.end + block * BLOCK_COLUMNS;
            let width = target.len() / size;
            let height = size - first;
            let target = MatMut::from_column_major_slice_mut(target, size, width).subrows_mut(first, height);
            let left = sources.subrows(first, height);
            let right = sources.subrows(first, width).transpose();
            matmul(target, Accum::Add, left, right, -1.0, Par::Seq);
            Ok(())
        })
    }

    /// Whether the rule keeps more than [`DENSE_SCHUR_KEPT_FRACTION`] of a sample of the columns from `first_column`
    /// on.
    fn is_schur_dense(&self, first_column: usize, drop_rule: DropRule) -> bool {
        let mut surplus = 0.0;
        for column in (first_column..self.size()).step_by(SAMPLE_STRIDE) {
            for (&value, &row_scale) in self.lower_column(column).iter().zip(&self.scales[column..]) {
                let is_kept = drop_rule.decide(value, self.scales[column], row_scale).is_kept;
                surplus += if is_kept { 1.0 - DENSE_SCHUR_KEPT_FRACTION } else { -DENSE_SCHUR_KEPT_FRACTION };
            }
        }
        surplus > 0.0
    }

    /// The columns from `first_column` on, with nothing dropped.
    fn dense_schur(&self, first_column: usize) -> SchurComplement {
        let columns: Vec<&[f64]> =
            (first_column..self.size()).map(|column| self.lower_column(column)).collect();
        SchurComplement::Dense(columns.concat())
    }

    /// The columns from `first_column` on, without the entries that the rule drops.
    fn sparse_schur(&self, first_column: usize, drop_rule: DropRule) -> SchurComplement {
        let scales = &self.scales[first_column..];
        let mut entries = Vec::new();
        let mut compensations = vec![0.0; scales.len()];
        for (column, &column_scale) in scales.iter().enumerate() {
            let values = self.lower_column(first_column + column);
            for row in column + 1..scales.len() {
                let value = values[row - column];
                let decision = drop_rule.decide(value, column_scale, scales[row]);
                compensations[column] += decision.column_compensation;
                compensations[row] += decision.row_compensation;
                if decision.is_kept {
                    entries.push(SchurEntry { column: column as u32, row: row as u32, value });
                }
            }
            let diagonal = values[0] + compensations[column];
            entries.push(SchurEntry { column: column as u32, row: column as u32, value: diagonal });
        }
        SchurComplement::Sparse(entries)
    }
}
