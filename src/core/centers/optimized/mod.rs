//! The optimized dual: face centres inside their faces, as near the circumcentres as symmetric tensors
//! allow. `docs/methods.md` derives both forms of the problem.

pub(crate) mod baseline;
mod clumps;
mod drag;
mod edge_form;
mod face;
mod face_state;
mod faces;
mod fans;
mod handles;
mod interior_point;
mod paper_form;
mod patch;
#[cfg(test)]
mod tests;
mod vertex_graph;
mod whole;

pub(super) use drag::follow_vertex;

use super::{Centers, CentersError, LocalRule, Solver, blend};
use crate::linear::memory::TooLarge;
use crate::linear::tiled::Interrupted;
use crate::mesh::Geometry;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

const STAGE: &str = "optimizing centres";

/// A circumcentre that is outside by no more than this is outside only by rounding.
const ROUNDING: f64 = 1e-11;

/// Why a solver gave no answer.
#[derive(Debug)]
enum Failure {
    /// No other solver would do better.
    Final(CentersError),
    Stalled(String),
}

impl From<Cancelled> for Failure {
    fn from(cancelled: Cancelled) -> Self {
        Self::Final(cancelled.into())
    }
}

impl Failure {
    fn refused(reason: impl ToString) -> Self {
        Self::Final(CentersError::SolverFailed(reason.to_string()))
    }
}

impl From<TooLarge> for Failure {
    fn from(error: TooLarge) -> Self {
        Self::refused(error)
    }
}

impl From<Interrupted> for Failure {
    fn from(error: Interrupted) -> Self {
        match error {
            Interrupted::Cancelled(cancelled) => cancelled.into(),
            Interrupted::TooLarge(error) => error.into(),
        }
    }
}

impl From<Failure> for CentersError {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Final(error) => error,
            Failure::Stalled(reason) => Self::SolverFailed(reason),
        }
    }
}

/// Symmetric face centres that are strictly inside: a blend of circumcentres and centroids.
struct Start {
    centers: Vec<[f64; 3]>,
    /// The centroids' share. It is 1 on most meshes and tiny on a nearly perfect grid, where both solvers
    /// take it as their unit and so lose no digits.
    retreat: f64,
}

impl Start {
    /// `None` if the circumcentres are inside, and so are the answer.
    fn new(circumcenters: &[[f64; 3]]) -> Option<Self> {
        let excess = -circumcenters.as_flattened().iter().fold(0.0_f64, |lowest, &value| lowest.min(value));
        let retreat = (9.0 * excess).min(1.0);
        let centers = circumcenters.iter().map(|&center| blend::center(center, 1.0 - retreat));
        (excess > ROUNDING).then(|| Self { centers: centers.collect(), retreat })
    }
}

pub(super) fn centers(
    mesh: &dyn Geometry,
    solver: Solver,
    progress: &Progress,
    on_iterate: Option<&mut dyn FnMut(Centers)>,
) -> Result<Centers, CentersError> {
    centers_by(mesh, |start, tets| match solver {
        Solver::Clarabel => paper_form::solve(mesh, start, "auto", progress),
        Solver::Auto => {
            let on_iterate = on_iterate.map(|on_iterate| {
                move |faces| on_iterate(Centers { edges: None, faces, tets: tets.to_vec() })
            });
            let outcome = whole::solve(mesh, start, whole::MAX_ITERATIONS, progress, on_iterate);
            or_clarabel(outcome, mesh, start, progress)
        }
    })
}

/// The paper's form, with the factorization that Clarabel calls `back_end`.
pub fn clarabel_centers(
    mesh: &dyn Geometry,
    back_end: &str,
    progress: &Progress,
) -> Result<Centers, CentersError> {
    centers_by(mesh, |start, _| paper_form::solve(mesh, start, back_end, progress))
}

/// Snapped tet centres, and face centres from `solve` unless the circumcentres will do.
fn centers_by(
    mesh: &dyn Geometry,
    solve: impl FnOnce(&Start, &[[f64; 4]]) -> Result<Vec<[f64; 3]>, Failure>,
) -> Result<Centers, CentersError> {
    let tets = LocalRule::Snapping.tet_centers(mesh);
    let circumcenters = LocalRule::Blend(1.0).face_centers(mesh);
    let faces = match Start::new(&circumcenters) {
        Some(start) => solve(&start, &tets)?,
        None => circumcenters,
    };
    Ok(Centers { edges: None, faces, tets })
}

fn or_clarabel(
    outcome: Result<Vec<[f64; 3]>, Failure>,
    mesh: &dyn Geometry,
    start: &Start,
    progress: &Progress,
) -> Result<Vec<[f64; 3]>, Failure> {
    let Err(Failure::Stalled(reason)) = outcome else { return outcome };
    progress
        .warn(format!("the fast solver gave up ({reason}), so Clarabel takes over, which is much slower"));
    paper_form::solve(mesh, start, "auto", progress)
}
