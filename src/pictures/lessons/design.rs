//! An integral over `wrench:T` as its design changes. An optimizer needs it to change smoothly.

use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::centers::CentersExt;
use dualvol_core::mesh::{Point, TetMesh};
use dualvol_core::operators::masses;
use dualvol_core::progress::Progress;

use super::sweep::{evenly, labelled, sweep};
use super::{Control, Lesson, Outcome, look, member};
use crate::plots::Plot;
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
    control: Control::share("Design", 0.5),
    shows: &[Show::Cells, Show::Mass],
    set_up: |scene| {
        (scene.compare, scene.view.explode) = (vec![Method::Alexa, Method::Optimized], 0.15);
        look(scene, 3.0, 36.0, [1800, 1200]);
        scene.style.shadow = false;
        // Both ends are framed at once, so that the camera holds still while the design changes.
        let ends = [0.0, 1.0].map(|stage| dualvol_core::internal::builtin::wrench(stage).points().to_vec());
        scene.camera.framing = Some(scene.camera.fit(&ends.concat()));
    },
    dress: |view| {
        if view.show == Show::Cells {
            (view.color, view.range) = (Some("design-step".to_owned()), Some([-2.0, 2.0]));
        }
    },
    apply: |scene, stage| scene.mesh = member("wrench", stage),
    plots: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::PLAIN
};

const METHODS: [Method; 4] = [Method::Barycentric, Method::Circumcentric, Method::Alexa, Method::Optimized];

/// About four waves along the wrench, at a slant.
const WAVE_VECTOR: Point = Point::new(25.0, 15.0, 0.0);

/// The sinusoid at each point.
fn field(mesh: &TetMesh) -> Vec<f64> {
    mesh.points().iter().map(|point| point.dot(&WAVE_VECTOR).sin()).collect()
}

fn plot(progress: &Progress) -> Outcome<Plot> {
    let excess = |method, stage| {
        let mesh = dualvol_core::internal::builtin::wrench(stage);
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
