//! What the incomplete factor leaves out, and how its pivots make up for that.

/// The share of a dropped positive entry that is added to its pivots.
const COMPENSATION: f64 = 0.5;

/// What the elimination needs to know of an unknown.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// The square root of its stiffness without slivers and bounds.
    pub soft: f64,
    pub inverse_soft: f64,
    /// Its value in the constant that the matrix leaves free: 1, or 0 for a jump.
    pub level: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Dropping {
    /// An entry of a Schur complement goes if it is below this many times its two unknowns' soft scales.
    pub threshold: f64,
}

impl Dropping {
    /// Another front adds its part to the entries on a border, so they are judged more carefully.
    pub(super) fn on_border(self) -> Self {
        Self { threshold: 0.5 * self.threshold }
    }

    /// Whether an entry stays, and what its two pivots get if not. Losing a negative entry only stiffens a
    /// smooth function, while losing a positive one can take a pivot below zero.
    #[inline(always)]
    pub(super) fn judge(self, value: f64, column: Scale, row: Scale) -> (bool, [f64; 2]) {
        let stays = value.abs() > self.threshold * column.soft * row.soft;
        let dropped = std::hint::select_unpredictable(stays | (value < 0.0), 0.0, COMPENSATION * value);
        (stays, [dropped * column.soft * row.inverse_soft, dropped * column.inverse_soft * row.soft])
    }
}

/// A pivot that dropping has left at or below zero is raised until its column cannot harm the later ones.
/// That costs steps of conjugate gradients, and never the answer.
#[inline(always)]
pub(super) fn usable_pivot(pivot: f64, scale: Scale, column: impl Iterator<Item = f64>) -> f64 {
    if pivot > 0.0 { pivot } else { column.map(f64::abs).sum::<f64>() - pivot + scale.soft * scale.soft }
}
