//! How many things are wrong with the mesh, and the worst of each kind in order.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use dualvol_core::internal::numbers::{counted, grouped, signed};
use dualvol_pictures::scene::view::Element;
use dualvol_pictures::stage::flaws::{Flaw, POOR_ANGLE};

use crate::document::{Document, DocumentStage};
use crate::panels::places::Named;
use crate::panels::theme;
use crate::panels::widgets::{hint, offer, tiles};
use crate::pointer::visits::{GoToWorst, WorstTour, ranking};

const ROWS: usize = 4;

/// A list's name, and what its number is.
const LISTS: [(Flaw, &str, &str); 4] = [
    (Flaw::Cell, "cell", "mass ÷ barycentric mass"),
    (Flaw::Tensor, "tensor", "least eigenvalue"),
    (Flaw::Tet, "tet", "least dihedral angle (°)"),
    (Flaw::Face, "face", "centre's shift ÷ perimeter"),
];

/// The line under the mesh's name.
pub(super) fn summary(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&Document, &DocumentStage)>,
) {
    let (document, stage) = *open;
    let method = document.scene.leading_method();
    let parts = [
        (Flaw::Cell, ["negative cell", "negative cells"], format!("Cells of negative volume under {method}")),
        (
            Flaw::Tensor,
            ["indefinite tensor", "indefinite tensors"],
            format!("Tensors with a negative eigenvalue under {method}"),
        ),
        (Flaw::Tet, ["poor tet", "poor tets"], format!("Tets with a dihedral angle under {POOR_ANGLE}°")),
    ];
    let is_current = stage.dual(document.scene.recipe(method)).is_some_and(|dual| dual.flaws.is_current);
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (egui::vec2(10.0, 2.0), 15.0);
        ui.horizontal_wrapped(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for (flaw, [one, several], tip) in parts {
                let count = ranking(document, stage, flaw).map(|ranking| ranking.flawed);
                let color = match (count, flaw) {
                    _ if !is_current => ui.visuals().weak_text_color(),
                    (Some(0), _) => theme::GOOD,
                    (_, Flaw::Tet) => theme::CAUTION,
                    _ => theme::BAD,
                };
                let text = count.map_or(format!("… {several}"), |count| counted(count, one, several));
                let link = ui.link(RichText::new(text).size(12.0).color(color).underline());
                if link.on_hover_text(format!("{tip}. Click to go to the worst.")).named(several).clicked() {
                    commands.trigger(GoToWorst::Ranked(flaw, 0));
                }
            }
        });
    });
}

pub(super) fn list(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&Document, &DocumentStage, &WorstTour)>,
) {
    let (document, stage, tour) = *open;
    let describe = |(flaw, name, number): (Flaw, &str, &str)| {
        (
            name.to_owned(),
            format!("Rank by {number}, and go to the worst. Escape comes back."),
            flaw == tour.flaw && tour.is_under_way(),
        )
    };
    if let Some((flaw, ..)) = tiles(ui, LISTS.len(), &LISTS, describe) {
        commands.trigger(GoToWorst::Ranked(flaw, 0));
    }
    if !tour.is_under_way() {
        return;
    }
    let Some(ranking) = ranking(document, stage, tour.flaw) else { return hint(ui, "Ranking…") };
    let here = ranking.worst.iter().position(|&(element, _)| Some(element) == document.scene.view.selection);
    ui.horizontal(|ui| {
        let has_next = here.is_none_or(|here| here + 1 < ranking.worst.len());
        for (label, tip, steps, is_possible) in
            [("Previous", "Shift+N", -1, here.is_some_and(|here| here > 0)), ("Next", "N", 1, has_next)]
        {
            if offer(ui, label, is_possible).on_hover_text(tip).named(&format!("{label} worst")).clicked() {
                commands.trigger(GoToWorst::Further(steps));
            }
        }
        hint(ui, LISTS[tour.flaw as usize].2);
    });
    let first = here.unwrap_or(0) / ROWS * ROWS;
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y, ui.spacing_mut().button_padding.y) =
        (1.0, 17.0, 1.0);
    for (place, &(element, value)) in ranking.worst.iter().enumerate().skip(first).take(ROWS) {
        let name = match element {
            Element::Vertex(vertex) => format!("vertex {vertex}"),
            Element::Tet(tet) => format!("tet {tet}"),
            Element::Face(face) => format!("face {face}"),
        };
        let color = if place < ranking.flawed { theme::BAD } else { ui.visuals().text_color() };
        let row = egui::Button::selectable(here == Some(place), format!("{}.  {name}", grouped(place + 1)))
            .right_text(RichText::new(signed(value)).color(color))
            .min_size(egui::vec2(ui.available_width(), 0.0));
        if ui.add(row).named(&format!("worst {}", place + 1)).clicked() {
            commands.trigger(GoToWorst::Ranked(tour.flaw, place));
        }
    }
}
