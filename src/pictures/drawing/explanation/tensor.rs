//! Explains a tensor: its tet, the four face centres that decide it, and its ellipsoid.

use dualvol_core::internal::mesh::centroid;
use dualvol_core::internal::numbers::significant;
use dualvol_core::internal::operators::TetDual;
use dualvol_core::internal::palette::{ALARM, FACE_CENTER};
use dualvol_core::mesh::Point;

use super::pen::{CENTER_DOT, Center, Pen};
use crate::drawing::notes::Swatch;
use crate::drawing::sketch::LineStyle;
use crate::quantities::Tensor;
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::view::Shape;

/// The colour of an ellipsoid whose tensor is semidefinite.
const SOUND_ELLIPSOID: [u8; 3] = [96, 190, 170];
/// The ellipsoid's longest semi-axis, as a fraction of the tet's radius.
const LONGEST_AXIS: f64 = 0.42;
/// No semi-axis is shorter than this fraction of the longest, so that a flat ellipsoid still has a body.
const SHORTEST_AXIS: f64 = 0.12;

pub(super) fn draw(pen: &mut Pen) {
    let dual = pen.guilty_dual();
    let tensor = Tensor::new(dual.tensor());
    let middle = centroid(&dual.corners);
    let size = LONGEST_AXIS * pen.explanation.radius;
    let longest = tensor.eigenvalues.amax().max(f64::MIN_POSITIVE);
    let axes = [0, 1, 2].map(|axis| {
        let fraction = (tensor.eigenvalues[axis].abs() / longest).max(SHORTEST_AXIS);
        Point::from(tensor.eigenvectors.column(axis) * (size * fraction))
    });

    let color = if tensor.is_indefinite() { ALARM } else { SOUND_ELLIPSOID };
    pen.glass_tet();
    let outline = pen.sketcher.ellipsoid(middle, axes, color, 0.9);
    pen.notes.subject.extend(outline);
    pen.name_guilty_tet();

    let name = if tensor.is_indefinite() { "indefinite tensor" } else { "sound tensor" };
    // Over another picture the tet is small, and has no room for more.
    if pen.explanation.scene.view.shape() != Shape::Explanation {
        pen.add_to_key(Swatch::Disc(color), name);
        return;
    }

    let label = Annotation::pointing_at(middle, name, [-1.0, 1.0]);
    pen.annotate(if tensor.is_indefinite() {
        let least = significant(tensor.least_eigenvalue(), 2).replace('-', "−");
        label.with_detail(format!("eigenvalue {least}")).with_color(ALARM)
    } else {
        label.with_detail("no eigenvalue below 0")
    });
    draw_face_centers(pen, face_centers(&dual));
}

/// A tet's face centres, from the one that is furthest out of its face.
pub(super) fn face_centers(dual: &TetDual) -> [Center; 4] {
    let mut centers = [0, 1, 2, 3].map(|face| Center::of_face(dual, face));
    centers.sort_by(|a, b| a.is_inside.cmp(&b.is_inside).then(b.distance().total_cmp(&a.distance())));
    centers
}

/// Draws the four face centres, each tied to its face's centroid. The one that is furthest out of its face is labelled.
fn draw_face_centers(pen: &mut Pen, centers: [Center; 4]) {
    let lens = pen.explanation.lens;
    let has_dot = |center: &Center| (center.position - lens.center).norm() < lens.fade[0];
    for (index, center) in centers.iter().enumerate() {
        if index == 0 && !center.is_inside {
            pen.mark_center(center);
            continue;
        }
        pen.sketcher
            .line(&[center.home, center.position], LineStyle::new(FACE_CENTER, 1.6).with_opacity(0.8));
        pen.keep_line_in_view(center.home, center.position);
        if has_dot(center) {
            pen.annotate(
                Annotation::through(Stroke::Dots, [center.position], CENTER_DOT).with_color(FACE_CENTER),
            );
        }
    }
    if centers.iter().any(has_dot) {
        pen.add_to_key(Swatch::Disc(FACE_CENTER), "face centres");
    } else {
        pen.add_to_key(Swatch::Line(FACE_CENTER), "to the face centres, out of view");
    }
}
