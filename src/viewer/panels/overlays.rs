//! What the window lays over the picture to explain it, and no figure has.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Pos2, Stroke};
use dualvol_core::internal::mesh::{EDGE_CORNERS, centroid, point_at, tet_circumcenter};
use dualvol_core::internal::operators::{CORNER_ORDERS, TetDual};
use dualvol_core::internal::palette::TET_CENTER;
use dualvol_core::mesh::Point;
use dualvol_pictures::drawing::Explosion;
use dualvol_pictures::scene::view::Element;

use super::places::note_place;
use super::theme;
use crate::document::{Document, DocumentStage};
use crate::frame::Gui;
use crate::picture::PaneViews;
use crate::work::geometry::DocumentGeometry;
use crate::work::solving::PanelNeeds;

const LIGHT: Color32 = Color32::from_rgb(255, 226, 92);

/// A line over the pane that the details and exports are of.
pub(super) fn mark_leading_pane(gui: Res<Gui>, document: Single<&Document>, screens: PaneViews) {
    let scene = &document.scene;
    for screen in
        screens.all(scene).into_iter().filter(|_| document.lesson.is_none() && !screens.viewport.is_projected)
    {
        note_place(&gui, &format!("pane {}", screen.index + 1), screen.rect);
        if scene.compare.get(screen.index) == Some(&scene.leading_method()) {
            let (middle, painter) =
                (screen.rect.center_bottom(), gui.layer_painter(egui::LayerId::background()));
            let below = 36.0 * screens.shown.layout.text_unit as f32 / screens.viewport.pixels_per_point;
            painter.hline(
                middle.x - 36.0..=middle.x + 36.0,
                middle.y + below,
                Stroke::new(2.5, theme::ACCENT),
            );
        }
    }
}

/// One tet's piece of the selected cell, seen through everything, with its tet and circumcentre.
pub(super) fn light_piece(
    (gui, wanted): (Res<Gui>, Res<PanelNeeds>),
    open: Single<(&Document, &DocumentStage, &DocumentGeometry)>,
    screens: PaneViews,
) {
    let (document, stage, drawn) = *open;
    let (Some(tet), Some(Element::Vertex(vertex))) = (wanted.lit_piece, document.selection_on(stage)) else {
        return;
    };
    let (scene, mesh) = (&document.scene, &*stage.mesh);
    let Some(corner) = mesh.tets()[tet].iter().position(|&other| other == vertex) else { return };
    let scale = Explosion::new(&drawn.drawing, scene, &screens.shown.layout, 0).scale;
    for screen in screens.all(scene) {
        let Some(dual) = scene.panes().get(screen.index).and_then(|&method| stage.dual(scene.recipe(method)))
        else {
            continue;
        };
        let painter = gui.layer_painter(egui::LayerId::background()).with_clip_rect(screen.rect);
        let seen = |points: &[Point]| {
            points.iter().map(|&point| Some(screen.project(point)?.0)).collect::<Option<Vec<Pos2>>>()
        };
        let line = |points: &[Point], stroke: Stroke| seen(points).map(|places| painter.line(places, stroke));
        let share = TetDual::new(mesh, &dual.centers, tet);
        let (corners, ink) = (share.corners, theme::color(scene.style.theme.ink()));

        let shrunk = |point: Point| corners[corner].lerp(&point, scale);
        let edge_center =
            |other: usize| shrunk(corners[corner].lerp(&corners[other], share.edges[corner][other]));
        let [face_centers, center] = [&share.faces[..], &[share.center]]
            .map(|all| all.iter().map(|weights| shrunk(point_at(&corners, weights))).collect::<Vec<_>>());
        let mut fill = egui::Mesh::default();
        for [j, k, l] in CORNER_ORDERS[corner] {
            for inner in [corners[corner], center[0]] {
                for triangle in [j, k]
                    .map(|other| seen(&[inner, edge_center(other), face_centers[l]]))
                    .into_iter()
                    .flatten()
                {
                    let first = fill.vertices.len() as u32;
                    triangle.into_iter().for_each(|place| fill.colored_vertex(place, LIGHT));
                    fill.add_triangle(first, first + 1, first + 2);
                }
            }
        }
        painter.add(fill);
        EDGE_CORNERS
            .into_iter()
            .for_each(|ends| _ = line(&ends.map(|end| corners[end]), Stroke::new(1.2, ink)));
        for [j, k, l] in CORNER_ORDERS[corner] {
            let stroke = Stroke::new(2.0, Color32::from_rgb(170, 110, 0));
            line(&[corners[corner], edge_center(j), face_centers[l], edge_center(k)], stroke);
            line(&[face_centers[l], center[0]], stroke);
        }
        if let Some(way) = seen(&[centroid(&corners), point_at(&corners, &tet_circumcenter(&corners))]) {
            // A sliver's circumcentre can lie miles off the screen.
            let end = way[0] + (way[1] - way[0]).normalized() * way[0].distance(way[1]).min(4000.0);
            painter.extend(egui::Shape::dashed_line(
                &[way[0], end],
                Stroke::new(1.5, theme::color(TET_CENTER)),
                6.0,
                4.0,
            ));
            painter.circle(end, 5.0, theme::color(TET_CENTER), Stroke::new(1.5, Color32::WHITE));
            painter.text(
                end + egui::vec2(9.0, 0.0),
                egui::Align2::LEFT_CENTER,
                "circumcentre",
                theme::bold(12.5),
                ink,
            );
        }
    }
}
