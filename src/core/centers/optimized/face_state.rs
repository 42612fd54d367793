//! One face's variables in the interior-point method.
//!
//! The face keeps its own centre, strictly inside. An equality constraint, the *tie*, holds that to the centre that
//! the edge values give. The tie is enforced by a proximal method of multipliers: it acts as a very stiff spring whose
//! rest length is reset at every step. No face is then stiffer than that spring, so neither a sliver nor a bound that
//! is nearly reached can drown its neighbours in the factorization's rounding. The optimum is that of a rigid tie.
//! This is the treatment of stiff faces in "The solver" of `docs/methods.md`.
//!
//! Multipliers and other forces are divided by the face's `size`, so small faces converge as fast as large ones.

use std::array::from_fn;

use super::face_shape::{FaceShape, FaceShapes, Planar};
use crate::linear::lanes::{LANES, Lanes, Real, unrolled};

/// A face's variables, or a step of them.
#[derive(Clone, Copy, Default)]
pub(super) struct FaceState<R = f64> {
    /// The bounds' slacks, which are the barycentric coordinates of the face's own centre.
    pub slacks: [R; 3],
    /// The bounds' multipliers.
    pub multipliers: [R; 3],
    /// The force in the tie. At the optimum these forces cancel on each unknown.
    pub tie_multiplier: Planar<R>,
    /// The shift from the face's own centre to the one that the edge values give.
    pub tie_residual: Planar<R>,
}

/// The state of a face in each lane.
pub(super) type FaceStates = FaceState<Lanes>;

/// How far to go along a step, where 1 is a full step.
#[derive(Clone, Copy)]
pub(super) struct StepLengths {
    /// The length for the slacks.
    pub primal: f64,
    /// The length for the multipliers.
    pub dual: f64,
}

impl StepLengths {
    pub(super) fn shorter(self) -> f64 {
        self.primal.min(self.dual)
    }

    pub(super) fn sum(self) -> f64 {
        self.primal + self.dual
    }

    pub(super) fn scaled(self, factor: f64) -> Self {
        Self { primal: factor * self.primal, dual: factor * self.dual }
    }

    /// These lengths, but no more than a full step.
    pub(super) fn capped(self) -> Self {
        Self { primal: self.primal.min(1.0), dual: self.dual.min(1.0) }
    }
}

/// The centre that a face's state stands for.
pub(super) struct FeasibleCenter {
    /// Its barycentric coordinates, in the face's frame.
    pub coordinates: [f64; 3],
    /// What it adds to a tensor's asymmetry, by falling short of the centre that the edge values give.
    pub asymmetry: f64,
}

impl FaceState {
    /// A start at these coordinates, with its forces in balance and near the central path for `barrier`.
    pub(super) fn new(shape: &FaceShape, slacks: [f64; 3], barrier: f64) -> Self {
        let weights = shape.barrier_weights();
        let mut multipliers: [f64; 3] = from_fn(|i| barrier * weights[i] / slacks[i]);
        // The apex also gets the multiplier that an obtuse face would end with on its own. A sliver ends very near it.
        multipliers[2] += (-0.5 * shape.apex_product()).max(0.0);

        let from_bounds = shape.force_on_center(multipliers);
        let gradient = shape.objective_gradient(slacks);
        let tie_multiplier = from_fn(|axis| from_bounds[axis] - gradient[axis]);
        Self { slacks, multipliers, tie_multiplier, tie_residual: [0.0; 2] }
    }

    /// Goes from the face's own centre toward the one that the edge values give, as far as it can with no coordinate
    /// below `-margin`.
    pub(super) fn feasible_center(&self, shape: &FaceShape, margin: f64) -> FeasibleCenter {
        let change = shape.coordinate_change(self.tie_residual);
        let blocking = (0..3).filter(|&i| self.slacks[i] + change[i] < -margin);
        let fraction = blocking.map(|i| -(self.slacks[i] + margin) / change[i]).fold(1.0, f64::min);
        // With no margin, `-margin` would be a negative zero.
        let lowest = 0.0 - margin;
        FeasibleCenter {
            coordinates: from_fn(|i| (self.slacks[i] + fraction * change[i]).max(lowest)),
            asymmetry: (1.0 - fraction) * self.tie_asymmetry(shape),
        }
    }
}

impl<R: Real> FaceState<R> {
    /// The asymmetry that the tie's residual adds to a tensor, over the cube of the face's length.
    #[inline(always)]
    pub(super) fn tie_asymmetry<Corner>(&self, shape: &FaceShape<R, Corner>) -> R {
        let [along, across] = self.tie_residual;
        along.magnitude() + shape.aspect * across.magnitude()
    }
}

impl FaceStates {
    pub(super) fn pack(states: [FaceState; LANES]) -> Self {
        Self {
            slacks: Lanes::pack(states.map(|state| state.slacks)),
            multipliers: Lanes::pack(states.map(|state| state.multipliers)),
            tie_multiplier: Lanes::pack(states.map(|state| state.tie_multiplier)),
            tie_residual: Lanes::pack(states.map(|state| state.tie_residual)),
        }
    }

    pub(super) fn lane(&self, lane: usize) -> FaceState {
        FaceState {
            slacks: Lanes::unpack(self.slacks)[lane],
            multipliers: Lanes::unpack(self.multipliers)[lane],
            tie_multiplier: Lanes::unpack(self.tie_multiplier)[lane],
            tie_residual: Lanes::unpack(self.tie_residual)[lane],
        }
    }

    /// Each bound's slack times its multiplier.
    #[inline(always)]
    pub(super) fn complementarities(&self) -> [Lanes; 3] {
        unrolled!(i in 3 => self.slacks[i] * self.multipliers[i])
    }

    /// The state after going these `lengths` along `step`.
    #[inline(always)]
    pub(super) fn advanced(&self, shape: &FaceShapes, step: &Self, lengths: StepLengths) -> Self {
        let primal = Lanes::from(lengths.primal);
        let dual = Lanes::from(lengths.dual);
        // Where the lengths differ, the tie's multiplier takes up the difference, and the forces stay in balance.
        let [along, across] = shape.shift_of(step.slacks);
        let gradient_step = [along, shape.aspect * across];
        Self {
            slacks: unrolled!(i in 3 => self.slacks[i] + primal * step.slacks[i]),
            multipliers: unrolled!(i in 3 => self.multipliers[i] + dual * step.multipliers[i]),
            tie_multiplier: unrolled!(i in 2 => {
                self.tie_multiplier[i] + dual * step.tie_multiplier[i] + (dual - primal) * gradient_step[i]
            }),
            tie_residual: unrolled!(i in 2 => self.tie_residual[i] + primal * step.tie_residual[i]),
        }
    }
}
