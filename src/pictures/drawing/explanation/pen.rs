//! Draws the parts that explanations share: the tets, the guilty one, pieces and walls, and a centre that has left.

use dualvol_core::internal::centers::is_inside;
use dualvol_core::internal::mesh::{
    EDGE_CORNERS, FACE_CORNERS, TopologyExt, centroid, point_at, sorted_unique, tet_circumcenter,
    triangle_circumcenter,
};
use dualvol_core::internal::numbers::{significant, with_commas};
use dualvol_core::internal::operators::{CORNER_ORDERS, TetDual};
use dualvol_core::internal::palette::{FACE_CENTER, TET_CENTER, mixed};
use dualvol_core::internal::quality::dihedral_angles;
use dualvol_core::mesh::{Geometry, Point};

use super::Explanation;
use crate::drawing::notes::{KeyEntry, Notes, Swatch};
use crate::drawing::sketch::{LineStyle, Sketch, Sketcher};
use crate::scene::annotation::{Annotation, Stroke};
use crate::stage::Dual;
use crate::stage::flaws::POOR_ANGLE;

/// The blue of pieces and walls that are as they should be.
pub(super) const SOUND: [u8; 3] = [104, 164, 220];
/// The grey of glass that is neither good nor bad.
pub(super) const GLASS: [u8; 3] = [150, 160, 176];
/// The diameter of a centre's dot, in thousandths of the picture's size.
pub(super) const CENTER_DOT: f64 = 17.0;
/// A centre is drawn where it is up to this fraction of the way to the lens's rim. An arrow to any other ends there.
const IN_VIEW: f64 = 0.9;
/// Beyond this fraction of the way to the rim, glass is too faint to be seen.
const BARELY_SEEN: f64 = 0.95;

/// The corners and centres of one tet, as points.
pub(super) struct TetPoints {
    pub corners: [Point; 4],
    /// The centre of the edge between each two corners.
    pub edge_centers: [[Point; 4]; 4],
    /// The centre of the face opposite each corner.
    pub face_centers: [Point; 4],
    pub tet_center: Point,
}

impl TetPoints {
    pub(super) fn new(dual: &TetDual) -> Self {
        let corners = dual.corners;
        let edge_center =
            |from: usize, to: usize| corners[from].lerp(&corners[to], dual.edge_centers[from][to]);
        Self {
            corners,
            edge_centers: [0, 1, 2, 3].map(|from| [0, 1, 2, 3].map(|to| edge_center(from, to))),
            face_centers: dual.face_centers.map(|weights| point_at(&corners, &weights)),
            tet_center: point_at(&corners, &dual.tet_center),
        }
    }

    /// The quad between the pieces of two corners: the edge's centre, a face's, the tet's and the other face's.
    pub(super) fn wall(&self, [from, to]: [usize; 2]) -> [Point; 4] {
        let [first, second] = other_corners([from, to]);
        [self.edge_centers[from][to], self.face_centers[first], self.tet_center, self.face_centers[second]]
    }

    /// The quad that a corner's piece has in the face opposite another corner.
    pub(super) fn outer_quad(&self, corner: usize, face: usize) -> [Point; 4] {
        let [first, second] = other_corners([corner, face]).map(|other| self.edge_centers[corner][other]);
        [self.corners[corner], first, self.face_centers[face], second]
    }

    /// The six quads of a corner's piece: the three in the tet's faces, and the three walls.
    pub(super) fn piece(&self, corner: usize) -> Vec<[Point; 4]> {
        let others = CORNER_ORDERS[corner][0];
        [others.map(|face| self.outer_quad(corner, face)), others.map(|other| self.wall([corner, other]))]
            .concat()
    }
}

/// The two corners of a tet that an edge lacks.
pub(super) fn other_corners(edge: [usize; 2]) -> [usize; 2] {
    let is_apart = |other: &[usize; 2]| !other.contains(&edge[0]) && !other.contains(&edge[1]);
    EDGE_CORNERS.into_iter().find(is_apart).expect("each edge of a tet has one opposite")
}

/// The centre of a tet or of one of its faces.
pub(super) struct Center {
    pub position: Point,
    /// The centroid of its simplex.
    pub home: Point,
    /// The mean length of that simplex's edges.
    pub edge_length: f64,
    pub is_inside: bool,
    pub is_circumcenter: bool,
    pub is_of_tet: bool,
}

