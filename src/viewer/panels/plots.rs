//! Live plots, with the same axes and colours as their SVG files.

use bevy::prelude::Commands;
use bevy_egui::egui::{self, RichText, Ui};
use dualvol_core::internal::numbers::short;
use dualvol_core::internal::palette::series_color;
use dualvol_pictures::plots::{Axis, Plot, curve_width, has_dots};
use egui_plot::{GridMark, Line, Points, VLine};

use super::places::Named;
use super::theme;
use crate::files::dialogs::ask_to_save;
use crate::files::output::Output;

/// `cursor` is the x of the picture on screen. Returns the x that the user clicked or dragged to.
pub(super) fn show(
    ui: &mut Ui,
    commands: &mut Commands,
    plot: &Plot,
    cursor: Option<f64>,
    height: f32,
) -> Option<f64> {
    ui.horizontal(|ui| {
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let kinds = [
                ("CSV", &["csv", "svg", "pdf"]),
                ("PDF", &["pdf", "svg", "csv"]),
                ("SVG", &["svg", "pdf", "csv"]),
            ];
            for (label, extensions) in kinds {
                let button = ui.add(egui::Button::new(RichText::new(label).small()).small());
                if button.on_hover_text(format!("Save this plot as {label}")).named(label).clicked() {
                    commands.queue(ask_to_save(Output::Plot(plot.clone(), extensions)));
                }
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add(egui::Label::new(RichText::new(&plot.title).font(theme::bold(12.5))).truncate());
            });
        });
    });
    bare(ui, plot, cursor, height, 1.0)
}

/// The plot with no title or buttons, and with its type and lines enlarged by `scale`.
pub(super) fn bare(ui: &mut Ui, plot: &Plot, cursor: Option<f64>, height: f32, scale: f32) -> Option<f64> {
    let color = if scale > 1.0 { ui.visuals().text_color() } else { ui.visuals().weak_text_color() };
    let label = |text: &str| RichText::new(text).size(11.0 * scale).color(color);
    ui.label(label(&plot.y_label));
    let pointed = ui.scope(|ui| curves(ui, plot, cursor, height, scale)).inner;
    ui.vertical_centered(|ui| ui.label(label(&plot.x_label)));
    ui.horizontal_wrapped(|ui| {
        (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) =
            (egui::vec2(10.0 * scale, 1.0), 14.0);
        for (index, series) in plot.series.iter().enumerate() {
            let name = RichText::new(&series.name)
                .font(theme::bold(11.5 * scale))
                .color(theme::color(series_color(&series.name, index)));
            ui.add(egui::Label::new(name).wrap_mode(egui::TextWrapMode::Extend));
        }
    });
    pointed
}

fn curves(ui: &mut Ui, plot: &Plot, cursor: Option<f64>, height: f32, scale: f32) -> Option<f64> {
    ui.style_mut().text_styles.insert(egui::TextStyle::Body, egui::FontId::proportional(11.0 * scale));
    let [x_axis, y_axis] = Axis::of(plot);
    let [x_ticks, y_ticks] =
        if scale > 1.0 { [x_axis.ticks(3), y_axis.ticks(4)] } else { [x_axis.ticks(4), y_axis.ticks(5)] };
    // egui fades marks by their step, and all of these should show.
    let marks = |ticks: &[(f64, String)], axis: Axis| {
        ticks
            .iter()
            .map(|&(value, _)| GridMark { value, step_size: axis.range[1] - axis.range[0] })
            .collect::<Vec<_>>()
    };
    let label = |ticks: &[(f64, String)], mark: GridMark| {
        ticks
            .iter()
            .find(|(value, _)| *value == mark.value)
            .map_or_else(String::new, |(_, label)| label.clone())
    };
    let value_at = |axis: Axis, place: f64| if axis.is_log { 10_f64.powf(place) } else { place };
    let ink = ui.visuals().text_color();
    let canvas = egui_plot::Plot::new(&plot.title)
        .height(height)
        .allow_zoom(false)
        .allow_drag(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
        .show_crosshair(false)
        .grid_color(ui.visuals().widgets.inactive.bg_fill)
        .x_grid_spacer(|_| marks(&x_ticks, x_axis))
        .y_grid_spacer(|_| marks(&y_ticks, y_axis))
        .x_axis_formatter(|mark, _| label(&x_ticks, mark))
        .y_axis_formatter(|mark, _| label(&y_ticks, mark))
        .label_formatter(|hover| match hover {
            egui_plot::HoverPosition::NearDataPoint { plot_name, position, .. } => Some(format!(
                "{plot_name}\n{}, {}",
                short(value_at(x_axis, position.x)),
                short(value_at(y_axis, position.y))
            )),
            _ => None,
        });
    let shown = canvas.show(ui, |canvas| {
        canvas.set_plot_bounds_x(x_axis.range[0]..=x_axis.range[1]);
        canvas.set_plot_bounds_y(y_axis.range[0]..=y_axis.range[1]);
        let cursor = cursor.map(|cursor| x_axis.place(cursor));
        cursor.into_iter().for_each(|x| {
            canvas.vline(VLine::new("", x).color(ink.gamma_multiply(0.55)).width(scale).allow_hover(false))
        });
        for (index, series) in plot.series.iter().enumerate() {
            let color = theme::color(series_color(&series.name, index));
            let places = series.points.iter().map(|&[x, y]| [x_axis.place(x), y_axis.place(y)]);
            let places: Vec<[f64; 2]> = places.filter(|[x, y]| (x + y).is_finite()).collect();
            canvas.line(
                Line::new(&series.name, places.clone())
                    .color(color)
                    .width(0.85 * scale * curve_width(plot, index)),
            );
            if has_dots(places.len()) {
                canvas.points(Points::new(&series.name, places.clone()).color(color).radius(2.5 * scale));
            }
            if let Some(here) = cursor.and_then(|x| Some([x, height_at(&places, x)?])) {
                canvas.points(Points::new(&series.name, vec![here]).color(color).radius(4.0 * scale));
            }
        }
        canvas.pointer_coordinate().filter(|_| canvas.response().is_pointer_button_down_on())
    });
    shown.response.named(&plot.title);
    shown.inner.map(|point| value_at(x_axis, point.x))
}

fn height_at(places: &[[f64; 2]], x: f64) -> Option<f64> {
    let step =
        places.windows(2).find(|step| step[0][0] <= x && x <= step[1][0] && step[0][0] < step[1][0])?;
    Some(step[0][1] + (step[1][1] - step[0][1]) * (x - step[0][0]) / (step[1][0] - step[0][0]))
}
