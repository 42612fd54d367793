//! How a mesh that comes with no camera is first seen: standing up, from its most telling side.

mod relief;
mod stance;

use dualvol_core::internal::mesh::{FACE_CORNERS, TopologyExt, centroid, signed_volume};
use dualvol_core::mesh::{Geometry, Point, TetMesh};

use super::Stage;
use crate::scene::Scene;
use crate::scene::camera::Camera;
use crate::scene::view::Side;

/// A mesh's boundary, moved and scaled into the unit ball.
struct Hull {
    /// Counterclockwise from outside.
    triangles: Vec<[Point; 3]>,
    center_of_mass: Point,
}

impl Hull {
    fn of(mesh: &TetMesh) -> Self {
        let [low, high] = mesh.bounds();
        let place = |corner: Point| (corner - (low + high) / 2.0) / ((high - low).norm() / 2.0);
        let (topology, mut triangles, mut moment, mut volume) =
            (mesh.topology(), Vec::new(), Point::zeros(), 0.0);
        for (tet, faces) in topology.tet_faces().iter().enumerate() {
            let corners = mesh.tet_corners(tet).map(place);
            moment += centroid(&corners) * signed_volume(&corners);
            volume += signed_volume(&corners);
            let outer = (0..4).filter(|&opposite| topology.is_boundary_face(faces[opposite]));
            triangles.extend(outer.map(|opposite| FACE_CORNERS[opposite].map(|corner| corners[corner])));
        }
        Self { triangles, center_of_mass: moment / volume }
    }

    fn camera(&self) -> Camera {
        relief::best_view(self, stance::up_axis(self))
    }
}

impl Stage {
    /// Settles what the scene has left to be guessed.
    pub fn pose(&self, scene: &mut Scene) {
        let Some(guess) = scene.guess.take() else { return };
        scene.camera =
            Camera { orthographic: scene.camera.orthographic, ..Hull::of(&self.source.mesh).camera() };
        if guess.cut_normal {
            scene.view.cut.normal = scene.camera.facing_axis(self.source.size()).into();
        }
        if guess.pin_side {
            scene.view.eigenvector.pin_side = Side::under(scene.camera.up);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::camera::UpAxis;
    use crate::scene::choice::Choice;

    /// The unit grid, bent by `shape` into something that stands along z, and then stood along `up`.
    fn stood(up: UpAxis, shape: impl Fn(Point) -> Point) -> TetMesh {
        let (grid, [right, up, front]) = (dualvol_core::mesh::grid(6).unwrap(), up.axes());
        let place = |point: &Point| shape(point - Point::new(0.5, 0.5, 0.0));
        let points = grid.points().iter().map(place).map(|at| right * at.x - front * at.y + up * at.z);
        TetMesh::new(points.map(|point| point * 40.0 + Point::repeat(900.0)).collect(), grid.tets().to_vec())
            .unwrap()
    }

    #[test]
    fn a_leaning_spire_stands_on_its_base_along_any_axis() {
        let spire = |at: Point| {
            let width = 0.2 + at.z * 0.5 - at.z * at.z * 0.68;
            Point::new(at.x * width + 0.1 * at.z * at.z, at.y * width * 1.2, at.z * (1.0 - 0.1 * at.x.abs()))
        };
        for &up in UpAxis::ALL {
            assert_eq!(Hull::of(&stood(up, spire)).camera().up, up);
        }
    }

    #[test]
    fn a_box_keeps_the_usual_camera_and_a_plate_lies_flat() {
        assert_eq!(Hull::of(&dualvol_core::mesh::grid(2).unwrap()).camera(), Camera::default());
        let plate = Hull::of(&stood(UpAxis::Y, |at| Point::new(at.x, 0.7 * at.y, 0.04 * at.z))).camera();
        assert!(plate.up == UpAxis::Y && plate.elevation > 30.0);
    }

    #[test]
    fn a_thin_fin_is_seen_from_its_broad_side() {
        let fin = |at: Point| Point::new(at.x * (0.2 - 0.15 * at.z), at.y * (1.0 - 0.8 * at.z), at.z);
        let camera = Hull::of(&stood(UpAxis::Z, fin)).camera();
        assert!(camera.up == UpAxis::Z && camera.axes()[2].x.abs() > 0.7, "{camera:?}");
    }
}
