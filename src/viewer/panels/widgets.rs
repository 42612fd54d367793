//! The containers, buttons and labels that the panels are built of.

use bevy::ecs::system::RegisteredSystemError;
use bevy::prelude::{InMut, IntoSystem, World};
use bevy_egui::egui::{self, Pos2, Rect, Response, RichText, Ui, pos2, vec2};
use dualvol_core::progress::Progress;
use dualvol_pictures::scene::choice::Choice;

use super::theme;
use super::widget_rects::Named;

/// The texture coordinates that cover a whole texture.
pub(super) const WHOLE_TEXTURE: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));

/// The width of the label in a [`labeled_row`].
const LABEL_WIDTH: f32 = 78.0;
/// The gap between the buttons of a [`button_grid`], and their height.
const GRID_GAP: f32 = 3.0;
const GRID_BUTTON_HEIGHT: f32 = 23.0;

/// Runs a system whose input is a `Ui` or a widget's response.
///
/// A system whose `Single` parameter matches nothing, as when no document is open, is skipped.
pub(super) fn run_on<T: 'static, Marker>(
    world: &mut World,
    input: &mut T,
    system: impl IntoSystem<InMut<'static, T>, (), Marker> + 'static,
) {
    match world.run_system_cached_with(system, input) {
        Ok(()) | Err(RegisteredSystemError::Skipped(_)) => {}
        Err(bug) => panic!("a panel cannot run: {bug}"),
    }
}

/// Makes a `Ui` that lies under all of egui's windows.
pub(super) fn background_ui(context: &egui::Context, name: &'static str, rect: Rect) -> Ui {
    let builder = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(rect);
    Ui::new(context.clone(), name.into(), builder)
}

/// Whether a section shows its contents until the user first clicks its title.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Initially {
    Open,
    Folded,
}

/// A part of a side panel that folds up under its title.
pub(super) fn section(ui: &mut Ui, title: &str, initially: Initially, add_contents: impl FnOnce(&mut Ui)) {
    let heading = RichText::new(title).font(theme::bold(13.5));
    let header = egui::CollapsingHeader::new(heading).default_open(initially == Initially::Open);
    let shown = header.show_unindented(ui, |ui| {
        add_contents(ui);
        ui.add_space(3.0);
    });
    shown.header_response.named(title);
    ui.separator();
}

/// A label with its tooltip, and beside it whatever `add_contents` adds.
pub(super) fn labeled_row<R>(
    ui: &mut Ui,
    label: &str,
    tip: &str,
    add_contents: impl FnOnce(&mut Ui) -> R,
) -> R {
    let row = ui.horizontal(|ui| {
        let size = vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.label(label).on_hover_text(tip);
        });
        add_contents(ui)
    });
    row.inner
}

/// Lays widgets out from the right end of a row, so the first one that is added is the rightmost.
pub(super) fn right_aligned(ui: &mut Ui, add_contents: impl FnOnce(&mut Ui)) {
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), add_contents);
}

/// Returns whether the button was clicked.
pub(super) fn button(ui: &mut Ui, label: &str, tip: &str) -> bool {
    ui.button(label).on_hover_text(tip).named(label).clicked()
}

/// A button that is faint, and does nothing, unless `is_enabled`.
pub(super) fn button_enabled_if(ui: &mut Ui, label: &str, is_enabled: bool) -> Response {
    let mut text = RichText::new(label);
    if !is_enabled {
        let visuals = ui.visuals();
        text = text.color(visuals.weak_text_color().lerp_to_gamma(visuals.widgets.inactive.bg_fill, 0.45));
    }
    ui.add_enabled(is_enabled, egui::Button::new(text))
}

/// Returns whether the value changed.
pub(super) fn checkbox(ui: &mut Ui, label: &str, tip: &str, value: &mut bool) -> bool {
    ui.checkbox(value, label).on_hover_text(tip).named(label).changed()
}

/// How one button of a [`button_grid`] looks.
pub(super) struct GridButton {
    pub label: String,
    pub tip: String,
    pub is_selected: bool,
}

