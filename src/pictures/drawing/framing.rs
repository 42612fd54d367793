//! Finds the points that a camera must keep in view when it has no framing of its own.

use dualvol_core::centers::Centers;
use dualvol_core::internal::mesh::area_vectors;
use dualvol_core::mesh::{Geometry, Point};
use dualvol_core::operators::cell_surface;

use crate::scene::Scene;
use crate::scene::camera::{Camera, Framing};
use crate::scene::view::{Element, Shape};
use crate::stage::{SourceMesh, Stage};

/// A point that hangs lower than this above the ground, in radii, casts a shadow too dark to be cut off.
const DARK_SHADOW_HEIGHT: f64 = 0.25;

/// A cell's spikes are framed as far as this many times the size of its surroundings.
const LONGEST_SPIKE: f64 = 2.5;
/// A spike is framed as if it were this much longer, since it ends a little short of the circumcentre that
/// pulls it out.
const SPIKE_ALLOWANCE: f64 = 1.1;
/// The degrees of azimuth and elevation by which a close-up turns away from a tet's broadest face.
const CLOSE_UP_TURN: [f64; 2] = [20.0, 10.0];

impl Stage {
    /// The camera for a scene that isolates `element`, centred on it. It keeps a cell's spikes in view, and
    /// looks at a flat tet's broad side.
    pub fn close_up(&self, scene: &Scene, element: Element) -> Camera {
        let mut camera = scene.camera.clone();
        let mut points = self.source.framed_points(scene);
        let middle = self.source.middle_of(element).unwrap_or(points[0]);

        match element {
            Element::Vertex(vertex) => {
                if let Some(dual) = self.dual(scene.recipe(scene.leading_method())) {
                    self.add_spikes(&mut points, &dual.centers, vertex, middle);
                }
            }
            Element::Tet(tet) => self.face_broad_side(&mut camera, tet),
            Element::Face(_) => {}
        }
        Camera { framing: Some(camera.fit_around(middle, &points)), ..camera }
    }

    /// Adds the corners of a vertex's cell to the `points` that surround it.
    fn add_spikes(&self, points: &mut Vec<Point>, centers: &Centers, vertex: usize, middle: Point) {
        let radius = points.iter().map(|point| (point - middle).norm()).fold(0.0, f64::max);
        let reach = LONGEST_SPIKE * radius;
        for triangle in cell_surface(&self.mesh, centers, vertex) {
            for corner in triangle.corners {
                points.push(middle + (corner - middle).cap_magnitude(reach) * SPIKE_ALLOWANCE);
            }
        }
    }

    /// Turns the camera to a tet's largest face, from the side that it is on already, and a little beyond.
    fn face_broad_side(&self, camera: &mut Camera, tet: usize) {
        let areas = area_vectors(&self.mesh.tet_corners(tet));
        let broadest = areas.into_iter().max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or(areas[0]);
        let [_, _, toward_viewer] = camera.axes();
        camera.look_from_direction(broadest * broadest.dot(&toward_viewer).signum());
        camera.orbit(CLOSE_UP_TURN);
    }
}

impl SourceMesh {
    /// The camera's own framing, or else the one that holds what the scene shows.
    pub fn framing(&self, scene: &Scene, camera: &Camera) -> Framing {
        camera.framing.unwrap_or_else(|| camera.fit(&self.framed_points(scene)))
    }

    /// Points that enclose what is isolated, or else the whole mesh and the darkest part of its shadow.
    pub fn framed_points(&self, scene: &Scene) -> Vec<Point> {
        if let Some((element, rings)) = self.isolation(scene) {
            return self.enclosing_points(element, rings);
        }

        let mut points = self.outer_points.to_vec();
        if self.has_shadow(scene) {
            let [_, up, _] = scene.camera.up.axes();
            let [ground, _] = self.extent_along(up);
            for point in self.outer_points.iter() {
                let height = point.dot(&up) - ground;
                if height < DARK_SHADOW_HEIGHT * self.half_diagonal() {
                    points.push(point - up * height);
                }
            }
        }
        points
    }

    /// Whether the scene's picture has a shadow on the ground.
    pub fn has_shadow(&self, scene: &Scene) -> bool {
        scene.style.shadow && scene.view.shape() != Shape::Wireframe && self.isolation(scene).is_none()
    }

    /// The element that the scene isolates, if this mesh has it, and how many rings of neighbours are shown.
    pub fn isolation(&self, scene: &Scene) -> Option<(Element, usize)> {
        let element = scene.view.selection?;
        if self.vertices_of(element).is_empty() {
            return None;
        }
        Some((element, scene.view.drawn_rings()?))
    }
}
