//! The handles over the picture, and where dragging one takes its vertex or centre.

use bevy::prelude::Component;
use bevy_egui::egui::{Pos2, Vec2, vec2};
use dualvol_core::internal::mesh::point_at;
use dualvol_core::mesh::{Geometry, Point, TetMesh};
use dualvol_pictures::stage::Stage;
use nalgebra::Matrix3;

use crate::document::Document;
use crate::picture::{PaneView, ScreenPoint};

/// A press within this many points of a handle takes hold of it.
const GRAB_RADIUS: f32 = 11.0;
/// The length in points of the arm from a vertex to an axis handle, when that axis lies across the view.
const ARM_LENGTH: f64 = 52.0;
/// The difference in height between the two points that give the direction of the pointer's ray.
const RAY_STEP: f64 = 0.01;
/// The barycentric coordinates of a dragged centre are raised to at least this, before they are normalized.
const MIN_BARYCENTRIC: f64 = -0.4;

/// Something in the picture that the user can drag.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Handle {
    /// A vertex, and the axis that its motion is held to, if any.
    Vertex { vertex: usize, axis: Option<usize> },
    /// The centre of the face with this index.
    FaceCenter(usize),
    /// The centre of the tet with this index.
    TetCenter(usize),
}

/// A handle as one pane shows it.
pub(crate) struct PlacedHandle {
    pub handle: Handle,
    /// The vertex or centre that the handle moves.
    pub point: Point,
    /// Where the handle is on screen. An axis handle is at the end of its arm, away from `point`.
    pub position: Pos2,
}

/// The handle that a gesture has taken hold of. Adding it to a gesture makes the drag move that handle, and
/// not the camera.
#[derive(Component, Clone, Copy)]
pub(crate) struct Grab {
    handle: Handle,
    /// Where the handle's vertex or centre was when the drag began.
    start: Point,
    /// The way on screen from the pointer to `start` at the press. It is kept up, so that nothing jumps.
    pointer_offset: Vec2,
}

/// Where a drag wants to take its vertex or centre.
pub(super) enum DragTarget {
    Vertex { vertex: usize, position: Point },
    FaceCenter { face: usize, barycentric: [f64; 3] },
    TetCenter { tet: usize, barycentric: [f64; 4] },
}

/// The handles that a pane shows.
pub(crate) fn placed_handles(document: &Document, stage: &Stage, pane: &PaneView) -> Vec<PlacedHandle> {
    let mut handles = Vec::new();
    if document.has_center_handles() {
        add_center_handles(&mut handles, document, stage, pane);
    }
    if let Some(vertex) = document.scene.view.selected_vertex()
        && document.is_numbered_like(stage)
        // A lesson that explains a cell is about its centres, and its vertex stays put.
        && !(document.lesson.is_some() && document.scene.view.explain)
        && let Some(&point) = stage.mesh.points().get(vertex)
        && let Some(ScreenPoint { position, .. }) = pane.project(point)
    {
        handles.push(PlacedHandle { handle: Handle::Vertex { vertex, axis: None }, point, position });
        // A lesson's picture stays clear of the axis handles.
        if document.lesson.is_none() {
            add_axis_handles(&mut handles, vertex, point, position, pane);
        }
    }
    handles
}

/// Adds a handle on the centre of every face and of the first tet. The lessons that have them show only one
/// tet.
fn add_center_handles(handles: &mut Vec<PlacedHandle>, document: &Document, stage: &Stage, pane: &PaneView) {
    let Some(dual) = stage.dual(document.scene.recipes()[0]) else { return };
    let mesh = &*stage.mesh;
    let mut add = |handle: Handle, point: Point| {
        if let Some(ScreenPoint { position, .. }) = pane.project(point) {
            handles.push(PlacedHandle { handle, point, position });
        }
    };
    for (face, center) in dual.centers.faces().iter().enumerate() {
        add(Handle::FaceCenter(face), point_at(&mesh.face_corners(face), center));
    }
    add(Handle::TetCenter(0), point_at(&mesh.tet_corners(0), &dual.centers.tets()[0]));
}

