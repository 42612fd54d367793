//! Which rules a file is read by. A scene names vertices, tets and faces by number, so a correction that
//! changes a file's mesh must not reach the scenes that were saved before it. "Meshes of version 1 scenes" in
//! `docs/formats.md` lists the differences.

use serde::{Deserialize, Serialize};

/// The rules by which a mesh file is read. Scene files store the serialized names.
///
/// A reader consults this only where a file that opened before would give other points or tets, or would be
/// read from other files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reading {
    /// The rules of the release that wrote version 1 scenes, mistakes included.
    #[serde(rename = "version-1")]
    Version1,
    /// The present rules.
    #[default]
    #[serde(rename = "corrected")]
    Corrected,
}

impl Reading {
    /// Whether these are the present rules.
    pub fn is_corrected(&self) -> bool {
        *self == Self::Corrected
    }
}
