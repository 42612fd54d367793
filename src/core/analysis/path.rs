//! One vertex's mass as it moves, at a cost that hardly grows with the mesh.

use rayon::prelude::*;

use crate::centers::{Centers, CentersError, Method, Options, Solver, largest_inside_blend};
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Point, TetMesh};
use crate::operators::vertex_mass;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// A method that couples all tets is solved on as many whole rings around the vertex as fit in this many
/// tets, so a mesh of no more is solved whole. `hot` is cheaper a tet, and its weights reach further.
const OPTIMIZED_TETS: usize = 600;
const HOT_TETS: usize = 5000;

/// The mass of `vertex` at each position, or NaN where a tet would be flat or inverted.
///
/// It is exact, except that on a large mesh `optimized` and `hot` see only a few rings around the vertex.
pub fn mass_along_path(
    mesh: &TetMesh,
    vertex: usize,
    positions: &[Point],
    method: Method,
    options: &Options,
    progress: &Progress,
) -> Result<Vec<f64>, CentersError> {
    if vertex >= mesh.points().len() || !mesh.topology().is_used(vertex) {
        return Err(CentersError::Invalid(format!("point {vertex} is in no tet, so it has no mass")));
    }
    let tets = match method {
        Method::Optimized => rings(mesh, vertex, OPTIMIZED_TETS),
        Method::Hot => rings(mesh, vertex, HOT_TETS),
        _ => mesh.topology().vertex_tets(vertex).to_vec(),
    };
    let patch = submesh(mesh, &tets);
    let own = mesh.topology().vertices_of(&tets).partition_point(|&other| other < vertex);
    let blend_elsewhere =
        (method == Method::Blend && options.blend.is_none()).then(|| blend_outside(mesh, &patch, &tets));

    let mass_at = |&position: &Point| {
        progress.report("following the mass", 0.0)?;
        let mut points = patch.points().to_vec();
        points[own] = position;
        let Ok(moved) = patch.with_points(points) else { return Ok(f64::NAN) };
        let blend = blend_elsewhere.map(|share| share.min(largest_inside_blend(&moved))).or(options.blend);
        // Both solvers have the same answer, and only one is quick enough to follow a hand.
        let options = Options { solver: Solver::Auto, blend };
        Ok(vertex_mass(&moved, &Centers::compute_with(&moved, method, &options, &Progress::default())?, own))
    };
    positions.par_iter().map(mass_at).collect()
}

/// The most rings of tets around `vertex` that fit in `limit`, and at least one.
fn rings(mesh: &TetMesh, vertex: usize, limit: usize) -> Vec<usize> {
    let topology = mesh.topology();
    let mut tets = topology.vertex_tets(vertex).to_vec();
    loop {
        let wider = topology.tets_around(&topology.vertices_of(&tets));
        if wider.len() == tets.len() || wider.len() > limit {
            return tets;
        }
        tets = wider;
    }
}

/// These tets on their own, with their vertices numbered in the same order.
fn submesh(mesh: &TetMesh, tets: &[usize]) -> TetMesh {
    let vertices = mesh.topology().vertices_of(tets);
    let renumber = |vertex| vertices.partition_point(|&other| other < vertex);
    let points = vertices.iter().map(|&vertex| mesh.points()[vertex]).collect();
    TetMesh::new(points, tets.iter().map(|&tet| mesh.tets()[tet].map(renumber)).collect())
        .expect("some tets of a valid mesh are a valid mesh")
}

/// The largest blend that the tets outside the patch allow.
fn blend_outside(mesh: &TetMesh, patch: &TetMesh, patch_tets: &[usize]) -> f64 {
    let overall = largest_inside_blend(mesh);
    if overall == 1.0 || overall < largest_inside_blend(patch) {
        return overall;
    }
    let others: Vec<usize> =
        (0..mesh.tets().len()).filter(|tet| patch_tets.binary_search(tet).is_err()).collect();
    if others.is_empty() { 1.0 } else { largest_inside_blend(&submesh(mesh, &others)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builtin;
    use crate::mesh::motion::{reach, shortest_edge};
    use crate::mesh::tet_mesh::TetMeshExt;
    use crate::mesh::{grid, jittered};

    /// The largest difference from solving the whole mesh at each position, as a share of the mass.
    fn error(mesh: &TetMesh, vertex: usize, method: Method) -> f64 {
        let step = Point::new(0.6, -0.3, 0.5) * shortest_edge(mesh, vertex);
        let positions =
            [-0.2, 0.0, 0.15].map(|along| reach(mesh, vertex, mesh.points()[vertex] + step * along).position);
        let found =
            mass_along_path(mesh, vertex, &positions, method, &Options::default(), &Progress::default());
        let mut moved = mesh.clone();
        let errors = positions.into_iter().zip(found.unwrap()).map(|(position, mass)| {
            moved.set_point(vertex, position);
            (mass / vertex_mass(&moved, &Centers::compute(&moved, method).unwrap(), vertex) - 1.0).abs()
        });
        errors.max_by(f64::total_cmp).unwrap()
    }

    #[test]
    fn a_small_mesh_gives_every_method_s_own_mass() {
        let mut dented = jittered(&grid(4).unwrap(), 1, 0.02);
        // This vertex's own tets decide the blend at rest, but not all along the path.
        dented.set_point(62, dented.points()[62] + Point::new(0.03, -0.015, 0.025));
        for (mesh, vertex) in [(&dented, 62), (&dented, 0), (&builtin::families::morph(0.8), 3)] {
            for &method in Method::ALL {
                assert!(error(mesh, vertex, method) < 1e-12, "{method} at {vertex}");
            }
        }
    }

    #[test]
    fn a_large_mesh_gives_nearly_the_global_methods_mass() {
        let mesh = jittered(&grid(10).unwrap(), 1, 0.2);
        for vertex in [4, 665] {
            for &method in Method::ALL {
                let tolerance = if matches!(method, Method::Optimized | Method::Hot) { 1e-2 } else { 1e-12 };
                let error = error(&mesh, vertex, method);
                assert!(error < tolerance, "{method} at {vertex}: {error}");
            }
        }
    }

    #[test]
    fn an_inverting_position_has_no_mass_and_a_bad_vertex_is_refused() {
        let (mesh, positions) = (grid(2).unwrap(), [Point::repeat(0.5), Point::repeat(1.5)]);
        let follow = |vertex| {
            mass_along_path(
                &mesh,
                vertex,
                &positions,
                Method::Optimized,
                &Options::default(),
                &Progress::default(),
            )
        };
        assert!(
            matches!(follow(13).unwrap()[..], [rest, beyond] if (rest - 0.125).abs() < 1e-15 && beyond.is_nan())
        );
        assert!(follow(27).is_err());
    }
}
