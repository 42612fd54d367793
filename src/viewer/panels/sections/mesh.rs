//! The open mesh, ways to open another, and what was found in it.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use dualvol_core::internal::mesh::{FindingExt, TetMeshExt};
use dualvol_core::internal::numbers::grouped;
use dualvol_core::mesh::Finding;

use crate::commands::OPEN;
use crate::document::{Document, DocumentStage};
use crate::files::dialogs::typed_path;
use crate::files::navigation::{Destination, Navigate};
use crate::panels::fields::{number, whole};
use crate::panels::places::Named;
use crate::panels::widgets::{button, hint};
use crate::panels::{menu, theme};
use crate::pointer::visits::GoTo;

pub(super) fn name(InMut(ui): InMut<Ui>, stage: Single<&DocumentStage>) {
    let reference = &stage.source.reference;
    ui.add(egui::Label::new(reference.name()).truncate()).on_hover_text(reference.path.display().to_string());
    hint(
        ui,
        format!("{} vertices, {} tets", grouped(stage.mesh.points().len()), grouped(stage.mesh.tets().len())),
    );
}

pub(super) fn ways_to_open(InMut(ui): InMut<Ui>, mut commands: Commands, mut typed: Local<String>) {
    ui.horizontal(|ui| {
        if ui
            .button("Open…")
            .on_hover_text("Choose a mesh, a scene or a figure")
            .named("Open button")
            .clicked()
        {
            commands.queue(OPEN.run);
        }
        let builtins = ui.menu_button("Built-in", |ui| menu::builtins(ui, &mut commands));
        builtins.response.on_hover_text("Meshes that come with dualvol").named("Built-in");
        let field =
            egui::TextEdit::singleline(&mut *typed).hint_text("or type a path").desired_width(f32::INFINITY);
        let field = ui
            .add(field)
            .on_hover_text("A path or builtin:NAME, such as builtin:grid:8; then Enter")
            .named("path");
        if field.lost_focus()
            && ui.input(|input| input.key_pressed(egui::Key::Enter))
            && !typed.trim().is_empty()
        {
            commands.trigger(Navigate(Destination::File(typed_path(&typed))));
        }
    });
}

pub(super) fn findings(InMut(ui): InMut<Ui>, mut commands: Commands, open: Single<(Entity, &DocumentStage)>) {
    let (document, stage) = *open;
    for (number, finding) in stage.mesh.findings().iter().enumerate() {
        if let Some(case) = ui.push_id((document, number), |ui| cases(ui, finding)).inner {
            let (place, element) = stage.source.place_of(finding, case);
            let is_in_a_tet = !stage.source.vertices_of(element).is_empty();
            commands.trigger(if is_in_a_tet { GoTo::Element(element) } else { GoTo::Place(place) });
        }
    }
}

/// Welding makes another mesh, so it is opened as one: unsaved nudges are asked about, and none carries over.
pub(super) fn welding(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&Document, &DocumentStage)>,
) {
    let (document, stage) = *open;
    let (label, tip) = match (stage.mesh.has_coincident_points(), stage.mesh.is_welded()) {
        (_, true) => ("Unweld", "Keep coincident points apart, as the file has them"),
        (true, _) => ("Weld", "Merge points that lie exactly on each other. The file is not changed."),
        _ => return,
    };
    if button(ui, label, tip) {
        let mut scene = Box::new(document.scene.clone());
        scene.mesh = stage.source.reference.clone();
        scene.mesh.weld ^= true;
        (scene.nudges, scene.view.selection, scene.view.isolate) = default();
        scene.view.forget_limits();
        commands.trigger(Navigate(Destination::Scene { scene, input: None }));
    }
}

/// Returns the case that the user wants to see.
fn cases(ui: &mut Ui, finding: &Finding) -> Option<usize> {
    let color = if finding.is_warning() { theme::CAUTION } else { ui.visuals().weak_text_color() };
    ui.label(RichText::new(finding.to_string()).size(12.0).color(color));
    let (count, memory) = (finding.places().len(), ui.id());
    let before = ui.data(|data| data.get_temp::<usize>(memory)).filter(|&case| case < count);
    let mut case = before;
    let is_asked = count > 0
        && ui
            .horizontal(|ui| {
                let label = if before.is_none() || count == 1 { "Fly to it" } else { "Next" };
                let is_clicked =
                    ui.small_button(label).on_hover_text("Show where it is").named("Fly to it").clicked();
                if is_clicked {
                    case = Some(before.map_or(0, |case| (case + 1) % count));
                }
                if let Some(case) = case.as_mut().filter(|_| count > 1) {
                    let mut counted = *case + 1;
                    ui.add(
                        number(ui, &mut counted, 0.25, whole)
                            .range(1..=count)
                            .suffix(format!(" of {}", grouped(count))),
                    );
                    *case = counted - 1;
                }
                is_clicked
            })
            .inner;
    case.filter(|_| is_asked || case != before)
        .inspect(|&case| _ = ui.data_mut(|data| data.insert_temp(memory, case)))
}
