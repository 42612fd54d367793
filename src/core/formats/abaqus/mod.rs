//! Abaqus and CalculiX input decks: `*KEYWORD, NAME=value` lines, each followed by its data lines.

mod deck;
mod element_types;
mod expression;
mod labeling;
mod model;
mod placement;
mod records;
mod sets;
mod survey;
mod syntax;

use std::path::{Path, PathBuf};

pub(super) use deck::read;
use syntax::Keyword;

use super::scanner::lines;
use super::{Reading, file, inclusions};

/// Whether only a deck would have this line.
pub(super) fn opens_deck(line: &[u8]) -> bool {
    let names = ["HEADING", "NODE", "ELEMENT", "PART", "ASSEMBLY", "INSTANCE", "INCLUDE"];
    Keyword::parse(line, Reading::Corrected).is_some_and(|keyword| names.contains(&keyword.name.as_str()))
}

/// The files that the deck at `path` includes, directly or not.
pub(super) fn included_files(bytes: &[u8], path: &Path, reading: Reading) -> Vec<PathBuf> {
    inclusions::all_included(bytes, path, |bytes, referrer| {
        let keywords = lines(bytes).filter_map(|line| Keyword::parse(line, reading));
        keywords
            .filter_map(|keyword| find_included(path, referrer, keyword.parameter("INPUT")?, reading))
            .collect()
    })
}

/// The solvers look beside the main deck; some preprocessors write names relative to the including file.
fn find_included(deck: &Path, referrer: &Path, name: &str, reading: Reading) -> Option<PathBuf> {
    let find = if reading.is_corrected() { file::referred_to } else { file::find_beside };
    [deck, referrer].into_iter().find_map(|base| find(base, Path::new(name)))
}
