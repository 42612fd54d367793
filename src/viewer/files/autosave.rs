//! Writes each document's unsaved work to disk as it is made, so that it survives a crash.

use std::time::{Duration, Instant};

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use dualvol_pictures::scene::{Scene, SceneError};
use dualvol_pictures::stage::Stage;

use super::autosave_file::AutosaveFile;
use super::folders::Folders;
use super::recovery::RecoveredScene;
use crate::document::{Closing, Document, DocumentStage, Opened};
use crate::frame::{FrameRequests, FrameStart, Phase};
use crate::jobs::{Finished, Job};
use crate::notices::{Notify, Severity};

/// The time from a change to its write. A long drag is written this often, and not only at its end.
const WRITE_DELAY: Duration = Duration::from_secs(1);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(begin_autosaving)
        .add_observer(discard_autosave)
        .add_observer(warn_of_first_failure)
        .add_systems(Last, autosave_documents.in_set(Phase::StartJobs));
}

/// A document's autosave file, and what is yet to be written to it.
///
/// It is added to a document when that opens. Dropping it makes any change to the file that is still pending.
#[derive(Component)]
struct Autosave {
    file: AutosaveFile,
    /// The scene that the file holds or is about to hold. It is `None` while there is no unsaved work.
    scene: Option<Scene>,
    /// When the pending change is to be written, if there is one.
    due: Option<Instant>,
}

impl Autosave {
    /// Schedules a write if the document's unsaved work has changed, or a removal if there is none any more.
    fn note_changes(&mut self, document: &Document, stage: &Stage, now: Instant) {
        let unsaved = has_unsaved_work(document).then_some(&document.scene);
        if unsaved == self.scene.as_ref() {
            return;
        }
        match unsaved {
            Some(scene) => self.file.request_write(stage.scene_for_saving(scene)),
            None => self.file.request_removal(),
        }
        self.scene = unsaved.cloned();
        self.due.get_or_insert(now + WRITE_DELAY);
    }
}

/// The world is dropped even when the user cannot be asked anything, as at a logout or in a panic. The last
/// change is therefore written here.
impl Drop for Autosave {
    fn drop(&mut self) {
        self.file.sync().ok();
    }
}

/// Marks a job that is writing or removing an autosave file. No other starts while it exists.
#[derive(Component)]
struct AutosaveJob;

/// The result of an [`AutosaveJob`]. A failure is wrapped in it because a job's own errors are shown every
/// time.
struct AutosaveResult(Result<(), SceneError>);

/// Nudges count as work, and so do the settings of a picture. Looking around does not, nor does following a
/// lesson.
fn has_unsaved_work(document: &Document) -> bool {
    if document.has_unsaved_nudges() {
        return true;
    }
    document.lesson.is_none() && picture_settings(&document.scene) != picture_settings(&document.saved)
}

/// The scene without its nudges, and without all that changes when the user merely looks around.
fn picture_settings(scene: &Scene) -> Scene {
    let mut settings = Scene { camera: default(), nudges: default(), ..scene.clone() };
    settings.view.selection = None;
    settings.view.isolate = None;
    settings.view.explain = false;
    settings.view.eigenvector.samples = default();
    settings
}

fn begin_autosaving(
    event: On<Opened>,
    mut commands: Commands,
    recovered_scenes: Query<(Entity, &RecoveredScene)>,
    folders: Res<Folders>,
) {
    let input = event.input.as_deref();
    let restored = recovered_scenes.iter().find(|(_, recovered)| input == Some(recovered.path()));
    if let Some((recovered_entity, recovered)) = restored {
        // Restored work keeps the file that it came from, so there is no moment at which it has none.
        let autosave =
            Autosave { file: recovered.file.clone(), scene: recovered.scene.clone().ok(), due: None };
        commands.entity(recovered_entity).despawn();
        commands.entity(event.entity).insert(autosave);
    } else if let Some(folder) = &folders.autosaves {
        let autosave = Autosave { file: AutosaveFile::new(folder), scene: None, due: None };
        commands.entity(event.entity).insert(autosave);
    }
}

/// A document closes only with the user's consent, so its file is removed when its [`Autosave`] is dropped.
fn discard_autosave(event: On<Closing>, autosaves: Query<&Autosave, Allow<Disabled>>) {
    if let Ok(autosave) = autosaves.get(event.entity) {
        autosave.file.request_removal();
    }
}

fn autosave_documents(
    mut commands: Commands,
    mut documents: Query<(&Document, &DocumentStage, &mut Autosave), Allow<Disabled>>,
    running_jobs: Query<(), With<AutosaveJob>>,
    now: Res<FrameStart>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    for (document, stage, mut autosave) in &mut documents {
        autosave.note_changes(document, stage, now.0);
        let Some(due) = autosave.due else { continue };
        if due <= now.0 && running_jobs.is_empty() {
            autosave.due = None;
            let file = autosave.file.clone();
            commands.spawn((Job::new(move |_| Ok(AutosaveResult(file.sync()))), AutosaveJob));
        } else {
            frame_requests.keep_ticking();
        }
    }
}

/// Warns when autosaving starts to fail, and not again until it has worked in between.
fn warn_of_first_failure(
    event: On<Finished<AutosaveResult>>,
    mut commands: Commands,
    mut was_failing: Local<bool>,
) {
    let Some(AutosaveResult(Err(cause))) = &event.value else {
        *was_failing = false;
        return;
    };
    if !*was_failing {
        let text = format!("Unsaved work cannot be kept safe from a crash: {cause}");
        commands.trigger(Notify(Severity::Warning, text));
    }
    *was_failing = true;
}
