//! Decides when the picture is drawn again, and keeps an entity for each of its panes.

use std::time::{Duration, Instant};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Pos2, vec2};
use dualvol_core::mesh::Point;
use dualvol_pictures::drawing::layout::{Layout, LayoutTarget, PixelRect};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::camera::Projection;
use dualvol_pictures::scene::style::MAX_IMAGE_SIDE;

use super::document::Document;
use super::frame::{FrameRequests, FrameStart, Phase};
use super::work::geometry::DocumentGeometry;
use super::work::playback::Playing;
use super::work::solving::PausedWork;
use super::work::status::Status;

/// Where drawing is slow, a draft follows the hand, and is refined after this long a pause.
const PAUSE: Duration = Duration::from_millis(220);
/// A full-quality picture that takes longer than this to arrive would hold up the hand.
const FLUENT: Duration = Duration::from_millis(50);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Viewport>()
        .add_observer(|event: On<Remove, DocumentGeometry>, mut commands: Commands| {
            commands.entity(event.entity).try_remove::<PictureInputs>();
        })
        .add_systems(Last, (compose, fit_panes).chain().in_set(Phase::Compose));
}

/// The picture's place among the panels, which they set.
#[derive(Resource)]
pub(crate) struct Viewport {
    /// In points.
    pub rect: egui::Rect,
    /// All that the panels leave. The frame of a figure takes only part of it.
    pub room: egui::Rect,
    pub is_projected: bool,
    pub pixels_per_point: f32,
    /// Whether a mouse button is down anywhere in the window.
    pub is_handled: bool,
    /// The window's, which the picture is drawn into.
    pub texture: egui::TextureId,
    /// How many times the picture was drawn.
    pub draw_count: u64,
    /// From asking for the last full-quality picture to the frame that found it done.
    pub full_quality_time: Duration,
}

impl Default for Viewport {
    fn default() -> Self {
        Self {
            rect: egui::Rect::ZERO,
            room: egui::Rect::ZERO,
            is_projected: false,
            pixels_per_point: 1.0,
            is_handled: false,
            texture: default(),
            draw_count: 0,
            full_quality_time: Duration::ZERO,
        }
    }
}

impl Viewport {
    /// In pixels.
    pub(crate) fn size(&self) -> [u32; 2] {
        [self.rect.width(), self.rect.height()]
            .map(|side| ((side * self.pixels_per_point).round() as u32).min(MAX_IMAGE_SIDE))
    }

    pub(crate) fn pixel_at(&self, position: Pos2) -> [u32; 2] {
        let offset = (position - self.rect.min) * self.pixels_per_point;
        [offset.x as u32, offset.y as u32]
    }

    pub(crate) fn place_of(&self, area: &PixelRect) -> egui::Rect {
        let [origin, size] =
            [area.origin, area.size].map(|[x, y]| vec2(x as f32, y as f32) / self.pixels_per_point);
        egui::Rect::from_min_size(self.rect.min + origin, size)
    }
}

/// On a document: what its picture is drawn from, beside the geometry. Replacing it redraws.
#[derive(Component)]
pub(crate) struct PictureInputs {
    pub scene: Scene,
    pub layout: Layout,
    pub is_draft: bool,
    medium: LayoutTarget,
    since: Instant,
}

/// One method's part of the picture. Gestures in it are its children.
#[derive(Component)]
pub(crate) struct Pane {
    pub index: usize,
}

/// A pane as the camera shows it now.
#[derive(Clone, Copy)]
pub(crate) struct PaneView {
    pub pane: Entity,
    pub index: usize,
    pub rect: egui::Rect,
    pub projection: Projection,
}

impl PaneView {
    /// Points to a view unit.
    fn scale(&self) -> f64 {
        f64::from(self.rect.size().min_elem()) / 2.0
    }

