//! Opening, saving and closing documents, so that the user's work is never lost.

mod autosave;
mod autosave_file;
pub(super) mod dialogs;
pub(super) mod folders;
mod loading;
pub(super) mod navigation;
pub(super) mod output;
pub(super) mod recent;
pub(super) mod recovery;
pub(super) mod saving;
pub(super) mod settings;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        saving::plugin,
        navigation::plugin,
        dialogs::plugin,
        recent::plugin,
        recovery::plugin,
        autosave::plugin,
    ));
}
