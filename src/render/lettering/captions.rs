//! Builds the graphics of each kind of caption.
//!
//! Lengths here are in [`Layout::text_unit`]s, from the caption's top left. They become pixels only at the end.

use dualvol_core::internal::palette::{ALARM, PALE_STRIPE};
use dualvol_pictures::drawing::caption::{Caption, KEY_ROW_HEIGHT, SMALL_TEXT_SIZE, TEXT_SIZE};
use dualvol_pictures::drawing::layout::Layout;
use dualvol_pictures::drawing::legend::{ENTRY_WIDTH, Legend, LegendEntry, ROW_HEIGHT};
use dualvol_pictures::drawing::notes::{KeyEntry, Swatch};
use dualvol_pictures::quantities::ColorScale;
use dualvol_pictures::scene::style::Theme;

use super::graphic::{Graphic, Position, Text};

const NORMAL_TEXT: f32 = TEXT_SIZE as f32;
const LARGE_TEXT: f32 = NORMAL_TEXT * 26.0 / 22.0;
const SMALL_TEXT: f32 = SMALL_TEXT_SIZE as f32;
/// The fraction of a caption's width that a centred row may take before it is shrunk.
const MAX_ROW_WIDTH: f32 = 0.94;

/// The graphics of a caption in a rectangle of this size, in pixels from its top left.
pub fn caption_graphics(caption: &Caption, size: [u32; 2], layout: &Layout, theme: Theme) -> Vec<Graphic> {
    // A caption shrinks to fit its height. That was rounded down to whole pixels, which must not shrink text of a
    // stated size.
    let [width, height] = size;
    let allowed_height = height + u32::from(layout.has_one_text_size);
    let unit = (layout.text_unit as f32).min(allowed_height as f32 / caption.height() as f32);

    let mut builder = CaptionBuilder {
        graphics: Vec::new(),
        width: width as f32 / unit,
        theme,
        has_one_text_size: layout.has_one_text_size,
    };
    match caption {
        Caption::Label { name, note } => builder.add_label(name, note.as_deref()),
        Caption::Colorbar(scale) => builder.add_colorbar(scale),
        Caption::Legend(legend) => builder.add_legend(legend),
        Caption::Key { rows, is_centered } => {
            for (index, row) in rows.iter().enumerate() {
                builder.add_key_row(row, index as f32 * KEY_ROW_HEIGHT as f32, *is_centered);
            }
        }
    }
    builder.graphics.into_iter().map(|graphic| graphic.transformed(unit, [0.0; 2])).collect()
}

/// Collects the graphics of one caption.
struct CaptionBuilder {
    graphics: Vec<Graphic>,
    width: f32,
    theme: Theme,
    /// Whether all text has the normal size.
    has_one_text_size: bool,
}

impl CaptionBuilder {
    /// Plain text that starts at `position`.
    fn text(&self, words: &str, position: Position, size: f32) -> Text {
        Text {
            words: words.to_owned(),
            is_bold: false,
            position,
            is_centered: false,
            size: if self.has_one_text_size { NORMAL_TEXT } else { size },
            color: self.theme.text_color(),
        }
    }

    /// Adds a row that runs from 0 to `row_width`: centred, moved down by `baseline`, and shrunk if it must be.
    fn add_centered(&mut self, row: Vec<Graphic>, row_width: f32, baseline: f32) {
        let scale = (MAX_ROW_WIDTH * self.width / row_width).min(1.0);
        let offset = [(self.width - scale * row_width) / 2.0, baseline];
        self.graphics.extend(row.into_iter().map(|graphic| graphic.transformed(scale, offset)));
    }

    fn add_label(&mut self, name: &str, note: Option<&str>) {
        const BASELINE: f32 = 26.0;
        const GAP_IN_EMS: f32 = 1.125;

        let name = Text { is_bold: true, ..self.text(name, [0.0; 2], LARGE_TEXT) };
        let mut row_width = name.width();
        let note_left = row_width + GAP_IN_EMS * name.size;
        let mut row = vec![Graphic::Text(name)];
        if let Some(note) = note {
            let note = self.text(note, [note_left, 0.0], LARGE_TEXT);
            row_width = note.right();
            row.push(Graphic::Text(note));
        }
        self.add_centered(row, row_width, BASELINE);
    }

