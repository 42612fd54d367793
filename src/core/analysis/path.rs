//! One vertex's mass as it moves along a path, at a cost that hardly grows with the mesh.
//!
//! The tets near the vertex are copied into a small mesh of their own, the patch, which is solved at each position.

use rayon::prelude::*;

use crate::centers::{Centers, CentersError, Method, Options, Solver, largest_inside_blend};
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Point, TetMesh};
use crate::operators::vertex_mass;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// The most tets in the patch for `optimized`, which couples all tets. A mesh of no more is solved whole.
const MAX_OPTIMIZED_TETS: usize = 600;

/// The same for `hot`, which costs less for each tet, and whose weights reach further.
const MAX_HOT_TETS: usize = 5000;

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
    let patch = PathPatch::new(mesh, vertex, method, options);
    positions
        .par_iter()
        .map(|&position| {
            progress.report("following the mass", 0.0)?;
            patch.mass_at(position)
        })
        .collect()
}

/// The tets that decide the moving vertex's mass under one method, as a mesh of their own.
struct PathPatch {
    mesh: TetMesh,
    /// The moving vertex's number in the patch.
    vertex: usize,
    method: Method,
    /// The blend that the caller has fixed, if any.
    given_blend: Option<f64>,
    /// If the blend is to be the largest possible, the largest that the tets outside the patch allow.
    outside_blend: Option<f64>,
}

impl PathPatch {
    fn new(whole: &TetMesh, vertex: usize, method: Method, options: &Options) -> Self {
        let tets = match method {
            Method::Optimized => rings_of_tets(whole, vertex, MAX_OPTIMIZED_TETS),
            Method::Hot => rings_of_tets(whole, vertex, MAX_HOT_TETS),
            _ => whole.topology().vertex_tets(vertex).to_vec(),
        };
        let mesh = submesh(whole, &tets);
        let vertex = whole.topology().vertices_of(&tets).partition_point(|&other| other < vertex);

        let is_blend_automatic = method == Method::Blend && options.blend.is_none();
        let outside_blend =
            if is_blend_automatic { Some(largest_blend_outside(whole, &mesh, &tets)) } else { None };
        Self { mesh, vertex, method, given_blend: options.blend, outside_blend }
    }

    /// The vertex's mass at a position, or NaN if a tet would be flat or inverted.
    fn mass_at(&self, position: Point) -> Result<f64, CentersError> {
        let mut points = self.mesh.points().to_vec();
        points[self.vertex] = position;
        let Ok(moved) = self.mesh.with_points(points) else {
            return Ok(f64::NAN);
        };

        let blend = match self.outside_blend {
            Some(outside_blend) => Some(outside_blend.min(largest_inside_blend(&moved))),
            None => self.given_blend,
        };
        // Both solvers have the same answer, and only the default one is quick enough to follow the pointer.
        let options = Options { solver: Solver::Auto, blend };
        let centers = Centers::compute_with(&moved, self.method, &options, &Progress::default())?;
        Ok(vertex_mass(&moved, &centers, self.vertex))
    }
}

/// The tets of as many whole rings around `vertex` as fit in `max_tets`, and of at least one ring.
fn rings_of_tets(mesh: &TetMesh, vertex: usize, max_tets: usize) -> Vec<usize> {
    let topology = mesh.topology();
    let mut tets = topology.vertex_tets(vertex).to_vec();
    loop {
        let wider = topology.tets_around(&topology.vertices_of(&tets));
        if wider.len() == tets.len() || wider.len() > max_tets {
            return tets;
        }
        tets = wider;
    }
}

/// A mesh of only these tets. Its vertices are numbered afresh, in the same order.
fn submesh(mesh: &TetMesh, tets: &[usize]) -> TetMesh {
    let vertices = mesh.topology().vertices_of(tets);
    let renumber = |vertex| vertices.partition_point(|&other| other < vertex);
    let points = vertices.iter().map(|&vertex| mesh.points()[vertex]).collect();
    let tets = tets.iter().map(|&tet| mesh.tets()[tet].map(renumber)).collect();
    TetMesh::new(points, tets).expect("some tets of a valid mesh are a valid mesh")
}

/// The largest blend that the tets outside the patch allow.
fn largest_blend_outside(mesh: &TetMesh, patch: &TetMesh, patch_tets: &[usize]) -> f64 {
    // Unless a tet of the patch is what limits the whole mesh's blend, that blend is the answer.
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
    use crate::builtin::families::morph;
    use crate::mesh::motion::{limit_move, shortest_edge};
    use crate::mesh::tet_mesh::TetMeshExt;
    use crate::mesh::{grid, jittered};

    fn follow(
        mesh: &TetMesh,
        vertex: usize,
        positions: &[Point],
        method: Method,
    ) -> Result<Vec<f64>, CentersError> {
        mass_along_path(mesh, vertex, positions, method, &Options::default(), &Progress::default())
    }

    /// The largest difference from solving the whole mesh at each position, as a fraction of the mass.
    fn largest_error(mesh: &TetMesh, vertex: usize, method: Method) -> f64 {
        let start = mesh.points()[vertex];
        let step = Point::new(0.6, -0.3, 0.5) * shortest_edge(mesh, vertex);
        let positions =
            [-0.2, 0.0, 0.15].map(|along| limit_move(mesh, vertex, start + step * along).position);
        let masses = follow(mesh, vertex, &positions, method).unwrap();

        let mut moved = mesh.clone();
        let mut errors = Vec::new();
        for (position, mass) in positions.into_iter().zip(masses) {
            moved.set_point(vertex, position);
            let exact = vertex_mass(&moved, &Centers::compute(&moved, method).unwrap(), vertex);
            errors.push((mass / exact - 1.0).abs());
        }
        errors.into_iter().max_by(f64::total_cmp).unwrap()
    }

    #[test]
    fn a_small_mesh_gives_every_method_s_own_mass() {
        let mut dented = jittered(&grid(4).unwrap(), 1, 0.02);
        // This vertex's own tets decide the blend at rest, but not all along the path.
        dented.set_point(62, dented.points()[62] + Point::new(0.03, -0.015, 0.025));
        for (mesh, vertex) in [(&dented, 62), (&dented, 0), (&morph(0.8), 3)] {
            for &method in Method::ALL {
                assert!(largest_error(mesh, vertex, method) < 1e-12, "{method} at {vertex}");
            }
        }
    }

    #[test]
    fn a_large_mesh_gives_nearly_the_global_methods_mass() {
        let mesh = jittered(&grid(10).unwrap(), 1, 0.2);
        for vertex in [4, 665] {
            for &method in Method::ALL {
                let tolerance = if matches!(method, Method::Optimized | Method::Hot) { 1e-2 } else { 1e-12 };
                let error = largest_error(&mesh, vertex, method);
                assert!(error < tolerance, "{method} at {vertex}: {error}");
            }
        }
    }

    #[test]
    fn an_inverting_position_has_no_mass_and_a_bad_vertex_is_refused() {
        let mesh = grid(2).unwrap();
        let positions = [Point::repeat(0.5), Point::repeat(1.5)];
        let masses = follow(&mesh, 13, &positions, Method::Optimized).unwrap();
        assert_eq!(masses.len(), 2);
        assert!((masses[0] - 0.125).abs() < 1e-15);
        assert!(masses[1].is_nan());
        assert!(follow(&mesh, 27, &positions, Method::Optimized).is_err());
    }
}
