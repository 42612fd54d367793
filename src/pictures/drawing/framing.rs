//! Finds the points that a camera must keep in view when it has no framing of its own.

use dualvol_core::centers::Centers;
use dualvol_core::mesh::{Geometry, Point};
use dualvol_core::operators::cell_surface;

use super::Drawing;
use super::explanation::{Explanation, broadest_face};
use super::section::winding_number;
use super::sketch::Circle;
use crate::scene::Scene;
use crate::scene::camera::{Camera, Framing};
use crate::scene::cut::{Cut, CutShape};
use crate::scene::view::{Element, Layer, Shape};
use crate::stage::{Lens, SourceMesh, Stage};

/// A point that hangs lower than this above the ground, in radii, casts a shadow too dark to be cut off.
const DARK_SHADOW_HEIGHT: f64 = 0.25;

/// A cell's spikes are framed as far as this many times the size of its surroundings.
const LONGEST_SPIKE: f64 = 2.5;
/// A spike is framed as if it were this much longer, since it ends a little short of the circumcentre that
/// pulls it out.
const SPIKE_ALLOWANCE: f64 = 1.1;
/// The degrees of azimuth and elevation by which a close-up turns away from a tet's broadest face.
const CLOSE_UP_TURN: [f64; 2] = [20.0, 10.0];

/// If a cut leaves less than this fraction of the mesh's radius, it only grazes it, and the whole mesh is framed.
const SMALLEST_REMNANT: f64 = 1e-3;
/// A plane is seen square on if the camera is no more than this many degrees off its normal.
const SQUARE_ON: f64 = 0.01;
/// A section's close-up is too faint to be seen beyond this fraction of its lens's reach.
const RIM: f64 = 0.97;
/// The pieces of folded cells fade out of a section between these multiples of the mesh's radius.
const FADE_AROUND_MESH: [f64; 2] = [1.02, 1.3];

impl Scene {
    /// Whether the picture is a section's diagram alone, with no mesh behind it.
    pub fn is_flat_diagram(&self) -> bool {
        self.view.shape() == Shape::Section && (self.is_square_on() || self.view.is_close_up())
    }

    /// Whether the camera looks straight at the cut's plane, from either side.
    pub fn is_square_on(&self) -> bool {
        let [_, _, toward_viewer] = self.camera.axes();
        self.view.cut.open_side().cross(&toward_viewer).norm() < SQUARE_ON.to_radians()
    }
}

impl Drawing {
    /// The camera's own framing, or else the one that holds what the scene shows.
    pub fn framing(&self, scene: &Scene) -> Framing {
        scene.camera.framing.unwrap_or_else(|| scene.camera.fit(&self.framed_points(scene)))
    }

    /// Points that enclose what the scene shows.
    pub fn framed_points(&self, scene: &Scene) -> Vec<Point> {
        let mut points: Vec<Point> = self.panes.iter().flat_map(|pane| pane.notes.subject.clone()).collect();
        if self.shape != Shape::Explanation || points.is_empty() {
            points.extend(self.source.framed_points(scene));
        }
        points
    }
}

impl Stage {
    /// As [`Drawing::framing`], for a scene that need not have been drawn yet.
    pub fn framing(&self, scene: &Scene) -> Framing {
        scene.camera.framing.unwrap_or_else(|| {
            match Explanation::new(self, scene).filter(|_| scene.view.explain) {
                Some(explanation) => scene.camera.fit(&explanation.subject()),
                None => scene.camera.fit(&self.source.framed_points(scene)),
            }
        })
    }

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
            Element::Face(_) | Element::Edge(_) => {}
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
        let broadest = broadest_face(&self.mesh.tet_corners(tet));
        let [_, _, toward_viewer] = camera.axes();
        camera.look_from_direction(broadest * broadest.dot(&toward_viewer).signum());
        camera.orbit(CLOSE_UP_TURN);
    }
}

