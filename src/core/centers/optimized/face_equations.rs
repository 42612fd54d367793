//! One face's Newton equations, with its own variables eliminated.
//!
//! The slacks, the multipliers and the tie of a [`FaceState`] belong to that face alone, so they are eliminated in
//! closed form. Their Schur complement is a 2×2 stiffness against a shift of the centre, which is the face's element
//! in the linear system. Once that system has given the shift, back substitution gives the step of all the rest.

use super::face_shape::{FaceShapes, Planar};
use super::face_state::{FaceState, FaceStates};
use crate::linear::lanes::{Lanes, unrolled};

/// The compliance of the tie, over the face's own. Rounding in the factorization grows as 1e-16 over this, and the
/// tie's residual after a step shrinks with it.
const TIE_COMPLIANCE: f64 = 1e-12;

/// The Newton equations of a face in each lane, solved for everything but the shift that the edge values give.
#[derive(Clone, Copy)]
pub(super) struct FaceEquations {
    pub inverse_slacks: [Lanes; 3],
    /// The inverse of the face's Hessian. Entry `i` is how much the other two coordinates trade under a unit
    /// difference of the forces on them.
    compliances: [Lanes; 3],
    /// The stiffness of the face and its tie in series, as `[along, mixed, across]`.
    stiffness: [Lanes; 3],
}

impl FaceEquations {
    #[inline(always)]
    pub(super) fn new(shape: &FaceShapes, state: &FaceStates) -> Self {
        let one = Lanes::from(1.0);
        let aspect = shape.aspect;
        let [near, far] = shape.foot;
        let inverse_slacks = unrolled!(i in 3 => state.slacks[i].recip());
        // The stiffness of the bound at each corner.
        let [first, second, apex] = unrolled!(i in 3 => state.multipliers[i] * inverse_slacks[i]);

        // The Hessian of the objective and the bounds, over a shift.
        let along = one + first + second;
        let mixed = first * far - second * near;
        let across = aspect + apex + first * far * far + second * near * near;
        // This is `along·across − mixed²` as a sum of positive terms, which cannot cancel.
        let determinant = across + (first + second) * (aspect + apex) + first * second;
        let cofactors = [near + first, far + second, shape.apex_product() + apex];

        // In series, the tie's compliance adds to the inverse of that Hessian.
        let tie_along = Lanes::from(TIE_COMPLIANCE);
        let tie_across = tie_along * shape.inverse_aspect * shape.inverse_aspect;
        let denominator = one + along * tie_along + (across + determinant * tie_along) * tie_across;
        let numerators = [along + determinant * tie_across, mixed, across + determinant * tie_along];

        let inverse_determinant = determinant.recip();
        let inverse_denominator = denominator.recip();
        Self {
            inverse_slacks,
            compliances: unrolled!(i in 3 => cofactors[i] * inverse_determinant),
            stiffness: unrolled!(i in 3 => numerators[i] * inverse_denominator),
        }
    }

    /// The force that a shift takes: the stiffness times it.
    #[inline(always)]
    fn force_for(&self, shift: Planar<Lanes>) -> Planar<Lanes> {
        let [along, mixed, across] = self.stiffness;
        [along * shift[0] + mixed * shift[1], mixed * shift[0] + across * shift[1]]
    }

    /// The face's matrix over the two differences of its edge values, as `[first, mixed, second]`.
    #[inline(always)]
    pub(super) fn element_matrix(&self, shape: &FaceShapes) -> [Lanes; 3] {
        let one = Lanes::from(1.0);
        let zero = Lanes::from(0.0);
        let [first, mixed] =
            shape.force_on_differences(self.force_for(shape.shift_from_differences([one, zero])));
        let [_, second] =
            shape.force_on_differences(self.force_for(shape.shift_from_differences([zero, one])));
        [first, mixed, second]
    }

    /// The change of the face's own coordinates under forces on them.
    #[inline(always)]
    fn slack_change(&self, forces: [Lanes; 3]) -> [Lanes; 3] {
        let trades = unrolled!(i in 3 => self.compliances[i] * (forces[(i + 1) % 3] - forces[(i + 2) % 3]));
        unrolled!(i in 3 => trades[(i + 2) % 3] - trades[(i + 1) % 3])
    }

    /// The step of the tie's multiplier, when the complementarities are to grow by `complementarity_changes`, and the
    /// centre that the edge values give ends at `target`, as a shift from where the face's own is now.
    #[inline(always)]
    pub(super) fn tie_multiplier_step(
        &self,
        shape: &FaceShapes,
        complementarity_changes: [Lanes; 3],
        target: Planar<Lanes>,
    ) -> Planar<Lanes> {
        let forces = unrolled!(i in 3 => complementarity_changes[i] * self.inverse_slacks[i]);
        let untied_shift = shape.shift_of(self.slack_change(forces));
        self.force_for(unrolled!(i in 2 => untied_shift[i] - target[i]))
    }

    /// The step of all the face's variables, when the edge values shift the centre by `shift`.
    #[inline(always)]
    pub(super) fn step(
        &self,
        shape: &FaceShapes,
        state: &FaceStates,
        complementarity_changes: [Lanes; 3],
        shift: Planar<Lanes>,
    ) -> FaceStates {
        let target = unrolled!(i in 2 => state.tie_residual[i] + shift[i]);
        let tie_multiplier = self.tie_multiplier_step(shape, complementarity_changes, target);

        let tie_forces = shape.forces_on_coordinates(tie_multiplier);
        let forces = unrolled!(i in 3 => complementarity_changes[i] * self.inverse_slacks[i] - tie_forces[i]);
        let slacks = self.slack_change(forces);
        let own_shift = shape.shift_of(slacks);
        FaceState {
            slacks,
            multipliers: unrolled!(i in 3 => {
                (complementarity_changes[i] - state.multipliers[i] * slacks[i]) * self.inverse_slacks[i]
            }),
            tie_multiplier,
            tie_residual: unrolled!(i in 2 => shift[i] - own_shift[i]),
        }
    }
}