/// Adds a handle for each of the axes x, y and z around a vertex, which is at `vertex_position` on screen.
fn add_axis_handles(
    handles: &mut Vec<PlacedHandle>,
    vertex: usize,
    point: Point,
    vertex_position: Pos2,
    pane: &PaneView,
) {
    let right = pane.projection.axes[0];
    let up = pane.projection.axes[1];
    for axis in 0..3 {
        let arm = vec2((right[axis] * ARM_LENGTH) as f32, (-up[axis] * ARM_LENGTH) as f32);
        // The handle of an axis that points nearly at the eye would overlap the vertex's own.
        if arm.length() > 2.0 * GRAB_RADIUS {
            let handle = Handle::Vertex { vertex, axis: Some(axis) };
            handles.push(PlacedHandle { handle, point, position: vertex_position + arm });
        }
    }
}

/// What a press at `position` would take hold of: the nearest handle within reach, or else the selected
/// vertex if its cell was pressed. `pressed_cell` is the vertex whose cell is drawn at `position`.
pub(crate) fn grab(
    document: &Document,
    stage: &Stage,
    pane: &PaneView,
    position: Pos2,
    pressed_cell: Option<usize>,
) -> Option<Grab> {
    let handles = placed_handles(document, stage, pane);
    let grabbed = match nearest_within_reach(&handles, position) {
        Some(nearest) => nearest,
        None => {
            let handle_of_cell = Handle::Vertex { vertex: pressed_cell?, axis: None };
            handles.iter().find(|placed| placed.handle == handle_of_cell)?
        }
    };
    let point_on_screen = pane.project(grabbed.point)?.position;
    Some(Grab { handle: grabbed.handle, start: grabbed.point, pointer_offset: point_on_screen - position })
}

fn nearest_within_reach(handles: &[PlacedHandle], position: Pos2) -> Option<&PlacedHandle> {
    let distance = |placed: &PlacedHandle| placed.position.distance(position);
    handles
        .iter()
        .filter(|placed| distance(placed) <= GRAB_RADIUS)
        .min_by(|first, second| distance(first).total_cmp(&distance(second)))
}

impl Grab {
    /// Where the handle's vertex or centre must go to stay under the pointer. It is `None` where the view
    /// gives no answer, as along an axis that points at the eye.
    pub(super) fn drag_target(&self, mesh: &TetMesh, pane: &PaneView, pointer: Pos2) -> Option<DragTarget> {
        // The pointer stands for a ray. `target` is the point of that ray that is as near to the viewer as
        // `start`.
        let toward = pane.project(self.start)?.toward;
        let on_screen = pointer + self.pointer_offset;
        let target = pane.unproject(on_screen, toward);
        let ray = (pane.unproject(on_screen, toward + RAY_STEP) - target).normalize();

        match self.handle {
            Handle::Vertex { vertex, axis: None } => Some(DragTarget::Vertex { vertex, position: target }),
            Handle::Vertex { vertex, axis: Some(axis) } => {
                // The vertex goes to the point of the axis that is nearest to the ray.
                let direction = Point::ith(axis, 1.0);
                let along = coordinates_in([direction, ray, direction.cross(&ray)], target - self.start)?;
                Some(DragTarget::Vertex { vertex, position: self.start + direction * along.x })
            }
            Handle::FaceCenter(face) => {
                // The centre goes to where the ray meets the plane of the face.
                let [a, b, c] = mesh.face_corners(face);
                let along = coordinates_in([b - a, c - a, ray], target - a)?;
                let barycentric = keep_near_simplex([1.0 - along.x - along.y, along.x, along.y]);
                Some(DragTarget::FaceCenter { face, barycentric })
            }
            Handle::TetCenter(tet) => {
                let [a, b, c, d] = mesh.tet_corners(tet);
                let along = coordinates_in([b - a, c - a, d - a], target - a)?;
                let barycentric = keep_near_simplex([1.0 - along.sum(), along.x, along.y, along.z]);
                Some(DragTarget::TetCenter { tet, barycentric })
            }
        }
    }
}

/// The multiples of three directions that add up to `vector`, or `None` if the directions lie in one plane.
fn coordinates_in(directions: [Point; 3], vector: Point) -> Option<Point> {
    let coordinates = Matrix3::from_columns(&directions).lu().solve(&vector)?;
    let is_finite = coordinates.iter().all(|coordinate| coordinate.is_finite());
    is_finite.then_some(coordinates)
}

/// A centre may leave its face or tet, to show what that does, but must not go so far that it leaves the
/// picture.
fn keep_near_simplex<const N: usize>(barycentric: [f64; N]) -> [f64; N] {
    let limited = barycentric.map(|coordinate| coordinate.max(MIN_BARYCENTRIC));
    let sum: f64 = limited.iter().sum();
    limited.map(|coordinate| coordinate / sum)
}
