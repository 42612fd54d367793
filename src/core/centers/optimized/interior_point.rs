//! Mehrotra's predictor-corrector method on the edge form, with Gondzio's centrality correctors.

use rayon::prelude::*;

use super::edge_form::EdgeForm;
use super::face::FaceShape;
use super::face_state::{FaceState, FaceStates, Lengths};
use super::faces::{Faces, Totals};
use crate::linear::lanes::{Lanes, Real, each};
use crate::linear::tiled::{Interrupted, Tile, TiledSystem, Tolerance};
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// Over the barrier. An inexact step keeps the centres symmetric, and the next one makes up for its error.
const STEP_TOLERANCE: Tolerance = Tolerance { mean: 1e-3, largest: 0.3 };

/// The predictor only chooses the next barrier, so its tolerance is this many times as wide.
const PREDICTOR_LEEWAY: f64 = 30.0;

/// The same for a centrality corrector, which the last iterations never need.
const CORRECTOR_LEEWAY: f64 = 3.0;

/// Below this barrier a step may be the last, whose error stays in the answer, so it is solved more closely.
const LATE_BARRIER: f64 = 1e-8;
const LATE_LEEWAY: f64 = 1e-2;

const MAX_CORRECTORS: usize = 3;

/// A step this long needs no further correction.
const GOOD_LENGTH: f64 = 0.9;

/// How much longer a step each corrector tries for.
const CORRECTOR_STRIDE: f64 = 0.3;

/// A corrector brings each slack times pressure within this factor of its target.
const CORRECTOR_BAND: f64 = 4.0;

/// How far the method has come.
#[derive(Clone, Copy, Default)]
pub(super) struct Standing {
    /// The mean of slack times pressure over weight.
    pub barrier: f64,
    /// The largest slack times pressure of a face. Its centre is off by no more than about the root of this,
    /// in its own edge lengths.
    pub worst_product: f64,
    /// How far the objective may be above its optimum, as a share of it.
    pub relative_gap: f64,
    /// A bound on [`InteriorPoint::asymmetry`] that costs nothing.
    pub stretch: f64,
    /// Whether the last step's equations were solved to their tolerance.
    pub is_balanced: bool,
}

/// A step that has been solved for.
#[derive(Clone, Copy)]
struct Step {
    /// How far it can go within the bounds.
    reach: Lengths,
    /// The barrier at the end of that.
    barrier: f64,
    is_balanced: bool,
}

pub(super) struct InteriorPoint {
    system: TiledSystem,
    tiles: Vec<Faces>,
    total_weight: f64,
    pub standing: Standing,
}

impl InteriorPoint {
    /// `start` gives each face's state near the central path for `barrier`.
    pub(super) fn new(
        form: EdgeForm,
        barrier: f64,
        start: impl Fn(usize, &FaceShape) -> FaceState + Sync,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let tiles = form
            .tiles
            .into_par_iter()
            .map(|tile| progress.check().map(|()| Faces::new(tile, barrier, &start)));
        let tiles: Vec<Faces> = tiles.collect::<Result<_, _>>()?;
        let total_weight = tiles.iter().map(|faces| faces.total_weight).sum();
        let mut method = Self { system: form.system, tiles, total_weight, standing: Standing::default() };
        method.advance(Lengths { primal: 0.0, dual: 0.0 }, false);
        Ok(method)
    }

    /// The tiles' totals are joined in their order, whichever thread found them.
    fn over_tiles(&mut self, pass: impl Fn(&mut Faces, &mut Tile) -> Totals + Sync) -> Totals {
        let tiles = self.tiles.par_iter_mut().zip(&mut self.system.tiles).with_max_len(1);
        let totals: Vec<Totals> = tiles.map(|(faces, tile)| pass(faces, tile)).collect();
        totals.into_iter().fold(Totals::default(), Totals::join)
    }

    fn advance(&mut self, lengths: Lengths, is_balanced: bool) {
        let Totals { sums: [products, gap, objective], maxima: [worst_product, stretch] } =
            self.over_tiles(|faces, tile| faces.advance(tile, lengths));
        let (barrier, relative_gap) = (products / self.total_weight, gap / objective);
        self.standing = Standing { barrier, worst_product, relative_gap, stretch, is_balanced };
    }

    /// Solves for the trial step.
    fn solve(&mut self, leeway: f64, progress: &Progress) -> Result<Step, Cancelled> {
        let unit = leeway * self.standing.barrier;
        let tolerance =
            Tolerance { mean: STEP_TOLERANCE.mean * unit, largest: STEP_TOLERANCE.largest * unit };
        let is_balanced = self.system.solve(tolerance, progress)?;
        let Totals { sums: rates, maxima } = self.over_tiles(|faces, tile| faces.try_step(tile));
        // Anything well past a full step will do.
        let [primal, dual] = maxima.map(|inverse| inverse.max(0.5).recip());
        let reach = Lengths { primal, dual };
        let Lengths { primal, dual } = reach.scaled(1.0);
        let growth = (primal * rates[0] + dual * rates[1] + primal * dual * rates[2]) / self.total_weight;
        Ok(Step { reach, barrier: (self.standing.barrier + growth).max(0.0), is_balanced })
    }

