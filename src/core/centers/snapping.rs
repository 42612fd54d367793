//! The point of each simplex nearest its circumcentre, which is the centre of its smallest enclosing
//! ball. The cases are told apart by signs: comparing distances would lose half the digits near a tie.

use crate::mesh::Point;
use crate::mesh::simplex::{FACE_CORNERS, longest_edge, tet_circumcenter, triangle_circumcenter};

pub(super) fn face_center(circumcenter: [f64; 3]) -> [f64; 3] {
    match circumcenter.iter().position(|&coordinate| coordinate < 0.0) {
        Some(obtuse) => [0, 1, 2].map(|corner| if corner == obtuse { 0.0 } else { 0.5 }),
        None => circumcenter,
    }
}

pub(super) fn tet_center(corners: &[Point; 4]) -> [f64; 4] {
    let circumcenter = tet_circumcenter(corners);
    if circumcenter.iter().all(|&coordinate| coordinate >= 0.0) {
        return circumcenter;
    }
    let mut center = [0.0; 4];
    // The circumcentre projects onto each face's circumcentre, so an acute face that it lies beyond
    // holds the nearest point.
    for face in (0..4).filter(|&face| circumcenter[face] < 0.0).map(|face| FACE_CORNERS[face]) {
        let projection = triangle_circumcenter(&face.map(|corner| corners[corner]));
        if projection.iter().all(|&coordinate| coordinate >= 0.0) {
            (0..3).for_each(|i| center[face[i]] = projection[i]);
            return center;
        }
    }
    // Otherwise an edge is the ball's diameter.
    longest_edge(corners).into_iter().for_each(|corner| center[corner] = 0.5);
    center
}
