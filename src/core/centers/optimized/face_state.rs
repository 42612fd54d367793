//! One face's share of the interior-point method.
//!
//! The face keeps its own centre, strictly inside, and is *tied* to the centre that the unknowns give by
//! a very stiff spring whose rest length is reset at every step (a proximal method of multipliers). No
//! face is then stiffer than that spring, so neither a sliver nor a bound that is nearly reached can
//! drown its neighbours in the factorization's rounding. The optimum is that of a rigid tie.
//!
//! Forces are per `size` of the face, so small faces converge as fast as large ones.

use std::array::from_fn;

use super::face::{FaceShape, FaceShapes, Planar};
use crate::linear::lanes::{LANES, Lanes, Real, each};

/// The compliance of the tie, over the face's own. Rounding in the factorization grows as 1e-16 over this,
/// and the tie's stretch in a step shrinks with it.
const TIE_COMPLIANCE: f64 = 1e-12;

/// A face's variables, or a step of them.
#[derive(Clone, Copy, Default)]
pub(super) struct FaceState<R = f64> {
    /// The barycentric coordinates of the face's own centre.
    pub slacks: [R; 3],
    /// The bounds' multipliers.
    pub pressures: [R; 3],
    /// The tie's multiplier. At the optimum the tensions on each unknown cancel.
    pub tension: Planar<R>,
    /// From the face's own centre to the one that the unknowns give.
    pub stretch: Planar<R>,
}

/// A face in each lane.
pub(super) type FaceStates = FaceState<Lanes>;

/// How far to go along a step: `primal` for slacks and `dual` for pressures.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    pub primal: f64,
    pub dual: f64,
}

impl Lengths {
    pub(super) fn shorter(self) -> f64 {
        self.primal.min(self.dual)
    }

    /// This share of each, and no more than a full step.
    pub(super) fn scaled(self, share: f64) -> Self {
        Self { primal: (share * self.primal).min(1.0), dual: (share * self.dual).min(1.0) }
    }
}

impl FaceState {
    /// A start at these coordinates, in balance and near the central path for `barrier`.
    pub(super) fn new(shape: &FaceShape, slacks: [f64; 3], barrier: f64) -> Self {
        let heights = shape.heights();
        let mut pressures: [f64; 3] = from_fn(|i| barrier * heights[i] / slacks[i]);
        // The pressure that an obtuse face would end with on its own. A sliver ends very near it.
        pressures[2] += (-0.5 * shape.apex_product()).max(0.0);
        let (push, pull) = (shape.resultant(pressures), shape.gradient(slacks));
        Self { slacks, pressures, tension: from_fn(|axis| push[axis] - pull[axis]), stretch: [0.0; 2] }
    }

    /// The point along the tie that is nearest the unknowns' centre and has no coordinate below `-margin`,
    /// and the asymmetry that stopping short leaves.
    pub(super) fn settled(&self, shape: &FaceShape, margin: f64) -> ([f64; 3], f64) {
        let change = shape.coordinates_of(self.stretch);
        let blocked = (0..3).filter(|&i| self.slacks[i] + change[i] < -margin);
        let share = blocked.map(|i| -(self.slacks[i] + margin) / change[i]).fold(1.0, f64::min);
        let asymmetry = (1.0 - share) * self.asymmetry(shape);
        (from_fn(|i| (self.slacks[i] + share * change[i]).max(0.0 - margin)), asymmetry)
    }
}

impl<R: Real> FaceState<R> {
    /// The asymmetry that the stretch adds to a tensor, over the cube of the face's length.
    #[inline(always)]
    pub(super) fn asymmetry<Corner>(&self, shape: &FaceShape<R, Corner>) -> R {
        self.stretch[0].magnitude() + shape.aspect * self.stretch[1].magnitude()
    }
}

impl FaceStates {
    pub(super) fn pack(states: [FaceState; LANES]) -> Self {
        Self {
            slacks: Lanes::pack(states.map(|state| state.slacks)),
            pressures: Lanes::pack(states.map(|state| state.pressures)),
            tension: Lanes::pack(states.map(|state| state.tension)),
            stretch: Lanes::pack(states.map(|state| state.stretch)),
        }
    }

    pub(super) fn lane(&self, lane: usize) -> FaceState {
        let [slacks, pressures] = [self.slacks, self.pressures].map(|packed| Lanes::unpack(packed)[lane]);
        let [tension, stretch] = [self.tension, self.stretch].map(|packed| Lanes::unpack(packed)[lane]);
        FaceState { slacks, pressures, tension, stretch }
    }

    #[inline(always)]
    pub(super) fn products(&self) -> [Lanes; 3] {
        each!(i in 3 => self.slacks[i] * self.pressures[i])
    }

