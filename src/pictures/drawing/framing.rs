//! What a camera with no framing of its own must hold.

use dualvol_core::internal::mesh::area_vectors;
use dualvol_core::mesh::{Geometry, Point};
use dualvol_core::operators::cell_surface;

use crate::scene::Scene;
use crate::scene::camera::{Camera, Framing};
use crate::scene::view::{Element, Shape};
use crate::stage::{SourceMesh, Stage};

/// What hangs lower than this, in radii, casts a shadow too dark to be cut off.
const SHADOW_HEIGHT: f64 = 0.25;

/// A cell's spikes are framed as far as this many times the size of its surroundings.
const LONGEST_SPIKE: f64 = 2.5;

impl Stage {
    /// The camera for a scene that isolates `element`. It holds a cell's spikes, and sees a flat tet from its side.
    pub fn close_up(&self, scene: &Scene, element: Element) -> Camera {
        let (mut camera, mut points) = (scene.camera.clone(), self.source.framed_points(scene));
        let middle = self.source.middle_of(element).unwrap_or(points[0]);
        match (element, self.dual(scene.recipe(scene.leading_method()))) {
            (Element::Vertex(vertex), Some(dual)) => {
                let reach =
                    LONGEST_SPIKE * points.iter().map(|point| (point - middle).norm()).fold(0.0, f64::max);
                let corners =
                    cell_surface(&self.mesh, &dual.centers, vertex).into_iter().flat_map(|part| part.corners);
                // A cell's spike ends a little short of the circumcentre that pulls it out.
                points.extend(corners.map(|corner| middle + (corner - middle).cap_magnitude(reach) * 1.1));
            }
            (Element::Tet(tet), _) => {
                let areas = area_vectors(&self.mesh.tet_corners(tet));
                let broadest =
                    areas.into_iter().max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or(areas[0]);
                camera.face(broadest * broadest.dot(&camera.axes()[2]).signum());
                camera.orbit([20.0, 10.0]);
            }
            _ => {}
        }
        // It is centred on what was asked for.
        Camera { framing: Some(camera.fit_around(middle, &points)), ..camera }
    }
}

impl SourceMesh {
    /// The camera's own framing, or else the one that holds what the scene shows.
    pub fn framing(&self, scene: &Scene, camera: &Camera) -> Framing {
        camera.framing.unwrap_or_else(|| camera.fit(&self.framed_points(scene)))
    }

    /// What is isolated, or else the whole mesh with the heart of its shadow.
    pub fn framed_points(&self, scene: &Scene) -> Vec<Point> {
        if let Some((element, rings)) = self.isolation(scene) {
            return self.surroundings(element, rings);
        }
        let up = scene.camera.up.axes()[1];
        let ground = self.extent_along(up)[0];
        let foot = |point: &Point| {
            let height = point.dot(&up) - ground;
            (height < SHADOW_HEIGHT * self.radius()).then(|| point - up * height)
        };
        let feet = self.outer_points.iter().filter(|_| self.has_shadow(scene)).filter_map(foot);
        self.outer_points.iter().copied().chain(feet).collect()
    }

    pub fn has_shadow(&self, scene: &Scene) -> bool {
        scene.style.shadow && scene.view.shape() != Shape::Wireframe && self.isolation(scene).is_none()
    }

    pub fn isolation(&self, scene: &Scene) -> Option<(Element, usize)> {
        scene.view.selection.filter(|&element| !self.vertices_of(element).is_empty()).zip(scene.view.rings())
    }
}
