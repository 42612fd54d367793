//! Which entries the incomplete factor drops, and how its pivots make up for them.

use std::hint::select_unpredictable;

/// The fraction of a dropped positive entry that is added to its two pivots.
const COMPENSATION: f64 = 0.5;

/// What the elimination needs to know of an unknown.
#[derive(Clone, Copy)]
pub(super) struct UnknownScale {
    /// The square root of its stiffness without slivers and bounds.
    pub root_softness: f64,
    pub inverse_root_softness: f64,
    /// Its entry in the matrix's null vector, which is the constant: 1, or 0 for a jump.
    pub null_vector_entry: f64,
}

/// The rule that drops small entries of a Schur complement, however large their pivots are.
#[derive(Clone, Copy)]
pub(super) struct DropRule {
    /// An entry is kept only if it exceeds this many times the geometric mean of its two unknowns' softnesses.
    pub tolerance: f64,
}

/// What a [`DropRule`] decides for one entry.
pub(super) struct DropDecision {
    pub is_kept: bool,
    /// What is added to the pivot of the entry's column.
    pub column_compensation: f64,
    /// What is added to the pivot of the entry's row.
    pub row_compensation: f64,
}

impl DropRule {
    /// The stricter rule for the entries on a front's border, to which another front will add its own part.
    pub(super) fn on_border(self) -> Self {
        Self { tolerance: 0.5 * self.tolerance }
    }

    /// Decides on one entry. Only a positive one is compensated: losing a negative entry merely stiffens a smooth
    /// function, while losing a positive one can take a pivot below zero.
    #[inline(always)]
    pub(super) fn decide(self, value: f64, column: UnknownScale, row: UnknownScale) -> DropDecision {
        let is_kept = value.abs() > self.tolerance * column.root_softness * row.root_softness;
        let compensation = select_unpredictable(is_kept | (value < 0.0), 0.0, COMPENSATION * value);
        DropDecision {
            is_kept,
            column_compensation: compensation * column.root_softness * row.inverse_root_softness,
            row_compensation: compensation * column.inverse_root_softness * row.root_softness,
        }
    }
}

/// The pivot itself if it is positive. One that dropping has left at or below zero is raised until its column cannot
/// harm the later ones. That costs steps of conjugate gradients, and never changes the answer.
#[inline(always)]
pub(super) fn positive_pivot(pivot: f64, scale: UnknownScale, column: impl Iterator<Item = f64>) -> f64 {
    if pivot > 0.0 {
        return pivot;
    }
    column.map(f64::abs).sum::<f64>() - pivot + scale.root_softness * scale.root_softness
}
