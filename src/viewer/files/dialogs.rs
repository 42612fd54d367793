//! Asks for a file. Each question is an entity, and one about a document is its child.

use std::path::{Path, PathBuf};

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use dualvol_core::internal::formats::is_same_file;

use super::folders::Folders;
use super::navigation::{Destination, Navigate};
use super::output::Output;
use super::saving::Save;
use crate::document::{Document, open_document};
use crate::frame::FrameRequests;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(ask).add_observer(save_scene).add_observer(act_on_answer);
}

#[derive(Clone)]
pub(crate) enum Purpose {
    Open,
    Save { document: Entity, output: Output },
}

#[derive(Event)]
pub(crate) struct Ask {
    pub purpose: Purpose,
    /// Whether the user wants the window's own prompt, even on a desktop that has dialogs.
    pub is_typed: bool,
}

/// The desktop has file dialogs, and the window will show one for each [`FileDialog`] without a [`Prompt`].
#[derive(Resource)]
pub(crate) struct DesktopDialogs;

#[derive(Component)]
pub(crate) struct FileDialog {
    pub purpose: Purpose,
    pub suggestion: PathBuf,
}

/// On a question that the window asks itself: the path as it is being typed.
#[derive(Component)]
pub(crate) struct Prompt(pub String);

#[derive(EntityEvent)]
pub(crate) struct Answer {
    /// The question.
    pub entity: Entity,
    pub path: PathBuf,
    /// Whether the desktop's dialog gave it, which has then asked about replacing that very file.
    pub is_approved: bool,
}

/// A choice that would replace a file, and waits for the user's word.
#[derive(Component)]
pub(crate) struct OverwritePrompt {
    pub output: Output,
    pub path: PathBuf,
    /// Whether it is the mesh that is open.
    pub is_input: bool,
}

/// Saves a document to its own file, or asks for one.
#[derive(EntityEvent)]
pub(crate) struct SaveScene {
    pub entity: Entity,
}

impl FileDialog {
    pub(crate) fn prompt(&self) -> Prompt {
        Prompt(if matches!(self.purpose, Purpose::Open) {
            String::new()
        } else {
            self.suggestion.display().to_string()
        })
    }
}

/// Asks where to save this from the open document.
pub(crate) fn ask_to_save(output: Output) -> impl FnOnce(&mut World) {
    move |world| {
        if let Some(document) = open_document(world) {
            world.trigger(Ask { purpose: Purpose::Save { document, output }, is_typed: false });
        }
    }
}

/// A path as people paste it: with quotes, spaces around it, `~` or `file://`.
pub(crate) fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    let text = text.strip_prefix("file://").unwrap_or(text);
    text.strip_prefix("~/").zip(dirs::home_dir()).map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

fn ask(
    event: On<Ask>,
    mut commands: Commands,
    documents: Query<(Entity, &Document, Has<Disabled>)>,
    questions: Query<(), With<FileDialog>>,
    (folders, desktop, mut frame_requests): (
        Res<Folders>,
        Option<Res<DesktopDialogs>>,
        ResMut<FrameRequests>,
    ),
) {
    if !questions.is_empty() {
        return;
    }
    let (owner, name) = match &event.purpose {
        Purpose::Open => (None, "mesh".to_owned()),
        Purpose::Save { document, output } => {
            let Ok(owner) = documents.get(*document) else { return };
            (Some(owner), output.file_name(&owner.1.scene))
        }
    };
    let nearby = owner.or(documents.iter().find(|(.., is_shelved)| !is_shelved));
    let folder = nearby.and_then(|(_, document, _)| document.path.as_deref()).and_then(Path::parent);
    let question = FileDialog {
        purpose: event.purpose.clone(),
        suggestion: folder.unwrap_or(&folders.working).join(name),
    };
    let prompt = question.prompt();
    let mut entity = commands.spawn(question);
    entity.insert_if(prompt, || event.is_typed || desktop.is_none());
    if let Some((owner, ..)) = owner {
        entity.insert(ChildOf(owner));
    }
    frame_requests.run_another_frame();
}

fn save_scene(event: On<SaveScene>, mut commands: Commands, documents: Query<&Document, Allow<Disabled>>) {
    let (entity, output) = (event.entity, Output::Scene);
    match documents.get(entity).ok().and_then(|document| document.path.clone()) {
        Some(path) => commands.trigger(Save { entity, output, path }),
        None => {
            commands.trigger(Ask { purpose: Purpose::Save { document: entity, output }, is_typed: false })
        }
    }
}

fn act_on_answer(
    event: On<Answer>,
    mut commands: Commands,
    questions: Query<&FileDialog>,
    documents: Query<&Document, Allow<Disabled>>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let (Ok(question), chosen) = (questions.get(event.entity), &event.path) else { return };
    commands.entity(event.entity).despawn();
    frame_requests.run_another_frame();
    let Purpose::Save { document, output } = question.purpose.clone() else {
        return commands.trigger(Navigate(Destination::File(chosen.clone())));
    };
    let path = if chosen.extension().is_some() {
        chosen.clone()
    } else {
        chosen.with_extension(output.extensions()[0])
    };
    // The desktop's dialog knows nothing of inputs, nor of the names that are made from its answer.
    let inputs = documents.iter().flat_map(|document| document.scene.mesh.all_files());
    let is_input = inputs.into_iter().any(|input| is_same_file(&input, &path));
    if output.would_replace(&path) && (is_input || !event.is_approved || path != *chosen || !path.exists()) {
        commands.spawn((OverwritePrompt { output, path, is_input }, ChildOf(document)));
    } else {
        commands.trigger(Save { entity: document, output, path });
    }
}
