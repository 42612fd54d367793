//! Preconditioned conjugate gradients over the tree of fronts, and the choice of the drop tolerance.

use std::mem;

use super::coarse::CoarseSolver;
use super::dropping::DropRule;
use super::elements::Elements;
use super::error::Interrupted;
use super::front::Front;
use super::layout::{Unknown, lay_out};
use super::sweeps::ResidualEnergy;
use super::tile::Tile;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// The drop tolerance of the first factor. It drops nearly every soft coupling, since a step of conjugate gradients
/// costs far less than the fill that would save it.
const FIRST_DROP_TOLERANCE: f64 = 2.5;

/// The drop tolerance after [`TiledSystem::tighten_tolerances`], and the largest one once the factor has filled up.
const TIGHT_DROP_TOLERANCE: f64 = 0.2;

/// What [`TiledSystem::tighten_tolerances`] multiplies the tolerance of every solve by.
const TIGHT_TOLERANCE_FACTOR: f64 = 1e-6;

/// If a solve takes more steps than this for each tenfold fall of its error's energy, the next factors drop less.
/// They end as complete ones if need be. The count of steps alone would not tell: the fine parts of a graded mesh
/// come into view only after many such falls.
const SLOW_STEPS_PER_DECADE: f64 = 6.0;

/// A solve with fewer steps than this is too short to be judged slow.
const MIN_JUDGED_STEPS: usize = 20;

/// The most that one slow solve divides the drop tolerance by.
const MAX_DROP_TOLERANCE_REDUCTION: f64 = 100.0;

/// A factor counts as filled if its dense columns have more entries than this for each unknown of the system.
const FILLED_ENTRIES_PER_UNKNOWN: usize = 60;

/// The most steps of conjugate gradients in one solve.
const MAX_STEPS: usize = 250;

/// How small the energy of each unknown's error must become, once multiplied by its [`Unknown::strictness`].
#[derive(Clone, Copy)]
pub(crate) struct Tolerance {
    /// The limit for the mean over the unknowns.
    pub mean: f64,
    /// The limit for the worst unknown.
    pub largest: f64,
}

/// A linear system with its preconditioner. The matrix, the loads and the solution all pass through its tiles.
pub(crate) struct TiledSystem {
    pub tiles: Vec<Tile>,
    root: Front,
    coarse: CoarseSolver,
    unknown_count: usize,
    pub(super) drop_rule: DropRule,
    /// What the [`Tolerance`] of every solve is multiplied by.
    tolerance_factor: f64,
    /// The most steps that a solve with the present factor took for a tenfold fall of its error's energy.
    worst_steps_per_decade: f64,
}

impl TiledSystem {
    /// There must be a power of two of tiles, and each half of them, of those halves and so on should be a
    /// compact part of the mesh.
    pub(crate) fn new(tiles: Vec<Elements>, unknowns: &[Unknown], coarse: CoarseSolver) -> Self {
        let (root, tiles) = lay_out(tiles, unknowns);
        Self {
            tiles,
            root,
            coarse,
            unknown_count: unknowns.len(),
            drop_rule: DropRule { tolerance: FIRST_DROP_TOLERANCE },
            tolerance_factor: 1.0,
            worst_steps_per_decade: 0.0,
        }
    }

    /// Asks for three more digits in every solve, and drops less, so that each step gains more.
    pub(crate) fn tighten_tolerances(&mut self) {
        self.drop_rule.tolerance = TIGHT_DROP_TOLERANCE;
        self.tolerance_factor = TIGHT_TOLERANCE_FACTOR;
    }

    /// Whether the last factor was nearly as full as a complete one.
    pub(crate) fn is_filled(&self) -> bool {
        self.root.dense_entry_count() > FILLED_ENTRIES_PER_UNKNOWN * self.unknown_count
    }

    /// Factorizes the matrix of the tiles' stiffnesses, and resets the load and the solution to zero.
    pub(crate) fn factorize(&mut self, progress: &Progress) -> Result<(), Interrupted> {
        self.adapt_drop_tolerance();
        self.root.factorize(&mut self.tiles, self.drop_rule, progress)?;
        Ok(())
    }

    /// Lowers the drop tolerance if the last factor made slow solves or filled up.
    fn adapt_drop_tolerance(&mut self) {
        let steps_per_decade = mem::take(&mut self.worst_steps_per_decade);
        if steps_per_decade > SLOW_STEPS_PER_DECADE {
            let reduction = (2.0 * steps_per_decade / SLOW_STEPS_PER_DECADE).powi(2);
            self.drop_rule.tolerance /= reduction.min(MAX_DROP_TOLERANCE_REDUCTION);
        }
        // With dense columns a step is expensive, and dropping saves little.
        if self.is_filled() {
            self.drop_rule.tolerance = self.drop_rule.tolerance.min(TIGHT_DROP_TOLERANCE);
        }
    }

    /// Adds the forces in [`Tile::pairs`] to the load, and goes on from the present solution to that of the new
    /// load. Returns whether it came within the tolerance.
    pub(crate) fn solve(&mut self, tolerance: Tolerance, progress: &Progress) -> Result<bool, Cancelled> {
        let mut residual = self.root.add_load(&mut self.tiles);
        // Each error is the residual times the preconditioned residual, which estimates the error's energy.
        let mut errors = Vec::new();
        let mut previous_error = f64::INFINITY;
        let is_solved = loop {
            progress.check()?;
            let mut coarse_values = vec![0.0; self.coarse.node_count()];
            self.root.restrict(&mut coarse_values);
            let error = residual.total + self.coarse.solve(&mut coarse_values);
            let steps = errors.len();
            errors.push(error);

            let is_solved = self.is_within(tolerance, residual, error);
            if (is_solved && steps > 0) || steps == MAX_STEPS {
                break is_solved;
            }

            // The root's border is at most the held unknown, whose value is zero.
            let beta = error / previous_error;
            let curvature = self.root.update_direction(&mut self.tiles, &[0.0], &coarse_values, beta);
            if curvature.is_nan() || curvature <= 0.0 {
                break is_solved;
            }
            progress.check()?;
            residual = self.root.advance(&mut self.tiles, (error / curvature) as f32);
            previous_error = error;
        };

        if errors.len() > MIN_JUDGED_STEPS {
            let decades = (errors[0] / previous_error).log10().max(0.1);
            self.worst_steps_per_decade = self.worst_steps_per_decade.max(errors.len() as f64 / decades);
        }
        Ok(is_solved)
    }

    /// Whether a residual meets the tolerance. `error` is its energy with the coarse part included.
    fn is_within(&self, tolerance: Tolerance, residual: ResidualEnergy, error: f64) -> bool {
        if residual.total == 0.0 {
            return true;
        }
        // The smooth part of the error is taken to lie where the rest does.
        let mean = residual.scaled_total * (error / residual.total) / self.unknown_count as f64;
        mean <= self.tolerance_factor * tolerance.mean
            && residual.largest_scaled <= self.tolerance_factor * tolerance.largest
    }
}
