//! Why the selected cell is bad.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::internal::numbers::signed;
use dualvol_pictures::scene::view::Element;
use dualvol_pictures::stage::causes::{CellPiece, pieces};

use crate::document::{Document, DocumentStage};
use crate::panels::places::Named;
use crate::panels::theme;
use crate::panels::widgets::hint;
use crate::work::solving::PanelNeeds;

/// A vertex can be in thousands of tets.
const MOST_ROWS: usize = 12;

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    open: Single<(&mut Document, &DocumentStage)>,
    mut wanted: ResMut<PanelNeeds>,
) {
    let (mut document, stage) = open.into_inner();
    let method = document.scene.leading_method();
    let (Some(Element::Vertex(vertex)), Some(dual)) =
        (document.selection_on(stage), stage.dual(document.scene.recipe(method)))
    else {
        return;
    };
    let all = pieces(&stage.mesh, &dual.centers, vertex);
    let (negative, rest): (Vec<&CellPiece>, Vec<&CellPiece>) =
        all.iter().partition(|piece| piece.is_negative);
    if negative.is_empty() {
        let share = dual.masses[vertex] / stage.mesh.barycentric_mass(vertex);
        return hint(
            ui,
            format!(
                "Under {method} no piece is negative, and the cell has {:.0}% of its barycentric mass.",
                100.0 * share
            ),
        );
    }
    let title = if dual.masses[vertex] < 0.0 { "Why it is negative" } else { "Its negative pieces" };
    ui.label(RichText::new(format!("{title}, {method}")).font(theme::bold(12.5)));
    let [lost, kept] = [&negative, &rest].map(|pieces| signed(pieces.iter().map(|piece| piece.volume).sum()));
    hint(
        ui,
        format!(
            "{} of its {} tets take {lost}, and the rest give {kept}. Point at a row to light its piece.",
            negative.len(),
            all.len()
        ),
    );
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (1.0, 17.0);
        columns(ui, ["tet", "piece", "circumcentre outside"].map(|name| RichText::new(name).weak()));
        for (number, piece) in negative.iter().take(MOST_ROWS).enumerate() {
            let faces: Vec<String> = piece.obtuse_faces.iter().map(|face| format!("face {face}")).collect();
            let of_faces =
                if faces.len() > 1 { vec![format!("{} faces", faces.len())] } else { faces.clone() };
            let whose: Vec<String> = piece
                .is_circumcenter_outside
                .then(|| "the tet".to_owned())
                .into_iter()
                .chain(of_faces)
                .collect();
            let whose = if whose.is_empty() { "none".to_owned() } else { whose.join(", ") };
            let texts = [
                piece.tet.to_string().into(),
                RichText::new(signed(piece.volume)).color(theme::BAD),
                whose.into(),
            ];
            let row = columns(ui, texts).on_hover_text(format!(
                "Click to select the tet. Obtuse at this vertex: {}",
                if faces.is_empty() { "no face".to_owned() } else { faces.join(", ") }
            ));
            wanted.lit_piece = row.hovered().then_some(piece.tet).or(wanted.lit_piece);
            if row.named(&format!("piece {}", number + 1)).clicked() {
                document.scene.view.selection = Some(Element::Tet(piece.tet));
            }
        }
    });
    if negative.len() > MOST_ROWS {
        hint(ui, format!("and {} smaller ones", negative.len() - MOST_ROWS));
    }
}

/// One row that answers the pointer as a whole.
fn columns(ui: &mut Ui, texts: [RichText; 3]) -> egui::Response {
    let (rect, response) =
        ui.allocate_exact_size(egui::vec2(ui.available_width(), 17.0), egui::Sense::click());
    if response.hovered() {
        ui.painter().rect_filled(rect, 3.0, ui.visuals().widgets.hovered.bg_fill);
    }
    for (text, left) in texts.into_iter().zip([3.0, 62.0, 134.0]) {
        let text = egui::WidgetText::from(text.size(12.0));
        let galley = text.into_galley(
            ui,
            Some(egui::TextWrapMode::Truncate),
            rect.width() - left,
            egui::TextStyle::Body,
        );
        ui.painter().galley(rect.left_top() + egui::vec2(left, 1.0), galley, ui.visuals().text_color());
    }
    response
}
