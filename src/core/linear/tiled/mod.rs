//! Solves a sum of three-node elements, some far stiffer than the rest, with work linear in their number.
//!
//! It is conjugate gradients under the preconditioner `L⁻ᵀ (D⁻¹ + Q C⁻¹ Qᵀ) L⁻¹`. The incomplete `L D Lᵀ`
//! keeps every stiff coupling, and the coarse Laplacian `C` restores the smooth functions that dropping has
//! stiffened. `docs/methods.md` gives the reasons.

mod coarse;
mod dense;
mod dropping;
mod factor;
mod front;
mod layout;
mod remainder;
mod sparse;
#[cfg(test)]
mod tests;
mod tile;

pub(crate) use coarse::CoarseSolver;
use dropping::Dropping;
use front::{Energy, Front};
pub(crate) use layout::Unknown;
pub(crate) use tile::{Elements, HELD, Jump, Tile};

use super::memory::TooLarge;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// Nearly all that is soft goes, since a step costs far less than the fill that would save it.
const FIRST_THRESHOLD: f64 = 2.5;

/// See [`TiledSystem::solve_closely`].
const CLOSE_THRESHOLD: f64 = 0.2;
const CLOSE_LEEWAY: f64 = 1e-6;

/// If a solve of [`FAIR_TRIAL`] steps or more takes this many for each tenfold fall of its error's energy, the
/// next factors drop less. They end as complete ones if need be. The count alone would not tell: the fine parts
/// of a graded mesh come into view only after many such falls.
const SLOW_PACE: f64 = 6.0;
const FAIR_TRIAL: usize = 20;

/// A factor with this many entries an unknown in full columns counts as filled.
const MANY_FULL_ENTRIES: usize = 60;

const MAX_STEPS: usize = 250;

/// Why a solve ended early.
#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum Interrupted {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

/// How small the energy of each unknown's error must become, once multiplied by its strictness.
#[derive(Clone, Copy)]
pub(crate) struct Tolerance {
    pub mean: f64,
    pub largest: f64,
}

pub(crate) struct TiledSystem {
    pub tiles: Vec<Tile>,
    root: Front,
    coarse: CoarseSolver,
    unknown_count: usize,
    dropping: Dropping,
    /// What every tolerance is multiplied by.
    leeway: f64,
    /// The most steps for a tenfold fall with the present factor.
    slowest_pace: f64,
}

impl TiledSystem {
    /// There must be a power of two of tiles, and each half of them, of those halves and so on should be a
    /// compact part of the mesh.
    pub(crate) fn new(tiles: Vec<Elements>, unknowns: &[Unknown], coarse: CoarseSolver) -> Self {
        let (root, tiles) = layout::lay_out(tiles, unknowns);
        let dropping = Dropping { threshold: FIRST_THRESHOLD };
        Self { tiles, root, coarse, unknown_count: unknowns.len(), dropping, leeway: 1.0, slowest_pace: 0.0 }
    }

    /// Drops less, so that each step gains more, and asks for three more digits.
    pub(crate) fn solve_closely(&mut self) {
        (self.dropping.threshold, self.leeway) = (CLOSE_THRESHOLD, CLOSE_LEEWAY);
    }

    /// Whether the last factor was nearly as full as a complete one.
    pub(crate) fn is_filled(&self) -> bool {
        self.root.full_entries() > MANY_FULL_ENTRIES * self.unknown_count
    }

    /// Takes up the tiles' stiffnesses, with no load and a solution of zero.
    pub(crate) fn factorize(&mut self, progress: &Progress) -> Result<(), Interrupted> {
        let pace = std::mem::take(&mut self.slowest_pace);
        if pace > SLOW_PACE {
            self.dropping.threshold /= (2.0 * pace / SLOW_PACE).powi(2).min(100.0);
        }
        // With full columns a step is dear, and dropping saves little.
        if self.is_filled() {
            self.dropping.threshold = self.dropping.threshold.min(CLOSE_THRESHOLD);
        }
        self.root.factorize(&mut self.tiles, self.dropping, progress).map(drop)
    }

    /// Adds the forces in the tiles' pairs to the load, and brings the solution up to it. Says whether
    /// that is within the tolerance.
    pub(crate) fn solve(&mut self, tolerance: Tolerance, progress: &Progress) -> Result<bool, Cancelled> {
        let mut energy = self.root.load(&mut self.tiles);
        let (mut errors, mut previous) = (Vec::new(), f64::INFINITY);
        let is_solved = loop {
            progress.check()?;
            let Energy { plain, scaled, largest } = energy;
            let mut coarse = vec![0.0; self.coarse.node_count()];
            self.root.restrict(&mut coarse);
            let error = plain + self.coarse.solve(&mut coarse);
            let steps = errors.len();
            errors.push(error);
            // The smooth part of the error is taken to lie where the rest does.
            let mean = scaled * (error / plain) / self.unknown_count as f64;
            let is_solved = plain == 0.0
                || (mean <= self.leeway * tolerance.mean && largest <= self.leeway * tolerance.largest);
            if (is_solved && steps > 0) || steps == MAX_STEPS {
                break is_solved;
            }
            let curvature = self.root.search(&mut self.tiles, &[0.0], &coarse, error / previous);
            if curvature.is_nan() || curvature <= 0.0 {
                break is_solved;
            }
            progress.check()?;
            energy = self.root.advance(&mut self.tiles, (error / curvature) as f32);
            previous = error;
        };
        if errors.len() > FAIR_TRIAL {
            let falls = (errors[0] / previous).log10().max(0.1);
            self.slowest_pace = self.slowest_pace.max(errors.len() as f64 / falls);
        }
        Ok(is_solved)
    }
}
