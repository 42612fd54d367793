//! The range and ticks of a plot's axes.

use dualvol_core::internal::numbers::{Tick, log_ticks, quantiles, ticks};

use super::{Plot, Series};

/// The curves of these methods can run off toward infinity.
const UNBOUNDED_CURVES: [&str; 2] = ["circumcentric", "hot"];
/// The room that an axis leaves at each end, as a fraction of the data's spread.
const MARGIN: f64 = 0.06;
/// The extent of a plot that has no finite points.
const EMPTY_EXTENT: [f64; 2] = [0.0, 1.0];

/// One axis of a plot. A position along it is the value itself, or its logarithm if the axis is logarithmic.
#[derive(Clone, Copy)]
pub struct Axis {
    pub is_log: bool,
    /// The positions of the two ends.
    pub range: [f64; 2],
}

impl Axis {
    /// The x and y axes that hold a plot's curves.
    pub fn of(plot: &Plot) -> [Self; 2] {
        [Self::horizontal(plot), Self::vertical(plot)]
    }

    fn horizontal(plot: &Plot) -> Self {
        let is_log = plot.log_x;
        let values = points_of(plot.series.iter()).map(|[x, _]| x);
        let [low, high] = extent(values, is_log).unwrap_or(EMPTY_EXTENT);

        // On a linear axis the curves run from edge to edge.
        let margin = if !is_log && high > low { 0.0 } else { margin_around([low, high]) };
        Self { is_log, range: [low - margin, high + margin] }
    }

    fn vertical(plot: &Plot) -> Self {
        let is_log = plot.log_y;
        let values = points_of(plot.series.iter()).map(|[_, y]| y);
        let [mut low, mut high] = extent(values, is_log).unwrap_or(EMPTY_EXTENT);

        // A curve that runs off must not flatten the others, so the axis reaches no further beyond them than their
        // own spread.
        let bounded = plot.series.iter().filter(|series| !UNBOUNDED_CURVES.contains(&series.name.as_str()));
        if let Some([least, greatest]) = extent(points_of(bounded).map(|[_, y]| y), is_log) {
            let spread = greatest - least;
            if spread > 1e-9 * greatest.abs() {
                low = low.max(least - spread);
                high = high.min(greatest + spread);
            }
        }

        let margin = margin_around([low, high]);
        Self { is_log, range: [low - margin, high + margin] }
    }

    /// A value's position along the axis.
    pub fn position_of(&self, value: f64) -> f64 {
        position_of(value, self.is_log)
    }

    /// About `count` ticks at round values. A tick's `value` is its position along the axis.
    pub fn ticks(&self, count: usize) -> Vec<Tick> {
        if !self.is_log {
            return ticks(self.range, count);
        }
        let value_range = self.range.map(|position| 10_f64.powf(position));
        let ticks = log_ticks(value_range, count + 1);
        ticks.into_iter().map(|tick| Tick { value: tick.value.log10(), ..tick }).collect()
    }
}

fn position_of(value: f64, is_log: bool) -> f64 {
    if is_log { value.log10() } else { value }
}

fn points_of<'a>(curves: impl Iterator<Item = &'a Series>) -> impl Iterator<Item = [f64; 2]> {
    curves.flat_map(|series| &series.points).copied()
}

/// The least and greatest of the values' finite positions.
fn extent(values: impl Iterator<Item = f64>, is_log: bool) -> Option<[f64; 2]> {
    quantiles(values.map(|value| position_of(value, is_log)), [0.0, 1.0])
}

/// The room to leave at each end of an extent. It is not zero even around a constant.
fn margin_around([low, high]: [f64; 2]) -> f64 {
    let is_constant = high - low <= 1e-12 * high.abs();
    if !is_constant {
        MARGIN * (high - low)
    } else if high == 0.0 {
        MARGIN
    } else {
        MARGIN * high.abs()
    }
}
