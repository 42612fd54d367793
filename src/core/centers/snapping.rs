//! The snapping method: the point of each simplex nearest its circumcentre, which is the centre of its smallest
//! enclosing ball.
//!
//! The cases are told apart by the signs of barycentric coordinates. Comparing distances would lose half the digits
//! near a tie.

use crate::mesh::Point;
use crate::mesh::simplex::{FACE_CORNERS, longest_edge, tet_circumcenter, triangle_circumcenter};

/// The circumcentre, or on an obtuse face the midpoint of the edge opposite the obtuse corner.
pub(super) fn face_center(circumcenter: [f64; 3]) -> [f64; 3] {
    let Some(obtuse_corner) = circumcenter.iter().position(|&coordinate| coordinate < 0.0) else {
        return circumcenter;
    };
    let mut midpoint = [0.5; 3];
    midpoint[obtuse_corner] = 0.0;
    midpoint
}

/// The tet's circumcentre, or else that of one of its faces, or else the midpoint of its longest edge.
pub(super) fn tet_center(corners: &[Point; 4]) -> [f64; 4] {
    let circumcenter = tet_circumcenter(corners);
    if are_all_nonnegative(&circumcenter) {
        return circumcenter;
    }

    // The circumcentre projects onto each face's circumcentre, so an acute face that it lies beyond holds the nearest
    // point.
    let mut center = [0.0; 4];
    for face in (0..4).filter(|&face| circumcenter[face] < 0.0) {
        let face_corners = FACE_CORNERS[face];
        let projection = triangle_circumcenter(&face_corners.map(|corner| corners[corner]));
        if are_all_nonnegative(&projection) {
            for (corner, coordinate) in face_corners.into_iter().zip(projection) {
                center[corner] = coordinate;
            }
            return center;
        }
    }

    // Otherwise an edge is the ball's diameter.
    for corner in longest_edge(corners) {
        center[corner] = 0.5;
    }
    center
}

fn are_all_nonnegative(coordinates: &[f64]) -> bool {
    coordinates.iter().all(|&coordinate| coordinate >= 0.0)
}
