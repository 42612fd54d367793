//! Messages for the user, one entity each. Errors and warnings stay until they are dismissed, and the rest
//! fade.

use std::time::{Duration, Instant};

use bevy::prelude::*;

use crate::frame::{FrameRequests, FrameStart, Phase};

/// How long a notice that fades is shown.
const LIFETIME: Duration = Duration::from_secs(5);
/// How many notices are shown at once. Beyond that the oldest is dropped.
const MAX_NOTICES: usize = 4;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(post_notice).add_systems(Last, expire_notices.in_set(Phase::StartJobs));
}

/// How serious a notice is, which decides its colour and whether it fades.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    /// Something has succeeded. The notice fades.
    Done,
    /// Something did not go quite as the user asked. The notice fades.
    Caution,
    Warning,
    Error,
}

/// Shows this text to the user as a [`Notice`].
#[derive(Event)]
pub(crate) struct Notify(pub Severity, pub String);

/// A message that is on screen. It is an entity of its own, and despawning that dismisses it.
#[derive(Component)]
pub(crate) struct Notice {
    pub severity: Severity,
    pub text: String,
    /// Later notices have greater numbers.
    pub number: u64,
    posted: Instant,
}

impl Notice {
    /// Whether the notice goes away by itself.
    pub(crate) fn fades(&self) -> bool {
        matches!(self.severity, Severity::Done | Severity::Caution)
    }

    /// A notice replaces one with the same text, and a notice that fades replaces any other that fades.
    fn replaces(&self, older: &Self) -> bool {
        older.text == self.text || (older.fades() && self.fades())
    }
}

fn post_notice(
    event: On<Notify>,
    mut commands: Commands,
    notices: Query<(Entity, &Notice)>,
    now: Res<FrameStart>,
    mut frame_requests: ResMut<FrameRequests>,
    mut posted_count: Local<u64>,
) {
    let Notify(severity, text) = &*event;
    *posted_count += 1;
    let notice = Notice { severity: *severity, text: text.clone(), number: *posted_count, posted: now.0 };

    let newest_first = notices.iter().sort_by_key::<&Notice, _>(|older| older.number).rev();
    let mut free_slots = MAX_NOTICES - 1;
    for (entity, older) in newest_first {
        if free_slots == 0 || notice.replaces(older) {
            commands.entity(entity).despawn();
        } else {
            free_slots -= 1;
        }
    }

    commands.spawn(notice);
    frame_requests.run_another_frame();
}

fn expire_notices(
    mut commands: Commands,
    notices: Query<(Entity, &Notice)>,
    now: Res<FrameStart>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    for (entity, notice) in notices.iter().filter(|(_, notice)| notice.fades()) {
        frame_requests.keep_ticking();
        if now.duration_since(notice.posted) >= LIFETIME {
            commands.entity(entity).despawn();
        }
    }
}
