//! The lesson on one tet, `morph:T`, as `T` takes it from regular to obtuse. The picture follows its front face.

use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::builtin::morph;
use dualvol_core::internal::centers::is_inside;
use dualvol_core::internal::mesh::{centroid, point_at, triangle_circumcenter};
use dualvol_core::internal::operators::vertex_mass;
use dualvol_core::internal::palette::series_color;
use dualvol_core::mesh::{Geometry, Point};
use dualvol_core::progress::Progress;

use super::sweep::{evenly_spaced, linear_plot, sweep_resolving_jumps};
use super::{Control, ExperimentResult, Lesson, family_member, family_parameter};
use crate::plots::Plot;
use crate::scene::Scene;
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::camera::Framing;
use crate::scene::view::{Element, Layer, Show};

pub(super) const LESSON: Lesson = Lesson {
    name: "morph",
    title: "A circumcentre leaves its face",
    text: &[
        "A regular tet sinks until it is obtuse, and this is its front face. Once the angle at the top passes 90°, \
         the centre of the dashed circumcircle leaves the face.",
        "Circumcentric follows it out, and its pieces turn inside out. Alexa jumps to the centroid. Optimized \
         stops at the edge. The tet's own circumcentre leaves a little earlier, which is alexa's first jump in the \
         plot.",
    ],
    control: Control::fraction("From regular to obtuse", 0.9),
    shows: &[Show::Wireframe, Show::Cells],
    set_up,
    adjust,
    apply: |scene, fraction| {
        scene.mesh = family_member("morph", fraction);
        adjust(scene);
    },
    experiment: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::DEFAULTS
};

/// The corner that moves.
const APEX: usize = 3;
/// The face that turns obtuse. Its last corner is the apex.
const FRONT_FACE: usize = 1;
const SHOWN_METHODS: [Method; 3] = [Method::Circumcentric, Method::Alexa, Method::Optimized];
const PLOTTED_METHODS: [Method; 5] =
    [Method::Barycentric, Method::Circumcentric, Method::Alexa, Method::Snapping, Method::Optimized];

fn set_up(scene: &mut Scene) {
    scene.compare = SHOWN_METHODS.into();
    scene.view.explode = 0.3;
    scene.view.layers = vec![Layer::Edges];
    scene.style.shadow = false;
    scene.image.size = [2000, 1000];
}

/// Shows the front face straight on, or else the whole tet's cells.
fn adjust(scene: &mut Scene) {
    let shows_face = scene.view.show == Show::Wireframe;
    scene.view.explain = shows_face;
    scene.view.selection = if shows_face { Some(Element::Face(FRONT_FACE)) } else { None };
    scene.camera.orthographic = shows_face;
    scene.annotations.clear();
    if !shows_face {
        scene.camera.azimuth = 58.0;
        scene.camera.elevation = 8.0;
        scene.camera.framing = Some(Framing { target: [0.0, 0.1, 0.14], half_size: [0.655, 0.78] });
        return;
    }

    // The camera keeps to the circumcircle, whose size hardly changes, so it is the face that is seen to move.
    let corners @ [left, right, apex] = morph(family_parameter(scene)).face_corners(FRONT_FACE);
    let circumcenter = triangle_circumcenter(&corners);
    scene.camera.look_from_direction((right - left).cross(&(apex - left)));
    let target = point_at(&corners, &circumcenter);
    scene.camera.framing = Some(Framing { target: target.into(), half_size: [0.64, 0.88] });
    scene.annotations = what_each_center_does(corners, circumcenter);
}

