//! The menu bar.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use dualvol_core::export::Kind;
use dualvol_core::internal::builtin;
use dualvol_core::internal::export::KindExt;
use dualvol_pictures::lessons::LESSONS;
use dualvol_pictures::scene::MeshReference;

use super::widget_rects::Named;
use super::widgets::right_aligned;
use crate::actions::{Action, EDITING, HELP, OPEN, QUIT, SAVING, SCREENSHOT, TEACHING, VIEWING};
use crate::document::Document;
use crate::files::dialogs::{AskForPath, DialogPurpose, ask_to_save};
use crate::files::navigation::{Destination, Navigate};
use crate::files::output::Output;
use crate::files::recent::RecentFiles;

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    document: Option<Single<&Document>>,
    recent: Res<RecentFiles>,
) {
    let commands = &mut commands;
    let document = document.map(Single::into_inner);
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 7.0;
        menu(ui, "File", |ui| file_items(ui, commands, document, &recent));
        menu(ui, "Edit", |ui| action_items(ui, commands, EDITING));
        menu(ui, "View", |ui| action_items(ui, commands, VIEWING));
        menu(ui, "Lessons", |ui| lesson_items(ui, commands));
        menu(ui, "Help", |ui| action_items(ui, commands, &[HELP]));
        right_aligned(ui, |ui| screenshot_button(ui, commands));
    });
}

/// A menu of the bar, or a submenu of another menu.
fn menu(ui: &mut Ui, title: &str, add_items: impl FnOnce(&mut Ui)) {
    let shown = ui.menu_button(title, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().button_padding.x = 6.0;
        // The items scroll, so that the last one can be reached in a small window.
        let height = ui.ctx().content_rect().height() - 44.0;
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, add_items);
    });
    shown.response.named(title);
}

fn screenshot_button(ui: &mut Ui, commands: &mut Commands) {
    let tip = "Save the picture, without the panels, as a PNG in the working folder (F12)";
    if ui.button("Screenshot").on_hover_text(tip).named("Screenshot button").clicked() {
        commands.queue(SCREENSHOT.run);
    }
}

fn action_items(ui: &mut Ui, commands: &mut Commands, actions: &[Action]) {
    for action in actions {
        let item = egui::Button::new(action.label).shortcut_text(ui.ctx().format_shortcut(&action.shortcut));
        if ui.add(item).named(action.label).clicked() {
            commands.queue(action.run);
        }
    }
}

fn file_items(ui: &mut Ui, commands: &mut Commands, document: Option<&Document>, recent: &RecentFiles) {
    action_items(ui, commands, &[OPEN]);
    if ui.button("Open a typed path…").named("Open a typed path…").clicked() {
        commands.trigger(AskForPath { purpose: DialogPurpose::Open, wants_text_prompt: true });
    }
    menu(ui, "Open a built-in", |ui| builtin_items(ui, commands));
    menu(ui, "Open recent", |ui| recent_items(ui, commands, recent));
    ui.separator();

    if let Some(document) = document {
        action_items(ui, commands, SAVING);
        menu(ui, "Export", |ui| export_items(ui, commands, document));
        ui.separator();
    }
    action_items(ui, commands, &[QUIT]);
}

/// An item that opens each of the meshes that come with dualvol.
pub(super) fn builtin_items(ui: &mut Ui, commands: &mut Commands) {
    for &builtin::CatalogEntry { name, description } in builtin::CATALOG {
        if ui.button(name).on_hover_text(description).named(&format!("builtin {name}")).clicked() {
            commands.trigger(Navigate(Destination::File(MeshReference::builtin(name).path)));
        }
    }
}

fn recent_items(ui: &mut Ui, commands: &mut Commands, RecentFiles(paths): &RecentFiles) {
    if paths.is_empty() {
        ui.weak("No files yet");
    }
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui.button(&*name).on_hover_text(path.display().to_string()).named(&name).clicked() {
            commands.trigger(Navigate(Destination::File(path.clone())));
        }
    }
}

fn export_items(ui: &mut Ui, commands: &mut Commands, document: &Document) {
    ui.weak(format!("With {} centres", document.scene.leading_method()));
    for &kind in Kind::ALL {
        let label = kind.label();
        let item = egui::Button::new(format!("{label}…")).shortcut_text(kind.extensions().join(", "));
        if ui.add(item).named(&format!("Export {label}")).clicked() {
            commands.queue(ask_to_save(Output::Export(kind)));
        }
    }
}

fn lesson_items(ui: &mut Ui, commands: &mut Commands) {
    for (number, lesson) in (1..).zip(LESSONS) {
        let item = egui::Button::new(format!("{number}.  {}", lesson.title)).shortcut_text(lesson.name);
        if ui.add(item).named(lesson.name).clicked() {
            commands.trigger(Navigate(Destination::Lesson(lesson)));
        }
    }
    ui.separator();
    action_items(ui, commands, TEACHING);
}
