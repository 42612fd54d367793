//! Explains a bad cell: lists the tets whose pieces of the selected cell have a negative volume.

use bevy::prelude::*;
use bevy_egui::egui::{self, Response, RichText, Ui};
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::internal::numbers::three_digits_true_minus;
use dualvol_pictures::scene::view::Element;
use dualvol_pictures::stage::causes::{CellPiece, cell_pieces};

use crate::document::{Document, DocumentStage};
use crate::panels::theme;
use crate::panels::widget_rects::Named;
use crate::panels::widgets::{hint, subheading};
use crate::work::solving::PanelNeeds;

/// The table stops at this many rows, since a vertex can be in thousands of tets.
const MAX_ROWS: usize = 12;
const ROW_HEIGHT: f32 = 17.0;
/// Where each of the table's columns begins, from the left of its row.
const COLUMN_OFFSETS: [f32; 3] = [3.0, 62.0, 134.0];

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    open: Single<(&mut Document, &DocumentStage)>,
    mut needs: ResMut<PanelNeeds>,
) {
    let (mut document, stage) = open.into_inner();
    let method = document.scene.leading_method();
    let Some(Element::Vertex(vertex)) = document.selection_on(stage) else { return };
    let Some(dual) = stage.dual(document.scene.recipe(method)) else { return };
    let mass = dual.masses[vertex];

    let all_pieces = cell_pieces(&stage.mesh, &dual.centers, vertex);
    let (negative, others): (Vec<_>, Vec<_>) = all_pieces.iter().partition(|piece| piece.is_negative);
    if negative.is_empty() {
        let percent = 100.0 * (mass / stage.mesh.barycentric_mass(vertex));
        let text = format!(
            "Under {method} no piece is negative, and the cell has {percent:.0}% of its barycentric mass."
        );
        hint(ui, text);
        return;
    }

    let title = if mass < 0.0 { "Why it is negative" } else { "Its negative pieces" };
    subheading(ui, format!("{title}, {method}"));
    hint(ui, describe_balance(&negative, &others));

    let pointed = ui.scope(|ui| piece_table(ui, &negative)).inner;
    needs.highlighted_piece = pointed.hovered_tet.or(needs.highlighted_piece);
    if let Some(tet) = pointed.clicked_tet {
        document.scene.view.selection = Some(Element::Tet(tet));
    }
    if negative.len() > MAX_ROWS {
        hint(ui, format!("and {} smaller ones", negative.len() - MAX_ROWS));
    }
}

/// Says how much volume the negative pieces take from the cell, and how much the others give it.
fn describe_balance(negative: &[&CellPiece], others: &[&CellPiece]) -> String {
    let total =
        |pieces: &[&CellPiece]| three_digits_true_minus(pieces.iter().map(|piece| piece.volume).sum());
    format!(
        "{} of its {} tets take {}, and the rest give {}. Point at a row to light its piece.",
        negative.len(),
        negative.len() + others.len(),
        total(negative),
        total(others)
    )
}

/// What the pointer did in the table of pieces.
#[derive(Default)]
struct TableResponse {
    hovered_tet: Option<usize>,
    clicked_tet: Option<usize>,
}

fn piece_table(ui: &mut Ui, pieces: &[&CellPiece]) -> TableResponse {
    let spacing = ui.spacing_mut();
    spacing.item_spacing.y = 1.0;
    spacing.interact_size.y = ROW_HEIGHT;
    table_row(ui, ["tet", "piece", "circumcentre outside"].map(|name| RichText::new(name).weak()));

    let mut response = TableResponse::default();
    for (index, piece) in pieces.iter().take(MAX_ROWS).enumerate() {
        let texts = [
            RichText::new(piece.tet.to_string()),
            RichText::new(three_digits_true_minus(piece.volume)).color(theme::BAD),
            RichText::new(list_outside_circumcenters(piece)),
        ];
        let tip = format!("Click to select the tet. Obtuse at this vertex: {}", list_obtuse_faces(piece));
        let row = table_row(ui, texts).on_hover_text(tip).named(&format!("piece {}", index + 1));
        if row.hovered() {
            response.hovered_tet = Some(piece.tet);
        }
        if row.clicked() {
            response.clicked_tet = Some(piece.tet);
        }
    }
    response
}

/// Says briefly which of a piece's tet and faces have their circumcentre outside them.
fn list_outside_circumcenters(piece: &CellPiece) -> String {
    let mut parts = Vec::new();
    if piece.is_circumcenter_outside {
        parts.push("the tet".to_owned());
    }
    match piece.obtuse_faces.as_slice() {
        [] => {}
        [face] => parts.push(format!("face {face}")),
        faces => parts.push(format!("{} faces", faces.len())),
    }
    if parts.is_empty() { "none".to_owned() } else { parts.join(", ") }
}

fn list_obtuse_faces(piece: &CellPiece) -> String {
    let faces: Vec<String> = piece.obtuse_faces.iter().map(|face| format!("face {face}")).collect();
    if faces.is_empty() { "no face".to_owned() } else { faces.join(", ") }
}

/// A row of three texts that is hovered and clicked as one widget.
fn table_row(ui: &mut Ui, texts: [RichText; 3]) -> Response {
    let size = egui::vec2(ui.available_width(), ROW_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, egui::Sense::click());
    if response.hovered() {
        ui.painter().rect_filled(rect, 3.0, ui.visuals().widgets.hovered.bg_fill);
    }
    for (text, offset) in texts.into_iter().zip(COLUMN_OFFSETS) {
        let text = egui::WidgetText::from(text.size(12.0));
        let wrap_mode = Some(egui::TextWrapMode::Truncate);
        let galley = text.into_galley(ui, wrap_mode, rect.width() - offset, egui::TextStyle::Body);
        ui.painter().galley(rect.left_top() + egui::vec2(offset, 1.0), galley, ui.visuals().text_color());
    }
    response
}
