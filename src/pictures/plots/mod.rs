//! The numbers of a plot, its axes and its files.

mod axis;
mod csv;
mod mass_map;
mod svg;
mod track;

pub use axis::Axis;
pub use csv::write_csv;
pub use mass_map::{MassMap, Plane};
pub use svg::{SIZE, write_svg};
pub use track::Track;

/// Curves over shared axes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plot {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub log_x: bool,
    pub log_y: bool,
    pub series: Vec<Series>,
}

/// One curve. That of a method is named by [`Method::name`](dualvol_core::centers::Method::name).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    pub name: String,
    /// `[x, y]`, ascending in x.
    pub points: Vec<[f64; 2]>,
}

/// Earlier curves are wider, so that curves which coincide can all be seen.
pub fn curve_width(plot: &Plot, index: usize) -> f32 {
    1.7 + 1.5 * (plot.series.len() - 1 - index) as f32 / plot.series.len() as f32
}

/// A few measurements are marked one by one; a level line and a sampled curve are not.
pub fn has_dots(point_count: usize) -> bool {
    (3..=15).contains(&point_count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        let series =
            vec![Series { name: "=SUM(1,\"2\")<script>".into(), points: vec![[0.0, 0.1], [1.0, f64::NAN]] }];
        let plot = Plot { title: "a & b".into(), series, ..Plot::default() };
        let (mut svg, mut csv) = (Vec::new(), Vec::new());
        write_svg(&plot, "", &mut svg).and(write_csv(&plot, &mut csv)).unwrap();
        let (svg, csv) = (String::from_utf8(svg).unwrap(), String::from_utf8(csv).unwrap());
        assert!(svg.contains("a &amp; b") && !svg.contains("<script>") && !svg.contains("NaN"));
        assert_eq!(csv.lines().nth(1), Some(r#""'=SUM(1,""2"")<script>",0.0,0.1"#));
    }
}
