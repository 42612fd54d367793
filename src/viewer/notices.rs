//! Messages for the user. Errors stay until they are dismissed; the rest fade.

use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::Phase;
use super::jobs::Pace;
use crate::progress::Progress;

const LIFETIME: Duration = Duration::from_secs(5);
const MOST: usize = 4;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notices>().add_systems(Update, expire.in_set(Phase::Collect));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tone {
    Done,
    Caution,
    Warning,
    Error,
}

pub(super) struct Notice {
    pub tone: Tone,
    pub text: String,
    posted: Instant,
}

impl Notice {
    pub(super) fn fades(&self) -> bool {
        matches!(self.tone, Tone::Done | Tone::Caution)
    }
}

#[derive(Resource, Default)]
pub(super) struct Notices(pub Vec<Notice>);

impl Notices {
    pub(super) fn post(&mut self, tone: Tone, text: impl ToString) {
        let notice = Notice { tone, text: text.to_string(), posted: Instant::now() };
        // A passing remark replaces the one before it.
        self.0.retain(|other| other.text != notice.text && !(other.fades() && notice.fades()));
        self.0.push(notice);
        self.0.drain(..self.0.len().saturating_sub(MOST));
    }

    /// Passes on what a job had to say. Being cancelled is no error.
    pub(super) fn report<T>(&mut self, progress: &Progress, result: Result<T, impl ToString>) -> Option<T> {
        progress.take_warnings().into_iter().for_each(|warning| self.post(Tone::Warning, warning));
        result.map_err(|error| (!progress.is_cancelled()).then(|| self.post(Tone::Error, error))).ok()
    }
}

fn expire(mut notices: ResMut<Notices>, mut pace: ResMut<Pace>) {
    notices.0.retain(|notice| !notice.fades() || notice.posted.elapsed() < LIFETIME);
    if notices.0.iter().any(Notice::fades) {
        pace.keep_ticking();
    }
}
