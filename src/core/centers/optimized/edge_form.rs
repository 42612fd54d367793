//! The problem in its edge form: each face's centre as a linear function of a few unknowns, chosen so that
//! every value of the unknowns gives symmetric tensors.

use rayon::prelude::*;

use super::clumps::coarsen;
use super::face::FaceShape;
use super::fans::Fans;
use super::handles::{Handles, Offsets};
use super::vertex_graph::VertexGraph;
use crate::linear::lanes::LANES;
use crate::linear::tiled::{Elements, HELD, Jump, TiledSystem, Unknown};
use crate::mesh::Geometry;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// At most about this many faces make a tile, whose elimination then stays in a core's own cache.
pub(super) const TILE_FACES: usize = 8000;

/// The factor has no coarse part for a handle, and so makes its error look smaller than it is.
const HANDLE_STRICTNESS: f64 = 100.0;

/// A face with a lower aspect than this counts as thin.
const ORDINARY_ASPECT: f64 = 0.1;

/// Some faces that lie together, in the order of their tile's elements.
pub(super) struct TileFaces {
    pub faces: Vec<u32>,
    /// After the faces come some on held edges, to fill the last block of lanes.
    pub shapes: Vec<FaceShape>,
}

/// Which unknown each face has on each edge.
pub(super) struct Numbering<'a> {
    pub vertex_count: usize,
    /// The vertices of each unknown's edge.
    pub ends: &'a [[u32; 2]],
    /// For each face, the unknown opposite each of the mesh's corners, or [`HELD`].
    pub of_face: &'a [[u32; 3]],
}

pub(super) struct EdgeForm {
    pub tiles: Vec<TileFaces>,
    pub system: TiledSystem,
}

impl EdgeForm {
    /// The whole mesh: an unknown for each fan and one for each handle.
    pub(super) fn of_mesh(
        mesh: &dyn Geometry,
        tile_faces: usize,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let fans = Fans::new(mesh.topology(), progress)?;
        let numbering = Numbering {
            vertex_count: mesh.topology().vertex_count(),
            ends: &fans.ends,
            of_face: &fans.of_face,
        };
        let shape = |face: usize| FaceShape::new(&mesh.face_corners(face));
        Self::new(&numbering, tile_faces, shape, || Handles::new(mesh, &fans, progress), progress)
    }

    /// `handles` runs while the faces are cut into tiles.
    pub(super) fn new(
        numbering: &Numbering,
        tile_faces: usize,
        shape: impl Fn(usize) -> FaceShape + Sync,
        handles: impl FnOnce() -> Result<Handles, Cancelled> + Send,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let cut = || {
            let graph = VertexGraph::new(numbering.vertex_count, numbering.ends);
            cut_into_tiles(numbering, tile_faces, &graph, &shape, progress).map(|tiles| (tiles, graph))
        };
        let (cut, handles) =
            if numbering.of_face.len() > tile_faces { rayon::join(cut, handles) } else { (cut(), handles()) };
        let ((tiles, graph), handles) = (cut?, handles?);
        let elements: Vec<_> =
            tiles.par_iter().map(|tile| elements(tile, numbering, &handles.offsets)).collect();
        progress.check()?;
        let mut unknowns = describe(&tiles, &elements, numbering.ends.len(), handles.count);
        progress.check()?;
        let coarse = coarsen(numbering, &graph, &elements, &mut unknowns);
        progress.check()?;
        Ok(Self { system: TiledSystem::new(elements, &unknowns, coarse), tiles })
    }
}

