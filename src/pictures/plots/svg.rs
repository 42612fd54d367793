//! Writes a plot as an SVG picture.

use std::io::{self, Write};

use dualvol_core::internal::palette::{hex, series_color};
use quick_xml::escape::escape;

use super::{Axis, Plot, curve_width, has_dots};

/// The width and height of the picture.
pub const SVG_SIZE: [f64; 2] = [720.0, 420.0];

// These are the edges of the area within the axes, from the picture's top left. The legend stands to its right.
const LEFT: f64 = 86.0;
const TOP: f64 = 48.0;
const RIGHT: f64 = 566.0;
const BOTTOM: f64 = 360.0;

/// Curves are clipped this far beside the axes, so that the dots at their ends stay whole.
const CLIP_MARGIN: f64 = 4.0;
/// A point is drawn no more than this many lengths of an axis away.
const FARTHEST_FRACTION: f64 = 1e3;
/// The colour of the text and the axes.
const INK: &str = "#2c313c";
const GRID_COLOR: &str = "#e8eaee";

/// The axes of a plot as they lie in the picture.
struct PlotArea {
    x_axis: Axis,
    y_axis: Axis,
}

impl PlotArea {
    /// The picture's x at a position along the x axis.
    fn x_at(&self, position: f64) -> f64 {
        LEFT + (RIGHT - LEFT) * fraction_along(self.x_axis, position)
    }

    /// The picture's y at a position along the y axis.
    fn y_at(&self, position: f64) -> f64 {
        BOTTOM - (BOTTOM - TOP) * fraction_along(self.y_axis, position)
    }

    /// Where a data point is drawn. It is `None` for one that has no finite position on the axes.
    fn point_at(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let x_position = self.x_axis.position_of(x);
        let y_position = self.y_axis.position_of(y);
        if !(x_position + y_position).is_finite() {
            return None;
        }
        Some([self.x_at(x_position), self.y_at(y_position)])
    }
}

fn fraction_along(axis: Axis, position: f64) -> f64 {
    let [low, high] = axis.range;
    ((position - low) / (high - low)).clamp(-FARTHEST_FRACTION, FARTHEST_FRACTION)
}

/// Writes a whole SVG file. `fonts` is the element that embeds the fonts, or is empty.
pub fn write_svg(plot: &Plot, fonts: &str, out: &mut dyn Write) -> io::Result<()> {
    let [x_axis, y_axis] = Axis::of(plot);
    let area = PlotArea { x_axis, y_axis };

    write_head(out, fonts)?;
    write_axes(out, &area)?;
    write_titles(out, plot)?;
    for index in 0..plot.series.len() {
        write_curve(out, &area, plot, index)?;
    }
    writeln!(out, "</svg>")
}

/// Writes the start tag, the fonts, the background, and the path that clips the curves.
fn write_head(out: &mut dyn Write, fonts: &str) -> io::Result<()> {
    let [width, height] = SVG_SIZE;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#
    )?;
    writeln!(out, r#"  font-family="Inter, Helvetica, Arial, sans-serif" font-size="14" fill="{INK}">"#)?;
    writeln!(out, "{fonts}")?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;

    let left = LEFT - CLIP_MARGIN;
    let right = RIGHT + CLIP_MARGIN;
    writeln!(out, r#"<clipPath id="axes"><path d="M{left} {TOP}H{right}V{BOTTOM}H{left}z"/></clipPath>"#)
}

/// Writes the grid lines with their labels, and the two axes over them.
fn write_axes(out: &mut dyn Write, area: &PlotArea) -> io::Result<()> {
    for tick in area.x_axis.ticks(8) {
        let x = area.x_at(tick.value);
        writeln!(out, r#"<path d="M{x:.1} {TOP}V{BOTTOM}" stroke="{GRID_COLOR}"/>"#)?;
        write_text(out, [x, BOTTOM + 19.0], r#"text-anchor="middle" font-size="12.5""#, &tick.label)?;
    }
    for tick in area.y_axis.ticks(7) {
        let y = area.y_at(tick.value);
        writeln!(out, r#"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="{GRID_COLOR}"/>"#)?;
        write_text(out, [LEFT - 8.0, y + 4.5], r#"text-anchor="end" font-size="12.5""#, &tick.label)?;
    }
    writeln!(out, r#"<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="{INK}"/>"#)
}

/// Writes the title and the names of the two axes.
fn write_titles(out: &mut dyn Write, plot: &Plot) -> io::Result<()> {
    let [_, height] = SVG_SIZE;
    write_text(out, [LEFT, 28.0], r#"font-size="16" font-weight="600""#, &plot.title)?;
    write_text(out, [(LEFT + RIGHT) / 2.0, height - 16.0], r#"text-anchor="middle""#, &plot.x_label)?;

    // The rotation turns the text's coordinates too.
    let rotated_position = [-(TOP + BOTTOM) / 2.0, 22.0];
    write_text(out, rotated_position, r#"text-anchor="middle" transform="rotate(-90)""#, &plot.y_label)
}

/// Writes one of a plot's curves, its dots and its line of the legend.
fn write_curve(out: &mut dyn Write, area: &PlotArea, plot: &Plot, index: usize) -> io::Result<()> {
    let series = &plot.series[index];
    let color = hex(series_color(&series.name, index));
    let width = curve_width(plot, index);
    let stroke = format!(r#"fill="none" stroke="{color}" stroke-width="{width}" stroke-linejoin="round""#);

    let points: Vec<[f64; 2]> = series.points.iter().filter_map(|&point| area.point_at(point)).collect();
    let path: Vec<String> = points.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect();
    writeln!(out, r#"<polyline points="{}" {stroke} clip-path="url(#axes)"/>"#, path.join(" "))?;
    if has_dots(points.len()) {
        for [x, y] in points {
            writeln!(
                out,
                r#"<circle cx="{x:.2}" cy="{y:.2}" r="3.2" fill="{color}" clip-path="url(#axes)"/>"#
            )?;
        }
    }

    let legend_y = TOP + 10.0 + 22.0 * index as f64;
    writeln!(out, r#"<path d="M{} {legend_y}h22" {stroke}/>"#, RIGHT + 16.0)?;
    write_text(out, [RIGHT + 45.0, legend_y + 4.5], "", &series.name)
}

fn write_text(out: &mut dyn Write, [x, y]: [f64; 2], attributes: &str, text: &str) -> io::Result<()> {
    writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#, escape(text))
}
