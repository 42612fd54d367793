//! Hovering and clicking in the picture.
//!
//! Both need a pick: what is drawn at a pixel. Only the GPU knows that, and it answers a frame or more later.
//! Each hover or click is therefore an entity, which has a [`PickAt`] until it gets its [`Picked`].

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::Pos2;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::view::Element;
use dualvol_pictures::stage::{SourceMesh, Stage};
use dualvol_render::Pick;

use super::flight::{Fly, current_framing};
use super::handles;
use super::visits::MarkedPoint;
use crate::document::{Document, DocumentStage};
use crate::frame::{FrameRequests, Phase};
use crate::picture::{PaneView, PaneViews, PictureInputs, Viewport};

pub(super) fn plugin(app: &mut App) {
    let request_picks = (renew_hover_pick, wait_for_picks.run_if(any_with_component::<PickAt>)).chain();
    app.add_systems(EguiPrimaryContextPass, handle_clicks.in_set(Phase::HandleInput))
        .add_systems(Last, request_picks.after(Phase::PlanRedraw).before(Phase::Paint));
}

/// Adding this to a hover, click or gesture asks the GPU what is drawn at this pixel of the picture. When the
/// answer arrives it is removed, and a [`Picked`] is inserted.
#[derive(Component)]
pub(crate) struct PickAt(pub [u32; 2]);

/// The GPU's answer to the last [`PickAt`] on the same entity.
#[derive(Component)]
pub(crate) struct Picked {
    /// What is drawn at the pixel, or `None` for the background.
    pub pick: Option<Pick>,
    /// The mesh that was on screen.
    pub source: Arc<SourceMesh>,
}

impl Picked {
    /// The pick, unless the mesh has since been replaced by one that is numbered differently.
    pub(crate) fn valid_pick(&self, document: &Document, stage: &Stage) -> Option<Pick> {
        let pick = self.pick?;
        document.accepts_indices_from(&self.source, stage).then_some(pick)
    }
}

/// The pointer, while it is over the picture and not dragging. What lies under it is picked and highlighted.
///
/// Its entity is a child of the pane where the pointer entered, so it is despawned with the picture.
#[derive(Component)]
pub(crate) struct Hover {
    pub position: Pos2,
    /// Whether Shift is held, which points at the tet under a cell.
    pub is_shifted: bool,
    last_request: Option<HoverRequest>,
}

/// A pixel in one drawing of the picture. The pick under the pointer is asked for again when either changes.
#[derive(Clone, Copy, PartialEq)]
struct HoverRequest {
    pixel: [u32; 2],
    draw_count: u64,
}

impl Hover {
    pub(crate) fn new(position: Pos2, is_shifted: bool) -> Self {
        Self { position, is_shifted, last_request: None }
    }
}

/// A click in the picture. Its entity is a child of the pane that was clicked, and is spawned with a
/// [`PickAt`]. When the answer arrives, the click takes effect and is despawned.
#[derive(Component)]
pub(crate) struct Click {
    pub position: Pos2,
    /// Whether Shift was held, which selects the tet under a cell.
    pub is_shifted: bool,
    pub is_double: bool,
}

/// The vertex or face that a pick shows. It is the pick's tet if it shows neither, or if `wants_tet` is set.
pub(crate) fn element_of(stage: &Stage, pick: Pick, wants_tet: bool) -> Element {
    if wants_tet {
        return Element::Tet(pick.tet);
    }
    if let Some(vertex) = pick.vertex() {
        return Element::Vertex(vertex);
    }
    if let Some(corner) = pick.face_corner()
        && let Some(faces) = stage.mesh.topology().tet_faces().get(pick.tet)
    {
        return Element::Face(faces[corner]);
    }
    Element::Tet(pick.tet)
}

/// Asks what is under the pointer, if that has moved or the picture has been drawn again since the last
/// answer.
fn renew_hover_pick(
    mut commands: Commands,
    hover: Single<(Entity, &mut Hover), Without<PickAt>>,
    viewport: Res<Viewport>,
) {
    let (entity, mut hover) = hover.into_inner();
    let request = HoverRequest { pixel: viewport.pixel_at(hover.position), draw_count: viewport.draw_count };
    let previous_request = hover.last_request.replace(request);
    if previous_request != Some(request) {
        commands.entity(entity).insert(PickAt(request.pixel));
    }
}

/// The GPU's answers are collected only while frames run.
fn wait_for_picks(mut frame_requests: ResMut<FrameRequests>) {
    frame_requests.run_another_frame();
}

/// A double click on the mesh moves the centre of the orbit there. Any other click changes the selection.
fn handle_clicks(
    mut commands: Commands,
    clicks: Query<(Entity, &Click, &Picked, &ChildOf)>,
    open: Single<(Entity, &mut Document, &DocumentStage)>,
    pane_views: PaneViews,
) {
    let (document_entity, mut document, stage) = open.into_inner();
    for (click_entity, click, picked, child_of) in &clicks {
        commands.entity(click_entity).despawn();
        let Some(pane) = pane_views.get(child_of.parent(), &document.scene) else { continue };
        let pick = picked.valid_pick(&document, stage);
        if click.is_double
            && let Some(pick) = pick
        {
            commands.trigger(Fly::Around(pane.unproject(click.position, pick.view_z)));
            continue;
        }

        let document = &mut *document;
        // In a comparison, details and exports are of the method whose pane was clicked last.
        if let Some(&method) = document.scene.compare.get(pane.index) {
            document.scene.method = method;
        }
        if changes_selection(click, pick, &pane, document, stage) {
            let element = pick.map(|pick| element_of(stage, pick, click.is_shifted));
            select(&mut document.scene, element, &pane_views.picture);
            commands.entity(document_entity).remove::<MarkedPoint>();
        }
    }
}

/// A plain click on a handle leaves the selection alone, and so does a click beside an isolated selection.
fn changes_selection(
    click: &Click,
    pick: Option<Pick>,
    pane: &PaneView,
    document: &Document,
    stage: &Stage,
) -> bool {
    if pick.is_none() && document.scene.view.is_close_up() {
        return false;
    }
    let clicked_cell = pick.and_then(|pick| pick.vertex());
    click.is_shifted || handles::grab(document, stage, pane, click.position, clicked_cell).is_none()
}

fn select(scene: &mut Scene, element: Option<Element>, picture: &PictureInputs) {
    scene.view.selection = element;
    // The isolated part of the mesh follows the selection. The framing is fixed, so that the camera does not.
    if scene.view.isolate.is_some() {
        scene.camera.framing = Some(current_framing(scene, picture));
    }
}
