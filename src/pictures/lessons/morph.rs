//! One tet, `morph:T`, from regular to obtuse.

use std::sync::LazyLock;

use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::mesh::point_at;
use dualvol_core::internal::operators::vertex_mass;
use dualvol_core::internal::palette::{FACE_CENTER, TET_CENTER};
use dualvol_core::mesh::{Geometry, Point};
use dualvol_core::progress::Progress;

use super::sweep::{evenly, labelled, sweep_resolving_jumps};
use super::{Control, Lesson, Outcome, look, member};
use crate::plots::Plot;
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::camera::Framing;
use crate::scene::view::{Layer, Show};

pub(super) const LESSON: Lesson = Lesson {
    name: "morph",
    title: "Circumcentres leave the tet",
    text: &[
        "A regular tet sinks until it is obtuse. Its circumcentre leaves through the base, and later that of its \
         front face leaves through an edge. The trails follow the tet's centre (orange) and that face's (blue).",
        "Circumcentric follows them out, and its pieces turn inside out. Alexa jumps to the centroids. \
         Snapping stops at the boundary. Optimized does too, and shifts the other face centres to keep the \
         tensor symmetric.",
    ],
    control: Control::share("From regular to obtuse", 0.8),
    shows: &[Show::Wireframe, Show::Cells],
    set_up: |scene| {
        (scene.compare, scene.view.layers) = (SHOWN.into(), vec![Layer::Edges, Layer::Ghost]);
        (scene.view.explode, scene.style.shadow, scene.style.line_width) = (0.3, false, 1.5);
        look(scene, 58.0, 8.0, [1700, 1400]);
        // The camera holds still, and the first moments of the tall tet may leave it.
        scene.camera.framing = Some(Framing { target: [0.0, -0.04, 0.1], half_size: [0.46, 0.34] });
    },
    apply: |scene, stage| {
        scene.mesh = member("morph", stage);
        scene.annotations =
            SHOWN.iter().zip(&*TRAILS).flat_map(|(&method, past)| trails(method, past, stage)).collect();
    },
    plots: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::PLAIN
};

/// The corner that moves.
const APEX: usize = 3;
/// The face that turns obtuse.
const FRONT: usize = 1;
const SHOWN: [Method; 4] = [Method::Circumcentric, Method::Alexa, Method::Snapping, Method::Optimized];
const TRAIL_STEPS: u32 = 100;
/// No centre glides this far in one step of a trail.
const JUMP: f64 = 0.06;

static TRAILS: LazyLock<[Vec<[Point; 2]>; 4]> = LazyLock::new(|| {
    SHOWN.map(|method| {
        evenly(0.0..=1.0, TRAIL_STEPS).into_iter().filter_map(|stage| centers_at(method, stage)).collect()
    })
});

const METHODS: [Method; 5] =
    [Method::Barycentric, Method::Circumcentric, Method::Alexa, Method::Snapping, Method::Optimized];

/// The places of the front face's centre and of the tet's.
fn centers_at(method: Method, stage: f64) -> Option<[Point; 2]> {
    let tet = dualvol_core::internal::builtin::morph(stage);
    let centers = Centers::compute(&tet, method).ok()?;
    Some([
        point_at(&tet.face_corners(FRONT), &centers.faces()[FRONT]),
        point_at(&tet.tet_corners(0), &centers.tets()[0]),
    ])
}

/// Where the two centres have been, where they jumped, and where they are.
fn trails(method: Method, past: &[[Point; 2]], stage: f64) -> Vec<Annotation> {
    let passed = past.iter().copied().take((stage * f64::from(TRAIL_STEPS)) as usize + 1);
    let places: Vec<[Point; 2]> = passed.chain(centers_at(method, stage)).collect();
    let mut annotations = Vec::new();
    for (center, color, side) in [(0, FACE_CENTER, -1.0), (1, TET_CENTER, 1.0)] {
        let places: Vec<Point> = places.iter().map(|pair| pair[center]).collect();
        let runs: Vec<&[Point]> = places.chunk_by(|from, to| (to - from).norm() < JUMP).collect();
        let mut parts: Vec<_> =
            runs.iter().map(|run| Annotation::through(Stroke::Solid, run.iter().copied(), 6.0)).collect();
        for pair in runs.windows(2) {
            // A jump goes back along the trail, so it is drawn as a bow to one side.
            let (from, to) = (pair[0][pair[0].len() - 1], pair[1][0]);
            let bow = |share: f64| from.lerp(&to, share) + Point::y() * (side * 0.55 * share * (1.0 - share));
            parts.push(Annotation::through(Stroke::Dots, evenly(0.0..=1.0, 12).into_iter().map(bow), 8.0));
            parts.push(
                Annotation::through(Stroke::Solid, [bow(0.5)], 8.0).with_label("jumps", [2.6 * side, 0.6]),
            );
        }
        parts.push(Annotation::through(Stroke::Dots, places.last().copied(), 26.0));
        annotations.extend(parts.into_iter().map(|part| part.with_color(color).in_pane_of(method)));
    }
    annotations
}

fn plot(progress: &Progress) -> Outcome<Plot> {
    let share = |method, stage| {
        let tet = dualvol_core::internal::builtin::morph(stage);
        Ok(vertex_mass(&tet, &Centers::compute(&tet, method)?, APEX) / tet.volume())
    };
    let series = sweep_resolving_jumps(&METHODS, &evenly(0.0..=1.0, 100), 0.01, progress, &share)?;
    Ok(labelled("The apex's share of the tet", "regular to obtuse", "mass ÷ volume", series))
}

#[cfg(test)]
mod tests {
    use dualvol_core::internal::centers::is_inside;

    use super::*;

    /// Whether the tet's centre is inside, and whether all the faces' are.
    fn insides(method: Method, stage: f64) -> [bool; 2] {
        let centers = Centers::compute(&dualvol_core::internal::builtin::morph(stage), method).unwrap();
        [is_inside(&centers.tets()[0]), centers.faces().iter().all(|center| is_inside(center))]
    }

    #[test]
    fn circumcentres_leave_through_a_face_and_then_through_an_edge() {
        let mut phases: Vec<_> =
            evenly(0.0..=1.0, 100).into_iter().map(|stage| insides(Method::Circumcentric, stage)).collect();
        phases.dedup();
        assert_eq!(phases, [[true, true], [false, true], [false, false]]);
        for method in [Method::Alexa, Method::Snapping, Method::Optimized] {
            assert_eq!(insides(method, 1.0), [true, true], "{method}");
        }
    }

    #[test]
    fn only_alexa_s_trails_are_labelled_as_jumping() {
        let mut scene = LESSON.scene();
        (LESSON.apply)(&mut scene, 1.0);
        let labelled = scene.annotations.iter().filter(|annotation| !annotation.label.is_empty());
        assert!(labelled.map(|annotation| annotation.method).eq([Some(Method::Alexa); 2]));
    }

    #[test]
    fn all_start_from_a_quarter_and_only_alexa_jumps() {
        let plot = plot(&Progress::default()).unwrap();
        for method in METHODS {
            assert!((plot.values_of(method)[0] - 0.25).abs() < 1e-14, "{method}");
            assert_eq!(plot.largest_step(method) > 0.01, method == Method::Alexa, "{method}");
        }
    }
}
