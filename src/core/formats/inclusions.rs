//! The other files that one mesh draws on: how many there may be, and which of them an offset lies in.

use std::path::{Path, PathBuf};

use super::content::Content;
use super::error::{ReadError, Result};
use super::scanner::Scanner;
use super::{file, is_same_file, limits};
use crate::formats::error::ReadErrorExt;
use crate::progress::Progress;

/// The file being read. Its offsets count from `base`, so that one number says both file and place.
#[derive(Clone, Copy)]
pub(super) struct Origin<'a> {
    pub path: Option<&'a Path>,
    pub base: usize,
    pub depth: usize,
}

pub(super) struct Included {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    base: usize,
    depth: usize,
}

pub(super) struct Inclusions {
    files: usize,
    bytes: usize,
    next_base: usize,
    finished: Vec<Included>,
    /// What could not be followed, and where. It matters only if the mesh turns out to need it.
    omissions: Vec<(String, usize)>,
}

impl<'a> Origin<'a> {
    pub(super) fn first(path: Option<&'a Path>) -> Self {
        Self { path, base: 0, depth: 0 }
    }
}

impl Included {
    pub(super) fn origin(&self) -> Origin<'_> {
        Origin { path: Some(&self.path), base: self.base, depth: self.depth }
    }
}

impl Inclusions {
    pub(super) fn beside(first_file: &[u8]) -> Self {
        let bytes = first_file.len();
        Self { files: 0, bytes, next_base: bytes, finished: Vec::new(), omissions: Vec::new() }
    }

    /// The size of all files so far.
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Reads and decodes a file that another, itself `depth` inclusions deep, includes.
    pub(super) fn read(&mut self, path: &Path, depth: usize, progress: &Progress) -> Result<Vec<u8>> {
        if depth >= limits::MAX_INCLUDE_DEPTH {
            return Err(ReadError::new(format!(
                "files include each other in a loop, or more than {depth} deep"
            )));
        }
        if self.files >= limits::MAX_FILES || self.bytes as u64 > limits::MAX_FILE_BYTES {
            return Err(ReadError::new(
                "the included files are past the limit on their number or their total size",
            ));
        }
        let bytes = file::read_text(path, progress)?;
        (self.files, self.bytes) = (self.files + 1, self.bytes + bytes.len());
        Ok(bytes)
    }

    /// Gives a file that `referrer` includes its range of offsets.
    pub(super) fn place(&mut self, path: PathBuf, bytes: Vec<u8>, referrer: Origin) -> Included {
        let base = self.next_base;
        self.next_base += bytes.len();
        Included { path, bytes, base, depth: referrer.depth + 1 }
    }

    /// Takes a file back with the `outcome` of reading it, and keeps it for [`locate`](Self::locate).
    pub(super) fn finish(&mut self, file: Included, outcome: Result<()>) -> Result<()> {
        outcome.map_err(|error| error.in_file(&file.path)).map(|()| self.finished.push(file))
    }

    /// Places an error at an offset in any of the files. `first` scans the one that includes the others.
    pub(super) fn locate(&self, error: ReadError, offset: usize, first: &Scanner) -> ReadError {
        self.locate_within(error, offset, first, Origin::first(None))
    }

    /// As [`locate`](Self::locate), while `scanner` is still reading the file at `origin`.
    pub(super) fn locate_within(
        &self,
        error: ReadError,
        offset: usize,
        scanner: &Scanner,
        origin: Origin,
    ) -> ReadError {
        self.locate_finished(error, offset).at(scanner.place_of(offset.saturating_sub(origin.base)))
    }

    fn locate_finished(&self, error: ReadError, offset: usize) -> ReadError {
        let holds = |file: &&Included| (file.base..file.base + file.bytes.len()).contains(&offset);
        let Some(file) = self.finished.iter().find(holds) else { return error };
        error
            .at(Scanner::new(&file.bytes, &Progress::default()).place_of(offset - file.base))
            .in_file(&file.path)
    }

    /// Notes something at `offset` that could not be followed.
    pub(super) fn omit(&mut self, what: String, offset: usize) {
        const MOST_NAMED: usize = 16;
        if self.omissions.len() < MOST_NAMED && self.omissions.iter().all(|(known, _)| *known != what) {
            self.omissions.push((what, offset));
        }
    }

    pub(super) fn omit_missing(&mut self, name: &str, offset: usize) {
        self.omit(format!("the included file {} is missing", super::error::quoted(name.as_bytes())), offset);
    }

    /// Warns of the omissions if there is a mesh without them, and blames the first if there is not.
    pub(super) fn conclude(&self, outcome: Result<Content>, first: &Scanner) -> Result<Content> {
        match (outcome, self.omissions.first()) {
            (Ok(mut content), _) if !content.tets.is_empty() => {
                self.omissions
                    .iter()
                    .for_each(|(what, _)| content.assume(format!("{what}, so the mesh may be incomplete")));
                Ok(content)
            }
            (Err(error), _) if error.is_cancelled() => Err(error),
            (_, Some((what, offset))) => {
                Err(self.locate(ReadError::new(format!("{what}, and the mesh needs it")), *offset, first))
            }
            (outcome, None) => outcome,
        }
    }
}

/// The files that the one at `path` includes, directly or not. `named_in` lists those that one file names.
pub(super) fn all_included(
    bytes: &[u8],
    path: &Path,
    named_in: impl Fn(&[u8], &Path) -> Vec<PathBuf>,
) -> Vec<PathBuf> {
    let (mut files, mut waiting) = (Vec::new(), named_in(bytes, path));
    while let Some(next) = waiting.pop().filter(|_| files.len() < limits::MAX_FILES) {
        if !files.iter().any(|known: &PathBuf| is_same_file(known, &next)) {
            let bytes = file::read_text(&next, &Progress::default()).unwrap_or_default();
            waiting.extend(named_in(&bytes, &next));
            files.push(next);
        }
    }
    files
}