    fn add_colorbar(&mut self, scale: &ColorScale) {
        const TITLE_BASELINE: f32 = 23.0;

        let title = self.text(&scale.title, [0.0; 2], NORMAL_TEXT);
        let title_width = title.width();
        let title = Text { position: [title_width / 2.0, 0.0], is_centered: true, ..title };
        self.add_centered(vec![Graphic::Text(title)], title_width, TITLE_BASELINE);

        let bar = Bar::centered_in(self.width);
        self.graphics.extend(bar.pointed_ends(scale));
        self.graphics.extend(bar.colors(scale));
        for label in self.tick_labels(&bar, scale) {
            let [x, _] = label.position;
            self.graphics.push(Bar::tick(x, label.color));
            self.graphics.push(Graphic::Text(label));
        }
    }

    /// The labels of as many ticks as fit side by side.
    fn tick_labels(&self, bar: &Bar, scale: &ColorScale) -> Vec<Text> {
        const BASELINE: f32 = Bar::BOTTOM + 23.0;
        const MIN_GAP: f32 = 14.0;

        for count in [7, 5, 3, 2] {
            let mut labels = Vec::new();
            for tick in scale.ticks(count) {
                let position = [bar.x_at(scale.position_of(tick.value) as f32), BASELINE];
                labels.push(Text { is_centered: true, ..self.text(&tick.label, position, SMALL_TEXT) });
            }
            if labels.windows(2).all(|pair| pair[0].right() + MIN_GAP < pair[1].left()) {
                return labels;
            }
        }
        Vec::new()
    }

    fn add_legend(&mut self, legend: &Legend) {
        /// How far a name starts from its swatch's left edge.
        const NAME_INDENT: f32 = 27.0;
        const GAP_AFTER_ENTRY: f32 = ENTRY_WIDTH as f32 - NAME_INDENT;

        for (index, entries) in legend.rows.iter().enumerate() {
            let mut row = Vec::new();
            let mut left = 0.0;
            for LegendEntry { color, name } in entries {
                let mut name_left = left;
                if let Some(color) = *color {
                    row.push(Graphic::rectangle([left, -16.0], [left + 19.0, 3.0], color));
                    name_left += NAME_INDENT;
                }
                let name = self.text(name, [name_left, 0.0], NORMAL_TEXT);
                left += name.width() + ENTRY_WIDTH as f32;
                row.push(Graphic::Text(name));
            }
            let baseline = (index + 1) as f32 * ROW_HEIGHT as f32 - 4.0;
            self.add_centered(row, left - GAP_AFTER_ENTRY, baseline);
        }
    }

    /// Each entry of the key lies on a plate in the background's colour, since the mesh may be behind it.
    fn add_key_row(&mut self, entries: &[KeyEntry], top: f32, is_centered: bool) {
        let mut row = Vec::new();
        let mut left = 16.0;
        for KeyEntry { name, swatch } in entries {
            let indent = if *swatch == Swatch::None { 0.0 } else { 26.0 };
            let name = self.text(name, [left + indent, 29.5], SMALL_TEXT);
            let right = name.right();
            row.push(Graphic::rectangle([left - 6.0, 10.0], [right + 6.0, 38.0], self.theme.background()));
            let swatch_center = [left + SWATCH_RADIUS, 24.0];
            row.extend(swatch_graphics(*swatch).into_iter().map(|graphic| graphic.translated(swatch_center)));
            row.push(Graphic::Text(name));
            left = right + 24.0;
        }

        if is_centered || left > self.width {
            self.add_centered(row, left - 8.0, top);
        } else {
            self.graphics.extend(row.into_iter().map(|graphic| graphic.translated([0.0, top])));
        }
    }
}

/// The coloured strip of a colorbar.
struct Bar {
    left: f32,
    right: f32,
    length: f32,
}

impl Bar {
    const TOP: f32 = 34.0;
    const BOTTOM: f32 = 50.0;
    const MAX_LENGTH: f32 = 470.0;
    const TIP_LENGTH: f32 = 13.0;
    /// A smooth scale is drawn as this many linear steps.
    const RAMP_STEPS: u32 = 64;

    fn centered_in(width: f32) -> Self {
        let length = (0.72 * width).min(Self::MAX_LENGTH);
        Self { left: (width - length) / 2.0, right: (width + length) / 2.0, length }
    }

    fn x_at(&self, fraction: f32) -> f32 {
        self.left + self.length * fraction
    }

    /// A pointed end says that some values lie beyond it.
    fn pointed_ends(&self, scale: &ColorScale) -> Vec<Graphic> {
        const ROUNDING: f64 = 1e-6;
        let [least, greatest] = scale.extremes;
        let mut ends = Vec::new();
        if scale.position_of(least) < -ROUNDING {
            ends.push(Self::pointed_end(self.left, -1.0, scale.color(0.0)));
        }
        if scale.position_of(greatest) - 1.0 > ROUNDING {
            ends.push(Self::pointed_end(self.right, 1.0, scale.color(1.0)));
        }
        ends
    }

