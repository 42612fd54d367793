//! A plot as a picture.

use std::io::{self, Write};

use dualvol_core::internal::palette::{hex, series_color};
use quick_xml::escape::escape;

use super::{Axis, Plot, curve_width, has_dots};

pub const SIZE: [f64; 2] = [720.0, 420.0];
/// The corners of the axes, from the top left. The legend stands to their right.
const LOW: [f64; 2] = [86.0, 48.0];
const HIGH: [f64; 2] = [566.0, 360.0];
const INK: &str = "#2c313c";

/// `fonts` is the element that embeds them, if any.
pub fn write_svg(plot: &Plot, fonts: &str, out: &mut dyn Write) -> io::Result<()> {
    let ([width, height], [left, top], [right, bottom]) = (SIZE, LOW, HIGH);
    let [x_axis, y_axis] = Axis::of(plot);
    let share =
        |axis: Axis, place: f64| ((place - axis.range[0]) / (axis.range[1] - axis.range[0])).clamp(-1e3, 1e3);
    let x_at = |place| left + (right - left) * share(x_axis, place);
    let y_at = |place| bottom - (bottom - top) * share(y_axis, place);
    let text = |out: &mut dyn Write, [x, y]: [f64; 2], style: &str, text: &str| {
        writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" {style}>{}</text>"#, escape(text))
    };
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#
    )?;
    writeln!(out, r#"  font-family="Inter, Helvetica, Arial, sans-serif" font-size="14" fill="{INK}">"#)?;
    writeln!(out, "{fonts}")?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    writeln!(
        out,
        r#"<clipPath id="axes"><path d="M{} {top}H{}V{bottom}H{}z"/></clipPath>"#,
        left - 4.0,
        right + 4.0,
        left - 4.0
    )?;
    for (place, label) in x_axis.ticks(8) {
        writeln!(out, r##"<path d="M{:.1} {top}V{bottom}" stroke="#e8eaee"/>"##, x_at(place))?;
        text(out, [x_at(place), bottom + 19.0], r#"text-anchor="middle" font-size="12.5""#, &label)?;
    }
    for (place, label) in y_axis.ticks(7) {
        writeln!(out, r##"<path d="M{left} {:.1}H{right}" stroke="#e8eaee"/>"##, y_at(place))?;
        text(out, [left - 8.0, y_at(place) + 4.5], r#"text-anchor="end" font-size="12.5""#, &label)?;
    }
    writeln!(out, r#"<path d="M{left} {top}V{bottom}H{right}" fill="none" stroke="{INK}"/>"#)?;
    text(out, [left, 28.0], r#"font-size="16" font-weight="600""#, &plot.title)?;
    text(out, [(left + right) / 2.0, height - 16.0], r#"text-anchor="middle""#, &plot.x_label)?;
    text(
        out,
        [-(top + bottom) / 2.0, 22.0],
        r#"text-anchor="middle" transform="rotate(-90)""#,
        &plot.y_label,
    )?;
    for (index, series) in plot.series.iter().enumerate() {
        let color = hex(series_color(&series.name, index));
        let places = series
            .points
            .iter()
            .map(|&[x, y]| [x_axis.place(x), y_axis.place(y)])
            .filter(|[x, y]| (x + y).is_finite());
        let points: Vec<[f64; 2]> = places.map(|[x, y]| [x_at(x), y_at(y)]).collect();
        let path: Vec<String> = points.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect();
        let stroke = format!(
            r#"fill="none" stroke="{color}" stroke-width="{}" stroke-linejoin="round""#,
            curve_width(plot, index)
        );
        writeln!(out, r#"<polyline points="{}" {stroke} clip-path="url(#axes)"/>"#, path.join(" "))?;
        for [x, y] in points.iter().filter(|_| has_dots(points.len())) {
            writeln!(
                out,
                r#"<circle cx="{x:.2}" cy="{y:.2}" r="3.2" fill="{color}" clip-path="url(#axes)"/>"#
            )?;
        }
        let y = top + 10.0 + 22.0 * index as f64;
        writeln!(out, r#"<path d="M{} {y}h22" {stroke}/>"#, right + 16.0)?;
        text(out, [right + 45.0, y + 4.5], "", &series.name)?;
    }
    writeln!(out, "</svg>")
}
