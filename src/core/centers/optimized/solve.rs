//! The optimized centres of a whole mesh: chooses the solver, and falls back on Clarabel if the fast one stalls.

use super::extra_unknowns::ExtraUnknowns;
use super::failure::SolveFailure;
use super::start::Start;
use super::{paper_form, whole};
use crate::centers::local_rule::LocalRule;
use crate::centers::{Centers, CentersError, Solver};
use crate::mesh::Geometry;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// The name that lets Clarabel choose its own factorization.
const DEFAULT_BACK_END: &str = "auto";

/// The optimized centres. With the fast solver, `on_iterate` sees valid duals on the way to them.
pub(in crate::centers) fn centers(
    mesh: &dyn Geometry,
    solver: Solver,
    progress: &Progress,
    on_iterate: Option<&mut dyn FnMut(Centers)>,
) -> Result<Centers, CentersError> {
    match solver {
        Solver::Clarabel => clarabel_centers(mesh, DEFAULT_BACK_END, progress),
        Solver::Auto => Ok(solve_with_fallback(mesh, whole::MAX_ITERATIONS, progress, on_iterate)?.centers),
    }
}

/// The optimized centres from Clarabel on the paper's form, with the factorization that Clarabel calls `back_end`.
pub fn clarabel_centers(
    mesh: &dyn Geometry,
    back_end: &str,
    progress: &Progress,
) -> Result<Centers, CentersError> {
    let mut centers = unconstrained_centers(mesh);
    if let Some(start) = Start::new(&centers.faces) {
        centers.faces = paper_form::solve(mesh, &start, back_end, progress)?;
    }
    Ok(centers)
}

/// What [`solve_with_fallback`] finds.
pub(super) struct Solution {
    pub centers: Centers,
    /// The mesh's extra unknowns, if the centres came from the edge form, which finds those on its way.
    pub extra_unknowns: Option<ExtraUnknowns>,
}

/// Runs the fast solver for at most `max_iterations`, and then Clarabel if that has not converged.
pub(super) fn solve_with_fallback(
    mesh: &dyn Geometry,
    max_iterations: usize,
    progress: &Progress,
    on_iterate: Option<&mut dyn FnMut(Centers)>,
) -> Result<Solution, CentersError> {
    let mut centers = unconstrained_centers(mesh);
    let Some(start) = Start::new(&centers.faces) else {
        return Ok(Solution { centers, extra_unknowns: None });
    };

    let tets = &centers.tets;
    let on_face_centers = on_iterate
        .map(|on_iterate| move |faces| on_iterate(Centers { edges: None, faces, tets: tets.clone() }));
    match whole::solve(mesh, &start, max_iterations, progress, on_face_centers) {
        Ok((faces, extra_unknowns)) => {
            centers.faces = faces;
            Ok(Solution { centers, extra_unknowns: Some(extra_unknowns) })
        }
        Err(SolveFailure::Stalled(reason)) => {
            progress.warn(format!(
                "the fast solver gave up ({reason}), so Clarabel takes over, which is much slower"
            ));
            centers.faces = paper_form::solve(mesh, &start, DEFAULT_BACK_END, progress)?;
            Ok(Solution { centers, extra_unknowns: None })
        }
        Err(SolveFailure::Fatal(error)) => Err(error),
    }
}

/// Snapped tet centres, which are final, and the faces' circumcentres, which are final if they are all inside.
fn unconstrained_centers(mesh: &dyn Geometry) -> Centers {
    let tets = LocalRule::Snapping.tet_centers(mesh);
    let faces = LocalRule::CIRCUMCENTERS.face_centers(mesh);
    Centers { edges: None, faces, tets }
}
