//! Places the picture among the panels, and paints it with its captions.
//!
//! The picture is one egui widget, so any panel or window above it takes the pointer from it.

use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, TextureHandle, Ui, pos2, vec2,
};
use dualvol_pictures::drawing::caption::Caption;
use dualvol_pictures::drawing::layout::{Layout, PlacedCaption};
use dualvol_pictures::scene::style::Theme;
use dualvol_render::lettering::{Bitmap, Graphic, caption_graphics, overlay_graphics};

use super::widget_rects::{Named, record_rect};
use super::widgets::{WHOLE_TEXTURE, run_on};
use super::{pointer_input, theme};
use crate::actions::ShowFigureFrame;
use crate::document::Document;
use crate::files::navigation::Navigation;
use crate::picture::{PictureInputs, Viewport};
use crate::states::WindowLayout;
use crate::work::solving::PanelNeeds;

/// The least width and height, in points, that the mat around a figure's frame takes from the picture.
const MAT_SIZE: egui::Vec2 = vec2(24.0, 56.0);
/// How far the middle of a line of text lies above its baseline, as a fraction of the font's size.
const TEXT_MIDDLE_HEIGHT: f32 = 0.36;

pub(super) fn show(world: &mut World, ui: &mut Ui) {
    let available_rect = ui.max_rect();
    let pixels_per_point = ui.pixels_per_point();
    let is_presenting = *world.resource::<State<WindowLayout>>() == WindowLayout::Presenting;

    let rect = match framed_figure_size(world) {
        Some(size) if !is_presenting => paint_figure_frame(ui, available_rect, size),
        _ => available_rect,
    };
    let rect = snap_to_pixels(rect, pixels_per_point);
    let mut response = ui.allocate_rect(rect, egui::Sense::CLICK | egui::Sense::DRAG).named("picture");

    let mut viewport = world.resource_mut::<Viewport>();
    viewport.rect = rect;
    viewport.available_rect = available_rect;
    viewport.pixels_per_point = pixels_per_point;
    viewport.is_presenting = is_presenting;
    viewport.is_button_down = ui.input(|input| input.pointer.any_down());

    run_on(world, ui, paint_background);
    run_on(world, ui, paint_picture);
    run_on(world, &mut response, pointer_input::track_gestures);
    run_on(world, &mut response, pointer_input::track_hover);
}

fn snap_to_pixels(rect: Rect, pixels_per_point: f32) -> Rect {
    let snap = |position: Pos2| (position * pixels_per_point).round() / pixels_per_point;
    Rect::from_min_max(snap(rect.min), snap(rect.max))
}

/// The figure's size in pixels, if the Figure section or the View menu asks the picture to
/// take its proportions.
fn framed_figure_size(world: &mut World) -> Option<[u32; 2]> {
    let is_framed = world.resource::<PanelNeeds>().has_figure_frame || world.resource::<ShowFigureFrame>().0;
    let document = world.query::<&Document>().single(world).ok()?;
    is_framed.then_some(document.scene.image.size)
}

/// Paints a mat around the largest rectangle that has the figure's proportions, and returns that rectangle.
fn paint_figure_frame(ui: &Ui, available_rect: Rect, [width, height]: [u32; 2]) -> Rect {
    let size = vec2(width as f32, height as f32);
    let scale = ((available_rect.size() - MAT_SIZE) / size).min_elem().max(0.0);
    let frame = Rect::from_center_size(available_rect.center(), size * scale);

    ui.painter().rect_filled(available_rect, 0.0, ui.visuals().widgets.hovered.bg_fill);
    ui.painter().text(
        frame.left_top() - vec2(0.0, 5.0),
        Align2::LEFT_BOTTOM,
        format!("Figure, {width} × {height}"),
        FontId::proportional(12.0),
        ui.visuals().text_color(),
    );
    frame
}

/// Paints the picture's background, and says how to open a mesh if none is open or on its way.
fn paint_background(
    InMut(ui): InMut<Ui>,
    viewport: Res<Viewport>,
    document: Option<Single<&Document>>,
    navigations: Query<(), With<Navigation>>,
) {
    let theme = document.as_ref().map_or(Theme::Light, |document| document.scene.style.theme);
    ui.painter().rect_filled(viewport.rect, 0.0, theme::color(theme.background()));
    if document.is_none() && navigations.is_empty() {
        ui.painter().text(
            viewport.rect.center(),
            Align2::CENTER_CENTER,
            "Open a mesh from the File menu, or drop one here.",
            FontId::proportional(15.0),
            ui.visuals().weak_text_color(),
        );
    }
}

