//! The error that says why a file gave no mesh.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::mesh::MeshError;
use crate::progress::Cancelled;

pub(super) type Result<T> = std::result::Result<T, ReadError>;

/// Why a mesh could not be read. Its message names the file, the line or byte, and the cause.
#[derive(Debug)]
// The details are boxed to keep this small, because reading any number returns a `Result` that can hold it.
pub struct ReadError(Box<Details>);

#[derive(Debug)]
struct Details {
    file: Option<PathBuf>,
    place: Option<PlaceInFile>,
    cause: Cause,
    /// Whether a file that was cut short would give this error too.
    may_be_cut: bool,
}

/// Where in a file a fault lies, as a message tells it.
#[derive(Clone, Copy, Debug)]
pub(super) enum PlaceInFile {
    /// A line of a text file, counted from 1.
    Line(usize),
    /// A byte of a binary file, counted from 0.
    Byte(usize),
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    /// The file's content is at fault, as the message says.
    #[error("{0}")]
    Content(String),
    #[error(transparent)]
    Io(io::Error),
    /// The file was read, but its points and tets are not a valid mesh.
    #[error(transparent)]
    Mesh(MeshError),
    #[error("cancelled")]
    Cancelled,
}

impl ReadError {
    /// The line at fault in a text file, counted from 1.
    pub fn line(&self) -> Option<usize> {
        match self.0.place {
            Some(PlaceInFile::Line(line)) => Some(line),
            _ => None,
        }
    }

    /// The offset of the byte at fault in a binary file.
    pub fn offset(&self) -> Option<usize> {
        match self.0.place {
            Some(PlaceInFile::Byte(offset)) => Some(offset),
            _ => None,
        }
    }

    /// An error in a file's content, which does not yet name the file or the place.
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self::caused_by(Cause::Content(message.into()))
    }

    /// Adds that the file may be cut short, until [`ruling_out_cut`](Self::ruling_out_cut) rules that out.
    pub(super) fn suspecting_cut(mut self) -> Self {
        self.0.may_be_cut = true;
        self
    }

    /// Takes back the suspicion of a cut, for a file that is known to have its end. An error that already
    /// names a file keeps the suspicion, since it lies in another file, which may still lack its own end.
    pub(super) fn ruling_out_cut(mut self) -> Self {
        if self.0.file.is_none() {
            self.0.may_be_cut = false;
        }
        self
    }

    /// Adds `advice` to the message of an error in the file's content.
    pub(super) fn with_advice(mut self, advice: &str) -> Self {
        if let Cause::Content(message) = &mut self.0.cause {
            *message = format!("{message}; {advice}");
        }
        self
    }

    /// Names the place of the fault, unless the error has one already, which is the more exact.
    pub(super) fn at(mut self, place: PlaceInFile) -> Self {
        if !self.is_cancelled() && self.0.place.is_none() {
            self.0.place = Some(place);
        }
        self
    }

    /// Replaces the place of the fault, for an error whose place was counted within an excerpt of the file.
    pub(super) fn moved_to(mut self, place: PlaceInFile) -> Self {
        self.0.place = None;
        self.at(place)
    }

    /// Names the file, unless the error names one already, such as a file that this one includes.
    pub(super) fn in_file(mut self, file: &Path) -> Self {
        if self.0.file.is_none() {
            self.0.file = Some(file.to_owned());
        }
        self
    }

    fn caused_by(cause: Cause) -> Self {
        Self(Box::new(Details { file: None, place: None, cause, may_be_cut: false }))
    }
}

/// The part of [`ReadError`] that only dualvol's own crates use.
pub trait ReadErrorExt {
    /// Whether reading stopped because it was cancelled, and not because of the file.
    fn is_cancelled(&self) -> bool;
}

impl ReadErrorExt for ReadError {
    fn is_cancelled(&self) -> bool {
        matches!(self.0.cause, Cause::Cancelled)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, place, cause, may_be_cut } = &*self.0;
        if let Some(file) = file {
            write!(out, "{}: ", file.display())?;
        }
        match place {
            Some(PlaceInFile::Line(line)) => write!(out, "line {line}: ")?,
            Some(PlaceInFile::Byte(offset)) => write!(out, "byte offset {offset}: ")?,
            None => {}
        }
        cause.fmt(out)?;
        if *may_be_cut {
            out.write_str("; the file may be cut short")?;
        }
        Ok(())
    }
}

impl std::error::Error for ReadError {}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::caused_by(Cause::Io(error))
    }
}

impl From<MeshError> for ReadError {
    fn from(error: MeshError) -> Self {
        match error {
            MeshError::Cancelled(_) => Self::caused_by(Cause::Cancelled),
            _ => Self::caused_by(Cause::Mesh(error)),
        }
    }
}

impl From<Cancelled> for ReadError {
    fn from(_: Cancelled) -> Self {
        Self::caused_by(Cause::Cancelled)
    }
}

/// Quotes bytes of a file for a message. The result is short, and has nothing that a terminal would obey.
pub(super) fn quoted(bytes: &[u8]) -> String {
    const MAX_SHOWN_BYTES: usize = 40;
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(MAX_SHOWN_BYTES)]);
    let ellipsis = if bytes.len() > MAX_SHOWN_BYTES { "…" } else { "" };
    format!("\"{}{ellipsis}\"", shown.escape_debug())
}
