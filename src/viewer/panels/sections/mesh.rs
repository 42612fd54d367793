//! The Mesh section: the open mesh's name and size, the ways to open another, and welding.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::internal::numbers::with_commas;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::scene::{MeshReference, Scene};

use crate::actions::OPEN;
use crate::document::{Document, DocumentStage};
use crate::files::dialogs::parse_typed_path;
use crate::files::navigation::{Destination, Navigate};
use crate::panels::menu::builtin_items;
use crate::panels::widget_rects::Named;
use crate::panels::widgets::{button, hint, is_submitted};

pub(super) fn name_and_size(InMut(ui): InMut<Ui>, stage: Single<&DocumentStage>) {
    let reference = &stage.source.reference;
    ui.add(egui::Label::new(reference.name()).truncate()).on_hover_text(reference.path.display().to_string());

    let vertex_count = with_commas(stage.mesh.points().len());
    let tet_count = with_commas(stage.mesh.tets().len());
    hint(ui, format!("{vertex_count} vertices, {tet_count} tets"));
}

/// A button for the file dialog, a menu of the built-in meshes, and a field for a path.
pub(super) fn ways_to_open(InMut(ui): InMut<Ui>, mut commands: Commands, mut typed: Local<String>) {
    ui.horizontal(|ui| {
        let open_button = ui.button("Open…").on_hover_text("Choose a mesh, a scene or a figure");
        if open_button.named("Open button").clicked() {
            commands.queue(OPEN.run);
        }

        let builtins = ui.menu_button("Built-in", |ui| builtin_items(ui, &mut commands));
        builtins.response.on_hover_text("Meshes that come with dualvol").named("Built-in");

        let editor =
            egui::TextEdit::singleline(&mut *typed).hint_text("or type a path").desired_width(f32::INFINITY);
        let tip = "A path or builtin:NAME, such as builtin:grid:8; then Enter";
        let field = ui.add(editor).on_hover_text(tip).named("path");
        if is_submitted(ui, &field) && !typed.trim().is_empty() {
            commands.trigger(Navigate(Destination::File(parse_typed_path(&typed))));
        }
    });
}

/// Offers to weld a mesh that has coincident points, or to undo the welding.
///
/// Either makes another mesh, so it is opened as one, and the user is asked about unsaved nudges.
pub(super) fn weld_button(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(&Document, &DocumentStage)>,
) {
    let (document, stage) = *open;
    let is_clicked = if stage.mesh.is_welded() {
        button(ui, "Unweld", "Keep coincident points apart, as the file has them")
    } else if stage.mesh.has_coincident_points() {
        button(ui, "Weld", "Merge points that lie exactly on each other. The file is not changed.")
    } else {
        false
    };
    if is_clicked {
        let scene = Box::new(with_welding_toggled(&document.scene, &stage.source.reference));
        commands.trigger(Navigate(Destination::Scene { scene, input: None }));
    }
}

/// The scene for the same mesh welded the other way. Nudges and the selection do not carry over to it.
fn with_welding_toggled(scene: &Scene, mesh: &MeshReference) -> Scene {
    let mut scene = scene.clone();
    scene.mesh = mesh.clone();
    scene.mesh.weld = !mesh.weld;
    scene.nudges = Nudges::default();
    scene.view.selection = None;
    scene.view.isolate = None;
    scene.view.clear_range_and_filter();
    scene
}
