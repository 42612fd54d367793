//! A figure before it is a file: the picture as pixels, and its lettering as shapes and text.

use std::io::{self, Write};

use dualvol_pictures::drawing::caption::TEXT_SIZE;
use dualvol_pictures::drawing::layout::{Layout, PlacedCaption};
use dualvol_pictures::drawing::pixels::PixelRect;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::carriers::Png;

use super::lettering::{Bitmap, Graphic, caption_graphics, overlay_graphics};

/// A pixel within this many levels of the background counts as empty, as at the rim of a shadow.
const FAINT_CONTRAST: u32 = 2;
/// A crop leaves this many pixels on every side, so that no stroke loses its soft edge.
const CROP_MARGIN: u32 = 2;

/// A picture and the lettering that lies over it.
pub(super) struct Page {
    pub picture: Bitmap,
    pub lettering: Vec<Graphic>,
    /// The em of ordinary text, in pixels.
    pub text_size: f64,
    /// SVG elements that lie under the picture, and have taken the place of its panes.
    pub paths: Option<String>,
}

impl Page {
    /// Adds the annotations and captions to the `pixels` that were drawn for `layout`.
    pub(super) fn new(scene: &Scene, layout: &Layout, pixels: Vec<[u8; 4]>) -> Self {
        let mut lettering = overlay_graphics(scene, layout);
        for PlacedCaption { rect, caption } in &layout.captions {
            let origin = rect.origin.map(|pixels| pixels as f32);
            for graphic in caption_graphics(caption, rect.size, layout, scene.style.theme) {
                lettering.push(graphic.translated(origin));
            }
        }
        Self {
            picture: Bitmap { size: layout.size, pixels },
            lettering,
            text_size: TEXT_SIZE * layout.text_unit,
            paths: None,
        }
    }

    /// Puts SVG elements in place of the panes' pixels. Insets and the locator keep theirs.
    pub(super) fn replace_panes(&mut self, layout: &Layout, paths: String) {
        let mut kept = Bitmap::transparent(self.picture.size);
        let width = self.picture.size[0] as usize;
        for area in layout.draw_areas().iter().filter(|area| area.inset.is_some() || area.is_locator) {
            let [left, top] = area.rect.origin.map(|pixels| pixels as usize);
            let [area_width, area_height] = area.rect.size.map(|pixels| pixels as usize);
            for row in top..top + area_height {
                let span = row * width + left..row * width + left + area_width;
                kept.pixels[span.clone()].copy_from_slice(&self.picture.pixels[span]);
            }
        }
        self.picture = kept;
        self.paths = Some(paths);
    }

    /// The picture with the lettering painted over it.
    pub(super) fn to_bitmap(&self) -> Bitmap {
        let mut bitmap = self.picture.clone();
        for graphic in &self.lettering {
            bitmap.paint(graphic);
        }
        bitmap
    }

    /// Writes a PNG that carries `scene_text`.
    pub(super) fn write_png(&self, scene: &Scene, scene_text: String, out: &mut dyn Write) -> io::Result<()> {
        let bitmap = self.to_bitmap();
        let png = Png {
            size: bitmap.size,
            pixels: &bitmap.pixels,
            has_alpha: scene.image.transparent,
            printed_width: scene.image.width,
            scene_text: Some(scene_text),
        };
        png.write(out)
    }

    /// The bounds of everything on the page, with a small margin. `None` if the page is empty.
    pub(super) fn bounds(&self, scene: &Scene) -> Option<PixelBounds> {
        let Bitmap { size: [width, height], pixels } = self.to_bitmap();
        let background = scene.style.theme.background();
        let is_filled = |&pixel: &[u8; 4]| stands_out(pixel, background, scene.image.transparent);
        let bounds_of_row = |(y, row): (u32, &[[u8; 4]])| {
            let left = row.iter().position(is_filled)? as u32;
            let right = row.iter().rposition(is_filled)? as u32;
            Some(PixelBounds::of_pixel([left, y]).union(PixelBounds::of_pixel([right, y])))
        };

        let rows = (0..).zip(pixels.chunks(width as usize));
        let PixelBounds { first, last } = rows.filter_map(bounds_of_row).reduce(PixelBounds::union)?;
        Some(PixelBounds {
            first: first.map(|coordinate| coordinate.saturating_sub(CROP_MARGIN)),
            last: [(last[0] + CROP_MARGIN).min(width - 1), (last[1] + CROP_MARGIN).min(height - 1)],
        })
    }

    pub(super) fn cropped(self, crop: Option<PixelRect>) -> Self {
        let Some(crop) = crop else { return self };
        let [left, top] = crop.origin.map(|pixels| pixels as usize);
        let [width, height] = crop.size.map(|pixels| pixels as usize);
        let mut pixels = Vec::with_capacity(width * height);
        for row in self.picture.pixels.chunks(self.picture.size[0] as usize).skip(top).take(height) {
            pixels.extend_from_slice(&row[left..left + width]);
        }

        let offset = [-(left as f32), -(top as f32)];
        let lettering = self.lettering.into_iter().map(|graphic| graphic.translated(offset)).collect();
        let paths =
            self.paths.map(|paths| format!("<g transform=\"translate(-{left} -{top})\">\n{paths}</g>"));
        Self { picture: Bitmap { size: crop.size, pixels }, lettering, text_size: self.text_size, paths }
    }

    /// Whether any text had to be set smaller than ordinary text to fit.
    pub(super) fn has_shrunken_text(&self) -> bool {
        self.lettering.iter().any(|graphic| match graphic {
            Graphic::Text(text) => f64::from(text.size) < 0.99 * self.text_size,
            _ => false,
        })
    }
}

/// Whether a crop must keep this pixel. On a transparent page, a solid pixel counts even in the background's colour.
fn stands_out(pixel: [u8; 4], background: [u8; 3], is_transparent: bool) -> bool {
    let contrast = (0..3).map(|channel| pixel[channel].abs_diff(background[channel])).fold(0, u8::max);
    let alpha = pixel[3];
    u32::from(contrast) * u32::from(alpha) > 255 * FAINT_CONTRAST || (is_transparent && alpha > 128)
}

/// A rectangle, given by the first and the last column and row that it includes.
#[derive(Clone, Copy)]
pub(super) struct PixelBounds {
    first: [u32; 2],
    last: [u32; 2],
}

impl PixelBounds {
    pub(super) fn of_pixel(pixel: [u32; 2]) -> Self {
        Self { first: pixel, last: pixel }
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self {
            first: [0, 1].map(|axis| self.first[axis].min(other.first[axis])),
            last: [0, 1].map(|axis| self.last[axis].max(other.last[axis])),
        }
    }

    pub(super) fn to_rect(self) -> PixelRect {
        PixelRect { origin: self.first, size: [0, 1].map(|axis| self.last[axis] + 1 - self.first[axis]) }
    }
}
