//! The picture among the panels: its captions and handles, and the pointer's doings as entities and messages.
//!
//! The picture is one egui widget, so a panel or window above it takes the pointer without further ado.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, PointerButton, Pos2, Rect, Response, Stroke, Ui, pos2};
use dualvol_core::internal::palette::{FACE_CENTER, SELECTION, TET_CENTER};
use dualvol_pictures::drawing::layout::{Caption, PixelRect};
use dualvol_pictures::scene::style::Theme;
use dualvol_render::lettering::{Bitmap, Graphic, caption_ink, overlay_ink};

use super::places::{Named, note_place};
use super::theme;
use super::widgets::fill;
use crate::commands::FigureFrame;
use crate::document::{Document, DocumentStage};
use crate::files::navigation::Navigation;
use crate::frame::Gui;
use crate::picture::{PaneViews, PictureInputs, Viewport};
use crate::pointer::gestures::{Gesture, Zoom};
use crate::pointer::handles::{self, Handle};
use crate::pointer::picking::{Click, Hover, PickAt, Picked};
use crate::pointer::visits::Marker;
use crate::states::WindowLayout;
use crate::work::solving::PanelNeeds;

const ZOOM_PER_POINT: f64 = 0.004;
const AXIS_COLORS: [[u8; 3]; 3] = [[226, 74, 74], [60, 170, 90], [60, 120, 230]];
pub(super) const WHOLE: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));

pub(super) fn show(world: &mut World, ui: &mut Ui) {
    let pixels_per_point = ui.pixels_per_point();
    let snap = |position: Pos2| (position * pixels_per_point).round() / pixels_per_point;
    let (room, is_projected) =
        (ui.max_rect(), *world.resource::<State<WindowLayout>>() == WindowLayout::Presenting);
    let is_framed = world.resource::<PanelNeeds>().has_figure_frame || world.resource::<FigureFrame>().0;
    let figure = world.query::<&Document>().single(world).ok().filter(|_| is_framed && !is_projected);
    let rect = figure.map_or(room, |document| figure_frame(ui, room, document.scene.image.size));
    let rect = Rect::from_min_max(snap(rect.min), snap(rect.max));
    let mut response = ui.allocate_rect(rect, egui::Sense::CLICK | egui::Sense::DRAG).named("picture");
    let mut viewport = world.resource_mut::<Viewport>();
    (viewport.rect, viewport.pixels_per_point) = (rect, pixels_per_point);
    (viewport.room, viewport.is_projected) = (room, is_projected);
    viewport.is_handled = ui.input(|input| input.pointer.any_down());
    fill(world, ui, paint_blank);
    fill(world, ui, paint_picture);
    fill(world, &mut response, track_gestures);
    fill(world, &mut response, track_hover);
}

/// Paints a mat around the largest rectangle of the figure's proportions, and returns that.
fn figure_frame(ui: &Ui, room: Rect, [width, height]: [u32; 2]) -> Rect {
    let size = egui::vec2(width as f32, height as f32);
    let scale = ((room.size() - egui::vec2(24.0, 56.0)) / size).min_elem().max(0.0);
    let (frame, visuals) = (Rect::from_center_size(room.center(), size * scale), ui.visuals());
    ui.painter().rect_filled(room, 0.0, visuals.widgets.hovered.bg_fill);
    let (place, font) = (frame.left_top() - egui::vec2(0.0, 5.0), egui::FontId::proportional(12.0));
    ui.painter().text(
        place,
        egui::Align2::LEFT_BOTTOM,
        format!("Figure, {width} × {height}"),
        font,
        visuals.text_color(),
    );
    frame
}

fn paint_blank(
    InMut(ui): InMut<Ui>,
    viewport: Res<Viewport>,
    document: Option<Single<&Document>>,
    navigations: Query<(), With<Navigation>>,
) {
    let (painter, rect) = (ui.painter(), viewport.rect);
    let theme = document.as_ref().map_or(Theme::Light, |document| document.scene.style.theme);
    painter.rect_filled(rect, 0.0, theme::color(theme.background()));
    if document.is_none() && navigations.is_empty() {
        let (advice, font) =
            ("Open a mesh from the File menu, or drop one here.", egui::FontId::proportional(15.0));
        painter.text(
            rect.center(),
            egui::Align2::CENTER_CENTER,
            advice,
            font,
            ui.visuals().weak_text_color(),
        );
    }
}