impl Center {
    pub(super) fn of_tet(dual: &TetDual) -> Self {
        Self::new(dual.corners, dual.tet_center, tet_circumcenter(&dual.corners))
    }

    /// The centre of the face opposite a corner.
    pub(super) fn of_face(dual: &TetDual, face: usize) -> Self {
        let corners = FACE_CORNERS[face].map(|corner| dual.corners[corner]);
        let weights = FACE_CORNERS[face].map(|corner| dual.face_centers[face][corner]);
        Self::new(corners, weights, triangle_circumcenter(&corners))
    }

    fn new<const N: usize>(corners: [Point; N], weights: [f64; N], circumcenter: [f64; N]) -> Self {
        let edges = EDGE_CORNERS.iter().filter(|&&[_, to]| to < N);
        let lengths: Vec<f64> = edges.map(|&[from, to]| (corners[to] - corners[from]).norm()).collect();
        let position = point_at(&corners, &weights);
        let home = centroid(&corners);
        let edge_length = lengths.iter().sum::<f64>() / lengths.len() as f64;
        let rounding = 1e-6 * (edge_length + (position - home).norm());
        Self {
            position,
            home,
            edge_length,
            is_inside: is_inside(&weights),
            is_circumcenter: (position - point_at(&corners, &circumcenter)).norm() < rounding,
            is_of_tet: N == 4,
        }
    }

    /// How far it lies from its simplex's centroid, in edge lengths.
    pub(super) fn distance(&self) -> f64 {
        (self.position - self.home).norm() / self.edge_length
    }

    fn name(&self) -> &'static str {
        match [self.is_of_tet, self.is_circumcenter] {
            [true, true] => "circumcentre",
            [true, false] => "tet's centre",
            [false, true] => "face's circumcentre",
            [false, false] => "face's centre",
        }
    }

    pub(super) fn color(&self) -> [u8; 3] {
        if self.is_of_tet { TET_CENTER } else { FACE_CENTER }
    }
}

/// Collects one pane of an explanation.
pub(super) struct Pen<'a> {
    pub explanation: &'a Explanation<'a>,
    pub dual: &'a Dual,
    pub sketcher: Sketcher<'a>,
    pub notes: Notes,
    /// The colour of lines and text.
    pub ink: [u8; 3],
}

impl<'a> Pen<'a> {
    pub(super) fn new(explanation: &'a Explanation<'a>, dual: &'a Dual) -> Self {
        Self {
            explanation,
            dual,
            sketcher: Sketcher::new(&explanation.stage.source, explanation.lens),
            notes: Notes::default(),
            ink: explanation.scene.style.theme.text_color(),
        }
    }

    pub(super) fn finish(self) -> (Sketch, Notes) {
        (self.sketcher.sketch, self.notes)
    }

    pub(super) fn tet_dual(&self, tet: usize) -> TetDual {
        self.explanation.tet_dual(self.dual, tet)
    }

    pub(super) fn guilty_dual(&self) -> TetDual {
        self.tet_dual(self.explanation.guilty_tet)
    }

    pub(super) fn annotate(&mut self, annotation: Annotation) {
        self.notes.annotations.push(annotation);
    }

    pub(super) fn add_to_key(&mut self, swatch: Swatch, name: impl Into<String>) {
        self.notes.key.push(KeyEntry { swatch, name: name.into() });
    }

    /// Keeps a point in view, or as much of the way to it from the lens's centre as has not faded.
    pub(super) fn keep_in_view(&mut self, point: Point) {
        self.keep_line_in_view(self.explanation.lens.center, point);
    }

    /// Keeps as much of a line in view as has not faded, if it starts in view.
    pub(super) fn keep_line_in_view(&mut self, from: Point, to: Point) {
        let lens = self.explanation.lens;
        let radius = BARELY_SEEN * lens.reach();
        if (from - lens.center).norm() < radius {
            let direction = (to - from).try_normalize(0.0).unwrap_or_default();
            let length = distance_to_sphere(from - lens.center, direction, radius);
            self.notes.subject.extend([from, from + (to - from).cap_magnitude(length)]);
        }
    }

    /// Fills a triangle, and keeps what is seen of it in view.
    pub(super) fn fill_triangle(&mut self, [a, b, c]: [Point; 3], color: [u8; 3], opacity: f64) {
        self.sketcher.triangle([a, b, c], color, opacity);
        for [from, left, right] in [[a, b, c], [b, c, a], [c, a, b]] {
            for to in [left, left.lerp(&right, 0.5), right] {
                self.keep_line_in_view(from, to);
            }
        }
    }

