//! The built-in meshes that are made or deformed in code.
//!
//! A family is a mesh of fixed connectivity whose shape follows a `parameter` from 0 to 1.

use std::sync::LazyLock;

use super::stored::{self, unpack};
use crate::mesh::simplex::area_vectors;
use crate::mesh::{Geometry, Point, TetMesh};

/// The tet that [`sliver`] flattens. It lies under the middle of the side that faces −y.
pub const SLIVER_TET: usize = 238;

/// The corner of [`SLIVER_TET`] that moves.
pub const SINKING_CORNER: usize = 2;

fn single_tet(corners: [[f64; 3]; 4]) -> TetMesh {
    TetMesh::new(corners.map(Point::from).to_vec(), vec![[0, 1, 2, 3]]).expect("the tet has volume")
}

/// One acute tet, irregular enough that its circumcentres and centroids are seen to differ.
pub(super) fn acute_tet() -> TetMesh {
    single_tet([[-0.52, -0.27, 0.0], [0.54, -0.31, 0.0], [0.1, 0.56, 0.0], [-0.07, -0.03, 0.76]])
}

/// A tet that is regular at 0, and whose apex then sinks toward the front edge of its base.
///
/// The tet's circumcentre leaves through the base, and later that of the front face leaves through that edge.
pub fn morph(parameter: f64) -> TetMesh {
    let base_inradius = 3.0_f64.sqrt() / 6.0;
    let regular_height = (2.0_f64 / 3.0).sqrt();
    let apex = [0.0, -0.21 * parameter, (1.0 - parameter) * regular_height + 0.27 * parameter];
    single_tet([
        [-0.5, -base_inradius, 0.0],
        [0.5, -base_inradius, 0.0],
        [0.0, 2.0 * base_inradius, 0.0],
        apex,
    ])
}

/// A coarse ball in which an inner vertex sinks toward its opposite face in [`SLIVER_TET`], until at 1 a 200th of
/// that tet's height is left.
pub fn sliver(parameter: f64) -> TetMesh {
    static BALL: LazyLock<TetMesh> = LazyLock::new(|| unpack(stored::SLIVER));
    let corners = BALL.tet_corners(SLIVER_TET);
    let normal = area_vectors(&corners)[SINKING_CORNER].normalize();
    let height = normal.dot(&(corners[0] - corners[SINKING_CORNER]));
    let height_left = height / (1.0 + 199.0 * parameter * parameter);

    let vertex = BALL.tets()[SLIVER_TET][SINKING_CORNER];
    let mut points = BALL.points().to_vec();
    points[vertex] += normal * (height - height_left);
    BALL.with_points(points).expect("no tet inverts")
}

/// A wrench whose jaw grows with the parameter, whose ring shrinks, and whose handle widens and takes on a crank.
pub fn wrench(parameter: f64) -> TetMesh {
    static PLAIN: LazyLock<TetMesh> = LazyLock::new(|| unpack(stored::WRENCH));
    let points = PLAIN.points().iter().map(|point| point + parameter * wrench_displacement(point)).collect();
    PLAIN.with_points(points).expect("no tet inverts")
}

/// How far a point of the wrench moves between the parameters 0 and 1.
fn wrench_displacement(point: &Point) -> Point {
    let [x, y, z] = (*point).into();
    // This smooth step needs only a square root, which rounds alike on every platform.
    let crank = x / (x * x + 0.02).sqrt();
    let widening = 0.5 * x + 0.4 * (1.0 - crank * crank);
    Point::new(0.25 * x * x - 0.06, widening * y + 0.055 * crank, (0.15 + 0.3 * x) * z)
}
