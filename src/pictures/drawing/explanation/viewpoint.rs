//! Chooses the side from which an explanation is seen best.

use std::f64::consts::TAU;

use dualvol_core::internal::mesh::{TopologyExt, area_vectors};
use dualvol_core::internal::numbers::quantiles;
use dualvol_core::internal::quality::dihedral_angles;
use dualvol_core::mesh::{Geometry, Point};

use super::pen::other_corners;
use super::{Explanation, Topic, cell, tensor, weight};
use crate::scene::camera::Camera;
use crate::stage::Dual;
use crate::stage::flaws::POOR_ANGLE;

/// A flat tet is seen this many degrees off its own plane, so that it looks thin and still looks like a tet.
const TILT: f64 = 17.0;
/// A tensor's tet is seen more from above, since its face centres lie in its plane.
const TENSOR_TILT: f64 = 32.0;
/// How many directions around a tet are tried.
const DIRECTIONS: u32 = 24;

/// The area vector of a tet's largest face.
pub(in crate::drawing) fn broadest_face(corners: &[Point; 4]) -> Point {
    let areas = area_vectors(corners);
    areas.into_iter().max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or(areas[0])
}

impl Explanation<'_> {
    /// Turns the camera to the side that shows the guilty tet's flatness, or a face straight on.
    pub(in crate::drawing) fn turn_camera(&self, camera: &mut Camera) {
        let mesh = &*self.stage.mesh;
        let corners = mesh.tet_corners(self.guilty_tet);
        let broadest = broadest_face(&corners);
        let [_, _, toward_viewer] = camera.axes();
        let facing = |direction: Point| direction.normalize() * direction.dot(&toward_viewer).signum();

        let direction = match self.topic {
            Topic::Construction => return,
            Topic::Tensor => self.best_around(camera, broadest, TENSOR_TILT),
            Topic::Cell(_) => {
                let [least_angle, _] = dihedral_angles(&corners);
                let axis = if least_angle < POOR_ANGLE {
                    broadest
                } else {
                    self.way_to_center().unwrap_or(broadest)
                };
                self.best_around(camera, axis, TILT)
            }
            Topic::Face(face) => {
                let [a, b, c] = mesh.face_corners(face);
                facing((b - a).cross(&(c - a)))
            }
            Topic::Weight(ends) => {
                // Along the opposite edge, the angle there is seen at its true size.
                let edge = weight::corners_of(mesh, self.guilty_tet, ends);
                let [from, to] = other_corners(edge).map(|corner| corners[corner]);
                let along_edge = (corners[edge[1]] - corners[edge[0]]).normalize();
                let across = facing(to - from - along_edge * along_edge.dot(&(to - from)));
                across + along_edge * 0.45 + across.cross(&along_edge) * 0.3
            }
        };
        camera.look_from_direction(direction);
    }

    /// The way to the guilty centre in the pane where it is furthest out, if it is outside in any.
    fn way_to_center(&self) -> Option<Point> {
        let guilty_center = |dual: &&Dual| {
            let dual = self.tet_dual(dual, self.guilty_tet);
            if let Topic::Cell(vertex) = self.topic {
                return cell::guilty_center(
                    &dual,
                    self.stage.mesh.topology().corner_of(self.guilty_tet, vertex),
                );
            }
            let [furthest, ..] = tensor::face_centers(&dual);
            furthest
        };
        let centers = self.duals.iter().map(guilty_center);
        let furthest = centers
            .filter(|center| !center.is_inside)
            .max_by(|a, b| a.distance().total_cmp(&b.distance()))?;
        Some(furthest.position - furthest.home)
    }

    /// Of the directions that lie `tilt` degrees off the plane across `axis`, the one from which the guilty tet looks
    /// widest and the arrow to its centre longest. Those from steeply above or below count for less.
    fn best_around(&self, camera: &Camera, axis: Point, tilt: f64) -> Point {
        let axis = axis.normalize();
        let first = Point::ith(axis.iamin(), 1.0).cross(&axis).normalize();
        let second = axis.cross(&first);
        let corners = self.stage.mesh.tet_corners(self.guilty_tet);
        let [_, up, _] = camera.up.axes();
        let arrow = self.way_to_center().map(|way| way.normalize());

        let direction = |step: u32| {
            let (sine, cosine) = (TAU * f64::from(step) / f64::from(DIRECTIONS)).sin_cos();
            (first * cosine + second * sine + axis * tilt.to_radians().tan()).normalize()
        };
        let score = |direction: &Point| {
            let across = axis.cross(direction).normalize();
            let along_across = corners.iter().map(|corner| (corner - corners[0]).dot(&across));
            let width = quantiles(along_across, [0.0, 1.0]).map_or(0.0, |[low, high]| high - low);
            let arrow_length = arrow.map_or(1.0, |arrow| arrow.cross(direction).norm());
            width * arrow_length * (1.0 - 0.2 * direction.dot(&up).powi(2))
        };
        (0..DIRECTIONS).map(direction).max_by(|a, b| score(a).total_cmp(&score(b))).unwrap_or(first)
    }
}
