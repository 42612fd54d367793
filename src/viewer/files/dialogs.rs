//! Asks the user for a path, and then opens or saves that file.
//!
//! Each dialog is an entity. The window shows it as the desktop's own dialog, or the panels as a text prompt.

use std::path::{Path, PathBuf};

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use dualvol_core::internal::formats::is_same_file;

use super::folders::Folders;
use super::navigation::{Destination, Navigate};
use super::output::Output;
use super::saving::SaveFile;
use crate::document::{Document, open_document};
use crate::frame::FrameRequests;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(open_dialog).add_observer(save_scene).add_observer(act_on_answer);
}

/// What a path is asked for.
#[derive(Clone)]
pub(crate) enum DialogPurpose {
    Open,
    SaveFile { document: Entity, output: Output },
}

/// Opens a file dialog, unless one is open already.
#[derive(Event)]
pub(crate) struct AskForPath {
    pub purpose: DialogPurpose,
    /// Whether the user wants the window's own text prompt, even on a desktop that has dialogs.
    pub wants_text_prompt: bool,
}

/// Exists if the desktop has file dialogs. The window then shows one for each [`FileDialog`] without a
/// [`PathPrompt`].
#[derive(Resource)]
pub(crate) struct DesktopDialogs;

/// A file dialog that waits for its [`PathChosen`]. Despawning its entity cancels it.
///
/// A dialog for saving is a child of its document, and a dialog for opening has no parent.
#[derive(Component)]
pub(crate) struct FileDialog {
    pub purpose: DialogPurpose,
    /// The folder that the dialog starts in, joined with the file name that it suggests.
    pub suggestion: PathBuf,
}

/// The path as it is being typed. Adding it to a [`FileDialog`] makes the panels show a text prompt, in place
/// of the desktop's dialog.
#[derive(Component)]
pub(crate) struct PathPrompt(pub String);

/// The user has chosen a path in a [`FileDialog`].
#[derive(EntityEvent)]
pub(crate) struct PathChosen {
    /// The dialog.
    pub entity: Entity,
    pub path: PathBuf,
    /// Whether the path comes from the desktop's dialog, which has already asked about replacing that very
    /// file.
    pub is_overwrite_approved: bool,
}

/// A save that would replace a file, and waits for the user's consent.
///
/// Its entity is a child of the document, and the panels show the question until that entity is despawned.
#[derive(Component)]
pub(crate) struct OverwritePrompt {
    pub output: Output,
    pub path: PathBuf,
    /// Whether the file belongs to a mesh that is open.
    pub is_open_mesh: bool,
}

/// Saves a document to its own scene file, or asks for a path if it has none.
#[derive(EntityEvent)]
pub(crate) struct SaveScene {
    /// The document.
    pub entity: Entity,
}

impl FileDialog {
    /// The text prompt for this dialog, with the text that it starts with.
    pub(crate) fn initial_prompt(&self) -> PathPrompt {
        match self.purpose {
            DialogPurpose::Open => PathPrompt(String::new()),
            DialogPurpose::SaveFile { .. } => PathPrompt(self.suggestion.display().to_string()),
        }
    }
}

/// A command that asks where to save this output of the open document.
pub(crate) fn ask_to_save(output: Output) -> impl FnOnce(&mut World) {
    move |world| {
        if let Some(document) = open_document(world) {
            world.trigger(AskForPath {
                purpose: DialogPurpose::SaveFile { document, output },
                wants_text_prompt: false,
            });
        }
    }
}

/// Reads a path as people paste it: in quotes, with spaces around it, or starting with `~/` or `file://`.
pub(crate) fn parse_typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    let text = text.strip_prefix("file://").unwrap_or(text);
    if let Some(below_home) = text.strip_prefix("~/")
        && let Some(home) = dirs::home_dir()
    {
        return home.join(below_home);
    }
    text.into()
}

