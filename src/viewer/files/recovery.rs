//! Keeps unsaved work on disk as it is made, and offers what an earlier run left behind.

use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use dualvol_pictures::scene::{Scene, SceneError, file};

use super::folders::Folders;
use super::slot::Slot;
use crate::document::{Closing, Document, DocumentStage, Opened};
use crate::frame::{FrameRequests, FrameStart, Phase};
use crate::jobs::{Finished, Job};
use crate::notices::{Notify, Severity};

/// From a change to its write. A long drag is written this often, and not only at its end.
const DELAY: Duration = Duration::from_secs(1);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, look_for_work)
        .add_observer(offer)
        .add_observer(begin_keeping)
        .add_observer(stop_keeping)
        .add_observer(warn_once)
        .add_systems(Last, keep.in_set(Phase::Start));
}

/// Work that was left behind. Despawning it leaves the work for the next start.
#[derive(Component, Clone)]
pub(crate) struct RecoveredScene {
    slot: Slot,
    /// Or why it cannot be read.
    pub scene: Result<Scene, SceneError>,
    pub written: SystemTime,
}

impl RecoveredScene {
    pub(crate) fn path(&self) -> &Path {
        self.slot.path()
    }

    pub(crate) fn discard(&self) {
        self.slot.want(None);
        self.slot.sync().ok();
    }
}

/// On a document.
#[derive(Component)]
struct Keeper {
    slot: Slot,
    /// The scene that the slot was last given.
    kept: Option<Scene>,
    due: Option<Instant>,
}

/// The world is dropped even where nothing can be asked, as at a logout or in a panic.
impl Drop for Keeper {
    fn drop(&mut self) {
        self.slot.sync().ok();
    }
}

/// On a job.
#[derive(Component)]
struct Keeping;

struct Kept(Result<(), SceneError>);

/// Nudges are work, and so is a picture that has been set up. Looking around is not, nor is following a lesson.
fn has_unsaved_work(document: &Document) -> bool {
    let set_up = |scene: &Scene| {
        let mut scene = Scene { camera: default(), nudges: default(), ..scene.clone() };
        (scene.view.selection, scene.view.isolate, scene.view.eigenvector.samples) = default();
        scene
    };
    document.has_unsaved_nudges()
        || (document.lesson.is_none() && set_up(&document.scene) != set_up(&document.saved))
}

fn look_for_work(mut commands: Commands, folders: Res<Folders>) {
    let Some(folder) = folders.unsaved.clone() else { return };
    let read = |slot: Slot| RecoveredScene {
        scene: file::read(slot.path())
            .and_then(|scene| scene.ok_or_else(|| SceneError::new("it cannot be opened"))),
        written: slot.path().metadata().and_then(|found| found.modified()).unwrap_or(SystemTime::UNIX_EPOCH),
        slot,
    };
    commands.spawn(Job::new(move |_| {
        Ok(Slot::left_behind(&folder).into_iter().map(read).collect::<Vec<RecoveredScene>>())
    }));
}

fn offer(mut event: On<Finished<Vec<RecoveredScene>>>, mut commands: Commands) {
    commands.spawn_batch(event.value.take().unwrap_or_default());
}

/// Restored work goes on in the file that it came from, so there is no moment at which it has none.
fn begin_keeping(
    event: On<Opened>,
    mut commands: Commands,
    offers: Query<(Entity, &RecoveredScene)>,
    folders: Res<Folders>,
) {
    let keeper = match offers.iter().find(|(_, offer)| event.input.as_deref() == Some(offer.path())) {
        Some((entity, offer)) => {
            commands.entity(entity).despawn();
            Keeper { slot: offer.slot.clone(), kept: offer.scene.clone().ok(), due: None }
        }
        None => {
            let Some(folder) = &folders.unsaved else { return };
            Keeper { slot: Slot::new(folder), kept: None, due: None }
        }
    };
    commands.entity(event.entity).insert(keeper);
}

fn stop_keeping(event: On<Closing>, keepers: Query<&Keeper, Allow<Disabled>>) {
    keepers.get(event.entity).into_iter().for_each(|keeper| keeper.slot.want(None));
}

fn keep(
    mut commands: Commands,
    mut documents: Query<(&Document, &DocumentStage, &mut Keeper), Allow<Disabled>>,
    writes: Query<(), With<Keeping>>,
    (now, mut frame_requests): (Res<FrameStart>, ResMut<FrameRequests>),
) {
    for (document, stage, mut keeper) in &mut documents {
        let wanted = has_unsaved_work(document).then_some(&document.scene);
        if wanted != keeper.kept.as_ref() {
            keeper.slot.want(wanted.map(|scene| stage.pinned_down(scene)));
            keeper.kept = wanted.cloned();
            keeper.due.get_or_insert(now.0 + DELAY);
        }
        if keeper.due.take_if(|due| *due <= now.0 && writes.is_empty()).is_some() {
            let slot = keeper.slot.clone();
            commands.spawn((Job::new(move |_| Ok(Kept(slot.sync()))), Keeping));
        } else if keeper.due.is_some() {
            frame_requests.keep_ticking();
        }
    }
}

fn warn_once(event: On<Finished<Kept>>, mut commands: Commands, mut was_failing: Local<bool>) {
    let cause = event.value.as_ref().and_then(|kept| kept.0.as_ref().err());
    if let (Some(cause), false) = (cause, std::mem::replace(&mut *was_failing, cause.is_some())) {
        commands.trigger(Notify(
            Severity::Warning,
            format!("Unsaved work cannot be kept safe from a crash: {cause}"),
        ));
    }
}
