//! From a quantity's values to colours.

use dualvol_core::internal::numbers::{log_ticks, quantiles, ticks};
use dualvol_core::internal::palette::{REGION_COLORS, region_color};

use super::{Quantity, RegionEntry, drops_sign};
use crate::scene::colormap::Colormap;
use crate::scene::view::View;

/// The steps of the table that shaders read a scale from. A region's colour is one of its entries.
const TABLE_STEPS: f64 = 64.0;
/// The place of what has no logarithm: just off the low end.
const BELOW: f64 = -1e-3;

/// What the colormap covers, unless the user gives a range.
#[derive(Clone, Copy, PartialEq)]
pub enum NaturalRange {
    Values,
    /// As far below this value as above, in a diverging colormap.
    About(f64),
    From(f64),
    Fixed([f64; 2]),
    /// One colour a label.
    Regions,
}

/// The map from values to colours, shared by all panels.
#[derive(Clone, Debug, PartialEq)]
pub struct ColorScale {
    pub title: String,
    colormap: Colormap,
    is_reversed: bool,
    /// How many flat colours there are; 0 for a smooth scale.
    pub bands: u32,
    pub range: [f64; 2],
    /// The least and greatest value, which may lie beyond the range.
    pub extremes: [f64; 2],
    pub is_log: bool,
    /// Empty unless the values are their labels.
    pub regions: Vec<RegionEntry>,
}

impl ColorScale {
    /// `None` where there are no finite values.
    pub fn fit(
        (quantity, name): (&dyn Quantity, String),
        view: &View,
        values: impl Iterator<Item = f64> + Clone,
        (typical_edge, regions): (f64, &[RegionEntry]),
    ) -> Option<Self> {
        let extremes = quantiles(values.clone(), [0.0, 1.0])?;
        let (mut span, noise) = (quantity.span(view), quantity.noise(typical_edge));
        let is_log = view.log && span != NaturalRange::Regions && extremes[1] > 0.0;
        let range = if is_log {
            span = match span {
                NaturalRange::About(middle) if middle > 0.0 => NaturalRange::About(middle.log10()),
                NaturalRange::From(low) | NaturalRange::Fixed([low, _]) if low > 0.0 => {
                    NaturalRange::From(low.log10())
                }
                _ => NaturalRange::Values,
            };
            natural_range(span, values.map(f64::log10), 1e-6)?.map(|power| 10_f64.powf(power))
        } else {
            natural_range(span, values, noise)?
        };
        let name = view.difference.map_or(name.clone(), |method| format!("{name}, difference from {method}"));
        let is_diverging = matches!(span, NaturalRange::About(_));
        Some(Self {
            title: if drops_sign(view) { format!("|{name}|") } else { name },
            colormap: view.colormap.unwrap_or(if is_diverging { Colormap::BlueRed } else { Colormap::Ocean }),
            is_reversed: view.colormap.is_none() && !is_diverging && quantity.is_low_dark(view),
            bands: if span == NaturalRange::Regions { 0 } else { view.bands },
            range: view.range.unwrap_or(range),
            extremes,
            is_log,
            regions: if span == NaturalRange::Regions { regions.to_vec() } else { Vec::new() },
        })
    }

    /// A value's place on the colormap, which runs from 0 to 1.
    pub fn place(&self, value: f64) -> f64 {
        if !self.regions.is_empty() {
            let index = self.regions.partition_point(|region| (region.label as f64) < value);
            return (index % REGION_COLORS) as f64 / TABLE_STEPS;
        }
        if self.is_log && value <= 0.0 {
            return BELOW;
        }
        let [value, low, high] =
            [value, self.range[0], self.range[1]].map(|value| if self.is_log { value.ln() } else { value });
        ((value - low) / (high - low)).clamp(-1e6, 1e6)
    }

    pub fn value_at(&self, place: f64) -> f64 {
        let [low, high] = self.range;
        if self.is_log { low * (high / low).powf(place) } else { low + (high - low) * place }
    }

    pub fn color(&self, place: f64) -> [u8; 3] {
        let bands = f64::from(self.bands);
        self.smooth_color(if bands > 0.0 {
            ((place * bands).floor().clamp(0.0, bands - 1.0) + 0.5) / bands
        } else {
            place
        })
    }

    /// As if there were no bands.
    pub fn smooth_color(&self, place: f64) -> [u8; 3] {
        if self.regions.is_empty() {
            self.colormap.color(if self.is_reversed { 1.0 - place } else { place })
        } else {
            region_color((place * TABLE_STEPS).round() as usize)
        }
    }

    /// Round values and their labels.
    pub fn ticks(&self, count: usize) -> Vec<(f64, String)> {
        if self.is_log { log_ticks(self.range, count) } else { ticks(self.range, count) }
    }
}

fn natural_range(span: NaturalRange, values: impl Iterator<Item = f64>, noise: f64) -> Option<[f64; 2]> {
    let [least, low, high, greatest] = quantiles(values, [0.0, 0.02, 0.98, 1.0])?;
    // Outliers are left off only where they would crowd the rest into part of the colormap, and
    // never where they are all there is to see.
    let is_spread = high - low > noise && high - low > 1e-9 * high.abs();
    let [low, high] =
        if is_spread && (high - low) < 0.8 * (greatest - least) { [low, high] } else { [least, greatest] };
    let reach = |from: f64| {
        let reach = (low - from).abs().max((high - from).abs()).max(noise).max(1e-6 * from.abs());
        if reach > 0.0 { reach } else { 1.0 }
    };
    Some(match span {
        NaturalRange::About(middle) => [middle - reach(middle), middle + reach(middle)],
        NaturalRange::From(start) => [start, start + reach(start)],
        NaturalRange::Fixed(range) => range,
        _ if high - low > 1e-9 * reach(0.0) => [low, high],
        _ => [low - 0.5 * reach(0.0), high + 0.5 * reach(0.0)],
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quantities::named;

    fn fit(name: &str, log: bool, values: &[f64]) -> ColorScale {
        let view = View { color: Some(name.into()), log, ..View::default() };
        ColorScale::fit((named(name).unwrap(), name.into()), &view, values.iter().copied(), (0.0, &[]))
            .unwrap()
    }

    #[test]
    fn one_outlier_does_not_stretch_the_range() {
        let scale = fit("mass", false, &(0..=100).map(f64::from).chain([1e9, f64::NAN]).collect::<Vec<_>>());
        assert_eq!((scale.range, scale.extremes), ([2.0, 99.0], [0.0, 1e9]));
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
        assert!((scale.place(1e-4) - 0.5).abs() < 1e-12 && (scale.value_at(0.25) / 1e-5 - 1.0).abs() < 1e-12);
        assert!(scale.place(-1.0) < 0.0 && scale.place(0.0) < 0.0);
        assert!(!fit("mass", true, &[-1.0, 0.0]).is_log);
        let level = fit("mass", true, &[1.0; 3]);
        assert!((level.place(1.0) - 0.5).abs() < 1e-6);
    }
}
