//! Every widget that a number can be typed into.
//!
//! A field shows its number rounded, and egui reads that text back whenever the field loses the keyboard,
//! which would round the number itself. The fields here take only what was typed, so no other file may make a
//! `DragValue` or a `Slider`.

use std::ops::RangeInclusive;

use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{self, Event, Key, Response, Ui, vec2};
use dualvol_core::internal::numbers::significant;

use super::theme;
use super::widget_rects::Named;
use super::widgets::labeled_row;

/// Turns a field's number into the text that it shows.
pub(super) type NumberFormat = fn(f64) -> String;

/// What has been typed lately. It is kept in egui's memory.
#[derive(Clone, Copy, Default)]
struct Typing {
    /// The widget that had the keyboard as the frame began.
    focused: Option<egui::Id>,
    /// Whether text was typed, pasted or deleted since a widget last took the keyboard.
    has_edited: bool,
}

/// Notes whether the user has edited the focused field. It must be called on every frame, before any field.
pub(super) fn watch_typing(context: &egui::Context) {
    let focused = context.memory(|memory| memory.focused());
    let is_editing = context.input(|input| input.events.iter().any(edits_text));
    context.data_mut(|data| {
        let typing = data.get_temp_mut_or_default::<Typing>(egui::Id::NULL);
        if focused.is_some() && focused != typing.focused {
            typing.has_edited = false;
        }
        typing.focused = focused;
        typing.has_edited |= is_editing;
    });
}

fn edits_text(event: &Event) -> bool {
    matches!(
        event,
        Event::Text(_)
            | Event::Paste(_)
            | Event::Key { key: Key::Backspace | Key::Delete, pressed: true, .. }
    )
}

/// Makes the parser for a field that shows the text `shown`.
///
/// It ignores that text unless the user typed it again, as someone would who wants exactly that number.
fn parser(ui: &Ui, shown: String) -> impl Fn(&str) -> Option<f64> + use<> {
    let typing = ui.data(|data| data.get_temp::<Typing>(egui::Id::NULL)).unwrap_or_default();
    move |text| if typing.has_edited || text != shown { parse_finite(text) } else { None }
}

/// Reads a finite number, which may have spaces in it and a typographic minus sign.
fn parse_finite(text: &str) -> Option<f64> {
    let compact: String = text.chars().filter(|character| !character.is_whitespace()).collect();
    let value: f64 = compact.replace('−', "-").parse().ok()?;
    value.is_finite().then_some(value)
}

pub(super) fn no_decimals(value: f64) -> String {
    format!("{value:.0}")
}

fn two_decimals(value: f64) -> String {
    format!("{value:.2}")
}

/// A field whose number takes effect when it is dragged or entered.
/// A drag changes it by `speed` for each point.
pub(super) fn number_field<'a, T: Numeric>(
    ui: &Ui,
    value: &'a mut T,
    speed: f64,
    format: NumberFormat,
) -> egui::DragValue<'a> {
    let parser = parser(ui, format(value.to_f64()));
    egui::DragValue::new(value)
        .speed(speed)
        .update_while_editing(false)
        .custom_formatter(move |value, _| format(value))
        .custom_parser(parser)
}

/// A slider with no label, for the caller to adjust and add.
pub(super) fn bare_slider<'a, T: Numeric>(
    ui: &Ui,
    value: &'a mut T,
    range: RangeInclusive<T>,
    format: NumberFormat,
) -> egui::Slider<'a> {
    let parser = parser(ui, format(value.to_f64()));
    // Only edits are clamped, so that a value from a file may lie beyond the slider's range.
    egui::Slider::new(value, range)
        .clamping(egui::SliderClamping::Edits)
        .update_while_editing(false)
        .custom_formatter(move |value, _| format(value))
        .custom_parser(parser)
}

/// A slider in a row with its label.
pub(super) fn slider<T: Numeric>(
    ui: &mut Ui,
    label: &str,
    tip: &str,
    value: &mut T,
    range: RangeInclusive<T>,
) -> Response {
    let format = if T::INTEGRAL { no_decimals } else { two_decimals };
    let slider = bare_slider(ui, value, range, format);
    labeled_row(ui, label, tip, |ui| ui.add(slider).on_hover_text(tip).named(label))
}

/// Narrows the gaps in a row, so that several fields fit beside its label.
pub(super) fn tighten_row(ui: &mut Ui) {
    let spacing = ui.spacing_mut();
    spacing.item_spacing.x = 3.0;
    spacing.button_padding.x = 2.0;
}

/// A labelled row of three fields, for x, y and z. Returns whether one changed.
pub(super) fn vector_fields(ui: &mut Ui, label: &str, tip: &str, value: &mut [f64; 3], speed: f64) -> bool {
    let before = *value;
    labeled_row(ui, label, tip, |ui| {
        tighten_row(ui);
        for (coordinate, axis) in value.iter_mut().zip(["x", "y", "z"]) {
            let field = number_field(ui, coordinate, speed, |value| significant(value, 3)).max_decimals(15);
            ui.add_sized(vec2(61.0, theme::ROW_HEIGHT), field)
                .on_hover_text(format!("{axis}: {tip}"))
                .named(&format!("{label} {axis}"));
        }
    });
    *value != before
}
