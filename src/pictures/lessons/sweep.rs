//! What the lessons' experiments share: measuring methods over a control's range, and plotting the results.

use std::ops::RangeInclusive;

use dualvol_core::centers::{Centers, Method, Options};
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::mesh::TetMesh;
use dualvol_core::progress::Progress;
use rayon::prelude::*;

use super::ExperimentResult;
use crate::plots::{Plot, Series};

pub(super) const PROGRESS_LABEL: &str = "running the experiment";
/// A step of the control that is this short is not halved again.
const SHORTEST_STEP: f64 = 1e-7;

/// Measures one method at one value of the control.
pub(super) type Measurement<'a> = &'a (dyn Fn(Method, f64) -> ExperimentResult<f64> + Sync);

/// The `steps + 1` values that divide `range` into equal steps.
pub(super) fn evenly_spaced(range: RangeInclusive<f64>, steps: u32) -> Vec<f64> {
    let value_at = |step: u32| {
        let fraction = f64::from(step) / f64::from(steps);
        (1.0 - fraction) * range.start() + fraction * range.end()
    };
    (0..=steps).map(value_at).collect()
}

/// A plot with linear axes.
pub(super) fn linear_plot(title: &str, x_label: &str, y_label: &str, series: Vec<Series>) -> Plot {
    Plot { title: title.into(), x_label: x_label.into(), y_label: y_label.into(), series, ..Plot::default() }
}

/// The centres that lie `fraction` of the way from the centroids to the circumcentres.
pub(super) fn blended_centers(mesh: &TetMesh, fraction: f64) -> ExperimentResult<Centers> {
    let mut options = Options::default();
    options.blend = Some(fraction);
    Ok(Centers::compute_with(mesh, Method::Blend, &options, &Progress::default())?)
}

/// Measures each method at each of the control's `values`, and returns one series for each method.
pub(super) fn sweep(
    methods: &[Method],
    values: &[f64],
    progress: &Progress,
    measure: Measurement,
) -> ExperimentResult<Vec<Series>> {
    let mut series = Vec::new();
    for (finished_count, &method) in methods.iter().enumerate() {
        let point_at = |&value: &f64| {
            progress.report(PROGRESS_LABEL, finished_count as f32 / methods.len() as f32)?;
            Ok([value, measure(method, value)?])
        };
        let points = values.par_iter().map(point_at).collect::<ExperimentResult<_>>()?;
        series.push(Series { name: method.name().into(), points });
    }
    Ok(series)
}

/// As [`sweep`], but halves each step over which the measurement changes by more than `resolution`. A jump is then
/// drawn upright, and cannot be taken for a steep slope.
pub(super) fn sweep_resolving_jumps(
    methods: &[Method],
    values: &[f64],
    resolution: f64,
    progress: &Progress,
    measure: Measurement,
) -> ExperimentResult<Vec<Series>> {
    let mut all_series = sweep(methods, values, progress, measure)?;
    for (Series { points, .. }, &method) in all_series.iter_mut().zip(methods) {
        let mut next = 1;
        while next < points.len() {
            let [left_x, left_y] = points[next - 1];
            let [right_x, right_y] = points[next];
            if (right_y - left_y).abs() > resolution && right_x - left_x > SHORTEST_STEP {
                progress.report(PROGRESS_LABEL, 1.0)?;
                let middle = f64::midpoint(left_x, right_x);
                points.insert(next, [middle, measure(method, middle)?]);
            } else {
                next += 1;
            }
        }
    }
    Ok(all_series)
}

#[cfg(test)]
impl Plot {
    /// The y values of a method's curve.
    pub(super) fn values_of(&self, method: Method) -> Vec<f64> {
        let series = self.series.iter().find(|series| series.name == method.name()).unwrap();
        series.points.iter().map(|&[_, value]| value).collect()
    }

    /// The largest change between neighbouring points of a method's curve.
    pub(super) fn largest_step(&self, method: Method) -> f64 {
        let values = self.values_of(method);
        values.array_windows().map(|[left, right]| (right - left).abs()).max_by(f64::total_cmp).unwrap()
    }
}
