//! The Details section: the numbers of the selected vertex, tet, face or edge.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use dualvol_core::centers::Method;
use dualvol_core::internal::centers::{CentersExt, MethodExt, is_inside};
use dualvol_core::internal::mesh::{tet_circumcenter, triangle_circumcenter};
use dualvol_core::internal::numbers::{four_digits, significant};
use dualvol_core::internal::operators::{TetDual, laplacian_row};
use dualvol_core::mesh::Geometry;
use dualvol_pictures::quantities::{Tensor, anisotropy};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::view::{Element, Measure};
use dualvol_pictures::stage::{Accuracy, AnalysisLevel, Dual, Stage};

use crate::document::{Document, DocumentStage};
use crate::panels::readouts::{MatrixRow, copyable_number, matrix, readout};
use crate::panels::theme;
use crate::panels::widgets::{hint, subheading};
use crate::work::solving::PanelNeeds;

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    open: Single<(&mut Document, &DocumentStage)>,
    mut needs: ResMut<PanelNeeds>,
) {
    let (mut document, stage) = open.into_inner();
    let Some(element) = document.selection_on(stage) else { return };
    let scene = &mut document.scene;
    match element {
        Element::Vertex(vertex) => {
            needs.analysis_level = needs.analysis_level.max(AnalysisLevel::AllCenters);
            mass_table(ui, scene, stage, vertex);
            laplacian_table(ui, scene, stage, vertex);
        }
        Element::Tet(tet) => tet_details(ui, scene, stage, tet),
        Element::Face(face) => face_details(ui, scene, stage, face),
        Element::Edge(ends) => edge_details(ui, scene, stage, ends),
    }
}

fn leading_dual<'a>(scene: &Scene, stage: &'a Stage) -> Option<&'a Dual> {
    stage.dual(scene.recipe(scene.leading_method()))
}

fn table_title(ui: &mut Ui, text: impl Into<String>) {
    ui.add_space(4.0);
    subheading(ui, text);
}

fn two_column_grid(id: &str) -> egui::Grid {
    egui::Grid::new(id).striped(true).min_col_width(126.0).min_row_height(16.0).spacing([6.0, 2.0])
}

/// A row of indices, each a link that selects its element.
fn element_links(
    ui: &mut Ui,
    scene: &mut Scene,
    label: &str,
    indices: &[usize],
    element: fn(usize) -> Element,
) {
    ui.horizontal_wrapped(|ui| {
        ui.label(label);
        for &index in indices {
            if ui.link(index.to_string()).on_hover_text("Select it").clicked() {
                scene.view.selection = Some(element(index));
            }
        }
    });
}

fn mass_table(ui: &mut Ui, scene: &Scene, stage: &Stage, vertex: usize) {
    table_title(ui, "Mass under each method");
    two_column_grid("masses").show(ui, |ui| {
        for &method in Method::ALL {
            ui.label(method.name()).on_hover_text(method.tooltip());
            if let Some(dual) = stage.dual(scene.recipe(method)) {
                mass_label(ui, dual, vertex);
            } else {
                ui.weak("…");
            }
            ui.end_row();
        }
    });
}

/// A mass is red unless it is positive, and faint while it is only a preview.
fn mass_label(ui: &mut Ui, dual: &Dual, vertex: usize) {
    let mass = dual.masses[vertex];
    let mut text = RichText::new(significant(mass, 7));
    if mass <= 0.0 {
        text = text.color(theme::BAD);
    }
    if dual.accuracy != Accuracy::Exact {
        text = text.weak();
    }
    copyable_number(ui, text, mass);
}

/// The entries in the vertex's row of the Laplacian.
fn laplacian_table(ui: &mut Ui, scene: &mut Scene, stage: &Stage, vertex: usize) {
    let Some(dual) = leading_dual(scene, stage) else { return };
    table_title(ui, format!("Row {vertex} of L, {}", dual.recipe.method));
    two_column_grid("row").show(ui, |ui| {
        for (column, value) in laplacian_row(&*stage.mesh, &dual.centers, vertex) {
            if column == vertex {
                ui.label(format!("{column} (diagonal)"));
            } else if ui.link(column.to_string()).on_hover_text("Select this neighbour").clicked() {
                scene.view.selection = Some(Element::Vertex(column));
            }
            copyable_number(ui, RichText::new(significant(value, 7)), value);
            ui.end_row();
        }
    });
}

