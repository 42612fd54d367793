//! The two windows that float over the picture: the help, and the table of all methods.

use bevy::prelude::*;
use bevy_egui::egui::{self, Context, RichText, Ui};

use super::widgets::{hint, run_on, subheading};
use super::{sections, theme};
use crate::actions::{ALL_ACTIONS, FloatingWindows};
use crate::frame::Gui;

/// Each mouse gesture, and what it does.
const MOUSE_HELP: [(&str, &str); 8] = [
    ("Drag", "Orbit"),
    ("Right or Shift drag", "Pan"),
    ("Scroll, pinch", "Zoom toward the pointer"),
    ("Click", "Select a cell, tet or centre"),
    ("Shift click", "Select the tet under a cell"),
    ("Drag the selection", "Move its vertex"),
    ("Double click", "Orbit around that point"),
    ("Drop a file", "Open it"),
];

pub(super) fn show(world: &mut World) {
    let context = world.resource::<Gui>().0.clone();
    let FloatingWindows { mut is_help_open, mut is_table_open } = *world.resource::<FloatingWindows>();
    floating_window(&context, "Mouse and keys", &mut is_help_open, help);
    floating_window(&context, "All methods on this mesh", &mut is_table_open, |ui| {
        run_on(world, ui, sections::method_table);
    });
    *world.resource_mut::<FloatingWindows>() = FloatingWindows { is_help_open, is_table_open };
}

/// A window that starts small and grows with its contents.
/// They scroll only if the screen is too small for them.
fn floating_window(context: &Context, title: &str, is_open: &mut bool, add_contents: impl FnOnce(&mut Ui)) {
    let screen = context.content_rect();
    let window = egui::Window::new(RichText::new(title).font(theme::bold(14.0)))
        .open(is_open)
        .collapsible(false)
        .resizable(false)
        .pivot(egui::Align2::CENTER_CENTER)
        .default_pos(screen.center())
        .default_size([200.0, 100.0]);

    let max_size = screen.size() - egui::vec2(40.0, 70.0);
    let scroll_area = egui::ScrollArea::both()
        .max_width(max_size.x)
        .max_height(max_size.y)
        .min_scrolled_width(max_size.x)
        .min_scrolled_height(max_size.y);

    window.show(context, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        scroll_area.show(ui, add_contents);
    });
}

/// One line of the help.
struct HelpEntry {
    /// The gesture or the shortcut.
    input: String,
    effect: &'static str,
}

impl HelpEntry {
    fn show(&self, ui: &mut Ui) {
        subheading(ui, &self.input);
        ui.label(self.effect);
    }
}

/// Lists the mouse gestures and then the shortcuts, in two columns.
fn help(ui: &mut Ui) {
    let mut entries = Vec::new();
    for (gesture, effect) in MOUSE_HELP {
        entries.push(HelpEntry { input: gesture.to_owned(), effect });
    }
    for action in ALL_ACTIONS.into_iter().flatten() {
        entries.push(HelpEntry { input: ui.ctx().format_shortcut(&action.shortcut), effect: action.label });
    }

    let (left_column, right_column) = entries.split_at(entries.len().div_ceil(2));
    egui::Grid::new("help").spacing([18.0, 0.0]).show(ui, |ui| {
        for (row, left) in left_column.iter().enumerate() {
            left.show(ui);
            if let Some(right) = right_column.get(row) {
                right.show(ui);
            }
            ui.end_row();
        }
    });

    ui.add_space(6.0);
    let version = env!("CARGO_PKG_VERSION");
    hint(
        ui,
        format!("dualvol {version}, after A. Jacobson, Optimized Dual-Volumes for Tetrahedral Meshes (2024)"),
    );
}
