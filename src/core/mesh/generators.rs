//! Meshes made in code: regular grids, and jittered copies of any mesh.

use super::attributes::Attributes;
use super::motion::jitter;
use super::tet_mesh::TetMeshExt;
use super::{MeshError, Point, TetMesh};
use crate::progress::Progress;

/// The most cells a side that a grid can have. That makes just over ten million tets.
pub(crate) const MAX_GRID_CELLS: usize = 120;

/// The six positive tets around a cube's diagonal. Bit `axis` of a corner's number says whether the corner is at
/// the high end of that axis.
const CUBE_TETS: [[usize; 4]; 6] =
    [[0, 1, 3, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 6, 4, 7], [0, 4, 5, 7], [0, 5, 1, 7]];

/// The unit cube with `cells` cubes a side, each cut into six tets around its diagonal.
///
/// Vertex `(x, y, z)` has the number `x + (cells + 1)·(y + (cells + 1)·z)`.
pub fn grid(cells: usize) -> Result<TetMesh, MeshError> {
    grid_with_progress(cells, &Progress::default())
}

/// As [`grid`], for a caller that watches or may cancel.
pub(crate) fn grid_with_progress(cells: usize, progress: &Progress) -> Result<TetMesh, MeshError> {
    if !(1..=MAX_GRID_CELLS).contains(&cells) {
        return Err(MeshError::GridSize { cells, limit: MAX_GRID_CELLS });
    }
    let points_per_side = cells + 1;
    let position = |node: [usize; 3]| Point::from(node.map(|i| i as f64 / cells as f64));
    let points = lattice(points_per_side).map(position).collect();
    let tets = lattice(cells).flat_map(|cube| cube_tets(cube, points_per_side)).collect();
    TetMesh::with_attributes(points, tets, Attributes::default(), progress)
}

/// Every `[x, y, z]` of whole numbers below `side`, with x changing fastest.
fn lattice(side: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..side.pow(3)).map(move |i| [i % side, i / side % side, i / (side * side)])
}

/// The vertices of the six tets of the grid's cube whose low corner is `low`.
fn cube_tets(low: [usize; 3], points_per_side: usize) -> [[usize; 4]; 6] {
    let vertex_at = |corner: usize| {
        let [x, y, z] = [0, 1, 2].map(|axis| low[axis] + ((corner >> axis) & 1));
        x + points_per_side * (y + points_per_side * z)
    };
    CUBE_TETS.map(|corners| corners.map(vertex_at))
}

/// A copy of the mesh with its vertices moved at random.
///
/// Each coordinate of each vertex moves by up to `amplitude` times the vertex's shortest edge. A vertex stops short
/// where it would invert a tet. The same seed gives the same mesh in every release.
pub fn jittered(mesh: &TetMesh, seed: u64, amplitude: f64) -> TetMesh {
    jitter(mesh, seed, amplitude).mesh
}
