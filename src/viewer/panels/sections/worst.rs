//! What is wrong with the mesh: a line that counts its flaws, and the Worst section, which ranks them.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Ui};
use dualvol_core::centers::Method;
use dualvol_core::internal::numbers::{counted, three_digits_true_minus, with_commas};
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::requests::Flaw;
use dualvol_pictures::stage::flaws::{POOR_ANGLE, RankedElement, Ranking};

use crate::document::{Document, DocumentStage};
use crate::panels::theme;
use crate::panels::widget_rects::Named;
use crate::panels::widgets::{GridButton, button_enabled_if, button_grid, hint};
use crate::pointer::visits::{GoToWorst, Visits, ranking};

const ROWS_PER_PAGE: usize = 4;
/// The flaws that every dual is ranked for. A comparison is also ranked by its differences.
const RANKED_FLAWS: [Flaw; 5] = [Flaw::Cell, Flaw::Tensor, Flaw::Weight, Flaw::Tet, Flaw::Face];

/// One of the counts in the line under the mesh's name.
struct FlawCounter {
    flaw: Flaw,
    singular: &'static str,
    plural: &'static str,
    tip: String,
    /// The colour of a count that is not zero.
    alert_color: Color32,
}

impl FlawCounter {
    fn all(method: Method) -> [Self; 4] {
        [
            Self {
                flaw: Flaw::Cell,
                singular: "negative cell",
                plural: "negative cells",
                tip: format!("Cells of negative volume under {method}"),
                alert_color: theme::BAD,
            },
            Self {
                flaw: Flaw::Tensor,
                singular: "indefinite tensor",
                plural: "indefinite tensors",
                tip: format!("Tensors with a negative eigenvalue under {method}"),
                alert_color: theme::BAD,
            },
            Self {
                flaw: Flaw::Weight,
                singular: "negative weight",
                plural: "negative weights",
                tip: format!("Edges whose weight is below zero under {method}"),
                alert_color: theme::CAUTION,
            },
            Self {
                flaw: Flaw::Tet,
                singular: "poor tet",
                plural: "poor tets",
                tip: format!("Tets with a dihedral angle under {POOR_ANGLE}°"),
                alert_color: theme::CAUTION,
            },
        ]
    }

    /// Shows the count as a link, which is faint unless `is_current`. Returns whether it was clicked.
    fn show(&self, ui: &mut Ui, count: Option<usize>, is_current: bool) -> bool {
        let color = if !is_current {
            ui.visuals().weak_text_color()
        } else if count == Some(0) {
            theme::GOOD
        } else {
            self.alert_color
        };
        let text = match count {
            Some(count) => counted(count, self.singular, self.plural),
            None => format!("… {}", self.plural),
        };
        let link = ui.link(RichText::new(text).size(12.0).color(color).underline());
        link.on_hover_text(format!("{}. Click to go to the worst.", self.tip)).named(self.plural).clicked()
    }
}

/// The line of counts under the mesh's name.
pub(super) fn summary(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&Document, &DocumentStage)>,
) {
    let (document, stage) = *open;
    let method = document.scene.leading_method();
    let is_current = stage.dual(document.scene.recipe(method)).is_some_and(|dual| dual.flaws.is_current);

    ui.scope(|ui| {
        let spacing = ui.spacing_mut();
        spacing.item_spacing = egui::vec2(10.0, 2.0);
        spacing.interact_size.y = 15.0;
        ui.horizontal_wrapped(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for counter in FlawCounter::all(method) {
                let count = ranking(document, stage, counter.flaw).map(|ranking| ranking.flawed_count);
                if counter.show(ui, count, is_current) {
                    commands.trigger(GoToWorst::Ranked(counter.flaw, 0));
                }
            }
        });
    });
}

