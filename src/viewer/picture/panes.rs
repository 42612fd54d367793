//! Keeps an entity for each pane of the picture, and converts between a pane on screen and the mesh's space.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Pos2, vec2};
use dualvol_core::mesh::Point;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::camera::Projection;

use super::redraw::PictureInputs;
use super::viewport::Viewport;
use crate::document::Document;

/// One method's part of the picture. Its entity is a child of the document.
///
/// Gestures, clicks and the hover in a pane are its children, so they end when the pane is despawned.
#[derive(Component)]
pub(crate) struct Pane {
    /// Its index among the panes of the picture's layout.
    pub index: usize,
}

/// A pane's rectangle on screen, and the camera's current projection into it.
#[derive(Clone, Copy)]
pub(crate) struct PaneView {
    /// The entity of the [`Pane`].
    pub entity: Entity,
    pub index: usize,
    pub rect: egui::Rect,
    pub projection: Projection,
}

/// Where a point of the mesh appears.
pub(crate) struct ScreenPoint {
    pub position: Pos2,
    /// The point's height toward the viewer, in view units.
    pub toward: f64,
}

impl PaneView {
    /// The projection's unit of length is half of the pane's shorter side.
    fn points_per_unit(&self) -> f64 {
        f64::from(self.rect.size().min_elem()) / 2.0
    }

    /// Where a point of the mesh appears on screen. It is `None` for a point behind the eye.
    pub(crate) fn project(&self, point: Point) -> Option<ScreenPoint> {
        let projected = self.projection.project(point)?;
        let [x, y] = projected.position;
        let scale = self.points_per_unit();
        // The projection's y points up, and the screen's points down.
        let offset = vec2((x * scale) as f32, (-y * scale) as f32);
        Some(ScreenPoint { position: self.rect.center() + offset, toward: projected.height })
    }

    /// The point that appears at `position` on screen, and has this height toward the viewer.
    pub(crate) fn unproject(&self, position: Pos2, toward: f64) -> Point {
        let offset = position - self.rect.center();
        let scale = self.points_per_unit();
        self.projection.unproject([f64::from(offset.x) / scale, f64::from(-offset.y) / scale], toward)
    }
}

/// Gives a system the [`PaneView`] of each pane. A system that takes it runs only while there is a picture.
#[derive(SystemParam)]
pub(crate) struct PaneViews<'w, 's> {
    pub viewport: Res<'w, Viewport>,
    /// What the picture on screen was drawn from.
    pub picture: Single<'w, 's, &'static PictureInputs>,
    panes: Query<'w, 's, (Entity, &'static Pane)>,
}

impl PaneViews<'_, '_> {
    /// The view of one pane, through the camera of `scene`.
    pub(crate) fn get(&self, entity: Entity, scene: &Scene) -> Option<PaneView> {
        let (_, &Pane { index }) = self.panes.get(entity).ok()?;
        let layout = &self.picture.layout;
        let rect = self.viewport.rect_of(layout.panes.get(index)?);
        Some(PaneView { entity, index, rect, projection: layout.projection(scene) })
    }

    pub(crate) fn all(&self, scene: &Scene) -> Vec<PaneView> {
        self.panes.iter().filter_map(|(entity, _)| self.get(entity, scene)).collect()
    }

    /// The view of the pane that holds `position`, or else of the one that is nearest to it.
    pub(crate) fn nearest(&self, position: Pos2, scene: &Scene) -> Option<PaneView> {
        let distance = |view: &PaneView| view.rect.distance_to_pos(position);
        self.all(scene).into_iter().min_by(|first, second| distance(first).total_cmp(&distance(second)))
    }
}

/// Spawns and despawns panes until there is one for each in the picture's layout.
pub(super) fn update_panes(
    mut commands: Commands,
    open: Single<(Entity, Option<&PictureInputs>), With<Document>>,
    panes: Query<(Entity, &Pane)>,
) {
    let (document, picture) = *open;
    let wanted_count = picture.map_or(0, |picture| picture.layout.panes.len());
    for (entity, pane) in &panes {
        if pane.index >= wanted_count {
            commands.entity(entity).despawn();
        }
    }
    for index in panes.count()..wanted_count {
        commands.spawn((Pane { index }, ChildOf(document)));
    }
}