fn tet_details(ui: &mut Ui, scene: &mut Scene, stage: &Stage, tet: usize) {
    let corners = stage.mesh.tet_corners(tet);
    let faces = stage.mesh.topology().tet_faces()[tet];
    element_links(ui, scene, "Vertices", &stage.mesh.tets()[tet], Element::Vertex);
    element_links(ui, scene, "Faces", &faces, Element::Face);
    for &measure in Measure::ALL {
        let value = significant(measure.of(&corners), 6);
        readout(ui, &capitalized(measure.title()), measure.about(), value, None);
    }

    let Some(dual) = leading_dual(scene, stage) else { return };
    let tet_dual = TetDual::new(&*stage.mesh, &dual.centers, tet);
    table_title(ui, format!("Tensor per volume, {}", dual.recipe.method));
    tensor_details(ui, &Tensor::new(tet_dual.tensor()));

    table_title(ui, "Centres, in barycentric coordinates");
    let mut rows = vec![
        MatrixRow::new("tet", tet_dual.tet_center),
        MatrixRow::new("circum.", tet_circumcenter(&corners)),
    ];
    for (face, center) in faces.into_iter().zip(tet_dual.face_centers) {
        rows.push(MatrixRow::new(format!("f {face}"), center));
    }
    matrix(ui, "centres", &rows);
}

fn capitalized(title: &str) -> String {
    let (first, rest) = title.split_at(1);
    first.to_uppercase() + rest
}

fn tensor_details(ui: &mut Ui, tensor: &Tensor) {
    let mut rows = Vec::new();
    for (axis, row) in ["x", "y", "z"].into_iter().zip(tensor.matrix.row_iter()) {
        rows.push(MatrixRow::new(axis, row.iter().copied()));
    }
    rows.push(MatrixRow::new("eigenvalues", tensor.eigenvalues.iter().copied()));
    matrix(ui, "tensor", &rows);

    readout(
        ui,
        "Anisotropy",
        "0 for a sphere, 1 for a needle",
        four_digits(anisotropy(&tensor.matrix)),
        None,
    );
    if tensor.is_indefinite() {
        ui.colored_label(theme::BAD, "It is indefinite.");
    }
    if tensor.is_asymmetric() {
        ui.colored_label(theme::BAD, "It is not symmetric.");
    }
}

fn edge_details(ui: &mut Ui, scene: &mut Scene, stage: &Stage, [from, to]: [usize; 2]) {
    element_links(ui, scene, "Vertices", &[from, to], Element::Vertex);
    element_links(ui, scene, "Tets", &stage.source.tets_of(Element::Edge([from, to])), Element::Tet);
    let length = (stage.mesh.points()[to] - stage.mesh.points()[from]).norm();
    readout(ui, "Length", "In the mesh's units", significant(length, 6), None);

    let Some(dual) = leading_dual(scene, stage) else { return };
    table_title(ui, format!("Its entries in L, {}", dual.recipe.method));
    for [row, column] in [[from, to], [to, from]] {
        let entries = laplacian_row(&*stage.mesh, &dual.centers, row);
        if let Some(&(_, value)) = entries.iter().find(|&&(other, _)| other == column) {
            let name = format!("Row {row}, column {column}");
            readout(ui, &name, "The edge's weight is the mean of the two", significant(value, 7), None);
        }
    }
}

fn face_details(ui: &mut Ui, scene: &mut Scene, stage: &Stage, face: usize) {
    let topology = stage.mesh.topology();
    element_links(ui, scene, "Vertices", &topology.faces()[face], Element::Vertex);
    element_links(ui, scene, "Tets", topology.face_tets(face), Element::Tet);

    let Some(dual) = leading_dual(scene, stage) else { return };
    let center = dual.centers.faces()[face];
    let circumcenter = triangle_circumcenter(&stage.mesh.face_corners(face));
    table_title(ui, format!("Barycentric coordinates, {}", dual.recipe.method));
    matrix(ui, "face", &[MatrixRow::new("centre", center), MatrixRow::new("circumcentre", circumcenter)]);

    let distance = dual.centers.offset_from_circumcenter(&*stage.mesh, face).norm();
    readout(ui, "Distance between them", "In the mesh's units", significant(distance, 6), None);
    if is_inside(&circumcenter) {
        hint(ui, "The circumcentre is inside.");
    } else {
        hint(ui, "The face is obtuse: its circumcentre is outside.");
    }
}
