//! Ink as pixels.

use ab_glyph::{Font, ScaleFont};
use dualvol_pictures::scene::style::Theme;
use tiny_skia::{FillRule, LineCap, LineJoin, Mask, Path, PathBuilder, Stroke, Transform};

use super::fonts::{em, font_for};
use super::{Graphic, Place, Text};

/// Straight-alpha sRGB pixels, row by row.
pub struct Bitmap {
    pub size: [u32; 2],
    pub pixels: Vec<[u8; 4]>,
}

/// Lays a colour, weakened to `coverage`, over a pixel.
fn over(bottom: &mut [u8; 4], top: [u8; 3], coverage: f32) {
    let upper = coverage.clamp(0.0, 1.0);
    let lower = f32::from(bottom[3]) / 255.0 * (1.0 - upper);
    if upper > 0.0 {
        let mix = |channel: usize| {
            (f32::from(top[channel]) * upper + f32::from(bottom[channel]) * lower) / (upper + lower)
        };
        *bottom = [mix(0), mix(1), mix(2), 255.0 * (upper + lower)].map(|value| value.round() as u8);
    }
}

fn path_through(places: &[Place]) -> Option<Path> {
    let mut path = PathBuilder::new();
    path.move_to(places.first()?[0], places[0][1]);
    places[1..].iter().for_each(|&[x, y]| path.line_to(x, y));
    path.finish()
}

impl Bitmap {
    pub fn clear(size: [u32; 2]) -> Self {
        Self { size, pixels: vec![[0; 4]; (size[0] * size[1]) as usize] }
    }

    pub fn paint(&mut self, ink: &Graphic) {
        match ink {
            Graphic::Text(text) => self.write(text),
            Graphic::Polygon { corners, color } => _ = self.fill(path_through(corners), |_| *color),
            Graphic::Disc { center: [x, y], radius, color } => {
                self.fill(PathBuilder::from_circle(*x, *y, *radius), |_| *color);
            }
            Graphic::Line { points, width, color } => {
                let stroke = Stroke {
                    width: *width,
                    line_cap: LineCap::Round,
                    line_join: LineJoin::Round,
                    ..Stroke::default()
                };
                self.fill(path_through(points).and_then(|path| path.stroke(&stroke, 1.0)), |_| *color);
            }
            &Graphic::Ramp { low, high, ref colors } => {
                let color_at = |x: f32| {
                    let place =
                        ((x - low[0]) / (high[0] - low[0])).clamp(0.0, 1.0) * (colors.len() - 1) as f32;
                    let [before, after] =
                        [place.floor(), place.ceil()].map(|stop| colors[stop as usize].map(f32::from));
                    [0, 1, 2].map(|at| (before[at] + (after[at] - before[at]) * place.fract()).round() as u8)
                };
                self.fill(path_through(&[low, [high[0], low[1]], high, [low[0], high[1]]]), color_at);
            }
        }
    }

    /// Lays whatever is painted over the background, so that each pixel is opaque or clear.
    pub fn flatten(&mut self, theme: Theme) {
        for pixel in self.pixels.iter_mut().filter(|pixel| pixel[3] > 0) {
            let ([red, green, blue, alpha], [r, g, b]) = (*pixel, theme.background());
            *pixel = [r, g, b, 255];
            over(pixel, [red, green, blue], f32::from(alpha) / 255.0);
        }
    }

    fn cover(&mut self, [x, y]: Place, color: [u8; 3], coverage: f32) {
        if (0.0..self.size[0] as f32).contains(&x) && (0.0..self.size[1] as f32).contains(&y) {
            over(&mut self.pixels[(y as u32 * self.size[0] + x as u32) as usize], color, coverage);
        }
    }

    fn fill(&mut self, path: Option<Path>, color_at: impl Fn(f32) -> [u8; 3]) -> Option<()> {
        let whole = tiny_skia::IntRect::from_xywh(0, 0, self.size[0], self.size[1])?;
        let bounds = path.as_ref()?.bounds().outset(1.0, 1.0)?.round_out()?.intersect(&whole)?;
        let ([left, top], width) = ([bounds.x() as f32, bounds.y() as f32], bounds.width() as usize);
        let mut mask = Mask::new(bounds.width(), bounds.height())?;
        mask.fill_path(&path?, FillRule::Winding, true, Transform::from_translate(-left, -top));
        for (index, &coverage) in mask.data().iter().enumerate().filter(|&(_, &coverage)| coverage > 0) {
            let [x, y] = [left + (index % width) as f32, top + (index / width) as f32];
            self.cover([x, y], color_at(x + 0.5), f32::from(coverage) / 255.0);
        }
        Some(())
    }

    fn write(&mut self, text: &Text) {
        let mut pen = ab_glyph::point(text.left(), text.place[1].round());
        for letter in text.words.chars() {
            let font = font_for(letter, text.is_bold);
            let font = font.as_scaled(text.size * font.height_unscaled() / em(&font));
            let glyph = ab_glyph::Glyph { position: pen, ..font.scaled_glyph(letter) };
            pen.x += font.h_advance(glyph.id);
            let Some(outline) = font.outline_glyph(glyph) else { continue };
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, coverage| {
                self.cover([x as f32 + corner.x, y as f32 + corner.y], text.color, coverage)
            });
        }
    }
}
