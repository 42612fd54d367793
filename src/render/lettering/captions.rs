//! What each caption is made of. Lengths here are in units of text size.

use dualvol_core::internal::palette::{ALARM, NO_VALUE};
use dualvol_pictures::drawing::Marks;
use dualvol_pictures::drawing::layout::{Caption, Layout, TEXT_SIZE};
use dualvol_pictures::drawing::legend::{ENTRY_WIDTH, Legend, ROW_HEIGHT};
use dualvol_pictures::quantities::ColorScale;
use dualvol_pictures::scene::style::Theme;

use super::{Graphic, Place, Text};

const NORMAL: f32 = TEXT_SIZE as f32;
const LARGE: f32 = NORMAL * 26.0 / 22.0;
const SMALL: f32 = NORMAL * 19.0 / 22.0;

struct Sheet {
    ink: Vec<Graphic>,
    width: f32,
    theme: Theme,
    has_one_text_size: bool,
}

/// In pixels, from the top left of an area of this size.
pub fn caption_ink(caption: &Caption, size: [u32; 2], layout: &Layout, theme: Theme) -> Vec<Graphic> {
    // An area is a whole number of pixels, which must not cost text of a stated size any of it.
    let unit = (layout.text_unit as f32)
        .min((size[1] + u32::from(layout.has_one_text_size)) as f32 / caption.height() as f32);
    let mut sheet = Sheet {
        ink: Vec::new(),
        width: size[0] as f32 / unit,
        theme,
        has_one_text_size: layout.has_one_text_size,
    };
    match caption {
        Caption::Label { name, note } => sheet.label(name, note.as_deref()),
        Caption::Colorbar(scale) => sheet.colorbar(scale),
        Caption::Legend(legend) => sheet.legend(legend),
        &Caption::Key(marks, is_centered) => sheet.key(marks, is_centered),
    }
    sheet.ink.into_iter().map(|ink| ink.placed(unit, [0.0; 2])).collect()
}

impl Sheet {
    fn text(&self, words: &str, place: Place, size: f32) -> Text {
        let size = if self.has_one_text_size { NORMAL } else { size };
        Text {
            words: words.to_owned(),
            is_bold: false,
            place,
            is_centered: false,
            size,
            color: self.theme.ink(),
        }
    }

    /// Adds a row that starts at 0 and is this wide: centred, and smaller if it must be.
    fn add_centered(&mut self, row: Vec<Graphic>, width: f32, baseline: f32) {
        let scale = (0.94 * self.width / width).min(1.0);
        let offset = [(self.width - scale * width) / 2.0, baseline];
        self.ink.extend(row.into_iter().map(|ink| ink.placed(scale, offset)));
    }

    fn label(&mut self, name: &str, note: Option<&str>) {
        let name = Text { is_bold: true, ..self.text(name, [0.0; 2], LARGE) };
        let note = note.map(|note| self.text(note, [name.width() + 1.125 * name.size, 0.0], LARGE));
        let width = note.as_ref().map_or(name.width(), |note| note.place[0] + note.width());
        self.add_centered([name].into_iter().chain(note).map(Graphic::Text).collect(), width, 26.0);
    }

