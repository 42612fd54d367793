//! A scene's mesh as it was read, with the measurements that no nudge or method changes.

mod checks;
mod elements;
mod plane;
mod reading;

use std::sync::OnceLock;

use dualvol_core::internal::mesh::{FACE_CORNERS, TetMeshExt, TopologyExt, shortest_edge};
use dualvol_core::internal::numbers::quantiles;
use dualvol_core::internal::palette;
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::mesh::{Geometry, Point, TetMesh, Topology};
use dualvol_core::progress::Progress;
use rayon::prelude::*;

use crate::quantities::RegionEntry;
use crate::scene::camera::Camera;
use crate::scene::{MeshReference, SceneError};
pub use elements::Lens;
pub(crate) use elements::Neighborhood;
pub use plane::CutPlane;
use reading::{HashedMesh, read_mesh};

/// The typical edge is estimated from about this many vertices.
const EDGE_SAMPLE_COUNT: usize = 2000;

/// A mesh as it was read, and what depends on nothing else.
pub struct SourceMesh {
    /// The scene's reference to the mesh, with the hash of what was read.
    pub reference: MeshReference,
    pub mesh: TetMesh,
    /// The least and the greatest corner of the bounding box.
    pub bounds: [Point; 2],
    /// For each vertex, an sRGB colour for its cell that is unlike its neighbours'.
    pub cell_colors: Vec<[u8; 3]>,
    /// The median of the vertices' shortest edges.
    pub typical_edge: f64,
    /// The positions of the boundary's vertices, or of all vertices if the mesh has no boundary.
    pub outer_points: Vec<Point>,
    /// About how wide each vertex's cell is. For a boundary vertex, this is the width that shows on the boundary.
    pub cell_widths: Vec<f64>,
    pub regions: Vec<RegionEntry>,
    /// Only a peeling cut needs the depths, so they are computed on first use.
    depths: OnceLock<Vec<u32>>,
    /// Likewise, only planes and slabs need these.
    boundary_triangles: OnceLock<Vec<[usize; 3]>>,
    /// The camera that the mesh opens with, which is guessed on first use.
    pub(super) overview_camera: OnceLock<Camera>,
}

impl SourceMesh {
    pub fn load(reference: &MeshReference, progress: &Progress) -> Result<Self, SceneError> {
        let HashedMesh { mesh, sha256 } = read_mesh(reference, progress)?;
        progress.report("colouring the cells", 0.5).map_err(SceneError::new)?;

        let vertex_count = mesh.topology().vertex_count();
        Ok(Self {
            reference: MeshReference { fallback: None, sha256, ..reference.clone() },
            bounds: mesh.bounds(),
            cell_colors: palette::cell_colors(mesh.topology()),
            typical_edge: typical_edge(&mesh),
            outer_points: outer_points(&mesh),
            cell_widths: (0..vertex_count).into_par_iter().map(|vertex| cell_width(&mesh, vertex)).collect(),
            regions: mesh.regions().map(RegionEntry::all).unwrap_or_default(),
            depths: OnceLock::new(),
            boundary_triangles: OnceLock::new(),
            overview_camera: OnceLock::new(),
            mesh,
        })
    }

    /// The centre of the bounding box.
    pub fn center(&self) -> Point {
        let [low, high] = self.bounds;
        (low + high) / 2.0
    }

    /// The sides of the bounding box.
    pub fn size(&self) -> Point {
        let [low, high] = self.bounds;
        high - low
    }

    /// Half the diagonal of the bounding box.
    pub fn half_diagonal(&self) -> f64 {
        self.size().norm() / 2.0
    }

    /// The point at these fractions of the bounding box, which runs from 0 to 1 along each axis.
    pub fn point_in_bounds(&self, fractions: [f64; 3]) -> Point {
        let [low, high] = self.bounds;
        low + (high - low).component_mul(&Point::from(fractions))
    }

    /// The inverse of [`point_in_bounds`](Self::point_in_bounds).
    pub fn fractions_of_bounds(&self, point: &Point) -> [f64; 3] {
        let [low, high] = self.bounds;
        (point - low).component_div(&(high - low)).into()
    }

    /// A position, moved and scaled so that the mesh lies in the unit ball. There 32-bit floats lose nothing to
    /// the mesh's units or offset.
    pub fn normalized(&self, position: Point) -> Point {
        (position - self.center()) / self.half_diagonal()
    }

    /// The least and greatest of `point · direction` over the mesh.
    pub(crate) fn extent_along(&self, direction: Point) -> [f64; 2] {
        let mut low = f64::INFINITY;
        let mut high = f64::NEG_INFINITY;
        for point in &self.outer_points {
            let along = point.dot(&direction);
            low = low.min(along);
            high = high.max(along);
        }
        [low, high]
    }

    /// How many edges each vertex is from the boundary.
    pub fn depths(&self) -> &[u32] {
        self.depths.get_or_init(|| depths_from_boundary(self.mesh.topology()))
    }
}

fn typical_edge(mesh: &TetMesh) -> f64 {
    let topology = mesh.topology();
    let stride = (topology.vertex_count() / EDGE_SAMPLE_COUNT).max(1);
    let edges = topology.used_vertices().step_by(stride).map(|vertex| shortest_edge(mesh, vertex));
    quantiles(edges, [0.5]).map_or(1.0, |[median]| median)
}

/// The positions of the boundary's vertices, or of all vertices if the mesh has no boundary.
fn outer_points(mesh: &TetMesh) -> Vec<Point> {
    let topology = mesh.topology();
    let on_boundary = topology.boundary_vertex_mask();
    let is_closed = !on_boundary.contains(&true);
    let outer = topology.used_vertices().filter(|&vertex| on_boundary[vertex] || is_closed);
    outer.map(|vertex| mesh.points()[vertex]).collect()
}

/// Estimates a cell's width from the area of the boundary around its vertex, or else from the volume around it.
fn cell_width(mesh: &TetMesh, vertex: usize) -> f64 {
    let topology = mesh.topology();
    let mut area = 0.0;
    for &tet in topology.vertex_tets(vertex) {
        // The faces at a corner are those opposite the other three corners.
        for opposite in FACE_CORNERS[topology.corner_of(tet, vertex)] {
            let face = topology.tet_faces()[tet][opposite];
            if topology.is_boundary_face(face) {
                // Each vertex of a triangle gets a third of its area.
                let [a, b, c] = mesh.face_corners(face);
                area += (b - a).cross(&(c - a)).norm() / 6.0;
            }
        }
    }
    if area > 0.0 { area.sqrt() } else { mesh.barycentric_mass(vertex).cbrt() }
}

/// Searches inward from the boundary, one ring of vertices at a time. A vertex that is never reached has depth 0.
fn depths_from_boundary(topology: &Topology) -> Vec<u32> {
    let on_boundary = topology.boundary_vertex_mask();
    let mut depths = vec![0; on_boundary.len()];
    let mut ring: Vec<usize> = topology.used_vertices().filter(|&vertex| on_boundary[vertex]).collect();
    for depth in 1.. {
        ring = topology.vertices_of(&topology.tets_around(&ring));
        ring.retain(|&vertex| !on_boundary[vertex] && depths[vertex] == 0);
        if ring.is_empty() {
            break;
        }
        for &vertex in &ring {
            depths[vertex] = depth;
        }
    }
    depths
}
