//! Flights: smooth moves of the camera, slow enough for the eye to follow.

use std::time::Instant;

use bevy::prelude::*;
use dualvol_core::mesh::Point;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::camera::{AxisView, Camera, Framing};
use dualvol_pictures::stage::Stage;

use crate::document::{Document, DocumentStage};
use crate::frame::{FrameRequests, FrameStart, Phase};
use crate::picture::PictureInputs;

const FLIGHT_SECONDS: f64 = 0.45;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(start_flight).add_systems(Update, advance_flight.in_set(Phase::Animate));
}

/// Starts a flight, in place of any that is under way.
#[derive(Event)]
pub(crate) enum Fly {
    /// Fly to this camera. If it has no framing of its own, it frames all that the scene shows.
    To(Camera),
    /// Keep the direction of view, and frame all that the scene shows.
    ToFrame,
    /// Look along an axis, and frame all that the scene shows.
    ToSide(AxisView),
    /// Make this point the centre of the orbit.
    Around(Point),
    /// Make the middle of the selected element the centre of the orbit.
    AroundSelection,
    /// Only stop the current flight, because the user has taken over the camera.
    Stop,
}

/// A flight that is under way. Its entity is a child of the document, and despawning it stops the camera
/// where it is.
#[derive(Component)]
pub(crate) struct Flight {
    from: Viewpoint,
    to: Viewpoint,
    started: Instant,
}

/// One end of a flight.
struct Viewpoint {
    camera: Camera,
    /// What the camera frames. Unlike the camera's own framing, it is known even where that is automatic.
    framing: Framing,
}

impl Flight {
    /// Sets the camera to where it is when `time_fraction` of the flight's time has passed.
    fn move_camera(&self, camera: &mut Camera, time_fraction: f64) {
        let Self { from, to, .. } = self;
        camera.azimuth = to.camera.azimuth;
        camera.elevation = to.camera.elevation;
        camera.framing = to.camera.framing;
        camera.orthographic = to.camera.orthographic;
        camera.frames_cut = to.camera.frames_cut;
        if time_fraction >= 1.0 {
            return;
        }

        // The camera is turned back from the goal, the shorter way round, by the part of the way that is
        // left.
        let covered = smoothstep(time_fraction);
        let remaining = 1.0 - covered;
        let azimuth_back = (from.camera.azimuth - to.camera.azimuth + 180.0).rem_euclid(360.0) - 180.0;
        let elevation_back = from.camera.elevation - to.camera.elevation;
        camera.orbit([azimuth_back * remaining, elevation_back * remaining]);
        camera.framing = Some(from.framing.interpolated(to.framing, covered));
    }
}

/// Rises from 0 to 1 as `t` does, and starts and stops gently.
fn smoothstep(t: f64) -> f64 {
    t * t * (3.0 - 2.0 * t)
}

/// The framing on screen: the camera's own, or else the automatic one that the picture was drawn with.
pub(super) fn current_framing(scene: &Scene, picture: &PictureInputs) -> Framing {
    scene.camera.framing.unwrap_or(picture.layout.framing)
}

fn start_flight(
    event: On<Fly>,
    mut commands: Commands,
    open: Single<(Entity, &mut Document, &DocumentStage, Option<&PictureInputs>)>,
    flights: Query<Entity, With<Flight>>,
    now: Res<FrameStart>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    for flight in &flights {
        commands.entity(flight).despawn();
    }
    let (entity, mut document, stage, picture) = open.into_inner();
    let scene = &document.scene;
    let start_framing = picture.map(|picture| current_framing(scene, picture));
    let Some(goal) = goal_camera(&event, scene, stage, start_framing) else { return };

    let Some(start_framing) = start_framing else {
        // With no picture on screen there is nothing for the eye to follow, so the camera jumps.
        document.scene.camera = goal;
        return;
    };
    let from = Viewpoint { camera: scene.camera.clone(), framing: start_framing };
    let to =
        Viewpoint { framing: stage.framing(&Scene { camera: goal.clone(), ..scene.clone() }), camera: goal };
    commands.spawn((Flight { from, to, started: now.0 }, ChildOf(entity)));
    frame_requests.run_another_frame();
}

/// The camera at the end of the flight, or `None` if there is nowhere to fly to.
fn goal_camera(
    request: &Fly,
    scene: &Scene,
    stage: &Stage,
    start_framing: Option<Framing>,
) -> Option<Camera> {
    let centered_on = |target: Point| start_framing.map(|start| Framing { target: target.into(), ..start });
    let mut goal = Camera { framing: None, ..scene.camera.clone() };
    match request {
        Fly::To(camera) => goal = camera.clone(),
        Fly::ToFrame => {}
        Fly::ToSide(side) => goal.look_from(*side),
        Fly::Around(target) => goal.framing = centered_on(*target),
        Fly::AroundSelection => goal.framing = centered_on(middle_of_selection(scene, stage)?),
        Fly::Stop => return None,
    }
    Some(goal)
}

fn middle_of_selection(scene: &Scene, stage: &Stage) -> Option<Point> {
    let vertices = stage.source.vertices_of(scene.view.selection?);
    if vertices.is_empty() {
        return None;
    }
    let sum: Point = vertices.iter().map(|&vertex| stage.mesh.points()[vertex]).sum();
    Some(sum / vertices.len() as f64)
}

fn advance_flight(
    mut commands: Commands,
    flight: Single<(Entity, &Flight)>,
    mut document: Single<&mut Document>,
    now: Res<FrameStart>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let (entity, flight) = *flight;
    let time_fraction = now.duration_since(flight.started).as_secs_f64() / FLIGHT_SECONDS;
    flight.move_camera(&mut document.scene.camera, time_fraction);
    if time_fraction >= 1.0 {
        commands.entity(entity).despawn();
    } else {
        frame_requests.run_another_frame();
    }
}
