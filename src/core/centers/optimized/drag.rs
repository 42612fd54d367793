//! Follows one dragged vertex, with a small patch that is solved only roughly. If the patch has no feasible point, a
//! larger one is tried. See "Dragging a vertex" in `docs/methods.md`.

use super::interior_point::InteriorPoint;
use super::nearest_vertices::nearest_vertices;
use super::patch::{MARGIN, Patch};
use crate::centers::{Centers, CentersError};
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Point, TetMesh};
use crate::progress::Progress;

/// How many vertices the patch has at each attempt. The first is two or three rings of a typical mesh.
const PATCH_SIZES: [usize; 3] = [96, 300, 800];

/// What a move may add to a tensor's asymmetry. Nearly every move adds none.
const MAX_ASYMMETRY: f64 = 1e-14;

/// The solve ends once the barrier has fallen to this fraction of the first. The held edges put the centres about
/// 1e-3 off the optimum, so more would be wasted.
const BARRIER_REDUCTION: f64 = 1e-5;

/// Updates `centers`, which were symmetric and inside when `vertex` was at `previous`, and returns every
/// tet with a changed corner or centre, ascending. On an error they are unchanged.
pub(in crate::centers) fn follow_vertex(
    mesh: &TetMesh,
    vertex: usize,
    previous: Point,
    centers: &mut Centers,
) -> Result<Vec<usize>, CentersError> {
    let topology = mesh.topology();
    if !topology.is_used(vertex) {
        return Ok(Vec::new());
    }
    let previous_position = |other: usize| (other == vertex).then_some(previous);
    for size in PATCH_SIZES {
        let vertices = nearest_vertices(topology, vertex, size);
        let patch = Patch::new(mesh, &vertices, previous_position, centers);
        let final_barrier = BARRIER_REDUCTION * patch.first_barrier();
        let is_done = |solver: &InteriorPoint| solver.has_reached(final_barrier, MAX_ASYMMETRY, MARGIN);
        if let Ok(Some(solution)) = patch.solve(is_done, &Progress::default()) {
            patch.apply(&solution, mesh, &[vertex], centers);
            return Ok(patch.tets(topology));
        }

        let is_whole_component = vertices.len() < size;
        if is_whole_component {
            break;
        }
    }
    Err(CentersError::SolverFailed(format!("no patch around vertex {vertex} can follow its move")))
}