/// The captions, the size of their text and their theme.
type Lettering = (Vec<(PixelRect, Caption)>, f64, Theme);

#[derive(Default)]
struct Lettered {
    inputs: Option<Lettering>,
    textures: Vec<egui::TextureHandle>,
}

fn paint_picture(
    InMut(ui): InMut<Ui>,
    viewport: Res<Viewport>,
    shown: Single<&PictureInputs>,
    mut lettered: Local<Lettered>,
) {
    let (painter, layout, theme) = (ui.painter_at(viewport.rect), &shown.layout, shown.scene.style.theme);
    painter.image(viewport.texture, viewport.rect, WHOLE, Color32::WHITE);
    let letter = |(area, caption): &(PixelRect, Caption)| {
        let mut bitmap = Bitmap::clear(area.size);
        caption_ink(caption, area.size, layout, theme).iter().for_each(|ink| bitmap.paint(ink));
        // bevy_egui blends in linear light, which would make the letters thinner than a figure's.
        bitmap.flatten(theme);
        let size = area.size.map(|side| side as usize);
        let image = egui::ColorImage::from_rgba_unmultiplied(size, bitmap.pixels.as_flattened());
        ui.ctx().load_texture("caption", image, egui::TextureOptions::NEAREST)
    };
    let inputs = Some((layout.captions.clone(), layout.text_unit, theme));
    if lettered.inputs != inputs {
        *lettered = Lettered { inputs, textures: layout.captions.iter().map(letter).collect() };
    }
    for ((area, _), texture) in layout.captions.iter().zip(&lettered.textures) {
        painter.image(texture.id(), viewport.place_of(area), WHOLE, Color32::WHITE);
    }
    for ink in overlay_ink(&shown.scene, layout) {
        paint_ink(&painter, ink.placed(1.0 / viewport.pixels_per_point, viewport.rect.min.into()));
    }
    note_place(ui.ctx(), "first panel", viewport.place_of(&layout.panes[0]));
}

/// What follows the camera changes too often to be made into a texture.
fn paint_ink(painter: &egui::Painter, ink: Graphic) {
    let places = |places: Vec<[f32; 2]>| places.into_iter().map(Pos2::from).collect::<Vec<_>>();
    match ink {
        Graphic::Text(text) => {
            let font =
                if text.is_bold { theme::bold(text.size) } else { egui::FontId::proportional(text.size) };
            let middle = pos2(text.left() + text.width() / 2.0, text.place[1] - 0.36 * text.size);
            painter.text(middle, egui::Align2::CENTER_CENTER, text.words, font, theme::color(text.color));
        }
        Graphic::Polygon { corners, color } => {
            painter.add(egui::Shape::convex_polygon(places(corners), theme::color(color), Stroke::NONE));
        }
        Graphic::Disc { center, radius, color } => {
            _ = painter.circle_filled(center.into(), radius, theme::color(color))
        }
        Graphic::Line { points, width, color } => {
            for &end in points.first().into_iter().chain(points.last()) {
                painter.circle_filled(end.into(), width / 2.0, theme::color(color));
            }
            painter.line(places(points), Stroke::new(width, theme::color(color)));
        }
        // Only captions have one.
        Graphic::Ramp { .. } => {}
    }
}

