//! Geometry of one triangle or tet. Everything works on differences of corners, so a mesh's offset
//! costs no digits.

use super::Point;

/// The corners of the face opposite each corner, counterclockwise from outside a positive tet.
pub const FACE_CORNERS: [[usize; 3]; 4] = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];

/// The corners at the ends of a tet's six edges.
pub const EDGE_CORNERS: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

pub fn signed_volume([a, b, c, d]: &[Point; 4]) -> f64 {
    (b - a).cross(&(c - a)).dot(&(d - a)) / 6.0
}

/// The outward area vector of the face opposite each corner.
pub fn area_vectors(corners: &[Point; 4]) -> [Point; 4] {
    FACE_CORNERS.map(|[a, b, c]| (corners[b] - corners[a]).cross(&(corners[c] - corners[a])) / 2.0)
}

/// The barycentric coordinates of a triangle's circumcentre.
pub fn triangle_circumcenter([a, b, c]: &[Point; 3]) -> [f64; 3] {
    let edges = [c - b, a - c, b - a];
    let scale = 2.0 * edges[1].cross(&edges[2]).norm_squared();
    [0, 1, 2].map(|i| -edges[i].norm_squared() * edges[(i + 1) % 3].dot(&edges[(i + 2) % 3]) / scale)
}

/// The barycentric coordinates of a tet's circumcentre.
pub fn tet_circumcenter(corners: &[Point; 4]) -> [f64; 4] {
    let edges = [1, 2, 3].map(|corner| corners[corner] - corners[0]);
    let normals = [0, 1, 2].map(|i| edges[(i + 1) % 3].cross(&edges[(i + 2) % 3]));
    let determinant = edges[0].dot(&normals[0]);
    let offset = (0..3).map(|i| normals[i] * edges[i].norm_squared()).sum::<Point>() / (2.0 * determinant);
    let [b, c, d] = normals.map(|normal| normal.dot(&offset) / determinant);
    [1.0 - b - c - d, b, c, d]
}

/// `Σ weights·corners` for weights that sum to zero; for barycentric coordinates, the way from the
/// first corner to their point.
pub(crate) fn displacement<const N: usize>(corners: &[Point; N], weights: &[f64; N]) -> Point {
    (1..N).map(|i| (corners[i] - corners[0]) * weights[i]).sum()
}

/// The point with these barycentric coordinates.
pub fn point_at<const N: usize>(corners: &[Point; N], coordinates: &[f64; N]) -> Point {
    corners[0] + displacement(corners, coordinates)
}

pub fn centroid<const N: usize>(corners: &[Point; N]) -> Point {
    point_at(corners, &[1.0 / N as f64; N])
}

/// The corners at the ends of a tet's longest edge.
pub(crate) fn longest_edge(corners: &[Point; 4]) -> [usize; 2] {
    let length = |[a, b]: [usize; 2]| (corners[a] - corners[b]).norm_squared();
    EDGE_CORNERS.into_iter().fold([0, 1], |best, edge| if length(edge) > length(best) { edge } else { best })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn circumcenters_are_equally_far_from_the_corners() {
        let tet = [[0.1, 0.0, 0.0], [1.0, 0.2, 0.0], [-0.6, 0.5, 0.1], [0.3, 0.2, 0.4]].map(Point::from);
        let center = point_at(&tet, &tet_circumcenter(&tet));
        assert!(tet.iter().all(|corner| ((corner - center).norm() - (tet[0] - center).norm()).abs() < 1e-13));
        let face = [tet[0], tet[1], tet[2]];
        let center = point_at(&face, &triangle_circumcenter(&face));
        assert!(
            face.iter().all(|corner| ((corner - center).norm() - (tet[0] - center).norm()).abs() < 1e-13)
        );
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
