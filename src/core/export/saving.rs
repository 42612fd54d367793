//! Checks a path, and writes to it so that the work can be cancelled and a failure leaves the old file whole.

use std::io::{self, Write};
use std::path::Path;

use super::error::ExportError;
use super::kind::Kind;
use super::mesh_files::Losses;
use crate::export::kind::KindExt;
use crate::formats::{check_destination, write_atomically};
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// Refuses, before any long work, a path that cannot take this kind of file.
pub fn check_path(kind: Kind, path: &Path) -> Result<(), ExportError> {
    check_destination(path).map_err(|error| ExportError::refused(path, error))?;
    kind.check_extension(path).map_err(|cause| ExportError::refused(path, cause))
}

/// As [`save`], and warns of what the file could not hold.
pub(super) fn save_mesh(
    path: &Path,
    progress: &Progress,
    write: impl FnOnce(&mut dyn Write, &mut Losses) -> io::Result<()>,
) -> Result<(), ExportError> {
    let mut losses = Losses::new();
    save(path, progress, |out| write(out, &mut losses))?;
    losses.into_iter().for_each(|loss| progress.warn(format!("{}: {loss}", path.display())));
    Ok(())
}

pub(super) fn save(
    path: &Path,
    progress: &Progress,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), ExportError> {
    progress.report("writing the file", 0.5)?;
    write_atomically(path, |out| write(&mut Cancellable { out, progress }))
        .map_err(|error| if progress.is_cancelled() { Cancelled.into() } else { ExportError::Io(error) })
}

/// Fails once cancelled, which spares every writer a check of its own.
struct Cancellable<'a> {
    out: &'a mut dyn Write,
    progress: &'a Progress,
}

impl Write for Cancellable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.progress.is_cancelled() { Err(io::Error::other(Cancelled)) } else { self.out.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
