//! Lets a script drive the window. If `DUALVOL_PROBE` names a file, each frame writes there where the
//! widgets are and what is going on. It only reports: input still comes from the real mouse and keys.

use std::collections::BTreeMap;
use std::path::PathBuf;

use bevy::diagnostic::FrameCount;
use bevy::input::keyboard::KeyboardInput;
use bevy::input::mouse::{MouseButtonInput, MouseWheel};
use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};
use serde_json::json;

use super::Phase;
use super::canvas::Canvas;
use super::curves::Curves;
use super::document::Document;
use super::notices::Notices;
use super::opening::Opening;
use super::saving::Saving;
use super::solving::Solving;

pub(super) fn plugin(app: &mut App) {
    if let Some(path) = std::env::var_os("DUALVOL_PROBE") {
        app.insert_resource(ProbeFile(path.into())).add_systems(Last, write.in_set(Phase::Pace));
    }
}

#[derive(Resource)]
struct ProbeFile(PathBuf);

/// Each named widget's rectangle in pixels.
#[derive(Clone, Default)]
struct Places(BTreeMap<String, [f32; 4]>);

pub(super) fn note_place(context: &egui::Context, name: &str, rect: egui::Rect) {
    let rect = rect * context.pixels_per_point();
    let corners = [rect.min.x, rect.min.y, rect.max.x, rect.max.y];
    context.data_mut(|data| {
        data.get_temp_mut_or_default::<Places>(egui::Id::NULL).0.insert(name.to_owned(), corners)
    });
}

pub(super) fn forget_places(context: &egui::Context) {
    context.data_mut(|data| data.remove::<Places>(egui::Id::NULL));
}

pub(super) trait Named {
    /// Lists the widget in the probe, as far as it can be clicked.
    fn named(self, name: &str) -> Self;
}

impl Named for egui::Response {
    fn named(self, name: &str) -> Self {
        if self.enabled() && self.interact_rect.is_positive() {
            note_place(&self.ctx, name, self.interact_rect);
        }
        self
    }
}

type Work<'w> = (Res<'w, Solving>, Res<'w, Opening>, Res<'w, Saving>, Res<'w, Curves>);

type Input<'w, 's> = (
    MessageReader<'w, 's, KeyboardInput>,
    MessageReader<'w, 's, MouseButtonInput>,
    MessageReader<'w, 's, MouseWheel>,
);

fn write(
    file: Res<ProbeFile>,
    mut contexts: EguiContexts,
    work: Work,
    (document, canvas, notices): (Res<Document>, Res<Canvas>, Res<Notices>),
    (mut keys, mut clicks, mut wheel): Input,
    (frames, mut inputs): (Res<FrameCount>, Local<usize>),
) -> Result {
    let (solving, opening, saving, curves) = work;
    let context = contexts.ctx_mut()?;
    *inputs += keys.read().count() + clicks.read().count() + wheel.read().count();
    let pointer = context.pointer_latest_pos().map(|place| place * context.pixels_per_point());
    let places = context.data(|data| data.get_temp::<Places>(egui::Id::NULL)).unwrap_or_default();
    let is_solved =
        solving.stage.as_ref().is_none_or(|stage| stage.next_step(&document.scene, solving.survey).is_none());
    let has_jobs = solving.is_running()
        || opening.job.is_some()
        || saving.is_busy()
        || curves.track_job.is_some()
        || curves.lesson_job.is_some();
    let is_drawn = solving.stage.is_none() || canvas.shown.as_ref().is_some_and(|shown| !shown.is_draft);
    let report = json!({
        "frame": frames.0,
        "inputs": *inputs,
        "pointer": pointer.map(|place| [place.x, place.y]),
        "draws": canvas.draw_count,
        "idle": !has_jobs && is_drawn && (is_solved || solving.declined.is_some()),
        "status": super::ui::status_text(&solving, &document.scene).0,
        "notices": notices.0.iter().map(|notice| &notice.text).collect::<Vec<_>>(),
        "update_milliseconds": canvas.update_time.as_secs_f64() * 1e3,
        "scene": document.scene,
        "widgets": places.0,
    });
    // Renamed into place, so that a reader never sees half of it.
    let partial = file.0.with_extension("partial");
    std::fs::write(&partial, report.to_string()).and_then(|()| std::fs::rename(&partial, &file.0)).ok();
    Ok(())
}
