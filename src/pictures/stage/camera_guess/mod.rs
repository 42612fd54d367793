//! Guesses a camera for a mesh that comes with none, so that it is first seen standing up and from its most
//! telling side.
//!
//! The guess looks only at the mesh's boundary. `up_axis.rs` scores the six ways to stand it up, and `viewpoint.rs`
//! then scores eight directions around the best of them. Both look at the shape through coarse height maps.

mod boundary;
mod height_map;
mod up_axis;
mod viewpoint;

use dualvol_core::mesh::TetMesh;

use super::{SourceMesh, Stage};
use crate::scene::Scene;
use crate::scene::camera::Camera;
use crate::scene::view::Side;
use boundary::Boundary;

impl Stage {
    /// If the scene asks for its camera to be guessed, sets that and the choices that follow it.
    pub(crate) fn guess_camera(&self, scene: &mut Scene) {
        let Some(guess) = scene.requests.camera_guess.take() else {
            return;
        };
        scene.camera =
            Camera { orthographic: scene.camera.orthographic, ..self.source.overview_camera().clone() };
        if guess.cut_normal {
            scene.view.cut.normal = scene.camera.facing_axis(self.source.size()).into();
        }
        if guess.pin_side {
            scene.view.eigenvector.pin_side = Side::under(scene.camera.up);
        }
    }
}

impl SourceMesh {
    /// The camera that the mesh opens with. The built-in meshes were made for the default one.
    pub(crate) fn overview_camera(&self) -> &Camera {
        self.overview_camera.get_or_init(|| match self.reference.builtin_name() {
            Some(_) => Camera::default(),
            None => camera_for(&self.mesh),
        })
    }
}

fn camera_for(mesh: &TetMesh) -> Camera {
    let boundary = Boundary::of(mesh);
    viewpoint::best_view(&boundary, up_axis::best_up_axis(&boundary))
}

#[cfg(test)]
mod tests {
    use dualvol_core::mesh::{Point, grid};

    use super::*;
    use crate::scene::camera::UpAxis;
    use crate::scene::choice::Choice;

    /// The unit grid, bent by `shape` into something that stands along z, and then stood along `up`.
    fn standing_mesh(up: UpAxis, shape: impl Fn(Point) -> Point) -> TetMesh {
        let grid = grid(6).unwrap();
        let [right, up, front] = up.axes();
        let position = |point: &Point| {
            let bent = shape(point - Point::new(0.5, 0.5, 0.0));
            let stood = right * bent.x - front * bent.y + up * bent.z;
            // The guess must not depend on the mesh's units or offset.
            stood * 40.0 + Point::repeat(900.0)
        };
        TetMesh::new(grid.points().iter().map(position).collect(), grid.tets().to_vec()).unwrap()
    }

    #[test]
    fn a_leaning_spire_stands_on_its_base_along_any_axis() {
        let spire = |at: Point| {
            let width = 0.2 + at.z * 0.5 - at.z * at.z * 0.68;
            Point::new(at.x * width + 0.1 * at.z * at.z, at.y * width * 1.2, at.z * (1.0 - 0.1 * at.x.abs()))
        };
        for &up in UpAxis::ALL {
            assert_eq!(camera_for(&standing_mesh(up, spire)).up, up);
        }
    }

    #[test]
    fn a_box_keeps_the_usual_camera_and_a_plate_lies_flat() {
        assert_eq!(camera_for(&grid(2).unwrap()), Camera::default());

        let plate = |at: Point| Point::new(at.x, 0.7 * at.y, 0.04 * at.z);
        let camera = camera_for(&standing_mesh(UpAxis::Y, plate));
        assert_eq!(camera.up, UpAxis::Y);
        assert!(camera.elevation > 30.0);
    }

    #[test]
    fn a_thin_fin_is_seen_from_its_broad_side() {
        let fin = |at: Point| Point::new(at.x * (0.2 - 0.15 * at.z), at.y * (1.0 - 0.8 * at.z), at.z);
        let camera = camera_for(&standing_mesh(UpAxis::Z, fin));
        let [_, _, toward] = camera.axes();
        assert_eq!(camera.up, UpAxis::Z);
        assert!(toward.x.abs() > 0.7, "{camera:?}");
    }
}
