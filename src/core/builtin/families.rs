//! Meshes of fixed connectivity whose shape follows a `stage` from 0 to 1.

use std::sync::LazyLock;

use super::stored::{self, unpack};
use crate::mesh::simplex::area_vectors;
use crate::mesh::{Geometry, Point, TetMesh};

/// The tet that [`sliver`] flattens. It lies under the middle of the side that faces −y.
pub const SLIVER_TET: usize = 238;

fn single_tet(corners: [[f64; 3]; 4]) -> TetMesh {
    TetMesh::new(corners.map(Point::from).to_vec(), vec![[0, 1, 2, 3]]).expect("the tet has volume")
}

/// Irregular enough that circumcentres and centroids are seen to differ.
pub(super) fn acute_tet() -> TetMesh {
    single_tet([[-0.52, -0.27, 0.0], [0.54, -0.31, 0.0], [0.1, 0.56, 0.0], [-0.07, -0.03, 0.76]])
}

/// The apex of a regular tet sinks toward the front edge of its base. The circumcentre leaves through
/// the base, and later that of the front face through that edge.
pub fn morph(stage: f64) -> TetMesh {
    let inradius = 3.0_f64.sqrt() / 6.0;
    let apex = [0.0, -0.21 * stage, (1.0 - stage) * (2.0_f64 / 3.0).sqrt() + 0.27 * stage];
    single_tet([[-0.5, -inradius, 0.0], [0.5, -inradius, 0.0], [0.0, 2.0 * inradius, 0.0], apex])
}

/// An inner vertex of a coarse ball sinks toward its opposite face in [`SLIVER_TET`], until a 200th of
/// its height is left.
pub fn sliver(stage: f64) -> TetMesh {
    const CORNER: usize = 2;
    static BALL: LazyLock<TetMesh> = LazyLock::new(|| unpack(stored::SLIVER));
    let corners = BALL.tet_corners(SLIVER_TET);
    let normal = area_vectors(&corners)[CORNER].normalize();
    let height = normal.dot(&(corners[0] - corners[CORNER]));
    let mut points = BALL.points().to_vec();
    points[BALL.tets()[SLIVER_TET][CORNER]] += normal * (height - height / (1.0 + 199.0 * stage * stage));
    BALL.with_points(points).expect("no tet inverts")
}

/// The jaw grows, the ring shrinks, and the handle widens and takes on a crank.
pub fn wrench(stage: f64) -> TetMesh {
    static PLAIN: LazyLock<TetMesh> = LazyLock::new(|| unpack(stored::WRENCH));
    let redesign = |point: &Point| {
        let [x, y, z] = (*point).into();
        // Only square roots, which round alike on every platform.
        let crank = x / (x * x + 0.02).sqrt();
        let widening = 0.5 * x + 0.4 * (1.0 - crank * crank);
        point + stage * Point::new(0.25 * x * x - 0.06, widening * y + 0.055 * crank, (0.15 + 0.3 * x) * z)
    };
    PLAIN.with_points(PLAIN.points().iter().map(redesign).collect()).expect("no tet inverts")
}
