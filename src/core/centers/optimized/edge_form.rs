//! The problem in its edge form, which "The edge form" in `docs/methods.md` derives.
//!
//! Each face's centre is a linear function of a value on each of its edges, and all such values give symmetric
//! tensors. The equality constraints are thus gone, and only the bounds remain. A whole mesh has one unknown for each
//! fan of tets around an edge, and one for each handle.
//!
//! Setting the form up takes four steps. The faces are cut into tiles, and each face becomes an element of the linear
//! system. Each unknown gets its scales and its rank in the elimination. The vertices are aggregated for the coarse
//! level. The linear solver then lays out its tree over the tiles.

use rayon::prelude::*;

use super::aggregates::build_coarse_level;
use super::extra_unknowns::ExtraUnknowns;
use super::face_shape::FaceShape;
use super::fans::Fans;
use super::handles::Handles;
use super::numbering::EdgeNumbering;
use super::tiling::{TileFaces, cut_into_tiles};
use super::unknowns::describe_unknowns;
use super::vertex_graph::VertexGraph;
use crate::linear::tiled::{Elements, HELD, Jump, TiledSystem};
use crate::mesh::Geometry;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// The faces of a mesh or a patch, and the linear system over their unknowns.
pub(super) struct EdgeForm {
    /// The faces of each of the system's tiles.
    pub tiles: Vec<TileFaces>,
    pub system: TiledSystem,
}

impl EdgeForm {
    /// The form of a whole mesh, in tiles of at most about `tile_faces`, and its unknowns beyond one for each edge.
    pub(super) fn of_mesh(
        mesh: &dyn Geometry,
        tile_faces: usize,
        progress: &Progress,
    ) -> Result<(Self, ExtraUnknowns), Cancelled> {
        let topology = mesh.topology();
        let fans = Fans::new(topology, progress)?;
        let numbering = EdgeNumbering {
            vertex_count: topology.vertex_count(),
            edge_ends: &fans.edge_ends,
            face_edges: &fans.of_face,
        };
        let shape_of = |face: usize| FaceShape::new(&mesh.face_corners(face));

        let mut extra_unknowns = ExtraUnknowns::default();
        let find_handles = || {
            let handles = Handles::new(mesh, &fans, progress)?;
            extra_unknowns = ExtraUnknowns::new(topology, &fans, &handles);
            Ok(handles)
        };
        let form = Self::new(&numbering, tile_faces, shape_of, find_handles, progress)?;
        Ok((form, extra_unknowns))
    }

    /// The form over any numbering. If there are several tiles, `find_handles` runs while the faces are cut into them.
    pub(super) fn new(
        numbering: &EdgeNumbering,
        tile_faces: usize,
        shape_of: impl Fn(usize) -> FaceShape + Sync,
        find_handles: impl FnOnce() -> Result<Handles, Cancelled> + Send,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let find_tiles = || -> Result<_, Cancelled> {
            let graph = VertexGraph::new(numbering.vertex_count, numbering.edge_ends);
            let tiles = cut_into_tiles(numbering, tile_faces, &graph, &shape_of, progress)?;
            Ok((graph, tiles))
        };
        let (tiling, handles) = if numbering.face_count() > tile_faces {
            rayon::join(find_tiles, find_handles)
        } else {
            (find_tiles(), find_handles())
        };
        let (graph, tiles) = tiling?;
        let handles = handles?;

        let elements: Vec<Elements> =
            tiles.par_iter().map(|tile| elements_of(tile, numbering, &handles)).collect();
        progress.check()?;
        let mut unknowns = describe_unknowns(&tiles, &elements, numbering.edge_count(), handles.count);
        progress.check()?;
        let coarse = build_coarse_level(numbering, &graph, &elements, &mut unknowns);
        progress.check()?;
        Ok(Self { system: TiledSystem::new(elements, &unknowns, coarse), tiles })
    }
}

/// An element for each of a tile's faces, with its edges in the order of the face's frame. A filler's are all held.
fn elements_of(tile: &TileFaces, numbering: &EdgeNumbering, handles: &Handles) -> Elements {
    let mut corners = vec![[HELD; 3]; tile.shapes.len()];
    let mut jumps = Vec::new();
    for (element, (&face, shape)) in tile.face_numbers.iter().zip(&tile.shapes).enumerate() {
        corners[element] = shape.to_frame(numbering.face_edges[face as usize]);
        for (handle, offsets) in handles.offsets_in(face as usize) {
            let [first, second, third] = shape.to_frame(offsets);
            let slopes = [first - third, second - third];
            if slopes != [0.0; 2] {
                let unknown = (numbering.edge_count() + handle) as u32;
                jumps.push(Jump { element: element as u32, unknown, slopes });
            }
        }
    }
    Elements { corners, jumps }
}
