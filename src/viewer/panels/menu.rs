//! The menu bar.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use dualvol_core::export::Kind;
use dualvol_core::internal::export::KindExt;
use dualvol_pictures::lessons::LESSONS;
use dualvol_pictures::scene::MeshReference;

use super::places::Named;
use crate::commands::{Action, EDITING, HELP, OPEN, QUIT, SAVING, SCREENSHOT, TEACHING, VIEWING};
use crate::document::Document;
use crate::files::dialogs::{Ask, Purpose, ask_to_save};
use crate::files::navigation::{Destination, Navigate};
use crate::files::output::Output;
use crate::files::recent::Recent;

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    document: Option<Single<&Document>>,
    recent: Res<Recent>,
) {
    let commands = &mut commands;
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 7.0;
        submenu(ui, "File", |ui| file(ui, commands, document.as_deref().copied(), &recent));
        submenu(ui, "Edit", |ui| items(ui, commands, EDITING));
        submenu(ui, "View", |ui| items(ui, commands, VIEWING));
        submenu(ui, "Lessons", |ui| {
            for (number, lesson) in (1..).zip(LESSONS) {
                let item =
                    egui::Button::new(format!("{number}.  {}", lesson.title)).shortcut_text(lesson.name);
                if ui.add(item).named(lesson.name).clicked() {
                    commands.trigger(Navigate(Destination::Lesson(lesson)));
                }
            }
            ui.separator();
            items(ui, commands, TEACHING);
        });
        submenu(ui, "Help", |ui| items(ui, commands, &[HELP]));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let tip = "Save the picture, without the panels, as a PNG in the working folder (F12)";
            if ui.button("Screenshot").on_hover_text(tip).named("Screenshot button").clicked() {
                commands.queue(SCREENSHOT.run);
            }
        });
    });
}

fn submenu(ui: &mut Ui, title: &str, fill: impl FnOnce(&mut Ui)) {
    let fill = |ui: &mut Ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().button_padding.x = 6.0;
        // A small window still reaches the last item.
        let height = ui.ctx().content_rect().height() - 44.0;
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, fill);
    };
    ui.menu_button(title, fill).response.named(title);
}

fn items(ui: &mut Ui, commands: &mut Commands, actions: &[Action]) {
    for action in actions {
        let item = egui::Button::new(action.label).shortcut_text(ui.ctx().format_shortcut(&action.shortcut));
        if ui.add(item).named(action.label).clicked() {
            commands.queue(action.run);
        }
    }
}

pub(super) fn builtins(ui: &mut Ui, commands: &mut Commands) {
    for &(name, about) in dualvol_core::internal::builtin::MENU {
        if ui.button(name).on_hover_text(about).named(&format!("builtin {name}")).clicked() {
            commands.trigger(Navigate(Destination::File(MeshReference::builtin(name).path)));
        }
    }
}

fn file(ui: &mut Ui, commands: &mut Commands, document: Option<&Document>, recent: &Recent) {
    items(ui, commands, &[OPEN]);
    if ui.button("Open a typed path…").named("Open a typed path…").clicked() {
        commands.trigger(Ask { purpose: Purpose::Open, is_typed: true });
    }
    submenu(ui, "Open a built-in", |ui| builtins(ui, commands));
    submenu(ui, "Open recent", |ui| {
        if recent.0.is_empty() {
            ui.weak("No files yet");
        }
        for path in &recent.0 {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if ui.button(&*name).on_hover_text(path.display().to_string()).named(&name).clicked() {
                commands.trigger(Navigate(Destination::File(path.clone())));
            }
        }
    });
    ui.separator();
    if let Some(document) = document {
        items(ui, commands, SAVING);
        submenu(ui, "Export", |ui| {
            ui.weak(format!("With {} centres", document.scene.leading_method()));
            for &kind in Kind::ALL {
                let item = egui::Button::new(format!("{}…", kind.label()))
                    .shortcut_text(kind.extensions().join(", "));
                if ui.add(item).named(&format!("Export {}", kind.label())).clicked() {
                    commands.queue(ask_to_save(Output::Export(kind)));
                }
            }
        });
        ui.separator();
    }
    items(ui, commands, &[QUIT]);
}