impl SourceMesh {
    /// Points that enclose what is isolated, or else what the cut leaves and the darkest part of its shadow.
    pub(crate) fn framed_points(&self, scene: &Scene) -> Vec<Point> {
        if let Some((element, rings)) = self.isolation(scene) {
            if scene.view.shape() == Shape::Section {
                return self.rim_of_section_lens(scene);
            }
            return self.enclosing_points(element, rings);
        }

        let mut points = self.points_left_by_cut(scene);
        if points.iter().all(|point| (point - points[0]).norm() < SMALLEST_REMNANT * self.half_diagonal()) {
            points = self.outer_points.clone();
        }
        if self.has_shadow(scene) {
            let [_, up, _] = scene.camera.up.axes();
            let [ground, _] = self.extent_along(up);
            for point in points.clone() {
                let height = point.dot(&up) - ground;
                if height < DARK_SHADOW_HEIGHT * self.half_diagonal() {
                    points.push(point - up * height);
                }
            }
        }
        points
    }

    /// The outer points of what a plane or slab leaves. There are none if the whole mesh is to be framed.
    fn points_left_by_cut(&self, scene: &Scene) -> Vec<Point> {
        // The ghost is of the whole mesh.
        if scene.view.has_layer(Layer::Ghost) {
            return Vec::new();
        }
        let cut = &scene.view.cut;
        let bounding_cuts = match cut.shape {
            CutShape::Plane if scene.camera.frames_cut || cut.section => vec![cut.clone()],
            CutShape::Slab if scene.camera.frames_cut => {
                let side = |sign: f64| Cut {
                    shape: CutShape::Plane,
                    position: cut.position + sign * cut.thickness / 2.0,
                    invert: sign < 0.0,
                    ..cut.clone()
                };
                vec![side(1.0), side(-1.0)]
            }
            _ => return Vec::new(),
        };
        let planes: Vec<_> = bounding_cuts.iter().map(|cut| self.cut_plane(cut)).collect();

        let mut points = Vec::new();
        for plane in &planes {
            points.extend(self.outline_in(plane).into_iter().map(|[from, _]| plane.point_at(from)));
        }
        if scene.is_flat_diagram() {
            return points;
        }

        // Whole cells and tets stick out of the cut by about half their width.
        let sticks_out = !matches!(scene.view.shape(), Shape::Section | Shape::Surface);
        for &vertex in self.boundary_triangles().as_flattened() {
            let point = self.mesh.points()[vertex];
            let allowance = if sticks_out { 0.6 * self.cell_widths[vertex] } else { 0.0 };
            if planes.iter().all(|plane| plane.coordinates(point).z > -allowance) {
                points.push(point);
            }
        }
        points
    }

    /// The ball within which a scene's section is drawn.
    pub(super) fn section_lens(&self, scene: &Scene) -> Lens {
        match (self.isolation(scene), scene.view.isolate) {
            (Some((element, _)), Some(rings)) => self.lens_around(element, rings),
            _ => self.whole_lens(),
        }
    }

    /// A lens that holds the whole mesh.
    pub(super) fn whole_lens(&self) -> Lens {
        Lens { center: self.center(), fade: FADE_AROUND_MESH.map(|factor| factor * self.half_diagonal()) }
    }

    /// Points around what a close-up shows of the plane: the part of the mesh's section that lies in its lens.
    fn rim_of_section_lens(&self, scene: &Scene) -> Vec<Point> {
        let lens = self.section_lens(scene);
        let plane = self.cut_plane(&scene.view.cut);
        let middle = plane.coordinates(lens.center).xy();
        let center = plane.point_at(middle);
        let on_rim = plane.point_at(middle + nalgebra::Vector2::x() * (RIM * lens.reach()));
        let outline = self.outline_in(&plane);
        let is_in_mesh = |point: &Point| winding_number(&outline, plane.coordinates(*point).xy()) != 0;

        let rim: Vec<Point> = Circle::new(center, on_rim, plane.normal()).points().collect();
        let on_boundary = outline.iter().map(|[from, _]| plane.point_at(*from));
        let mut points: Vec<Point> = rim.iter().copied().filter(is_in_mesh).collect();
        points.extend(on_boundary.filter(|point| (point - center).norm() < lens.reach()));
        if points.len() < 3 { rim } else { points }
    }

    /// Whether the scene's picture has a shadow on the ground.
    pub fn has_shadow(&self, scene: &Scene) -> bool {
        let is_solid = scene.view.shape() != Shape::Wireframe && !scene.is_flat_diagram();
        scene.style.shadow && is_solid && self.isolation(scene).is_none()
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
