//! Reads a `.pvtu`, which lists the `.vtu` files that hold the pieces of a mesh.

use std::path::{Path, PathBuf};

use super::document::{PieceOutline, VtkDocument};
use super::{partition, vtu};
use crate::formats::content::Content;
use crate::formats::detect::Format;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::inclusions::Inclusions;
use crate::formats::reading::Reading;
use crate::formats::{file, limits};
use crate::progress::Progress;

/// Reads the mesh of the `.pvtu` at `path`, whose `bytes` these are. Without a path, no piece can be found.
pub(in crate::formats) fn read(
    bytes: &[u8],
    path: Option<&Path>,
    reading: Reading,
    progress: &Progress,
) -> Result<Content> {
    let document = VtkDocument::parse(bytes, progress)?;
    if document.pieces.len() > limits::MAX_FILES {
        return Err(ReadError::new(format!("it lists more files than the limit of {}", limits::MAX_FILES)));
    }

    let mut inclusions = Inclusions::for_main_file(bytes);
    let mut grids = Vec::new();
    let mut point_count = 0;
    let mut tet_count = 0;
    for piece in &document.pieces {
        let Some(piece_path) = path.and_then(|path| find_piece_file(piece, path)) else {
            let name = quoted(piece.element.attribute("Source").unwrap_or_default().as_bytes());
            let error = ReadError::new(format!("the piece {name} is missing"));
            return Err(document.locate(error, &piece.element));
        };
        let piece_bytes = inclusions.load(&piece_path, 0, progress)?;
        let piece_grids = vtu::read_grids(&piece_bytes, reading, progress).map_err(|error| {
            Format::VtkXml.rule_out_cut_if_complete(error, &piece_bytes).in_file(&piece_path)
        })?;

        for grid in piece_grids {
            point_count = limits::check_count(point_count + grid.content.points.len(), "points")?;
            tet_count = limits::check_count(tet_count + grid.content.tets.len(), "tets")?;
            grids.push(grid);
        }
    }
    partition::join(grids, inclusions.total_bytes(), reading)
}

/// The files that the `.pvtu` at `path`, whose `bytes` these are, lists and that exist.
pub(in crate::formats) fn piece_files(bytes: &[u8], path: &Path) -> Vec<PathBuf> {
    let progress = Progress::default();
    let Ok(document) = VtkDocument::parse(bytes, &progress) else { return Vec::new() };
    document.pieces.iter().filter_map(|piece| find_piece_file(piece, path)).collect()
}

fn find_piece_file(piece: &PieceOutline, pvtu_path: &Path) -> Option<PathBuf> {
    let name = piece.element.attribute("Source")?;
    file::find_referenced(pvtu_path, Path::new(name))
}
