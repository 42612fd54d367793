//! The Nudges section: undo and redo, and the jitter that moves all vertices.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use dualvol_core::internal::numbers::{significant, with_commas};
use dualvol_pictures::scene::nudges::{Jitter, Nudges};
use dualvol_pictures::stage::Stage;

use crate::actions::{Action, REDO, RESET_NUDGES, UNDO};
use crate::document::history::History;
use crate::document::{Document, DocumentStage};
use crate::panels::fields::{bare_slider, no_decimals, number_field};
use crate::panels::widget_rects::Named;
use crate::panels::widgets::{button_enabled_if, hint, labeled_row};

const DEFAULT_SEED: u64 = 1;

/// A scene without jitter has no seed, so `last_seed` keeps the one in the field while the amplitude is zero.
pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&mut Document, &History, &DocumentStage)>,
    mut last_seed: Local<Option<u64>>,
) {
    let (mut document, history, stage) = open.into_inner();
    let nudges = &mut document.scene.nudges;
    ui.horizontal(|ui| history_row(ui, &mut commands, history, nudges));

    let before = nudges.jitter.unwrap_or(Jitter { seed: last_seed.unwrap_or(DEFAULT_SEED), amplitude: 0.0 });
    let mut jitter = before;
    jitter_controls(ui, &mut jitter);
    if jitter != before {
        nudges.jitter = (jitter.amplitude > 0.0).then_some(jitter);
        *last_seed = Some(jitter.seed);
    }

    let stopped_count = count_stopped_short(nudges, stage);
    if stopped_count > 0 && stage.has_shape_of(&document.scene) {
        hint(ui, format!("{} stopped short of inverting a tet.", with_commas(stopped_count)));
    }
}

fn history_row(ui: &mut Ui, commands: &mut Commands, history: &History, nudges: &Nudges) {
    let mut action_button = |label: &str, tip: &str, is_enabled: bool, action: Action| {
        let tip = format!("{tip} ({})", ui.ctx().format_shortcut(&action.shortcut));
        if button_enabled_if(ui, label, is_enabled).on_hover_text(tip).named(label).clicked() {
            commands.queue(action.run);
        }
    };
    let has_nudges = *nudges != Nudges::default();
    action_button("Undo", "Take back the last nudge", history.can_undo(), UNDO);
    action_button("Redo", "Make it again", history.can_redo(), REDO);
    action_button("Reset", "Put every vertex back; this too can be undone", has_nudges, RESET_NUDGES);

    if !nudges.moves.is_empty() {
        hint(ui, format!("{} moved", with_commas(nudges.moves.len())));
    }
}

fn jitter_controls(ui: &mut Ui, jitter: &mut Jitter) {
    let tip =
        "Move every vertex at random by up to this fraction of its shortest edge. The scale is logarithmic.";
    labeled_row(ui, "Jitter", tip, |ui| {
        let slider = bare_slider(ui, &mut jitter.amplitude, 0.0..=0.5, |value| significant(value, 2));
        ui.add(slider.logarithmic(true).smallest_positive(1e-9)).on_hover_text(tip).named("Jitter");
    });
    labeled_row(ui, "Seed", "The same seed gives the same jitter", |ui| {
        ui.add(number_field(ui, &mut jitter.seed, 0.05, no_decimals)).named("Seed");
    });
}

/// How many vertices went less far than the jitter or their own move asked, because a tet
/// would have inverted.
fn count_stopped_short(nudges: &Nudges, stage: &Stage) -> usize {
    let shortened_moves = stage
        .applied_nudges
        .moves
        .iter()
        .filter(|&(vertex, applied)| nudges.moves.get(vertex) != Some(applied));
    stage.stopped_by_jitter + shortened_moves.count()
}
