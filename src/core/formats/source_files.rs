//! Lists the files that one mesh is read from.

use std::path::{Path, PathBuf};

use super::detect::{self, Format};
use super::reading::Reading;
use super::{abaqus, febio, file, medit, tetgen, vega, vtk};
use crate::progress::Progress;

/// The files that the shape of the mesh at `path` is read from: `path`, then its TetGen sibling, its
/// pieces or what it includes.
pub fn source_files(path: impl AsRef<Path>) -> Vec<PathBuf> {
    source_files_as(path.as_ref(), Reading::Corrected)
}

/// As [`source_files`], by a scene's `reading`. Scenes keep a hash of these, so a reading's list must never
/// change for a file that opened before.
pub fn source_files_as(path: &Path, reading: Reading) -> Vec<PathBuf> {
    let named_in = |list: &dyn Fn(&[u8], &Path) -> Vec<PathBuf>| {
        file::read_text(path, &Progress::default()).map(|bytes| list(&bytes, path)).unwrap_or_default()
    };
    let others = match format_at(path) {
        Some(Format::TetGen(half)) => half.sibling(path).into_iter().collect(),
        Some(Format::Abaqus) => named_in(&|bytes, path| abaqus::included_files(bytes, path, reading)),
        Some(Format::VtkPieces) => named_in(&vtk::piece_files),
        Some(Format::Vega) => named_in(&vega::included_files),
        Some(Format::Febio) => named_in(&febio::included_files),
        _ => Vec::new(),
    };
    [path.to_owned()].into_iter().chain(others).collect()
}

/// [`source_files`], and the files beside them that give labels or fields.
pub fn all_files(path: impl AsRef<Path>) -> Vec<PathBuf> {
    let path = path.as_ref();
    let mut files = source_files(path);
    files.extend(match format_at(path) {
        Some(Format::MeditText | Format::MeditBinary(_)) => medit::solution_file(path),
        Some(Format::TetGen(_)) => tetgen::face_file(path),
        _ => None,
    });
    files
}

fn format_at(path: &Path) -> Option<Format> {
    detect::format_of(&file::head(path)?, Some(path)).ok()
}
