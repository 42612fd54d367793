//! An integral over `wrench:T` as its design changes. An optimizer needs it to change smoothly.

use super::Outcome;
use super::sweep::{evenly, labelled, sweep};
use crate::analysis::Plot;
use crate::builtin;
use crate::centers::{Centers, Method};
use crate::mesh::{Point, TetMesh};
use crate::operators::masses;
use crate::progress::Progress;

pub(crate) const METHODS: [Method; 4] =
    [Method::Barycentric, Method::Circumcentric, Method::Alexa, Method::Optimized];

/// About four waves along the wrench, at a slant.
const WAVE_VECTOR: Point = Point::new(25.0, 15.0, 0.0);

/// The sinusoid at each point.
pub(crate) fn field(mesh: &TetMesh) -> Vec<f64> {
    mesh.points().iter().map(|point| point.dot(&WAVE_VECTOR).sin()).collect()
}

pub(crate) fn plot(progress: &Progress) -> Outcome<Plot> {
    let excess = |method, stage| {
        let mesh = builtin::wrench(stage);
        let field = field(&mesh);
        let norm = |centers: Centers| {
            masses(&mesh, &centers).iter().zip(&field).map(|(mass, f)| mass * f * f).sum::<f64>()
        };
        Ok(100.0 * (norm(Centers::compute(&mesh, method)?) / norm(Centers::barycentric(&mesh)) - 1.0))
    };
    let series = sweep(&METHODS, &evenly(0.0..=1.0, 60), progress, &excess)?;
    Ok(labelled("Squared norm of a sinusoid", "design", "% above barycentric", series))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_alexa_is_noisy() {
        let plot = plot(&Progress::default()).unwrap();
        let roughness =
            |method| plot.values_of(method).windows(3).map(|y| (y[0] - 2.0 * y[1] + y[2]).abs()).sum::<f64>();
        for method in [Method::Barycentric, Method::Circumcentric, Method::Optimized] {
            assert!(roughness(Method::Alexa) > 10.0 * roughness(method), "{method}");
        }
    }
}
