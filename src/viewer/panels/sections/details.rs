//! The numbers of one vertex, tet or face.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use dualvol_core::centers::Method;
use dualvol_core::internal::centers::{CentersExt, MethodExt, is_inside};
use dualvol_core::internal::mesh::{tet_circumcenter, triangle_circumcenter};
use dualvol_core::internal::numbers::{short, significant};
use dualvol_core::internal::operators::{TetDual, laplacian_row};
use dualvol_core::mesh::Geometry;
use dualvol_pictures::quantities::{Tensor, anisotropy};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::view::{Element, Measure};
use dualvol_pictures::stage::{Accuracy, AnalysisLevel, Dual, Stage};

use crate::document::{Document, DocumentStage};
use crate::panels::theme;
use crate::panels::widgets::{fact, hint};
use crate::work::solving::PanelNeeds;

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    open: Single<(&mut Document, &DocumentStage)>,
    mut wanted: ResMut<PanelNeeds>,
) {
    let (mut document, stage) = open.into_inner();
    match document.selection_on(stage) {
        None => {}
        Some(Element::Vertex(index)) => {
            wanted.analysis_level = wanted.analysis_level.max(AnalysisLevel::AllCenters);
            vertex(ui, &mut document.scene, stage, index);
        }
        Some(Element::Tet(index)) => tet(ui, &mut document.scene, stage, index),
        Some(Element::Face(index)) => face(ui, &mut document.scene, stage, index),
    }
}

fn title(ui: &mut Ui, text: String) {
    ui.add_space(4.0);
    ui.label(RichText::new(text).font(theme::bold(12.5)));
}

/// A number that can be clicked to copy all of its digits.
fn copyable(ui: &mut Ui, text: RichText, value: f64) {
    let label = ui.add(egui::Label::new(text).sense(egui::Sense::click()));
    if label.on_hover_text(format!("{value:?}\nClick to copy")).clicked() {
        ui.ctx().copy_text(format!("{value:?}"));
    }
}

/// Rows of a name and numbers of the order of 1.
pub(super) fn matrix(ui: &mut Ui, id: &str, rows: &[(String, Vec<f64>)]) {
    egui::Grid::new(id).min_col_width(42.0).min_row_height(15.0).spacing([6.0, 2.0]).show(ui, |ui| {
        for (name, values) in rows {
            hint(ui, name);
            for &value in values {
                let text =
                    if value.abs() < 100.0 { format!("{:.3}", value + 1e-12) } else { significant(value, 3) };
                copyable(ui, RichText::new(text.replace('-', "−")).size(12.0), value);
            }
            ui.end_row();
        }
    });
}

fn links(ui: &mut Ui, scene: &mut Scene, label: &str, elements: &[usize], kind: fn(usize) -> Element) {
    ui.horizontal_wrapped(|ui| {
        ui.label(label);
        for &index in elements {
            if ui.link(index.to_string()).on_hover_text("Select it").clicked() {
                scene.view.selection = Some(kind(index));
            }
        }
    });
}

fn leading<'a>(scene: &Scene, stage: &'a Stage) -> Option<&'a Dual> {
    stage.dual(scene.recipe(scene.leading_method()))
}

fn vertex(ui: &mut Ui, scene: &mut Scene, stage: &Stage, vertex: usize) {
    title(ui, "Mass under each method".to_owned());
    let grid =
        |id| egui::Grid::new(id).striped(true).min_col_width(126.0).min_row_height(16.0).spacing([6.0, 2.0]);
    grid("masses").show(ui, |ui| {
        for &method in Method::ALL {
            ui.label(method.name()).on_hover_text(method.tooltip());
            match stage.dual(scene.recipe(method)) {
                None => drop(ui.weak("…")),
                Some(dual) => {
                    let mass = dual.masses[vertex];
                    let text = RichText::new(significant(mass, 7));
                    let text = if mass <= 0.0 { text.color(theme::BAD) } else { text };
                    copyable(ui, if dual.accuracy == Accuracy::Exact { text } else { text.weak() }, mass);
                }
            }
            ui.end_row();
        }
    });
    let Some(dual) = leading(scene, stage) else { return };
    title(ui, format!("Row {vertex} of L, {}", dual.recipe.method));
    grid("row").show(ui, |ui| {
        for (column, value) in laplacian_row(&*stage.mesh, &dual.centers, vertex) {
            if column == vertex {
                ui.label(format!("{column} (diagonal)"));
            } else if ui.link(column.to_string()).on_hover_text("Select this neighbour").clicked() {
                scene.view.selection = Some(Element::Vertex(column));
            }
            copyable(ui, RichText::new(significant(value, 7)), value);
            ui.end_row();
        }
    });
}

