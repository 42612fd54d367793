//! The edge form solved for a whole mesh.

use super::edge_form::EdgeForm;
use super::face_state::FaceState;
use super::interior_point::InteriorPoint;
use super::{Failure, STAGE, Start};
use crate::mesh::Geometry;
use crate::progress::Progress;

/// Barriers are over the square of the start's retreat from the circumcentres.
const FIRST_BARRIER: f64 = 0.02;

/// Where a bound is reached with no pressure, the error is about its square root.
const FINAL_BARRIER: f64 = 1e-11;

/// The objective's distance from its optimum, as a share of it.
const MAX_RELATIVE_GAP: f64 = 2e-8;

// These two fall with the barrier, and are only reached later if rounding has spoilt the steps.
const MAX_IMBALANCE: f64 = 1e-5;
const MAX_ASYMMETRY: f64 = 1e-12;

pub(super) const MAX_ITERATIONS: usize = 80;

/// The optimal face centres. `on_iterate` sees symmetric ones, inside their faces, on the way.
pub(super) fn solve(
    mesh: &dyn Geometry,
    start: &Start,
    max_iterations: usize,
    progress: &Progress,
    mut on_iterate: Option<impl FnMut(Vec<[f64; 3]>)>,
) -> Result<Vec<[f64; 3]>, Failure> {
    progress.report("ordering edges", 0.0)?;
    let form = EdgeForm::of_mesh(mesh)?;
    let scale = start.retreat;
    let barrier = FIRST_BARRIER * scale * scale;
    let states = form.shapes.iter().zip(&start.centers);
    let states = states.map(|(shape, &center)| FaceState::new(shape, shape.to_frame(center), barrier));
    progress.report("ordering edges", 0.1)?;
    let mut method = InteriorPoint::new(&form, states.collect())?;

    let (first, last) = (method.barrier, FINAL_BARRIER * scale * scale);
    let mut done = 0.0_f64;
    for _ in 0..max_iterations {
        progress.report(STAGE, (0.15 + 0.84 * done) as f32)?;
        method.iterate()?;
        if !method.barrier.is_finite() {
            return Err(Failure::Stalled("a step was not finite".into()));
        }
        if method.barrier <= last
            && method.relative_gap() <= MAX_RELATIVE_GAP
            && method.imbalance() <= MAX_IMBALANCE * scale
            && method.asymmetry(0.0) <= MAX_ASYMMETRY
        {
            return Ok(method.centers(0.0).collect());
        }
        if let Some(on_iterate) = &mut on_iterate {
            on_iterate(method.centers(0.0).collect());
        }
        done = done.max((first / method.barrier).log(first / last)).min(1.0);
    }
    Err(Failure::Stalled(format!("it did not converge in {max_iterations} iterations")))
}