/// The Worst section: a button for each ranking and, while the user tours one, a page of it.
pub(super) fn list(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&Document, &DocumentStage, &Visits)>,
) {
    let (document, stage, tour) = *open;
    let describe = |flaw: Flaw| GridButton {
        label: flaw.name().to_owned(),
        tip: format!("{}. Click to go to the worst; Escape comes back.", flaw.about()),
        is_selected: flaw == tour.flaw && tour.is_visiting(),
    };
    if let Some(flaw) = button_grid(ui, RANKED_FLAWS.len(), &RANKED_FLAWS, describe) {
        commands.trigger(GoToWorst::Ranked(flaw, 0));
    }
    let is_comparing = !document.scene.compared_recipes().is_empty();
    if is_comparing {
        difference_button(ui, &mut commands, ranking(document, stage, Flaw::Difference));
    }
    if !tour.is_visiting() || (tour.flaw == Flaw::Difference && !is_comparing) {
        return;
    }

    let Some(ranking) = ranking(document, stage, tour.flaw) else {
        hint(ui, "Ranking…");
        return;
    };
    let selection = document.scene.view.selection;
    let selected_rank = ranking.worst.iter().position(|ranked| Some(ranked.element) == selection);
    ui.horizontal(|ui| {
        step_buttons(ui, &mut commands, selected_rank, ranking.worst.len());
        hint(ui, tour.flaw.about().trim_start_matches("By "));
    });
    if let Some(rank) = ranking_page(ui, ranking, selected_rank) {
        commands.trigger(GoToWorst::Ranked(tour.flaw, rank));
    }
}

/// Leads to where the compared methods differ most. `ranking` is `None` until that has been found.
fn difference_button(ui: &mut Ui, commands: &mut Commands, ranking: Option<&Ranking>) {
    if ranking.is_some_and(|ranking| ranking.worst.is_empty()) {
        hint(ui, "These methods give the same cells everywhere.");
        return;
    }
    let label = "Go to where they differ most";
    let tip = "A section through the cell that differs most, in every pane. Escape comes back.";
    if button_enabled_if(ui, label, ranking.is_some()).on_hover_text(tip).named(label).clicked() {
        commands.trigger(GoToWorst::Ranked(Flaw::Difference, 0));
    }
}

fn step_buttons(ui: &mut Ui, commands: &mut Commands, selected_rank: Option<usize>, rank_count: usize) {
    let has_previous = selected_rank.is_some_and(|rank| rank > 0);
    let previous = button_enabled_if(ui, "Previous", has_previous).on_hover_text("Shift+N");
    if previous.named("Previous worst").clicked() {
        commands.trigger(GoToWorst::Further(-1));
    }

    let has_next = selected_rank.is_none_or(|rank| rank + 1 < rank_count);
    let next = button_enabled_if(ui, "Next", has_next).on_hover_text("N");
    if next.named("Next worst").clicked() {
        commands.trigger(GoToWorst::Further(1));
    }
}

/// Shows the page of the ranking that has the selection, or else the first.
/// Returns the rank that was clicked.
fn ranking_page(ui: &mut Ui, ranking: &Ranking, selected_rank: Option<usize>) -> Option<usize> {
    let spacing = ui.spacing_mut();
    spacing.item_spacing.y = 1.0;
    spacing.interact_size.y = 17.0;
    spacing.button_padding.y = 1.0;

    let first_rank = selected_rank.unwrap_or(0) / ROWS_PER_PAGE * ROWS_PER_PAGE;
    let mut clicked = None;
    for (rank, &RankedElement { element, measure }) in
        ranking.worst.iter().enumerate().skip(first_rank).take(ROWS_PER_PAGE)
    {
        let label = format!("{}.  {element}", with_commas(rank + 1));
        let color = if rank < ranking.flawed_count { theme::BAD } else { ui.visuals().text_color() };
        let row = egui::Button::selectable(selected_rank == Some(rank), label)
            .right_text(RichText::new(three_digits_true_minus(measure)).color(color))
            .min_size(egui::vec2(ui.available_width(), 0.0));
        if ui.add(row).named(&format!("worst {}", rank + 1)).clicked() {
            clicked = Some(rank);
        }
    }
    clicked
}
