//! The questions that block the window until they are answered.
//!
//! Each question belongs to an entity, and despawning that entity withdraws it.

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use bevy_egui::egui::{self, Context, Key, RichText, Ui};

use super::theme;
use super::widget_rects::Named;
use super::widgets::{button, hint};
use crate::document::Document;
use crate::files::dialogs::{
    DialogPurpose, FileDialog, OverwritePrompt, PathChosen, PathPrompt, SaveScene, parse_typed_path,
};
use crate::files::navigation::Navigation;
use crate::files::saving::SaveFile;
use crate::frame::{FrameRequests, Gui};

/// Shows a modal window. Returns whether the user dismissed it with Escape or a click outside.
fn modal(context: &Context, title: &str, add_contents: impl FnOnce(&mut Ui)) -> bool {
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(16);
    let shown = egui::Modal::new(title.to_owned().into()).frame(frame).show(context, |ui| {
        ui.set_width(440.0);
        ui.spacing_mut().item_spacing.y = 10.0;
        ui.label(RichText::new(title).font(theme::bold(15.0)));
        add_contents(ui);
    });
    shown.should_close()
}

/// Asks whether to save the nudges that a navigation would lose.
/// Their document may be waiting behind a lesson.
pub(super) fn ask_about_unsaved_nudges(
    mut commands: Commands,
    gui: Res<Gui>,
    navigation: Single<(Entity, &mut Navigation)>,
    documents: Query<&Document, Allow<Disabled>>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let (navigation_entity, mut navigation) = navigation.into_inner();
    let Some(document_entity) = navigation.document_at_risk else { return };
    let Ok(document) = documents.get(document_entity) else { return };

    let mut is_staying = false;
    let is_dismissed = modal(&gui, "Save the nudges?", |ui| {
        let name = document.scene.mesh.name();
        ui.label(format!(
            "{name} has nudges that no scene file holds yet. The mesh's own file is never changed."
        ));
        ui.horizontal(|ui| {
            if button(ui, "Save", "Save the scene, then go on") {
                commands.trigger(SaveScene { entity: document_entity });
            }
            if button(ui, "Discard", "Go on, and lose the nudges") {
                navigation.allow_discarding(document_entity, document.scene.nudges.clone());
                frame_requests.run_another_frame();
            }
            is_staying = button(ui, "Stay", "Keep this scene open");
        });
    });

    if is_staying || is_dismissed {
        commands.entity(navigation_entity).despawn();
        frame_requests.run_another_frame();
    }
}

/// The words of the prompt for a path.
struct PathPromptText {
    title: String,
    /// The label of the button that accepts the path.
    accept_label: &'static str,
    /// The hint that says which paths will do.
    help: String,
}

impl PathPromptText {
    fn for_purpose(purpose: &DialogPurpose) -> Self {
        match purpose {
            DialogPurpose::Open => Self {
                title: "Open".to_owned(),
                accept_label: "Open",
                help: "A mesh, a scene, a PNG that dualvol made, or builtin:NAME".to_owned(),
            },
            DialogPurpose::SaveFile { output, .. } => Self {
                title: format!("Save: {}", output.label()),
                accept_label: "Save",
                help: format!("Ending in .{}", output.extensions().join(" or .")),
            },
        }
    }
}

/// Lets the user type a path, in place of choosing it in the system's file dialog.
pub(super) fn ask_for_path(
    mut commands: Commands,
    gui: Res<Gui>,
    dialog: Single<(Entity, &FileDialog, &mut PathPrompt)>,
) {
    let (entity, dialog, mut prompt) = dialog.into_inner();
    let text = PathPromptText::for_purpose(&dialog.purpose);

    let mut is_accepted = false;
    let mut is_cancelled = false;
    let is_dismissed = modal(&gui, &text.title, |ui| {
        let field = egui::TextEdit::singleline(&mut prompt.0).desired_width(f32::INFINITY);
        let field = ui.add(field).named("path prompt");
        is_accepted = ui.input(|input| input.key_pressed(Key::Enter));
        field.request_focus();
        hint(ui, &text.help);
        ui.horizontal(|ui| {
            is_accepted |= button(ui, text.accept_label, "Use this path (Enter)");
            is_cancelled = button(ui, "Cancel", "Go back (Escape)");
        });
    });

    if is_accepted && !prompt.0.trim().is_empty() {
        commands.trigger(PathChosen {
            entity,
            path: parse_typed_path(&prompt.0),
            is_overwrite_approved: false,
        });
    } else if is_dismissed || is_cancelled {
        commands.entity(entity).despawn();
    }
}

/// Asks whether a save may write over a file that exists.
pub(super) fn confirm_overwrite(
    mut commands: Commands,
    gui: Res<Gui>,
    prompts: Query<(Entity, &OverwritePrompt, &ChildOf)>,
) {
    let Some((entity, prompt, child_of)) = prompts.iter().next() else { return };
    let OverwritePrompt { output, path, is_open_mesh } = prompt;
    let conflict = if *is_open_mesh { "is the mesh that is open." } else { "exists already." };

    let mut is_replacing = false;
    let mut is_keeping = false;
    let is_dismissed = modal(&gui, "Replace the file?", |ui| {
        ui.label(format!("{} {conflict}", path.display()));
        ui.horizontal(|ui| {
            is_replacing = button(ui, "Replace", "Write over it");
            is_keeping = button(ui, "Keep", "Leave it as it is");
        });
    });

    if is_replacing {
        commands.trigger(SaveFile { entity: child_of.parent(), output: output.clone(), path: path.clone() });
    }
    if is_replacing || is_keeping || is_dismissed {
        commands.entity(entity).despawn();
    }
}
