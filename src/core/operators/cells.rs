//! The surface of a dual cell, made of the same triangles that the operators integrate.

use super::TetDual;
use crate::centers::Centers;
use crate::mesh::simplex::point_at;
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Point, TetMesh};

/// For each corner `i`, the three orders `[j, k, l]` of the others that make `[i, j, k, l]` an even
/// permutation.
pub const CORNER_ORDERS: [[[usize; 3]; 3]; 4] = [
    [[1, 2, 3], [2, 3, 1], [3, 1, 2]],
    [[0, 3, 2], [3, 2, 0], [2, 0, 3]],
    [[0, 1, 3], [1, 3, 0], [3, 0, 1]],
    [[0, 2, 1], [2, 1, 0], [1, 0, 2]],
];

/// One triangle of a cell's surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CellTriangle {
    /// Counterclockwise from outside. They may coincide, as they do on a grid.
    pub corners: [Point; 3],
    /// The tet it lies in.
    pub tet: usize,
    /// The vertex whose cell lies on the other side, or `None` on the mesh's boundary.
    pub neighbor: Option<usize>,
}

/// The closed surface of a vertex's dual cell. Its signed volume is the vertex's mass.
pub fn cell_surface(mesh: &TetMesh, centers: &Centers, vertex: usize) -> Vec<CellTriangle> {
    let topology = mesh.topology();
    let apex = mesh.points()[vertex];
    let mut triangles = Vec::new();
    for &tet in topology.vertex_tets(vertex) {
        let dual = TetDual::new(mesh, centers, tet);
        let corner = topology.corner_of(tet, vertex);
        let edge_center = |other: usize| apex + (dual.corners[other] - apex) * dual.edges[corner][other];
        let face_center = |face: usize| point_at(&dual.corners, &dual.faces[face]);
        let tet_center = point_at(&dual.corners, &dual.center);
        for [j, k, l] in CORNER_ORDERS[corner] {
            let mut add = |corners, neighbor| triangles.push(CellTriangle { corners, tet, neighbor });
            add([edge_center(j), face_center(l), tet_center], Some(mesh.tets()[tet][j]));
            add([edge_center(j), tet_center, face_center(k)], Some(mesh.tets()[tet][j]));
            if topology.is_boundary_face(topology.tet_faces()[tet][l]) {
                add([apex, face_center(l), edge_center(j)], None);
                add([apex, edge_center(k), face_center(l)], None);
            }
        }
    }
    triangles
}
