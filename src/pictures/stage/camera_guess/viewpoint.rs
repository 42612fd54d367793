//! Guesses which side of a standing shape tells the most: the one with a large outline, much detail within it, and
//! the shape's front.

use dualvol_core::internal::numbers::{quantiles, smooth_step};
use dualvol_core::mesh::Point;
use rayon::prelude::*;

use super::boundary::Boundary;
use super::height_map::{HeightMap, SIDE};
use crate::scene::camera::{Camera, UpAxis};

/// The views that are tried. Each side is seen from a little to its right, then to its left, so that two sides show.
const AZIMUTHS: [f64; 8] = [28.0, -28.0, 62.0, -62.0, 152.0, -152.0, 118.0, -118.0];
/// A later view must be this many times as good as an earlier one, so that a symmetric shape keeps the usual view.
const CLEAR_ADVANTAGE: f64 = 1.04;
/// A bend counts up to this depth, in radii, so that one cliff does not outweigh many features.
const SHARPEST_BEND: f64 = 0.02;
/// What the sharpest bend adds to a pixel's score, which is 1 on a plane.
const BEND_WEIGHT: f64 = 0.6;
/// The fraction by which a view's score grows for each radius that the shape leans toward the viewer.
const LEAN_WEIGHT: f64 = 0.3;

struct ScoredView {
    camera: Camera,
    score: f64,
}

/// The camera that shows the most of a shape that stands along `up`.
pub(super) fn best_view(boundary: &Boundary, up: UpAxis) -> Camera {
    let [width, height, depth] = up.axes().map(|axis| size_along(boundary, axis));
    let elevation = elevation_for(height / width.min(depth));

    let score_view = |azimuth: f64| {
        let camera = Camera { up, azimuth, elevation, ..Camera::default() };
        let axes @ [right, _, _] = camera.axes();
        // A long shape should lie across the picture.
        let breadth = size_along(boundary, right).max(height).sqrt();
        let detail = visible_detail(&HeightMap::of(boundary, axes));
        let score = detail * breadth * (1.0 + LEAN_WEIGHT * forward_lean(boundary, &camera));
        ScoredView { camera, score }
    };
    let views: Vec<ScoredView> = AZIMUTHS.into_par_iter().map(score_view).collect();

    let mut best = &views[0];
    for view in &views[1..] {
        if view.score > CLEAR_ADVANTAGE * best.score {
            best = view;
        }
    }
    best.camera.clone()
}

fn size_along(boundary: &Boundary, direction: Point) -> f64 {
    boundary.extent_along(direction).map_or(1.0, |[low, high]| high - low)
}

/// The elevation in whole degrees for a shape of this height over its lesser width. What lies flat is seen more from
/// above, and what is tall more from the side.
fn elevation_for(slenderness: f64) -> f64 {
    let uprightness = smooth_step([0.2, 0.7], slenderness);
    let tallness = smooth_step([1.1, 1.5], slenderness);
    (40.0 - 20.0 * uprightness - 8.0 * tallness).round()
}

/// Counts the pixels that the shape covers, and gives more weight to those where its surface bends.
fn visible_detail(HeightMap { heights }: &HeightMap) -> f64 {
    // This is the second difference along a row (a stride of 1) or a column, scaled to lie between 0 and 1.
    let bend = |pixel: usize, stride: usize| {
        let difference = heights[pixel - stride] - 2.0 * heights[pixel] + heights[pixel + stride];
        if difference.is_finite() { (difference.abs() / SHARPEST_BEND).min(1.0) } else { 0.0 }
    };
    let inner_rows = SIDE..SIDE * (SIDE - 1);
    let covered = inner_rows.filter(|&pixel| heights[pixel].is_finite());
    covered.map(|pixel| 1.0 + BEND_WEIGHT * (bend(pixel, 1) + bend(pixel, SIDE))).sum()
}

/// How much further the shape's upper half reaches toward the viewer than away. Heads, arms and fingers point forward.
fn forward_lean(boundary: &Boundary, camera: &Camera) -> f64 {
    let [_, up, toward] = Camera { elevation: 0.0, ..camera.clone() }.axes();
    let offsets = boundary.corners().map(|corner| corner - boundary.center_of_mass);
    let reaches = offsets.filter(|offset| offset.dot(&up) > 0.0).map(|offset| offset.dot(&toward));
    quantiles(reaches, [0.0, 1.0]).map_or(0.0, |[back, front]| back + front)
}
