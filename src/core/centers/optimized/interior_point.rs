//! The primal-dual interior-point method on the edge form. See "The solver" in `docs/methods.md`.
//!
//! Each face has three bounds, one for each barycentric coordinate of its centre. A bound has a *slack*, which is that
//! coordinate, and a *multiplier*. Their product is its *complementarity*. On the central path every complementarity
//! is the *barrier* times the bound's weight, and the method follows that path toward a barrier of zero.
//!
//! An iteration factorizes one Newton matrix, and solves with it a few times:
//!
//! 1. The predictor aims at a barrier of zero. How far it gets chooses the target barrier.
//! 2. Mehrotra's corrector aims at that target, and makes up for the predictor's second-order error.
//! 3. While the bounds cut the step short, Gondzio's centrality correctors bend it away from them.
//!
//! It then goes along the best of those steps, almost as far as the bounds allow.

use rayon::prelude::*;

use super::edge_form::EdgeForm;
use super::face_shape::FaceShape;
use super::face_state::{FaceState, FaceStates, StepLengths};
use super::tile_state::TileState;
use super::totals::{IterateTotals, StepTotals};
use crate::linear::lanes::{Lanes, Real, unrolled};
use crate::linear::tiled::{Interrupted, Tile, TiledSystem, Tolerance};
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// The tolerance of a Newton solve, as a multiple of the barrier. An inexact step keeps the centres symmetric, and the
/// next one makes up for its error.
const STEP_TOLERANCE: Tolerance = Tolerance { mean: 1e-3, largest: 0.3 };

/// The predictor only chooses the next barrier, so its tolerance is this many times as wide.
const PREDICTOR_TOLERANCE_FACTOR: f64 = 30.0;

/// The last iterations never need a centrality corrector, so its tolerance is this many times as wide.
const CENTRALITY_TOLERANCE_FACTOR: f64 = 3.0;

/// Below this barrier a step may be the last, whose error stays in the answer.
const LATE_BARRIER: f64 = 1e-8;

/// What the tolerance of a step below [`LATE_BARRIER`] is multiplied by.
const LATE_TOLERANCE_FACTOR: f64 = 1e-2;

const MAX_CENTRALITY_CORRECTORS: usize = 3;

/// A step this long needs no centrality corrector.
const GOOD_STEP_LENGTH: f64 = 0.9;

/// How much longer a step each centrality corrector tries for.
const STEP_LENGTH_INCREASE: f64 = 0.3;

/// A centrality corrector brings each complementarity within this factor of its target.
const CENTRALITY_BAND: f64 = 4.0;

/// The barrier at convergence, over the square of the problem's scale. Where a bound is reached with a multiplier of
/// zero, the error is about its square root.
const FINAL_BARRIER: f64 = 1e-11;

/// The same limit for the complementarity of the worst face, which a mean over a million would hide.
const MAX_FACE_COMPLEMENTARITY: f64 = 2e-8;

/// The duality gap at convergence, as a fraction of the objective.
const MAX_RELATIVE_GAP: f64 = 2e-8;

/// The asymmetry at convergence. It falls with the barrier, and is reached later only if rounding has spoilt the steps.
const MAX_ASYMMETRY: f64 = 1e-12;

/// The barrier that [`InteriorPoint::has_converged`] asks for on a problem of this scale.
pub(super) fn final_barrier(scale: f64) -> f64 {
    FINAL_BARRIER * scale * scale
}

/// How near the present iterate is to the optimum.
#[derive(Clone, Copy, Default)]
struct Convergence {
    /// The total complementarity over the total weight.
    barrier: f64,
    /// The largest complementarity of a face. Its centre is off by no more than about the root of this, in its own
    /// edge lengths.
    worst_complementarity: f64,
    /// How far the objective may be above its optimum, as a fraction of it.
    relative_gap: f64,
    /// An upper bound on the asymmetry that any face adds to a tensor. It costs nothing to find.
    asymmetry_bound: f64,
    /// Whether the last step's Newton equations were solved to their tolerance.
    was_step_accurate: bool,
}