fn track_gestures(
    InMut(response): InMut<Response>,
    mut commands: Commands,
    mut gestures: Query<&mut Gesture>,
    document: Single<&Document>,
    screens: PaneViews,
) {
    let (is_shifted, press) =
        response.ctx.input(|input| (input.modifiers.shift, input.pointer.press_origin()));
    let (pointer, is_plain) =
        (response.interact_pointer_pos(), response.dragged_by(PointerButton::Primary) && !is_shifted);
    for mut gesture in gestures.iter_mut().filter(|gesture| !gesture.is_released) {
        if response.dragged() && !response.drag_started() {
            gesture.is_plain = is_plain;
        } else {
            gesture.is_released = true;
        }
        gesture.to = pointer.filter(|_| !response.drag_started()).unwrap_or(gesture.to);
    }
    let pane_at = |position| screens.nearest(position, &document.scene).map(|screen| ChildOf(screen.pane));
    if let Some((from, to)) = press.zip(pointer).filter(|_| response.drag_started()) {
        pane_at(from).map(|pane| commands.spawn((Gesture { from, to, is_plain, is_released: false }, pane)));
    } else if let Some(position) = pointer.filter(|_| response.clicked()) {
        let click = Click { position, is_shifted, is_double: response.double_clicked() };
        pane_at(position)
            .map(|pane| commands.spawn((click, PickAt(screens.viewport.pixel_at(position)), pane)));
    }
}

fn track_hover(
    InMut(response): InMut<Response>,
    mut commands: Commands,
    hover: Option<Single<(Entity, &mut Hover, Option<&Picked>)>>,
    open: Single<(&Document, &DocumentStage)>,
    screens: PaneViews,
    mut zooms: MessageWriter<Zoom>,
) {
    let (document, stage) = *open;
    let Some(position) = response.hover_pos().filter(|_| !response.dragged() && !response.drag_stopped())
    else {
        return hover.into_iter().for_each(|hover| commands.entity(hover.0).despawn());
    };
    let Some(screen) = screens.nearest(position, &document.scene) else { return };
    let (is_shifted, factor) = response.ctx.input(|input| {
        let scrolled = (f64::from(input.smooth_scroll_delta.y) * ZOOM_PER_POINT).exp();
        (input.modifiers.shift, f64::from(input.zoom_delta()) * scrolled)
    });
    let pick = hover.as_ref().and_then(|hover| hover.2?.on(document, stage));
    match hover {
        Some(mut hover) => (hover.1.position, hover.1.is_shifted) = (position, is_shifted),
        None => _ = commands.spawn((Hover::new(position, is_shifted), ChildOf(screen.pane))),
    }
    if handles::grab(document, stage, &screen, position, pick.and_then(|pick| pick.vertex())).is_some() {
        response.ctx.set_cursor_icon(egui::CursorIcon::Grab);
    }
    if factor != 1.0 {
        zooms.write(Zoom { factor, position, toward: pick.map_or(0.0, |pick| pick.toward) });
    }
}

/// It runs after this frame's drag has moved them.
pub(super) fn paint_handles(
    gui: Res<Gui>,
    open: Single<(&Document, &DocumentStage, Option<&Marker>)>,
    screens: PaneViews,
) {
    let (document, stage, marker) = *open;
    for screen in screens.all(&document.scene) {
        let painter = gui.layer_painter(egui::LayerId::background()).with_clip_rect(screen.rect);
        if let Some((place, _)) = marker.and_then(|marker| screen.project(marker.0)) {
            painter.circle_stroke(place, 8.0, Stroke::new(2.5, theme::color(SELECTION)));
        }
        for (handle, point, place) in handles::all(document, stage, &screen).into_iter().rev() {
            let (name, color, radius) = match handle {
                Handle::Vertex(_, None) => ("vertex handle".to_owned(), SELECTION, 6.0),
                Handle::Vertex(_, Some(axis)) => {
                    (format!("{} handle", ["x", "y", "z"][axis]), AXIS_COLORS[axis], 4.5)
                }
                Handle::FaceCenter(face) => (format!("face handle {face}"), FACE_CENTER, 7.0),
                Handle::TetCenter(_) => ("tet handle".to_owned(), TET_CENTER, 8.0),
            };
            if let (Handle::Vertex(_, Some(_)), Some((center, _))) = (handle, screen.project(point)) {
                painter.line_segment([center, place], Stroke::new(4.0, Color32::from_white_alpha(200)));
                painter.line_segment([center, place], Stroke::new(2.0, theme::color(color)));
            }
            painter.circle(place, radius, theme::color(color), Stroke::new(1.5, Color32::WHITE));
            if screen.index == 0 {
                note_place(&gui, &name, Rect::from_center_size(place, egui::Vec2::splat(2.0 * radius)));
            }
        }
    }
}
