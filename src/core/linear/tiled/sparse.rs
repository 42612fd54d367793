//! The incomplete elimination of one front, column by column from the left.

use super::dropping::{Dropping, Scale, usable_pivot};
use super::factor::{Factor, Piece, WIDTH};
use super::remainder::Remainder;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// Ends a list.
const NONE: u32 = u32::MAX;

/// A column shorter than this is never a reason to go dense.
const MIN_CROWD: usize = 40;

/// Columns that fill this share of the remaining rows are cheaper as dense ones.
const CROWDED_SHARE: f64 = 0.12;

/// Lifts the diagonal above its rounding, since the matrix is singular.
const LIFT: f64 = 4e-15;

#[derive(Clone, Copy)]
struct Entry {
    value: f64,
    row: u32,
    /// The next entry of the same column of the matrix, or of the same row of the factor.
    next: u32,
}

/// The workspace of an elimination. A thread keeps one, which then stays in its cache.
#[derive(Default)]
pub(super) struct Eliminator {
    diagonal: Vec<f64>,
    given: Vec<Entry>,
    given_heads: Vec<u32>,
    /// The factor so far, times the roots of the pivots. Each column ascends, and ends with the row `NONE`.
    kept: Vec<Entry>,
    kept_heads: Vec<u32>,
    /// The column being formed, and zero between columns.
    sums: Vec<f64>,
    /// The last column that touched each row.
    marks: Vec<u32>,
    touched: Vec<u32>,
    survivors: Vec<u32>,
    sorted: Vec<u32>,
}

fn reset<T: Clone>(list: &mut Vec<T>, length: usize, value: T) {
    list.clear();
    list.resize(length, value);
}

impl Eliminator {
    /// Starts from a zero matrix of this size.
    pub(super) fn begin(&mut self, size: usize) {
        reset(&mut self.diagonal, size, 0.0);
        reset(&mut self.given_heads, size, NONE);
        reset(&mut self.kept_heads, size, NONE);
        reset(&mut self.sums, size, 0.0);
        reset(&mut self.marks, size, NONE);
        reset(&mut self.touched, size + 1, 0);
        reset(&mut self.survivors, size + 2 * RANKED, 0);
        reset(&mut self.sorted, size + WIDTH, 0);
        self.given.clear();
        self.kept.clear();
    }

    /// Adds to an entry and its mirror image.
    #[inline(always)]
    pub(super) fn add(&mut self, first: u32, second: u32, value: f64) {
        let (column, row) = (first.min(second) as usize, first.max(second));
        if first == second {
            self.diagonal[column] += value;
        } else {
            let next = std::mem::replace(&mut self.given_heads[column], self.given.len() as u32);
            self.given.push(Entry { value, row, next });
        }
    }

    pub(super) fn lift_diagonal(&mut self) {
        self.diagonal.iter_mut().for_each(|value| *value *= 1.0 + LIFT);
    }

