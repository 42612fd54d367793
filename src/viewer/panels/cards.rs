//! The cards over the picture: notices, and offers of work that an earlier run left unsaved.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Ui, vec2};
use dualvol_core::internal::numbers::grouped;
use dualvol_pictures::scene::Scene;

use super::places::Named;
use super::theme::{self, ACCENT, BAD, CAUTION, GOOD};
use super::widgets::{button, hint, offer};
use crate::files::navigation::{Destination, Navigate};
use crate::files::recovery::RecoveredScene;
use crate::frame::Gui;
use crate::notices::{Notice, Severity};
use crate::picture::Viewport;

pub(super) fn show(
    mut commands: Commands,
    (gui, viewport): (Res<Gui>, Res<Viewport>),
    notices: Query<(Entity, &Notice)>,
    offers: Query<(Entity, &RecoveredScene)>,
) {
    if notices.is_empty() && offers.is_empty() {
        return;
    }
    let area = egui::Area::new("notices".into()).pivot(egui::Align2::CENTER_TOP).default_width(560.0);
    area.fixed_pos(viewport.rect.center_top() + vec2(0.0, 10.0)).show(&gui, |ui| {
        ui.set_max_width((viewport.rect.width() - 40.0).clamp(200.0, 560.0));
        // It can wait until the talk is over.
        if !viewport.is_projected {
            card_of_newest(ui, &mut commands, &offers);
        }
        for (entity, notice) in notices.iter().sort_by_key::<&Notice, _>(|notice| notice.number) {
            let color = match notice.severity {
                Severity::Done => GOOD,
                Severity::Caution | Severity::Warning => CAUTION,
                Severity::Error => BAD,
            };
            card(ui, color, |ui| {
                ui.add(egui::Label::new(&notice.text).wrap());
                if !notice.fades() && ui.small_button("Dismiss").named("Dismiss").clicked() {
                    commands.entity(entity).despawn();
                }
            });
        }
    });
}

fn card(ui: &mut Ui, color: Color32, fill: impl FnOnce(&mut Ui)) {
    egui::Frame::popup(ui.style())
        .stroke((1.5, color))
        .inner_margin(egui::Margin::symmetric(10, 7))
        .show(ui, fill);
}

/// One offer at a time, however many there are.
fn card_of_newest(ui: &mut Ui, commands: &mut Commands, offers: &Query<(Entity, &RecoveredScene)>) {
    let Some((entity, work)) = offers.iter().max_by_key(|(_, work)| work.written) else { return };
    card(ui, ACCENT, |ui| {
        ui.label(RichText::new("There is unsaved work from an earlier run").font(theme::bold(13.5)));
        let about = work.scene.as_ref().map_or_else(ToString::to_string, |scene| {
            format!(
                "{}: {}, {}.",
                scene.mesh.name(),
                changes(scene),
                age(work.written.elapsed().unwrap_or_default().as_secs())
            )
        });
        ui.add(egui::Label::new(about).wrap()).on_hover_text(work.path().display().to_string());
        ui.horizontal(|ui| {
            if offer(ui, "Restore", work.scene.is_ok())
                .on_hover_text("Open it as it was")
                .named("Restore")
                .clicked()
            {
                commands.trigger(Navigate(Destination::Unsaved(work.path().to_owned())));
            }
            if button(ui, "Delete", "Lose it for good") {
                work.discard();
                commands.entity(entity).despawn();
            }
            if button(ui, "Later", "Offer it again at the next start") {
                commands.entity(entity).despawn();
            }
            if offers.count() > 1 {
                hint(ui, format!("{} more", offers.count() - 1));
            }
        });
    });
}

fn changes(scene: &Scene) -> String {
    match (scene.nudges.moves.len(), scene.nudges.jitter) {
        (0, None) => "the picture's settings".to_owned(),
        (0, Some(_)) => "a jitter".to_owned(),
        (1, _) => "1 moved vertex".to_owned(),
        (count, _) => format!("{} moved vertices", grouped(count)),
    }
}

fn age(seconds: u64) -> String {
    match seconds / 60 {
        0..2 => "a moment ago".to_owned(),
        minutes @ 2..120 => format!("{minutes} minutes ago"),
        minutes @ 120..2880 => format!("{} hours ago", minutes / 60),
        minutes => format!("{} days ago", minutes / 1440),
    }
}
