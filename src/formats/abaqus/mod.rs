//! Abaqus and CalculiX input decks: `*KEYWORD, NAME=value` lines, each followed by its data lines.

mod deck;
mod element_types;
mod model;
mod placement;
mod syntax;

use std::path::{Path, PathBuf};

pub(super) use deck::read;
use syntax::Keyword;

use super::detect::lines;
use super::{encoding, file, limits};
use crate::progress::Progress;

/// Whether only a deck would have this line.
pub(super) fn opens_deck(line: &[u8]) -> bool {
    let names = ["HEADING", "NODE", "ELEMENT", "PART", "ASSEMBLY", "INSTANCE", "INCLUDE"];
    Keyword::parse(line).is_some_and(|keyword| names.contains(&keyword.name.as_str()))
}

/// The files that the deck at `path` includes, directly or not.
pub(super) fn included_files(bytes: &[u8], path: &Path) -> Vec<PathBuf> {
    let named_in = |bytes: &[u8], referrer: &Path| -> Vec<PathBuf> {
        let keywords = lines(bytes).filter_map(Keyword::parse);
        keywords.filter_map(|keyword| find_included(path, referrer, keyword.parameter("INPUT")?)).collect()
    };
    let (mut files, mut waiting) = (Vec::new(), named_in(bytes, path));
    while let Some(next) = waiting.pop().filter(|_| files.len() < limits::MAX_FILES) {
        if !files.iter().any(|known: &PathBuf| super::is_same_file(known, &next)) {
            let bytes = file::read(&next, &Progress::default()).unwrap_or_default();
            waiting.extend(named_in(&encoding::decode(&bytes), &next));
            files.push(next);
        }
    }
    files
}

/// The solvers look beside the main deck; some preprocessors write names relative to the including file.
fn find_included(deck: &Path, referrer: &Path, name: &str) -> Option<PathBuf> {
    [deck, referrer].into_iter().find_map(|base| file::referred_to(base, Path::new(name)))
}
