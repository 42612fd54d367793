//! The feasible point from which both solvers start on a whole mesh.

use super::ROUNDING;
use crate::centers::blend;

/// The centroids' fraction is this many times the distance by which the worst circumcentre is outside. Three times
/// would just bring that one to its face's boundary.
const FRACTION_PER_EXCESS: f64 = 9.0;

/// Symmetric face centres that are strictly inside: a blend of circumcentres and centroids.
pub(super) struct Start {
    pub centers: Vec<[f64; 3]>,
    /// The centroids' fraction of the blend. It is 1 on most meshes and tiny on a nearly perfect grid, where both
    /// solvers take it as their unit and so lose no digits.
    pub centroid_fraction: f64,
}

impl Start {
    /// Returns `None` if the circumcentres are inside, and so are the answer.
    pub(super) fn new(circumcenters: &[[f64; 3]]) -> Option<Self> {
        let excess = -circumcenters.as_flattened().iter().copied().fold(0.0, f64::min);
        if excess <= ROUNDING {
            return None;
        }
        let centroid_fraction = (FRACTION_PER_EXCESS * excess).min(1.0);
        let centers = circumcenters.iter().map(|&center| blend::center(center, 1.0 - centroid_fraction));
        Some(Self { centers: centers.collect(), centroid_fraction })
    }
}
