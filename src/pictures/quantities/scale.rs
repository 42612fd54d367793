//! From a quantity's values to colours.
//!
//! A scale takes a value to a position on the colormap, which runs from 0 to 1, and a position to a colour.

use dualvol_core::internal::numbers::{Tick, log_ticks, quantiles, ticks};
use dualvol_core::internal::palette::{REGION_COLOR_COUNT, region_color};

use super::{NaturalRange, Quantity, RegionEntry, drops_sign};
use crate::scene::colormap::Colormap;
use crate::scene::view::View;

/// The steps of the table that shaders read a scale from. A region's colour is one of its entries.
const TABLE_STEPS: f64 = 64.0;
/// The position of a value that has no logarithm. It lies just off the low end.
const POSITION_WITHOUT_LOGARITHM: f64 = -1e-3;
/// No value's position lies further off the colormap than this.
const FARTHEST_POSITION: f64 = 1e6;
/// The noise floor of a logarithmic scale, in powers of ten.
const LOG_NOISE_FLOOR: f64 = 1e-6;
/// Outliers are left off if the other values span less than this fraction of the whole range.
const CROWDED_FRACTION: f64 = 0.8;

/// All that a colour scale is fitted to, besides the values.
pub struct ScaleRequest<'a> {
    pub quantity: &'a dyn Quantity,
    /// The quantity's own [`title`](Quantity::title).
    pub title: String,
    pub view: &'a View,
    /// The length of a typical edge of the mesh, which tells values from rounding.
    pub typical_edge: f64,
    pub regions: &'a [RegionEntry],
}

/// The map from values to colours, shared by all panes.
#[derive(Clone, Debug, PartialEq)]
pub struct ColorScale {
    /// The text over the colorbar.
    pub title: String,
    colormap: Colormap,
    is_reversed: bool,
    /// How many flat colours there are; 0 for a smooth scale.
    pub bands: u32,
    /// The values at the ends of the colormap.
    pub range: [f64; 2],
    /// The least and greatest value, which may lie beyond the range.
    pub extremes: [f64; 2],
    pub is_log: bool,
    /// The mesh's regions if the values are their labels, and otherwise empty.
    pub regions: Vec<RegionEntry>,
}

impl ColorScale {
    /// The scale that suits these values. It is `None` if none of them is finite.
    pub fn fit(request: ScaleRequest, values: impl Iterator<Item = f64> + Clone) -> Option<Self> {
        let ScaleRequest { quantity, title, view, typical_edge, regions } = request;
        let extremes @ [_, greatest] = quantiles(values.clone(), [0.0, 1.0])?;
        let mut natural_range = quantity.natural_range(view);
        let is_regions = natural_range == NaturalRange::Regions;
        let is_log = view.log && !is_regions && greatest > 0.0;

        let fitted_range = if is_log {
            natural_range = in_powers_of_ten(natural_range);
            let powers = fit_range(natural_range, values.map(f64::log10), LOG_NOISE_FLOOR)?;
            powers.map(|power| 10_f64.powf(power))
        } else {
            fit_range(natural_range, values, quantity.noise_floor(typical_edge))?
        };

        let is_diverging = matches!(natural_range, NaturalRange::About(_));
        let default_colormap = if is_diverging { Colormap::BlueRed } else { Colormap::Ocean };
        Some(Self {
            title: full_title(title, view),
            colormap: view.colormap.unwrap_or(default_colormap),
            is_reversed: view.colormap.is_none() && !is_diverging && quantity.is_low_dark(view),
            bands: if is_regions { 0 } else { view.bands },
            range: view.range.unwrap_or(fitted_range),
            extremes,
            is_log,
            regions: if is_regions { regions.to_vec() } else { Vec::new() },
        })
    }

    /// A value's position on the colormap. It lies outside 0 to 1 for a value beyond the range.
    pub fn position_of(&self, value: f64) -> f64 {
        if !self.regions.is_empty() {
            let index = self.regions.partition_point(|region| (region.label as f64) < value);
            return (index % REGION_COLOR_COUNT) as f64 / TABLE_STEPS;
        }
        if self.is_log && value <= 0.0 {
            return POSITION_WITHOUT_LOGARITHM;
        }

        let on_scale = |value: f64| if self.is_log { value.ln() } else { value };
        let [low, high] = self.range.map(on_scale);
        ((on_scale(value) - low) / (high - low)).clamp(-FARTHEST_POSITION, FARTHEST_POSITION)
    }

    /// The value at a position on the colormap.
    pub fn value_at(&self, position: f64) -> f64 {
        let [low, high] = self.range;
        if self.is_log { low * (high / low).powf(position) } else { low + (high - low) * position }
    }

    /// The sRGB colour at a position. Each band has the colour of its middle.
    pub fn color(&self, position: f64) -> [u8; 3] {
        if self.bands == 0 {
            return self.smooth_color(position);
        }
        let band_count = f64::from(self.bands);
        let band = (position * band_count).floor().clamp(0.0, band_count - 1.0);
        self.smooth_color((band + 0.5) / band_count)
    }

