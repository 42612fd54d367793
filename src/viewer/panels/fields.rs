//! Every widget that a number can be typed into.
//!
//! A field shows its number rounded, and egui reads that text back whenever the field loses the keyboard. The
//! fields here take only what was typed, so no other file may make a `DragValue` or a `Slider`.

use std::ops::RangeInclusive;

use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{self, Event, Key, Response, Ui, vec2};
use dualvol_core::internal::numbers::significant;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::settings::{Section, Setting, SettingKind};

use super::places::Named;
use super::theme;
use super::widgets::{check, label_of, row, tiles};

/// The field that last had the keyboard.
#[derive(Clone, Copy, Default)]
struct Typing {
    focused: Option<egui::Id>,
    is_touched: bool,
}

/// Call it before any field, on every frame.
pub(super) fn watch_typing(context: &egui::Context) {
    let focused = context.memory(|memory| memory.focused());
    let edits = |event: &Event| {
        matches!(
            event,
            Event::Text(_)
                | Event::Paste(_)
                | Event::Key { key: Key::Backspace | Key::Delete, pressed: true, .. }
        )
    };
    let has_edits = context.input(|input| input.events.iter().any(edits));
    context.data_mut(|data| {
        let typing = data.get_temp_mut_or_default::<Typing>(egui::Id::NULL);
        let is_another = std::mem::replace(&mut typing.focused, focused) != focused && focused.is_some();
        typing.is_touched = (typing.is_touched && !is_another) || has_edits;
    });
}

/// The text that was shown counts only if it was typed again, as by someone who wants exactly that number.
fn parser(ui: &Ui, shown: String) -> impl Fn(&str) -> Option<f64> + use<> {
    let is_touched =
        ui.data(|data| data.get_temp::<Typing>(egui::Id::NULL)).is_some_and(|typing| typing.is_touched);
    move |text| {
        let plain: String = text.chars().filter(|character| !character.is_whitespace()).collect();
        let value = plain.replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite());
        value.filter(|_| is_touched || text != shown)
    }
}

/// A number that takes effect when it is dragged or entered.
pub(super) fn number<'a, T: Numeric>(
    ui: &Ui,
    value: &'a mut T,
    speed: f64,
    format: fn(f64) -> String,
) -> egui::DragValue<'a> {
    let parser = parser(ui, format(value.to_f64()));
    egui::DragValue::new(value)
        .speed(speed)
        .update_while_editing(false)
        .custom_formatter(move |value, _| format(value))
        .custom_parser(parser)
}

pub(super) fn bare_slider<'a, T: Numeric>(
    ui: &Ui,
    value: &'a mut T,
    range: RangeInclusive<T>,
    format: fn(f64) -> String,
) -> egui::Slider<'a> {
    let parser = parser(ui, format(value.to_f64()));
    // Clamping only edits leaves a value from a file as it is.
    egui::Slider::new(value, range)
        .clamping(egui::SliderClamping::Edits)
        .update_while_editing(false)
        .custom_formatter(move |value, _| format(value))
        .custom_parser(parser)
}

pub(super) fn whole(value: f64) -> String {
    format!("{value:.0}")
}

pub(super) fn slider<T: Numeric>(
    ui: &mut Ui,
    label: &str,
    tip: &str,
    value: &mut T,
    range: RangeInclusive<T>,
) -> Response {
    let slider =
        bare_slider(ui, value, range, if T::INTEGRAL { whole } else { |value| format!("{value:.2}") });
    row(ui, label, tip, |ui| ui.add(slider).on_hover_text(tip).named(label))
}

/// Three fields for x, y and z. Returns whether one changed.
pub(super) fn vector(ui: &mut Ui, label: &str, tip: &str, value: &mut [f64; 3], speed: f64) -> bool {
    let before = *value;
    row(ui, label, tip, |ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (3.0, 2.0);
        for (coordinate, axis) in value.iter_mut().zip(["x", "y", "z"]) {
            let field = number(ui, coordinate, speed, |value| significant(value, 3)).max_decimals(15);
            ui.add_sized(vec2(61.0, theme::ROW_HEIGHT), field)
                .on_hover_text(format!("{axis}: {tip}"))
                .named(&format!("{label} {axis}"));
        }
    });
    *value != before
}

/// The controls that a scene's settings declare for one section: choices, then switches, then numbers.
pub(super) fn settings(ui: &mut Ui, scene: &mut Scene, section: Section) {
    let offered: Vec<_> = Scene::settings()
        .filter(|setting| setting.section == section && (setting.is_offered)(scene))
        .collect();
    let (switches, others): (Vec<_>, Vec<_>) =
        offered.into_iter().partition(|setting| setting.kind == SettingKind::Switch);
    others.into_iter().for_each(|setting| control(ui, scene, setting));
    if !switches.is_empty() {
        egui::Grid::new("switches").show(ui, |ui| {
            for pair in switches.chunks(2) {
                pair.iter().for_each(|setting| control(ui, scene, setting));
                ui.end_row();
            }
        });
    }
}

fn control(ui: &mut Ui, scene: &mut Scene, setting: &Setting) {
    let Setting { label, about, slider: [low, high], .. } = *setting;
    let mut value = (setting.get)(scene);
    match setting.kind {
        SettingKind::Switch => {
            value = f64::from((value != 0.0) ^ check(ui, label, about, &mut (value != 0.0)))
        }
        SettingKind::Number => _ = slider(ui, label, about, &mut value, low..=high),
        SettingKind::Count => {
            let mut count = value as u32;
            slider(ui, label, about, &mut count, low as u32..=high as u32);
            value = count.into();
        }
        SettingKind::Choice(words) => {
            let describe =
                |index: usize| (label_of(words[index].0), words[index].1.to_owned(), index as f64 == value);
            let clicked = tiles(ui, words.len().min(3), &Vec::from_iter(0..words.len()), describe);
            value = clicked.map_or(value, |index| index as f64);
        }
    }
    (setting.set)(scene, value);
}
