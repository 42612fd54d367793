//! Rasterises a boundary into a coarse picture of how near it comes to the viewer.

use dualvol_core::mesh::Point;
use nalgebra::Vector2;

use super::boundary::Boundary;

/// The pixels along each side of a height map.
pub(super) const SIDE: usize = 96;
/// A pixel this far outside a triangle, in barycentric coordinates, is still covered, so that edges leave no gaps.
const EDGE_TOLERANCE: f64 = 1e-9;

/// An orthographic view of the unit ball.
pub(super) struct HeightMap {
    /// Row by row, the greatest height toward the viewer at each pixel. It is minus infinity beside the shape.
    pub heights: Vec<f64>,
}

impl HeightMap {
    /// The boundary as it is seen along `axes`, which run right, up and toward the viewer.
    pub(super) fn of(boundary: &Boundary, axes: [Point; 3]) -> Self {
        let [right, up, toward] = axes;
        let in_pixels = |coordinate: f64| (coordinate + 1.0) / 2.0 * (SIDE - 1) as f64;
        let project = |corner: Point| {
            Point::new(in_pixels(corner.dot(&right)), in_pixels(corner.dot(&up)), corner.dot(&toward))
        };

        let mut map = Self { heights: vec![f64::NEG_INFINITY; SIDE * SIDE] };
        for triangle in &boundary.triangles {
            map.draw_triangle(triangle.map(project));
        }
        map
    }

    /// Raises the pixels that a triangle covers. Its corners' x and y are in pixels, and z is their height.
    fn draw_triangle(&mut self, [a, b, c]: [Point; 3]) {
        let low = a.inf(&b).inf(&c);
        let high = a.sup(&b).sup(&c);
        let pixels_between = |low: f64, high: f64| low.ceil() as usize..=(high as usize).min(SIDE - 1);
        let double_area = (b - a).xy().perp(&(c - a).xy());

        for y in pixels_between(low.y, high.y) {
            for x in pixels_between(low.x, high.x) {
                // A corner's barycentric weight is the fraction of the area between the pixel and the opposite edge.
                let pixel = Vector2::new(x as f64, y as f64);
                let weight =
                    |from: Point, to: Point| (from.xy() - pixel).perp(&(to.xy() - pixel)) / double_area;
                let weights = [weight(b, c), weight(c, a), weight(a, b)];

                let is_covered =
                    weights.iter().all(|weight| (-EDGE_TOLERANCE..=1.0 + EDGE_TOLERANCE).contains(weight));
                if is_covered {
                    let height = &mut self.heights[y * SIDE + x];
                    *height = height.max(weights[0] * a.z + weights[1] * b.z + weights[2] * c.z);
                }
            }
        }
    }
}
