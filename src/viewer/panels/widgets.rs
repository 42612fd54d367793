//! The few shapes that the panels are built of.

use bevy::ecs::system::RegisteredSystemError;
use bevy::prelude::{InMut, IntoSystem, World};
use bevy_egui::egui::{self, Color32, Response, RichText, Ui, vec2};
use dualvol_core::progress::Progress;
use dualvol_pictures::scene::choice::Choice;

use super::places::Named;
use super::theme;

const LABEL_WIDTH: f32 = 78.0;

/// Runs a system on a `Ui` or on a widget's response. One that lacks its `Single`, as with no document, is skipped.
pub(super) fn fill<T: 'static, Marker>(
    world: &mut World,
    place: &mut T,
    system: impl IntoSystem<InMut<'static, T>, (), Marker> + 'static,
) {
    match world.run_system_cached_with(system, place) {
        Ok(()) | Err(RegisteredSystemError::Skipped(_)) => {}
        Err(bug) => panic!("a panel cannot run: {bug}"),
    }
}

/// A `Ui` under all windows.
pub(super) fn background(context: &egui::Context, name: &'static str, rect: egui::Rect) -> Ui {
    Ui::new(
        context.clone(),
        name.into(),
        egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(rect),
    )
}

pub(super) fn section(ui: &mut Ui, title: &str, is_open: bool, fill: impl FnOnce(&mut Ui)) {
    let header =
        egui::CollapsingHeader::new(RichText::new(title).font(theme::bold(13.5))).default_open(is_open);
    header
        .show_unindented(ui, |ui| {
            fill(ui);
            ui.add_space(3.0);
        })
        .header_response
        .named(title);
    ui.separator();
}

/// A label with its tooltip, and beside it whatever `fill` adds.
pub(super) fn row<R>(ui: &mut Ui, label: &str, tip: &str, fill: impl FnOnce(&mut Ui) -> R) -> R {
    ui.horizontal(|ui| {
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        ui.allocate_ui_with_layout(vec2(LABEL_WIDTH, ui.spacing().interact_size.y), layout, |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.label(label).on_hover_text(tip);
        });
        fill(ui)
    })
    .inner
}

pub(super) fn button(ui: &mut Ui, label: &str, tip: &str) -> bool {
    ui.button(label).on_hover_text(tip).named(label).clicked()
}

/// A button that is faint, and does nothing, unless `is_possible`.
pub(super) fn offer(ui: &mut Ui, label: &str, is_possible: bool) -> Response {
    let visuals = ui.visuals();
    let faint = visuals.weak_text_color().lerp_to_gamma(visuals.widgets.inactive.bg_fill, 0.45);
    let text = if is_possible { RichText::new(label) } else { RichText::new(label).color(faint) };
    ui.add_enabled(is_possible, egui::Button::new(text))
}

pub(super) fn check(ui: &mut Ui, label: &str, tip: &str, value: &mut bool) -> bool {
    ui.checkbox(value, label).on_hover_text(tip).named(label).changed()
}

/// Buttons of equal width in rows of `columns`, each lit if it is on. Returns the one that was clicked.
pub(super) fn tiles<T: Copy>(
    ui: &mut Ui,
    columns: usize,
    items: &[T],
    describe: impl Fn(T) -> (String, String, bool),
) -> Option<T> {
    const GAP: f32 = 3.0;
    let width = ((ui.available_width() - GAP * (columns - 1) as f32) / columns as f32).floor();
    let mut clicked = None;
    ui.vertical(|ui| {
        (ui.spacing_mut().item_spacing, ui.spacing_mut().button_padding.x) = (vec2(GAP, GAP), 1.0);
        for line in items.chunks(columns) {
            ui.horizontal(|ui| {
                for &item in line {
                    let (label, tip, is_on) = describe(item);
                    let button =
                        egui::Button::new(&label).selected(is_on).wrap_mode(egui::TextWrapMode::Extend);
                    if ui.add_sized(vec2(width, 23.0), button).on_hover_text(tip).named(&label).clicked() {
                        clicked = Some(item);
                    }
                }
            });
        }
    });
    clicked
}

/// A name from the command line, as prose.
pub(super) fn label_of(name: &str) -> String {
    if name.starts_with('-') { name.to_owned() } else { name.replace('-', " ").replace("centers", "centres") }
}

/// A choice's label and tooltip.
pub(super) fn describe(choice: impl Choice) -> (String, String) {
    (
        label_of(choice.name()),
        if choice.about().is_empty() { choice.name() } else { choice.about() }.to_owned(),
    )
}

/// One of `choices` as tiles. Returns whether it changed.
pub(super) fn choose<T: Choice>(ui: &mut Ui, columns: usize, choices: &[T], value: &mut T) -> bool {
    let clicked = tiles(ui, columns, choices, |choice| {
        let (label, tip) = describe(choice);
        (label, tip, choice == *value)
    });
    clicked.is_some_and(|choice| std::mem::replace(value, choice) != choice)
}

/// A drop-down list of `(value, name)`. Returns whether the value changed.
pub(super) fn menu<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    tip: &str,
    value: &mut T,
    choices: &[(T, String)],
) -> bool {
    let before = *value;
    row(ui, label, tip, |ui| {
        let current = choices.iter().find(|(choice, _)| choice == value).map_or("", |(_, name)| name);
        let list = egui::ComboBox::from_id_salt(label)
            .width(ui.available_width())
            .height(360.0)
            .selected_text(current);
        let shown = list.show_ui(ui, |ui| {
            for (choice, name) in choices {
                ui.selectable_value(value, *choice, name).named(&format!("{label} {name}"));
            }
        });
        shown.response.on_hover_text(tip).named(label);
    });
    *value != before
}

/// A name on the left and its value on the right.
pub(super) fn fact(ui: &mut Ui, name: &str, tip: &str, value: impl Into<String>, color: Option<Color32>) {
    ui.spacing_mut().interact_size.y = 15.0;
    ui.horizontal(|ui| {
        ui.label(name).on_hover_text(tip);
        let value = RichText::new(value).color(color.unwrap_or(ui.visuals().text_color()));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.label(value).on_hover_text(tip)
        });
    });
    ui.spacing_mut().interact_size.y = theme::ROW_HEIGHT;
}

/// Returns whether Cancel was clicked.
pub(super) fn progress_bar(ui: &mut Ui, what: &str, progress: &Progress) -> bool {
    let (stage, fraction) = progress.stage();
    let is_cancelled = button(ui, "Cancel", "Stop this work");
    ui.add(egui::ProgressBar::new(fraction).desired_width(110.0).desired_height(6.0).fill(theme::ACCENT));
    ui.add(egui::Label::new(RichText::new(format!("{what}{stage}")).weak()).truncate());
    is_cancelled
}

pub(super) fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).weak().size(12.0));
}
