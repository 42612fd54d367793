//! Plays a lesson, by moving its control to and fro. Each step waits until the one before it has been on
//! screen.

use std::time::Instant;

use bevy::prelude::*;
use dualvol_pictures::stage::{Freshness, Stage};

use super::solving::{FollowedMoves, PausedWork, is_large};
use super::status::Status;
use crate::document::lesson::{DrawnControlValue, LessonControlValue, MoveControl};
use crate::document::{Document, DocumentStage};
use crate::frame::{FrameRequests, FrameStart, Phase};

/// The time that the control takes from one end to the other.
const SWEEP_SECONDS: f64 = 4.5;
/// A slow step counts as no more time than this, so that no part of the control's range is skipped.
const MAX_STEP_SECONDS: f64 = 0.2;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(toggle_play)
        .add_systems(Update, step_control.in_set(Phase::Animate))
        .add_systems(Last, (note_drawn_value, prepare_next_step).before(Phase::StartJobs));
}

/// Sits on the document of a lesson while its control moves by itself. Removing it pauses the lesson.
#[derive(Component)]
pub(crate) struct Playing {
    /// How far the control is through its cycle: from 0 to 1 on the way up, and from 1 to 2 on the way back.
    cycle_position: f64,
    last_step: Instant,
}

impl Playing {
    /// Moves on by the time since the last step. Returns the control's new position, as a fraction of its
    /// range.
    fn step(&mut self, now: Instant) -> f64 {
        let elapsed = now.duration_since(self.last_step).as_secs_f64();
        self.last_step = now;
        self.cycle_position = (self.cycle_position + elapsed.min(MAX_STEP_SECONDS) / SWEEP_SECONDS) % 2.0;
        1.0 - (self.cycle_position - 1.0).abs()
    }
}

/// Plays the open lesson, or pauses it if it is playing.
#[derive(Event)]
pub(crate) struct TogglePlay;

fn toggle_play(
    _: On<TogglePlay>,
    mut commands: Commands,
    open: Single<(Entity, &Document, &LessonControlValue, Has<Playing>)>,
    now: Res<FrameStart>,
) {
    let (entity, document, &LessonControlValue(value), is_playing) = *open;
    if !is_playing && let Some(lesson) = document.lesson {
        let range = &lesson.control.range;
        let cycle_position = (value - range.start()) / (range.end() - range.start());
        commands.entity(entity).insert(Playing { cycle_position, last_step: now.0 }).remove::<PausedWork>();
    } else {
        commands.entity(entity).remove::<Playing>();
    }
}

/// Whether the lesson moves one vertex of a large mesh. Its steps are then only previewed, as in a drag, and
/// the mesh is solved exactly when the vertex stops.
fn plays_as_preview(document: &Document, stage: &Stage) -> bool {
    document.scene.lesson_walk.is_some() && is_large(stage)
}

/// Whether the last step has reached the screen: exactly, or as a preview where that is enough.
fn is_step_shown(document: &Document, stage: &Stage, status: Status) -> bool {
    match status {
        Status::EXACT => true,
        Status::RedrawnNearby | Status::Showing(Freshness::Patched) => plays_as_preview(document, stage),
        _ => false,
    }
}

fn step_control(
    mut commands: Commands,
    open: Single<(&Document, &DocumentStage, &mut Playing)>,
    status: Res<Status>,
    now: Res<FrameStart>,
) {
    let (document, stage, mut playing) = open.into_inner();
    let Some(lesson) = document.lesson else { return };
    if !is_step_shown(document, stage, *status) {
        return;
    }
    let fraction = playing.step(now.0);
    let range = &lesson.control.range;
    commands.trigger(MoveControl(range.start() + (range.end() - range.start()) * fraction));
}

fn note_drawn_value(
    open: Single<(&LessonControlValue, &mut DrawnControlValue)>,
    status: Res<Status>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let (&LessonControlValue(value), mut drawn) = open.into_inner();
    if *status != Status::OUT_OF_DATE && drawn.0 != Some(value) {
        drawn.0 = Some(value);
        frame_requests.run_another_frame();
    }
}

/// Asks for a frame once the step is on screen, and lets the step's exact solve start without the usual
/// delay.
fn prepare_next_step(
    open: Single<(&Document, &DocumentStage, &mut FollowedMoves), With<Playing>>,
    status: Res<Status>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let (document, stage, mut moves) = open.into_inner();
    if is_step_shown(document, stage, *status) {
        frame_requests.run_another_frame();
    }
    if !plays_as_preview(document, stage) {
        moves.mark_as_resting();
    }
}
