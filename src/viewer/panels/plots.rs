//! Live plots, with the same axes and colours as their SVG files.

use bevy::prelude::Commands;
use bevy_egui::egui::{self, RichText, Ui};
use dualvol_core::internal::numbers::{Tick, four_digits};
use dualvol_core::internal::palette::series_color;
use dualvol_pictures::plots::{Axis, Plot, curve_width, has_dots};
use egui_plot::{GridMark, HoverPosition, Line, PlotUi, Points, VLine};

use super::theme;
use super::widget_rects::Named;
use super::widgets::right_aligned;
use crate::files::dialogs::ask_to_save;
use crate::files::output::Output;

/// The label of each button that saves a plot, and the extensions that it allows. It suggests the first.
const SAVE_BUTTONS: [(&str, &[&str]); 3] =
    [("CSV", &["csv", "svg", "pdf"]), ("PDF", &["pdf", "svg", "csv"]), ("SVG", &["svg", "pdf", "csv"])];

/// A plot, and how it is shown.
pub(super) struct PlotView<'a> {
    pub plot: &'a Plot,
    /// The x value that the picture on screen corresponds to. A vertical line marks it.
    pub cursor: Option<f64>,
    /// The height of the curves' area, in points.
    pub height: f32,
    /// How much the text and lines are enlarged. It is 1 in a side panel.
    pub scale: f32,
}

impl PlotView<'_> {
    /// Shows the plot under its title and the buttons that save it.
    /// Returns the x value that the user clicked or dragged to.
    pub(super) fn show_with_header(&self, ui: &mut Ui, commands: &mut Commands) -> Option<f64> {
        ui.horizontal(|ui| {
            right_aligned(ui, |ui| {
                save_buttons(ui, commands, self.plot);
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    let title = RichText::new(&self.plot.title).font(theme::bold(12.5));
                    ui.add(egui::Label::new(title).truncate());
                });
            });
        });
        self.show(ui)
    }

    /// Shows the curves, the axes' labels and the legend.
    /// Returns the x value that the user clicked or dragged to.
    pub(super) fn show(&self, ui: &mut Ui) -> Option<f64> {
        let visuals = ui.visuals();
        let color = if self.is_enlarged() { visuals.text_color() } else { visuals.weak_text_color() };
        let axis_label = |text: &str| RichText::new(text).size(self.font_size()).color(color);

        ui.label(axis_label(&self.plot.y_label));
        let pressed_x = ui.scope(|ui| self.curves(ui)).inner;
        ui.vertical_centered(|ui| ui.label(axis_label(&self.plot.x_label)));
        ui.horizontal_wrapped(|ui| self.legend(ui));
        pressed_x
    }

    fn is_enlarged(&self) -> bool {
        self.scale > 1.0
    }

    fn font_size(&self) -> f32 {
        11.0 * self.scale
    }

    fn legend(&self, ui: &mut Ui) {
        let spacing = ui.spacing_mut();
        spacing.item_spacing = egui::vec2(10.0 * self.scale, 1.0);
        spacing.interact_size.y = 14.0;
        for (index, series) in self.plot.series.iter().enumerate() {
            let name = RichText::new(&series.name)
                .font(theme::bold(11.5 * self.scale))
                .color(theme::color(series_color(&series.name, index)));
            ui.add(egui::Label::new(name).wrap_mode(egui::TextWrapMode::Extend));
        }
    }

    /// Shows the grid and the curves. Returns the x value under the pointer while its button is down.
    fn curves(&self, ui: &mut Ui) -> Option<f64> {
        ui.style_mut()
            .text_styles
            .insert(egui::TextStyle::Body, egui::FontId::proportional(self.font_size()));
        let [x_axis, y_axis] = Axis::of(self.plot);
        let x_ticks = Ticks::new(x_axis, if self.is_enlarged() { 3 } else { 4 });
        let y_ticks = Ticks::new(y_axis, if self.is_enlarged() { 4 } else { 5 });
        let cursor_color = ui.visuals().text_color().gamma_multiply(0.55);

        let grid = fixed_plot(&self.plot.title)
            .height(self.height)
            .grid_color(ui.visuals().widgets.inactive.bg_fill)
            .x_grid_spacer(|_| x_ticks.grid_marks())
            .y_grid_spacer(|_| y_ticks.grid_marks())
            .x_axis_formatter(|mark, _| x_ticks.label_at(mark))
            .y_axis_formatter(|mark, _| y_ticks.label_at(mark))
            .label_formatter(|hover| hover_text(hover, x_axis, y_axis));
        let shown = grid.show(ui, |canvas| {
            canvas.set_plot_bounds_x(x_axis.range[0]..=x_axis.range[1]);
            canvas.set_plot_bounds_y(y_axis.range[0]..=y_axis.range[1]);
            if let Some(cursor) = self.cursor {
                let line = VLine::new("", x_axis.position_of(cursor));
                canvas.vline(line.color(cursor_color).width(self.scale).allow_hover(false));
            }
            for index in 0..self.plot.series.len() {
                self.add_series(canvas, index, x_axis, y_axis);
            }
            if canvas.response().is_pointer_button_down_on() { canvas.pointer_coordinate() } else { None }
        });

        shown.response.named(&self.plot.title);
        shown.inner.map(|pressed| value_at(x_axis, pressed.x))
    }

    /// Adds one curve, with dots at its samples if they are few, and a larger dot where it
    /// crosses the cursor.
    fn add_series(&self, canvas: &mut PlotUi, index: usize, x_axis: Axis, y_axis: Axis) {
        let series = &self.plot.series[index];
        let color = theme::color(series_color(&series.name, index));
        let positions: Vec<[f64; 2]> = series
            .points
            .iter()
            .map(|&[x, y]| [x_axis.position_of(x), y_axis.position_of(y)])
            .filter(|[x, y]| (x + y).is_finite())
            .collect();

        let width = 0.85 * self.scale * curve_width(self.plot, index);
        canvas.line(Line::new(&series.name, positions.clone()).color(color).width(width));
        if has_dots(positions.len()) {
            canvas.points(Points::new(&series.name, positions.clone()).color(color).radius(2.5 * self.scale));
        }
        if let Some(cursor) = self.cursor
            && let Some(crossing) = point_on_curve(&positions, x_axis.position_of(cursor))
        {
            canvas.points(Points::new(&series.name, vec![crossing]).color(color).radius(4.0 * self.scale));
        }
    }
}

