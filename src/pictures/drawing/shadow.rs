//! Computes the soft shadow that the visible mesh leaves on the ground, as under an overcast sky.
//!
//! A square map of the ground first records the lowest point of the mesh above each texel. Each of a few bands of
//! height then adds a blurred silhouette of what hangs below it, so the shadow is darkest and sharpest where the
//! mesh nearly touches the ground. Lengths here are in radii of the mesh.

use dualvol_core::mesh::Point;
use nalgebra::Vector4;

use super::records::SurfaceRecord;
use super::surface::{corner_position, surface_triangles};
use super::visibility::{LevelSet, Visibility};
use crate::scene::camera::UpAxis;
use crate::stage::Stage;

/// How far from the mesh's centre the map reaches.
const REACH: f64 = 1.7;
/// How far the ground lies below the mesh's lowest point.
const GROUND_GAP: f64 = 0.01;
/// Turns the bands' summed weights, which reach 1.15, into a byte.
const BYTE_SCALE: f32 = 222.0;

/// What hangs lower than `height` adds a silhouette of this darkness, blurred with this standard deviation.
struct HeightBand {
    height: f64,
    blur: f64,
    weight: f32,
}

const BANDS: [HeightBand; 4] = [
    HeightBand { height: 0.05, blur: 0.025, weight: 0.32 },
    HeightBand { height: 0.16, blur: 0.055, weight: 0.34 },
    HeightBand { height: 0.45, blur: 0.1, weight: 0.27 },
    HeightBand { height: f64::INFINITY, blur: 0.15, weight: 0.22 },
];

/// A square map of the darkness on the ground.
pub struct Shadow {
    /// The texels, row by row.
    pub darkness: Vec<u8>,
    pub ground: Ground,
}

/// Where the shadow's map lies. Each field is a linear function of a normalized position `(x, y, z, 1)`.
#[derive(Clone, Copy, Default)]
pub struct Ground {
    /// The coordinate along the map's rows, from 0 to 1.
    pub u: [f32; 4],
    /// The coordinate across the map's rows, from 0 to 1.
    pub v: [f32; 4],
    /// The height above the ground.
    pub height: [f32; 4],
}

impl Shadow {
    /// The map's side in texels.
    pub const SIDE: usize = 160;

    /// The shadow of the visible tets, as far as the `level_sets` leave them.
    pub(super) fn cast(stage: &Stage, visible: &Visibility, level_sets: &[LevelSet], up: UpAxis) -> Self {
        let source = &stage.source;
        let [right, up, front] = up.axes();
        let [bottom, _] = source.extent_along(up);
        let ground_level = (bottom - source.center().dot(&up)) / source.half_diagonal() - GROUND_GAP;
        let to_map =
            [(right / (2.0 * REACH)).push(0.5), (front / (2.0 * REACH)).push(0.5), up.push(-ground_level)];

        let lowest =
            lowest_heights(stage, &surface_triangles(&stage.mesh, &visible.tets, level_sets), &to_map);
        let [u, v, height] = to_map.map(|function| function.cast::<f32>().into());
        Self { darkness: darkness_under(&lowest), ground: Ground { u, v, height } }
    }
}

/// The height of the lowest visible point above each texel, or infinity where there is none.
fn lowest_heights(stage: &Stage, surface: &[SurfaceRecord], to_map: &[Vector4<f64>; 3]) -> Vec<f64> {
    let mut lowest = vec![f64::INFINITY; Shadow::SIDE * Shadow::SIDE];
    for triangle in surface.chunks_exact(3) {
        let corners = [0, 1, 2].map(|corner| {
            let point = stage.source.normalized(corner_position(&stage.mesh, &triangle[corner])).push(1.0);
            Point::from(to_map.map(|function| function.dot(&point)))
        });
        rasterize(&mut lowest, &corners);
    }
    lowest
}

/// Lowers the texels under a triangle to its height, by sampling it at points half a texel apart.
fn rasterize(lowest: &mut [f64], [a, b, c]: &[Point; 3]) {
    let side = Shadow::SIDE as f64;
    let longest_edge = [b - a, c - b, a - c].map(|edge| edge.xy().norm()).into_iter().fold(0.0, f64::max);
    let steps = (2.0 * side * longest_edge.min(1.0)) as usize + 1;
    for i in 0..=steps {
        for j in 0..=steps - i {
            let point = a + ((b - a) * i as f64 + (c - a) * j as f64) / steps as f64;
            if (0.0..1.0).contains(&point.x) && (0.0..1.0).contains(&point.y) {
                let row = (point.y * side) as usize;
                let column = (point.x * side) as usize;
                let texel = &mut lowest[row * Shadow::SIDE + column];
                *texel = texel.min(point.z);
            }
        }
    }
}

/// Adds up the blurred silhouettes of all bands.
fn darkness_under(lowest: &[f64]) -> Vec<u8> {
    let mut darkness = vec![0.0; lowest.len()];
    for band in BANDS {
        let silhouette: Vec<f32> = lowest.iter().map(|&height| f32::from(height < band.height)).collect();
        let deviation = band.blur / (2.0 * REACH) * Shadow::SIDE as f64;
        let blurred = blur_and_transpose(&blur_and_transpose(&silhouette, deviation), deviation);
        for (sum, value) in darkness.iter_mut().zip(blurred) {
            *sum += band.weight * value;
        }
    }
    darkness.into_iter().map(|value| (value * BYTE_SCALE).round() as u8).collect()
}

/// Blurs the rows with a Gaussian whose standard deviation is in texels, and transposes the map. Done twice, it
/// blurs both ways and restores the orientation.
fn blur_and_transpose(map: &[f32], deviation: f64) -> Vec<f32> {
    let side = Shadow::SIDE;
    let radius = (3.0 * deviation).ceil() as usize;
    let kernel: Vec<f32> = (0..=2 * radius)
        .map(|tap| (-0.5 * ((tap as f64 - radius as f64) / deviation).powi(2)).exp() as f32)
        .collect();
    let total: f32 = kernel.iter().sum();

    let mut blurred = vec![0.0; map.len()];
    for (texel, &value) in map.iter().enumerate().filter(|&(_, &value)| value > 0.0) {
        let row = texel / side;
        let column = texel % side;
        for target in column.saturating_sub(radius)..(column + radius + 1).min(side) {
            blurred[target * side + row] += value * kernel[target + radius - column] / total;
        }
    }
    blurred
}
