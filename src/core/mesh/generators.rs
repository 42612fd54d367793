//! Meshes made in code.

use super::{MeshError, Point, TetMesh, motion};
use crate::mesh::tet_mesh::TetMeshExt;
use crate::progress::Progress;

/// The largest grid has just over ten million tets.
pub(crate) const MAX_GRID_CELLS: usize = 120;

/// The unit cube with `cells` cubes a side, each cut into six tets around its diagonal. Vertex
/// `(x, y, z)` has the number `x + (cells + 1)·(y + (cells + 1)·z)`.
pub fn grid(cells: usize) -> Result<TetMesh, MeshError> {
    grid_with(cells, &Progress::default())
}

pub(crate) fn grid_with(cells: usize, progress: &Progress) -> Result<TetMesh, MeshError> {
    if !(1..=MAX_GRID_CELLS).contains(&cells) {
        return Err(MeshError::GridSize { cells, limit: MAX_GRID_CELLS });
    }
    let lattice = |side: usize| (0..side.pow(3)).map(move |i| [i % side, i / side % side, i / (side * side)]);
    let side = cells + 1;
    let points = lattice(side).map(|place| Point::from(place.map(|i| i as f64 / cells as f64))).collect();
    let tets =
        lattice(cells).flat_map(|cube| cube_tets(cube, |[x, y, z]| x + side * (y + side * z))).collect();
    TetMesh::connect(points, tets, Default::default(), progress)
}

/// The six positive tets around the diagonal of the lattice cube whose low corner is `low`.
fn cube_tets(low: [usize; 3], mut vertex_at: impl FnMut([usize; 3]) -> usize) -> [[usize; 4]; 6] {
    // Bit `axis` of each number says whether that corner is at the high end of the axis.
    const CORNERS: [[usize; 4]; 6] =
        [[0, 1, 3, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 6, 4, 7], [0, 4, 5, 7], [0, 5, 1, 7]];
    CORNERS.map(|tet| tet.map(|bits| vertex_at([0, 1, 2].map(|axis| low[axis] + (bits >> axis & 1)))))
}

/// Moves each coordinate of each vertex by up to `amplitude` times the vertex's shortest edge. A vertex
/// stops short where it would invert a tet. The same seed gives the same mesh in every release.
pub fn jittered(mesh: &TetMesh, seed: u64, amplitude: f64) -> TetMesh {
    motion::jitter(mesh, seed, amplitude).0
}
