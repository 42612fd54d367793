//! A drag in the picture, as an entity. It starts undecided, and becomes a [`Grab`] or [`Steering`] once it is
//! known what lay under the press.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::Pos2;
use dualvol_pictures::scene::camera::Framing;

use super::flight::{Fly, framing};
use super::handles::{self, Grab, Pull};
use super::nudging::{MoveVertex, move_vertex};
use super::picking::{PickAt, Picked};
use crate::document::history::History;
use crate::document::lesson::Renumbered;
use crate::document::{Document, DocumentStage};
use crate::frame::Phase;
use crate::picture::{PaneViews, Viewport};

const DEGREES_PER_POINT: f64 = 0.35;
/// The framing's size over the mesh's. Beyond these, 32-bit positions or the mesh itself give out.
const ZOOM_LIMITS: [f64; 2] = [1e-4, 30.0];

pub(super) fn plugin(app: &mut App) {
    let before_the_move = (decide, drag, steer, zoom).chain().before(move_vertex);
    let after_it = (release, settle).chain().after(move_vertex);
    app.add_message::<Zoom>()
        .add_observer(let_go)
        .add_systems(EguiPrimaryContextPass, (before_the_move, after_it).in_set(Phase::Handle));
}

/// A child of the pane that it began in.
#[derive(Component)]
pub(crate) struct Gesture {
    pub from: Pos2,
    pub to: Pos2,
    /// Whether it is the primary button alone, which grabs or orbits. Anything else pans.
    pub is_plain: bool,
    pub is_released: bool,
}

/// On a gesture that moves the camera.
#[derive(Component)]
struct Steering {
    reached: Pos2,
}

#[derive(Message)]
pub(crate) struct Zoom {
    pub factor: f64,
    /// What stays put: a place on screen, and the height of what is drawn there.
    pub position: Pos2,
    pub toward: f64,
}

type Decided = Or<(With<Grab>, With<Steering>)>;
type Undecided = (Without<Grab>, Without<Steering>, Without<PickAt>);

fn decide(
    mut commands: Commands,
    gestures: Query<(Entity, &Gesture, &ChildOf, Option<&Picked>), Undecided>,
    open: Single<(&Document, &DocumentStage)>,
    screens: PaneViews,
) {
    let (document, stage) = *open;
    for (entity, gesture, pane, picked) in &gestures {
        let pressed = picked.and_then(|picked| picked.on(document, stage)?.vertex());
        let screen = screens.get(pane.parent(), &document.scene).filter(|_| gesture.is_plain);
        // The selected vertex is dragged by its cell too, and only the picture knows where that is.
        let must_ask =
            gesture.is_plain && picked.is_none() && document.scene.view.selected_vertex().is_some();
        let mut entity = commands.entity(entity);
        match screen.and_then(|screen| handles::grab(document, stage, &screen, gesture.from, pressed)) {
            Some(grab) => entity.insert(grab),
            None if must_ask => entity.insert(PickAt(screens.viewport.pixel_at(gesture.from))),
            None => entity.insert(Steering { reached: gesture.from }),
        };
    }
}

fn drag(
    gestures: Query<(&Gesture, &Grab, &ChildOf)>,
    open: Single<(&mut Document, &DocumentStage)>,
    screens: PaneViews,
    mut moves: MessageWriter<MoveVertex>,
) {
    let (mut document, stage) = open.into_inner();
    for (gesture, grab, pane) in &gestures {
        let screen = screens.get(pane.parent(), &document.scene);
        let nudges = &mut document.scene.nudges;
        match screen.and_then(|screen| grab.pull(&stage.mesh, &screen, gesture.to)) {
            Some(Pull::Vertex(vertex, target)) => _ = moves.write(MoveVertex { vertex, target }),
            Some(Pull::FaceCenter(face, center)) => _ = nudges.face_centers.insert(face, center),
            Some(Pull::TetCenter(tet, center)) => _ = nudges.tet_centers.insert(tet, center),
            None => {}
        }
    }
}

fn steer(
    mut commands: Commands,
    mut gestures: Query<(&Gesture, &mut Steering, &ChildOf)>,
    mut document: Single<&mut Document>,
    screens: PaneViews,
) {
    for (gesture, mut steering, pane) in &mut gestures {
        let scene = &mut document.scene;
        let Some(screen) = screens.get(pane.parent(), scene) else { continue };
        let delta = gesture.to - std::mem::replace(&mut steering.reached, gesture.to);
        let mut framing = framing(scene, &screens.shown);
        if gesture.is_plain {
            scene.camera.orbit([-delta.x, delta.y].map(|points| f64::from(points) * DEGREES_PER_POINT));
        } else {
            framing =
                Framing { target: screen.unproject(screen.rect.center() - delta, 0.0).into(), ..framing };
        }
        scene.camera.framing = Some(framing);
        commands.trigger(Fly::NoFurther);
    }
}

fn zoom(
    mut zooms: MessageReader<Zoom>,
    mut commands: Commands,
    open: Single<(&mut Document, &DocumentStage)>,
    screens: PaneViews,
) {
    let (mut document, stage) = open.into_inner();
    for zoom in zooms.read() {
        let scene = &mut document.scene;
        let Some(screen) = screens.nearest(zoom.position, scene) else { continue };
        let framing = framing(scene, &screens.shown);
        let size = framing.half_size[0].max(framing.half_size[1]) / stage.source.radius();
        let factor = zoom.factor.clamp((size / ZOOM_LIMITS[1]).min(1.0), (size / ZOOM_LIMITS[0]).max(1.0));
        scene.camera.framing = Some(framing.zoomed(factor, screen.unproject(zoom.position, zoom.toward)));
        commands.trigger(Fly::NoFurther);
    }
}

fn release(mut commands: Commands, gestures: Query<(Entity, &Gesture), Decided>) {
    for (entity, _) in gestures.iter().filter(|(_, gesture)| gesture.is_released) {
        commands.entity(entity).despawn();
    }
}

/// What was grabbed is gone.
fn let_go(_: On<Renumbered>, mut commands: Commands, grabs: Query<Entity, With<Grab>>) {
    grabs.iter().for_each(|grab| commands.entity(grab).despawn());
}

/// Whatever changed while the button was down is one step of undo.
fn settle(
    open: Single<(&Document, &mut History)>,
    gestures: Query<(), With<Gesture>>,
    viewport: Res<Viewport>,
) {
    let (document, mut history) = open.into_inner();
    if !viewport.is_handled && gestures.is_empty() {
        history.settle(&document.scene.nudges);
    }
}
