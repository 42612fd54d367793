//! The plane of a cut, and where it meets the mesh's boundary.

use dualvol_core::internal::mesh::{FACE_CORNERS, TopologyExt};
use dualvol_core::mesh::{Point, Topology};
use nalgebra::Vector2;

use super::SourceMesh;
use crate::scene::cut::Cut;

/// A plane is moved toward its open side by this fraction of the mesh's extent, so that rounding does not decide
/// about what lies exactly on it, as a grid's vertices do.
const TIE_BREAK: f64 = 1e-9;

/// A plane with coordinates of its own. They are `x` and `y` within it, counterclockwise from the open side, and in
/// `z` the depth behind it. All three are in the mesh's units, and what is kept has a positive `z`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CutPlane {
    origin: Point,
    /// The directions of `x` and `y`, and the normal that points to the open side.
    axes: [Point; 3],
}

impl CutPlane {
    /// The plane through `origin` whose open side lies along the unit vector `normal`.
    pub fn new(origin: Point, normal: Point) -> Self {
        let first = Point::ith(normal.iamin(), 1.0).cross(&normal).normalize();
        Self { origin, axes: [first, normal.cross(&first), normal] }
    }

    /// The unit normal that points to the open side.
    pub fn normal(&self) -> Point {
        self.axes[2]
    }

    /// The plane's coordinates of a point of the mesh.
    pub fn coordinates(&self, point: Point) -> Point {
        let [x, y, height] = self.axes.map(|axis| axis.dot(&(point - self.origin)));
        Point::new(x, y, -height)
    }

    /// The point of the mesh that lies at a position in the plane.
    pub fn point_at(&self, position: Vector2<f64>) -> Point {
        self.origin + self.axes[0] * position.x + self.axes[1] * position.y
    }

    /// Where the line from a kept point to a removed one crosses the plane. Both are in the plane's coordinates.
    pub(crate) fn crossing(kept: Point, removed: Point) -> Vector2<f64> {
        kept.xy() + (removed.xy() - kept.xy()) * (kept.z / (kept.z - removed.z))
    }

    /// The segment in which the plane cuts a triangle, given in the plane's coordinates. If the triangle runs
    /// counterclockwise as seen from outside a solid, the solid lies to the segment's left.
    pub(crate) fn cut_triangle(corners: [Point; 3]) -> Option<[Vector2<f64>; 2]> {
        let mut start = None;
        let mut end = None;
        for corner in 0..3 {
            let from = corners[corner];
            let to = corners[(corner + 1) % 3];
            match [from.z > 0.0, to.z > 0.0] {
                [false, true] => start = Some(Self::crossing(to, from)),
                [true, false] => end = Some(Self::crossing(from, to)),
                _ => {}
            }
        }
        Some([start?, end?])
    }
}

impl SourceMesh {
    /// The plane of a cut, or the middle plane of a slab.
    pub fn cut_plane(&self, cut: &Cut) -> CutPlane {
        let normal = Point::from(cut.normal).normalize();
        let [low, high] = self.extent_along(normal);
        let along = low + cut.position * (high - low) - self.center().dot(&normal);
        let origin = self.center() + normal * along + cut.open_side() * (TIE_BREAK * (high - low));
        CutPlane::new(origin, cut.open_side())
    }

    /// The section through a point, across a unit normal.
    pub(crate) fn section_through(&self, point: Point, normal: Point) -> Cut {
        let [low, high] = self.extent_along(normal);
        Cut::section_at(normal, ((point.dot(&normal) - low) / (high - low)).clamp(0.0, 1.0))
    }

    /// The segments in which a plane cuts the boundary. They run counterclockwise around the mesh's section.
    pub(crate) fn outline_in(&self, plane: &CutPlane) -> Vec<[Vector2<f64>; 2]> {
        let coordinates = |vertex: usize| plane.coordinates(self.mesh.points()[vertex]);
        let triangles = self.boundary_triangles().iter();
        triangles.filter_map(|vertices| CutPlane::cut_triangle(vertices.map(coordinates))).collect()
    }

    /// The boundary's triangles, each counterclockwise from outside.
    pub(crate) fn boundary_triangles(&self) -> &[[usize; 3]] {
        self.boundary_triangles.get_or_init(|| boundary_triangles(self.mesh.topology()))
    }
}

fn boundary_triangles(topology: &Topology) -> Vec<[usize; 3]> {
    let mut triangles = Vec::new();
    for (vertices, faces) in topology.tets().iter().zip(topology.tet_faces()) {
        for opposite in (0..4).filter(|&opposite| topology.is_boundary_face(faces[opposite])) {
            triangles.push(FACE_CORNERS[opposite].map(|corner| vertices[corner]));
        }
    }
    triangles
}
