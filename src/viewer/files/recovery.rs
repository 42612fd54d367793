//! Finds the autosave files that an earlier run left behind, so that the panels can offer to restore them.

use std::path::Path;
use std::time::SystemTime;

use bevy::prelude::*;
use dualvol_pictures::scene::{Scene, SceneError, file};

use super::autosave_file::AutosaveFile;
use super::folders::Folders;
use crate::jobs::{Finished, Job};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, start_search).add_observer(spawn_recovered_scenes);
}

/// Unsaved work from an earlier run. It is an entity of its own, which the panels offer to the user.
///
/// Despawning the entity leaves the file on disk, to be offered again at the next start.
#[derive(Component, Clone)]
pub(crate) struct RecoveredScene {
    pub(super) file: AutosaveFile,
    /// The scene in the file, or the reason why it cannot be read.
    pub scene: Result<Scene, SceneError>,
    /// When the file was last written.
    pub written_at: SystemTime,
}

impl RecoveredScene {
    fn read(file: AutosaveFile) -> Self {
        let scene = read_scene(file.path());
        let written = file.path().metadata().and_then(|metadata| metadata.modified());
        Self { file, scene, written_at: written.unwrap_or(SystemTime::UNIX_EPOCH) }
    }

    pub(crate) fn path(&self) -> &Path {
        self.file.path()
    }

    /// Removes the file from the disk at once.
    pub(crate) fn discard(&self) {
        self.file.request_removal();
        self.file.sync().ok();
    }
}

fn read_scene(path: &Path) -> Result<Scene, SceneError> {
    file::read(path)?.ok_or_else(|| SceneError::new("it cannot be opened"))
}

fn start_search(mut commands: Commands, folders: Res<Folders>) {
    let Some(folder) = folders.autosaves.clone() else { return };
    commands.spawn(Job::new(move |_| {
        let files = AutosaveFile::claim_abandoned(&folder);
        let recovered: Vec<RecoveredScene> = files.into_iter().map(RecoveredScene::read).collect();
        Ok(recovered)
    }));
}

fn spawn_recovered_scenes(mut event: On<Finished<Vec<RecoveredScene>>>, mut commands: Commands) {
    commands.spawn_batch(event.value.take().unwrap_or_default());
}