/// What is known of a step once it has been solved for.
#[derive(Clone, Copy)]
struct StepSummary {
    /// The lengths at which it reaches a bound. They may exceed a full step.
    max_lengths: StepLengths,
    /// The barrier after the longest step that those allow.
    barrier: f64,
    /// Whether its Newton equations were solved to their tolerance.
    is_accurate: bool,
}

/// The solver, at one iterate.
pub(super) struct InteriorPoint {
    system: TiledSystem,
    /// The faces of each of the system's tiles.
    tiles: Vec<TileState>,
    /// The sum of all bounds' weights.
    total_weight: f64,
    convergence: Convergence,
}

impl InteriorPoint {
    /// `first_state` must give each face a state near the central path for `barrier`.
    pub(super) fn new(
        form: EdgeForm,
        barrier: f64,
        first_state: impl Fn(usize, &FaceShape) -> FaceState + Sync,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let start_tile = |faces| {
            progress.check()?;
            Ok(TileState::new(faces, barrier, &first_state))
        };
        let tiles = form.tiles.into_par_iter().map(start_tile).collect::<Result<Vec<_>, Cancelled>>()?;
        let total_weight = tiles.iter().map(|tile| tile.total_weight).sum();
        let mut solver =
            Self { system: form.system, tiles, total_weight, convergence: Convergence::default() };
        // A step of no length measures the start, and sets up the first Newton system.
        solver.advance(StepLengths { primal: 0.0, dual: 0.0 }, false);
        Ok(solver)
    }

    /// Runs one iteration.
    pub(super) fn iterate(&mut self, progress: &Progress) -> Result<(), Interrupted> {
        // On one of the pool's own threads the many short forks cost next to nothing. One tile has no forks, and so a
        // drag never waits for the pool.
        if self.tiles.len() > 1 {
            rayon::scope(|_| self.iterate_on_this_thread(progress))
        } else {
            self.iterate_on_this_thread(progress)
        }
    }

    fn iterate_on_this_thread(&mut self, progress: &Progress) -> Result<(), Interrupted> {
        self.system.factorize(progress)?;
        let target = self.predict(progress)?;
        let step = self.correct(target, progress)?;
        let step = self.correct_centrality(step, target, progress)?;

        // Nearly full steps are a sign of the last iterations, where it is safe to go nearer the bounds.
        let fraction_to_boundary = (1.0 - 0.1 * (1.0 - step.max_lengths.shorter())).clamp(0.99, 0.9999);
        self.advance(step.max_lengths.scaled(fraction_to_boundary).capped(), step.is_accurate);
        Ok(())
    }

    /// Solves for the predictor, which [`advance`](Self::advance) has set up, and returns the target barrier.
    fn predict(&mut self, progress: &Progress) -> Result<f64, Cancelled> {
        let predictor = self.solve_trial(PREDICTOR_TOLERANCE_FACTOR, progress)?;
        let centering = (predictor.barrier / self.barrier()).min(1.0).powi(3);
        Ok(self.barrier() * centering)
    }

    /// Solves for Mehrotra's corrector toward the `target` barrier.
    fn correct(&mut self, target: f64, progress: &Progress) -> Result<StepSummary, Cancelled> {
        self.begin_next_trial(
            #[inline(always)]
            move |_, predictor, weights| {
                let second_order = predictor.complementarities();
                unrolled!(i in 3 => Lanes::from(target) * weights[i] - second_order[i])
            },
        );
        let tolerance_factor = if self.barrier() < LATE_BARRIER { LATE_TOLERANCE_FACTOR } else { 1.0 };
        self.solve_trial(tolerance_factor, progress)
    }

