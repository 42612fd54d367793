//! Why a file was not written.

use std::io;
use std::path::{Path, PathBuf};

use crate::progress::Cancelled;

/// Why a file was not written. An older file of that name is still whole.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// [`Progress::cancel`](crate::progress::Progress::cancel) was called.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// Writing failed. The message names the file.
    #[error(transparent)]
    Io(io::Error),
    /// This file cannot be made, or not under this name.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Refused {
        /// The file that was asked for.
        path: PathBuf,
        /// Why it was refused, as a message for the user.
        cause: String,
    },
}

impl ExportError {
    pub(super) fn refused(path: &Path, cause: impl ToString) -> Self {
        Self::Refused { path: path.to_owned(), cause: cause.to_string() }
    }
}
