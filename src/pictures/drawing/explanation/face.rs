//! Explains a face's centre: the face with its circumcircle, and the three parts that the centre cuts it into.

use dualvol_core::internal::mesh::{FACE_CORNERS, area_vectors, point_at, triangle_circumcenter};
use dualvol_core::internal::palette::{ALARM, FACE_CENTER, mixed, series_color};

use super::pen::{CENTER_DOT, Center, GLASS, Pen, TetPoints};
use crate::drawing::notes::Swatch;
use crate::drawing::sketch::{Circle, LineStyle};
use crate::scene::annotation::{Annotation, Stroke};

/// A centre that is no further out than this many edge lengths needs no arrow to be found.
const NEAR: f64 = 1.0;

pub(super) fn draw(pen: &mut Pen, face: usize) {
    let faces = pen.explanation.stage.mesh.topology().tet_faces()[pen.explanation.guilty_tet];
    let opposite = faces.iter().position(|&other| other == face).expect("the guilty tet has the face");
    let dual = pen.guilty_dual();
    let points = TetPoints::new(&dual);
    let corners @ [a, b, c] = FACE_CORNERS[opposite].map(|corner| points.corners[corner]);
    let center = Center::of_face(&dual, opposite);

    pen.notes.subject.extend(corners);
    // In a comparison, each centre has the colour that its method has in plots.
    let is_compared = pen.explanation.duals.len() > 1;
    let color = if is_compared { series_color(pen.dual.recipe.method.name(), 0) } else { FACE_CENTER };
    pen.sketcher.triangle(corners, GLASS, 0.3);
    for [from, to, third] in
        [[0, 1, 2], [1, 2, 0], [2, 0, 1]].map(|order| order.map(|i| FACE_CORNERS[opposite][i]))
    {
        // The triangle between an edge and the centre is inside out if the centre lies beyond that edge.
        if !center.is_inside && dual.face_centers[opposite][third] < 0.0 {
            pen.fill_triangle([points.corners[from], points.corners[to], center.position], ALARM, 0.45);
            let as_seen = mixed(ALARM, pen.explanation.scene.style.theme.background(), 0.45);
            pen.add_to_key(Swatch::Square(as_seen), "cell outside its face");
        }
        pen.sketcher.line(&[points.edge_centers[from][to], center.position], LineStyle::new(color, 2.4));
    }
    pen.sketcher.line(&[a, b, c, a], LineStyle::new(pen.ink, 3.0));
    if !is_compared {
        pen.add_to_key(Swatch::Line(pen.ink), format!("face {face}"));
        pen.add_to_key(Swatch::Line(color), "walls between its cells");
    }

    let circumcenter = point_at(&corners, &triangle_circumcenter(&corners));
    let circle = Circle::new(circumcenter, a, area_vectors(&points.corners)[opposite].normalize());
    draw_circumcircle(pen, &circle);

    if center.distance() > NEAR {
        pen.mark_center(&center);
    } else {
        let dot = Annotation::through(Stroke::Dots, [center.position], 1.2 * CENTER_DOT);
        pen.annotate(dot.with_color(color).with_key(if is_compared { "" } else { "face's centre" }));
    }
}

/// Draws a circle and its centre, as far as the lens has room for them.
fn draw_circumcircle(pen: &mut Pen, circle: &Circle) {
    let lens = pen.explanation.lens;
    let grey = mixed(pen.ink, pen.explanation.scene.style.theme.background(), 0.35);
    let distance = (circle.center - lens.center).norm();
    if distance > lens.reach() {
        return;
    }
    pen.sketcher.dashed_circle(circle, LineStyle::new(grey, 1.8));
    pen.add_to_key(Swatch::Dashes(grey), "circumcircle");
    for point in circle.points() {
        pen.keep_in_view(point);
    }
    if distance < lens.fade[0] {
        let dot = Annotation::through(Stroke::Dots, [circle.center], 0.6 * CENTER_DOT);
        pen.annotate(dot.with_color(grey).with_key("circumcentre"));
    }
}
