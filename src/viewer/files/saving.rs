//! Writes the files that the user asks for, one after another, in the background.

use std::path::{Path, PathBuf};

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::stage::Stage;

use super::folders::Folders;
use super::output::Output;
use crate::document::{Document, DocumentStage};
use crate::frame::Phase;
use crate::jobs::{Finished, Job, ProgressBar};
use crate::notices::{Notify, Severity};
use crate::picture::Viewport;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(queue_save)
        .add_observer(take_screenshot)
        .add_observer(finish_save)
        .add_systems(Last, start_oldest_save.in_set(Phase::StartJobs));
}

/// Asks for a file to be written from a document as it is now.
#[derive(EntityEvent)]
pub(crate) struct SaveFile {
    /// The document.
    pub entity: Entity,
    pub output: Output,
    pub path: PathBuf,
}

/// Saves the picture under the first free name in the working folder, so it never asks and never overwrites.
#[derive(Event)]
pub(crate) struct TakeScreenshot;

/// A scene file has been written to this path.
#[derive(Event)]
pub(crate) struct SceneSaved(pub PathBuf);

/// A file was not written, because of an error or because the user cancelled it.
#[derive(Event)]
pub(crate) struct SaveFailed;

/// A file that is yet to be written, with copies of everything that goes into it.
///
/// It is an entity of its own and no document's child, so the file is written even if its document closes.
/// When its turn comes the entity gets a [`Job`], and it is despawned when that job ends.
#[derive(Component)]
pub(crate) struct SaveRequest {
    /// Later requests have greater numbers.
    number: u64,
    document: Entity,
    output: Output,
    path: PathBuf,
    scene: Scene,
    stage: Stage,
}

/// The result of a job that has written the file of a [`SaveRequest`].
struct FileWritten;

fn queue_save(
    event: On<SaveFile>,
    mut commands: Commands,
    documents: Query<(&Document, &DocumentStage), Allow<Disabled>>,
    viewport: Res<Viewport>,
    mut request_count: Local<u64>,
) {
    let Ok((document, stage)) = documents.get(event.entity) else { return };
    let mut scene = document.scene.clone();
    if matches!(event.output, Output::Screenshot) {
        scene.image.size = viewport.pixel_size().map(|side| side.max(1));
        scene.image.crop = false;
    }

    *request_count += 1;
    commands.spawn(SaveRequest {
        number: *request_count,
        document: event.entity,
        output: event.output.clone(),
        path: event.path.clone(),
        scene,
        stage: Stage::clone(stage),
    });
}

fn take_screenshot(
    _: On<TakeScreenshot>,
    mut commands: Commands,
    open: Single<(Entity, &Document)>,
    save_requests: Query<&SaveRequest>,
    folders: Res<Folders>,
) {
    let (entity, document) = *open;
    let stem = document.scene.mesh.stem();
    let is_free = |path: &Path| !path.exists() && save_requests.iter().all(|request| request.path != path);
    for number in 1.. {
        let path = folders.working.join(format!("{stem}-{number:03}.png"));
        if is_free(&path) {
            commands.trigger(SaveFile { entity, output: Output::Screenshot, path });
            break;
        }
    }
}

/// Only the oldest request ever has a job, so files are written in the order in which they were asked for.
fn start_oldest_save(mut commands: Commands, save_requests: Query<(Entity, &SaveRequest, Has<Job>)>) {
    let oldest = save_requests.iter().min_by_key(|(_, request, _)| request.number);
    let Some((entity, request, is_running)) = oldest else { return };
    if is_running {
        return;
    }
    let file_name = request.path.file_name().unwrap_or_default();
    let bar = ProgressBar { label: format!("{}: ", file_name.display()), rank: ProgressBar::SAVING_RANK };
    commands.entity(entity).insert((writing_job(request), bar));
}

fn writing_job(request: &SaveRequest) -> Job {
    let output = request.output.clone();
    let path = request.path.clone();
    let scene = request.scene.clone();
    let stage = request.stage.clone();
    Job::new(move |progress| {
        output.write(&path, &scene, stage, progress)?;
        Ok(FileWritten)
    })
}

fn finish_save(
    event: On<Finished<FileWritten>>,
    mut commands: Commands,
    save_requests: Query<&SaveRequest>,
    mut documents: Query<&mut Document, Allow<Disabled>>,
) {
    if event.value.is_some()
        && let Ok(request) = save_requests.get(event.entity)
    {
        let written = request.output.first_file(&request.path);
        commands.trigger(Notify(Severity::Done, format!("Saved {}", written.display())));
        if matches!(request.output, Output::Scene) {
            commands.trigger(SceneSaved(request.path.clone()));
            mark_as_saved(request, &mut documents);
        }
    } else {
        commands.trigger(SaveFailed);
    }
}

/// Tells the request's document, if it is still open, which scene is now on disk and where.
fn mark_as_saved(request: &SaveRequest, documents: &mut Query<&mut Document, Allow<Disabled>>) {
    if let Ok(mut document) = documents.get_mut(request.document) {
        document.saved = request.scene.clone();
        document.path = Some(request.path.clone());
    }
}
