//! Fetches the bytes of a file.

use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::Path;

use super::error::{ReadError, Result};
use super::limits::MAX_FILE_BYTES;
use crate::progress::Progress;

const CHUNK_BYTES: u64 = 16 << 20;

pub(super) fn read(path: &Path, progress: &Progress) -> Result<Vec<u8>> {
    read_if(path, progress, |_| Ok(()))
}

/// Reads a file or a pipe. `accept` sees its first chunk, so that a large file of the wrong kind is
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
    let mut bytes = Vec::with_capacity(metadata.len().min(CHUNK_BYTES) as usize);
    (&mut file).take(CHUNK_BYTES).read_to_end(&mut bytes)?;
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
