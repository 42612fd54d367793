//! Widgets that show numbers and cannot be edited.

use bevy_egui::egui::{self, Color32, RichText, Ui};
use dualvol_core::internal::numbers::significant;

use super::theme;
use super::widgets::{hint, right_aligned};

/// The height of a row of numbers, which is less than that of a row of buttons.
const ROW_HEIGHT: f32 = 15.0;
/// This is added to each entry of a matrix, so that a zero with rounding error does not show as −0.000.
const ZERO_BIAS: f64 = 1e-12;

/// A name on the left and its value on the right. Without a `color`, the value has that of ordinary text.
pub(super) fn readout(ui: &mut Ui, name: &str, tip: &str, value: String, color: Option<Color32>) {
    ui.spacing_mut().interact_size.y = ROW_HEIGHT;
    ui.horizontal(|ui| {
        ui.label(name).on_hover_text(tip);
        let value = RichText::new(value).color(color.unwrap_or(ui.visuals().text_color()));
        right_aligned(ui, |ui| {
            ui.label(value).on_hover_text(tip);
        });
    });
    ui.spacing_mut().interact_size.y = theme::ROW_HEIGHT;
}

/// Shows `text`, and copies all the digits of `value` when it is clicked.
pub(super) fn copyable_number(ui: &mut Ui, text: RichText, value: f64) {
    let label = ui.add(egui::Label::new(text).sense(egui::Sense::click()));
    if label.on_hover_text(format!("{value:?}\nClick to copy")).clicked() {
        ui.ctx().copy_text(format!("{value:?}"));
    }
}

/// One row of a [`matrix`].
pub(super) struct MatrixRow {
    name: String,
    values: Vec<f64>,
}

impl MatrixRow {
    pub(super) fn new(name: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        Self { name: name.into(), values: values.into_iter().collect() }
    }
}

/// A table of named rows, for numbers of the order of 1.
pub(super) fn matrix(ui: &mut Ui, id: &str, rows: &[MatrixRow]) {
    let grid = egui::Grid::new(id).min_col_width(42.0).min_row_height(ROW_HEIGHT).spacing([6.0, 2.0]);
    grid.show(ui, |ui| {
        for row in rows {
            hint(ui, &row.name);
            for &value in &row.values {
                copyable_number(ui, RichText::new(entry_text(value)).size(12.0), value);
            }
            ui.end_row();
        }
    });
}

fn entry_text(value: f64) -> String {
    let text = if value.abs() < 100.0 { format!("{:.3}", value + ZERO_BIAS) } else { significant(value, 3) };
    text.replace('-', "−")
}
