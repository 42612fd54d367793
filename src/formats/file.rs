//! Fetches the bytes of a file.

use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::error::{ReadError, Result};
use super::limits::MAX_FILE_BYTES;
use crate::progress::Progress;

/// A format is told from this much of a file.
pub(super) const HEAD_BYTES: usize = 1 << 20;

const CHUNK_BYTES: u64 = 16 << 20;

/// In lower case, and empty if there is none.
pub(crate) fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The start of an ordinary file. A pipe has none to spare, since it can be read only once.
pub(super) fn head(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let file = path.is_file().then(|| File::open(path))?.ok()?;
    file.take(HEAD_BYTES as u64).read_to_end(&mut bytes).ok().map(|_| bytes)
}

/// The ordinary file that `referrer` means by `name`. The name may come from Windows, with its
/// backslashes and its indifference to case.
pub(super) fn referred_to(referrer: &Path, name: &Path) -> Option<PathBuf> {
    let folder = referrer.parent()?;
    let exact = folder.join(name);
    if exact.is_file() {
        return Some(exact);
    }
    let wanted = folder.join(name.to_string_lossy().replace('\\', "/"));
    let names =
        fs::read_dir(Path::new(".").join(wanted.parent()?)).ok()?.flatten().map(|entry| entry.file_name());
    let alike = names.filter(|other| wanted.file_name().is_some_and(|name| name.eq_ignore_ascii_case(other)));
    alike.map(|name| wanted.with_file_name(name)).filter(|path| path.is_file()).min()
}

pub(super) fn read(path: &Path, progress: &Progress) -> Result<Vec<u8>> {
    read_if(path, progress, |_| Ok(()))
}

/// Reads a file or a pipe. `accept` sees its head, so that a large file of the wrong kind is
/// refused before it is in memory.
pub(super) fn read_if(
    path: &Path,
    progress: &Progress,
    accept: impl FnOnce(&[u8]) -> Result<()>,
) -> Result<Vec<u8>> {
    let metadata = fs::metadata(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => ReadError::new("there is no such file"),
        _ => error.into(),
    })?;
    if metadata.is_dir() {
        return Err(ReadError::new("this is a folder; name a mesh file in it"));
    }
    check_size(metadata.len())?;
    let mut file = File::open(path)?;
    let mut bytes = Vec::with_capacity(HEAD_BYTES.min(metadata.len() as usize));
    (&mut file).take(HEAD_BYTES as u64).read_to_end(&mut bytes)?;
    accept(&bytes)?;
    bytes
        .try_reserve_exact((metadata.len() as usize).saturating_sub(bytes.len()))
        .map_err(|_| ReadError::new("there is not enough memory to hold the file"))?;
    while (&mut file).take(CHUNK_BYTES).read_to_end(&mut bytes)? > 0 {
        check_size(bytes.len() as u64)?;
        progress.report("loading the file", bytes.len() as f32 / metadata.len().max(1) as f32)?;
    }
    Ok(bytes)
}

fn check_size(size: u64) -> Result<()> {
    if size > MAX_FILE_BYTES {
        return Err(ReadError::new(format!(
            "the file is larger than the limit of {} GiB",
            MAX_FILE_BYTES >> 30
        )));
    }
    Ok(())
}
