//! Explains an edge's weight: the wall across it, which is crimson in the tets that take from the weight.

use dualvol_core::internal::mesh::{TopologyExt, area_vectors};
use dualvol_core::internal::numbers::three_digits_true_minus;
use dualvol_core::internal::operators::TetDual;
use dualvol_core::internal::palette::{ALARM, TET_CENTER};
use dualvol_core::mesh::{Point, TetMesh};

use super::pen::{Center, Pen, SOUND, TetPoints, other_corners};
use crate::drawing::notes::Swatch;
use crate::drawing::sketch::LineStyle;
use crate::scene::annotation::Annotation;
use crate::stage::Dual;

/// A weight counts as negative below this fraction of its edge's length, which rounding does not reach.
const NEGATIVE_FRACTION: f64 = -1e-9;

/// What a tet adds to the symmetric part of `L` for the edge between two of its corners.
pub(super) fn weight_in_tet(dual: &TetDual, [from, to]: [usize; 2]) -> f64 {
    f64::midpoint(dual.laplacian_row(from)[to], dual.laplacian_row(to)[from])
}

/// The corners of a tet that two vertices are.
pub(super) fn corners_of(mesh: &TetMesh, tet: usize, ends: [usize; 2]) -> [usize; 2] {
    ends.map(|vertex| mesh.topology().corner_of(tet, vertex))
}

/// The tet that adds least to an edge's weight in any pane.
pub(super) fn guilty_tet(mesh: &TetMesh, duals: &[&Dual], tets: &[usize], ends: [usize; 2]) -> usize {
    let least_weight = |tet: usize| {
        let weight = |dual: &&Dual| {
            weight_in_tet(&TetDual::new(mesh, &dual.centers, tet), corners_of(mesh, tet, ends))
        };
        duals.iter().map(weight).fold(f64::INFINITY, f64::min)
    };
    tets.iter()
        .copied()
        .min_by(|&a, &b| least_weight(a).total_cmp(&least_weight(b)))
        .expect("the edge is in a tet")
}

pub(super) fn draw(pen: &mut Pen, ends: [usize; 2]) {
    let mesh = &*pen.explanation.stage.mesh;
    let [from, to] = ends.map(|vertex| mesh.points()[vertex]);
    let is_negative = |weight: f64| weight < NEGATIVE_FRACTION * (to - from).norm();

    let mut parts = Vec::new();
    for &tet in &pen.explanation.tets {
        let dual = pen.tet_dual(tet);
        let edge = corners_of(mesh, tet, ends);
        parts.push((weight_in_tet(&dual, edge), TetPoints::new(&dual).wall(edge)));
    }
    // The negative parts are drawn last, over the rest.
    parts.sort_by(|(first, _), (second, _)| second.total_cmp(first));

    pen.thin_tets();
    for &(weight, wall) in &parts {
        let color = if is_negative(weight) { ALARM } else { SOUND };
        pen.fill_quad(wall, color, 0.55);
        pen.outline_quad(wall, LineStyle::new(color, 1.4));
        pen.add_to_key(
            Swatch::Square(color),
            if is_negative(weight) { "wall that lowers the weight" } else { "wall that raises the weight" },
        );
    }
    pen.glass_tet();
    pen.name_guilty_tet();

    let total: f64 = parts.iter().map(|(weight, _)| weight).sum();
    let color = if is_negative(total) { ALARM } else { pen.ink };
    pen.sketcher.line(&[from, to], LineStyle::new(color, 6.5));
    let name = if is_negative(total) { "edge of negative weight" } else { "edge of sound weight" };
    let label = Annotation::pointing_at(from.lerp(&to, 0.25), name, [-1.0, -1.0]);
    pen.annotate(label.with_detail(three_digits_true_minus(total)).with_color(color));
    label_cause(pen, corners_of(mesh, pen.explanation.guilty_tet, ends));
}

/// Points at what makes the guilty tet's part negative: a centre that has left it, or an obtuse angle across the edge.
fn label_cause(pen: &mut Pen, edge: [usize; 2]) {
    let dual = pen.guilty_dual();
    let center = Center::of_tet(&dual);
    if !center.is_inside {
        pen.mark_center(&center);
        return;
    }
    // The faces opposite the edge's ends meet at the opposite edge.
    let [first, second] = edge.map(|corner| area_vectors(&dual.corners)[corner]);
    let angle = 180.0 - first.angle(&second).to_degrees();
    if angle > 90.5 {
        let [from, to] = other_corners(edge).map(|corner| dual.corners[corner]);
        let on_fan = draw_angle(pen, [from, to], edge.map(|corner| dual.corners[corner]));
        let label = Annotation::pointing_at(on_fan, "obtuse angle opposite", [1.0, 1.0]);
        pen.annotate(label.with_detail(format!("{angle:.1}°")).with_color(TET_CENTER));
    }
}

/// Draws the angle between two faces as a fan around their shared edge, and returns a point on that fan. `wings` are
/// the faces' third corners.
fn draw_angle(pen: &mut Pen, [from, to]: [Point; 2], wings: [Point; 2]) -> Point {
    const STEPS: u32 = 24;
    let hinge = from.lerp(&to, 0.3);
    let axis = (to - from).normalize();
    let [first, second] = wings.map(|wing| wing - from - axis * axis.dot(&(wing - from)));
    let radius = (0.22 * pen.explanation.radius).min(0.8 * first.norm().max(second.norm()));
    let start = first.normalize();
    let sideways = axis.cross(&start) * axis.cross(&start).dot(&second).signum();

    let on_arc = |step: u32| {
        let (sine, cosine) = (first.angle(&second) * f64::from(step) / f64::from(STEPS)).sin_cos();
        hinge + (start * cosine + sideways * sine) * radius
    };
    let arc: Vec<Point> = (0..=STEPS).map(on_arc).collect();
    for &[near, far] in arc.array_windows() {
        pen.fill_triangle([hinge, near, far], TET_CENTER, 0.5);
    }
    pen.sketcher.line(&[&[hinge], &arc[..], &[hinge]].concat(), LineStyle::new(TET_CENTER, 2.0));
    hinge.lerp(&on_arc(STEPS / 2), 0.7)
}
