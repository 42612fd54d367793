//! The list of the files that were opened or saved last, which is kept between runs.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::folders::Folders;
use super::saving::SceneSaved;
use super::settings::{read_settings, write_settings};
use crate::document::Opened;

const SETTINGS_FILE: &str = "recent.json";
const MAX_RECENT_FILES: usize = 10;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<RecentFiles>()
        .add_systems(Startup, load_list)
        .add_observer(remember_opened_file)
        .add_observer(remember_saved_scene);
}

/// The recent files, newest first.
#[derive(Resource, Default)]
pub(crate) struct RecentFiles(pub Vec<PathBuf>);

fn load_list(mut recent: ResMut<RecentFiles>, folders: Res<Folders>) {
    recent.0 = match folders.settings_file(SETTINGS_FILE) {
        Some(list_path) => read_settings(&list_path),
        None => Vec::new(),
    };
}

fn remember_opened_file(event: On<Opened>, mut recent: ResMut<RecentFiles>, folders: Res<Folders>) {
    if let Some(input) = &event.input {
        remember(&mut recent, &folders, input);
    }
}

fn remember_saved_scene(event: On<SceneSaved>, mut recent: ResMut<RecentFiles>, folders: Res<Folders>) {
    let SceneSaved(path) = &*event;
    remember(&mut recent, &folders, path);
}

/// Puts a file at the top of the list.
fn remember(recent: &mut RecentFiles, folders: &Folders, file: &Path) {
    let is_autosave = folders.autosaves.as_ref().is_some_and(|folder| file.starts_with(folder));
    if is_autosave {
        return;
    }
    let Some(list_path) = folders.settings_file(SETTINGS_FILE) else { return };
    let Ok(file) = file.canonicalize() else { return };

    // The list is read again, since another window may have added to it.
    let mut files: Vec<PathBuf> = read_settings(&list_path);
    files.retain(|other| *other != file);
    files.insert(0, file);
    files.truncate(MAX_RECENT_FILES);

    // It is written at once, since a save may be the last thing that happens before the window closes.
    write_settings(&list_path, &files);
    recent.0 = files;
}
