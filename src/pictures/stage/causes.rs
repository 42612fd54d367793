//! Explains why a cell is bad, by what each of its tets contributes to it.

use dualvol_core::centers::Centers;
use dualvol_core::internal::centers::is_inside;
use dualvol_core::internal::mesh::{
    FACE_CORNERS, TopologyExt, signed_volume, tet_circumcenter, triangle_circumcenter,
};
use dualvol_core::internal::operators::TetDual;
use dualvol_core::mesh::{Geometry, TetMesh};

/// A piece counts as negative below this fraction of its tet's volume, which rounding does not reach.
const NEGATIVE_FRACTION: f64 = -1e-9;

/// The part of a vertex's cell that lies in one tet.
pub struct CellPiece {
    pub tet: usize,
    /// The piece's signed volume. Those of a cell's pieces add up to its mass.
    pub volume: f64,
    pub is_negative: bool,
    /// Whether the tet's circumcentre lies outside the tet.
    pub is_circumcenter_outside: bool,
    /// Those of the tet's faces at the vertex whose circumcentre lies outside them.
    pub obtuse_faces: Vec<usize>,
}

impl CellPiece {
    fn new(mesh: &TetMesh, centers: &Centers, vertex: usize, tet: usize) -> Self {
        let topology = mesh.topology();
        let corner = topology.corner_of(tet, vertex);
        let dual = TetDual::new(mesh, centers, tet);
        let volume = dual.mass(corner);

        // The faces at a corner are those opposite the other three corners.
        let faces_at_vertex = FACE_CORNERS[corner].map(|opposite| topology.tet_faces()[tet][opposite]);
        Self {
            tet,
            volume,
            is_negative: volume < NEGATIVE_FRACTION * signed_volume(&dual.corners),
            is_circumcenter_outside: !is_inside(&tet_circumcenter(&dual.corners)),
            obtuse_faces: faces_at_vertex.into_iter().filter(|&face| is_obtuse(mesh, face)).collect(),
        }
    }
}

/// The pieces of a vertex's cell, from the most negative to the largest.
pub fn cell_pieces(mesh: &TetMesh, centers: &Centers, vertex: usize) -> Vec<CellPiece> {
    let tets = mesh.topology().vertex_tets(vertex);
    let mut pieces: Vec<CellPiece> =
        tets.iter().map(|&tet| CellPiece::new(mesh, centers, vertex, tet)).collect();
    pieces.sort_by(|a, b| a.volume.total_cmp(&b.volume));
    pieces
}

fn is_obtuse(mesh: &TetMesh, face: usize) -> bool {
    !is_inside(&triangle_circumcenter(&mesh.face_corners(face)))
}

#[cfg(test)]
mod tests {
    use dualvol_core::centers::Method;
    use dualvol_core::{builtin, operators};

    use super::*;

    #[test]
    fn pieces_add_up_and_each_negative_one_has_a_circumcentre_outside() {
        let mesh = builtin::mesh("heart").unwrap();
        let centers = Centers::compute(&mesh, Method::Circumcentric).unwrap();
        for (vertex, mass) in operators::masses(&mesh, &centers).into_iter().enumerate() {
            let pieces = cell_pieces(&mesh, &centers, vertex);
            let total: f64 = pieces.iter().map(|piece| piece.volume).sum();
            assert!((total - mass).abs() < 1e-15);
            assert!(mass >= 0.0 || pieces[0].is_negative);
            for piece in pieces.iter().filter(|piece| piece.is_negative) {
                assert!(piece.is_circumcenter_outside || !piece.obtuse_faces.is_empty());
            }
        }
    }
}
