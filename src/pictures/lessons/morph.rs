//! The lesson on one tet, `morph:T`, as `T` takes it from regular to obtuse. Trails show where its centres have been.

use std::sync::LazyLock;

use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::builtin::morph;
use dualvol_core::internal::mesh::point_at;
use dualvol_core::internal::operators::vertex_mass;
use dualvol_core::internal::palette::{FACE_CENTER, TET_CENTER};
use dualvol_core::mesh::{Geometry, Point};
use dualvol_core::progress::Progress;

use super::sweep::{evenly_spaced, linear_plot, sweep_resolving_jumps};
use super::{Control, ExperimentResult, Lesson, family_member};
use crate::plots::Plot;
use crate::scene::Scene;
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
    control: Control::fraction("From regular to obtuse", 0.8),
    shows: &[Show::Wireframe, Show::Cells],
    set_up,
    apply,
    experiment: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::DEFAULTS
};

/// The corner that moves.
const APEX: usize = 3;
/// The face that turns obtuse.
const FRONT_FACE: usize = 1;
const SHOWN_METHODS: [Method; 4] =
    [Method::Circumcentric, Method::Alexa, Method::Snapping, Method::Optimized];
const PLOTTED_METHODS: [Method; 5] =
    [Method::Barycentric, Method::Circumcentric, Method::Alexa, Method::Snapping, Method::Optimized];

/// A whole trail has this many steps.
const TRAIL_STEPS: u32 = 100;
/// No centre glides this far in one step of a trail, so a step of this length is a jump.
const JUMP_LENGTH: f64 = 0.06;

/// The whole trail of each of [`SHOWN_METHODS`]. It is computed once, since every move of the control draws from it.
static WHOLE_TRAILS: LazyLock<[Vec<CenterPositions>; 4]> = LazyLock::new(|| SHOWN_METHODS.map(whole_trail));

/// Where the two centres that leave trails are.
#[derive(Clone, Copy)]
struct CenterPositions {
    front_face: Point,
    tet: Point,
}

/// How one centre's trail is drawn.
struct TrailStyle {
    color: [u8; 3],
    /// The side, −1 or 1, on which its jumps and their labels are drawn.
    side: f64,
}

const FACE_TRAIL: TrailStyle = TrailStyle { color: FACE_CENTER, side: -1.0 };
const TET_TRAIL: TrailStyle = TrailStyle { color: TET_CENTER, side: 1.0 };

fn set_up(scene: &mut Scene) {
    scene.compare = SHOWN_METHODS.into();
    scene.view.layers = vec![Layer::Edges, Layer::Ghost];
    scene.view.explode = 0.3;
    scene.style.shadow = false;
    scene.style.line_width = 1.5;
    scene.image.size = [1700, 1400];
    scene.camera.azimuth = 58.0;
    scene.camera.elevation = 8.0;
    // The camera holds still, although the tet is too tall for its view at first.
    scene.camera.framing = Some(Framing { target: [0.0, -0.04, 0.1], half_size: [0.46, 0.34] });
}

fn apply(scene: &mut Scene, fraction: f64) {
    scene.mesh = family_member("morph", fraction);

    scene.annotations.clear();
    let passed_count = (fraction * f64::from(TRAIL_STEPS)) as usize + 1;
    for (&method, whole_trail) in SHOWN_METHODS.iter().zip(WHOLE_TRAILS.iter()) {
        let passed = whole_trail.iter().copied().take(passed_count);
        let trail: Vec<CenterPositions> = passed.chain(center_positions(method, fraction)).collect();
        let face_trail: Vec<Point> = trail.iter().map(|positions| positions.front_face).collect();
        let tet_trail: Vec<Point> = trail.iter().map(|positions| positions.tet).collect();
        scene.annotations.extend(draw_trail(&face_trail, FACE_TRAIL, method));
        scene.annotations.extend(draw_trail(&tet_trail, TET_TRAIL, method));
    }
}

fn whole_trail(method: Method) -> Vec<CenterPositions> {
    let fractions = evenly_spaced(0.0..=1.0, TRAIL_STEPS);
    fractions.into_iter().filter_map(|fraction| center_positions(method, fraction)).collect()
}

fn center_positions(method: Method, fraction: f64) -> Option<CenterPositions> {
    let tet = morph(fraction);
    let centers = Centers::compute(&tet, method).ok()?;
    Some(CenterPositions {
        front_face: point_at(&tet.face_corners(FRONT_FACE), &centers.faces()[FRONT_FACE]),
        tet: point_at(&tet.tet_corners(0), &centers.tets()[0]),
    })
}

/// Draws a line where a centre has glided, a labelled arc where it has jumped, and a dot where it is now.
fn draw_trail(trail: &[Point], style: TrailStyle, method: Method) -> Vec<Annotation> {
    let glides: Vec<&[Point]> = trail.chunk_by(|from, to| (to - from).norm() < JUMP_LENGTH).collect();

    let mut annotations = Vec::new();
    for glide in &glides {
        annotations.push(Annotation::through(Stroke::Solid, glide.iter().copied(), 6.0));
    }
    for [before, after] in glides.array_windows() {
        annotations.extend(draw_jump(before[before.len() - 1], after[0], style.side));
    }
    annotations.push(Annotation::through(Stroke::Dots, trail.last().copied(), 26.0));

    annotations.into_iter().map(|annotation| annotation.with_color(style.color).in_pane_of(method)).collect()
}

/// A jump goes back along the trail, so it is drawn as a dotted arc to one side, with a label at its middle.
fn draw_jump(from: Point, to: Point, side: f64) -> [Annotation; 2] {
    let on_arc =
        |fraction: f64| from.lerp(&to, fraction) + Point::y() * (side * 0.55 * fraction * (1.0 - fraction));
    let arc = Annotation::through(Stroke::Dots, evenly_spaced(0.0..=1.0, 12).into_iter().map(on_arc), 8.0);
    let label = Annotation::through(Stroke::Solid, [on_arc(0.5)], 8.0).with_label("jumps", [2.6 * side, 0.6]);
    [arc, label]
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
    use dualvol_core::internal::centers::is_inside;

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
    fn only_alexa_s_trails_are_labelled_as_jumping() {
        let mut scene = LESSON.scene();
        (LESSON.apply)(&mut scene, 1.0);
        let labelled = scene.annotations.iter().filter(|annotation| !annotation.label.is_empty());
        assert!(labelled.map(|annotation| annotation.method).eq([Some(Method::Alexa); 2]));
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