    /// Eliminates the first `own` unknowns into `factor`, or fewer if the columns fill up. Returns the Schur
    /// complement of the others, numbered from 0.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        own: usize,
        scales: &[Scale],
        dropping: Dropping,
        factor: &mut Factor,
        progress: &Progress,
    ) -> Result<Remainder, Cancelled> {
        let (size, mut recent_length) = (self.diagonal.len(), 0.0);
        for column in 0..own {
            progress.check()?;
            let count = self.form_column(column, scales, dropping);
            self.keep(column, count, scales, factor);
            recent_length += (count as f64 - recent_length) / 16.0;
            if count > MIN_CROWD && recent_length > CROWDED_SHARE * (size - column) as f64 {
                break;
            }
        }
        let (first, mut remainder) = (factor.inverse_pivots.len(), Vec::new());
        for column in first..size {
            progress.check()?;
            let count = self.form_column(column, scales, dropping.on_border());
            let place = (column - first) as u32;
            remainder.push((place, place, self.diagonal[column]));
            let entry =
                |&row: &u32| (place, row - first as u32, std::mem::take(&mut self.sums[row as usize]));
            remainder.extend(self.survivors[..count].iter().map(entry));
        }
        Ok(Remainder::Sparse(remainder))
    }

    /// Leaves a column of the Schur complement in `sums` and its rows in `survivors`, and counts those.
    #[inline(always)]
    fn form_column(&mut self, column: usize, scales: &[Scale], dropping: Dropping) -> usize {
        let touched = self.gather(column);
        let sums = &mut self.sums[..];
        let (diagonal, scales) = (&mut self.diagonal[..sums.len()], &scales[..sums.len()]);
        let (scale, mut count, mut added) = (scales[column], 0, 0.0);
        for &row in &self.touched[..touched] {
            let value = sums[row as usize];
            let (stays, compensation) = dropping.judge(value, scale, scales[row as usize]);
            sums[row as usize] = f64::from_bits(value.to_bits() & u64::from(stays).wrapping_neg());
            added += compensation[0];
            diagonal[row as usize] += compensation[1];
            self.survivors[count] = row;
            count += usize::from(stays);
        }
        diagonal[column] += added;
        count
    }

    /// Sums a column of the Schur complement, and says how many rows it touched.
    #[inline(always)]
    fn gather(&mut self, column: usize) -> usize {
        let (sums, touched, kept) = (&mut self.sums[..], &mut self.touched[..], &self.kept[..]);
        let marks = &mut self.marks[..sums.len()];
        let mut count = 0;
        let mut add = |row: u32, value: f64| {
            sums[row as usize] += value;
            touched[count] = row;
            count += usize::from(marks[row as usize] != column as u32);
            marks[row as usize] = column as u32;
        };
        let mut place = self.given_heads[column];
        while let Some(entry) = self.given.get(place as usize) {
            add(entry.row, entry.value);
            place = entry.next;
        }
        let (mut place, mut pivot) = (self.kept_heads[column], self.diagonal[column]);
        while let Some(first) = kept.get(place as usize) {
            let multiplier = -first.value;
            pivot += multiplier * first.value;
            for entry in kept[place as usize + 1..].iter().take_while(|entry| entry.row != NONE) {
                add(entry.row, multiplier * entry.value);
            }
            place = first.next;
        }
        self.diagonal[column] = pivot;
        count
    }

    /// Makes the surviving rows a column of the factor.
    #[inline(always)]
    fn keep(&mut self, column: usize, count: usize, scales: &[Scale], factor: &mut Factor) {
        sort_into(&mut self.survivors, count, &mut self.sorted);
        let rows = &self.sorted[..count];
        let values = rows.iter().map(|&row| self.sums[row as usize]);
        let inverse_pivot = usable_pivot(self.diagonal[column], scales[column], values).recip();
        let inverse_root = inverse_pivot.sqrt();
        let mut leak = scales[column].level;
        let spare = self.sums.len() as u32;
        let first_piece = factor.pieces.len();
        let empty = Piece { column: column as u32, rows: [spare; WIDTH], values: [0.0; WIDTH] };
        factor.pieces.resize(first_piece + count.div_ceil(WIDTH), empty);
        let pieces = &mut factor.pieces[first_piece..];
        let first = self.kept.len();
        self.kept.resize(first + count + 1, Entry { value: 0.0, row: NONE, next: NONE });
        for (place, (&row, entry)) in rows.iter().zip(&mut self.kept[first..]).enumerate() {
            let value = std::mem::take(&mut self.sums[row as usize]);
            let next = std::mem::replace(&mut self.kept_heads[row as usize], (first + place) as u32);
            *entry = Entry { value: value * inverse_root, row, next };
            let rounded = (value * inverse_pivot) as f32;
            let piece = &mut pieces[place / WIDTH];
            (piece.rows[place % WIDTH], piece.values[place % WIDTH]) = (row, rounded);
            leak += f64::from(rounded) * scales[row as usize].level;
        }
        factor.end_column(inverse_pivot, leak);
        factor.sparse_count += 1;
    }
}

/// Up to twice this many rows are sorted by counting the smaller ones, which has no branches.
const RANKED: usize = 16;

/// Sorts the first `count` of these distinct rows, and may overwrite those after them.
#[inline(always)]
fn sort_into(rows: &mut [u32], count: usize, sorted: &mut [u32]) {
    #[inline(always)]
    fn by_rank<const SPAN: usize>(rows: &mut [u32], count: usize, sorted: &mut [u32]) {
        rows[count..count + SPAN].fill(i32::MAX as u32);
        let keys: [i32; SPAN] = std::array::from_fn(|place| rows[place] as i32);
        for &row in &rows[..count] {
            sorted[keys.iter().map(|&key| u32::from(key < row as i32)).sum::<u32>() as usize] = row;
        }
    }
    if count <= RANKED {
        by_rank::<RANKED>(rows, count, sorted);
    } else if count <= 2 * RANKED {
        by_rank::<{ 2 * RANKED }>(rows, count, sorted);
    } else {
        sorted[..count].copy_from_slice(&rows[..count]);
        sorted[..count].sort_unstable();
    }
}
