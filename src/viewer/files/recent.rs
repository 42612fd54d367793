//! The files that were opened last, kept between runs. Losing the list is no reason to trouble the user.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use dualvol_core::internal::formats::write_atomically;

use super::folders::Folders;
use super::saving::SceneSaved;
use crate::document::Opened;

const MOST: usize = 10;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Recent>()
        .add_systems(Startup, |mut recent: ResMut<Recent>, folders: Res<Folders>| {
            recent.0 = list_path(&folders).map_or(Vec::new(), |list| load(&list));
        })
        .add_observer(|event: On<Opened>, mut recent: ResMut<Recent>, folders: Res<Folders>| {
            event.input.iter().for_each(|input| remember(&mut recent, &folders, input));
        })
        .add_observer(|event: On<SceneSaved>, mut recent: ResMut<Recent>, folders: Res<Folders>| {
            remember(&mut recent, &folders, &event.0);
        });
}

/// Newest first.
#[derive(Resource, Default)]
pub(crate) struct Recent(pub Vec<PathBuf>);

fn list_path(folders: &Folders) -> Option<PathBuf> {
    Some(folders.settings.as_ref()?.join("recent.json"))
}

fn load(list: &Path) -> Vec<PathBuf> {
    std::fs::read(list).ok().and_then(|text| serde_json::from_slice(&text).ok()).unwrap_or_default()
}

/// The list is read again first, since another window may have added to it. It is written at once,
/// since a save may be the last thing before the window closes.
fn remember(recent: &mut Recent, folders: &Folders, file: &Path) {
    let is_ours = folders.unsaved.as_ref().is_some_and(|unsaved| file.starts_with(unsaved));
    let Some((list, file)) = list_path(folders).filter(|_| !is_ours).zip(file.canonicalize().ok()) else {
        return;
    };
    let mut files = load(&list);
    files.retain(|other| *other != file);
    files.insert(0, file);
    files.truncate(MOST);
    list.parent().map(std::fs::create_dir_all);
    write_atomically(list, |out| Ok(serde_json::to_writer_pretty(out, &files)?)).ok();
    recent.0 = files;
}