    #[inline(always)]
    pub(super) fn advanced(&self, shape: &FaceShapes, step: &Self, lengths: Lengths) -> Self {
        let (primal, dual) = (Lanes::from(lengths.primal), Lanes::from(lengths.dual));
        // Where the lengths differ, the tension takes up the difference and the face stays in balance.
        let [along, across] = shape.shift_of(step.slacks);
        let pull = [along, shape.aspect * across];
        Self {
            slacks: each!(i in 3 => self.slacks[i] + primal * step.slacks[i]),
            pressures: each!(i in 3 => self.pressures[i] + dual * step.pressures[i]),
            tension: each!(i in 2 => self.tension[i] + dual * step.tension[i] + (dual - primal) * pull[i]),
            stretch: each!(i in 2 => self.stretch[i] + primal * step.stretch[i]),
        }
    }
}

/// The Newton equations of a face in each lane, solved for everything but the shift that the unknowns give.
#[derive(Clone, Copy)]
pub(super) struct FaceResponses {
    pub inverse_slacks: [Lanes; 3],
    /// How fast each two coordinates trade under a difference of their forces, named by the third.
    mobilities: [Lanes; 3],
    /// Of face and tie in series: `[along, mixed, across]`.
    stiffness: [Lanes; 3],
}

impl FaceResponses {
    #[inline(always)]
    pub(super) fn new(shape: &FaceShapes, state: &FaceStates) -> Self {
        let inverse_slacks = each!(i in 3 => state.slacks[i].recip());
        let [first, second, apex] = each!(i in 3 => state.pressures[i] * inverse_slacks[i]);
        let (one, FaceShape { aspect, foot: [near, far], .. }) = (Lanes::from(1.0), *shape);
        let along = one + first + second;
        let mixed = first * far - second * near;
        let across = aspect + apex + first * far * far + second * near * near;
        // `along·across − mixed²` as a sum of positive terms, which cannot cancel.
        let determinant = across + (first + second) * (aspect + apex) + first * second;
        let curvatures = [near + first, far + second, shape.apex_product() + apex];

        let give_along = Lanes::from(TIE_COMPLIANCE);
        let give_across = give_along * shape.inverse_aspect * shape.inverse_aspect;
        let series = one + along * give_along + (across + determinant * give_along) * give_across;
        let stiffness = [along + determinant * give_across, mixed, across + determinant * give_along];
        let (inverse_determinant, inverse_series) = (determinant.recip(), series.recip());
        Self {
            inverse_slacks,
            mobilities: each!(i in 3 => curvatures[i] * inverse_determinant),
            stiffness: each!(i in 3 => stiffness[i] * inverse_series),
        }
    }

    /// The force that a shift takes.
    #[inline(always)]
    fn resist(&self, [along, across]: Planar<Lanes>) -> Planar<Lanes> {
        let [a, b, c] = self.stiffness;
        [a * along + b * across, b * along + c * across]
    }

    /// The face's matrix over the differences of its edges' values, as `[first, mixed, second]`.
    #[inline(always)]
    pub(super) fn matrix(&self, shape: &FaceShapes) -> [Lanes; 3] {
        let (one, zero) = (Lanes::from(1.0), Lanes::from(0.0));
        let [first, mixed] =
            shape.force_on_differences(self.resist(shape.shift_from_differences([one, zero])));
        let [_, second] = shape.force_on_differences(self.resist(shape.shift_from_differences([zero, one])));
        [first, mixed, second]
    }

    /// The change of coordinates under forces on them.
    #[inline(always)]
    fn yield_to(&self, forces: [Lanes; 3]) -> [Lanes; 3] {
        let flows = each!(i in 3 => self.mobilities[i] * (forces[(i + 1) % 3] - forces[(i + 2) % 3]));
        each!(i in 3 => flows[(i + 2) % 3] - flows[(i + 1) % 3])
    }

    /// The step of the tension, when each slack times pressure is to grow by its `gain`, and the unknowns'
    /// centre ends `lead` ahead of where the face's own is now.
    #[inline(always)]
    pub(super) fn tension_step(
        &self,
        shape: &FaceShapes,
        gains: [Lanes; 3],
        lead: Planar<Lanes>,
    ) -> Planar<Lanes> {
        let free = shape.shift_of(self.yield_to(each!(i in 3 => gains[i] * self.inverse_slacks[i])));
        self.resist(each!(i in 2 => free[i] - lead[i]))
    }

    /// The step of all the face's variables, when the unknowns shift the centre by `shift`.
    #[inline(always)]
    pub(super) fn step(
        &self,
        shape: &FaceShapes,
        state: &FaceStates,
        gains: [Lanes; 3],
        shift: Planar<Lanes>,
    ) -> FaceStates {
        let tension = self.tension_step(shape, gains, each!(i in 2 => state.stretch[i] + shift[i]));
        let pulls = shape.spread(tension);
        let slacks = self.yield_to(each!(i in 3 => gains[i] * self.inverse_slacks[i] - pulls[i]));
        let moved = shape.shift_of(slacks);
        FaceState {
            slacks,
            pressures: each!(i in 3 => (gains[i] - state.pressures[i] * slacks[i]) * self.inverse_slacks[i]),
            tension,
            stretch: each!(i in 2 => shift[i] - moved[i]),
        }
    }
}
