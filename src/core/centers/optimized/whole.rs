//! The edge form solved for a whole mesh.

use super::edge_form::{EdgeForm, TILE_FACES};
use super::face::FaceShape;
use super::face_state::FaceState;
use super::fans::Blade;
use super::interior_point::{InteriorPoint, Standing};
use super::{Failure, STAGE, Start};
use crate::linear::memory::check_fits;
use crate::mesh::Geometry;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// Barriers are over the square of the start's retreat from the circumcentres.
const FIRST_BARRIER: f64 = 0.05;

/// Where a bound is reached with no pressure, the error is about its square root.
const FINAL_BARRIER: f64 = 1e-11;

/// The same for the worst face, which a mean over a million would hide.
const MAX_PRODUCT: f64 = 2e-8;

/// The objective's distance from its optimum, as a share of it.
const MAX_RELATIVE_GAP: f64 = 2e-8;

/// This falls with the barrier, and is only reached later if rounding has spoilt the steps.
const MAX_ASYMMETRY: f64 = 1e-12;

pub(super) const MAX_ITERATIONS: usize = 80;

/// The solver's peak, with a factor of the usual fill. Fuller ones are checked as they grow.
const BYTES_PER_FACE: u64 = 600;

/// Conjugate gradients magnify rounding up to their tolerance. On so few faces much closer solves cost little,
/// and the answer then follows the vertices smoothly to nine digits, as the lessons' plots need.
const FEW_FACES: usize = 1000;

/// Where the factor fills up, the order of elimination decides its size, and smaller tiles make a better one.
const FILLED_TILE_FACES: usize = 800;

/// The share of the time that passes before the first iteration.
const SET_UP_SHARE: f64 = 0.15;

impl InteriorPoint {
    /// Whether every face is at the optimum on its own scale, for a start that retreated by `retreat`.
    pub(super) fn has_converged(&self, retreat: f64, margin: f64) -> bool {
        let Standing { barrier, worst_product, relative_gap, is_balanced, .. } = self.standing;
        is_balanced
            && barrier <= FINAL_BARRIER * retreat * retreat
            && worst_product <= MAX_PRODUCT * retreat * retreat
            && relative_gap <= MAX_RELATIVE_GAP
            && self.is_symmetric(MAX_ASYMMETRY, margin)
    }
}

/// The optimal face centres. `on_iterate` sees symmetric ones, inside their faces, on the way.
pub(super) fn solve(
    mesh: &dyn Geometry,
    start: &Start,
    max_iterations: usize,
    progress: &Progress,
    mut on_iterate: Option<impl FnMut(Vec<[f64; 3]>)>,
) -> Result<Vec<[f64; 3]>, Failure> {
    let face_count = mesh.topology().faces().len();
    if face_count >= Blade::MAX_FACES {
        return Err(Failure::refused(format!("it takes fewer than {} faces", Blade::MAX_FACES)));
    }
    check_fits(BYTES_PER_FACE * face_count as u64)?;
    progress.report("numbering edges", 0.0)?;
    let mut form = EdgeForm::of_mesh(mesh, TILE_FACES, progress)?;
    if face_count <= FEW_FACES {
        form.system.solve_closely();
    }
    progress.report("numbering edges", (0.8 * SET_UP_SHARE) as f32)?;
    let barrier = FIRST_BARRIER * start.retreat * start.retreat;
    let state =
        |face: usize, shape: &FaceShape| FaceState::new(shape, shape.to_frame(start.centers[face]), barrier);
    let mut method = InteriorPoint::new(form, barrier, state, progress)?;

    let (first, last) = (method.standing.barrier, FINAL_BARRIER * start.retreat * start.retreat);
    let (mut done, mut may_cut_finer) = (0.0_f64, face_count > 2 * FILLED_TILE_FACES);
    for _ in 0..max_iterations {
        progress.report(STAGE, (SET_UP_SHARE + (0.99 - SET_UP_SHARE) * done) as f32)?;
        method.iterate(progress)?;
        if !method.standing.barrier.is_finite() {
            return Err(Failure::Stalled("a step was not finite".into()));
        }
        if method.has_converged(start.retreat, 0.0) {
            return Ok(method.centers(0.0));
        }
        if let Some(on_iterate) = &mut on_iterate {
            on_iterate(method.centers(0.0));
        }
        if may_cut_finer && method.is_filled() {
            let (barrier, states) = (method.standing.barrier, method.into_states());
            let form = EdgeForm::of_mesh(mesh, FILLED_TILE_FACES, progress)?;
            (method, may_cut_finer) =
                (InteriorPoint::new(form, barrier, |face, _| states[face], progress)?, false);
        }
        // Each iteration gains more digits than the one before, so the time goes about as their root.
        let digits = (first / method.standing.barrier).log(first / last).clamp(0.0, 1.0);
        done = done.max(digits.powf(0.6));
    }
    Err(Failure::Stalled(format!("it did not converge in {max_iterations} iterations")))
}
