//! The handles over the picture, and where dragging one takes its vertex or centre.

use bevy::prelude::Component;
use bevy_egui::egui::{Pos2, Vec2, vec2};
use dualvol_core::internal::mesh::point_at;
use dualvol_core::mesh::{Geometry, Point, TetMesh};
use dualvol_pictures::stage::Stage;
use nalgebra::Matrix3;

use crate::document::Document;
use crate::picture::PaneView;

/// In points.
const REACH: f32 = 11.0;
const ARM: f64 = 52.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Handle {
    /// With the axis that it is held to.
    Vertex(usize, Option<usize>),
    FaceCenter(usize),
    TetCenter(usize),
}

/// On a gesture that has hold of a handle.
#[derive(Component, Clone, Copy)]
pub(crate) struct Grab {
    handle: Handle,
    start: Point,
    /// From the pointer to the grabbed point on screen, so that nothing jumps.
    offset: Vec2,
}

/// What a drag asks for.
pub(super) enum Pull {
    Vertex(usize, Point),
    FaceCenter(usize, [f64; 3]),
    TetCenter(usize, [f64; 4]),
}

/// Each handle with the point that it moves and its own place on screen.
pub(crate) fn all(document: &Document, stage: &Stage, screen: &PaneView) -> Vec<(Handle, Point, Pos2)> {
    let (scene, mesh) = (&document.scene, &*stage.mesh);
    let mut points = Vec::new();
    if let Some(dual) = stage.dual(scene.recipes()[0]).filter(|_| document.has_center_handles()) {
        let faces = dual.centers.faces().iter().enumerate();
        points
            .extend(faces.map(|(face, center)| {
                (Handle::FaceCenter(face), point_at(&mesh.face_corners(face), center))
            }));
        points.push((Handle::TetCenter(0), point_at(&mesh.tet_corners(0), &dual.centers.tets()[0])));
    }
    let mut handles: Vec<_> = points
        .into_iter()
        .filter_map(|(handle, point)| Some((handle, point, screen.project(point)?.0)))
        .collect();
    if let Some(vertex) = scene.view.selected_vertex().filter(|_| document.is_numbered_like(stage))
        && let Some(&point) = mesh.points().get(vertex)
        && let Some((center, _)) = screen.project(point)
    {
        handles.push((Handle::Vertex(vertex, None), point, center));
        // A lesson's picture stays clear of arrows.
        for axis in (0..3).filter(|_| document.lesson.is_none()) {
            let arm = vec2(
                (screen.projection.axes[0][axis] * ARM) as f32,
                (-screen.projection.axes[1][axis] * ARM) as f32,
            );
            handles.extend((arm.length() > 2.0 * REACH).then_some((
                Handle::Vertex(vertex, Some(axis)),
                point,
                center + arm,
            )));
        }
    }
    handles
}

/// What a press at `position` would take hold of. `pressed` is the cell drawn there.
pub(crate) fn grab(
    document: &Document,
    stage: &Stage,
    screen: &PaneView,
    position: Pos2,
    pressed: Option<usize>,
) -> Option<Grab> {
    let handles = all(document, stage, screen);
    let near = handles.iter().filter(|(.., place)| place.distance(position) <= REACH);
    let nearest = near.min_by(|a, b| a.2.distance(position).total_cmp(&b.2.distance(position)));
    let own_cell = || {
        handles
            .iter()
            .find(|(handle, ..)| pressed.is_some_and(|vertex| *handle == Handle::Vertex(vertex, None)))
    };
    let &(handle, start, _) = nearest.or_else(own_cell)?;
    Some(Grab { handle, start, offset: screen.project(start)?.0 - position })
}

impl Grab {
    /// `None` where the view gives no answer, as along an axis that points at the eye.
    pub(super) fn pull(&self, mesh: &TetMesh, screen: &PaneView, pointer: Pos2) -> Option<Pull> {
        let (_, toward) = screen.project(self.start)?;
        let target = screen.unproject(pointer + self.offset, toward);
        let ray = (screen.unproject(pointer + self.offset, toward + 0.01) - target).normalize();
        // Coordinates in the frame of three directions, from `origin` to the target.
        let solve = |origin: Point, directions: [Point; 3]| {
            let solution = Matrix3::from_columns(&directions).lu().solve(&(target - origin));
            solution.filter(|coordinates| coordinates.iter().all(|value| value.is_finite()))
        };
        Some(match self.handle {
            Handle::Vertex(vertex, None) => Pull::Vertex(vertex, target),
            Handle::Vertex(vertex, Some(axis)) => {
                let direction = Point::ith(axis, 1.0);
                let along = solve(self.start, [direction, ray, direction.cross(&ray)])?;
                Pull::Vertex(vertex, self.start + direction * along.x)
            }
            Handle::FaceCenter(face) => {
                let [a, b, c] = mesh.face_corners(face);
                let at = solve(a, [b - a, c - a, ray])?;
                Pull::FaceCenter(face, tethered([1.0 - at.x - at.y, at.x, at.y]))
            }
            Handle::TetCenter(tet) => {
                let [a, b, c, d] = mesh.tet_corners(tet);
                let at = solve(a, [b - a, c - a, d - a])?;
                Pull::TetCenter(tet, tethered([1.0 - at.sum(), at.x, at.y, at.z]))
            }
        })
    }
}

/// A centre may leave its simplex, to show what that does, but not the picture.
fn tethered<const N: usize>(coordinates: [f64; N]) -> [f64; N] {
    let limited = coordinates.map(|coordinate| coordinate.max(-0.4));
    limited.map(|coordinate| coordinate / limited.iter().sum::<f64>())
}
