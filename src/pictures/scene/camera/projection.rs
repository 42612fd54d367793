//! From points of the mesh to positions in a pane, and back.

use dualvol_core::mesh::Point;

/// A point counts as behind the eye if it is nearer to it than this fraction of the target's distance.
const NEAREST_DEPTH: f64 = 0.01;

/// A camera's view in one pane. View coordinates run right, up and toward the viewer from the target, in units
/// of half the pane's shorter side.
#[derive(Clone, Copy, Debug)]
pub struct Projection {
    /// The directions to the right, up and toward the viewer, in the mesh's coordinates.
    pub axes: [Point; 3],
    pub target: Point,
    /// One view unit in the mesh's units.
    pub unit: f64,
    /// One over the eye's distance in view units; 0 is orthographic.
    pub convergence: f64,
}

/// Half a pane's width and height in view units.
pub fn half_pane([width, height]: [f64; 2]) -> [f64; 2] {
    let shorter_side = width.min(height);
    [width / shorter_side, height / shorter_side]
}

/// A point in view coordinates.
#[derive(Clone, Copy)]
pub struct ProjectedPoint {
    /// Where it is seen on screen.
    pub position: [f64; 2],
    /// How far it lies toward the viewer from the target.
    pub height: f64,
}

impl Projection {
    /// The position of the eye, or `None` without perspective.
    pub fn eye(&self) -> Option<Point> {
        let [_, _, toward] = self.axes;
        if self.convergence > 0.0 {
            Some(self.target + toward * (self.unit / self.convergence))
        } else {
            None
        }
    }

    /// Where a point is seen. It is `None` for a point behind the eye.
    pub fn project(&self, point: Point) -> Option<ProjectedPoint> {
        let [x, y, height] = self.axes.map(|axis| axis.dot(&(point - self.target)) / self.unit);
        let depth = self.relative_depth(height);
        if depth > NEAREST_DEPTH {
            Some(ProjectedPoint { position: [x / depth, y / depth], height })
        } else {
            None
        }
    }

    /// The inverse of [`project`](Self::project): the point that is seen at a position on screen, and lies at
    /// `height` toward the viewer from the target.
    pub fn unproject(&self, [x, y]: [f64; 2], height: f64) -> Point {
        let [right, up, toward] = self.axes;
        let depth = self.relative_depth(height);
        self.target + (right * (x * depth) + up * (y * depth) + toward * height) * self.unit
    }

    /// How far from the eye a point at this height is, as a fraction of the target's distance.
    fn relative_depth(&self, height: f64) -> f64 {
        1.0 - self.convergence * height
    }
}
