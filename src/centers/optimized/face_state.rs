//! One face's share of the interior-point method.
//!
//! The face keeps its own centre, strictly inside, and is *tied* to the centre that the unknowns give by
//! a very stiff spring whose rest length is reset at every step (a proximal method of multipliers). No
//! face is then stiffer than that spring, so neither a sliver nor a bound that is nearly reached can
//! drown its neighbours in the factorization's rounding. The optimum is that of a rigid tie.
//!
//! Forces are per `size` of the face, so small faces converge as fast as large ones.

use std::array::from_fn;

use super::face::{FaceShape, Planar};

/// The compliance of the tie on a face of average size. Rounding in the factorization grows as
/// 1e-16 over this, and the tie's stretch in a step shrinks with it.
const TIE_COMPLIANCE: f64 = 1e-12;

/// A face's variables, or a step of them.
#[derive(Clone, Copy, Default)]
pub(super) struct FaceState {
    /// The barycentric coordinates of the face's own centre.
    pub slacks: [f64; 3],
    /// The bounds' multipliers.
    pub pressures: [f64; 3],
    /// The tie's multiplier. At the optimum the tensions on each unknown cancel.
    pub tension: Planar,
    /// From the face's own centre to the one that the unknowns give.
    pub stretch: Planar,
}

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

    /// Shortens each to where the step takes a slack or a pressure to zero.
    pub(super) fn stop_at_bounds(&mut self, state: &FaceState, step: &FaceState) {
        for i in 0..3 {
            if state.slacks[i] + self.primal * step.slacks[i] < 0.0 {
                self.primal = -state.slacks[i] / step.slacks[i];
            }
            if state.pressures[i] + self.dual * step.pressures[i] < 0.0 {
                self.dual = -state.pressures[i] / step.pressures[i];
            }
        }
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

    pub(super) fn products(&self) -> [f64; 3] {
        from_fn(|i| self.slacks[i] * self.pressures[i])
    }

    #[inline]
    pub(super) fn advanced(&self, shape: &FaceShape, step: &Self, Lengths { primal, dual }: Lengths) -> Self {
        // Where the lengths differ, the tension takes up the difference and the face stays in balance.
        let [along, across] = shape.shift_of(step.slacks);
        let lag = [along, shape.aspect * across].map(|pull| (dual - primal) * pull);
        Self {
            slacks: from_fn(|i| self.slacks[i] + primal * step.slacks[i]),
            pressures: from_fn(|i| self.pressures[i] + dual * step.pressures[i]),
            tension: from_fn(|axis| self.tension[axis] + dual * step.tension[axis] + lag[axis]),
            stretch: from_fn(|axis| self.stretch[axis] + primal * step.stretch[axis]),
        }
    }

    /// The point along the tie that is nearest the unknowns' centre and has no coordinate below `-margin`,
    /// and the asymmetry that stopping short leaves, over the cube of the face's length.
    pub(super) fn settled(&self, shape: &FaceShape, margin: f64) -> ([f64; 3], f64) {
        let change = shape.coordinates_of(self.stretch);
        let blocked = (0..3).filter(|&i| self.slacks[i] + change[i] < -margin);
        let share = blocked.map(|i| -(self.slacks[i] + margin) / change[i]).fold(1.0, f64::min);
        let asymmetry = (1.0 - share) * (self.stretch[0].abs() + shape.aspect * self.stretch[1].abs());
        (from_fn(|i| (self.slacks[i] + share * change[i]).max(0.0 - margin)), asymmetry)
    }
}

/// A face's Newton equations, solved for everything but the shift that the unknowns give it.
#[derive(Clone, Copy, Default)]
pub(super) struct FaceResponse {
    inverse_slacks: [f64; 3],
    /// How fast each two coordinates trade under a difference of their forces, named by the third.
    mobilities: [f64; 3],
    /// Of face and tie in series: `[along, mixed, across]`.
    stiffness: [f64; 3],
}

impl FaceResponse {
    pub(super) fn new(shape: &FaceShape, state: &FaceState) -> Self {
        let inverse_slacks = state.slacks.map(f64::recip);
        let [first, second, apex]: [f64; 3] = from_fn(|i| state.pressures[i] * inverse_slacks[i]);
        let FaceShape { aspect, foot: [near, far], .. } = *shape;
        let along = 1.0 + first + second;
        let mixed = first * far - second * near;
        let across = aspect + apex + first * far * far + second * near * near;
        // `along·across − mixed²` as a sum of positive terms, which cannot cancel.
        let determinant = across + (first + second) * (aspect + apex) + first * second;
        let curvatures = [near + first, far + second, shape.apex_product() + apex];

        let give_along = TIE_COMPLIANCE / shape.size.sqrt();
        let give_across = give_along / (aspect * aspect);
        let series = 1.0 + along * give_along + (across + determinant * give_along) * give_across;
        let (inverse_determinant, inverse_series) = (determinant.recip(), series.recip());
        Self {
            inverse_slacks,
            mobilities: curvatures.map(|curvature| curvature * inverse_determinant),
            stiffness: [along + determinant * give_across, mixed, across + determinant * give_along]
                .map(|entry| entry * inverse_series),
        }
    }

    /// The force that a shift takes.
    pub(super) fn resist(&self, [along, across]: Planar) -> Planar {
        let [a, b, c] = self.stiffness;
        [a * along + b * across, b * along + c * across]
    }

    /// The change of coordinates under forces on them.
    fn yield_to(&self, forces: [f64; 3]) -> [f64; 3] {
        let flows: [f64; 3] = from_fn(|i| self.mobilities[i] * (forces[(i + 1) % 3] - forces[(i + 2) % 3]));
        from_fn(|i| flows[(i + 2) % 3] - flows[(i + 1) % 3])
    }

    /// The step of the tension, when the unknowns shift the centre by `shift` and each slack times
    /// pressure is to grow by its `gain`.
    #[inline]
    pub(super) fn tension_step(
        &self,
        shape: &FaceShape,
        state: &FaceState,
        gains: [f64; 3],
        shift: Planar,
    ) -> Planar {
        let free = shape.shift_of(self.yield_to(from_fn(|i| gains[i] * self.inverse_slacks[i])));
        self.resist(from_fn(|axis| free[axis] - state.stretch[axis] - shift[axis]))
    }

    /// The step of all the face's variables, on the same terms.
    #[inline]
    pub(super) fn step(
        &self,
        shape: &FaceShape,
        state: &FaceState,
        gains: [f64; 3],
        shift: Planar,
    ) -> FaceState {
        let tension = self.tension_step(shape, state, gains, shift);
        let pulls = shape.spread(tension);
        let slacks = self.yield_to(from_fn(|i| gains[i] * self.inverse_slacks[i] - pulls[i]));
        let moved = shape.shift_of(slacks);
        FaceState {
            slacks,
            pressures: from_fn(|i| (gains[i] - state.pressures[i] * slacks[i]) * self.inverse_slacks[i]),
            tension,
            stretch: from_fn(|axis| shift[axis] - moved[axis]),
        }
    }
}
