//! Lists the files that one mesh is read from.

use std::path::{Path, PathBuf};

use super::detect::{self, Format};
use super::reading::Reading;
use super::{abaqus, febio, file, medit, tetgen, vega, vtk};
use crate::progress::Progress;

/// The files that the points and tets of the mesh at `path` are read from: `path` itself, then its TetGen
/// sibling, its pieces or the files that it includes.
pub fn source_files(path: impl AsRef<Path>) -> Vec<PathBuf> {
    source_files_as(path.as_ref(), Reading::Corrected)
}

/// As [`source_files`], by a scene's `reading`. Scenes keep a hash of these files, so a reading's list must
/// never change for a file that opened before.
pub fn source_files_as(path: &Path, reading: Reading) -> Vec<PathBuf> {
    let mut files = vec![path.to_owned()];
    match format_at(path) {
        Some(Format::TetGen(which_file)) => files.extend(which_file.find_other_file(path)),
        Some(Format::Abaqus) => {
            files.extend(files_named_in(path, |bytes, path| abaqus::included_files(bytes, path, reading)));
        }
        Some(Format::VtkPieces) => files.extend(files_named_in(path, vtk::piece_files)),
        Some(Format::Vega) => files.extend(files_named_in(path, vega::included_files)),
        Some(Format::Febio) => files.extend(files_named_in(path, febio::included_files)),
        _ => {}
    }
    files
}

/// The [`source_files`], and the files beside them that give labels or fields.
pub fn source_and_companion_files(path: impl AsRef<Path>) -> Vec<PathBuf> {
    let path = path.as_ref();
    let mut files = source_files(path);
    match format_at(path) {
        Some(Format::MeditText | Format::MeditBinary(_)) => files.extend(medit::find_solution_file(path)),
        Some(Format::TetGen(_)) => files.extend(tetgen::find_face_file(path)),
        _ => {}
    }
    files
}

/// The files that `list` finds named in the file at `path`. A file that cannot be read names none.
fn files_named_in(path: &Path, list: impl FnOnce(&[u8], &Path) -> Vec<PathBuf>) -> Vec<PathBuf> {
    match file::read_text(path, &Progress::default()) {
        Ok(bytes) => list(&bytes, path),
        Err(_) => Vec::new(),
    }
}

fn format_at(path: &Path) -> Option<Format> {
    let head = file::read_head(path)?;
    detect::format_of(&head, Some(path)).ok()
}
