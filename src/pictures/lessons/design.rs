//! The lesson on an integral over `wrench:T` as its design `T` changes. An optimizer needs it to change smoothly.

use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::builtin::wrench;
use dualvol_core::internal::centers::CentersExt;
use dualvol_core::mesh::{Point, TetMesh};
use dualvol_core::operators::masses;
use dualvol_core::progress::Progress;

use super::sweep::{evenly_spaced, linear_plot, sweep};
use super::{Control, ExperimentResult, Lesson, family_member};
use crate::plots::Plot;
use crate::scene::Scene;
use crate::scene::view::Show;

pub(super) const LESSON: Lesson = Lesson {
    name: "design",
    title: "Smooth enough to optimize",
    text: &[
        "A wrench changes its design and keeps its tets. Each cell is coloured by how much the last small step has \
         changed its mass. The plot follows one integral, the squared norm of a sinusoid, against the barycentric value.",
        "A shape optimizer needs such numbers to change smoothly. Alexa's cells flash as triangles turn \
         obtuse, and its curve is rough. The other methods have a slope to follow.",
    ],
    control: Control::fraction("Design", 0.5),
    shows: &[Show::Cells, Show::Mass],
    set_up,
    adjust,
    apply: |scene, design| scene.mesh = family_member("wrench", design),
    experiment: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::DEFAULTS
};

const PLOTTED_METHODS: [Method; 4] =
    [Method::Barycentric, Method::Circumcentric, Method::Alexa, Method::Optimized];

/// The sinusoid has about four waves along the wrench, at a slant.
const WAVE_VECTOR: Point = Point::new(25.0, 15.0, 0.0);

fn set_up(scene: &mut Scene) {
    scene.compare = vec![Method::Alexa, Method::Optimized];
    scene.view.explode = 0.15;
    scene.style.shadow = false;
    scene.image.size = [1800, 1200];
    scene.camera.azimuth = 3.0;
    scene.camera.elevation = 36.0;

    // The first and the last design are framed at once, so that the camera holds still while the design changes.
    let points = [wrench(0.0).points(), wrench(1.0).points()].concat();
    scene.camera.framing = Some(scene.camera.fit(&points));
}

fn adjust(scene: &mut Scene) {
    let view = &mut scene.view;
    if view.show == Show::Cells {
        view.color = Some("design-step".to_owned());
        view.range = Some([-2.0, 2.0]);
    }
}

fn plot(progress: &Progress) -> ExperimentResult<Plot> {
    let series =
        sweep(&PLOTTED_METHODS, &evenly_spaced(0.0..=1.0, 60), progress, &percent_above_barycentric)?;
    Ok(linear_plot("Squared norm of a sinusoid", "design", "% above barycentric", series))
}

/// How far a method's squared norm of the sinusoid lies above the barycentric one, on one design.
fn percent_above_barycentric(method: Method, design: f64) -> ExperimentResult<f64> {
    let mesh = wrench(design);
    let sinusoid: Vec<f64> = mesh.points().iter().map(|point| point.dot(&WAVE_VECTOR).sin()).collect();
    let own = squared_norm(&mesh, &Centers::compute(&mesh, method)?, &sinusoid);
    let barycentric = squared_norm(&mesh, &Centers::barycentric(&mesh), &sinusoid);
    Ok(100.0 * (own / barycentric - 1.0))
}

/// The value of `fᵀMf` for a function `f` on the vertices.
fn squared_norm(mesh: &TetMesh, centers: &Centers, function: &[f64]) -> f64 {
    masses(mesh, centers).iter().zip(function).map(|(mass, value)| mass * value * value).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sum of the sizes of a curve's second differences.
    fn roughness(values: &[f64]) -> f64 {
        values.array_windows().map(|[before, here, after]| (before - 2.0 * here + after).abs()).sum()
    }

    #[test]
    fn only_alexa_is_noisy() {
        let plot = plot(&Progress::default()).unwrap();
        let alexa = roughness(&plot.values_of(Method::Alexa));
        for method in [Method::Barycentric, Method::Circumcentric, Method::Optimized] {
            assert!(alexa > 10.0 * roughness(&plot.values_of(method)), "{method}");
        }
    }
}
