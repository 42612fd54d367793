//! The picture's rectangle in the window, and conversions between egui's points and the picture's pixels.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{self, Pos2, vec2};
use dualvol_pictures::drawing::pixels::PixelRect;
use dualvol_pictures::scene::style::MAX_IMAGE_SIDE;

/// Where and how the picture is shown. The panels set its rectangle in every frame.
#[derive(Resource)]
pub(crate) struct Viewport {
    /// The picture's rectangle, in points.
    pub rect: egui::Rect,
    /// All the space that the panels leave. A picture with the figure's proportions takes only part of it.
    pub available_rect: egui::Rect,
    /// Whether the window is presenting, so that the picture must be legible from across a room.
    pub is_presenting: bool,
    pub pixels_per_point: f32,
    /// Whether a mouse button is down anywhere in the window.
    pub is_button_down: bool,
    /// The egui texture that the picture is drawn into.
    pub texture: egui::TextureId,
    /// How many times the picture has been drawn.
    pub draw_count: u64,
    /// The time from asking for the last full-quality picture to the frame that found it done.
    pub full_quality_time: Duration,
}

impl Default for Viewport {
    fn default() -> Self {
        Self {
            rect: egui::Rect::ZERO,
            available_rect: egui::Rect::ZERO,
            is_presenting: false,
            pixels_per_point: 1.0,
            is_button_down: false,
            texture: default(),
            draw_count: 0,
            full_quality_time: Duration::ZERO,
        }
    }
}

impl Viewport {
    /// The picture's width and height in pixels.
    pub(crate) fn pixel_size(&self) -> [u32; 2] {
        let to_pixels = |points: f32| ((points * self.pixels_per_point).round() as u32).min(MAX_IMAGE_SIDE);
        [to_pixels(self.rect.width()), to_pixels(self.rect.height())]
    }

    /// The pixel of the picture that lies at a position in the window.
    pub(crate) fn pixel_at(&self, position: Pos2) -> [u32; 2] {
        let offset = (position - self.rect.min) * self.pixels_per_point;
        [offset.x as u32, offset.y as u32]
    }

    /// The rectangle in the window, in points, that shows an area of the picture.
    pub(crate) fn rect_of(&self, area: &PixelRect) -> egui::Rect {
        let to_points = |[x, y]: [u32; 2]| vec2(x as f32, y as f32) / self.pixels_per_point;
        egui::Rect::from_min_size(self.rect.min + to_points(area.origin), to_points(area.size))
    }
}