/// Everything that the captions' pixels depend on.
#[derive(PartialEq)]
struct CaptionKey {
    captions: Vec<PlacedCaption>,
    text_unit: f64,
    theme: Theme,
}

/// A texture for each caption. They are kept from frame to frame.
#[derive(Default)]
struct CaptionCache {
    key: Option<CaptionKey>,
    textures: Vec<TextureHandle>,
}

impl CaptionCache {
    /// Makes the textures anew if the captions have changed.
    fn update(&mut self, context: &egui::Context, layout: &Layout, theme: Theme) {
        let key = CaptionKey { captions: layout.captions.clone(), text_unit: layout.text_unit, theme };
        if self.key.as_ref() == Some(&key) {
            return;
        }
        self.key = Some(key);
        self.textures = layout
            .captions
            .iter()
            .map(|placed| caption_image(&placed.caption, placed.rect.size, layout, theme))
            .map(|image| context.load_texture("caption", image, egui::TextureOptions::NEAREST))
            .collect();
    }
}

/// Rasterizes a caption just as a figure would.
fn caption_image(caption: &Caption, size: [u32; 2], layout: &Layout, theme: Theme) -> egui::ColorImage {
    let mut bitmap = Bitmap::transparent(size);
    for graphic in &caption_graphics(caption, size, layout, theme) {
        bitmap.paint(graphic);
    }
    // bevy_egui blends in linear light, which would make translucent letters thinner than a figure's.
    bitmap.make_painted_opaque(theme);
    egui::ColorImage::from_rgba_unmultiplied(size.map(|side| side as usize), bitmap.pixels.as_flattened())
}

/// Paints the texture that the GPU has drawn the picture into, and the captions and labels over it.
fn paint_picture(
    InMut(ui): InMut<Ui>,
    viewport: Res<Viewport>,
    picture: Single<&PictureInputs>,
    mut captions: Local<CaptionCache>,
) {
    let PictureInputs { scene, layout, .. } = *picture;
    let painter = ui.painter_at(viewport.rect);
    painter.image(viewport.texture, viewport.rect, WHOLE_TEXTURE, Color32::WHITE);

    captions.update(ui.ctx(), layout, scene.style.theme);
    for (placed, texture) in layout.captions.iter().zip(&captions.textures) {
        painter.image(texture.id(), viewport.rect_of(&placed.rect), WHOLE_TEXTURE, Color32::WHITE);
    }

    // What follows the camera changes too often to be made into a texture.
    for graphic in overlay_graphics(scene, layout) {
        paint_graphic(
            &painter,
            graphic.transformed(1.0 / viewport.pixels_per_point, viewport.rect.min.into()),
        );
    }
    record_rect(ui.ctx(), "first panel", viewport.rect_of(&layout.panes[0]));
}

/// Paints a graphic with egui's own shapes.
fn paint_graphic(painter: &Painter, graphic: Graphic) {
    match graphic {
        Graphic::Text(text) => {
            let font = if text.is_bold { theme::bold(text.size) } else { FontId::proportional(text.size) };
            let middle =
                pos2(text.left() + text.width() / 2.0, text.position[1] - TEXT_MIDDLE_HEIGHT * text.size);
            painter.text(middle, Align2::CENTER_CENTER, text.words, font, theme::color(text.color));
        }
        Graphic::Polygon { corners, color } => {
            painter.add(egui::Shape::convex_polygon(positions(corners), theme::color(color), Stroke::NONE));
        }
        Graphic::Disc { center, radius, color } => {
            painter.circle_filled(center.into(), radius, theme::color(color));
        }
        Graphic::Line { points, width, color } => {
            let color = theme::color(color);
            // A disc at each end gives the line round caps.
            if let (Some(&first), Some(&last)) = (points.first(), points.last()) {
                painter.circle_filled(first.into(), width / 2.0, color);
                painter.circle_filled(last.into(), width / 2.0, color);
            }
            painter.line(positions(points), Stroke::new(width, color));
        }
        // Only captions have a colour ramp, and they are painted as textures.
        Graphic::Ramp { .. } => {}
    }
}

fn positions(points: Vec<[f32; 2]>) -> Vec<Pos2> {
    points.into_iter().map(Pos2::from).collect()
}