    fn colorbar(&mut self, scale: &ColorScale) {
        let length = (0.72 * self.width).min(470.0);
        let ([left, right], top, bottom) =
            ([-1.0, 1.0].map(|side| (self.width + side * length) / 2.0), 34.0, 50.0);
        let title = self.text(&scale.title, [0.0; 2], NORMAL);
        let width = title.width();
        self.add_centered(
            vec![Graphic::Text(Text { place: [width / 2.0, 0.0], is_centered: true, ..title })],
            width,
            23.0,
        );
        // A pointed end says that some values lie beyond it.
        for (end, x, outward) in [(0, left, -1.0), (1, right, 1.0)] {
            if (scale.place(scale.extremes[end]) - end as f64) * f64::from(outward) > 1e-6 {
                let (base, tip) = (x - 0.5 * outward, [x + 13.0 * outward, (top + bottom) / 2.0]);
                let corners = vec![[base, top], [x, top], tip, [x, bottom], [base, bottom]];
                self.ink.push(Graphic::Polygon { corners, color: scale.color(end as f64) });
            }
        }
        let colors = (0..=64).map(|step| scale.color(f64::from(step) / 64.0)).collect();
        self.ink.extend((scale.bands == 0).then_some(Graphic::Ramp {
            low: [left, top],
            high: [right, bottom],
            colors,
        }));
        // Each band runs to the end, under the next, so that no seam shows.
        for start in (0..scale.bands).map(|band| band as f32 / scale.bands as f32) {
            let color = scale.color(f64::from(start + 0.5 / scale.bands as f32));
            self.ink.push(Graphic::rectangle([left + length * start, top], [right, bottom], color));
        }
        let label = |(value, label): (f64, String)| {
            let place = [left + length * scale.place(value) as f32, bottom + 23.0];
            Text { is_centered: true, ..self.text(&label, place, SMALL) }
        };
        let fits = |labels: &Vec<Text>| {
            labels.windows(2).all(|pair| pair[0].left() + pair[0].width() + 14.0 < pair[1].left())
        };
        let mut choices =
            [7, 5, 3, 2].into_iter().map(|count| scale.ticks(count).into_iter().map(label).collect());
        for label in choices.find(fits).unwrap_or_default() {
            let x = label.place[0];
            self.ink.push(Graphic::rectangle([x - 0.6, bottom], [x + 0.6, bottom + 5.0], label.color));
            self.ink.push(Graphic::Text(label));
        }
    }

    fn legend(&mut self, legend: &Legend) {
        for (number, entries) in legend.rows.iter().enumerate() {
            let (mut row, mut left) = (Vec::new(), 0.0);
            for (color, name) in entries {
                row.extend(color.map(|color| Graphic::rectangle([left, -16.0], [left + 19.0, 3.0], color)));
                let name = self.text(name, [left + if color.is_some() { 27.0 } else { 0.0 }, 0.0], NORMAL);
                left += name.width() + ENTRY_WIDTH as f32;
                row.push(Graphic::Text(name));
            }
            self.add_centered(
                row,
                left - (ENTRY_WIDTH as f32 - 27.0),
                (number + 1) as f32 * ROW_HEIGHT as f32 - 4.0,
            );
        }
    }

    fn key(&mut self, marks: Marks, is_centered: bool) {
        let square = |color| Graphic::rectangle([-9.0; 2], [9.0; 2], color);
        let disc = |color| Graphic::Disc { center: [0.0; 2], radius: 9.0, color };
        // Between the lines on which x + y has these two values, in the upper left half or the lower right.
        let stripe = |[from, to]: [f32; 2]| {
            let side = 9.0_f32.copysign(from + to);
            let corners =
                vec![[side, from - side], [side, to - side], [to - side, side], [from - side, side]];
            Graphic::Polygon { corners, color: ALARM }
        };
        let stripes = [[-13.5, -9.0], [-4.5, 0.0], [4.5, 9.0], [13.5, 18.0]].map(stripe);
        let band = |x: f32| {
            let reach = (81.0 - (x.abs() + 0.5).powi(2)).sqrt();
            Graphic::rectangle([x - 0.9, -reach], [x + 0.9, reach], [36, 58, 58])
        };
        let entries = [
            (marks.negative_cell, "negative cell", vec![square(ALARM)]),
            (marks.inside_out_piece, "inside-out piece", [&[square([255, 237, 235])], &stripes[..]].concat()),
            (marks.indefinite_tensor, "indefinite", vec![disc(ALARM)]),
            (
                marks.asymmetric_tensor,
                "asymmetric",
                vec![disc([120, 195, 190]), band(-4.8), band(0.0), band(4.8)],
            ),
            (marks.no_value, "no value", vec![square(NO_VALUE)]),
        ];
        let mut left = 16.0;
        for (_, name, swatch) in entries.into_iter().filter(|&(is_present, ..)| is_present) {
            let name = self.text(name, [left + 26.0, 29.5], SMALL);
            let right = name.place[0] + name.width();
            self.ink.push(Graphic::rectangle(
                [left - 6.0, 10.0],
                [right + 6.0, 38.0],
                self.theme.background(),
            ));
            self.ink.extend(swatch.into_iter().map(|ink| ink.placed(1.0, [left + 9.0, 24.0])));
            self.ink.push(Graphic::Text(name));
            left = right + 24.0;
        }
        if is_centered || left > self.width {
            let row = std::mem::take(&mut self.ink);
            self.add_centered(row, left - 8.0, 0.0);
        }
    }
}
