//! Chooses how the Newton systems are solved. Every choice comes from counts and never from the clock, so
//! that results repeat. Costs are in multiplications of a factorization.

use crate::linear::{CholeskyError, LowerTriangle, SparseCholesky, SplitCholesky};

/// Shares by which to raise the diagonal, in turn, until rounding lets the factorization through.
const DIAGONAL_BOOSTS: [f64; 4] = [0.0, 1e-14, 1e-12, 1e-10];

/// Above this cost an unknown, the slower and better dissection of the edges themselves pays.
const REORDERING_COST: f64 = 4e4;

/// What a solve with the factor costs for each of its entries, and around it for each unknown.
const SOLVE_COSTS: [f64; 2] = [25.0, 1500.0];

/// What a step of conjugate gradients in each of an iteration's solves costs, for each entry of the matrix.
const STEP_COST: f64 = 100.0;

/// Conjugate gradients are not tried with fewer steps than this to spend.
const MIN_STEPS: usize = 200;

/// An inexact step keeps the centres symmetric, and the next step makes up for its error.
const STEP_TOLERANCE: f64 = 5e-4;

enum Cholesky {
    Whole(Box<SparseCholesky>),
    Split(Box<SplitCholesky>),
}

pub(super) struct LinearSolver {
    pub matrix: LowerTriangle,
    cholesky: Cholesky,
    solves_per_factorization: f64,
    is_factorized: bool,
    /// The first systems are well conditioned, so on a large solid mesh conjugate gradients beat a
    /// factorization until they need more steps than this. Zero from then on.
    max_steps: usize,
}

impl LinearSolver {
    /// `places` is a cheap order of elimination, if there is one.
    pub(super) fn analyze(
        offsets: Vec<usize>,
        columns: Vec<usize>,
        places: Option<&[usize]>,
    ) -> Result<Self, CholeskyError> {
        let is_cheap =
            |first: &SparseCholesky| first.multiplications() <= REORDERING_COST * first.size() as f64;
        let cholesky =
            match SparseCholesky::analyze_in_order(&offsets, &columns, places).ok().filter(is_cheap) {
                Some(cholesky) => cholesky,
                None => SparseCholesky::analyze(&offsets, &columns)?,
            };
        let steps = (cholesky.multiplications() / (STEP_COST * columns.len() as f64)) as usize;
        let matrix = LowerTriangle { values: vec![0.0; columns.len()], offsets, columns };
        let solve = SOLVE_COSTS[0] * cholesky.entries() as f64 + SOLVE_COSTS[1] * cholesky.size() as f64;
        Ok(Self {
            solves_per_factorization: cholesky.multiplications() / solve,
            cholesky: match SplitCholesky::analyze(&matrix, &cholesky) {
                Some(split) => Cholesky::Split(split.into()),
                None => Cholesky::Whole(cholesky.into()),
            },
            matrix,
            is_factorized: false,
            max_steps: if steps < MIN_STEPS { 0 } else { steps },
        })
    }

    /// How many more solves an iteration should spend to save iterations.
    pub(super) fn affordable_correctors(&self) -> usize {
        if self.max_steps > 0 { 1 } else { (self.solves_per_factorization.sqrt() as usize).min(6) }
    }

    /// Zeroes the matrix for new values.
    pub(super) fn clear(&mut self) {
        self.matrix.values.fill(0.0);
        self.is_factorized = false;
    }

    /// `solution` comes in as the last one for the same matrix, or as zero.
    pub(super) fn solve(&mut self, side: &[f64], solution: &mut [f64]) -> Result<(), CholeskyError> {
        if self.max_steps > 0 && self.matrix.refine(side, solution, STEP_TOLERANCE, self.max_steps) {
            return Ok(());
        }
        self.max_steps = 0;
        if !self.is_factorized {
            self.factorize()?;
            self.is_factorized = true;
        }
        solution.copy_from_slice(side);
        match &mut self.cholesky {
            Cholesky::Whole(whole) => whole.solve_in_place(solution),
            Cholesky::Split(split) => split.solve_in_place(solution),
        }
        Ok(())
    }

    fn factorize(&mut self) -> Result<(), CholeskyError> {
        let LowerTriangle { offsets, values, .. } = &mut self.matrix;
        for boost in DIAGONAL_BOOSTS {
            offsets[1..].iter().for_each(|&end| values[end - 1] *= 1.0 + boost);
            let outcome = match &mut self.cholesky {
                Cholesky::Whole(whole) => whole.factorize(values),
                Cholesky::Split(split) => split.factorize(values),
            };
            if outcome != Err(CholeskyError::NotPositiveDefinite) {
                return outcome;
            }
        }
        Err(CholeskyError::NotPositiveDefinite)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conjugate_gradients_give_way_to_the_factorization_for_good() {
        // A ring of springs, each node also held by a weak one.
        let size = 50;
        let row = |node: usize| match node {
            0 => vec![0],
            _ if node == size - 1 => vec![0, node - 1, node],
            _ => vec![node - 1, node],
        };
        let offsets: Vec<usize> = (0..=size).map(|end| (0..end).map(|node| row(node).len()).sum()).collect();
        let entry = |node| row(node).into_iter().map(move |column| if column == node { 2.01 } else { -1.0 });
        let mut solver = LinearSolver::analyze(offsets, (0..size).flat_map(row).collect(), None).unwrap();
        solver.matrix.values = (0..size).flat_map(entry).collect();
        for (max_steps, left, tolerance) in [(100, 100, 1e-2), (1, 0, 1e-12)] {
            solver.max_steps = max_steps;
            let mut solution = vec![0.0; size];
            solver.solve(&vec![0.01; size], &mut solution).unwrap();
            assert_eq!((solver.max_steps, solver.is_factorized), (left, left == 0));
            assert!(solution.iter().all(|value| (value - 1.0).abs() < tolerance));
        }
    }
}
