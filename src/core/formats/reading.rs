//! Which rules a file is read by. A scene names vertices, tets and faces by number, so a correction that
//! changes what a file's mesh is must not reach the scenes that were saved before it.

use serde::{Deserialize, Serialize};

/// Scenes hold these names. A reader asks for the reading only where a file that opened before would give
/// other points or tets, or draw on other files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reading {
    /// As the release that wrote version 1 scenes read it, mistakes included.
    #[serde(rename = "version-1")]
    Version1,
    #[default]
    #[serde(rename = "corrected")]
    Corrected,
}

impl Reading {
    pub fn is_corrected(&self) -> bool {
        *self == Self::Corrected
    }
}
