//! Shows what one tet gives to the operators: its centres by name, one wall for `L`, and one piece for `M`.

use dualvol_core::internal::mesh::{EDGE_CORNERS, centroid};
use dualvol_core::internal::numbers::significant;
use dualvol_core::internal::operators::TetDual;
use dualvol_core::internal::palette::{FACE_CENTER, PIECE, TET_CENTER, WALL};

use super::pen::{CENTER_DOT, Center, Pen, SOUND, TetPoints};
use super::weight::weight_in_tet;
use crate::drawing::sketch::LineStyle;
use crate::scene::annotation::{Annotation, Stroke};

/// The corner whose piece is shown.
const PIECE_CORNER: usize = 0;
/// The edge whose wall is shown. It does not touch that corner, so the two do not overlap.
const WALL_EDGE: [usize; 2] = [1, 3];
/// A centre that has moved by less than this many edge lengths has no room for an arrow.
const LEAST_ARROW: f64 = 0.04;

pub(super) fn draw(pen: &mut Pen) {
    let dual = pen.guilty_dual();
    let points = TetPoints::new(&dual);
    for edge in EDGE_CORNERS {
        pen.fill_quad(points.wall(edge), SOUND, 0.07);
        pen.outline_quad(points.wall(edge), LineStyle::new(pen.ink, 0.9).with_opacity(0.3));
    }
    for quad in points.piece(PIECE_CORNER) {
        pen.fill_quad(quad, PIECE, 0.34);
        pen.outline_quad(quad, LineStyle::new(PIECE, 2.0));
    }
    let wall = points.wall(WALL_EDGE);
    pen.fill_quad(wall, WALL, 0.72);
    pen.outline_quad(wall, LineStyle::new(WALL, 2.0));
    pen.sketcher.tet_edges(&points.corners, LineStyle::new(pen.ink, 2.2));
    pen.sketcher.line(&WALL_EDGE.map(|corner| points.corners[corner]), LineStyle::new(WALL, 5.0));
    pen.notes.subject.extend(points.corners);

    let weight = significant(weight_in_tet(&dual, WALL_EDGE), 3).replace('-', "−");
    let on_wall = centroid(&[wall[0], wall[0], wall[1], wall[3]]);
    let wall_label = Annotation::pointing_at(on_wall, "wall across an edge", [-1.0, 0.5]);
    pen.annotate(wall_label.with_detail(format!("adds {weight} to Laplacian L")).with_color(WALL));

    let mass = significant(dual.mass(PIECE_CORNER), 3).replace('-', "−");
    let in_piece = points.corners[PIECE_CORNER].lerp(&points.tet_center, 0.45);
    let piece_label = Annotation::pointing_at(in_piece, "a corner's piece", [1.0, 0.5]);
    pen.annotate(piece_label.with_detail(format!("adds {mass} to mass M")).with_color(PIECE));

    mark_centers(pen, &dual, &points);
}

/// Draws every centre as a dot, and names each kind in the key. One that is not at its centroid has an arrow from there.
fn mark_centers(pen: &mut Pen, dual: &TetDual, points: &TetPoints) {
    for center in (0..4).map(|face| Center::of_face(dual, face)).chain([Center::of_tet(dual)]) {
        if center.distance() > LEAST_ARROW {
            let short_of_dot =
                center.position - (center.position - center.home).normalize() * 0.025 * center.edge_length;
            pen.annotate(
                Annotation::through(Stroke::Arrow, [center.home, short_of_dot], 5.0)
                    .with_color(center.color()),
            );
        }
    }

    let edge_centers = EDGE_CORNERS.map(|[from, to]| points.edge_centers[from][to]);
    pen.annotate(Annotation::through(Stroke::Dots, edge_centers, 0.8 * CENTER_DOT).with_key("edge centres"));
    let faces = Annotation::through(Stroke::Dots, points.face_centers, 1.2 * CENTER_DOT);
    pen.annotate(faces.with_color(FACE_CENTER).with_key("face centres"));
    let tet = Annotation::through(Stroke::Dots, [points.tet_center], 1.4 * CENTER_DOT);
    pen.annotate(tet.with_color(TET_CENTER).with_key("tet centre"));

    for center in points.face_centers.into_iter().chain([points.tet_center]) {
        pen.keep_in_view(center);
    }
}
