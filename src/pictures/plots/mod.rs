//! Plots without a window: their numbers, their axes, and the CSV and SVG files that they are saved as.

mod axis;
mod csv;
mod mass_map;
mod svg;
mod track;

pub use axis::Axis;
pub use csv::write_csv;
pub use mass_map::{MassMap, MassMapSquare, MethodMasses};
pub use svg::{SVG_SIZE, write_svg};
pub use track::MassTrack;

/// Curves over shared axes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plot {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    /// Whether the x axis is logarithmic.
    pub log_x: bool,
    /// Whether the y axis is logarithmic.
    pub log_y: bool,
    pub series: Vec<Series>,
}

/// One curve.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    /// The name in the legend. A method's curve has [`Method::name`](dualvol_core::centers::Method::name).
    pub name: String,
    /// The points as `[x, y]`, ascending in x.
    pub points: Vec<[f64; 2]>,
}

/// The line width of a plot's curve. Earlier curves are wider, so that curves which coincide can all be seen.
pub fn curve_width(plot: &Plot, index: usize) -> f32 {
    let curve_count = plot.series.len();
    let later_count = curve_count - 1 - index;
    1.7 + 1.5 * later_count as f32 / curve_count as f32
}

/// Whether a curve has a dot at each of its points. A few measurements do; a level line and a finely sampled curve
/// do not.
pub fn has_dots(point_count: usize) -> bool {
    (3..=15).contains(&point_count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        let name = "=SUM(1,\"2\")<script>".into();
        let series = vec![Series { name, points: vec![[0.0, 0.1], [1.0, f64::NAN]] }];
        let plot = Plot { title: "a & b".into(), series, ..Plot::default() };

        let mut svg = Vec::new();
        write_svg(&plot, "", &mut svg).unwrap();
        let svg = String::from_utf8(svg).unwrap();
        assert!(svg.contains("a &amp; b"));
        assert!(!svg.contains("<script>"));
        assert!(!svg.contains("NaN"));

        let mut csv = Vec::new();
        write_csv(&plot, &mut csv).unwrap();
        let csv = String::from_utf8(csv).unwrap();
        assert_eq!(csv.lines().nth(1), Some(r#""'=SUM(1,""2"")<script>",0.0,0.1"#));
    }
}
