//! The sums and maxima over faces that steer the interior-point method.
//!
//! They are joined in a fixed order, so that no bit depends on the threads: block by block in each lane, then the
//! lanes of a tile, and then the tiles.

use crate::linear::lanes::{LANES, Lanes, Real};

/// The measures of an iterate, over some faces.
#[derive(Clone, Copy, Default)]
pub(super) struct IterateTotals<R = f64> {
    /// The sum of slack times multiplier, with each face on its own scale.
    pub complementarity: R,
    /// The same sum in the units of the objective.
    pub duality_gap: R,
    pub objective: R,
    /// The largest complementarity of one face.
    pub worst_complementarity: R,
    /// The largest [`tie_asymmetry`](super::face_state::FaceState::tie_asymmetry) of one face.
    pub worst_asymmetry: R,
}

impl<R: Real> IterateTotals<R> {
    #[inline(always)]
    pub(super) fn join(self, other: Self) -> Self {
        Self {
            complementarity: self.complementarity + other.complementarity,
            duality_gap: self.duality_gap + other.duality_gap,
            objective: self.objective + other.objective,
            worst_complementarity: self.worst_complementarity.larger(other.worst_complementarity),
            worst_asymmetry: self.worst_asymmetry.larger(other.worst_asymmetry),
        }
    }
}

impl IterateTotals<Lanes> {
    pub(super) fn join_lanes(self) -> IterateTotals {
        let lanes = (0..LANES).map(|lane| IterateTotals {
            complementarity: self.complementarity.lane(lane),
            duality_gap: self.duality_gap.lane(lane),
            objective: self.objective.lane(lane),
            worst_complementarity: self.worst_complementarity.lane(lane),
            worst_asymmetry: self.worst_asymmetry.lane(lane),
        });
        lanes.fold(IterateTotals::default(), IterateTotals::join)
    }
}

/// The measures of a step, over some bounds. With a primal length `p` and a dual length `d`, their total
/// complementarity grows by `p·primal_rate + d·dual_rate + p·d·mixed_rate`.
#[derive(Clone, Copy, Default)]
pub(super) struct StepTotals<R = f64> {
    pub primal_rate: R,
    pub dual_rate: R,
    pub mixed_rate: R,
    /// One over the length at which the first slack reaches zero.
    pub inverse_primal_length: R,
    /// One over the length at which the first multiplier reaches zero.
    pub inverse_dual_length: R,
}

impl<R: Real> StepTotals<R> {
    #[inline(always)]
    pub(super) fn join(self, other: Self) -> Self {
        Self {
            primal_rate: self.primal_rate + other.primal_rate,
            dual_rate: self.dual_rate + other.dual_rate,
            mixed_rate: self.mixed_rate + other.mixed_rate,
            inverse_primal_length: self.inverse_primal_length.larger(other.inverse_primal_length),
            inverse_dual_length: self.inverse_dual_length.larger(other.inverse_dual_length),
        }
    }
}

impl StepTotals<Lanes> {
    pub(super) fn join_lanes(self) -> StepTotals {
        let lanes = (0..LANES).map(|lane| StepTotals {
            primal_rate: self.primal_rate.lane(lane),
            dual_rate: self.dual_rate.lane(lane),
            mixed_rate: self.mixed_rate.lane(lane),
            inverse_primal_length: self.inverse_primal_length.lane(lane),
            inverse_dual_length: self.inverse_dual_length.lane(lane),
        });
        lanes.fold(StepTotals::default(), StepTotals::join)
    }
}
