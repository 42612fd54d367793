//! Block Lanczos with full reorthogonalization and thick restarts.
//!
//! A Krylov space grown from `b` random vectors holds at most `b` copies of an eigenvalue. So when that
//! many turn up, the search starts again with a wider block.

use faer::Mat;

use super::dense::{Columns, descending_eigenpairs, norm};
use super::{EigenError, MAX_SPARES, STAGE};
use crate::noise::signed_noise;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// Wider than the sixfold eigenvalues of a cube.
const BLOCK_WIDTH: usize = 8;
/// The residual at which a pair is done, as a share of its eigenvalue.
const TOLERANCE: f64 = 1e-11;
/// Eigenvalues this close may be copies, as far as the iteration can tell.
const COPY_TOLERANCE: f64 = 1e-8;
const MAX_RESTARTS: usize = 500;

/// Applies a symmetric matrix, in place, to vectors that lie one after another.
pub(super) type Operator<'a> = &'a dyn Fn(&mut [f64]);

#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub count: usize,
    /// Give up if unwanted eigenvalues lie above this too: another shift will do better.
    pub crowded_above: Option<f64>,
}

/// Orthonormal eigenvectors, orthogonal to `known`, of the `goal.count` largest eigenvalues and of
/// further copies of the last. `None` if the search gave up.
pub(super) fn largest_eigenvectors(
    operator: Operator,
    known: &Columns,
    goal: Goal,
    progress: &Progress,
) -> Result<Option<Columns>, EigenError> {
    let dimension = known.height() - known.len();
    let mut width = BLOCK_WIDTH.max(goal.count / 8);
    loop {
        let Some((values, vectors)) = Krylov::new(operator, known, width).converge(goal, progress)? else {
            return Ok(None);
        };
        let most_copies = values.chunk_by(|&a, &b| are_copies(a, b)).map(<[f64]>::len).max().unwrap_or(0);
        if most_copies < width || width >= dimension.min(goal.count + MAX_SPARES) {
            return Ok(Some(vectors));
        }
        width = (2 * most_copies).min(goal.count + MAX_SPARES);
    }
}

fn are_copies(first: f64, second: f64) -> bool {
    (first - second).abs() <= COPY_TOLERANCE * first.abs()
}

/// Keeps `operator·basis = basis·projected + pending·coupling`, where `coupling` has columns only for the
/// block that joined the basis last.
struct Krylov<'a> {
    operator: Operator<'a>,
    known: &'a Columns,
    width: usize,
    basis: Columns,
    /// Only the lower triangle is filled.
    projected: Mat<f64>,
    pending: Columns,
    coupling: Mat<f64>,
    draws: u64,
}

impl<'a> Krylov<'a> {
    fn new(operator: Operator<'a>, known: &'a Columns, width: usize) -> Self {
        let (basis, pending) = (Columns::new(known.height()), Columns::new(known.height()));
        let (projected, coupling) = (Mat::new(), Mat::new());
        let mut krylov = Self { operator, known, width, basis, projected, pending, coupling, draws: 0 };
        // Smoothed first: noise at a vertex of tiny mass would be a large error in the mode.
        let mut start = krylov.random(width.min(krylov.room()));
        operator(&mut start.entries);
        start.project_out(known);
        krylov.pending = krylov.orthonormalize(&start);
        krylov
    }