    /// A tip at `x` that points to the side of `outward`. Its base reaches under the bar, so that no seam shows.
    fn pointed_end(x: f32, outward: f32, color: [u8; 3]) -> Graphic {
        let base = x - 0.5 * outward;
        let tip = [x + Self::TIP_LENGTH * outward, (Self::TOP + Self::BOTTOM) / 2.0];
        let corners = vec![[base, Self::TOP], [x, Self::TOP], tip, [x, Self::BOTTOM], [base, Self::BOTTOM]];
        Graphic::Polygon { corners, color }
    }

    /// One ramp for a smooth scale, or a rectangle for each band.
    fn colors(&self, scale: &ColorScale) -> Vec<Graphic> {
        let bottom_right = [self.right, Self::BOTTOM];
        if scale.bands == 0 {
            let color_at = |step: u32| scale.color(f64::from(step) / f64::from(Self::RAMP_STEPS));
            let colors = (0..=Self::RAMP_STEPS).map(color_at).collect();
            return vec![Graphic::Ramp { top_left: [self.left, Self::TOP], bottom_right, colors }];
        }

        // Each band runs to the end, under the next, so that no seam shows.
        let count = scale.bands as f32;
        let rectangle = |band: u32| {
            let start = band as f32 / count;
            let color = scale.color(f64::from(start + 0.5 / count));
            Graphic::rectangle([self.x_at(start), Self::TOP], bottom_right, color)
        };
        (0..scale.bands).map(rectangle).collect()
    }

    fn tick(x: f32, color: [u8; 3]) -> Graphic {
        Graphic::rectangle([x - 0.6, Self::BOTTOM], [x + 0.6, Self::BOTTOM + 5.0], color)
    }
}

/// Half the side of a swatch in the key.
const SWATCH_RADIUS: f32 = 9.0;

/// A swatch that is centred on the origin.
fn swatch_graphics(swatch: Swatch) -> Vec<Graphic> {
    let bar = |from: f32, to: f32, color: [u8; 3]| Graphic::rectangle([from, -1.8], [to, 1.8], color);
    match swatch {
        Swatch::Square(color) => vec![square(color)],
        Swatch::Stripes => striped_square(),
        Swatch::Disc(color) => vec![disc(color)],
        Swatch::Bands => banded_disc(),
        Swatch::Line(color) => vec![bar(-11.0, 11.0, color)],
        Swatch::Dashes(color) => vec![bar(-12.0, -6.0, color), bar(-3.0, 3.0, color), bar(6.0, 12.0, color)],
        Swatch::OnCell(color, width) => {
            let line =
                Graphic::rectangle([-SWATCH_RADIUS, -width / 2.0], [SWATCH_RADIUS, width / 2.0], color);
            vec![square([150, 176, 216]), line]
        }
        Swatch::None => Vec::new(),
    }
}

fn square(color: [u8; 3]) -> Graphic {
    Graphic::rectangle([-SWATCH_RADIUS; 2], [SWATCH_RADIUS; 2], color)
}

fn disc(color: [u8; 3]) -> Graphic {
    Graphic::Disc { center: [0.0; 2], radius: SWATCH_RADIUS, color }
}

fn striped_square() -> Vec<Graphic> {
    let mut swatch = vec![square(PALE_STRIPE)];
    // A stripe lies between the lines on which x + y has these two values.
    for [from, to] in [[-13.5, -9.0], [-4.5, 0.0], [4.5, 9.0], [13.5, 18.0]] {
        // It ends on the square's left and top edges, or on its right and bottom ones.
        let edge = SWATCH_RADIUS.copysign(from + to);
        let corners = vec![[edge, from - edge], [edge, to - edge], [to - edge, edge], [from - edge, edge]];
        swatch.push(Graphic::Polygon { corners, color: ALARM });
    }
    swatch
}

fn banded_disc() -> Vec<Graphic> {
    const TEAL: [u8; 3] = [120, 195, 190];
    const DARK_TEAL: [u8; 3] = [36, 58, 58];
    let mut swatch = vec![disc(TEAL)];
    for x in [-4.8_f32, 0.0, 4.8] {
        let half_height = (SWATCH_RADIUS * SWATCH_RADIUS - (x.abs() + 0.5).powi(2)).sqrt();
        swatch.push(Graphic::rectangle([x - 0.9, -half_height], [x + 0.9, half_height], DARK_TEAL));
    }
    swatch
}