    /// Keeps the trial step, and begins another with `more` gains; see [`Faces::aim`].
    fn aim(&mut self, more: impl Fn(&FaceStates, &FaceStates, [Lanes; 3]) -> [Lanes; 3] + Copy + Sync) {
        self.over_tiles(|faces, tile| {
            faces.accept_trial();
            faces.aim(tile, more);
            Totals::default()
        });
    }

    /// One Newton matrix, a few solves with it, and one step.
    pub(super) fn iterate(&mut self, progress: &Progress) -> Result<(), Interrupted> {
        // On one of the pool's own threads the many short forks cost next to nothing. One tile has none, and so
        // a drag never waits for the pool.
        if self.tiles.len() > 1 { rayon::scope(|_| self.step(progress)) } else { self.step(progress) }
    }

    fn step(&mut self, progress: &Progress) -> Result<(), Interrupted> {
        let barrier = self.standing.barrier;
        self.system.factorize(progress)?;
        let predictor = self.solve(PREDICTOR_LEEWAY, progress)?;
        let target = barrier * (predictor.barrier / barrier).min(1.0).powi(3);
        self.aim(
            #[inline(always)]
            move |_, step, weights| {
                let second_order = step.products();
                each!(i in 3 => Lanes::from(target) * weights[i] - second_order[i])
            },
        );
        let mut step = self.solve(if barrier < LATE_BARRIER { LATE_LEEWAY } else { 1.0 }, progress)?;
        let mut is_trial_best = true;
        for _ in 0..MAX_CORRECTORS {
            if step.reach.shorter() >= GOOD_LENGTH || !is_trial_best {
                break;
            }
            let lengths = step.reach.scaled(1.0);
            self.aim_past(lengths, target);
            let corrected = self.solve(CORRECTOR_LEEWAY, progress)?;
            let longer = corrected.reach.scaled(1.0);
            is_trial_best = longer.primal + longer.dual > lengths.primal + lengths.dual;
            if is_trial_best {
                step = corrected;
            }
        }
        if is_trial_best {
            self.tiles.iter_mut().for_each(Faces::accept_trial);
        }
        // Nearly full steps are a sign of the last iterations, where it is safe to go nearer the bounds.
        let share = (1.0 - 0.1 * (1.0 - step.reach.shorter())).clamp(0.99, 0.9999);
        self.advance(step.reach.scaled(share), step.is_balanced);
        Ok(())
    }

    /// Bends the step away from the few bounds that cut it short at `lengths`.
    fn aim_past(&mut self, lengths: Lengths, target: f64) {
        let [primal, dual] =
            [lengths.primal, lengths.dual].map(|length| (length + CORRECTOR_STRIDE).min(1.0));
        let expected = self.standing.barrier + primal * (target - self.standing.barrier);
        let [low, high, inverse_length] =
            [expected / CORRECTOR_BAND, expected * CORRECTOR_BAND, primal.recip()].map(Lanes::from);
        let [primal, dual, zero] = [primal, dual, 0.0].map(Lanes::from);
        self.aim(
            #[inline(always)]
            move |state, step, weights| {
                each!(i in 3 => {
                    let slack = state.slacks[i] + primal * step.slacks[i];
                    let product = slack * (state.pressures[i] + dual * step.pressures[i]);
                    let (low, high) = (low * weights[i], high * weights[i]);
                    let (lack, excess) = ((low - product).larger(zero), (product - high).larger(zero));
                    (lack + (-excess).larger(-high)) * inverse_length
                })
            },
        );
    }

    /// See [`TiledSystem::is_filled`].
    pub(super) fn is_filled(&self) -> bool {
        self.system.is_filled()
    }

    /// Each face's state, to go on from.
    pub(super) fn into_states(self) -> Vec<FaceState> {
        self.of_each_face(|_, state| state)
    }

    /// A value for each face, in the order of their numbers.
    fn of_each_face<T: Copy + Default + Send>(
        &self,
        value: impl Fn(FaceShape, FaceState) -> T + Sync,
    ) -> Vec<T> {
        let of_tile =
            |faces: &Faces| faces.iter().map(|(face, shape, state)| (face, value(shape, state))).collect();
        let tiles: Vec<Vec<_>> = self.tiles.par_iter().map(of_tile).collect();
        let mut values = vec![T::default(); tiles.iter().map(Vec::len).sum()];
        tiles.into_iter().flatten().for_each(|(face, value)| values[face] = value);
        values
    }

    /// Whether no face adds more than `limit` to a tensor's asymmetry; see [`FaceState::settled`].
    pub(super) fn is_symmetric(&self, limit: f64, margin: f64) -> bool {
        let faces = self.tiles.par_iter().flat_map_iter(Faces::iter);
        let asymmetries = faces.map(|(_, shape, state)| state.settled(&shape, margin).1);
        self.standing.stretch <= limit || asymmetries.reduce(|| 0.0, f64::max) <= limit
    }

    /// Each face's centre over the mesh's corners, with no coordinate below `-margin`.
    pub(super) fn centers(&self, margin: f64) -> Vec<[f64; 3]> {
        self.of_each_face(|shape, state| {
            let center = state.settled(&shape, margin).0;
            let sum: f64 = center.iter().sum();
            shape.to_mesh(center.map(|coordinate| coordinate / sum))
        })
    }
}
