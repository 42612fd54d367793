//! Plays a lesson's control to and fro.

use std::time::Instant;

use bevy::prelude::*;
use dualvol_pictures::stage::{Freshness, Stage};

use super::solving::{PausedWork, Trail, is_large};
use super::status::Status;
use crate::document::lesson::{ControlValue, MoveControl};
use crate::document::{Document, DocumentStage};
use crate::frame::{FrameRequests, FrameStart, Phase};

/// From one end of the control to the other.
const SECONDS: f64 = 4.5;
/// A slow step stands for no more time than this, so that none of the way is skipped.
const LONGEST_STEP: f64 = 0.2;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(toggle)
        .add_systems(Update, play.in_set(Phase::Animate))
        .add_systems(Last, keep_going.before(Phase::Start));
}

/// On a lesson.
#[derive(Component)]
pub(crate) struct Playing {
    /// How far it is through a cycle there and back, from 0 to 2.
    phase: f64,
    last_step: Instant,
}

#[derive(Event)]
pub(crate) struct TogglePlay;

fn toggle(
    _: On<TogglePlay>,
    mut commands: Commands,
    open: Single<(Entity, &Document, &ControlValue, Has<Playing>)>,
    now: Res<FrameStart>,
) {
    let (entity, document, value, is_playing) = *open;
    match document.lesson.filter(|_| !is_playing).map(|lesson| &lesson.control.range) {
        Some(range) => {
            let phase = (value.0 - range.start()) / (range.end() - range.start());
            commands.entity(entity).insert(Playing { phase, last_step: now.0 }).remove::<PausedWork>()
        }
        None => commands.entity(entity).remove::<Playing>(),
    };
}

/// A vertex of a large mesh walks as if it were dragged, and is solved exactly when it stops.
fn is_brisk(document: &Document, stage: &Stage) -> bool {
    document.scene.walker.is_some() && is_large(stage)
}

/// Whether the last step has been on screen: exactly, unless it is brisk.
fn is_shown(status: Status, is_brisk: bool) -> bool {
    status == Status::EXACT
        || (is_brisk && matches!(status, Status::RedrawnNearby | Status::Showing(Freshness::Patched)))
}

fn play(
    mut commands: Commands,
    open: Single<(&Document, &DocumentStage, &mut Playing)>,
    status: Res<Status>,
    now: Res<FrameStart>,
) {
    let (document, stage, mut playing) = open.into_inner();
    let Some(lesson) = document.lesson.filter(|_| is_shown(*status, is_brisk(document, stage))) else {
        return;
    };
    let elapsed = now.duration_since(std::mem::replace(&mut playing.last_step, now.0)).as_secs_f64();
    playing.phase = (playing.phase + elapsed.min(LONGEST_STEP) / SECONDS) % 2.0;
    let range = &lesson.control.range;
    commands.trigger(MoveControl(
        range.start() + (range.end() - range.start()) * (1.0 - (playing.phase - 1.0).abs()),
    ));
}

fn keep_going(
    open: Single<(&Document, &DocumentStage, &mut Trail), With<Playing>>,
    status: Res<Status>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let (document, stage, mut trail) = open.into_inner();
    if is_shown(*status, is_brisk(document, stage)) {
        frame_requests.run_another_frame();
    }
    if !is_brisk(document, stage) {
        trail.rest();
    }
}
