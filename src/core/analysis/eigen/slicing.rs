//! Chooses the shifts.
//!
//! One shift just below zero serves a semidefinite energy. A sliver can put an eigenvalue at −1e9, and
//! seen from below that, those near zero cannot be told apart. So the negative axis is cut into slices of
//! growing width, the signs of a factorization count the eigenvalues in each, and each slice is solved
//! from its own lower end.

use super::dense::Columns;
use super::lanczos::{Goal, largest_eigenvectors};
use super::piece::{Mode, Piece};
use super::{EigenError, STAGE, failure};
use crate::analysis::energy::{factorize_shifted, shifted_values};
use crate::analysis::indefinite::IndefiniteSolver;
use crate::linear::SparseCholesky;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// The ratio between the ends of a slice. Wider ones save factorizations and cost Lanczos steps.
const SLICE_RATIO: f64 = 6.0;

/// The lowest `count` modes, ascending, and further copies of the last.
pub(super) fn lowest_modes(
    piece: &Piece,
    count: usize,
    progress: &Progress,
) -> Result<Vec<Mode>, EigenError> {
    let mut search = Search { piece, count, progress, found: Columns::new(piece.size()) };
    let mut gap = piece.typical_gap();
    // Very stretched tets make the guess too large.
    while !search.run(gap)? {
        gap = (gap / 300.0).max(piece.least_gap());
        search.found.truncate(0);
    }
    let mut modes: Vec<Mode> = search.found.iter().map(|vector| piece.mode(vector)).collect();
    modes.sort_by(|a, b| a.value.total_cmp(&b.value));
    Ok(modes)
}

struct Search<'a> {
    piece: &'a Piece,
    count: usize,
    progress: &'a Progress,
    found: Columns,
}

impl Search<'_> {
    /// Finds the modes with `−gap` as the highest shift, or gives false if that is too far from zero.
    fn run(&mut self, gap: f64) -> Result<bool, EigenError> {
        let Piece { energy, masses, .. } = self.piece;
        let may_give_up = gap > self.piece.least_gap();
        let mut cholesky =
            SparseCholesky::analyze(energy.row_offsets(), energy.col_indices()).map_err(failure)?;
        self.progress.report(STAGE, 0.05)?;
        if factorize_shifted(&mut cholesky, energy, |row| gap * masses[row]).map_err(failure)? {
            return self.take(self.count, gap, may_give_up, &|sides| cholesky.solve_in_place(sides));
        }
        drop(cholesky);

        let mut solver = IndefiniteSolver::analyze(energy).map_err(failure)?;
        // Each shift's distance from zero, and the number of eigenvalues below it.
        let mut rungs = vec![self.count_below(&mut solver, gap)?];
        while let Some(&(depth, 1..)) = rungs.last() {
            rungs.push(self.count_below(&mut solver, SLICE_RATIO * depth)?);
        }
        for rung in (0..rungs.len()).rev() {
            let up_to = if rung == 0 { self.count } else { rungs[rung - 1].1.min(self.count) };
            if up_to > self.found.len() {
                let (depth, _) = self.count_below(&mut solver, rungs[rung].0)?;
                if !self
                    .take(up_to, depth, may_give_up && rung == 0, &|sides| solver.solve_in_place(sides))?
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Factorizes at the shift `−depth`, or a little lower if that meets a zero pivot.
    fn count_below(&self, solver: &mut IndefiniteSolver, depth: f64) -> Result<(f64, usize), EigenError> {
        for depth in [depth, 1.03 * depth, 1.07 * depth].into_iter().filter(|depth| depth.is_finite()) {
            self.progress.report(STAGE, 0.1)?;
            let values = shifted_values(&self.piece.energy, |row| depth * self.piece.masses[row]);
            if let Some(below) = solver.factorize(&values) {
                return Ok((depth, below));
            }
        }
        Err(EigenError::SolverFailed("the shifted energy cannot be factorized".into()))
    }

    /// Adds the modes just above `−depth` until `up_to` are found. `solve` inverts `E + depth·M`.
    fn take(
        &mut self,
        up_to: usize,
        depth: f64,
        may_give_up: bool,
        solve: &dyn Fn(&mut [f64]),
    ) -> Result<bool, EigenError> {
        let weigh = |block: &mut [f64], factor: f64| {
            let roots = self.piece.roots.iter().cycle();
            block.iter_mut().zip(roots).for_each(|(entry, root)| *entry *= factor * root);
        };
        // Its eigenvalues are `depth / (λ + depth)`, which have no units.
        let operator = |block: &mut [f64]| {
            weigh(block, 1.0);
            solve(block);
            weigh(block, depth);
        };
        let goal = Goal { count: up_to - self.found.len(), crowded_above: may_give_up.then_some(0.9) };
        let vectors = largest_eigenvectors(&operator, &self.found, goal, self.progress)?;
        Ok(vectors.map(|vectors| self.found.append(&vectors)).is_some())
    }
}