/// A face goes to the first tile that has one of its corners, so two tiles share only a sheet of edges.
fn cut_into_tiles(
    numbering: &Numbering,
    tile_faces: usize,
    graph: &VertexGraph,
    shape: &(impl Fn(usize) -> FaceShape + Sync),
    progress: &Progress,
) -> Result<Vec<TileFaces>, Cancelled> {
    let count = numbering.of_face.len().div_ceil(tile_faces).next_power_of_two();
    let vertex_tiles = graph.tiles(count.ilog2(), progress)?;
    let edge_tiles: Vec<u32> =
        numbering.ends.iter().map(|&[a, b]| vertex_tiles[a as usize].min(vertex_tiles[b as usize])).collect();
    let mut tiles = vec![Vec::new(); count];
    for (face, edges) in (0..).zip(numbering.of_face) {
        let tile = edges.iter().filter_map(|&edge| edge_tiles.get(edge as usize)).min();
        tiles[tile.map_or(0, |&tile| tile as usize)].push(face);
    }
    let with_shapes = |faces: Vec<u32>| {
        progress.check()?;
        let mut shapes = Vec::with_capacity(faces.len().next_multiple_of(LANES));
        shapes.extend(faces.iter().map(|&face| shape(face as usize)));
        if let Some(filler) = shapes.last().map(FaceShape::regular) {
            shapes.resize(faces.len().next_multiple_of(LANES), filler);
        }
        Ok(TileFaces { faces, shapes })
    };
    tiles.into_par_iter().map(with_shapes).collect()
}

fn elements(tile: &TileFaces, numbering: &Numbering, offsets: &Offsets) -> Elements {
    let mut elements = Elements { corners: vec![[HELD; 3]; tile.shapes.len()], jumps: Vec::new() };
    for (element, (&face, shape)) in tile.faces.iter().zip(&tile.shapes).enumerate() {
        let face = face as usize;
        elements.corners[element] = shape.to_frame(numbering.of_face[face]);
        for (&(_, handle), &offsets) in offsets.range((face, 0)..(face + 1, 0)) {
            let [first, second, third] = shape.to_frame(offsets);
            let (slopes, unknown) = ([first - third, second - third], (numbering.ends.len() + handle) as u32);
            if slopes != [0.0; 2] {
                elements.jumps.push(Jump { element: element as u32, unknown, slopes });
            }
        }
    }
    elements
}

/// The scales and order of the unknowns, from the faces at each.
fn describe(
    tiles: &[TileFaces],
    elements: &[Elements],
    edge_count: usize,
    handle_count: usize,
) -> Vec<Unknown> {
    #[derive(Clone, Copy, Default)]
    struct Around {
        faces: f64,
        sizes: f64,
        squared_length: f64,
        thinness: f64,
    }
    let mut around = vec![Around::default(); edge_count + handle_count];
    for (tile, elements) in tiles.iter().zip(elements) {
        let mut add = |unknown: u32, shape: &FaceShape, squared_length: f64| {
            if let Some(sum) = around.get_mut(unknown as usize) {
                let thinness = sum.thinness.max(shape.inverse_aspect);
                *sum = Around {
                    faces: sum.faces + 1.0,
                    sizes: sum.sizes + shape.size,
                    squared_length,
                    thinness,
                };
            }
        };
        for (shape, corners) in tile.shapes.iter().zip(&elements.corners) {
            corners.iter().zip(shape.squared_lengths()).for_each(|(&edge, length)| add(edge, shape, length));
        }
        elements.jumps.iter().for_each(|jump| add(jump.unknown, &tile.shapes[jump.element as usize], 0.0));
    }
    let describe = |(unknown, Around { faces, sizes, squared_length, thinness })| {
        let (softness, is_jump) = (faces / sizes, unknown >= edge_count);
        Unknown {
            softness,
            // A thin face has a small share of the barrier, and so less room for an error.
            strictness: softness
                * (ORDINARY_ASPECT * thinness).max(1.0).sqrt()
                * if is_jump { HANDLE_STRICTNESS } else { 1.0 },
            // Edges with few faces fill least, and among those the long ones. Handles go last.
            rank: (faces + 0.1 / (softness * squared_length)) as f32,
            node: 0,
            is_jump,
        }
    };
    around.into_par_iter().with_min_len(TILE_FACES).enumerate().map(describe).collect()
}
