//! Reads and writes the small JSON files in which the viewer remembers things between runs.
//!
//! Losing one of them is no reason to trouble the user, so every failure is ignored.

use std::fs;
use std::path::Path;

use dualvol_core::internal::formats::write_atomically;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Returns the default if the file is missing or damaged.
pub(crate) fn read_settings<T: DeserializeOwned + Default>(path: &Path) -> T {
    let Ok(bytes) = fs::read(path) else { return T::default() };
    serde_json::from_slice(&bytes).unwrap_or_default()
}

/// Writes the file, and first creates its folder if there is none.
pub(crate) fn write_settings(path: &Path, value: &impl Serialize) {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).ok();
    }
    write_atomically(path, |out| Ok(serde_json::to_writer_pretty(out, value)?)).ok();
}
