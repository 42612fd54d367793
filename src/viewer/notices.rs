//! Messages for the user, one entity each. Errors and warnings stay until they are dismissed; the rest fade.

use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::frame::{FrameRequests, FrameStart, Phase};

const LIFETIME: Duration = Duration::from_secs(5);
const MOST: u64 = 4;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(post).add_systems(Last, expire.in_set(Phase::Start));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Done,
    Caution,
    Warning,
    Error,
}

#[derive(Event)]
pub(crate) struct Notify(pub Severity, pub String);

#[derive(Component)]
pub(crate) struct Notice {
    pub severity: Severity,
    pub text: String,
    /// Later ones have greater numbers.
    pub number: u64,
    posted: Instant,
}

impl Notice {
    pub(crate) fn fades(&self) -> bool {
        matches!(self.severity, Severity::Done | Severity::Caution)
    }
}

fn post(
    event: On<Notify>,
    mut commands: Commands,
    notices: Query<(Entity, &Notice)>,
    (now, mut frame_requests): (Res<FrameStart>, ResMut<FrameRequests>),
    mut count: Local<u64>,
) {
    *count += 1;
    let notice = Notice { severity: event.0, text: event.1.clone(), number: *count, posted: now.0 };
    let mut room = MOST - 1;
    for (entity, other) in notices.iter().sort_by_key::<&Notice, _>(|other| other.number).rev() {
        // A passing remark replaces the one before it.
        if room == 0 || other.text == notice.text || (other.fades() && notice.fades()) {
            commands.entity(entity).despawn();
        } else {
            room -= 1;
        }
    }
    commands.spawn(notice);
    frame_requests.run_another_frame();
}

fn expire(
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
