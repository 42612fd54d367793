//! The folders in which the viewer keeps files of its own.

use std::path::PathBuf;

use bevy::prelude::*;

/// The viewer's folders. An optional one is `None` on a system that has no such folder.
#[derive(Resource, Default)]
pub(crate) struct Folders {
    /// Holds the list of recent files, and the window's position and size.
    pub settings: Option<PathBuf>,
    /// Holds the autosave files.
    pub autosaves: Option<PathBuf>,
    /// Screenshots go here, and file dialogs start here.
    pub working: PathBuf,
}

impl Folders {
    /// The usual folders of the user who runs the program.
    pub(crate) fn of_user() -> Self {
        // Only Linux has a folder for state apart from the one for data.
        let state_folder = dirs::state_dir().or_else(dirs::data_local_dir);
        Self {
            settings: dirs::config_dir().map(|folder| folder.join("dualvol")),
            autosaves: state_folder.map(|folder| folder.join("dualvol").join("unsaved")),
            working: std::env::current_dir().unwrap_or_default(),
        }
    }

    /// The path of a file in the settings folder.
    pub(crate) fn settings_file(&self, name: &str) -> Option<PathBuf> {
        Some(self.settings.as_ref()?.join(name))
    }
}
