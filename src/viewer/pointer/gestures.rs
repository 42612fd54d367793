//! Dragging and zooming in the picture.
//!
//! A drag is an entity with a [`Gesture`]. It starts undecided. Once it is known what lay under the press, it
//! gets a [`Grab`] and moves a handle, or a [`CameraDrag`] and moves the camera.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use bevy_egui::egui::{self, Pos2};
use dualvol_pictures::scene::camera::Framing;
use dualvol_pictures::stage::Stage;

use super::flight::{Fly, current_framing};
use super::handles::{self, DragTarget, Grab};
use super::nudging::{MoveVertex, move_vertex};
use super::picking::{PickAt, Picked};
use crate::document::history::History;
use crate::document::lesson::Renumbered;
use crate::document::{Document, DocumentStage};
use crate::frame::Phase;
use crate::picture::{PaneView, PaneViews, Viewport};

/// How far the camera orbits for each point that the pointer is dragged.
const DEGREES_PER_POINT: f64 = 0.35;
/// The smallest framing, relative to the mesh's radius. Any closer, and 32-bit positions are too coarse.
const MIN_RELATIVE_FRAMING: f64 = 1e-4;
/// The largest framing, relative to the mesh's radius. Any further, and the mesh is too small to see.
const MAX_RELATIVE_FRAMING: f64 = 30.0;

pub(super) fn plugin(app: &mut App) {
    let before_the_move =
        (decide_gestures, drag_handles, drag_camera, zoom_camera).chain().before(move_vertex);
    let after_the_move = (despawn_released_gestures, commit_undo_step).chain().after(move_vertex);
    app.add_message::<Zoom>()
        .add_observer(drop_grabs)
        .add_systems(EguiPrimaryContextPass, (before_the_move, after_the_move).in_set(Phase::HandleInput));
}

/// A drag in the picture. The panels spawn it as a child of the pane that it began in, and keep it up to
/// date.
///
/// It is despawned once it has been both decided and released. Despawning it sooner ends the drag.
#[derive(Component)]
pub(crate) struct Gesture {
    /// Where the button was pressed.
    pub from: Pos2,
    /// Where the pointer is now.
    pub to: Pos2,
    /// Whether it is the primary button without Shift, which grabs a handle or orbits. Any other drag pans.
    pub is_primary_only: bool,
    pub is_released: bool,
}

/// Adding this to a gesture makes it orbit or pan the camera.
#[derive(Component)]
struct CameraDrag {
    /// The position of the pointer that the camera has followed so far.
    followed_to: Pos2,
}

/// Asks the camera to zoom about a point, which stays where it is on screen.
#[derive(Message)]
pub(crate) struct Zoom {
    /// A factor above 1 zooms in.
    pub factor: f64,
    /// The fixed point's position on screen.
    pub position: Pos2,
    /// The fixed point's height toward the viewer, which is that of whatever is drawn there.
    pub toward: f64,
}

/// The gestures that are known to move a handle or the camera.
type Decided = Or<(With<Grab>, With<CameraDrag>)>;
/// The gestures that are not decided yet, and are not waiting for a pick either.
type Undecided = (Without<Grab>, Without<CameraDrag>, Without<PickAt>);

/// Decides whether each new gesture moves a handle or the camera, or asks for the pick that will tell.
fn decide_gestures(
    mut commands: Commands,
    gestures: Query<(Entity, &Gesture, &ChildOf, Option<&Picked>), Undecided>,
    open: Single<(&Document, &DocumentStage)>,
    pane_views: PaneViews,
) {
    let (document, stage) = *open;
    for (entity, gesture, child_of, picked) in &gestures {
        let pressed_cell = picked.and_then(|picked| picked.valid_pick(document, stage)?.vertex());
        // The selected vertex can be dragged by its cell too, and only a pick can tell where that is drawn.
        let needs_pick =
            gesture.is_primary_only && picked.is_none() && document.scene.view.selected_vertex().is_some();

        if gesture.is_primary_only
            && let Some(pane) = pane_views.get(child_of.parent(), &document.scene)
            && let Some(grab) = handles::grab(document, stage, &pane, gesture.from, pressed_cell)
        {
            commands.entity(entity).insert(grab);
        } else if needs_pick {
            commands.entity(entity).insert(PickAt(pane_views.viewport.pixel_at(gesture.from)));
        } else {
            commands.entity(entity).insert(CameraDrag { followed_to: gesture.from });
        }
    }
}

