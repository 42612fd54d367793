//! Camera moves that the eye can follow.

use std::time::Instant;

use bevy::prelude::*;
use dualvol_core::mesh::Point;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::camera::{AxisView, Camera, Framing};

use crate::document::{Document, DocumentStage};
use crate::frame::{FrameRequests, FrameStart, Phase};
use crate::picture::PictureInputs;

const SECONDS: f64 = 0.45;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(take_off).add_systems(Update, advance.in_set(Phase::Animate));
}

#[derive(Event)]
pub(crate) enum Fly {
    /// A camera with no framing of its own ends on what the scene shows.
    To(Camera),
    /// To where all that the scene shows is in view.
    ToFrame,
    ToSide(AxisView),
    /// To orbit around this point.
    Around(Point),
    AroundSelection,
    /// The hand has taken the camera.
    NoFurther,
}

#[derive(Component)]
pub(crate) struct Flight {
    from: (Camera, Framing),
    to: (Camera, Framing),
    started: Instant,
}

/// The framing on screen.
pub(crate) fn framing(scene: &Scene, shown: &PictureInputs) -> Framing {
    scene.camera.framing.unwrap_or(shown.layout.framing)
}

fn take_off(
    event: On<Fly>,
    mut commands: Commands,
    open: Single<(Entity, &mut Document, &DocumentStage, Option<&PictureInputs>)>,
    flights: Query<Entity, With<Flight>>,
    (now, mut frame_requests): (Res<FrameStart>, ResMut<FrameRequests>),
) {
    flights.iter().for_each(|flight| commands.entity(flight).despawn());
    let (entity, mut document, stage, shown) = open.into_inner();
    let scene = &document.scene;
    let start = shown.map(|shown| framing(scene, shown));
    let around = |target: Point| start.map(|start| Framing { target: target.into(), ..start });
    let mut goal = Camera { framing: None, ..scene.camera.clone() };
    match &*event {
        Fly::To(camera) => goal = camera.clone(),
        Fly::ToFrame => {}
        Fly::ToSide(side) => goal.look_from(*side),
        Fly::Around(target) => goal.framing = around(*target),
        Fly::AroundSelection => {
            let corners =
                scene.view.selection.map_or(Vec::new(), |element| stage.source.vertices_of(element));
            if corners.is_empty() {
                return;
            }
            let sum: Point = corners.iter().map(|&vertex| stage.mesh.points()[vertex]).sum();
            goal.framing = around(sum / corners.len() as f64);
        }
        Fly::NoFurther => return,
    }
    let Some(start) = start else {
        document.scene.camera = goal;
        return;
    };
    let end = stage.source.framing(scene, &goal);
    commands.spawn((
        Flight { from: (scene.camera.clone(), start), to: (goal, end), started: now.0 },
        ChildOf(entity),
    ));
    frame_requests.run_another_frame();
}

fn advance(
    mut commands: Commands,
    flight: Single<(Entity, &Flight)>,
    mut document: Single<&mut Document>,
    (now, mut frame_requests): (Res<FrameStart>, ResMut<FrameRequests>),
) {
    let (entity, Flight { from, to, started }) = *flight;
    let time = now.duration_since(*started).as_secs_f64() / SECONDS;
    let camera = &mut document.scene.camera;
    (camera.azimuth, camera.elevation, camera.framing) = (to.0.azimuth, to.0.elevation, to.0.framing);
    if time >= 1.0 {
        return commands.entity(entity).despawn();
    }
    let share = time * time * (3.0 - 2.0 * time);
    let turn = (from.0.azimuth - to.0.azimuth + 180.0).rem_euclid(360.0) - 180.0;
    camera.orbit([turn, from.0.elevation - to.0.elevation].map(|angle| angle * (1.0 - share)));
    camera.framing = Some(from.1.toward(to.1, share));
    frame_requests.run_another_frame();
}