impl GridButton {
    /// The button for a choice. Its tooltip is the choice's description, or its name if it has none.
    pub(super) fn for_choice(choice: impl Choice, is_selected: bool) -> Self {
        let tip = if choice.about().is_empty() { choice.name() } else { choice.about() };
        Self { label: name_as_label(choice.name()), tip: tip.to_owned(), is_selected }
    }

    /// Returns whether the button was clicked.
    fn show(self, ui: &mut Ui, width: f32) -> bool {
        let button =
            egui::Button::new(&self.label).selected(self.is_selected).wrap_mode(egui::TextWrapMode::Extend);
        let response = ui.add_sized(vec2(width, GRID_BUTTON_HEIGHT), button);
        response.on_hover_text(self.tip).named(&self.label).clicked()
    }
}

/// One button for each item, all of equal width, in rows of `columns`. Returns the item that was clicked.
pub(super) fn button_grid<T: Copy>(
    ui: &mut Ui,
    columns: usize,
    items: &[T],
    describe: impl Fn(T) -> GridButton,
) -> Option<T> {
    let width = ((ui.available_width() - GRID_GAP * (columns - 1) as f32) / columns as f32).floor();
    let mut clicked = None;
    ui.vertical(|ui| {
        let spacing = ui.spacing_mut();
        spacing.item_spacing = vec2(GRID_GAP, GRID_GAP);
        spacing.button_padding.x = 1.0;

        for row in items.chunks(columns) {
            ui.horizontal(|ui| {
                for &item in row {
                    if describe(item).show(ui, width) {
                        clicked = Some(item);
                    }
                }
            });
        }
    });
    clicked
}

/// Turns a name as the command line spells it into a label: `face-centers` becomes `face centres`.
/// A leading dash is a minus sign, and stays.
pub(super) fn name_as_label(name: &str) -> String {
    if name.starts_with('-') {
        return name.to_owned();
    }
    name.replace('-', " ").replace("centers", "centres")
}

/// A grid of buttons that sets `value` to one of `choices`. Returns whether the value changed.
pub(super) fn choice_buttons<T: Choice>(ui: &mut Ui, columns: usize, choices: &[T], value: &mut T) -> bool {
    let before = *value;
    let describe = |choice: T| GridButton::for_choice(choice, choice == before);
    if let Some(clicked) = button_grid(ui, columns, choices, describe) {
        *value = clicked;
    }
    *value != before
}

/// A labelled drop-down list. Each choice is a value and its name. Returns whether the value changed.
pub(super) fn drop_down<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    tip: &str,
    value: &mut T,
    choices: &[(T, String)],
) -> bool {
    let before = *value;
    let current_name = choices.iter().find(|(choice, _)| *choice == before).map_or("", |(_, name)| name);
    labeled_row(ui, label, tip, |ui| {
        let list = egui::ComboBox::from_id_salt(label)
            .width(ui.available_width())
            .height(360.0)
            .selected_text(current_name);
        let shown = list.show_ui(ui, |ui| {
            for (choice, name) in choices {
                ui.selectable_value(value, *choice, name).named(&format!("{label} {name}"));
            }
        });
        shown.response.on_hover_text(tip).named(label);
    });
    *value != before
}

/// Whether the user has just finished typing into this text field by pressing Enter.
pub(super) fn is_submitted(ui: &Ui, field: &Response) -> bool {
    field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
}

/// A Cancel button, a bar, and the name of the job's present step after `prefix`.
/// Returns whether Cancel was clicked.
pub(super) fn progress_bar(ui: &mut Ui, prefix: &str, progress: &Progress) -> bool {
    let (step, fraction) = progress.stage();
    let is_cancelled = button(ui, "Cancel", "Stop this work");
    ui.add(egui::ProgressBar::new(fraction).desired_width(110.0).desired_height(6.0).fill(theme::ACCENT));
    ui.add(egui::Label::new(RichText::new(format!("{prefix}{step}")).weak()).truncate());
    is_cancelled
}

/// A line of bold text within a section.
pub(super) fn subheading(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).font(theme::bold(12.5)))
}

/// A line of small, faint text.
pub(super) fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).weak().size(12.0));
}

/// A line of small, red text.
pub(super) fn error_label(ui: &mut Ui, text: String) {
    ui.label(RichText::new(text).size(12.0).color(theme::BAD));
}