    /// Applies Gondzio's correctors to the trial `step` for as long as they lengthen it. Leaves the longest step as
    /// the accepted one, and returns it.
    fn correct_centrality(
        &mut self,
        mut step: StepSummary,
        target: f64,
        progress: &Progress,
    ) -> Result<StepSummary, Cancelled> {
        for _ in 0..MAX_CENTRALITY_CORRECTORS {
            if step.max_lengths.shorter() >= GOOD_STEP_LENGTH {
                break;
            }
            let lengths = step.max_lengths.capped();
            self.begin_centrality_trial(lengths, target);
            let corrected = self.solve_trial(CENTRALITY_TOLERANCE_FACTOR, progress)?;
            let is_longer = corrected.max_lengths.capped().sum() > lengths.sum();
            if !is_longer {
                // `step` was accepted when this trial began.
                return Ok(step);
            }
            step = corrected;
        }
        for tile in &mut self.tiles {
            tile.accept_trial();
        }
        Ok(step)
    }

    /// Begins a trial that bends the step away from the few bounds that cut it short at `lengths`. It looks at a
    /// longer step, and pulls each complementarity that would then be far from its target back into a band around it.
    fn begin_centrality_trial(&mut self, lengths: StepLengths, target: f64) {
        let primal_length = (lengths.primal + STEP_LENGTH_INCREASE).min(1.0);
        let dual_length = (lengths.dual + STEP_LENGTH_INCREASE).min(1.0);
        let expected_barrier = self.barrier() + primal_length * (target - self.barrier());

        let band_low = Lanes::from(expected_barrier / CENTRALITY_BAND);
        let band_high = Lanes::from(expected_barrier * CENTRALITY_BAND);
        let inverse_length = Lanes::from(primal_length.recip());
        let primal_length = Lanes::from(primal_length);
        let dual_length = Lanes::from(dual_length);
        let zero = Lanes::from(0.0);
        self.begin_next_trial(
            #[inline(always)]
            move |state, step, weights| {
                unrolled!(i in 3 => {
                    let slack = state.slacks[i] + primal_length * step.slacks[i];
                    let multiplier = state.multipliers[i] + dual_length * step.multipliers[i];
                    let complementarity = slack * multiplier;
                    let low = band_low * weights[i];
                    let high = band_high * weights[i];
                    let shortfall = (low - complementarity).larger(zero);
                    let excess = (complementarity - high).larger(zero);
                    (shortfall + (-excess).larger(-high)) * inverse_length
                })
            },
        );
    }

    /// Accepts the trial step, and begins another that adds `correction` to it; see [`TileState::begin_trial`].
    fn begin_next_trial(
        &mut self,
        correction: impl Fn(&FaceStates, &FaceStates, [Lanes; 3]) -> [Lanes; 3] + Copy + Sync,
    ) {
        self.map_tiles(|state, tile| {
            state.accept_trial();
            state.begin_trial(tile, correction);
        });
    }

    /// Solves the Newton system for the trial step, to `tolerance_factor` times the usual tolerance.
    fn solve_trial(&mut self, tolerance_factor: f64, progress: &Progress) -> Result<StepSummary, Cancelled> {
        let unit = tolerance_factor * self.barrier();
        let tolerance =
            Tolerance { mean: STEP_TOLERANCE.mean * unit, largest: STEP_TOLERANCE.largest * unit };
        let is_accurate = self.system.solve(tolerance, progress)?;
        let tile_totals = self.map_tiles(TileState::finish_trial);
        let totals = tile_totals.into_iter().fold(StepTotals::default(), StepTotals::join);

        // Any length well past a full step will do, so these end at 2.
        let max_lengths = StepLengths {
            primal: totals.inverse_primal_length.max(0.5).recip(),
            dual: totals.inverse_dual_length.max(0.5).recip(),
        };
        let StepLengths { primal, dual } = max_lengths.capped();
        let growth =
            primal * totals.primal_rate + dual * totals.dual_rate + primal * dual * totals.mixed_rate;
        let barrier = (self.barrier() + growth / self.total_weight).max(0.0);
        Ok(StepSummary { max_lengths, barrier, is_accurate })
    }