    /// Where a point appears, and its height toward the viewer.
    pub(crate) fn project(&self, point: Point) -> Option<(Pos2, f64)> {
        let ([x, y], toward) = self.projection.project(point)?;
        Some((self.rect.center() + vec2((x * self.scale()) as f32, (-y * self.scale()) as f32), toward))
    }

    pub(crate) fn unproject(&self, position: Pos2, toward: f64) -> Point {
        let offset = position - self.rect.center();
        self.projection
            .unproject([offset.x, -offset.y].map(|points| f64::from(points) / self.scale()), toward)
    }
}

/// A system that takes this runs only while there is a picture.
#[derive(SystemParam)]
pub(crate) struct PaneViews<'w, 's> {
    pub viewport: Res<'w, Viewport>,
    pub shown: Single<'w, 's, &'static PictureInputs>,
    panes: Query<'w, 's, (Entity, &'static Pane)>,
}

impl PaneViews<'_, '_> {
    pub(crate) fn get(&self, pane: Entity, scene: &Scene) -> Option<PaneView> {
        let (index, layout) = (self.panes.get(pane).ok()?.1.index, &self.shown.layout);
        Some(PaneView {
            pane,
            index,
            rect: self.viewport.place_of(layout.panes.get(index)?),
            projection: layout.projection(scene),
        })
    }

    pub(crate) fn all(&self, scene: &Scene) -> Vec<PaneView> {
        self.panes.iter().filter_map(|(pane, _)| self.get(pane, scene)).collect()
    }

    pub(crate) fn nearest(&self, position: Pos2, scene: &Scene) -> Option<PaneView> {
        let distance = |screen: &PaneView| screen.rect.distance_to_pos(position);
        self.all(scene).into_iter().min_by(|first, second| distance(first).total_cmp(&distance(second)))
    }
}

type Composed<'a> = (
    Entity,
    &'a Document,
    Ref<'a, DocumentGeometry>,
    Option<&'a PictureInputs>,
    Has<Playing>,
    Has<PausedWork>,
);

fn compose(
    mut commands: Commands,
    open: Single<Composed>,
    mut viewport: ResMut<Viewport>,
    status: Res<Status>,
    (now, mut frame_requests): (Res<FrameStart>, ResMut<FrameRequests>),
) {
    let (entity, Document { scene, .. }, drawn, shown, is_playing, is_declined) = open.into_inner();
    let medium = LayoutTarget { is_projected: viewport.is_projected, ..LayoutTarget::of(viewport.size()) };
    if medium.size.contains(&0) {
        return;
    }
    let is_draft = match shown
        .filter(|shown| !drawn.is_changed() && shown.scene == *scene && shown.medium == medium)
    {
        None => viewport.full_quality_time > FLUENT,
        Some(shown) if shown.is_draft => {
            // A refinement would hold up a gesture, and more is on its way until a solve ends or is cancelled.
            let is_settled = !viewport.is_handled && !is_playing && (*status == Status::EXACT || is_declined);
            if !is_settled || now.duration_since(shown.since) < PAUSE {
                return frame_requests.keep_waiting();
            }
            false
        }
        Some(_) => return,
    };
    let layout = Layout::new(&drawn.drawing, scene, medium);
    commands.entity(entity).insert(PictureInputs {
        scene: scene.clone(),
        layout,
        is_draft,
        medium,
        since: now.0,
    });
    viewport.draw_count += 1;
    // The captions are laid over the picture by the panels, a frame later.
    frame_requests.run_another_frame();
}

fn fit_panes(
    mut commands: Commands,
    open: Single<(Entity, Option<&PictureInputs>), With<Document>>,
    panes: Query<(Entity, &Pane)>,
) {
    let count = open.1.map_or(0, |shown| shown.layout.panes.len());
    panes
        .iter()
        .filter(|(_, pane)| pane.index >= count)
        .for_each(|(pane, _)| commands.entity(pane).despawn());
    for index in panes.count()..count {
        commands.spawn((Pane { index }, ChildOf(open.0)));
    }
}
