//! Finds a vertex of any mesh whose mass jumps under `alexa` when it moves a little.
//!
//! A few hundred vertices are each walked along the given directions in equal steps. A jump is a step over which
//! the mass changes far more than over the others, and the walk with the largest wins.

use dualvol_core::centers::{Method, Options};
use dualvol_core::internal::analysis::mass_along_path;
use dualvol_core::internal::mesh::{TetMeshExt, TopologyExt, limit_move, shortest_edge};
use dualvol_core::internal::numbers::quantiles;
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::mesh::{Point, TetMesh};
use dualvol_core::progress::{Cancelled, Progress};
use rayon::prelude::*;

use super::sweep::evenly_spaced;
use crate::scene::nudges::Walk;

/// At most this many vertices are tried, spread through the mesh.
const MAX_CANDIDATES: usize = 400;
const STEPS_PER_WALK: u32 = 24;
/// A jump by a smaller fraction of the mass is not worth showing to a class.
const LEAST_JUMP: f64 = 0.005;
/// A vertex must be free to go this many times as far as its walk takes it.
const CLEARANCE: f64 = 1.2;

/// The walk along one of `directions` with the largest jump, between the displacements `-span` and `span`. It is
/// `None` if no walk that is tried has a jump.
pub(super) fn find_jumping_walk(
    mesh: &TetMesh,
    directions: &[Point],
    span: f64,
    progress: &Progress,
) -> Result<Option<Walk>, Cancelled> {
    let on_boundary = mesh.topology().boundary_vertex_mask();
    let (outer, inner): (Vec<usize>, Vec<usize>) =
        mesh.topology().used_vertices().partition(|&vertex| on_boundary[vertex]);

    // An inner vertex is better, because its move leaves the mesh's volume as it is.
    for vertices in [inner, outer] {
        let walks = candidate_walks(mesh, &vertices, directions);
        if let Some(walk) = best_walk(mesh, walks, span, progress)? {
            return Ok(Some(walk));
        }
    }
    Ok(None)
}

/// The walks along each direction, for an even selection of `vertices`.
fn candidate_walks(mesh: &TetMesh, vertices: &[usize], directions: &[Point]) -> Vec<Walk> {
    let stride = vertices.len().div_ceil(MAX_CANDIDATES).max(1);
    let mut walks = Vec::new();
    for &vertex in vertices.iter().step_by(stride) {
        let length = shortest_edge(mesh, vertex);
        for direction in directions {
            walks.push(Walk { vertex, unit_offset: direction * length });
        }
    }
    walks
}

/// The walk with the largest jump, unless even that is too small.
fn best_walk(
    mesh: &TetMesh,
    walks: Vec<Walk>,
    span: f64,
    progress: &Progress,
) -> Result<Option<Walk>, Cancelled> {
    let measure = |&walk: &Walk| {
        progress.report("looking for a jump", 0.5)?;
        Ok(largest_jump(mesh, walk, span))
    };
    let jumps = walks.par_iter().map(measure).collect::<Result<Vec<f64>, Cancelled>>()?;

    match walks.into_iter().zip(jumps).max_by(|(_, a), (_, b)| a.total_cmp(b)) {
        Some((walk, jump)) if jump > LEAST_JUMP => Ok(Some(walk)),
        _ => Ok(None),
    }
}

/// The largest jump of the mass along a walk, as a fraction of the barycentric mass. It is 0 if a tet is in the way.
fn largest_jump(mesh: &TetMesh, Walk { vertex, unit_offset }: Walk, span: f64) -> f64 {
    let position_at = |displacement: f64| mesh.points()[vertex] + unit_offset * displacement;
    let is_blocked = |end: f64| limit_move(mesh, vertex, position_at(CLEARANCE * end)).blocking_tet.is_some();
    if is_blocked(-span) || is_blocked(span) {
        return 0.0;
    }

    let positions: Vec<Point> =
        evenly_spaced(-span..=span, STEPS_PER_WALK).into_iter().map(position_at).collect();
    let masses =
        mass_along_path(mesh, vertex, &positions, Method::Alexa, &Options::default(), &Progress::default())
            .unwrap_or_default();
    let changes = masses.array_windows().map(|[before, after]| (after - before).abs());
    let Some([usual, largest]) = quantiles(changes, [0.75, 1.0]) else {
        return 0.0;
    };
    // The change that most steps have is a slope, and is no part of the jump.
    (largest - 2.0 * usual) / mesh.barycentric_mass(vertex)
}
