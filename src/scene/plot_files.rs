//! Plots as SVG pictures and CSV tables.

use std::io::{self, Write};
use std::path::Path;

use quick_xml::escape::escape;

use super::SceneError;
use super::numbers::{short, ticks};
use super::palette::series_color;
use crate::analysis::Plot;
use crate::formats::write_atomically;

const SIZE: [f64; 2] = [720.0, 420.0];
/// The corners of the axes, from the top left. The legend stands to their right.
const LOW: [f64; 2] = [86.0, 48.0];
const HIGH: [f64; 2] = [566.0, 360.0];
const INK: &str = "#2c313c";

/// One axis of a plot. Places along it are logarithms if it is logarithmic.
#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub is_log: bool,
    pub range: [f64; 2],
}

impl Axis {
    /// The x and y axes. A curve that runs off toward infinity, as `circumcentric` can, does not flatten
    /// the others: it is followed for only twice their spread.
    pub(crate) fn of(plot: &Plot) -> [Self; 2] {
        [(0, plot.log_x), (1, plot.log_y)].map(|(axis, is_log)| {
            let scale = Self { is_log, range: [0.0, 1.0] };
            let extent = |keep: &dyn Fn(&str) -> bool| {
                let points =
                    plot.series.iter().filter(|series| keep(&series.name)).flat_map(|series| &series.points);
                super::numbers::quantiles(points.map(|point| scale.place(point[axis])), [0.0, 1.0])
            };
            let [mut low, mut high] = extent(&|_| true).unwrap_or(scale.range);
            let bounded = extent(&|name| !["circumcentric", "hot"].contains(&name));
            if let Some([least, most]) =
                bounded.filter(|[least, most]| axis == 1 && most - least > 1e-9 * most.abs())
            {
                (low, high) = (low.max(least - (most - least)), high.min(most + (most - least)));
            }
            let spread = if high - low > 1e-12 * high.abs() {
                high - low
            } else {
                high.abs().max(f64::from(high == 0.0))
            };
            let margin = if axis == 0 && !is_log && high > low { 0.0 } else { 0.06 * spread };
            Self { is_log, range: [low - margin, high + margin] }
        })
    }

    pub(crate) fn place(&self, value: f64) -> f64 {
        if self.is_log { value.log10() } else { value }
    }

    /// Places and their labels.
    pub(crate) fn ticks(&self, count: usize) -> Vec<(f64, String)> {
        if !self.is_log {
            return ticks(self.range, count);
        }
        let [low, high] = self.range;
        let factors: &[f64] = if high - low < 2.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let powers = (low.floor() as i32..=high.ceil() as i32)
            .step_by(((high - low) as usize).div_ceil(count + 1).max(1));
        let values = powers.flat_map(|power| factors.iter().map(move |factor| factor * 10_f64.powi(power)));
        let labelled = values.map(|value| (value.log10(), short(value).replace('-', "−")));
        labelled.filter(|(place, _)| (low..=high).contains(place)).collect()
    }
}

/// Writes a table if `path` ends in `.csv`, else a picture.
pub(crate) fn write(plot: &Plot, path: &Path) -> Result<(), SceneError> {
    let is_table = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
    write_atomically(path, |out| if is_table { write_csv(plot, out) } else { write_svg(plot, out) })
        .map_err(SceneError::new)
}

/// One row a point, since the curves need not share their x values.
fn write_csv(plot: &Plot, out: &mut dyn Write) -> io::Result<()> {
    let field = |text: &str| {
        // A spreadsheet would run text that starts like a formula.
        let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
        let text = format!("{guard}{text}");
        if text.contains([',', '"', '\n', '\r']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        }
    };
    writeln!(out, "series,{},{}", field(&plot.x_label), field(&plot.y_label))?;
    for series in &plot.series {
        series.points.iter().try_for_each(|[x, y]| writeln!(out, "{},{x:?},{y:?}", field(&series.name)))?;
    }
    Ok(())
}

fn write_svg(plot: &Plot, out: &mut dyn Write) -> io::Result<()> {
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
        let [red, green, blue] = series_color(&series.name, index);
        let color = format!("#{red:02x}{green:02x}{blue:02x}");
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

/// Earlier curves are wider, so that curves which coincide can all be seen.
pub(crate) fn curve_width(plot: &Plot, index: usize) -> f32 {
    1.7 + 1.5 * (plot.series.len() - 1 - index) as f32 / plot.series.len() as f32
}

/// A few measurements are marked one by one; a level line and a sampled curve are not.
pub(crate) fn has_dots(point_count: usize) -> bool {
    (3..=15).contains(&point_count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Series;

    #[test]
    fn text_stays_text() {
        let series =
            vec![Series { name: "=SUM(1,\"2\")<script>".into(), points: vec![[0.0, 0.1], [1.0, f64::NAN]] }];
        let plot = Plot { title: "a & b".into(), series, ..Plot::default() };
        let (mut svg, mut csv) = (Vec::new(), Vec::new());
        write_svg(&plot, &mut svg).and(write_csv(&plot, &mut csv)).unwrap();
        let (svg, csv) = (String::from_utf8(svg).unwrap(), String::from_utf8(csv).unwrap());
        assert!(svg.contains("a &amp; b") && !svg.contains("<script>") && !svg.contains("NaN"));
        assert_eq!(csv.lines().nth(1), Some(r#""'=SUM(1,""2"")<script>",0.0,0.1"#));
    }
}
