//! Finds the lowest modes of one connected piece by shift and invert, slicing the spectrum where it is negative.
//!
//! Lanczos finds the largest eigenvalues of an operator, and the lowest of `E v = λ M v` are wanted. So the spectrum
//! is turned over. For a shift `−d`, the symmetric operator `d · √M (E + d M)⁻¹ √M` has the eigenvectors `√M v` and
//! the eigenvalues `d / (λ + d)`, of which the largest belong to the `λ` just above the shift. The distance `d` of a
//! shift below zero is its *depth*.
//!
//! 1. Guess a depth, the *gap*, that is somewhat less than the first eigenvalue above zero.
//! 2. If `E + gap · M` has a Cholesky factorization, as it does for a semidefinite energy, no eigenvalue lies below
//!    that shift, and one Lanczos search finds all the modes.
//! 3. Otherwise there are negative eigenvalues. One shift below them all will not do: a sliver can put an eigenvalue
//!    at −1e9, and seen from below that, those near zero cannot be told apart. So the negative axis is cut into slices
//!    of growing width, until no eigenvalue is left below. The signs of the pivots in an `LDLᵀ` factorization at each
//!    cut count the eigenvalues below it.
//! 4. Each slice that holds wanted eigenvalues is solved from its own lower end, the lowest slice first. Every search
//!    is kept orthogonal to the modes found before. The last slice starts at `−gap` and has no upper end.
//! 5. If the eigenvalues crowd together as seen from `−gap`, the gap was too large, and all starts again with a
//!    smaller one.
//!
//! See "Eigenmodes" in `docs/library.md`.

use super::dense::Columns;
use super::lanczos::{Goal, largest_eigenvectors};
use super::piece::{Mode, PieceProblem};
use super::{EigenError, STAGE};
use crate::analysis::energy::{factorize_if_definite, shifted_values};
use crate::analysis::indefinite::IndefiniteSolver;
use crate::linear::SparseCholesky;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// The ratio between the ends of a slice. Wider slices save factorizations and cost Lanczos steps.
const SLICE_RATIO: f64 = 6.0;

/// The gap is too large if an unwanted eigenvalue of the operator is above this, so that its `λ` is below a ninth of
/// the gap.
const CROWDED_ABOVE: f64 = 0.9;

/// A gap that was too large is divided by this.
const GAP_REDUCTION: f64 = 300.0;

/// The multiples of a depth that are tried in turn, in case a factorization meets a zero pivot.
const DEPTH_FACTORS: [f64; 3] = [1.0, 1.03, 1.07];

/// The lowest `count` modes, ascending, and further copies of the last.
pub(super) fn lowest_modes(
    piece: &PieceProblem,
    count: usize,
    progress: &Progress,
) -> Result<Vec<Mode>, EigenError> {
    let mut search = ModeSearch { piece, count, progress, found: Columns::new(piece.size()) };
    let mut gap = piece.typical_gap();
    // Very stretched tets make the first guess too large.
    while search.run(gap)? == Outcome::GapTooLarge {
        gap = (gap / GAP_REDUCTION).max(piece.least_gap());
        search.found.clear();
    }

    let mut modes: Vec<Mode> = search.found.iter().map(|vector| piece.mode(vector)).collect();
    modes.sort_by(|a, b| a.value.total_cmp(&b.value));
    Ok(modes)
}

/// How a search with one gap ended.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Found,
    GapTooLarge,
}

/// A shift `−depth` at which the spectrum is cut.
#[derive(Clone, Copy)]
struct SliceBoundary {
    depth: f64,
    eigenvalues_below: usize,
}

/// The search for the lowest `count` modes of a piece.
struct ModeSearch<'a> {
    piece: &'a PieceProblem,
    count: usize,
    progress: &'a Progress,
    /// The unit eigenvectors `√M v` that have been found so far.
    found: Columns,
}

