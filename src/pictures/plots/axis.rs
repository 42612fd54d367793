//! The range and ticks of a plot's axes.

use dualvol_core::internal::numbers::{log_ticks, quantiles, ticks};

use super::Plot;

/// One axis of a plot. Places along it are logarithms if it is logarithmic.
#[derive(Clone, Copy)]
pub struct Axis {
    pub is_log: bool,
    pub range: [f64; 2],
}

impl Axis {
    /// The x and y axes. A curve that runs off toward infinity, as `circumcentric` can, does not flatten
    /// the others: it is followed for only twice their spread.
    pub fn of(plot: &Plot) -> [Self; 2] {
        [(0, plot.log_x), (1, plot.log_y)].map(|(axis, is_log)| {
            let scale = Self { is_log, range: [0.0, 1.0] };
            let extent = |keep: &dyn Fn(&str) -> bool| {
                let points =
                    plot.series.iter().filter(|series| keep(&series.name)).flat_map(|series| &series.points);
                quantiles(points.map(|point| scale.place(point[axis])), [0.0, 1.0])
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

    pub fn place(&self, value: f64) -> f64 {
        if self.is_log { value.log10() } else { value }
    }

    /// Places and their labels.
    pub fn ticks(&self, count: usize) -> Vec<(f64, String)> {
        if !self.is_log {
            return ticks(self.range, count);
        }
        let labelled = log_ticks(self.range.map(|place| 10_f64.powf(place)), count + 1);
        labelled.into_iter().map(|(value, label)| (value.log10(), label)).collect()
    }
}
