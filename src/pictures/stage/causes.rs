//! Why a cell is bad: what each of its tets gives it.

use dualvol_core::centers::Centers;
use dualvol_core::internal::centers::is_inside;
use dualvol_core::internal::mesh::{
    FACE_CORNERS, TopologyExt, signed_volume, tet_circumcenter, triangle_circumcenter,
};
use dualvol_core::internal::operators::TetDual;
use dualvol_core::mesh::{Geometry, TetMesh};

/// A piece is negative below this share of its tet, which rounding does not reach.
const NEGATIVE: f64 = -1e-9;

/// One tet's part of a cell.
pub struct CellPiece {
    pub tet: usize,
    /// The pieces of a cell add up to its mass.
    pub volume: f64,
    pub is_negative: bool,
    pub is_circumcenter_outside: bool,
    /// Those of the tet's faces at the vertex whose circumcentre lies outside them.
    pub obtuse_faces: Vec<usize>,
}

/// The most negative first.
pub fn pieces(mesh: &TetMesh, centers: &Centers, vertex: usize) -> Vec<CellPiece> {
    let topology = mesh.topology();
    let piece = |&tet: &usize| {
        let (dual, corner) = (TetDual::new(mesh, centers, tet), topology.corner_of(tet, vertex));
        let faces = FACE_CORNERS[corner].map(|opposite| topology.tet_faces()[tet][opposite]);
        let is_obtuse = |&face: &usize| !is_inside(&triangle_circumcenter(&mesh.face_corners(face)));
        CellPiece {
            tet,
            volume: dual.mass(corner),
            is_negative: dual.mass(corner) < NEGATIVE * signed_volume(&dual.corners),
            is_circumcenter_outside: !is_inside(&tet_circumcenter(&dual.corners)),
            obtuse_faces: faces.into_iter().filter(is_obtuse).collect(),
        }
    };
    let mut pieces: Vec<CellPiece> = topology.vertex_tets(vertex).iter().map(piece).collect();
    pieces.sort_by(|a, b| a.volume.total_cmp(&b.volume));
    pieces
}

#[cfg(test)]
mod tests {
    use dualvol_core::centers::Method;

    use super::*;

    #[test]
    fn pieces_add_up_and_each_negative_one_has_a_circumcentre_outside() {
        let mesh = dualvol_core::builtin::mesh("heart").unwrap();
        let centers = Centers::compute(&mesh, Method::Circumcentric).unwrap();
        for (vertex, mass) in dualvol_core::operators::masses(&mesh, &centers).into_iter().enumerate() {
            let pieces = pieces(&mesh, &centers, vertex);
            assert!((pieces.iter().map(|piece| piece.volume).sum::<f64>() - mass).abs() < 1e-15);
            assert!(mass >= 0.0 || pieces[0].is_negative);
            let mut negative = pieces.iter().filter(|piece| piece.is_negative);
            assert!(negative.all(|piece| piece.is_circumcenter_outside || !piece.obtuse_faces.is_empty()));
        }
    }
}
