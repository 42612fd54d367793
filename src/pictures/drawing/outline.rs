//! The outline of a picture's subject on screen, which labels and the locator keep clear of.

use dualvol_core::mesh::Point;
use nalgebra::Vector2;

use super::pixels::pixel_at;
use crate::scene::camera::Projection;

/// A convex polygon in a pane's pixels, as the half-planes that hold it. With none, it is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    sides: Vec<Side>,
}

#[derive(Clone, Debug, PartialEq)]
struct Side {
    /// The unit normal that points outward.
    normal: Vector2<f64>,
    /// How far the polygon reaches along it.
    reach: f64,
}

impl Outline {
    /// The convex hull of where these points are seen, by Andrew's monotone chain.
    pub(super) fn around(points: &[Point], projection: &Projection, pane_size: [f64; 2]) -> Self {
        let projected = points.iter().filter_map(|&point| projection.project(point));
        let mut pixels: Vec<Vector2<f64>> =
            projected.map(|point| pixel_at(point.position, pane_size).into()).collect();
        pixels.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let mut corners = half_hull(pixels.iter().copied());
        corners.extend(half_hull(pixels.iter().rev().copied()));
        if corners.is_empty() {
            return Self::default();
        }

        // With the axes among them, one of these normals parts the hull from any upright rectangle that it misses.
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        let normals =
            edges.filter_map(|(from, to)| Vector2::new(to.y - from.y, from.x - to.x).try_normalize(0.0));
        let side = |normal: Vector2<f64>| Side {
            normal,
            reach: corners.iter().map(|corner| corner.dot(&normal)).fold(f64::NEG_INFINITY, f64::max),
        };
        Self {
            sides: normals
                .chain([Vector2::x(), -Vector2::x(), Vector2::y(), -Vector2::y()])
                .map(side)
                .collect(),
        }
    }

    /// Whether an upright rectangle lies wholly outside it.
    pub fn misses(&self, center: Vector2<f64>, half_size: Vector2<f64>) -> bool {
        let parts_them =
            |side: &Side| center.dot(&side.normal) - half_size.dot(&side.normal.abs()) > side.reach;
        self.sides.is_empty() || self.sides.iter().any(parts_them)
    }
}

/// One side of the hull of sorted points, without its last corner.
fn half_hull(points: impl Iterator<Item = Vector2<f64>>) -> Vec<Vector2<f64>> {
    let mut corners: Vec<Vector2<f64>> = Vec::new();
    for point in points {
        while let [.., before, last] = corners[..]
            && (last - before).perp(&(point - before)) <= 0.0
        {
            corners.pop();
        }
        corners.push(point);
    }
    corners.pop();
    corners
}