    /// The colour that a position would have if there were no bands.
    pub fn smooth_color(&self, position: f64) -> [u8; 3] {
        if !self.regions.is_empty() {
            return region_color((position * TABLE_STEPS).round() as usize);
        }
        self.colormap.color(if self.is_reversed { 1.0 - position } else { position })
    }

    /// About `count` round values within the range, and their labels.
    pub fn ticks(&self, count: usize) -> Vec<Tick> {
        if self.is_log { log_ticks(self.range, count) } else { ticks(self.range, count) }
    }
}

/// A quantity's title, with what the view does to its values.
fn full_title(mut title: String, view: &View) -> String {
    if let Some(method) = view.difference {
        title = format!("{title}, difference from {method}");
    }
    if drops_sign(view) { format!("|{title}|") } else { title }
}

/// The natural range of the values' logarithms. An anchor that has no logarithm is given up.
fn in_powers_of_ten(natural_range: NaturalRange) -> NaturalRange {
    match natural_range {
        NaturalRange::About(middle) if middle > 0.0 => NaturalRange::About(middle.log10()),
        NaturalRange::From(low) | NaturalRange::Fixed([low, _]) if low > 0.0 => {
            NaturalRange::From(low.log10())
        }
        _ => NaturalRange::Values,
    }
}

/// The values at the two ends of the colormap. It is `None` if no value is finite.
fn fit_range(
    natural_range: NaturalRange,
    values: impl Iterator<Item = f64>,
    noise_floor: f64,
) -> Option<[f64; 2]> {
    let [low, high] = range_without_outliers(values, noise_floor)?;
    // The distance is never zero, so that even a constant has a range around it.
    let reach_from = |anchor: f64| {
        let farthest = (low - anchor).abs().max((high - anchor).abs());
        let reach = farthest.max(noise_floor).max(1e-6 * anchor.abs());
        if reach > 0.0 { reach } else { 1.0 }
    };

    Some(match natural_range {
        NaturalRange::About(middle) => [middle - reach_from(middle), middle + reach_from(middle)],
        NaturalRange::From(start) => [start, start + reach_from(start)],
        NaturalRange::Fixed(range) => range,
        NaturalRange::Values | NaturalRange::Regions => {
            let size = reach_from(0.0);
            let is_varying = high - low > 1e-9 * size;
            if is_varying { [low, high] } else { [low - 0.5 * size, high + 0.5 * size] }
        }
    })
}

/// The least and greatest value. The outer 2% at each end are left off only where they would crowd the rest into
/// part of the colormap, and never where they are all there is to see.
fn range_without_outliers(values: impl Iterator<Item = f64>, noise_floor: f64) -> Option<[f64; 2]> {
    let [least, low, high, greatest] = quantiles(values, [0.0, 0.02, 0.98, 1.0])?;
    let inner_spread = high - low;
    let is_rest_varying = inner_spread > noise_floor && inner_spread > 1e-9 * high.abs();
    let is_rest_crowded = inner_spread < CROWDED_FRACTION * (greatest - least);
    Some(if is_rest_varying && is_rest_crowded { [low, high] } else { [least, greatest] })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quantities::named;

    fn fit(name: &str, log: bool, values: &[f64]) -> ColorScale {
        let view = View { color: Some(name.into()), log, ..View::default() };
        let quantity = named(name).unwrap();
        let request =
            ScaleRequest { quantity, title: name.into(), view: &view, typical_edge: 0.0, regions: &[] };
        ColorScale::fit(request, values.iter().copied()).unwrap()
    }

    #[test]
    fn one_outlier_does_not_stretch_the_range() {
        let values: Vec<f64> = (0..=100).map(f64::from).chain([1e9, f64::NAN]).collect();
        let scale = fit("mass", false, &values);
        assert_eq!(scale.range, [2.0, 99.0]);
        assert_eq!(scale.extremes, [0.0, 1e9]);
    }

    #[test]
    fn eigenvectors_are_coloured_about_zero_and_relative_masses_about_one() {
        assert_eq!(fit("eigenvector", false, &[-1.0, 0.5, 3.0]).range, [-3.0, 3.0]);
        assert_eq!(fit("eigenvector", false, &[2.0; 5]).range, [-2.0, 2.0]);
        assert_eq!(fit("relative-mass", false, &[0.75, 1.5]).range, [0.5, 1.5]);
        assert_eq!(fit("relative-mass", true, &[0.1, 1.5]).range, [0.1, 10.0]);
    }

    #[test]
    fn a_logarithmic_scale_spaces_powers_evenly_and_puts_the_rest_below_it() {
        let scale = fit("mass", true, &[-1.0, 0.0, 1e-6, 1e-4, 1e-2]);
        assert!((scale.position_of(1e-4) - 0.5).abs() < 1e-12);
        assert!((scale.value_at(0.25) / 1e-5 - 1.0).abs() < 1e-12);
        assert!(scale.position_of(-1.0) < 0.0);
        assert!(scale.position_of(0.0) < 0.0);

        assert!(!fit("mass", true, &[-1.0, 0.0]).is_log);

        let constant = fit("mass", true, &[1.0; 3]);
        assert!((constant.position_of(1.0) - 0.5).abs() < 1e-6);
    }
}
