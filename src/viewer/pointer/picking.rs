//! Hovering and clicking. What lies under a pixel is asked of the graphics card, which answers a frame or more
//! later, so each question is an entity that waits for its answer.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::Pos2;
use dualvol_pictures::scene::view::Element;
use dualvol_pictures::stage::{SourceMesh, Stage};
use dualvol_render::Pick;

use super::flight::{Fly, framing};
use super::handles;
use super::visits::Marker;
use crate::document::{Document, DocumentStage};
use crate::frame::{FrameRequests, Phase};
use crate::picture::{PaneViews, Viewport};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, click.in_set(Phase::Handle)).add_systems(
        Last,
        (ask_again, hurry.run_if(any_with_component::<PickAt>))
            .chain()
            .after(Phase::Compose)
            .before(Phase::Paint),
    );
}

/// Asks what is drawn at this pixel. The answer replaces it with [`Picked`].
#[derive(Component)]
pub(crate) struct PickAt(pub [u32; 2]);

#[derive(Component)]
pub(crate) struct Picked {
    pub pick: Option<Pick>,
    /// The mesh that was on screen.
    pub source: Arc<SourceMesh>,
}

impl Picked {
    /// Nothing, too, if the mesh has since been replaced by one with other numbers.
    pub(crate) fn on(&self, document: &Document, stage: &Stage) -> Option<Pick> {
        self.pick.filter(|_| document.takes_numbers_from(&self.source, stage))
    }
}

/// The pointer rests on the picture. It is a child of the pane where it entered, and so goes with the picture.
#[derive(Component)]
pub(crate) struct Hover {
    pub position: Pos2,
    pub is_shifted: bool,
    /// The last pixel that was asked for, and the drawing that it was in.
    asked: Option<([u32; 2], u64)>,
}

impl Hover {
    pub(crate) fn new(position: Pos2, is_shifted: bool) -> Self {
        Self { position, is_shifted, asked: None }
    }
}

/// A child of the pane that was clicked.
#[derive(Component)]
pub(crate) struct Click {
    pub position: Pos2,
    pub is_shifted: bool,
    pub is_double: bool,
}

pub(crate) fn element_of(stage: &Stage, pick: Pick, wants_tet: bool) -> Element {
    let face =
        pick.face_corner().and_then(|corner| Some(stage.mesh.topology().tet_faces().get(pick.tet)?[corner]));
    pick.vertex()
        .map(Element::Vertex)
        .or(face.map(Element::Face))
        .filter(|_| !wants_tet)
        .unwrap_or(Element::Tet(pick.tet))
}

fn ask_again(
    mut commands: Commands,
    hover: Single<(Entity, &mut Hover), Without<PickAt>>,
    viewport: Res<Viewport>,
) {
    let (entity, mut hover) = hover.into_inner();
    let question = (viewport.pixel_at(hover.position), viewport.draw_count);
    if hover.asked.replace(question) != Some(question) {
        commands.entity(entity).insert(PickAt(question.0));
    }
}

fn hurry(mut frame_requests: ResMut<FrameRequests>) {
    frame_requests.run_another_frame();
}

fn click(
    mut commands: Commands,
    clicks: Query<(Entity, &Click, &Picked, &ChildOf)>,
    open: Single<(Entity, &mut Document, &DocumentStage)>,
    screens: PaneViews,
) {
    let (owner, mut document, stage) = open.into_inner();
    for (entity, click, picked, pane) in &clicks {
        commands.entity(entity).despawn();
        let Some(screen) = screens.get(pane.parent(), &document.scene) else { continue };
        let pick = picked.on(&document, stage);
        if let Some(pick) = pick.filter(|_| click.is_double) {
            commands.trigger(Fly::Around(screen.unproject(click.position, pick.toward)));
            continue;
        }
        // Details and exports are of the pane that was clicked last.
        if let Some(&method) = document.scene.compare.get(screen.index) {
            document.scene.method = method;
        }
        let pressed = pick.and_then(|pick| pick.vertex());
        let is_on_handle = handles::grab(&document, stage, &screen, click.position, pressed).is_some();
        let scene = &mut document.scene;
        if (click.is_shifted || !is_on_handle) && (pick.is_some() || scene.view.isolate.is_none()) {
            scene.view.selection = pick.map(|pick| element_of(stage, pick, click.is_shifted));
            commands.entity(owner).remove::<Marker>();
            // The view stays put as the isolated patch follows the selection.
            if scene.view.isolate.is_some() {
                scene.camera.framing = Some(framing(scene, &screens.shown));
            }
        }
    }
}