impl ModeSearch<'_> {
    /// Finds the modes, with `−gap` as the highest shift.
    fn run(&mut self, gap: f64) -> Result<Outcome, EigenError> {
        let PieceProblem { energy, masses, .. } = self.piece;
        let may_give_up = gap > self.piece.least_gap();
        let mut cholesky = SparseCholesky::analyze(energy.row_offsets(), energy.col_indices())
            .map_err(EigenError::solver_failed)?;

        self.progress.report(STAGE, 0.05)?;
        let is_definite = factorize_if_definite(&mut cholesky, energy, |row| gap * masses[row])
            .map_err(EigenError::solver_failed)?;
        if is_definite {
            return self
                .find_above_shift(self.count, gap, may_give_up, &|sides| cholesky.solve_in_place(sides));
        }
        // The indefinite factorization needs the memory of this one.
        drop(cholesky);
        self.run_in_slices(gap, may_give_up)
    }

    /// Finds the modes of an energy that has eigenvalues below `−gap`.
    fn run_in_slices(&mut self, gap: f64, may_give_up: bool) -> Result<Outcome, EigenError> {
        let mut solver = IndefiniteSolver::analyze(&self.piece.energy).map_err(EigenError::solver_failed)?;
        let cuts = self.cut_negative_axis(&mut solver, gap)?;

        for (index, lower_end) in cuts.iter().enumerate().rev() {
            let is_last_slice = index == 0;
            let total =
                if is_last_slice { self.count } else { cuts[index - 1].eigenvalues_below.min(self.count) };
            if total <= self.found.len() {
                continue;
            }

            // The solver holds only one factorization, so the one at this cut is made again.
            let depth = self.factorize_at(&mut solver, lower_end.depth)?.depth;
            let solve = |sides: &mut [f64]| solver.solve_in_place(sides);
            if self.find_above_shift(total, depth, may_give_up && is_last_slice, &solve)?
                == Outcome::GapTooLarge
            {
                return Ok(Outcome::GapTooLarge);
            }
        }
        Ok(Outcome::Found)
    }

    /// Cuts at `−gap` and then ever deeper, down to the first cut with no eigenvalue below it.
    fn cut_negative_axis(
        &self,
        solver: &mut IndefiniteSolver,
        gap: f64,
    ) -> Result<Vec<SliceBoundary>, EigenError> {
        let mut cut = self.factorize_at(solver, gap)?;
        let mut cuts = vec![cut];
        while cut.eigenvalues_below > 0 {
            cut = self.factorize_at(solver, SLICE_RATIO * cut.depth)?;
            cuts.push(cut);
        }
        Ok(cuts)
    }

    /// Factorizes `E + depth · M`, or goes a little deeper if that meets a zero pivot.
    fn factorize_at(&self, solver: &mut IndefiniteSolver, depth: f64) -> Result<SliceBoundary, EigenError> {
        for factor in DEPTH_FACTORS {
            let depth = factor * depth;
            if !depth.is_finite() {
                continue;
            }
            self.progress.report(STAGE, 0.1)?;
            let values = shifted_values(&self.piece.energy, |row| depth * self.piece.masses[row]);
            if let Some(eigenvalues_below) = solver.factorize(&values) {
                return Ok(SliceBoundary { depth, eigenvalues_below });
            }
        }
        Err(EigenError::solver_failed("the shifted energy cannot be factorized"))
    }

    /// Adds the modes just above `−depth`, until `total` have been found in all. `solve` inverts `E + depth · M`.
    fn find_above_shift(
        &mut self,
        total: usize,
        depth: f64,
        may_give_up: bool,
        solve: &dyn Fn(&mut [f64]),
    ) -> Result<Outcome, EigenError> {
        // The factor `depth` leaves the operator's eigenvalues without units.
        let operator = |block: &mut [f64]| {
            scale_rows(block, &self.piece.mass_roots, 1.0);
            solve(block);
            scale_rows(block, &self.piece.mass_roots, depth);
        };
        let goal =
            Goal { count: total - self.found.len(), crowded_above: may_give_up.then_some(CROWDED_ABOVE) };
        let Some(vectors) = largest_eigenvectors(&operator, &self.found, goal, self.progress)? else {
            return Ok(Outcome::GapTooLarge);
        };
        self.found.append(&vectors);
        Ok(Outcome::Found)
    }
}

/// Multiplies vectors, which lie one after another in `block`, by `factor · diag(scales)`.
fn scale_rows(block: &mut [f64], scales: &[f64], factor: f64) {
    for vector in block.chunks_mut(scales.len()) {
        for (entry, scale) in vector.iter_mut().zip(scales) {
            *entry *= factor * scale;
        }
    }
}
