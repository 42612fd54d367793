//! The marks that the window paints over the picture and no figure has: the handles, the marker of a visited
//! point, and the line that tells which pane leads.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Painter, Pos2, Rect, Stroke};
use dualvol_core::internal::palette::{FACE_CENTER, SELECTION, TET_CENTER};
use dualvol_pictures::scene::view::Shape;

use super::theme;
use super::widget_rects::record_rect;
use crate::document::{Document, DocumentStage};
use crate::frame::Gui;
use crate::picture::{PaneView, PaneViews};
use crate::pointer::handles::{Handle, PlacedHandle, placed_handles};
use crate::pointer::visits::MarkedPoint;

const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];
const AXIS_COLORS: [[u8; 3]; 3] = [[226, 74, 74], [60, 170, 90], [60, 120, 230]];

/// Half the length of the line under the leading pane, in points.
const UNDERLINE_HALF_LENGTH: f32 = 36.0;
/// How far that line lies below its pane, in units of the picture's text size.
const UNDERLINE_OFFSET: f32 = 36.0;

/// A painter that paints over one pane, and under all of egui's windows.
pub(super) fn pane_painter(context: &egui::Context, pane: &PaneView) -> Painter {
    context.layer_painter(egui::LayerId::background()).with_clip_rect(pane.rect)
}

/// In a comparison, underlines the pane whose method the details and exports are of.
pub(super) fn mark_leading_pane(gui: Res<Gui>, document: Single<&Document>, panes: PaneViews) {
    if document.lesson.is_some() || panes.viewport.is_presenting {
        return;
    }
    let scene = &document.scene;
    let offset = UNDERLINE_OFFSET * panes.picture.layout.text_unit as f32 / panes.viewport.pixels_per_point;
    for pane in panes.all(scene) {
        record_rect(&gui, &format!("pane {}", pane.index + 1), pane.rect);
        if scene.compare.get(pane.index) == Some(&scene.leading_method()) {
            let bottom = pane.rect.center_bottom();
            let span = bottom.x - UNDERLINE_HALF_LENGTH..=bottom.x + UNDERLINE_HALF_LENGTH;
            let painter = gui.layer_painter(egui::LayerId::background());
            painter.hline(span, bottom.y + offset, Stroke::new(2.5, theme::ACCENT));
        }
    }
}

/// How a handle is painted, and the name by which tests find it.
struct HandleStyle {
    name: String,
    color: Color32,
    radius: f32,
}

impl HandleStyle {
    fn of(handle: Handle) -> Self {
        let style =
            |name: String, color: [u8; 3], radius: f32| Self { name, color: theme::color(color), radius };
        match handle {
            Handle::Vertex { axis: None, .. } => style("vertex handle".to_owned(), SELECTION, 6.0),
            Handle::Vertex { axis: Some(axis), .. } => {
                style(format!("{} handle", AXIS_NAMES[axis]), AXIS_COLORS[axis], 4.5)
            }
            Handle::FaceCenter(face) => style(format!("face handle {face}"), FACE_CENTER, 7.0),
            Handle::TetCenter(_) => style("tet handle".to_owned(), TET_CENTER, 8.0),
        }
    }

    /// Paints the line from a vertex to the handle that moves it along one axis.
    fn paint_arm(&self, painter: &Painter, ends: [Pos2; 2]) {
        painter.line_segment(ends, Stroke::new(4.0, Color32::from_white_alpha(200)));
        painter.line_segment(ends, Stroke::new(2.0, self.color));
    }
}

/// Paints the marker and the handles in every pane. It runs after this frame's drag has moved them.
pub(super) fn paint_handles(
    gui: Res<Gui>,
    open: Single<(&Document, &DocumentStage, Option<&MarkedPoint>)>,
    panes: PaneViews,
) {
    let (document, stage, marked_point) = *open;
    // These pictures have a dot of their own on the vertex, whose colour means something.
    let view = &document.scene.view;
    let marks_own_vertex = view.is_close_up() && matches!(view.shape(), Shape::Section | Shape::Explanation);
    for pane in panes.all(&document.scene) {
        let painter = pane_painter(&gui, &pane);
        if let Some(&MarkedPoint(point)) = marked_point
            && let Some(marked) = pane.project(point)
        {
            painter.circle_stroke(marked.position, 8.0, Stroke::new(2.5, theme::color(SELECTION)));
        }

        // They are painted last to first, so that a vertex's own handle covers the ends of its arms.
        for PlacedHandle { handle, point, position } in
            placed_handles(document, stage, &pane).into_iter().rev()
        {
            let style = HandleStyle::of(handle);
            if let Handle::Vertex { axis: Some(_), .. } = handle
                && let Some(vertex) = pane.project(point)
            {
                style.paint_arm(&painter, [vertex.position, position]);
            }
            if !(marks_own_vertex && matches!(handle, Handle::Vertex { axis: None, .. })) {
                painter.circle(position, style.radius, style.color, Stroke::new(1.5, Color32::WHITE));
            }
            if pane.index == 0 {
                let rect = Rect::from_center_size(position, egui::Vec2::splat(2.0 * style.radius));
                record_rect(&gui, &style.name, rect);
            }
        }
    }
}