fn drag_handles(
    gestures: Query<(&Gesture, &Grab, &ChildOf)>,
    open: Single<(&mut Document, &DocumentStage)>,
    pane_views: PaneViews,
    mut vertex_moves: MessageWriter<MoveVertex>,
) {
    let (mut document, stage) = open.into_inner();
    for (gesture, grab, child_of) in &gestures {
        let scene = &mut document.scene;
        let Some(pane) = pane_views.get(child_of.parent(), scene) else { continue };
        let Some(target) = grab.drag_target(&stage.mesh, &pane, gesture.to) else { continue };
        match target {
            DragTarget::Vertex { vertex, position } => {
                vertex_moves.write(MoveVertex { vertex, target: position });
            }
            DragTarget::FaceCenter { face, barycentric } => {
                scene.nudges.face_centers.insert(face, barycentric);
            }
            DragTarget::TetCenter { tet, barycentric } => {
                scene.nudges.tet_centers.insert(tet, barycentric);
            }
        }
    }
}

fn drag_camera(
    mut commands: Commands,
    mut gestures: Query<(&Gesture, &mut CameraDrag, &ChildOf)>,
    mut document: Single<&mut Document>,
    pane_views: PaneViews,
) {
    for (gesture, mut drag, child_of) in &mut gestures {
        let scene = &mut document.scene;
        let Some(pane) = pane_views.get(child_of.parent(), scene) else { continue };
        let motion = gesture.to - drag.followed_to;
        drag.followed_to = gesture.to;

        let framing = current_framing(scene, &pane_views.picture);
        if gesture.is_primary_only {
            scene.camera.orbit(orbit_angles(motion));
            // An automatic framing would change as the mesh turns, so the current one is fixed.
            scene.camera.framing = Some(framing);
        } else {
            scene.camera.framing = Some(panned(framing, motion, &pane));
        }
        commands.trigger(Fly::Stop);
    }
}

/// The changes of azimuth and elevation, in degrees, for a motion of the pointer.
fn orbit_angles(motion: egui::Vec2) -> [f64; 2] {
    [f64::from(-motion.x) * DEGREES_PER_POINT, f64::from(motion.y) * DEGREES_PER_POINT]
}

/// The framing in which the picture has shifted by `motion` on screen.
fn panned(framing: Framing, motion: egui::Vec2, pane: &PaneView) -> Framing {
    let target = pane.unproject(pane.rect.center() - motion, 0.0);
    Framing { target: target.into(), ..framing }
}

fn zoom_camera(
    mut zooms: MessageReader<Zoom>,
    mut commands: Commands,
    open: Single<(&mut Document, &DocumentStage)>,
    pane_views: PaneViews,
) {
    let (mut document, stage) = open.into_inner();
    for zoom in zooms.read() {
        let scene = &mut document.scene;
        let Some(pane) = pane_views.nearest(zoom.position, scene) else { continue };
        let framing = current_framing(scene, &pane_views.picture);
        let factor = limit_zoom(zoom.factor, framing, stage);
        let fixed_point = pane.unproject(zoom.position, zoom.toward);
        scene.camera.framing = Some(framing.zoomed(factor, fixed_point));
        commands.trigger(Fly::Stop);
    }
}

/// Limits a zoom factor so that the framing stays within its bounds. One that is outside them gets no further
/// out.
fn limit_zoom(factor: f64, framing: Framing, stage: &Stage) -> f64 {
    let [half_width, half_height] = framing.half_size;
    let relative_size = half_width.max(half_height) / stage.source.half_diagonal();
    let min_factor = (relative_size / MAX_RELATIVE_FRAMING).min(1.0);
    let max_factor = (relative_size / MIN_RELATIVE_FRAMING).max(1.0);
    factor.clamp(min_factor, max_factor)
}

fn despawn_released_gestures(mut commands: Commands, gestures: Query<(Entity, &Gesture), Decided>) {
    for (entity, gesture) in &gestures {
        if gesture.is_released {
            commands.entity(entity).despawn();
        }
    }
}

/// Ends every drag of a handle when the mesh is renumbered, since what it had hold of is gone.
fn drop_grabs(_: On<Renumbered>, mut commands: Commands, grabs: Query<Entity, With<Grab>>) {
    for gesture in &grabs {
        commands.entity(gesture).despawn();
    }
}

/// Makes whatever changed while a mouse button was down one step of undo.
fn commit_undo_step(
    open: Single<(&Document, &mut History)>,
    gestures: Query<(), With<Gesture>>,
    viewport: Res<Viewport>,
) {
    let (document, mut history) = open.into_inner();
    if !viewport.is_button_down && gestures.is_empty() {
        history.commit(&document.scene.nudges);
    }
}
