//! The harmonic function between two spheres is `1/r − 1`. How round is it on each `shell:LEVEL`?

use std::ops::RangeInclusive;
use std::time::Instant;

use dualvol_core::centers::{Centers, Method, Options};
use dualvol_core::mesh::TetMesh;
use dualvol_core::progress::Progress;

use super::sweep::labelled;
use super::{Control, Lesson, Outcome, look, member};
use crate::plots::{Plot, Series};
use crate::quantities::{MIDDLE_RADIUS, harmonic_function};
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
    set_up: |scene| {
        scene.compare = vec![Method::Alexa, Method::Barycentric, Method::Optimized];
        // The outer half is taken off, down to the sphere on which the variance is measured.
        let cut = &mut scene.view.cut;
        (cut.shape, cut.invert, cut.radius) = (CutShape::Sphere, true, MIDDLE_RADIUS / 3.0_f64.sqrt() + 1e-3);
        scene.style.shadow = false;
        look(scene, 16.0, 14.0, [2100, 960]);
        scene.camera.framing = Some(Framing { target: [0.0; 3], half_size: [1.08 * MIDDLE_RADIUS; 2] });
    },
    dress: |view| {
        (view.color, view.range, view.isolines) =
            (Some("harmonic-error".to_owned()), Some([-0.012, 0.012]), 0)
    },
    apply: |scene, level| scene.mesh = member("shell", level),
    plots: |_, progress| plots(progress),
    ..Lesson::PLAIN
};

const LEVELS: RangeInclusive<usize> = 1..=dualvol_core::internal::builtin::SHELL_LEVELS;
const METHODS: [Method; 5] =
    [Method::Alexa, Method::Barycentric, Method::Snapping, Method::Optimized, Method::Circumcentric];

/// The variance, and the time for the centres, the matrix and the solve together. Point `i` of each series is
/// level `i + 1`, at its number of vertices.
fn plots(progress: &Progress) -> Outcome<Vec<Plot>> {
    let empty = METHODS.map(|method| Series { name: method.name().into(), points: Vec::new() }).to_vec();
    let (mut variances, mut seconds) = (empty.clone(), empty);
    for mesh in LEVELS.map(dualvol_core::internal::builtin::shell) {
        let size = mesh.points().len() as f64;
        // One at a time, so that each has the whole machine while it is timed.
        for (series, method) in METHODS.into_iter().enumerate() {
            let start = Instant::now();
            let centers = Centers::compute_with(&mesh, method, &Options::default(), progress)?;
            let field = harmonic_function(&mesh, &centers, progress)?;
            seconds[series].points.push([size, start.elapsed().as_secs_f64()]);
            variances[series].points.push([size, middle_values(&mesh, &field).variance()]);
        }
    }
    let plot = |title, y_label, series| Plot {
        log_x: true,
        log_y: true,
        ..labelled(title, "vertices", y_label, series)
    };
    Ok(vec![
        plot("Variance at radius 0.75", "variance", variances),
        plot("Time to solve", "seconds", seconds),
    ])
}

/// The meshes have vertices on the middle sphere, so no interpolation blurs the measurement.
fn middle_values(mesh: &TetMesh, field: &[f64]) -> nalgebra::DVector<f64> {
    // The files keep six decimals.
    let is_middle = |&vertex: &usize| (mesh.points()[vertex].norm() - MIDDLE_RADIUS).abs() < 1e-6;
    (0..field.len()).filter(is_middle).map(|vertex| field[vertex]).collect::<Vec<_>>().into()
}

#[cfg(test)]
mod tests {
    use dualvol_core::internal::centers::CentersExt;

    use super::*;

    #[test]
    fn alexa_is_worst_then_barycentric_and_optimized_is_near_circumcentric() {
        let variance = plots(&Progress::default()).unwrap().remove(0);
        for level in 0..dualvol_core::internal::builtin::SHELL_LEVELS {
            let [alexa, barycentric, _, optimized, circumcentric] =
                METHODS.map(|method| variance.values_of(method)[level]);
            assert!([circumcentric, optimized, barycentric, alexa].is_sorted(), "{variance:?}");
            // On the plot's logarithmic axis it is nearer to the line below than to the one above.
            assert!(optimized / circumcentric < barycentric / optimized, "{variance:?}");
        }
    }

    #[test]
    fn the_field_is_near_the_exact_one() {
        let mesh = dualvol_core::internal::builtin::shell(3);
        let field = harmonic_function(&mesh, &Centers::barycentric(&mesh), &Progress::default()).unwrap();
        assert!(
            mesh.points()
                .iter()
                .zip(&field)
                .all(|(point, value)| (1.0 / point.norm() - 1.0 - value).abs() < 0.03)
        );
        let middle = middle_values(&mesh, &field);
        assert!(middle.len() > 300 && (middle.mean() - 1.0 / 3.0).abs() < 0.01);
    }
}
