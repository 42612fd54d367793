//! The geometry of one triangle or tet.
//!
//! Everything works on differences of corners, so a mesh far from the origin loses no digits.

use super::Point;

/// The corners of the face opposite each corner, counterclockwise from outside a positive tet.
pub const FACE_CORNERS: [[usize; 3]; 4] = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];

/// The corners at the ends of a tet's six edges.
pub const EDGE_CORNERS: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

/// A tet's volume. It is positive if the first three corners run counterclockwise as seen from the fourth.
#[inline]
pub fn signed_volume([a, b, c, d]: &[Point; 4]) -> f64 {
    (b - a).cross(&(c - a)).dot(&(d - a)) / 6.0
}

/// For the face opposite each corner, the outward normal whose length is the face's area.
#[inline]
pub fn area_vectors(corners: &[Point; 4]) -> [Point; 4] {
    FACE_CORNERS.map(|[a, b, c]| (corners[b] - corners[a]).cross(&(corners[c] - corners[a])) / 2.0)
}

/// The barycentric coordinates of a triangle's circumcentre.
#[inline]
pub fn triangle_circumcenter([a, b, c]: &[Point; 3]) -> [f64; 3] {
    // Edge `i` is opposite corner `i`.
    let edges = [c - b, a - c, b - a];
    let scale = 2.0 * edges[1].cross(&edges[2]).norm_squared();
    [0, 1, 2].map(|i| -edges[i].norm_squared() * edges[(i + 1) % 3].dot(&edges[(i + 2) % 3]) / scale)
}

/// The barycentric coordinates of a tet's circumcentre.
#[inline]
pub fn tet_circumcenter(corners: &[Point; 4]) -> [f64; 4] {
    let edges = [1, 2, 3].map(|corner| corners[corner] - corners[0]);
    let normals = [0, 1, 2].map(|i| edges[(i + 1) % 3].cross(&edges[(i + 2) % 3]));
    let determinant = edges[0].dot(&normals[0]);

    // The offset from the first corner solves `2 edge·offset = |edge|²` for all three edges, by Cramer's rule.
    let offset = (0..3).map(|i| normals[i] * edges[i].norm_squared()).sum::<Point>() / (2.0 * determinant);
    let [b, c, d] = normals.map(|normal| normal.dot(&offset) / determinant);
    [1.0 - b - c - d, b, c, d]
}

/// `Σ weights·(corners − first corner)`.
///
/// For barycentric coordinates, that is the vector from the first corner to their point. For weights that sum
/// to zero, it is `Σ weights·corners`.
#[inline]
pub(crate) fn displacement<const N: usize>(corners: &[Point; N], weights: &[f64; N]) -> Point {
    (1..N).map(|i| (corners[i] - corners[0]) * weights[i]).sum()
}

/// The point with these barycentric coordinates.
#[inline]
pub fn point_at<const N: usize>(corners: &[Point; N], coordinates: &[f64; N]) -> Point {
    corners[0] + displacement(corners, coordinates)
}

/// The mean of the corners.
#[inline]
pub fn centroid<const N: usize>(corners: &[Point; N]) -> Point {
    point_at(corners, &[1.0 / N as f64; N])
}

/// The corners at the ends of a tet's longest edge. Of equally long edges, it takes the first.
#[inline]
pub fn longest_edge(corners: &[Point; 4]) -> [usize; 2] {
    let squared_length = |[a, b]: [usize; 2]| (corners[a] - corners[b]).norm_squared();
    let mut longest = EDGE_CORNERS[0];
    for edge in EDGE_CORNERS {
        if squared_length(edge) > squared_length(longest) {
            longest = edge;
        }
    }
    longest
}

/// A simplex's vertices in ascending order, which is the same however the simplex is oriented.
#[inline]
pub(crate) fn ascending<const N: usize>(mut vertices: [usize; N]) -> [usize; N] {
    vertices.sort_unstable();
    vertices
}

/// 1 if a triangle's three different vertices run around it in ascending order, and −1 if in descending order.
#[inline]
pub(crate) fn winding([a, b, c]: [usize; 3]) -> i8 {
    let is_even_permutation = (a < b) ^ (b < c) ^ (a < c);
    if is_even_permutation { 1 } else { -1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_equally_far(corners: &[Point], center: Point) {
        let radius = (corners[0] - center).norm();
        for corner in corners {
            assert!(((corner - center).norm() - radius).abs() < 1e-13);
        }
    }

    #[test]
    fn circumcenters_are_equally_far_from_the_corners() {
        let tet = [[0.1, 0.0, 0.0], [1.0, 0.2, 0.0], [-0.6, 0.5, 0.1], [0.3, 0.2, 0.4]].map(Point::from);
        assert_equally_far(&tet, point_at(&tet, &tet_circumcenter(&tet)));

        let face = [tet[0], tet[1], tet[2]];
        assert_equally_far(&face, point_at(&face, &triangle_circumcenter(&face)));
    }

    #[test]
    fn area_vectors_point_outward() {
        let tet = [Point::zeros(), Point::x(), Point::y(), Point::z()];
        assert_eq!(signed_volume(&tet), 1.0 / 6.0);
        assert_eq!(
            area_vectors(&tet),
            [Point::repeat(0.5), -Point::x() / 2.0, -Point::y() / 2.0, -Point::z() / 2.0]
        );
    }
}
