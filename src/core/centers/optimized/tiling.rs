//! Cuts the faces into tiles: compact parts that the linear solver works on one at a time.

use rayon::prelude::*;

use super::face_shape::FaceShape;
use super::numbering::EdgeNumbering;
use super::vertex_graph::VertexGraph;
use crate::linear::lanes::LANES;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// At most about this many faces make a tile, whose elimination then stays in a core's own cache.
pub(super) const TILE_FACES: usize = 8000;

/// The faces of one tile, in the order of its elements.
pub(super) struct TileFaces {
    pub face_numbers: Vec<u32>,
    /// The shape of each face, and then of the *fillers*: made-up faces on held edges that complete the last block of
    /// [`LANES`].
    pub shapes: Vec<FaceShape>,
}

impl TileFaces {
    fn new(face_numbers: Vec<u32>, shape_of: &impl Fn(usize) -> FaceShape) -> Self {
        let padded_length = face_numbers.len().next_multiple_of(LANES);
        let mut shapes = Vec::with_capacity(padded_length);
        shapes.extend(face_numbers.iter().map(|&face| shape_of(face as usize)));
        if let Some(last) = shapes.last() {
            let filler = last.equilateral();
            shapes.resize(padded_length, filler);
        }
        Self { face_numbers, shapes }
    }
}

/// Returns a power of two of tiles, each of at most about `tile_faces` faces.
///
/// The vertices are partitioned first. A face then goes to the first tile that has one of its corners, so two tiles
/// share only a sheet of edges.
pub(super) fn cut_into_tiles(
    numbering: &EdgeNumbering,
    tile_faces: usize,
    graph: &VertexGraph,
    shape_of: &(impl Fn(usize) -> FaceShape + Sync),
    progress: &Progress,
) -> Result<Vec<TileFaces>, Cancelled> {
    let tile_count = numbering.face_count().div_ceil(tile_faces).next_power_of_two();
    let vertex_tiles = graph.partition(tile_count.ilog2(), progress)?;
    let edge_tiles: Vec<u32> = numbering
        .edge_ends
        .iter()
        .map(|&[a, b]| vertex_tiles[a as usize].min(vertex_tiles[b as usize]))
        .collect();

    let mut tiles = vec![Vec::new(); tile_count];
    for (face, edges) in numbering.face_edges.iter().enumerate() {
        // A held edge has no tile.
        let first_tile = edges.iter().filter_map(|&edge| edge_tiles.get(edge as usize).copied()).min();
        tiles[first_tile.unwrap_or(0) as usize].push(face as u32);
    }

    let with_shapes = |face_numbers| {
        progress.check()?;
        Ok(TileFaces::new(face_numbers, shape_of))
    };
    tiles.into_par_iter().map(with_shapes).collect()
}
