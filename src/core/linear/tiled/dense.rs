//! The end of a front whose columns have filled up.
//!
//! Where nearly every element is stiff, as in a sheared grid, little can be dropped, and the factor is as
//! full as a complete one. Dense kernels then do the same work some twenty times as fast.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};
use rayon::prelude::*;

use super::Interrupted;
use super::dropping::{Dropping, Scale, usable_pivot};
use super::factor::Factor;
use super::remainder::Remainder;
use crate::linear::memory::check_fits;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// So many columns are updated in one product, which is also the work between two looks at a cancel.
const PANEL: usize = 96;

/// A remainder is handed on whole if more than this share of it would stay.
const KEPT_SHARE: f64 = 0.4;

/// A symmetric matrix, column by column. Only the lower triangle counts.
pub(super) struct DenseFront<'a> {
    scales: &'a [Scale],
    values: Vec<f64>,
}

impl<'a> DenseFront<'a> {
    pub(super) fn zero(scales: &'a [Scale]) -> Result<Self, Interrupted> {
        // The matrix, and its remainder and factor at their largest.
        check_fits(14 * (scales.len() as u64).pow(2))?;
        let mut values = vec![0.0; scales.len().pow(2)];
        // A fresh page that is read before it is written faults twice, and the second fault stops every thread.
        for (column, values) in values.chunks_mut(scales.len()).enumerate() {
            values[column.saturating_sub(PANEL)..].fill(std::hint::black_box(0.0));
        }
        Ok(Self { scales, values })
    }

    /// `numbers` are this front's for the remainder's unknowns.
    pub(super) fn add(&mut self, remainder: Remainder, numbers: &[u32]) {
        let size = self.scales.len();
        remainder.for_each(numbers, |column, row, value| {
            self.values[column as usize * size + row as usize] += value
        });
    }

    /// Eliminates the first `own` unknowns onto the end of `factor`, and returns the others' Schur complement.
    pub(super) fn run(
        mut self,
        own: usize,
        dropping: Dropping,
        factor: &mut Factor,
        progress: &Progress,
    ) -> Result<Remainder, Cancelled> {
        factor.full_columns.reserve_exact(own * (2 * self.scales.len() - own - 1) / 2);
        self.eliminate(0..own, factor, progress)?;
        self.update(0..own, self.scales.len(), progress)?;
        Ok(self.remainder(own, dropping.on_border()))
    }

    fn eliminate(
        &mut self,
        columns: Range<usize>,
        factor: &mut Factor,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        if columns.len() > 1 {
            let middle = columns.start.midpoint(columns.end);
            self.eliminate(columns.start..middle, factor, progress)?;
            self.update(columns.start..middle, columns.end, progress)?;
            return self.eliminate(middle..columns.end, factor, progress);
        }
        let size = self.scales.len();
        for column in columns {
            let (diagonal, below) = self.values[column * size..][column..size].split_at_mut(1);
            let inverse_pivot = usable_pivot(diagonal[0], self.scales[column], below.iter().copied()).recip();
            let first = factor.full_columns.len();
            factor.full_columns.extend(below.iter().map(|value| (value * inverse_pivot) as f32));
            let rounded = factor.full_columns[first..].iter().zip(&self.scales[column + 1..]);
            let leak = rounded.map(|(&value, scale)| f64::from(value) * scale.level).sum::<f64>();
            factor.end_column(inverse_pivot, self.scales[column].level + leak);
            let inverse_root = inverse_pivot.sqrt();
            below.iter_mut().for_each(|value| *value *= inverse_root);
        }
        Ok(())
    }

    /// Takes these finished columns out of those that follow, up to `end`.
    fn update(&mut self, finished: Range<usize>, end: usize, progress: &Progress) -> Result<(), Cancelled> {
        let size = self.scales.len();
        let (sources, targets) =
            self.values[finished.start * size..end * size].split_at_mut(finished.len() * size);
        let sources = MatRef::from_column_major_slice(sources, size, finished.len());
        targets.par_chunks_mut(PANEL * size).enumerate().try_for_each(|(panel, target)| {
            let (first, width) = (finished.end + panel * PANEL, target.len() / size);
            let target =
                MatMut::from_column_major_slice_mut(target, size, width).subrows_mut(first, size - first);
            let (below, beside) = (sources.subrows(first, size - first), sources.subrows(first, width));
            progress.check().map(|()| matmul(target, Accum::Add, below, beside.transpose(), -1.0, Par::Seq))
        })
    }

    fn remainder(&self, own: usize, dropping: Dropping) -> Remainder {
        let (size, scales) = (self.scales.len(), &self.scales[own..]);
        let below = |column: usize| &self.values[(own + column) * size..][own + column..size];
        let sample = (0..scales.len()).step_by(16).flat_map(|column| {
            let rows = below(column).iter().zip(&scales[column..]);
            rows.map(move |(&value, &row)| dropping.judge(value, scales[column], row).0)
        });
        if sample.map(|stays| if stays { 1.0 - KEPT_SHARE } else { -KEPT_SHARE }).sum::<f64>() > 0.0 {
            return Remainder::Full((0..scales.len()).map(below).collect::<Vec<_>>().concat());
        }
        let (mut entries, mut added) = (Vec::new(), vec![0.0; scales.len()]);
        for (column, &scale) in scales.iter().enumerate() {
            let values = below(column);
            for row in column + 1..scales.len() {
                let (stays, compensation) = dropping.judge(values[row - column], scale, scales[row]);
                added[column] += compensation[0];
                added[row] += compensation[1];
                if stays {
                    entries.push((column as u32, row as u32, values[row - column]));
                }
            }
            entries.push((column as u32, column as u32, values[0] + added[column]));
        }
        Remainder::Sparse(entries)
    }
}
