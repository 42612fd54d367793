//! A whole solve, kept so that the mesh with a few vertices moved can be solved around those alone. See "Back to exact"
//! in `docs/methods.md`.
//!
//! A move disturbs the centres as a dipole does, less by the cube of the distance. Holding the far ones leaves an error
//! about as large as the change beside them. So a patch around the moved vertices is solved to the full tolerance, and
//! grows until the change on its rim is negligible. Every answer starts from the whole solve and none from another
//! patch, so errors do not add up.

use std::ptr;
use std::sync::{Arc, OnceLock};

use super::extra_unknowns::ExtraUnknowns;
use super::nearest_vertices::nearest_vertices;
use super::patch::{MARGIN, Patch, PatchSolution};
use super::solve::solve_with_fallback;
use super::{OPTIMIZING_STAGE, whole};
use crate::centers::{Centers, CentersError, PLACING_STAGE};
use crate::linear::tiled::Interrupted;
use crate::mesh::topology::{TopologyExt, sorted_unique};
use crate::mesh::{Point, TetMesh};
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// How many vertices around each moved one the first patch has.
const FIRST_PATCH_SIZE: usize = 1200;

/// The most that the centre of a face on the patch's rim may move, in its own edge lengths.
const MAX_RIM_CHANGE: f64 = 2e-4;

/// With more than this fraction of the vertices in the patch, a whole solve is the better choice.
const MAX_PATCH_FRACTION: f64 = 0.4;

/// A mesh with its optimized centres, from which those of the same mesh with a few vertices moved are found quickly.
pub struct Baseline {
    mesh: Arc<TetMesh>,
    centers: Centers,
    /// Unless the whole solve has handed these over, they are found when the first patch needs them.
    extra_unknowns: OnceLock<ExtraUnknowns>,
}

impl Baseline {
    /// Keeps `centers`, which must be the optimized ones of `mesh`.
    #[cfg(test)]
    pub(super) fn new(mesh: Arc<TetMesh>, centers: Centers) -> Self {
        Self { mesh, centers, extra_unknowns: OnceLock::new() }
    }

    /// Finds the optimized centres of `mesh` with the default solver, and keeps them. It also keeps what that solve
    /// has found of the mesh's handles, which saves the first patch from looking for them. `on_iterate` sees valid
    /// duals on the way to the optimum.
    pub fn compute(
        mesh: Arc<TetMesh>,
        progress: &Progress,
        on_iterate: Option<&mut dyn FnMut(Centers)>,
    ) -> Result<Self, CentersError> {
        progress.report(PLACING_STAGE, 0.0)?;
        let solution = solve_with_fallback(&*mesh, whole::MAX_ITERATIONS, progress, on_iterate)?;
        let extra_unknowns = solution.extra_unknowns.map(OnceLock::from).unwrap_or_default();
        Ok(Self { mesh, centers: solution.centers, extra_unknowns })
    }

    /// The centres of the whole solve.
    pub fn centers(&self) -> &Centers {
        &self.centers
    }

    /// The centres of the whole solve, if `mesh` has the very same tets and points.
    pub fn centers_if_unmoved(&self, mesh: &TetMesh) -> Option<&Centers> {
        let is_unmoved = self.shares_topology_with(mesh) && self.mesh.points() == mesh.points();
        is_unmoved.then_some(&self.centers)
    }

    /// The optimized centres of `mesh` from a patch, or `None` if no patch will do or a whole solve would be about as
    /// quick. They are within a few 1e-4 edge lengths of a whole solve's, and so are not the same bits.
    pub fn solve_by_patch(&self, mesh: &TetMesh, progress: &Progress) -> Result<Option<Centers>, Cancelled> {
        if !self.shares_topology_with(mesh) {
            return Ok(None);
        }
        match rayon::scope(|_| self.solve_growing_patches(mesh, progress)) {
            Ok(centers) => Ok(centers),
            Err(Interrupted::Cancelled(cancelled)) => Err(cancelled),
            Err(Interrupted::NotEnoughMemory(_)) => Ok(None),
        }
    }

    fn shares_topology_with(&self, mesh: &TetMesh) -> bool {
        ptr::eq(self.mesh.topology(), mesh.topology())
    }

    /// Where a vertex was in the whole solve, if `mesh` has it elsewhere.
    fn previous_position(&self, mesh: &TetMesh, vertex: usize) -> Option<Point> {
        let previous = self.mesh.points()[vertex];
        (previous != mesh.points()[vertex]).then_some(previous)
    }

    fn solve_growing_patches(
        &self,
        mesh: &TetMesh,
        progress: &Progress,
    ) -> Result<Option<Centers>, Interrupted> {
        let topology = mesh.topology();
        let has_moved = |&vertex: &usize| self.previous_position(mesh, vertex).is_some();
        let moved: Vec<usize> = topology.used_vertices().filter(has_moved).collect();
        if moved.is_empty() {
            return Ok(None);
        }

        let max_vertices = MAX_PATCH_FRACTION * topology.used_vertices().count() as f64;
        let mut size = FIRST_PATCH_SIZE;
        while (moved.len() * size) as f64 <= max_vertices {
            progress.report(OPTIMIZING_STAGE, 0.0)?;
            let vertices =
                sorted_unique(moved.iter().flat_map(|&vertex| nearest_vertices(topology, vertex, size)));
            let Some((patch, solution)) = self.solve_patch(mesh, &vertices, progress)? else { break };

            let excess = patch.largest_rim_change(&solution) / (MAX_RIM_CHANGE * patch.scale());
            if excess <= 1.0 {
                let mut centers = self.centers.clone();
                patch.apply(&solution, mesh, &moved, &mut centers);
                return Ok(Some(centers));
            }
            // The change on the rim falls about as one over the number of vertices.
            let growth = (1.5 * excess).max(2.0);
            size = (size as f64 * growth).min(max_vertices + 1.0) as usize + 1;
        }
        Ok(None)
    }

    /// Solves the patch of these ascending vertices, unless it has no solution or lacks unknowns that it needs.
    fn solve_patch(
        &self,
        mesh: &TetMesh,
        vertices: &[usize],
        progress: &Progress,
    ) -> Result<Option<(Patch, PatchSolution)>, Interrupted> {
        let solve = || {
            let patch =
                Patch::new(mesh, vertices, |vertex| self.previous_position(mesh, vertex), &self.centers);
            let outcome = patch.solve(|solver| solver.has_converged(patch.scale(), MARGIN), progress);
            (patch, outcome)
        };
        let ((patch, outcome), extra_unknowns) = rayon::join(solve, || self.extra_unknowns(progress));
        let solution = outcome?;
        let extra_unknowns = extra_unknowns?;

        let Some(solution) = solution else { return Ok(None) };
        if extra_unknowns.are_needed_by(mesh.topology(), vertices) {
            return Ok(None);
        }
        Ok(Some((patch, solution)))
    }

    fn extra_unknowns(&self, progress: &Progress) -> Result<&ExtraUnknowns, Cancelled> {
        if let Some(known) = self.extra_unknowns.get() {
            return Ok(known);
        }
        let found = ExtraUnknowns::of_mesh(&*self.mesh, progress)?;
        Ok(self.extra_unknowns.get_or_init(|| found))
    }
}