    /// Goes along the accepted step, measures the new iterate, and sets up its Newton system with the predictor's load.
    fn advance(&mut self, lengths: StepLengths, was_step_accurate: bool) {
        let tile_totals = self.map_tiles(|state, tile| state.advance(tile, lengths));
        let totals = tile_totals.into_iter().fold(IterateTotals::default(), IterateTotals::join);
        self.convergence = Convergence {
            barrier: totals.complementarity / self.total_weight,
            worst_complementarity: totals.worst_complementarity,
            relative_gap: totals.duality_gap / totals.objective,
            asymmetry_bound: totals.worst_asymmetry,
            was_step_accurate,
        };
    }

    /// Runs `pass` on all tiles in parallel. The results are in the tiles' order, whichever thread found them.
    fn map_tiles<T: Send>(&mut self, pass: impl Fn(&mut TileState, &mut Tile) -> T + Sync) -> Vec<T> {
        let tiles = self.tiles.par_iter_mut().zip(&mut self.system.tiles).with_max_len(1);
        tiles.map(|(state, tile)| pass(state, tile)).collect()
    }

    /// The present barrier: the mean complementarity for a unit of weight.
    pub(super) fn barrier(&self) -> f64 {
        self.convergence.barrier
    }

    /// Whether every face is at the optimum, relative to its own size. `scale` is the unit of the errors: 1, or less on
    /// a nearly perfect grid. `margin` is as in [`centers`](Self::centers).
    pub(super) fn has_converged(&self, scale: f64, margin: f64) -> bool {
        let Convergence { worst_complementarity, relative_gap, was_step_accurate, .. } = self.convergence;
        was_step_accurate
            && worst_complementarity <= MAX_FACE_COMPLEMENTARITY * scale * scale
            && relative_gap <= MAX_RELATIVE_GAP
            && self.has_reached(final_barrier(scale), MAX_ASYMMETRY, margin)
    }

    /// Whether the barrier is at most `barrier`, and none of the [`centers`](Self::centers) for this `margin` adds more
    /// than `max_asymmetry` to a tensor's asymmetry.
    pub(super) fn has_reached(&self, barrier: f64, max_asymmetry: f64, margin: f64) -> bool {
        self.barrier() <= barrier
            && (self.convergence.asymmetry_bound <= max_asymmetry
                || self.worst_asymmetry(margin) <= max_asymmetry)
    }

    fn worst_asymmetry(&self, margin: f64) -> f64 {
        let faces = self.tiles.par_iter().flat_map_iter(TileState::faces);
        faces.map(|face| face.state.feasible_center(&face.shape, margin).asymmetry).reduce(|| 0.0, f64::max)
    }

    /// See [`TiledSystem::is_filled`].
    pub(super) fn is_factor_filled(&self) -> bool {
        self.system.is_filled()
    }

    /// Each face's centre over the mesh's corners, with no coordinate below `-margin`.
    pub(super) fn centers(&self, margin: f64) -> Vec<[f64; 3]> {
        self.map_faces(|shape, state| {
            let coordinates = state.feasible_center(&shape, margin).coordinates;
            let sum: f64 = coordinates.iter().sum();
            shape.to_mesh(coordinates.map(|coordinate| coordinate / sum))
        })
    }

    /// Each face's state, from which another solver can go on.
    pub(super) fn into_states(self) -> Vec<FaceState> {
        self.map_faces(|_, state| state)
    }

    /// A value for each face, in the order of their numbers.
    fn map_faces<T: Copy + Default + Send>(
        &self,
        value_of: impl Fn(FaceShape, FaceState) -> T + Sync,
    ) -> Vec<T> {
        let numbered_values = |tile: &TileState| {
            tile.faces().map(|face| (face.number, value_of(face.shape, face.state))).collect()
        };
        let tiles: Vec<Vec<(usize, T)>> = self.tiles.par_iter().map(numbered_values).collect();

        let mut values = vec![T::default(); tiles.iter().map(Vec::len).sum()];
        for tile in tiles {
            for (face, value) in tile {
                values[face] = value;
            }
        }
        values
    }
}
