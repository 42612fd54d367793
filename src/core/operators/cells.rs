//! The surface of a dual cell, made of the same triangles that the operators integrate over.

use super::TetDual;
use crate::centers::Centers;
use crate::mesh::simplex::point_at;
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Point, TetMesh};

/// For each corner `i` of a tet, the three orders `[j, k, l]` of the other corners that make `[i, j, k, l]` an even
/// permutation, and so keep the tet's orientation.
pub const CORNER_ORDERS: [[[usize; 3]; 3]; 4] = [
    [[1, 2, 3], [2, 3, 1], [3, 1, 2]],
    [[0, 3, 2], [3, 2, 0], [2, 0, 3]],
    [[0, 1, 3], [1, 3, 0], [3, 0, 1]],
    [[0, 2, 1], [2, 1, 0], [1, 0, 2]],
];

/// One triangle of a dual cell's surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CellTriangle {
    /// The corners, counterclockwise from outside the cell. They may coincide, as they do on a grid.
    pub corners: [Point; 3],
    /// The tet that the triangle lies in.
    pub tet: usize,
    /// The vertex whose cell lies on the other side, or `None` on the mesh's boundary.
    pub neighbor: Option<usize>,
}

/// The closed surface of a vertex's dual cell. The signed volume that it encloses is the vertex's mass.
pub fn cell_surface(mesh: &TetMesh, centers: &Centers, vertex: usize) -> Vec<CellTriangle> {
    let topology = mesh.topology();
    let apex = mesh.points()[vertex];
    let mut triangles = Vec::new();
    for &tet in topology.vertex_tets(vertex) {
        let dual = TetDual::new(mesh, centers, tet);
        let corner = topology.corner_of(tet, vertex);
        let edge_center =
            |other: usize| apex + (dual.corners[other] - apex) * dual.edge_centers[corner][other];
        let face_center = |opposite: usize| point_at(&dual.corners, &dual.face_centers[opposite]);
        let tet_center = point_at(&dual.corners, &dual.tet_center);
        let mut add = |corners, neighbor| triangles.push(CellTriangle { corners, tet, neighbor });

        for [j, k, l] in CORNER_ORDERS[corner] {
            // The quad between this cell and that of corner `j`, cut from the edge's centre to the tet's.
            let neighbor = Some(mesh.tets()[tet][j]);
            add([edge_center(j), face_center(l), tet_center], neighbor);
            add([edge_center(j), tet_center, face_center(k)], neighbor);

            // On the boundary, the cell is closed by its part of the face opposite corner `l`.
            if topology.is_boundary_face(topology.tet_faces()[tet][l]) {
                add([apex, face_center(l), edge_center(j)], None);
                add([apex, edge_center(k), face_center(l)], None);
            }
        }
    }
    triangles
}
