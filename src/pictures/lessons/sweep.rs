//! Measures methods over a slider's range.

use std::ops::RangeInclusive;

use dualvol_core::centers::{Centers, Method, Options};
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::mesh::TetMesh;
use dualvol_core::progress::Progress;
use rayon::prelude::*;

use super::Outcome;
use crate::plots::{Plot, Series};

pub(super) const STAGE: &str = "running the experiment";

/// A measurement of one method at one place of the slider.
pub(super) type Measure<'a> = &'a (dyn Fn(Method, f64) -> Outcome<f64> + Sync);

/// The ends of `steps` equal steps.
pub(super) fn evenly(range: RangeInclusive<f64>, steps: u32) -> Vec<f64> {
    let place = |share: f64| (1.0 - share) * range.start() + share * range.end();
    (0..=steps).map(|step| place(f64::from(step) / f64::from(steps))).collect()
}

pub(super) fn labelled(title: &str, x_label: &str, y_label: &str, series: Vec<Series>) -> Plot {
    Plot { title: title.into(), x_label: x_label.into(), y_label: y_label.into(), series, ..Plot::default() }
}

pub(super) fn blend(mesh: &TetMesh, share: f64) -> Outcome<Centers> {
    let mut options = Options::default();
    options.blend = Some(share);
    Ok(Centers::compute_with(mesh, Method::Blend, &options, &Progress::default())?)
}

/// One series for each method.
pub(super) fn sweep(
    methods: &[Method],
    places: &[f64],
    progress: &Progress,
    measure: Measure,
) -> Outcome<Vec<Series>> {
    let series = |(done, &method): (usize, &Method)| {
        let point = |&place: &f64| {
            progress.report(STAGE, done as f32 / methods.len() as f32)?;
            Ok([place, measure(method, place)?])
        };
        Ok(Series {
            name: method.name().into(),
            points: places.par_iter().map(point).collect::<Outcome<_>>()?,
        })
    };
    methods.iter().enumerate().map(series).collect()
}

/// As [`sweep`], halving each step that changes the value by more than `resolution`. A jump is then
/// drawn upright, and cannot be taken for a steep slope.
pub(super) fn sweep_resolving_jumps(
    methods: &[Method],
    places: &[f64],
    resolution: f64,
    progress: &Progress,
    measure: Measure,
) -> Outcome<Vec<Series>> {
    const SHORTEST_STEP: f64 = 1e-7;
    let mut all = sweep(methods, places, progress, measure)?;
    for (series, &method) in all.iter_mut().zip(methods) {
        let mut next = 1;
        while let Some(&[[x0, y0], [x1, y1]]) = series.points.get(next - 1..=next) {
            if (y1 - y0).abs() > resolution && x1 - x0 > SHORTEST_STEP {
                progress.report(STAGE, 1.0)?;
                let middle = f64::midpoint(x0, x1);
                series.points.insert(next, [middle, measure(method, middle)?]);
            } else {
                next += 1;
            }
        }
    }
    Ok(all)
}

#[cfg(test)]
impl Plot {
    pub(super) fn values_of(&self, method: Method) -> Vec<f64> {
        let series = self.series.iter().find(|series| series.name == method.name()).unwrap();
        series.points.iter().map(|&[_, value]| value).collect()
    }

    /// The largest change between neighbouring points.
    pub(super) fn largest_step(&self, method: Method) -> f64 {
        self.values_of(method)
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).abs())
            .max_by(f64::total_cmp)
            .unwrap()
    }
}
