//! Finds the files that a deck names by `INPUT=`.

use std::path::{Path, PathBuf};

use super::keyword::Keyword;
use crate::formats::scanner::lines;
use crate::formats::{Reading, file, inclusions};

/// The files that the deck at `path` includes, directly or not.
pub(in crate::formats) fn included_files(bytes: &[u8], path: &Path, reading: Reading) -> Vec<PathBuf> {
    inclusions::all_included_files(bytes, path, |bytes, referrer| {
        let keywords = lines(bytes).filter_map(|line| Keyword::parse(line, reading));
        keywords
            .filter_map(|keyword| find_included(path, referrer, keyword.parameter("INPUT")?, reading))
            .collect()
    })
}

/// The file that `referrer` means by `name`. The solvers look beside the main `deck`, so that is tried first,
/// but some preprocessors write names relative to the file that includes them.
pub(super) fn find_included(deck: &Path, referrer: &Path, name: &str, reading: Reading) -> Option<PathBuf> {
    // The reading of version 1 scenes does not look for a file that has been packed with gzip.
    let find = if reading.is_corrected() { file::find_referenced } else { file::find_referenced_unpacked };
    let name = Path::new(name);
    find(deck, name).or_else(|| find(referrer, name))
}