/// Every document, and whether it is suspended behind a lesson.
type AllDocuments<'w, 's> = Query<'w, 's, (Entity, &'static Document, Has<Disabled>)>;

fn open_dialog(
    event: On<AskForPath>,
    mut commands: Commands,
    documents: AllDocuments,
    open_dialogs: Query<(), With<FileDialog>>,
    folders: Res<Folders>,
    desktop_dialogs: Option<Res<DesktopDialogs>>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    if !open_dialogs.is_empty() {
        return;
    }
    let Some(suggestion) = suggested_path(&event.purpose, &documents, &folders) else { return };
    let dialog = FileDialog { purpose: event.purpose.clone(), suggestion };
    let prompt = dialog.initial_prompt();

    let mut dialog = commands.spawn(dialog);
    if event.wants_text_prompt || desktop_dialogs.is_none() {
        dialog.insert(prompt);
    }
    if let DialogPurpose::SaveFile { document, .. } = event.purpose {
        dialog.insert(ChildOf(document));
    }
    frame_requests.run_another_frame();
}

/// A path beside the document's scene file, or else in the working folder. It is `None` if the document that
/// is to be saved has closed.
fn suggested_path(purpose: &DialogPurpose, documents: &AllDocuments, folders: &Folders) -> Option<PathBuf> {
    match purpose {
        DialogPurpose::Open => {
            let open = documents.iter().find(|&(_, _, is_suspended)| !is_suspended);
            let folder = open.and_then(|(_, document, _)| scene_folder(document));
            Some(folder.unwrap_or(&folders.working).join("mesh"))
        }
        DialogPurpose::SaveFile { document, output } => {
            let (_, document, _) = documents.get(*document).ok()?;
            let folder = scene_folder(document).unwrap_or(&folders.working);
            Some(folder.join(output.suggested_name(&document.scene)))
        }
    }
}

fn scene_folder(document: &Document) -> Option<&Path> {
    document.path.as_ref()?.parent()
}

fn save_scene(event: On<SaveScene>, mut commands: Commands, documents: Query<&Document, Allow<Disabled>>) {
    if let Ok(document) = documents.get(event.entity)
        && let Some(path) = &document.path
    {
        commands.trigger(SaveFile { entity: event.entity, output: Output::Scene, path: path.clone() });
    } else {
        let purpose = DialogPurpose::SaveFile { document: event.entity, output: Output::Scene };
        commands.trigger(AskForPath { purpose, wants_text_prompt: false });
    }
}

fn act_on_answer(
    answer: On<PathChosen>,
    mut commands: Commands,
    dialogs: Query<&FileDialog>,
    documents: Query<&Document, Allow<Disabled>>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let Ok(dialog) = dialogs.get(answer.entity) else { return };
    commands.entity(answer.entity).despawn();
    frame_requests.run_another_frame();

    match dialog.purpose.clone() {
        DialogPurpose::Open => commands.trigger(Navigate(Destination::File(answer.path.clone()))),
        DialogPurpose::SaveFile { document, output } => {
            let path = with_default_extension(&answer.path, &output);
            let is_open_mesh = is_open_mesh_file(&path, &documents);
            // The desktop's dialog does not know that a file is the open mesh, so its approval is not enough.
            if output.would_replace(&path) && (is_open_mesh || !approves_replacing(&answer, &path)) {
                commands.spawn((OverwritePrompt { output, path, is_open_mesh }, ChildOf(document)));
            } else {
                commands.trigger(SaveFile { entity: document, output, path });
            }
        }
    }
}

fn with_default_extension(path: &Path, output: &Output) -> PathBuf {
    if path.extension().is_some() { path.to_owned() } else { path.with_extension(output.default_extension()) }
}

fn is_open_mesh_file(path: &Path, documents: &Query<&Document, Allow<Disabled>>) -> bool {
    let mut inputs = documents.iter().flat_map(|document| document.scene.mesh.all_files());
    inputs.any(|input| is_same_file(&input, path))
}

/// Whether the desktop's dialog has asked about replacing `path`. It knows nothing of the names that are made
/// from its answer, by adding an extension or the number of a frame.
fn approves_replacing(answer: &PathChosen, path: &Path) -> bool {
    answer.is_overwrite_approved && answer.path == path && path.exists()
}
