//! Finds a vertex of any mesh whose mass jumps under `alexa` when it moves a little.

use dualvol_core::centers::{Method, Options};
use dualvol_core::internal::analysis::mass_along_path;
use dualvol_core::internal::mesh::{TetMeshExt, TopologyExt, reach, shortest_edge};
use dualvol_core::internal::numbers::quantiles;
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::mesh::{Point, TetMesh};
use dualvol_core::progress::{Cancelled, Progress};
use rayon::prelude::*;

use super::sweep::evenly;

/// So many vertices, spread through the mesh, are tried.
const CANDIDATES: usize = 400;
const STEPS: u32 = 24;
/// A smaller share of the mass is no jump to show a class.
const LEAST_JUMP: f64 = 0.005;

/// The vertex, and its shortest edge as a vector along one of `directions`. It can go `span` of that to either side.
pub(super) fn find(
    mesh: &TetMesh,
    directions: &[Point],
    span: f64,
    progress: &Progress,
) -> Result<Option<(usize, Point)>, Cancelled> {
    let on_boundary = mesh.topology().boundary_vertices();
    // An inner vertex is better: its move leaves the mesh's volume as it is.
    for is_outer in [false, true] {
        let vertices: Vec<usize> =
            mesh.topology().used_vertices().filter(|&vertex| on_boundary[vertex] == is_outer).collect();
        let tried = vertices.par_iter().step_by(vertices.len().div_ceil(CANDIDATES).max(1));
        let walks = tried.flat_map_iter(|&vertex| {
            directions.iter().map(move |way| (vertex, way * shortest_edge(mesh, vertex)))
        });
        let measure = |walk| {
            progress.report("looking for a jump", 0.5).map(|()| (largest_jump(mesh, walk, span), walk))
        };
        let measured = walks.map(measure).collect::<Result<Vec<_>, _>>()?;
        let best =
            measured.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(jump, _)| jump > LEAST_JUMP);
        if let Some((_, walk)) = best {
            return Ok(Some(walk));
        }
    }
    Ok(None)
}

/// As a share of the barycentric mass; 0 where a tet is in the way.
fn largest_jump(mesh: &TetMesh, (vertex, way): (usize, Point), span: f64) -> f64 {
    let place = |along: f64| mesh.points()[vertex] + way * along;
    if [-span, span].iter().any(|&end| reach(mesh, vertex, place(1.2 * end)).blocking_tet.is_some()) {
        return 0.0;
    }
    let positions: Vec<Point> = evenly(-span..=span, STEPS).into_iter().map(place).collect();
    let masses =
        mass_along_path(mesh, vertex, &positions, Method::Alexa, &Options::default(), &Progress::default());
    let masses = masses.unwrap_or_default();
    // What every step has is a slope.
    let steps = quantiles(masses.windows(2).map(|pair| (pair[1] - pair[0]).abs()), [0.75, 1.0]);
    steps.map_or(0.0, |[usual, largest]| (largest - 2.0 * usual) / mesh.barycentric_mass(vertex))
}
