//! Tells tets that are stored as polygons from quadrilaterals.

use crate::mesh::Point;
use crate::mesh::simplex::{FACE_CORNERS, signed_volume};
use crate::mesh::welding::{position_bits, survivors};

/// Neighbouring tets have three points in common, and neighbouring quadrilaterals only two, however
/// twisted they are. A lone tet cannot be told from a quadrilateral.
pub(super) fn are_tets(points: &[Point], quadruples: &[[i64; 4]]) -> bool {
    // By position, for the files that give each tet points of its own.
    let places = survivors(points.len(), points.iter().map(position_bits).zip(0..).collect(), |_| true);
    let sorted = |quadruple: &[i64; 4]| {
        let [a, b, c, d] = quadruple.map(|point| places.get(usize::try_from(point).ok()?).copied());
        let mut corners = [a?, b?, c?, d?];
        corners.sort_unstable();
        (signed_volume(&corners.map(|point| points[point])) != 0.0).then_some(corners)
    };
    let mut solids: Vec<[usize; 4]> = quadruples.iter().filter_map(sorted).collect();
    // The two sides of a sheet share all their points.
    solids.sort_unstable();
    solids.dedup();

    let faces_of = |(solid, corners): (usize, &[usize; 4])| {
        FACE_CORNERS.map(|mut face| {
            face.sort_unstable();
            (face.map(|corner| corners[corner]), solid)
        })
    };
    let mut faces: Vec<([usize; 3], usize)> = solids.iter().enumerate().flat_map(faces_of).collect();
    faces.sort_unstable();
    let mut has_neighbor = vec![false; solids.len()];
    for pair in faces.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        (has_neighbor[pair[0].1], has_neighbor[pair[1].1]) = (true, true);
    }
    2 * has_neighbor.iter().filter(|&&has| has).count() > quadruples.len()
}