fn tet(ui: &mut Ui, scene: &mut Scene, stage: &Stage, tet: usize) {
    let (corners, faces) = (stage.mesh.tet_corners(tet), stage.mesh.topology().tet_faces()[tet]);
    links(ui, scene, "Vertices", &stage.mesh.tets()[tet], Element::Vertex);
    links(ui, scene, "Faces", &faces, Element::Face);
    for &measure in Measure::ALL {
        let (first, rest) = measure.title().split_at(1);
        fact(ui, &(first.to_uppercase() + rest), measure.about(), significant(measure.of(&corners), 6), None);
    }
    let Some(dual) = leading(scene, stage) else { return };
    let share = TetDual::new(&*stage.mesh, &dual.centers, tet);
    let tensor = Tensor::new(share.tensor());
    title(ui, format!("Tensor per volume, {}", dual.recipe.method));
    let rows = ["x", "y", "z"]
        .into_iter()
        .zip(tensor.matrix.row_iter())
        .map(|(name, row)| (name.to_owned(), row.iter().copied().collect()));
    matrix(
        ui,
        "tensor",
        &rows.chain([("eigenvalues".to_owned(), tensor.eigenvalues.as_slice().to_vec())]).collect::<Vec<_>>(),
    );
    fact(ui, "Anisotropy", "0 for a sphere, 1 for a needle", short(anisotropy(&tensor.matrix)), None);
    for (is_so, flaw) in
        [(tensor.is_indefinite(), "It is indefinite."), (tensor.is_asymmetric(), "It is not symmetric.")]
    {
        is_so.then(|| ui.colored_label(theme::BAD, flaw));
    }
    title(ui, "Centres, in barycentric coordinates".to_owned());
    let own = [
        ("tet".to_owned(), share.center.to_vec()),
        ("circum.".to_owned(), tet_circumcenter(&corners).to_vec()),
    ];
    let of_faces =
        faces.into_iter().zip(share.faces).map(|(face, center)| (format!("f {face}"), center.to_vec()));
    matrix(ui, "centres", &own.into_iter().chain(of_faces).collect::<Vec<_>>());
}

fn face(ui: &mut Ui, scene: &mut Scene, stage: &Stage, face: usize) {
    let topology = stage.mesh.topology();
    links(ui, scene, "Vertices", &topology.faces()[face], Element::Vertex);
    links(ui, scene, "Tets", topology.face_tets(face), Element::Tet);
    let Some(dual) = leading(scene, stage) else { return };
    let circumcenter = triangle_circumcenter(&stage.mesh.face_corners(face));
    title(ui, format!("Barycentric coordinates, {}", dual.recipe.method));
    matrix(
        ui,
        "face",
        &[
            ("centre".to_owned(), dual.centers.faces()[face].to_vec()),
            ("circumcentre".to_owned(), circumcenter.to_vec()),
        ],
    );
    let distance = dual.centers.face_shift(&*stage.mesh, face).norm();
    fact(ui, "Distance between them", "In the mesh's units", significant(distance, 6), None);
    hint(
        ui,
        if is_inside(&circumcenter) {
            "The circumcentre is inside."
        } else {
            "The face is obtuse: its circumcentre is outside."
        },
    );
}