/// A label for each method's centre. `circumcenter` is in the face's barycentric coordinates.
fn what_each_center_does(corners: [Point; 3], circumcenter: [f64; 3]) -> Vec<Annotation> {
    let label = |method: Method, detail: &str| {
        let below_circle = Annotation::through(Stroke::None, [point_at(&corners, &circumcenter)], 1.0);
        let label = below_circle.with_clear_label("the centre", [0.0, -1.0]).with_detail(detail);
        label.with_color(series_color(method.name(), 0)).in_pane_of(method)
    };
    if is_inside(&circumcenter) {
        return SHOWN_METHODS.map(|method| label(method, "is the circumcentre")).into();
    }

    // The circumcentre has left through the middle of the face's base.
    let crossing = corners[0].lerp(&corners[1], 0.5);
    let jump = Annotation::through(Stroke::Arrow, [crossing, crossing.lerp(&centroid(&corners), 0.8)], 3.5);
    vec![
        label(Method::Circumcentric, "leaves the face"),
        jump.with_color(series_color(Method::Alexa.name(), 0)).in_pane_of(Method::Alexa),
        label(Method::Alexa, "jumps to the centroid"),
        label(Method::Optimized, "stops at the edge"),
    ]
}

fn plot(progress: &Progress) -> ExperimentResult<Plot> {
    let fractions = evenly_spaced(0.0..=1.0, 100);
    let series = sweep_resolving_jumps(&PLOTTED_METHODS, &fractions, 0.01, progress, &apex_mass_over_volume)?;
    Ok(linear_plot("The apex's share of the tet", "regular to obtuse", "mass ÷ volume", series))
}

fn apex_mass_over_volume(method: Method, fraction: f64) -> ExperimentResult<f64> {
    let tet = morph(fraction);
    Ok(vertex_mass(&tet, &Centers::compute(&tet, method)?, APEX) / tet.volume())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the tet's centre is inside, and whether all the faces' are.
    fn are_centers_inside(method: Method, fraction: f64) -> [bool; 2] {
        let centers = Centers::compute(&morph(fraction), method).unwrap();
        [is_inside(&centers.tets()[0]), centers.faces().iter().all(|center| is_inside(center))]
    }

    #[test]
    fn circumcentres_leave_through_a_face_and_then_through_an_edge() {
        let fractions = evenly_spaced(0.0..=1.0, 100).into_iter();
        let mut phases: Vec<_> =
            fractions.map(|fraction| are_centers_inside(Method::Circumcentric, fraction)).collect();
        phases.dedup();
        assert_eq!(phases, [[true, true], [false, true], [false, false]]);
        for method in [Method::Alexa, Method::Snapping, Method::Optimized] {
            assert_eq!(are_centers_inside(method, 1.0), [true, true], "{method}");
        }
    }

    #[test]
    fn each_label_is_true_of_its_method_s_centre() {
        let mut scene = LESSON.scene();
        for fraction in [0.0, 0.6, 0.65, 1.0] {
            (LESSON.apply)(&mut scene, fraction);
            let tet = morph(fraction);
            let labels: Vec<_> =
                scene.annotations.iter().filter(|annotation| !annotation.label.is_empty()).collect();
            assert!(labels.iter().map(|label| label.method).eq(SHOWN_METHODS.map(Some)));
            for (label, method) in labels.into_iter().zip(SHOWN_METHODS) {
                let centers = Centers::compute(&tet, method).unwrap();
                let center = centers.faces()[FRONT_FACE];
                let circumcenter = triangle_circumcenter(&tet.face_corners(FRONT_FACE));
                let is_at = |place: [f64; 3]| (Point::from(center) - Point::from(place)).norm() < 1e-4;
                let is_true = match label.detail.as_str() {
                    "is the circumcentre" => is_at(circumcenter) && is_inside(&center),
                    "leaves the face" => is_at(circumcenter) && !is_inside(&center),
                    "jumps to the centroid" => is_at([1.0 / 3.0; 3]),
                    _ => is_at([0.5, 0.5, 0.0]),
                };
                assert!(is_true, "{method} at {fraction}");
            }
        }
    }

    #[test]
    fn all_start_from_a_quarter_and_only_alexa_jumps() {
        let plot = plot(&Progress::default()).unwrap();
        for method in PLOTTED_METHODS {
            assert!((plot.values_of(method)[0] - 0.25).abs() < 1e-14, "{method}");
            assert_eq!(plot.largest_step(method) > 0.01, method == Method::Alexa, "{method}");
        }
    }
}
