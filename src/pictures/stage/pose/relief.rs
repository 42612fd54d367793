//! Which side tells the most: the one with a large outline, much going on within it, and the shape's front.

use dualvol_core::internal::numbers::{quantiles, smooth_step};
use dualvol_core::mesh::Point;
use rayon::prelude::*;

use super::Hull;
use crate::scene::camera::{Camera, UpAxis};

const SIDE: usize = 96;
/// Each side is seen from a little to its right, then to its left, so that two sides show.
const AZIMUTHS: [f64; 8] = [28.0, -28.0, 62.0, -62.0, 152.0, -152.0, 118.0, -118.0];
/// A later view must be this much better than an earlier one, so that a symmetric shape keeps the usual view.
const CLEARLY: f64 = 1.04;
/// A bend counts up to this depth, in radii, so that one cliff does not outweigh many features.
const SHARPEST_BEND: f64 = 0.02;

/// A coarse picture of how near the shape comes to the viewer; minus infinity beside it.
pub(super) struct Relief {
    pub heights: Vec<f64>,
}

impl Relief {
    /// `axes` run right, up and toward the viewer.
    pub(super) fn of(hull: &Hull, axes: [Point; 3]) -> Self {
        let mut heights = vec![f64::NEG_INFINITY; SIDE * SIDE];
        let pixel = |along: f64| (along + 1.0) / 2.0 * (SIDE - 1) as f64;
        for triangle in &hull.triangles {
            let [a, b, c] = triangle.map(|corner| {
                Point::new(pixel(corner.dot(&axes[0])), pixel(corner.dot(&axes[1])), corner.dot(&axes[2]))
            });
            let (low, high, area) = (a.inf(&b).inf(&c), a.sup(&b).sup(&c), (b - a).xy().perp(&(c - a).xy()));
            let span = |axis: usize| low[axis].ceil() as usize..=(high[axis] as usize).min(SIDE - 1);
            for (x, y) in span(1).flat_map(|y| span(0).map(move |x| (x, y))) {
                let to = |corner: Point| corner.xy() - nalgebra::Vector2::new(x as f64, y as f64);
                let weights = [(b, c), (c, a), (a, b)].map(|(from, next)| to(from).perp(&to(next)) / area);
                if weights.iter().all(|weight| (-1e-9..=1.0 + 1e-9).contains(weight)) {
                    let height = &mut heights[y * SIDE + x];
                    *height = height.max(weights[0] * a.z + weights[1] * b.z + weights[2] * c.z);
                }
            }
        }
        Self { heights }
    }

    fn interest(&self) -> f64 {
        let bend = |pixel: usize, step: usize| {
            let bend = self.heights[pixel - step] - 2.0 * self.heights[pixel] + self.heights[pixel + step];
            if bend.is_finite() { (bend.abs() / SHARPEST_BEND).min(1.0) } else { 0.0 }
        };
        let covered = (SIDE..SIDE * (SIDE - 1)).filter(|&pixel| self.heights[pixel].is_finite());
        covered.map(|pixel| 1.0 + 0.6 * (bend(pixel, 1) + bend(pixel, SIDE))).sum()
    }
}

/// How far the upper half reaches toward the viewer, beyond its reach away. Heads, arms and fingers point forward.
fn forward_reach(hull: &Hull, camera: &Camera) -> f64 {
    let [_, up, toward] = Camera { elevation: 0.0, ..camera.clone() }.axes();
    let offsets = hull.triangles.iter().flatten().map(|corner| corner - hull.center_of_mass);
    let reaches = offsets.filter(|offset| offset.dot(&up) > 0.0).map(|offset| offset.dot(&toward));
    quantiles(reaches, [0.0, 1.0]).map_or(0.0, |[back, front]| 0.3 * (back + front))
}

pub(super) fn best_view(hull: &Hull, up: UpAxis) -> Camera {
    let extent = |axis: Point| {
        let along = hull.triangles.iter().flatten().map(|corner| corner.dot(&axis));
        quantiles(along, [0.0, 1.0]).map_or(1.0, |[low, high]| high - low)
    };
    let [width, height, depth] = up.axes().map(extent);
    // What lies flat is seen more from above, and what is tall more from the side.
    let slenderness = height / width.min(depth);
    let elevation =
        40.0 - 20.0 * smooth_step([0.2, 0.7], slenderness) - 8.0 * smooth_step([1.1, 1.5], slenderness);
    let view = |azimuth| {
        let camera = Camera { up, azimuth, elevation: elevation.round(), ..Camera::default() };
        // What is long should lie across the picture.
        let breadth = extent(camera.axes()[0]).max(height).sqrt();
        (Relief::of(hull, camera.axes()).interest() * breadth * (1.0 + forward_reach(hull, &camera)), camera)
    };
    let views: Vec<_> = AZIMUTHS.into_par_iter().map(view).collect();
    let best = views.into_iter().reduce(|best, other| if other.0 > CLEARLY * best.0 { other } else { best });
    best.map_or_else(Camera::default, |(_, camera)| camera)
}
