//! Jitter for all vertices, and undoing nudges.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use dualvol_core::internal::numbers::{grouped, significant};
use dualvol_pictures::scene::nudges::{Jitter, Nudges};

use crate::commands::{REDO, RESET, UNDO};
use crate::document::history::History;
use crate::document::{Document, DocumentStage};
use crate::panels::fields::{bare_slider, number, whole};
use crate::panels::places::Named;
use crate::panels::widgets::{hint, offer, row};

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&mut Document, &History, &DocumentStage)>,
    mut last_seed: Local<Option<u64>>,
) {
    let (mut document, history, stage) = open.into_inner();
    let nudges = &mut document.scene.nudges;
    ui.horizontal(|ui| {
        for (label, tip, is_possible, action) in [
            ("Undo", "Take back the last nudge", history.can_undo(), UNDO),
            ("Redo", "Make it again", history.can_redo(), REDO),
            ("Reset", "Put every vertex back; this too can be undone", *nudges != Nudges::default(), RESET),
        ] {
            let tip = format!("{tip} ({})", ui.ctx().format_shortcut(&action.shortcut));
            if offer(ui, label, is_possible).on_hover_text(tip).named(label).clicked() {
                commands.queue(action.run);
            }
        }
        if !nudges.moves.is_empty() {
            hint(ui, format!("{} moved", grouped(nudges.moves.len())));
        }
    });
    let before = nudges.jitter.unwrap_or(Jitter { seed: last_seed.unwrap_or(1), amplitude: 0.0 });
    let mut jitter = before;
    let tip =
        "Move every vertex at random by up to this share of its shortest edge. The scale is logarithmic.";
    row(ui, "Jitter", tip, |ui| {
        let slider = bare_slider(ui, &mut jitter.amplitude, 0.0..=0.5, |value| significant(value, 2));
        ui.add(slider.logarithmic(true).smallest_positive(1e-9)).on_hover_text(tip).named("Jitter");
    });
    row(ui, "Seed", "The same seed gives the same jitter", |ui| {
        ui.add(number(ui, &mut jitter.seed, 0.05, whole)).named("Seed");
    });
    if jitter != before {
        (nudges.jitter, *last_seed) = ((jitter.amplitude > 0.0).then_some(jitter), Some(jitter.seed));
    }
    let shortened =
        stage.applied.moves.iter().filter(|&(vertex, offset)| nudges.moves.get(vertex) != Some(offset));
    let stopped = stage.stopped_by_jitter + shortened.count();
    if stopped > 0 && stage.has_shape_of(&document.scene) {
        hint(ui, format!("{} stopped short of inverting a tet.", grouped(stopped)));
    }
}
