//! Why a file gave no mesh.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::mesh::MeshError;
use crate::progress::Cancelled;

pub(super) type Result<T> = std::result::Result<T, ReadError>;

/// Why a mesh could not be read. Its message names the file, the line or byte, and the cause.
#[derive(Debug)]
// Boxed, because every number that is read returns one of these.
pub struct ReadError(Box<Details>);

#[derive(Debug)]
struct Details {
    file: Option<PathBuf>,
    place: Option<Place>,
    cause: Cause,
    /// Whether a file that was cut short would give this error too.
    may_be_cut: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    /// Counted from 1.
    Line(usize),
    /// Counted from 0.
    Byte(usize),
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error("{0}")]
    Content(String),
    #[error(transparent)]
    Io(io::Error),
    #[error(transparent)]
    Mesh(MeshError),
    #[error("cancelled")]
    Cancelled,
}

impl ReadError {
    /// The line at fault in a text file, counted from 1.
    pub fn line(&self) -> Option<usize> {
        match self.0.place {
            Some(Place::Line(line)) => Some(line),
            _ => None,
        }
    }

    /// The offset of the byte at fault in a binary file.
    pub fn offset(&self) -> Option<usize> {
        match self.0.place {
            Some(Place::Byte(offset)) => Some(offset),
            _ => None,
        }
    }

    pub(super) fn new(message: impl Into<String>) -> Self {
        Self::caused_by(Cause::Content(message.into()))
    }

    /// Adds that the file may be cut short, until [`in_whole_file`](Self::in_whole_file) rules that out.
    pub(super) fn suspecting_cut(mut self) -> Self {
        self.0.may_be_cut = true;
        self
    }

    /// For an error in a file that is known to have its end. Another file that it names may still lack its own.
    pub(super) fn in_whole_file(mut self) -> Self {
        self.0.may_be_cut &= self.0.file.is_some();
        self
    }

    pub(super) fn advising(mut self, advice: &str) -> Self {
        if let Cause::Content(message) = &mut self.0.cause {
            *message = format!("{message}; {advice}");
        }
        self
    }

    /// Names the place, unless a nearer one is known.
    pub(super) fn at(mut self, place: Place) -> Self {
        if !self.is_cancelled() {
            self.0.place.get_or_insert(place);
        }
        self
    }

    /// For an error that was placed within a piece of the file.
    pub(super) fn moved(mut self, to: impl FnOnce(Option<Place>) -> Place) -> Self {
        let place = to(self.0.place.take());
        self.at(place)
    }

    /// Names the file, unless the fault lies in another one that it refers to.
    pub(super) fn in_file(mut self, file: &Path) -> Self {
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }

    fn caused_by(cause: Cause) -> Self {
        Self(Box::new(Details { file: None, place: None, cause, may_be_cut: false }))
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.0.file {
            write!(out, "{}: ", file.display())?;
        }
        match self.0.place {
            Some(Place::Line(line)) => write!(out, "line {line}: ")?,
            Some(Place::Byte(offset)) => write!(out, "byte offset {offset}: ")?,
            None => {}
        }
        self.0.cause.fmt(out)?;
        if self.0.may_be_cut {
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
        Self::caused_by(if matches!(error, MeshError::Cancelled(_)) {
            Cause::Cancelled
        } else {
            Cause::Mesh(error)
        })
    }
}

impl From<Cancelled> for ReadError {
    fn from(_: Cancelled) -> Self {
        Self::caused_by(Cause::Cancelled)
    }
}

/// A piece of a file as a message shows it: short, and with nothing that a terminal would obey.
pub(super) fn quoted(bytes: &[u8]) -> String {
    const SHOWN: usize = 40;
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(SHOWN)]);
    let more = if bytes.len() > SHOWN { "…" } else { "" };
    format!("\"{}{more}\"", text.escape_debug())
}

/// The part of [`ReadError`] that only dualvol's own crates use.
pub trait ReadErrorExt {
    fn is_cancelled(&self) -> bool;
}

impl ReadErrorExt for ReadError {
    fn is_cancelled(&self) -> bool {
        matches!(self.0.cause, Cause::Cancelled)
    }
}
