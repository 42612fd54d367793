//! The edge form solved for a whole mesh: it is set up, and the interior-point method runs until it has converged.
//! See "The solver" in `docs/methods.md`.

use super::OPTIMIZING_STAGE;
use super::edge_form::EdgeForm;
use super::extra_unknowns::ExtraUnknowns;
use super::face_shape::FaceShape;
use super::face_state::FaceState;
use super::failure::SolveFailure;
use super::fans::FanFace;
use super::interior_point::{InteriorPoint, final_barrier};
use super::start::Start;
use super::tiling::TILE_FACES;
use crate::linear::memory::check_fits;
use crate::mesh::Geometry;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

const SET_UP_STAGE: &str = "numbering edges";

/// After this many iterations the solver counts as stalled.
pub(super) const MAX_ITERATIONS: usize = 80;

/// The first barrier is this times the square of [`Start::centroid_fraction`].
const FIRST_BARRIER: f64 = 0.05;

/// The solver's peak memory, with a factor of the usual fill. Fuller factors are checked as they grow.
const BYTES_PER_FACE: u64 = 600;

/// Conjugate gradients magnify rounding up to their tolerance. On up to this many faces much tighter solves cost
/// little, and the answer then follows the vertices smoothly to nine digits, as the lessons' plots need.
const FEW_FACES: usize = 1000;

/// The size of the tiles once the factor has filled up. The order of elimination then decides the factor's size, and
/// smaller tiles make a better order.
const FILLED_TILE_FACES: usize = 800;

/// The fraction of the time that passes before the first iteration.
const SET_UP_FRACTION: f64 = 0.15;

/// Returns the optimal face centres, and the mesh's extra unknowns. `on_iterate` sees symmetric centres, inside their
/// faces, on the way.
pub(super) fn solve(
    mesh: &dyn Geometry,
    start: &Start,
    max_iterations: usize,
    progress: &Progress,
    mut on_iterate: Option<impl FnMut(Vec<[f64; 3]>)>,
) -> Result<(Vec<[f64; 3]>, ExtraUnknowns), SolveFailure> {
    let face_count = mesh.topology().faces().len();
    check_size(face_count)?;
    let (mut solver, extra_unknowns) = set_up(mesh, start, progress)?;

    let scale = start.centroid_fraction;
    let first_barrier = solver.barrier();
    let mut fraction_done = 0.0_f64;
    let mut may_retile = face_count > 2 * FILLED_TILE_FACES;
    for _ in 0..max_iterations {
        progress
            .report(OPTIMIZING_STAGE, (SET_UP_FRACTION + (0.99 - SET_UP_FRACTION) * fraction_done) as f32)?;
        solver.iterate(progress)?;
        if !solver.barrier().is_finite() {
            return Err(SolveFailure::Stalled("a step was not finite".into()));
        }
        if solver.has_converged(scale, 0.0) {
            return Ok((solver.centers(0.0), extra_unknowns));
        }

        if let Some(on_iterate) = &mut on_iterate {
            on_iterate(solver.centers(0.0));
        }
        if may_retile && solver.is_factor_filled() {
            solver = with_smaller_tiles(solver, mesh, progress)?;
            may_retile = false;
        }
        fraction_done = fraction_done.max(estimate_fraction_done(first_barrier, solver.barrier(), scale));
    }
    Err(SolveFailure::Stalled(format!("it did not converge in {max_iterations} iterations")))
}

/// Refuses a mesh with more faces than can be numbered, or than fit in the memory.
fn check_size(face_count: usize) -> Result<(), SolveFailure> {
    if face_count >= FanFace::MAX_FACES {
        return Err(SolveFailure::refused(format!("it takes fewer than {} faces", FanFace::MAX_FACES)));
    }
    check_fits(BYTES_PER_FACE * face_count as u64)?;
    Ok(())
}

/// Builds the edge form, and puts the solver at `start`.
fn set_up(
    mesh: &dyn Geometry,
    start: &Start,
    progress: &Progress,
) -> Result<(InteriorPoint, ExtraUnknowns), Cancelled> {
    progress.report(SET_UP_STAGE, 0.0)?;
    let (mut form, extra_unknowns) = EdgeForm::of_mesh(mesh, TILE_FACES, progress)?;
    if mesh.topology().faces().len() <= FEW_FACES {
        form.system.tighten_tolerances();
    }

    progress.report(SET_UP_STAGE, (0.8 * SET_UP_FRACTION) as f32)?;
    let barrier = FIRST_BARRIER * start.centroid_fraction * start.centroid_fraction;
    let first_state =
        |face: usize, shape: &FaceShape| FaceState::new(shape, shape.to_frame(start.centers[face]), barrier);
    let solver = InteriorPoint::new(form, barrier, first_state, progress)?;
    Ok((solver, extra_unknowns))
}

/// The solver at the same iterate, with tiles of [`FILLED_TILE_FACES`].
fn with_smaller_tiles(
    solver: InteriorPoint,
    mesh: &dyn Geometry,
    progress: &Progress,
) -> Result<InteriorPoint, Cancelled> {
    let barrier = solver.barrier();
    let states = solver.into_states();
    let (form, _) = EdgeForm::of_mesh(mesh, FILLED_TILE_FACES, progress)?;
    InteriorPoint::new(form, barrier, |face, _| states[face], progress)
}

/// The fraction of the iterations' time that has passed, judged by how far the barrier has fallen.
fn estimate_fraction_done(first_barrier: f64, barrier: f64, scale: f64) -> f64 {
    let fraction_of_digits =
        (first_barrier / barrier).log(first_barrier / final_barrier(scale)).clamp(0.0, 1.0);
    // Each iteration gains more digits than the one before, so the time goes about as their root.
    fraction_of_digits.powf(0.6)
}
