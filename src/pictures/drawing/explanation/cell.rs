//! Explains a cell's mass: its pieces with the negative ones in crimson, and the centre that turned the worst of them
//! inside out.

use dualvol_core::internal::mesh::{
    FACE_CORNERS, TetMeshExt, TopologyExt, longest_edge, point_at, tet_circumcenter,
};
use dualvol_core::internal::numbers::{three_digits_true_minus, with_commas};
use dualvol_core::internal::operators::TetDual;
use dualvol_core::internal::palette::{ALARM, TET_CENTER};
use dualvol_core::internal::quality::dihedral_angles;
use dualvol_core::mesh::{Geometry, Point, TetMesh};
use dualvol_core::operators::cell_surface;

use super::pen::{Center, Pen, SOUND, TetPoints};
use crate::drawing::notes::Swatch;
use crate::drawing::sketch::{Circle, LineStyle};
use crate::scene::annotation::{Annotation, Stroke};
use crate::stage::Dual;
use crate::stage::causes::cell_pieces;

/// The tet whose piece takes the most from the cell in any pane. If none is negative, it is the flattest tet.
pub(super) fn guilty_tet(mesh: &TetMesh, duals: &[&Dual], vertex: usize) -> usize {
    let pieces = duals.iter().flat_map(|dual| cell_pieces(mesh, &dual.centers, vertex));
    if let Some(worst) = pieces.filter(|piece| piece.is_negative).min_by(|a, b| a.volume.total_cmp(&b.volume))
    {
        return worst.tet;
    }
    let least_angle = |tet: usize| dihedral_angles(&mesh.tet_corners(tet))[0];
    let tets = mesh.topology().vertex_tets(vertex).iter().copied();
    tets.min_by(|&a, &b| least_angle(a).total_cmp(&least_angle(b))).expect("the vertex is in a tet")
}

/// Of the four centres that shape a corner's piece, the one to blame: the tet's own if that has left it, or else the
/// face's that is furthest out.
pub(super) fn guilty_center(dual: &TetDual, corner: usize) -> Center {
    let of_tet = Center::of_tet(dual);
    if !of_tet.is_inside {
        return of_tet;
    }
    let of_faces = FACE_CORNERS[corner].map(|face| Center::of_face(dual, face));
    let outside = of_faces.into_iter().filter(|center| !center.is_inside);
    outside.max_by(|a, b| a.distance().total_cmp(&b.distance())).unwrap_or(of_tet)
}

pub(super) fn draw(pen: &mut Pen, vertex: usize) {
    let mesh = &*pen.explanation.stage.mesh;
    let guilty_tet = pen.explanation.guilty_tet;
    let pieces = cell_pieces(mesh, &pen.dual.centers, vertex);
    let negative_tets: Vec<usize> =
        pieces.iter().filter(|piece| piece.is_negative).map(|piece| piece.tet).collect();

    pen.thin_tets();
    draw_sound_pieces(pen, vertex, &negative_tets);
    for &tet in negative_tets.iter().rev() {
        draw_negative_piece(pen, tet, mesh.topology().corner_of(tet, vertex), tet == guilty_tet);
    }
    pen.glass_tet();

    pen.add_to_key(Swatch::Square(SOUND), format!("cell {vertex}"));
    if !negative_tets.is_empty() {
        pen.add_to_key(Swatch::Square(ALARM), "inside out");
    }
    pen.name_guilty_tet();

    let guilty = pen.guilty_dual();
    let center = guilty_center(&guilty, mesh.topology().corner_of(guilty_tet, vertex));
    if center.is_of_tet && center.is_circumcenter && !center.is_inside {
        draw_great_circle(pen, &guilty.corners);
    }
    label_mass(pen, vertex);
    pen.mark_center(&center);
}

/// Draws the cell's surface in the tets whose pieces are not negative.
fn draw_sound_pieces(pen: &mut Pen, vertex: usize, negative_tets: &[usize]) {
    let mesh = &*pen.explanation.stage.mesh;
    for triangle in cell_surface(mesh, &pen.dual.centers, vertex) {
        if !negative_tets.contains(&triangle.tet) {
            pen.fill_triangle(triangle.corners, SOUND, 0.17);
        }
    }

    // The cell's own edges are those where three cells meet, from a face's centre to a tet's.
    let style = LineStyle::new(SOUND, 1.2).with_opacity(0.75);
    for &tet in mesh.topology().vertex_tets(vertex).iter().filter(|tet| !negative_tets.contains(tet)) {
        let points = TetPoints::new(&pen.tet_dual(tet));
        for face in FACE_CORNERS[mesh.topology().corner_of(tet, vertex)] {
            pen.sketcher.line(&[points.face_centers[face], points.tet_center], style);
        }
    }
}

fn draw_negative_piece(pen: &mut Pen, tet: usize, corner: usize, is_guilty: bool) {
    let opacity = if is_guilty { 0.3 } else { 0.07 };
    let style = LineStyle::new(ALARM, 1.2).with_opacity(if is_guilty { 0.8 } else { 0.2 });
    for quad in TetPoints::new(&pen.tet_dual(tet)).piece(corner) {
        pen.fill_quad(quad, ALARM, opacity);
        pen.outline_quad(quad, style);
    }
}

/// Draws the great circle of a tet's circumsphere that passes through its longest edge, if the lens has room for it.
fn draw_great_circle(pen: &mut Pen, corners: &[Point; 4]) {
    let center = point_at(corners, &tet_circumcenter(corners));
    let [from, to] = longest_edge(corners).map(|corner| corners[corner]);
    let Some(normal) = (from - center).cross(&(to - center)).try_normalize(0.0) else { return };
    let circle = Circle::new(center, from, normal);

    let lens = pen.explanation.lens;
    if (center - lens.center).norm() + circle.radius() < lens.reach() {
        pen.sketcher.dashed_circle(&circle, LineStyle::new(TET_CENTER, 1.8));
        pen.notes.subject.extend(circle.points());
        pen.add_to_key(Swatch::Dashes(TET_CENTER), "circumsphere");
    }
}

fn label_mass(pen: &mut Pen, vertex: usize) {
    let mesh = &pen.explanation.stage.mesh;
    let ratio = pen.dual.masses[vertex] / mesh.barycentric_mass(vertex);
    let size = if (1e3..1e9).contains(&ratio.abs()) {
        with_commas(ratio.abs().round() as usize)
    } else if ratio.abs() < 1.0 {
        format!("{:.2}", ratio.abs())
    } else {
        three_digits_true_minus(ratio.abs())
    };
    let dot = Annotation::through(Stroke::Dots, [mesh.points()[vertex]], 14.0);
    let annotation = if ratio < 0.0 {
        dot.with_clear_label("negative mass", [-1.0, 1.0])
            .with_color(ALARM)
            .with_detail(format!("−{size} × its fair share"))
    } else {
        dot.with_clear_label("positive mass", [-1.0, 1.0]).with_detail(format!("{size} × its fair share"))
    };
    pen.annotate(annotation);
}
