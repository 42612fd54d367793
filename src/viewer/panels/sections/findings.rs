//! Lists what was found in the mesh when it was read, and flies the camera to each case of a finding.

use bevy::prelude::*;
use bevy_egui::egui::{RichText, Ui};
use dualvol_core::internal::mesh::FindingExt;
use dualvol_core::internal::numbers::with_commas;
use dualvol_core::mesh::Finding;

use crate::document::DocumentStage;
use crate::panels::fields::{no_decimals, number_field};
use crate::panels::theme;
use crate::panels::widget_rects::Named;
use crate::pointer::visits::GoTo;

pub(super) fn show(InMut(ui): InMut<Ui>, mut commands: Commands, open: Single<(Entity, &DocumentStage)>) {
    let (document, stage) = *open;
    for (index, finding) in stage.mesh.findings().iter().enumerate() {
        // The id includes the document, so that the case last visited is forgotten when another mesh opens.
        let Some(case) = ui.push_id((document, index), |ui| show_finding(ui, finding)).inner else {
            continue;
        };
        let (point, element) = stage.source.locate_finding(finding, case);
        let is_in_a_tet = !stage.source.vertices_of(element).is_empty();
        commands.trigger(if is_in_a_tet { GoTo::Element(element) } else { GoTo::Point(point) });
    }
}

/// Returns the case that the user asks to see. egui's memory keeps the last one, under the id of `ui`.
fn show_finding(ui: &mut Ui, finding: &Finding) -> Option<usize> {
    let color = if finding.is_warning() { theme::CAUTION } else { ui.visuals().weak_text_color() };
    ui.label(RichText::new(finding.to_string()).size(12.0).color(color));
    let case_count = finding.indices().len();
    if case_count == 0 {
        return None;
    }

    let id = ui.id();
    let last_visited = ui.data(|data| data.get_temp::<usize>(id)).filter(|&case| case < case_count);
    let case = ui.horizontal(|ui| case_controls(ui, last_visited, case_count)).inner?;
    ui.data_mut(|data| data.insert_temp(id, case));
    Some(case)
}

/// A button for the next case and, once one of several has been visited, a field for its number.
/// Returns the case that the user asks to see.
fn case_controls(ui: &mut Ui, last_visited: Option<usize>, case_count: usize) -> Option<usize> {
    let label = if last_visited.is_none() || case_count == 1 { "Fly to it" } else { "Next" };
    let is_clicked = ui.small_button(label).on_hover_text("Show where it is").named("Fly to it").clicked();
    let mut case = match last_visited {
        Some(last) if is_clicked => (last + 1) % case_count,
        Some(last) => last,
        None if is_clicked => 0,
        None => return None,
    };

    if case_count > 1 {
        // The user counts from 1.
        let mut number = case + 1;
        let suffix = format!(" of {}", with_commas(case_count));
        ui.add(number_field(ui, &mut number, 0.25, no_decimals).range(1..=case_count).suffix(suffix));
        case = number - 1;
    }
    (is_clicked || Some(case) != last_visited).then_some(case)
}
