//! Paints graphics into pixels.

use ab_glyph::{Font, Glyph, ScaleFont};
use dualvol_pictures::scene::style::Theme;
use tiny_skia::{FillRule, IntRect, LineCap, LineJoin, Mask, Path, PathBuilder, Stroke, Transform};

use super::fonts::{font_for, units_per_em};
use super::graphic::{Graphic, Position, Text};

/// An image on the CPU.
#[derive(Clone)]
pub struct Bitmap {
    pub size: [u32; 2],
    /// The pixels row by row, in sRGB with straight alpha.
    pub pixels: Vec<[u8; 4]>,
}

impl Bitmap {
    /// A bitmap of this size in which every pixel is transparent.
    pub fn transparent([width, height]: [u32; 2]) -> Self {
        Self { size: [width, height], pixels: vec![[0; 4]; (width * height) as usize] }
    }

    /// Paints a graphic over what is there, with smooth edges. Whatever lies outside the bitmap is left out.
    pub fn paint(&mut self, graphic: &Graphic) {
        match graphic {
            Graphic::Text(text) => self.paint_text(text),
            Graphic::Polygon { corners, color } => self.fill(path_through(corners), |_| *color),
            Graphic::Disc { center: [x, y], radius, color } => {
                self.fill(PathBuilder::from_circle(*x, *y, *radius), |_| *color);
            }
            Graphic::Line { points, width, color } => self.fill(outline_of_line(points, *width), |_| *color),
            Graphic::Ramp { top_left, bottom_right, colors } => {
                let [left, _] = *top_left;
                let [right, _] = *bottom_right;
                let path = path_through(&Graphic::rectangle_corners(*top_left, *bottom_right));
                self.fill(path, |x| ramp_color(colors, (x - left) / (right - left)));
            }
        }
    }

    /// Lays whatever is painted over the theme's background, so that each pixel is opaque or clear.
    pub fn make_painted_opaque(&mut self, theme: Theme) {
        let [red, green, blue] = theme.background();
        let background = [red, green, blue, 255];
        for pixel in &mut self.pixels {
            let [color @ .., alpha] = *pixel;
            if alpha > 0 {
                *pixel = background;
                blend(pixel, color, f32::from(alpha) / 255.0);
            }
        }
    }

    /// Fills a path with the colour that `color_at` gives for each x. A degenerate path is `None`, and paints nothing.
    fn fill(&mut self, path: Option<Path>, color_at: impl Fn(f32) -> [u8; 3]) {
        let Some(path) = path else { return };
        let Some(bounds) = self.pixels_around(&path) else { return };
        let Some(mut mask) = Mask::new(bounds.width(), bounds.height()) else { return };
        let left = bounds.x() as f32;
        let top = bounds.y() as f32;
        mask.fill_path(&path, FillRule::Winding, true, Transform::from_translate(-left, -top));

        let width = bounds.width() as usize;
        for (index, &coverage) in mask.data().iter().enumerate().filter(|&(_, &coverage)| coverage > 0) {
            let x = left + (index % width) as f32;
            let y = top + (index / width) as f32;
            self.blend_at([x, y], color_at(x + 0.5), f32::from(coverage) / 255.0);
        }
    }

    /// The pixels of this bitmap that a path may touch.
    fn pixels_around(&self, path: &Path) -> Option<IntRect> {
        let [width, height] = self.size;
        let whole = IntRect::from_xywh(0, 0, width, height)?;
        path.bounds().outset(1.0, 1.0)?.round_out()?.intersect(&whole)
    }

    fn paint_text(&mut self, text: &Text) {
        let [_, baseline] = text.position;
        let mut pen = ab_glyph::point(text.left(), baseline.round());
        for letter in text.words.chars() {
            // ab_glyph scales a font by its height from ascent to descent, and not by its em.
            let font = font_for(letter, text.is_bold);
            let scaled = font.as_scaled(text.size * font.height_unscaled() / units_per_em(&font));
            let glyph = Glyph { position: pen, ..scaled.scaled_glyph(letter) };
            pen.x += scaled.h_advance(glyph.id);

            let Some(outline) = scaled.outline_glyph(glyph) else { continue };
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, coverage| {
                self.blend_at([x as f32 + corner.x, y as f32 + corner.y], text.color, coverage);
            });
        }
    }

    /// Blends a colour into the pixel at a position, if there is one.
    fn blend_at(&mut self, [x, y]: Position, color: [u8; 3], coverage: f32) {
        let [width, height] = self.size;
        if (0.0..width as f32).contains(&x) && (0.0..height as f32).contains(&y) {
            let index = y as u32 * width + x as u32;
            blend(&mut self.pixels[index as usize], color, coverage);
        }
    }
}

/// Lays a colour, with `coverage` as its alpha, over a pixel.
fn blend(pixel: &mut [u8; 4], color: [u8; 3], coverage: f32) {
    let new_weight = coverage.clamp(0.0, 1.0);
    let old_weight = f32::from(pixel[3]) / 255.0 * (1.0 - new_weight);
    if new_weight > 0.0 {
        let alpha = new_weight + old_weight;
        let mix = |channel: usize| {
            (f32::from(color[channel]) * new_weight + f32::from(pixel[channel]) * old_weight) / alpha
        };
        *pixel = [mix(0), mix(1), mix(2), 255.0 * alpha].map(|value| value.round() as u8);
    }
}

/// The colour at a fraction of the way through evenly spaced `colors`.
fn ramp_color(colors: &[[u8; 3]], fraction: f32) -> [u8; 3] {
    let position = fraction.clamp(0.0, 1.0) * (colors.len() - 1) as f32;
    let before = colors[position.floor() as usize].map(f32::from);
    let after = colors[position.ceil() as usize].map(f32::from);
    let mix = |channel: usize| before[channel] + (after[channel] - before[channel]) * position.fract();
    [0, 1, 2].map(|channel| mix(channel).round() as u8)
}

fn path_through(points: &[Position]) -> Option<Path> {
    let (&[start_x, start_y], rest) = points.split_first()?;
    let mut path = PathBuilder::new();
    path.move_to(start_x, start_y);
    for &[x, y] in rest {
        path.line_to(x, y);
    }
    path.finish()
}

/// The path around a line of this width.
fn outline_of_line(points: &[Position], width: f32) -> Option<Path> {
    let stroke = Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
    path_through(points)?.stroke(&stroke, 1.0)
}