    fn converge(
        mut self,
        goal: Goal,
        progress: &Progress,
    ) -> Result<Option<(Vec<f64>, Columns)>, EigenError> {
        let capacity = 3 * goal.count + MAX_SPARES + 12 * self.width;
        let (mut next_check, mut restarts, mut done) = (goal.count + self.width, 0, 0.0);
        while restarts < MAX_RESTARTS {
            progress.report(STAGE, 0.15 + 0.85 * done)?;
            self.grow()?;
            let size = self.basis.len();
            if size < next_check && self.room() > 0 {
                continue;
            }
            let (values, weights) = descending_eigenpairs(self.projected.as_ref())?;
            let mut wanted = goal.count;
            while wanted < size.min(goal.count + MAX_SPARES) && are_copies(values[wanted - 1], values[wanted])
            {
                wanted += 1;
            }
            let errors = (0..wanted).map(|pair| self.residual(&weights, pair) / values[pair].abs());
            let error = errors.fold(0.0, f64::max);
            if error <= TOLERANCE {
                return Ok(Some((values[..wanted].to_vec(), self.basis.combine(weights.subcols(0, wanted)))));
            }
            if goal.crowded_above.zip(values.get(wanted)).is_some_and(|(limit, &value)| value > limit) {
                return Ok(None);
            }
            done = f32::max(done, (error.ln() / TOLERANCE.ln()) as f32);
            if size >= capacity {
                let kept = (size + goal.count) / 2 - self.width;
                self.basis = self.basis.combine(weights.subcols(0, kept));
                self.projected = Mat::from_fn(kept, kept, |i, j| if i == j { values[i] } else { 0.0 });
                restarts += 1;
            }
            // A check costs the cube of the size, so a large basis is checked less often.
            next_check = (self.basis.len() * 9 / 8).min(capacity);
        }
        Err(EigenError::SolverFailed("the iteration did not converge".into()))
    }

    /// How many more directions there are.
    fn room(&self) -> usize {
        self.known.height() - self.known.len() - self.basis.len()
    }

    fn random(&mut self, count: usize) -> Columns {
        self.draws += 1;
        let noise = (0..count * self.basis.height()).map(|entry| signed_noise(self.draws, entry as u64));
        self.basis.with_entries(noise.collect())
    }

    fn grow(&mut self) -> Result<(), EigenError> {
        let old_size = self.basis.len();
        self.basis.append(&self.pending);
        let mut images = self.pending.clone();
        (self.operator)(&mut images.entries);
        if !norm(&images.entries).is_finite() {
            return Err(EigenError::SolverFailed("the shifted energy is singular".into()));
        }
        images.project_out(self.known);
        let overlaps = images.project_out(&self.basis);
        let size = self.basis.len();
        self.projected.resize_with(
            size,
            size,
            |i, j| if i < old_size { 0.0 } else { overlaps[(j, i - old_size)] },
        );
        self.pending = self.orthonormalize(&images);
        self.coupling = self.pending.overlaps(&images);
        Ok(())
    }

    /// An orthonormal block outside the basis that spans `block`, which was projected out of it once.
    fn orthonormalize(&mut self, block: &Columns) -> Columns {
        let mut again = block.clone();
        again.project_out(self.known);
        again.project_out(&self.basis);
        let mut result = Columns::new(block.height());
        for (given, column) in block.iter().zip(again.iter()).take(self.room()) {
            let mut column = block.with_entries(column.to_vec());
            column.project_out(&result);
            column.project_out(&result);
            let mut before = norm(given);
            // A vector that shrinks much carries magnified rounding errors along all the others.
            while before.is_finite() && norm(&column.entries) <= 0.01 * before {
                if norm(&column.entries) <= f64::EPSILON * before {
                    column = self.random(1);
                }
                before = norm(&column.entries);
                for others in [self.known, &self.basis, &result, self.known, &self.basis, &result] {
                    column.project_out(others);
                }
            }
            let length = norm(&column.entries);
            result.entries.extend(column.entries.iter().map(|entry| entry / length));
        }
        result
    }

    /// The norm of `operator·v − θ v` for one Ritz pair.
    fn residual(&self, weights: &Mat<f64>, pair: usize) -> f64 {
        let (rows, columns) = self.coupling.shape();
        let first = weights.nrows() - columns;
        let entry = |i| (0..columns).map(|j| self.coupling[(i, j)] * weights[(first + j, pair)]).sum::<f64>();
        (0..rows).map(|i| entry(i).powi(2)).sum::<f64>().sqrt()
    }
}
