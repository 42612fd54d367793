//! The files that were opened last, kept between runs. Losing the list is no reason to trouble the user.

use std::path::{Path, PathBuf};

use crate::formats::write_atomically;

const MOST: usize = 10;

fn list_path() -> Option<PathBuf> {
    Some(dirs::config_dir()?.join("dualvol").join("recent.json"))
}

/// Newest first.
pub(super) fn load() -> Vec<PathBuf> {
    list_path().and_then(|path| serde_json::from_slice(&std::fs::read(path).ok()?).ok()).unwrap_or_default()
}

/// Returns the new list. It is read again first, since another window may have added to it.
pub(super) fn remember(file: &Path) -> Vec<PathBuf> {
    let mut files = load();
    if let (Ok(file), Some(path)) = (file.canonicalize(), list_path()) {
        files.retain(|other| *other != file);
        files.insert(0, file);
        files.truncate(MOST);
        path.parent().map(std::fs::create_dir_all);
        write_atomically(path, |out| Ok(serde_json::to_writer_pretty(out, &files)?)).ok();
    }
    files
}
