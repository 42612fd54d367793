//! A figure before it is a file: the picture as pixels, and its lettering as ink.

use dualvol_pictures::drawing::layout::PixelRect;
use dualvol_pictures::scene::Scene;

use super::lettering::{Bitmap, Graphic};

/// A pixel within this many levels of the background is empty, as at the rim of a shadow.
const FAINT: u8 = 2;
/// A crop leaves this many pixels, so that no stroke loses its soft edge.
const BLEED: u32 = 2;

pub(super) struct Page {
    pub picture: Bitmap,
    pub ink: Vec<Graphic>,
    /// The em of ordinary text, in pixels.
    pub text_size: f64,
}

impl Page {
    pub(super) fn flattened(&self) -> Bitmap {
        let mut flat = Bitmap { size: self.picture.size, pixels: self.picture.pixels.clone() };
        self.ink.iter().for_each(|ink| flat.paint(ink));
        flat
    }

    /// The first and the last column and row that hold anything.
    pub(super) fn bounds(&self, scene: &Scene) -> Option<[[u32; 2]; 2]> {
        let (Bitmap { size: [width, height], pixels }, background) =
            (self.flattened(), scene.style.theme.background());
        let is_filled = |pixel: &[u8; 4]| {
            let contrast =
                (0..3).map(|channel| pixel[channel].abs_diff(background[channel])).fold(0, u8::max);
            u32::from(contrast) * u32::from(pixel[3]) > 255 * u32::from(FAINT)
                || (scene.image.transparent && pixel[3] > 128)
        };
        let span = |(y, row): (u32, &[[u8; 4]])| {
            Some([[row.iter().position(is_filled)? as u32, y], [row.iter().rposition(is_filled)? as u32, y]])
        };
        let [low, high] = (0..).zip(pixels.chunks(width as usize)).filter_map(span).reduce(joined)?;
        Some([
            low.map(|at| at.saturating_sub(BLEED)),
            [(high[0] + BLEED).min(width - 1), (high[1] + BLEED).min(height - 1)],
        ])
    }

    pub(super) fn cropped(self, PixelRect { origin: [left, top], size }: PixelRect) -> Self {
        let rows = self
            .picture
            .pixels
            .chunks(self.picture.size[0] as usize)
            .skip(top as usize)
            .take(size[1] as usize);
        let pixels = rows.flat_map(|row| &row[left as usize..][..size[0] as usize]).copied().collect();
        let ink = self.ink.into_iter().map(|ink| ink.placed(1.0, [-(left as f32), -(top as f32)])).collect();
        Self { picture: Bitmap { size, pixels }, ink, ..self }
    }

    pub(super) fn has_shrunken_text(&self) -> bool {
        self.ink
            .iter()
            .any(|ink| matches!(ink, Graphic::Text(text) if f64::from(text.size) < 0.99 * self.text_size))
    }
}

pub(super) fn joined([low, high]: [[u32; 2]; 2], [other_low, other_high]: [[u32; 2]; 2]) -> [[u32; 2]; 2] {
    [[0, 1].map(|axis| low[axis].min(other_low[axis])), [0, 1].map(|axis| high[axis].max(other_high[axis]))]
}
