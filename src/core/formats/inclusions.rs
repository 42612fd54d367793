//! Keeps track of the files that a mesh file includes, and of the limits on them.
//!
//! Some faults show only after all the files have been read, and must still be reported with their file and
//! line. So the files are counted as if they were laid end to end, with the main file first. One number, the
//! *global offset*, then says both which file a record is in and where.

use std::path::{Path, PathBuf};

use super::content::Content;
use super::error::{ReadError, ReadErrorExt, Result, quoted};
use super::scanner::Scanner;
use super::{file, is_same_file, limits};
use crate::progress::Progress;

/// Omissions beyond this many are not reported.
const MAX_OMISSIONS: usize = 16;

/// Says which file a reader is in: the main file or an included one.
#[derive(Clone, Copy)]
pub(super) struct FileContext<'a> {
    /// This is `None` for bytes that came without a path, which can therefore include nothing.
    pub path: Option<&'a Path>,
    /// The global offset of the file's first byte.
    pub start: usize,
    /// How many inclusions lead from the main file to this one.
    pub depth: usize,
}

impl<'a> FileContext<'a> {
    pub(super) fn main_file(path: Option<&'a Path>) -> Self {
        Self { path, start: 0, depth: 0 }
    }

    /// The file that this one means by `name`, if it exists.
    pub(super) fn find_included(&self, name: &str) -> Option<PathBuf> {
        file::find_referenced(self.path?, Path::new(name))
    }
}

/// An included file that has been loaded and given its range of global offsets.
pub(super) struct IncludedFile {
    pub bytes: Vec<u8>,
    path: PathBuf,
    start: usize,
    depth: usize,
}

impl IncludedFile {
    pub(super) fn context(&self) -> FileContext<'_> {
        FileContext { path: Some(&self.path), start: self.start, depth: self.depth }
    }

    fn contains(&self, global_offset: usize) -> bool {
        (self.start..self.start + self.bytes.len()).contains(&global_offset)
    }
}

/// Something that the reader could not follow, such as a missing file. It is an error only if the mesh turns
/// out to need it.
struct Omission {
    description: String,
    global_offset: usize,
}

/// The files that one mesh has included so far, and what could not be followed in them.
pub(super) struct Inclusions {
    file_count: usize,
    total_bytes: usize,
    /// The global offset at which the next included file will start.
    next_start: usize,
    /// The files that were read to their end. They are kept so that an offset can be turned into a line.
    finished: Vec<IncludedFile>,
    omissions: Vec<Omission>,
}

impl Inclusions {
    /// Starts with only the main file, which has these bytes.
    pub(super) fn for_main_file(main_file: &[u8]) -> Self {
        Self {
            file_count: 0,
            total_bytes: main_file.len(),
            next_start: main_file.len(),
            finished: Vec::new(),
            omissions: Vec::new(),
        }
    }

    /// The size of the main file and all files loaded so far.
    pub(super) fn total_bytes(&self) -> usize {
        self.total_bytes
    }

    /// Loads and decodes an included file, if the limits allow another. `depth` is that of the file which
    /// includes it.
    pub(super) fn load(&mut self, path: &Path, depth: usize, progress: &Progress) -> Result<Vec<u8>> {
        if depth >= limits::MAX_INCLUDE_DEPTH {
            let message = format!("files include each other in a loop, or more than {depth} deep");
            return Err(ReadError::new(message));
        }
        if self.file_count >= limits::MAX_FILES || self.total_bytes as u64 > limits::MAX_FILE_BYTES {
            let message = "the included files are past the limit on their number or their total size";
            return Err(ReadError::new(message));
        }

        let bytes = file::read_text(path, progress)?;
        self.file_count += 1;
        self.total_bytes += bytes.len();
        Ok(bytes)
    }

    /// Gives a file that `referrer` includes its range of global offsets. The caller then parses the file,
    /// and hands it to [`finish`](Self::finish).
    pub(super) fn begin(&mut self, path: PathBuf, bytes: Vec<u8>, referrer: FileContext) -> IncludedFile {
        let start = self.next_start;
        self.next_start += bytes.len();
        IncludedFile { bytes, path, start, depth: referrer.depth + 1 }
    }

    /// Keeps a parsed file for [`locate`](Self::locate). If the `outcome` of parsing it is an error, this
    /// returns that error with the file's name.
    pub(super) fn finish(&mut self, file: IncludedFile, outcome: Result<()>) -> Result<()> {
        outcome.map_err(|error| error.in_file(&file.path))?;
        self.finished.push(file);
        Ok(())
    }

    /// Gives an error the file and line of a global offset, once all the files have been read.
    pub(super) fn locate(&self, error: ReadError, global_offset: usize, main_file: &Scanner) -> ReadError {
        self.locate_while_reading(error, global_offset, main_file, FileContext::main_file(None))
    }

    /// As [`locate`](Self::locate), while `scanner` is still reading the `current` file.
    pub(super) fn locate_while_reading(
        &self,
        error: ReadError,
        global_offset: usize,
        scanner: &Scanner,
        current: FileContext,
    ) -> ReadError {
        if let Some(file) = self.finished.iter().find(|file| file.contains(global_offset)) {
            let place = Scanner::new(&file.bytes, &Progress::default()).place_of(global_offset - file.start);
            return error.at(place).in_file(&file.path);
        }
        error.at(scanner.place_of(global_offset.saturating_sub(current.start)))
    }

    /// Notes that something could not be followed.
    pub(super) fn note_omission(&mut self, description: String, global_offset: usize) {
        let is_known = self.omissions.iter().any(|known| known.description == description);
        if !is_known && self.omissions.len() < MAX_OMISSIONS {
            self.omissions.push(Omission { description, global_offset });
        }
    }

    pub(super) fn note_missing_file(&mut self, name: &str, global_offset: usize) {
        let description = format!("the included file {} is missing", quoted(name.as_bytes()));
        self.note_omission(description, global_offset);
    }

    /// Adds the omissions to the `outcome` of reading. If there is a mesh without them, they are warnings.
    /// If there is none, the first of them is blamed.
    pub(super) fn report_omissions(&self, outcome: Result<Content>, main_file: &Scanner) -> Result<Content> {
        let Some(first) = self.omissions.first() else { return outcome };
        match outcome {
            Ok(mut content) if !content.tets.is_empty() => {
                for Omission { description, .. } in &self.omissions {
                    content.warn(format!("{description}, so the mesh may be incomplete"));
                }
                Ok(content)
            }
            Err(error) if error.is_cancelled() => Err(error),
            _ => {
                let error = ReadError::new(format!("{}, and the mesh needs it", first.description));
                Err(self.locate(error, first.global_offset, main_file))
            }
        }
    }
}

/// The files that the one at `path` includes, directly or not. `directly_included` lists those that one file
/// names, given its bytes and its path.
pub(super) fn all_included_files(
    bytes: &[u8],
    path: &Path,
    directly_included: impl Fn(&[u8], &Path) -> Vec<PathBuf>,
) -> Vec<PathBuf> {
    let mut found: Vec<PathBuf> = Vec::new();
    let mut waiting = directly_included(bytes, path);
    while let Some(next) = waiting.pop() {
        if found.len() >= limits::MAX_FILES {
            break;
        }
        if found.iter().any(|known| is_same_file(known, &next)) {
            continue;
        }
        let bytes = file::read_text(&next, &Progress::default()).unwrap_or_default();
        waiting.extend(directly_included(&bytes, &next));
        found.push(next);
    }
    found
}
