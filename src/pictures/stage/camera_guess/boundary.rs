//! The part of a mesh that a camera is guessed from.

use dualvol_core::internal::mesh::{FACE_CORNERS, TopologyExt, centroid, signed_volume};
use dualvol_core::internal::numbers::quantiles;
use dualvol_core::mesh::{Geometry, Point, TetMesh};

/// A mesh's boundary, moved and scaled into the unit ball.
pub(super) struct Boundary {
    /// The corners of each triangle run counterclockwise, as seen from outside.
    pub triangles: Vec<[Point; 3]>,
    /// The centre of mass of the solid that the boundary encloses.
    pub center_of_mass: Point,
}

impl Boundary {
    pub(super) fn of(mesh: &TetMesh) -> Self {
        let [low, high] = mesh.bounds();
        let center = (low + high) / 2.0;
        let radius = (high - low).norm() / 2.0;
        let topology = mesh.topology();

        let mut triangles = Vec::new();
        let mut moment = Point::zeros();
        let mut total_volume = 0.0;
        for (tet, faces) in topology.tet_faces().iter().enumerate() {
            let corners = mesh.tet_corners(tet).map(|corner| (corner - center) / radius);
            let volume = signed_volume(&corners);
            moment += centroid(&corners) * volume;
            total_volume += volume;

            for (&face, face_corners) in faces.iter().zip(FACE_CORNERS) {
                if topology.is_boundary_face(face) {
                    triangles.push(face_corners.map(|corner| corners[corner]));
                }
            }
        }
        Self { triangles, center_of_mass: moment / total_volume }
    }

    /// The corners of all triangles. A vertex occurs once for each triangle that it is in.
    pub(super) fn corners(&self) -> impl Iterator<Item = &Point> {
        self.triangles.iter().flatten()
    }

    /// The least and greatest of `corner · direction`. It is `None` if the boundary is empty.
    pub(super) fn extent_along(&self, direction: Point) -> Option<[f64; 2]> {
        quantiles(self.corners().map(|corner| corner.dot(&direction)), [0.0, 1.0])
    }
}
