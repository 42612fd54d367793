//! The cards at the top of the picture: notices, and the scenes that were recovered from an earlier run.

use std::time::SystemTime;

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Ui, vec2};
use dualvol_core::internal::numbers::with_commas;
use dualvol_pictures::scene::Scene;

use super::theme;
use super::widget_rects::Named;
use super::widgets::{button, button_enabled_if, hint};
use crate::files::navigation::{Destination, Navigate};
use crate::files::recovery::RecoveredScene;
use crate::frame::Gui;
use crate::notices::{Notice, Severity};
use crate::picture::Viewport;

const MIN_WIDTH: f32 = 200.0;
const MAX_WIDTH: f32 = 560.0;

pub(super) fn show(
    mut commands: Commands,
    gui: Res<Gui>,
    viewport: Res<Viewport>,
    notices: Query<(Entity, &Notice)>,
    recovered_scenes: Query<(Entity, &RecoveredScene)>,
) {
    if notices.is_empty() && recovered_scenes.is_empty() {
        return;
    }
    let area = egui::Area::new("notices".into())
        .pivot(egui::Align2::CENTER_TOP)
        .default_width(MAX_WIDTH)
        .fixed_pos(viewport.rect.center_top() + vec2(0.0, 10.0));
    area.show(&gui, |ui| {
        ui.set_max_width((viewport.rect.width() - 40.0).clamp(MIN_WIDTH, MAX_WIDTH));
        // Recovery can wait until a slide show is over.
        if !viewport.is_presenting {
            recovery_card(ui, &mut commands, &recovered_scenes);
        }
        for (entity, notice) in notices.iter().sort_by_key::<&Notice, _>(|notice| notice.number) {
            notice_card(ui, &mut commands, entity, notice);
        }
    });
}

fn card(ui: &mut Ui, border: Color32, add_contents: impl FnOnce(&mut Ui)) {
    egui::Frame::popup(ui.style())
        .stroke((1.5, border))
        .inner_margin(egui::Margin::symmetric(10, 7))
        .show(ui, add_contents);
}

fn notice_card(ui: &mut Ui, commands: &mut Commands, entity: Entity, notice: &Notice) {
    let border = match notice.severity {
        Severity::Done => theme::GOOD,
        Severity::Caution | Severity::Warning => theme::CAUTION,
        Severity::Error => theme::BAD,
    };
    card(ui, border, |ui| {
        ui.add(egui::Label::new(&notice.text).wrap());
        if !notice.fades() && ui.small_button("Dismiss").named("Dismiss").clicked() {
            commands.entity(entity).despawn();
        }
    });
}

/// A card for the newest recovered scene. The others wait their turn.
fn recovery_card(ui: &mut Ui, commands: &mut Commands, recovered_scenes: &Query<(Entity, &RecoveredScene)>) {
    let newest = recovered_scenes.iter().max_by_key(|(_, recovered)| recovered.written_at);
    let Some((entity, recovered)) = newest else { return };
    let waiting_count = recovered_scenes.count() - 1;

    card(ui, theme::ACCENT, |ui| {
        ui.label(RichText::new("There is unsaved work from an earlier run").font(theme::bold(13.5)));
        ui.add(egui::Label::new(describe_recovered(recovered)).wrap())
            .on_hover_text(recovered.path().display().to_string());
        ui.horizontal(|ui| {
            recovery_buttons(ui, commands, entity, recovered);
            if waiting_count > 0 {
                hint(ui, format!("{waiting_count} more"));
            }
        });
    });
}

fn recovery_buttons(ui: &mut Ui, commands: &mut Commands, entity: Entity, recovered: &RecoveredScene) {
    let restore = button_enabled_if(ui, "Restore", recovered.scene.is_ok());
    if restore.on_hover_text("Open it as it was").named("Restore").clicked() {
        commands.trigger(Navigate(Destination::Recovered(recovered.path().to_owned())));
    }
    if button(ui, "Delete", "Lose it for good") {
        recovered.discard();
        commands.entity(entity).despawn();
    }
    if button(ui, "Later", "Offer it again at the next start") {
        commands.entity(entity).despawn();
    }
}

/// Says what a recovered scene holds and how old it is, or why it cannot be read.
fn describe_recovered(recovered: &RecoveredScene) -> String {
    match &recovered.scene {
        Ok(scene) => {
            format!(
                "{}: {}, {}.",
                scene.mesh.name(),
                describe_changes(scene),
                describe_age(recovered.written_at)
            )
        }
        Err(problem) => problem.to_string(),
    }
}

fn describe_changes(scene: &Scene) -> String {
    match scene.nudges.moves.len() {
        0 if scene.nudges.jitter.is_some() => "a jitter".to_owned(),
        0 => "the picture's settings".to_owned(),
        1 => "1 moved vertex".to_owned(),
        count => format!("{} moved vertices", with_commas(count)),
    }
}

/// Uses the largest unit of which at least two have passed, so that the unit is always plural.
fn describe_age(written: SystemTime) -> String {
    let minutes = written.elapsed().unwrap_or_default().as_secs() / 60;
    let hours = minutes / 60;
    let days = hours / 24;
    if days >= 2 {
        format!("{days} days ago")
    } else if hours >= 2 {
        format!("{hours} hours ago")
    } else if minutes >= 2 {
        format!("{minutes} minutes ago")
    } else {
        "a moment ago".to_owned()
    }
}
