//! Finds the framing that just holds a set of points.

use dualvol_core::mesh::Point;

use super::{Camera, Framing};

/// A fitted framing is this many times as large as the points need.
const MARGIN: f64 = 1.14;
/// The least half side of a framing, so that even a single point gets a valid one.
const SMALLEST_HALF_SIDE: f64 = 1e-100;
/// A point at or behind the eye is treated as if it were this fraction of the target's distance in front of it.
const SMALLEST_DEPTH: f64 = 1e-6;

impl Camera {
    /// The framing that just holds `points`, of which there must be some.
    pub fn fit(&self, points: &[Point]) -> Framing {
        // The points are first centred in space. Their outline under perspective depends on the target, so it is
        // then centred twice.
        let mut target = self.centered_target(points[0], 0.0, points);
        for _ in 0..2 {
            target = self.centered_target(target, self.inverse_eye_distance(target, points), points);
        }
        self.fit_around(target, points)
    }

    /// The framing about `target` that just holds `points`.
    pub fn fit_around(&self, target: Point, points: &[Point]) -> Framing {
        let mut extent = Point::repeat(SMALLEST_HALF_SIDE);
        for position in self.view_positions(target, self.inverse_eye_distance(target, points), points) {
            extent = extent.sup(&position.abs());
        }
        Framing { target: target.into(), half_size: [extent.x * MARGIN, extent.y * MARGIN] }
    }

    /// Moves `target` to the middle of the points as they are seen.
    fn centered_target(&self, target: Point, inverse_eye_distance: f64, points: &[Point]) -> Point {
        let mut low = Point::repeat(f64::MAX);
        let mut high = Point::repeat(f64::MIN);
        for position in self.view_positions(target, inverse_eye_distance, points) {
            low = low.inf(&position);
            high = high.sup(&position);
        }
        let shift: Point = self.axes().iter().zip(&(low + high)).map(|(axis, sum)| axis * *sum / 2.0).sum();
        target + shift
    }

    /// One over the distance from `target` at which the eye sees all of `points`. It is 0 without perspective.
    fn inverse_eye_distance(&self, target: Point, points: &[Point]) -> f64 {
        let perspective = self.perspective();
        let half_side_to_hold = |position: Point| MARGIN * position.xy().amax() + perspective * position.z;
        let longer_half_side = self
            .view_positions(target, 0.0, points)
            .map(half_side_to_hold)
            .fold(SMALLEST_HALF_SIDE, f64::max);
        perspective / longer_half_side
    }

    /// Each point's position on screen (x and y) and its height toward the eye (z), in the mesh's units.
    fn view_positions(
        &self,
        target: Point,
        inverse_eye_distance: f64,
        points: &[Point],
    ) -> impl Iterator<Item = Point> {
        let axes = self.axes();
        points.iter().map(move |point| {
            let [x, y, z] = axes.map(|axis| axis.dot(&(point - target)));
            let depth = (1.0 - inverse_eye_distance * z).max(SMALLEST_DEPTH);
            Point::new(x / depth, y / depth, z)
        })
    }
}

#[cfg(test)]
mod tests {
    use dualvol_core::mesh::grid;

    use super::*;
    use crate::scene::camera::{UpAxis, half_pane};
    use crate::scene::choice::Choice;

    #[test]
    fn a_fitted_mesh_fills_the_pane_and_stays_inside() {
        let cube = grid(1).unwrap();
        let points: Vec<Point> = cube.points().iter().map(|point| point * 3.0 + Point::repeat(1e6)).collect();
        for &up in UpAxis::ALL {
            for pane_size in [[800.0, 300.0], [300.0, 800.0]] {
                let camera = Camera { up, ..Camera::default() };
                let projection = camera.projection(camera.fit(&points), pane_size);
                let [half_width, half_height] = half_pane(pane_size);

                let mut filled_fraction: f64 = 0.0;
                for &point in &points {
                    let projected = projection.project(point).unwrap();
                    let [x, y] = projected.position;
                    assert!((projection.unproject([x, y], projected.height) - point).norm() < 1e-8);
                    filled_fraction = filled_fraction.max(x.abs() / half_width).max(y.abs() / half_height);
                }
                assert!((0.85..1.0).contains(&filled_fraction));
            }
        }
    }
}
