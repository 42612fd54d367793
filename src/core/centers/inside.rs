//! Whether a centre lies inside its simplex.

/// A centre whose barycentric coordinates are all at least `-INSIDE_TOLERANCE` counts as inside, so
/// that rounding does not decide the fate of centres on the boundary.
pub(super) const INSIDE_TOLERANCE: f64 = 1e-10;

/// Whether the point with these barycentric coordinates lies in its simplex, give or take rounding.
pub fn is_inside(coordinates: &[f64]) -> bool {
    coordinates.iter().all(|&coordinate| coordinate >= -INSIDE_TOLERANCE)
}
