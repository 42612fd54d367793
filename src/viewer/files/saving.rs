//! Everything that the user asks to be written, one file after another. An order belongs to no document, so it
//! is finished even if its own is closed.

use std::path::PathBuf;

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
    app.add_observer(order)
        .add_observer(screenshot)
        .add_observer(finish)
        .add_systems(Last, start.in_set(Phase::Start));
}

/// Writes a file from a document as it is now.
#[derive(EntityEvent)]
pub(crate) struct Save {
    pub entity: Entity,
    pub output: Output,
    pub path: PathBuf,
}

/// Takes the first free name in the working folder, so that it never asks and never overwrites.
#[derive(Event)]
pub(crate) struct TakeScreenshot;

#[derive(Event)]
pub(crate) struct SceneSaved(pub PathBuf);

/// A file was not written, because of an error or because the user cancelled it.
#[derive(Event)]
pub(crate) struct SaveFailed;

#[derive(Component)]
pub(crate) struct SaveRequest {
    number: u64,
    document: Entity,
    output: Output,
    path: PathBuf,
    scene: Scene,
    stage: Stage,
}

struct Written;

fn order(
    event: On<Save>,
    mut commands: Commands,
    documents: Query<(&Document, &DocumentStage), Allow<Disabled>>,
    viewport: Res<Viewport>,
    mut count: Local<u64>,
) {
    let Save { entity, output, path } = &*event;
    let Ok((document, stage)) = documents.get(*entity) else { return };
    let mut scene = document.scene.clone();
    if matches!(output, Output::Screenshot) {
        scene.image.size = viewport.size().map(|side| side.max(1));
        scene.image.crop = false;
    }
    *count += 1;
    let (output, path, stage) = (output.clone(), path.clone(), stage.0.clone());
    commands.spawn(SaveRequest { number: *count, document: *entity, output, path, scene, stage });
}

fn screenshot(
    _: On<TakeScreenshot>,
    mut commands: Commands,
    open: Single<(Entity, &Document)>,
    save_requests: Query<&SaveRequest>,
    folders: Res<Folders>,
) {
    let (entity, stem) = (open.0, open.1.scene.mesh.stem());
    let is_free = |path: &PathBuf| !path.exists() && save_requests.iter().all(|order| order.path != *path);
    if let Some(path) =
        (1..).map(|number| folders.working.join(format!("{stem}-{number:03}.png"))).find(is_free)
    {
        commands.trigger(Save { entity, output: Output::Screenshot, path });
    }
}

fn start(mut commands: Commands, save_requests: Query<(Entity, &SaveRequest, Has<Job>)>) {
    let Some((entity, order, false)) = save_requests.iter().min_by_key(|(_, order, _)| order.number) else {
        return;
    };
    let (output, path) = (order.output.clone(), order.path.clone());
    let (scene, stage) = (order.scene.clone(), order.stage.clone());
    let bar = ProgressBar { label: format!("{}: ", path.file_name().unwrap_or_default().display()), rank: 1 };
    let job = Job::new(move |progress| output.write(&path, &scene, stage, progress).map(|()| Written));
    commands.entity(entity).insert((job, bar));
}

fn finish(
    event: On<Finished<Written>>,
    mut commands: Commands,
    save_requests: Query<&SaveRequest>,
    mut documents: Query<&mut Document, Allow<Disabled>>,
) {
    let Some(order) = save_requests.get(event.entity).ok().filter(|_| event.value.is_some()) else {
        return commands.trigger(SaveFailed);
    };
    commands
        .trigger(Notify(Severity::Done, format!("Saved {}", order.output.first_file(&order.path).display())));
    if matches!(order.output, Output::Scene) {
        commands.trigger(SceneSaved(order.path.clone()));
        if let Ok(mut document) = documents.get_mut(order.document) {
            (document.saved, document.path) = (order.scene.clone(), Some(order.path.clone()));
        }
    }
}
