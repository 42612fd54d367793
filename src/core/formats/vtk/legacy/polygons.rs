//! Tells whether polygons of four points are quadrilaterals, or tets that a program has stored as polygons.
//!
//! Neighbouring tets have three points in common, and neighbouring quadrilaterals only two, however twisted
//! they are. So the polygons are taken for tets if most of them have volume and share three points with
//! another. A lone tet cannot be told from a quadrilateral.

use crate::mesh::Point;
use crate::mesh::simplex::{FACE_CORNERS, signed_volume};
use crate::mesh::welding::{position_bits, survivors};

/// One of the four faces that a polygon has if it is a tet.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TetFace {
    /// The corners in ascending order. They come first, so that sorting brings equal faces together.
    corners: [usize; 3],
    tet: usize,
}

pub(super) fn are_tets(points: &[Point], quadruples: &[[i64; 4]]) -> bool {
    // Points are compared by position, since some files give each tet points of its own.
    let keyed = points.iter().map(position_bits).zip(0..).collect();
    let welded = survivors(points.len(), keyed, |_| true);

    let mut tets: Vec<[usize; 4]> =
        quadruples.iter().filter_map(|quadruple| as_tet(quadruple, points, &welded)).collect();
    // The two sides of a sheet share all their points, and must not count as neighbours.
    tets.sort_unstable();
    tets.dedup();

    2 * count_with_neighbor(&tets) > quadruples.len()
}

/// The welded corners of a polygon in ascending order, if they all exist and span a volume.
fn as_tet(quadruple: &[i64; 4], points: &[Point], welded: &[usize]) -> Option<[usize; 4]> {
    let mut corners = [0; 4];
    for (corner, &point) in corners.iter_mut().zip(quadruple) {
        *corner = *welded.get(usize::try_from(point).ok()?)?;
    }
    corners.sort_unstable();
    let volume = signed_volume(&corners.map(|point| points[point]));
    (volume != 0.0).then_some(corners)
}

/// How many of the `tets`, whose corners ascend, share a face with another.
fn count_with_neighbor(tets: &[[usize; 4]]) -> usize {
    let mut faces = Vec::with_capacity(FACE_CORNERS.len() * tets.len());
    for (tet, corners) in tets.iter().enumerate() {
        for mut face in FACE_CORNERS {
            face.sort_unstable();
            faces.push(TetFace { corners: face.map(|corner| corners[corner]), tet });
        }
    }
    faces.sort_unstable();

    let mut has_neighbor = vec![false; tets.len()];
    for pair in faces.windows(2) {
        if pair[0].corners == pair[1].corners {
            has_neighbor[pair[0].tet] = true;
            has_neighbor[pair[1].tet] = true;
        }
    }
    has_neighbor.iter().filter(|&&has| has).count()
}
