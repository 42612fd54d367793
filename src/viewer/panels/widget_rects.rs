//! Records where the named widgets are in each frame, so that scripts and tests can find and click them.

use std::collections::BTreeMap;

use bevy_egui::egui;

/// The left, top, right and bottom of each named widget, in pixels.
pub(crate) type WidgetRects = BTreeMap<String, [f32; 4]>;

/// The rectangles that have been recorded since the latest frame began.
pub(crate) fn widget_rects(context: &egui::Context) -> WidgetRects {
    context.data(|data| data.get_temp(egui::Id::NULL)).unwrap_or_default()
}

/// Records a rectangle, which is given in points, under a name.
pub(super) fn record_rect(context: &egui::Context, name: &str, rect: egui::Rect) {
    let rect = rect * context.pixels_per_point();
    let sides = [rect.min.x, rect.min.y, rect.max.x, rect.max.y];
    context.data_mut(|data| {
        let rects = data.get_temp_mut_or_default::<WidgetRects>(egui::Id::NULL);
        rects.insert(name.to_owned(), sides);
    });
}

pub(super) fn clear_rects(context: &egui::Context) {
    context.data_mut(|data| data.remove::<WidgetRects>(egui::Id::NULL));
}

/// Gives a widget the name by which scripts and tests find it.
pub(super) trait Named {
    /// Records the part of the widget that can be clicked. A disabled or wholly hidden widget is left out.
    fn named(self, name: &str) -> Self;
}

impl Named for egui::Response {
    fn named(self, name: &str) -> Self {
        if self.enabled() && self.interact_rect.is_positive() {
            record_rect(&self.ctx, name, self.interact_rect);
        }
        self
    }
}
