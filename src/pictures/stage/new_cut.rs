//! Places a new cut where the mesh has most to show, and turns the camera to its open side.

use dualvol_core::internal::numbers::quantiles;
use dualvol_core::mesh::Point;

use super::SourceMesh;
use crate::scene::camera::Camera;
use crate::scene::cut::{Cut, CutShape};
use crate::scene::requests::NewCut;

/// The positions that are tried along each axis, from the middle outward.
const POSITIONS: [f64; 7] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
/// A later plane must be this many times as good as an earlier one, so that a plain shape is cut through its middle.
const CLEAR_ADVANTAGE: f64 = 1.15;
/// What is left of a plane's score if it is seen edge on, when the camera may turn to it and when it may not.
const EDGE_ON_SCORE_IF_TURNING: f64 = 0.75;
const EDGE_ON_SCORE_IF_FIXED: f64 = 0.1;
/// A camera that looks at the open side from no more degrees off its normal than this stays where it is.
const WIDEST_ANGLE: f64 = 40.0;
/// Any other camera comes this near to the normal, in degrees, from where the cut is still seen to be a solid's.
const TURNED_ANGLE: f64 = 32.0;

impl SourceMesh {
    /// Makes the choices that the user has left open about a new cut.
    pub fn arrange_new_cut(&self, cut: &mut Cut, camera: &mut Camera, request: NewCut) {
        if request.is_placed_freely {
            self.place_cut(cut, camera, request.may_turn_camera);
        }
        if request.may_turn_camera {
            self.turn_to_open_side(cut, camera);
        }
    }

    fn place_cut(&self, cut: &mut Cut, camera: &Camera, may_turn_camera: bool) {
        let [_, _, toward_viewer] = camera.axes();
        match cut.shape {
            CutShape::Plane | CutShape::Slab => {
                let edge_on_score =
                    if may_turn_camera { EDGE_ON_SCORE_IF_TURNING } else { EDGE_ON_SCORE_IF_FIXED };
                self.place_plane(cut, toward_viewer, edge_on_score);
            }
            CutShape::Sphere => cut.center = self.nearest_boundary_point(toward_viewer),
            CutShape::None | CutShape::Peel => {}
        }
    }

    /// Tries planes across the three axes, those that face the viewer first, and takes the best.
    fn place_plane(&self, cut: &mut Cut, toward_viewer: Point, edge_on_score: f64) {
        let mut axes = [0, 1, 2];
        axes.sort_by(|&a, &b| toward_viewer[b].abs().total_cmp(&toward_viewer[a].abs()));

        let mut best_score = 0.0;
        for axis in axes {
            let normal = Point::ith(axis, toward_viewer[axis].signum()).into();
            let facing = edge_on_score + (1.0 - edge_on_score) * toward_viewer[axis].abs();
            for position in POSITIONS {
                let score = facing * self.how_much_shows(&Cut { normal, position, ..Cut::default() });
                if score > CLEAR_ADVANTAGE * best_score {
                    best_score = score;
                    cut.normal = normal;
                    cut.position = position;
                }
            }
        }
    }

    /// Scores a plane by the area of its section and by how far that reaches, so that a cut along an axle and through
    /// its wheels beats one through a single wheel.
    fn how_much_shows(&self, cut: &Cut) -> f64 {
        let outline = self.outline_in(&self.cut_plane(cut));
        let area: f64 = outline.iter().map(|[from, to]| from.perp(to) / 2.0).sum();
        let extent = |axis: usize| {
            quantiles(outline.iter().map(|[from, _]| from[axis]), [0.0, 1.0])
                .map_or(0.0, |[low, high]| high - low)
        };
        area.max(0.0).sqrt() * extent(0).hypot(extent(1))
    }

    /// The boundary vertex that is nearest to an eye just outside the mesh, in fractions of the bounding box.
    fn nearest_boundary_point(&self, toward_viewer: Point) -> [f64; 3] {
        let eye = self.center() + toward_viewer * self.half_diagonal();
        let distance = |point: &Point| (point - eye).norm();
        let nearest = self.outer_points.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        self.fractions_of_bounds(nearest.unwrap_or(&self.center()))
    }

    /// Turns the camera as little as it takes to look into the cut, and has it frame what the cut leaves.
    fn turn_to_open_side(&self, cut: &Cut, camera: &mut Camera) {
        let [_, _, toward_viewer] = camera.axes();
        let open_side = match cut.shape {
            CutShape::Plane => Some(cut.open_side()),
            // A slab is open on both sides.
            CutShape::Slab => Some(cut.open_side() * cut.open_side().dot(&toward_viewer).signum()),
            CutShape::Sphere if !cut.invert => {
                (self.point_in_bounds(cut.center) - self.center()).try_normalize(0.1 * self.half_diagonal())
            }
            CutShape::Sphere | CutShape::None | CutShape::Peel => None,
        };
        let Some(open_side) = open_side else { return };
        camera.framing = None;
        camera.frames_cut = true;
        if open_side.angle(&toward_viewer).to_degrees() <= WIDEST_ANGLE {
            return;
        }

        let sideways = toward_viewer - open_side * open_side.dot(&toward_viewer);
        let sideways = sideways.try_normalize(1e-9).unwrap_or(camera.axes()[0]);
        let (sine, cosine) = TURNED_ANGLE.to_radians().sin_cos();
        camera.look_from_direction(open_side * cosine + sideways * sine);
    }
}

#[cfg(test)]
mod tests {
    use dualvol_core::progress::Progress;

    use super::*;
    use crate::scene::MeshReference;

    fn arranged(name: &str, mut cut: Cut, is_placed_freely: bool) -> (Cut, Camera) {
        let source = SourceMesh::load(&MeshReference::builtin(name), &Progress::default()).unwrap();
        let mut camera = Camera::default();
        source.arrange_new_cut(&mut cut, &mut camera, NewCut { is_placed_freely, may_turn_camera: true });
        (cut, camera)
    }

    #[test]
    fn a_plain_shape_is_cut_through_its_front_and_a_flat_one_along_its_length() {
        let plane = Cut { shape: CutShape::Plane, ..Cut::default() };
        for name in ["grid:4", "heart", "ball"] {
            assert_eq!(arranged(name, plane.clone(), true), (plane.clone(), Camera::default()), "{name}");
        }
        for name in ["wrench", "torus"] {
            let (cut, _) = arranged(name, plane.clone(), true);
            assert_eq!(cut.normal, [0.0, 0.0, 1.0], "{name}");
        }
    }

    #[test]
    fn the_camera_turns_to_any_open_side() {
        for normal in [[0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 0.0, -1.0], [1.0, 2.0, 3.0]] {
            for invert in [false, true] {
                let plane = Cut { shape: CutShape::Plane, normal, invert, ..Cut::default() };
                let (cut, camera) = arranged("heart", plane.clone(), false);
                assert_eq!(cut, plane);
                assert!(cut.open_side().angle(&camera.axes()[2]).to_degrees() <= WIDEST_ANGLE);
            }
        }
    }
}
