//! Checks a path, and writes to it so that the work can be cancelled and a failure leaves the old file whole.

use std::io::{self, Write};
use std::path::Path;

use super::error::ExportError;
use super::kind::{Kind, KindExt};
use super::losses::Losses;
use crate::formats::{check_destination, write_atomically};
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// Refuses, before any long work, a path that cannot take this kind of file.
pub fn check_path(kind: Kind, path: &Path) -> Result<(), ExportError> {
    check_destination(path).map_err(|error| ExportError::refused(path, error))?;
    kind.check_extension(path).map_err(|cause| ExportError::refused(path, cause))
}

/// Replaces the file at `path` by what `write` writes, whole or not at all.
pub(super) fn save(
    path: &Path,
    progress: &Progress,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), ExportError> {
    progress.report("writing the file", 0.5)?;
    match write_atomically(path, |out| write(&mut CancellableWriter { out, progress })) {
        Ok(()) => Ok(()),
        Err(_) if progress.is_cancelled() => Err(Cancelled.into()),
        Err(error) => Err(ExportError::Io(error)),
    }
}

/// As [`save`], and then warns of what the file could not hold.
pub(super) fn save_and_warn(
    path: &Path,
    progress: &Progress,
    write: impl FnOnce(&mut dyn Write, &mut Losses) -> io::Result<()>,
) -> Result<(), ExportError> {
    let mut losses = Losses::default();
    save(path, progress, |out| write(out, &mut losses))?;
    for message in losses.messages() {
        progress.warn(format!("{}: {message}", path.display()));
    }
    Ok(())
}

/// A writer that fails once the work is cancelled, which spares every format a check of its own.
struct CancellableWriter<'a> {
    out: &'a mut dyn Write,
    progress: &'a Progress,
}

impl Write for CancellableWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.progress.is_cancelled() {
            return Err(io::Error::other(Cancelled));
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
