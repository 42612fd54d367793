//! The histogram of the quantity that colours the picture.
//! A drag across it sets the filter, and a click clears it.

use bevy_egui::egui::{self, Color32, Rect, Ui, pos2, vec2};
use dualvol_core::internal::numbers::{four_digits, with_commas};
use dualvol_pictures::drawing::{Drawing, HISTOGRAM_BINS};
use dualvol_pictures::quantities::ColorScale;

use crate::panels::theme;
use crate::panels::widget_rects::Named;

const HEIGHT: f32 = 46.0;
const MIN_BAR_HEIGHT: f32 = 2.0;
/// Left and right of these fractions of the width, the pointer counts as being at an end.
const LOW_END: f64 = 0.01;
const HIGH_END: f64 = 0.99;

pub(super) fn show(ui: &mut Ui, drawing: &Drawing, scale: &ColorScale, filter: &mut Option<[f64; 2]>) {
    let size = vec2(ui.available_width(), HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, egui::Sense::click_and_drag());
    let histogram = Histogram { rect, drawing, scale };

    if response.dragged()
        && let Some(from) = ui.input(|input| input.pointer.press_origin())
        && let Some(to) = response.interact_pointer_pos()
    {
        *filter = Some([histogram.value_at(from.x.min(to.x)), histogram.value_at(from.x.max(to.x))]);
    } else if response.clicked() {
        *filter = None;
    }
    histogram.paint(ui, *filter);

    let hovered_bin = response.hover_pos().map_or(0, |pointer| histogram.bin_at(pointer.x));
    let tip = format!(
        "{} near {}. Drag to filter, click to show all.",
        with_commas(drawing.histogram[hovered_bin]),
        four_digits(scale.value_at(bin_middle(hovered_bin)))
    );
    response.on_hover_text(tip).named("histogram");
}

/// Where the middle of a bin lies, as a fraction of the scale.
fn bin_middle(bin: usize) -> f64 {
    (bin as f64 + 0.5) / HISTOGRAM_BINS as f64
}

/// A drawing's histogram, and the rectangle that it fills on screen.
struct Histogram<'a> {
    rect: Rect,
    drawing: &'a Drawing,
    scale: &'a ColorScale,
}

impl Histogram<'_> {
    fn fraction_at(&self, x: f32) -> f64 {
        f64::from((x - self.rect.left()) / self.rect.width())
    }

    fn bin_at(&self, x: f32) -> usize {
        ((self.fraction_at(x) * HISTOGRAM_BINS as f64) as usize).min(HISTOGRAM_BINS - 1)
    }

    /// The end bars hold the outliers too, so each end stands for the most extreme value on its side.
    fn value_at(&self, x: f32) -> f64 {
        let [low, high] = self.scale.range;
        let [least, greatest] = self.scale.extremes;
        match self.fraction_at(x) {
            ..LOW_END => least.min(low),
            HIGH_END.. => greatest.max(high),
            fraction => self.scale.value_at(fraction),
        }
    }

    /// Paints the bars. Those that lie wholly outside the filter are grey.
    fn paint(&self, ui: &Ui, filter: Option<[f64; 2]>) {
        let rect = self.rect;
        ui.painter().rect_filled(rect, 3.0, ui.visuals().extreme_bg_color);

        let counts = &self.drawing.histogram;
        let largest_count = counts.iter().copied().fold(1, usize::max) as f32;
        let bar_width = rect.width() / HISTOGRAM_BINS as f32;
        for (bin, &count) in counts.iter().enumerate() {
            if count == 0 {
                continue;
            }
            let left = rect.left() + bar_width * bin as f32;
            let right = left + bar_width;
            // The square root keeps a bin of one visible beside a bin of thousands.
            let height = (count as f32 / largest_count).sqrt() * (rect.height() - 3.0);
            let top = rect.bottom() - height.max(MIN_BAR_HEIGHT);
            let bar = Rect::from_min_max(pos2(left + 0.5, top), pos2(right - 0.5, rect.bottom()));

            let passes =
                filter.is_none_or(|[from, to]| from <= self.value_at(right) && self.value_at(left) <= to);
            let color = if passes { self.bar_color(bin) } else { ui.visuals().widgets.hovered.bg_fill };
            ui.painter().rect_filled(bar, 0.0, color);
        }
    }

    /// A bar is a little darker than its values are in the picture, so that a pale one can still be seen.
    fn bar_color(&self, bin: usize) -> Color32 {
        if !self.drawing.uses_colormap {
            return theme::ACCENT;
        }
        theme::color(self.scale.color(bin_middle(bin)).map(|channel| channel - channel / 12))
    }
}