    /// Fills a quad that is cut from its first corner to its third, as the cells' are.
    pub(super) fn fill_quad(&mut self, [a, b, c, d]: [Point; 4], color: [u8; 3], opacity: f64) {
        self.fill_triangle([a, b, c], color, opacity);
        self.fill_triangle([a, c, d], color, opacity);
    }

    pub(super) fn outline_quad(&mut self, [a, b, c, d]: [Point; 4], style: LineStyle) {
        self.sketcher.line(&[a, b, c, d, a], style);
    }

    /// Draws the edges of the element's tets as thin lines.
    pub(super) fn thin_tets(&mut self) {
        let mesh = &self.explanation.stage.mesh;
        let topology = mesh.topology();
        let style = LineStyle::new(self.ink, 1.0).with_opacity(0.38);
        for edge in sorted_unique(self.explanation.tets.iter().flat_map(|&tet| topology.tet_edges()[tet])) {
            let ends = topology.edges()[edge].map(|vertex| mesh.points()[vertex]);
            self.sketcher.line(&ends, style);
            self.notes.subject.extend(ends);
        }
    }

    /// Draws the guilty tet in glass, with strong edges.
    pub(super) fn glass_tet(&mut self) {
        let corners = self.explanation.stage.mesh.tet_corners(self.explanation.guilty_tet);
        self.sketcher.tet_faces(&corners, mixed(self.ink, GLASS, 0.7), 0.16);
        self.sketcher.tet_edges(&corners, LineStyle::new(self.ink, 2.4));
        self.notes.subject.extend(corners);
    }

    /// Names the guilty tet in the key, and says so if it is flat.
    pub(super) fn name_guilty_tet(&mut self) {
        let tet = self.explanation.guilty_tet;
        let [least_angle, _] = dihedral_angles(&self.explanation.stage.mesh.tet_corners(tet));
        let name = if least_angle < POOR_ANGLE {
            format!("flat tet {tet} ({}°)", significant(least_angle, 2))
        } else {
            format!("tet {tet}")
        };
        self.add_to_key(Swatch::Line(self.ink), name);
        if self.explanation.tets.len() > 1 {
            let faint = mixed(self.ink, self.explanation.scene.style.theme.background(), 0.62);
            self.add_to_key(Swatch::Line(faint), "other tets");
        }
    }

    /// Marks a centre with a dot. If it has left its simplex, an arrow leads to it from where it should lie, and a
    /// label gives its distance.
    pub(super) fn mark_center(&mut self, center: &Center) {
        let lens = self.explanation.lens;
        let dot = Annotation::through(Stroke::Dots, [center.position], CENTER_DOT).with_color(center.color());
        if center.is_inside {
            self.annotate(dot.with_clear_label(center.name(), [1.0, -1.0]).with_detail("inside"));
            return;
        }

        let away = center.position - center.home;
        let is_in_view = (center.position - lens.center).norm() <= IN_VIEW * lens.reach();
        let tip = if is_in_view {
            center.position - away.cap_magnitude(0.035 * lens.reach())
        } else {
            let direction = away.normalize();
            center.home
                + direction * distance_to_sphere(center.home - lens.center, direction, IN_VIEW * lens.reach())
        };
        let arrow = Annotation::through(Stroke::Arrow, [center.home, tip], 6.0).with_color(center.color());
        let detail = format!("outside, {} edges away", rounded_distance(center.distance()));
        let labelled = |annotation: Annotation| {
            annotation.with_clear_label(center.name(), [1.0, 0.0]).with_detail(detail)
        };
        if is_in_view {
            self.annotate(arrow);
            self.annotate(labelled(dot));
            self.notes.subject.push(center.position);
        } else {
            self.annotate(labelled(arrow));
            self.notes.subject.push(tip);
        }
    }
}

/// How far a ray goes from `start` along the unit vector `direction` before it leaves a sphere about the origin.
fn distance_to_sphere(start: Point, direction: Point, radius: f64) -> f64 {
    let along = start.dot(&direction);
    (along * along + radius * radius - start.norm_squared()).max(0.0).sqrt() - along
}

fn rounded_distance(distance: f64) -> String {
    if (100.0..1e9).contains(&distance) {
        with_commas(distance.round() as usize)
    } else {
        significant(distance, 2)
    }
}
