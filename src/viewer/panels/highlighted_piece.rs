//! Lights one tet's piece of the selected cell, while the pointer is on that tet's row in
//! the Selection section.
//!
//! The piece is painted over the picture, so it is seen through everything. Its tet and that tet's
//! circumcentre are painted with it.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Painter, Pos2, Stroke};
use dualvol_core::internal::mesh::{EDGE_CORNERS, centroid, point_at, tet_circumcenter};
use dualvol_core::internal::operators::{CORNER_ORDERS, TetDual};
use dualvol_core::internal::palette::TET_CENTER;
use dualvol_core::mesh::Point;
use dualvol_pictures::drawing::Explosion;
use dualvol_pictures::scene::view::Element;

use super::overlays::pane_painter;
use super::theme;
use crate::document::{Document, DocumentStage};
use crate::frame::Gui;
use crate::picture::{PaneView, PaneViews};
use crate::work::geometry::DocumentGeometry;
use crate::work::solving::PanelNeeds;

const FILL_COLOR: Color32 = Color32::from_rgb(255, 226, 92);
const OUTLINE_COLOR: Color32 = Color32::from_rgb(170, 110, 0);
/// The dashed line to the circumcentre is cut off at this many points, since a sliver's can
/// lie far off the screen.
const MAX_DASHED_LENGTH: f32 = 4000.0;

pub(super) fn paint(
    gui: Res<Gui>,
    needs: Res<PanelNeeds>,
    open: Single<(&Document, &DocumentStage, &DocumentGeometry)>,
    panes: PaneViews,
) {
    let (document, stage, geometry) = *open;
    let Some(tet) = needs.highlighted_piece else { return };
    let Some(Element::Vertex(vertex)) = document.selection_on(stage) else { return };
    let Some(corner) = stage.mesh.tets()[tet].iter().position(|&other| other == vertex) else { return };

    let scene = &document.scene;
    let cell_scale = Explosion::new(&geometry.drawing, scene, &panes.picture.layout, 0).scale;
    let text_color = theme::color(scene.style.theme.text_color());
    for pane in panes.all(scene) {
        let Some(&method) = scene.panes().get(pane.index) else { continue };
        let Some(dual) = stage.dual(scene.recipe(method)) else { continue };
        let tet_dual = TetDual::new(&*stage.mesh, &dual.centers, tet);
        let piece = PiecePoints::new(&tet_dual, corner, cell_scale);

        let painter = ProjectingPainter { painter: pane_painter(&gui, &pane), pane };
        painter.fill_piece(&piece);
        painter.outline_tet(&tet_dual.corners, text_color);
        painter.outline_piece(&piece);
        painter.point_to_circumcenter(&tet_dual.corners, text_color);
    }
}

/// The points that span a tet's piece of one cell, shrunk toward the cell's vertex as the
/// explosion shrinks them.
struct PiecePoints {
    /// The corner of the tet that is the cell's vertex.
    corner: usize,
    vertex: Point,
    /// The centre of the edge from the vertex to each corner.
    edge_centers: [Point; 4],
    /// The centre of the face opposite each corner.
    face_centers: [Point; 4],
    tet_center: Point,
}

impl PiecePoints {
    fn new(tet: &TetDual, corner: usize, cell_scale: f64) -> Self {
        let vertex = tet.corners[corner];
        let shrink = |point: Point| vertex.lerp(&point, cell_scale);
        let edge_center = |other: usize| vertex.lerp(&tet.corners[other], tet.edge_centers[corner][other]);
        Self {
            corner,
            vertex,
            edge_centers: std::array::from_fn(edge_center).map(shrink),
            face_centers: tet.face_centers.map(|weights| shrink(point_at(&tet.corners, &weights))),
            tet_center: shrink(point_at(&tet.corners, &tet.tet_center)),
        }
    }
}

/// Paints shapes that are given in the mesh's space onto one pane.
/// A shape that cannot be projected is left out.
struct ProjectingPainter {
    painter: Painter,
    pane: PaneView,
}

impl ProjectingPainter {
    fn project(&self, point: Point) -> Option<Pos2> {
        Some(self.pane.project(point)?.position)
    }

    fn project_all(&self, points: &[Point]) -> Option<Vec<Pos2>> {
        points.iter().map(|&point| self.project(point)).collect()
    }

    fn line(&self, points: &[Point], stroke: Stroke) {
        if let Some(positions) = self.project_all(points) {
            self.painter.line(positions, stroke);
        }
    }

    fn add_triangle(&self, mesh: &mut egui::Mesh, corners: [Point; 3]) {
        let Some(positions) = self.project_all(&corners) else { return };
        let first = mesh.vertices.len() as u32;
        for position in positions {
            mesh.colored_vertex(position, FILL_COLOR);
        }
        mesh.add_triangle(first, first + 1, first + 2);
    }

    /// Each triangle of the piece joins the centres of an edge and a face to the vertex or
    /// to the tet's centre.
    fn fill_piece(&self, piece: &PiecePoints) {
        let mut mesh = egui::Mesh::default();
        for [j, k, l] in CORNER_ORDERS[piece.corner] {
            for apex in [piece.vertex, piece.tet_center] {
                for edge in [j, k] {
                    self.add_triangle(&mut mesh, [apex, piece.edge_centers[edge], piece.face_centers[l]]);
                }
            }
        }
        self.painter.add(mesh);
    }

    fn outline_piece(&self, piece: &PiecePoints) {
        let stroke = Stroke::new(2.0, OUTLINE_COLOR);
        for [j, k, l] in CORNER_ORDERS[piece.corner] {
            let face_center = piece.face_centers[l];
            self.line(&[piece.vertex, piece.edge_centers[j], face_center, piece.edge_centers[k]], stroke);
            self.line(&[face_center, piece.tet_center], stroke);
        }
    }

    fn outline_tet(&self, corners: &[Point; 4], text_color: Color32) {
        for [from, to] in EDGE_CORNERS {
            self.line(&[corners[from], corners[to]], Stroke::new(1.2, text_color));
        }
    }

    /// Paints a dashed line from the tet's centroid to a labelled dot at its circumcentre.
    fn point_to_circumcenter(&self, corners: &[Point; 4], text_color: Color32) {
        let Some(start) = self.project(centroid(corners)) else { return };
        let Some(circumcenter) = self.project(point_at(corners, &tet_circumcenter(corners))) else { return };
        let length = start.distance(circumcenter).min(MAX_DASHED_LENGTH);
        let end = start + (circumcenter - start).normalized() * length;

        let color = theme::color(TET_CENTER);
        self.painter.extend(egui::Shape::dashed_line(&[start, end], Stroke::new(1.5, color), 6.0, 4.0));
        self.painter.circle(end, 5.0, color, Stroke::new(1.5, Color32::WHITE));
        let label_position = end + egui::vec2(9.0, 0.0);
        self.painter.text(
            label_position,
            egui::Align2::LEFT_CENTER,
            "circumcentre",
            theme::bold(12.5),
            text_color,
        );
    }
}