fn save_buttons(ui: &mut Ui, commands: &mut Commands, plot: &Plot) {
    for (label, extensions) in SAVE_BUTTONS {
        let button = ui.add(egui::Button::new(RichText::new(label).small()).small());
        if button.on_hover_text(format!("Save this plot as {label}")).named(label).clicked() {
            commands.queue(ask_to_save(Output::Plot(plot.clone(), extensions)));
        }
    }
}

/// An empty plot that the user can neither pan nor zoom.
fn fixed_plot<'a>(title: &str) -> egui_plot::Plot<'a> {
    egui_plot::Plot::new(title)
        .allow_zoom(false)
        .allow_drag(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
        .show_crosshair(false)
}

/// The ticks of one axis.
struct Ticks {
    /// Each tick's position along the axis, and its label.
    labeled: Vec<Tick>,
    axis_length: f64,
}

impl Ticks {
    fn new(axis: Axis, count: usize) -> Self {
        let [low, high] = axis.range;
        Self { labeled: axis.ticks(count), axis_length: high - low }
    }

    /// egui fades a mark whose step is small, so every mark claims a step as long as the axis.
    fn grid_marks(&self) -> Vec<GridMark> {
        self.labeled.iter().map(|tick| GridMark { value: tick.value, step_size: self.axis_length }).collect()
    }

    fn label_at(&self, mark: GridMark) -> String {
        match self.labeled.iter().find(|tick| tick.value == mark.value) {
            Some(tick) => tick.label.clone(),
            None => String::new(),
        }
    }
}

/// The value at a position along an axis. On a logarithmic axis, positions are logarithms.
fn value_at(axis: Axis, position: f64) -> f64 {
    if axis.is_log { 10_f64.powf(position) } else { position }
}

/// The tooltip for the sample near the pointer: its curve's name and its two values.
fn hover_text(hover: &HoverPosition, x_axis: Axis, y_axis: Axis) -> Option<String> {
    let HoverPosition::NearDataPoint { plot_name, position, .. } = hover else { return None };
    let x = four_digits(value_at(x_axis, position.x));
    let y = four_digits(value_at(y_axis, position.y));
    Some(format!("{plot_name}\n{x}, {y}"))
}

/// The point of a polyline that has this x, if the line reaches that far.
fn point_on_curve(positions: &[[f64; 2]], x: f64) -> Option<[f64; 2]> {
    for segment in positions.windows(2) {
        let [x0, y0] = segment[0];
        let [x1, y1] = segment[1];
        if x0 <= x && x <= x1 && x0 < x1 {
            return Some([x, y0 + (y1 - y0) * (x - x0) / (x1 - x0)]);
        }
    }
    None
}
