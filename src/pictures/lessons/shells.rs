//! The lesson on the harmonic function between two spheres, which is `1/r − 1`. It asks how round each method's
//! answer is on the meshes `shell:LEVEL`.

use std::ops::RangeInclusive;
use std::time::Instant;

use dualvol_core::centers::{Centers, Method, Options};
use dualvol_core::internal::builtin::{SHELL_LEVELS, shell};
use dualvol_core::mesh::TetMesh;
use dualvol_core::progress::Progress;
use nalgebra::DVector;

use super::sweep::linear_plot;
use super::{Control, ExperimentResult, Lesson, family_member};
use crate::plots::{Plot, Series};
use crate::quantities::{MIDDLE_RADIUS, harmonic_function};
use crate::scene::Scene;
use crate::scene::camera::Framing;
use crate::scene::cut::CutShape;
use crate::scene::view::Show;

pub(super) const LESSON: Lesson = Lesson {
    name: "shells",
    title: "How round is a harmonic function?",
    text: &[
        "Hold the value 1 on a sphere of radius 0.5 and 0 on one of radius 1, and minimise the energy in \
         between. The true answer is 1/r − 1, and the colours are the error from it, on one scale.",
        "On the sphere of radius 0.75 the answer is 1/3 all over, so the variance there measures the blotches. Alexa \
         is the least accurate, then barycentric. Optimized comes close to circumcentric without its negative \
         masses, and pays for that in time.",
    ],
    control: Control::count("Refinement", &LEVELS, 2.0),
    shows: &[Show::Harmonic],
    set_up,
    adjust,
    apply: |scene, level| scene.mesh = family_member("shell", level),
    experiment: |_, progress| plots(progress),
    ..Lesson::DEFAULTS
};

const LEVELS: RangeInclusive<usize> = 1..=SHELL_LEVELS;
const PLOTTED_METHODS: [Method; 5] =
    [Method::Alexa, Method::Barycentric, Method::Snapping, Method::Optimized, Method::Circumcentric];
/// The shells' files keep six decimals, so a vertex lies on a sphere only to within this.
const RADIUS_TOLERANCE: f64 = 1e-6;

fn set_up(scene: &mut Scene) {
    scene.compare = vec![Method::Alexa, Method::Barycentric, Method::Optimized];
    scene.style.shadow = false;
    scene.image.size = [2100, 960];
    scene.camera.azimuth = 16.0;
    scene.camera.elevation = 14.0;
    scene.camera.framing = Some(Framing { target: [0.0; 3], half_size: [1.08 * MIDDLE_RADIUS; 2] });

    // The outer half is taken off, down to the sphere on which the variance is measured. A cut's radius is a
    // fraction of half the bounding box's diagonal, which here is √3.
    scene.view.cut.shape = CutShape::Sphere;
    scene.view.cut.invert = true;
    scene.view.cut.radius = MIDDLE_RADIUS / 3.0_f64.sqrt() + 1e-3;
}

fn adjust(scene: &mut Scene) {
    let view = &mut scene.view;
    view.color = Some("harmonic-error".to_owned());
    view.range = Some([-0.012, 0.012]);
    view.isolines = 0;
}

/// Plots the variance on the middle sphere, and the time for the centres, the matrix and the solve together. Point
/// `i` of each series is level `i + 1`, at its number of vertices.
fn plots(progress: &Progress) -> ExperimentResult<Vec<Plot>> {
    let mut variances = empty_series();
    let mut seconds = empty_series();
    for level in LEVELS {
        let mesh = shell(level);
        let vertex_count = mesh.points().len() as f64;
        // The methods run one at a time, so that each has the whole machine while it is timed.
        for (index, method) in PLOTTED_METHODS.into_iter().enumerate() {
            let start = Instant::now();
            let centers = Centers::compute_with(&mesh, method, &Options::default(), progress)?;
            let function = harmonic_function(&mesh, &centers, progress)?;
            seconds[index].points.push([vertex_count, start.elapsed().as_secs_f64()]);
            variances[index]
                .points
                .push([vertex_count, values_on_middle_sphere(&mesh, &function).variance()]);
        }
    }
    Ok(vec![
        log_log_plot("Variance at radius 0.75", "variance", variances),
        log_log_plot("Time to solve", "seconds", seconds),
    ])
}

/// One series for each method, with no points yet.
fn empty_series() -> Vec<Series> {
    PLOTTED_METHODS.iter().map(|method| Series { name: method.name().into(), points: Vec::new() }).collect()
}

fn log_log_plot(title: &str, y_label: &str, series: Vec<Series>) -> Plot {
    Plot { log_x: true, log_y: true, ..linear_plot(title, "vertices", y_label, series) }
}

/// A function's values at the vertices that lie on the middle sphere. Every shell has such vertices, so no
/// interpolation blurs the measurement.
fn values_on_middle_sphere(mesh: &TetMesh, function: &[f64]) -> DVector<f64> {
    let is_on_sphere =
        |&vertex: &usize| (mesh.points()[vertex].norm() - MIDDLE_RADIUS).abs() < RADIUS_TOLERANCE;
    let values = (0..function.len()).filter(is_on_sphere).map(|vertex| function[vertex]);
    DVector::from_vec(values.collect())
}

#[cfg(test)]
mod tests {
    use dualvol_core::internal::centers::CentersExt;

    use super::*;

    #[test]
    fn alexa_is_worst_then_barycentric_and_optimized_is_near_circumcentric() {
        let variance = plots(&Progress::default()).unwrap().remove(0);
        for level in 0..SHELL_LEVELS {
            let alexa = variance.values_of(Method::Alexa)[level];
            let barycentric = variance.values_of(Method::Barycentric)[level];
            let optimized = variance.values_of(Method::Optimized)[level];
            let circumcentric = variance.values_of(Method::Circumcentric)[level];
            assert!([circumcentric, optimized, barycentric, alexa].is_sorted(), "{variance:?}");
            // On the plot's logarithmic axis, optimized is nearer to the line below it than to the one above.
            assert!(optimized / circumcentric < barycentric / optimized, "{variance:?}");
        }
    }

    #[test]
    fn the_field_is_near_the_exact_one() {
        let mesh = shell(3);
        let function = harmonic_function(&mesh, &Centers::barycentric(&mesh), &Progress::default()).unwrap();
        for (point, value) in mesh.points().iter().zip(&function) {
            assert!((1.0 / point.norm() - 1.0 - value).abs() < 0.03);
        }

        let middle = values_on_middle_sphere(&mesh, &function);
        assert!(middle.len() > 300);
        assert!((middle.mean() - 1.0 / 3.0).abs() < 0.01);
    }
}
