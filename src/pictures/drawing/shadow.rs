//! The soft shadow that the visible mesh leaves on the ground, as under an overcast sky.

use dualvol_core::mesh::Point;

use super::Visibility;
use super::surface::{position, surface};
use crate::scene::camera::UpAxis;
use crate::stage::Stage;

/// The map covers this far from the mesh's centre, in radii.
const REACH: f64 = 1.7;
/// What hangs lower than each height (in radii) adds darkness of this blur and weight.
const BANDS: [(f64, f64, f32); 4] =
    [(0.05, 0.025, 0.32), (0.16, 0.055, 0.34), (0.45, 0.1, 0.27), (f64::INFINITY, 0.15, 0.22)];

/// A square map of darkness. The planes take a normalized position with a fourth coordinate of 1.
pub struct Shadow {
    pub darkness: Vec<u8>,
    /// From a position to the map's two coordinates, and to its height above the ground.
    pub planes: [[f32; 4]; 3],
}

impl Shadow {
    pub const SIDE: usize = 160;

    pub(super) fn cast(stage: &Stage, visible: &Visibility, up: UpAxis) -> Self {
        let source = &stage.source;
        let [right, up, front] = up.axes();
        let ground = (source.extent_along(up)[0] - source.center().dot(&up)) / source.radius() - 0.01;
        let planes = [(right / (2.0 * REACH)).push(0.5), (front / (2.0 * REACH)).push(0.5), up.push(-ground)];
        let mut lowest = vec![f64::INFINITY; Self::SIDE * Self::SIDE];
        for triangle in surface(&stage.mesh, &visible.tets, &[]).chunks_exact(3) {
            let corners = [0, 1, 2].map(|corner| {
                let point = source.normalized(position(&stage.mesh, &triangle[corner])).push(1.0);
                Point::from(planes.map(|plane| plane.dot(&point)))
            });
            lower(&mut lowest, &corners);
        }
        let mut darkness = vec![0.0; lowest.len()];
        for (height, blur, weight) in BANDS {
            let mask: Vec<f32> = lowest.iter().map(|&lowest| f32::from(lowest < height)).collect();
            let width = blur / (2.0 * REACH) * Self::SIDE as f64;
            let soft = blur_and_transpose(&blur_and_transpose(&mask, width), width);
            darkness.iter_mut().zip(soft).for_each(|(sum, soft)| *sum += weight * soft);
        }
        Self {
            darkness: darkness.into_iter().map(|value| (value * 222.0).round() as u8).collect(),
            planes: planes.map(|plane| plane.cast::<f32>().into()),
        }
    }
}

/// Lowers the texels under a triangle to its height, by points half a texel apart.
fn lower(lowest: &mut [f64], [a, b, c]: &[Point; 3]) {
    let side = Shadow::SIDE as f64;
    let longest = [b - a, c - b, a - c].map(|edge| edge.xy().norm()).into_iter().fold(0.0, f64::max);
    let steps = (2.0 * side * longest.min(1.0)) as usize + 1;
    for i in 0..=steps {
        for j in 0..=steps - i {
            let point = a + ((b - a) * i as f64 + (c - a) * j as f64) / steps as f64;
            if (0.0..1.0).contains(&point.x) && (0.0..1.0).contains(&point.y) {
                let texel = &mut lowest[(point.y * side) as usize * Shadow::SIDE + (point.x * side) as usize];
                *texel = texel.min(point.z);
            }
        }
    }
}

/// A Gaussian along the rows. Twice, it blurs both ways and restores the orientation.
fn blur_and_transpose(map: &[f32], width: f64) -> Vec<f32> {
    let (side, reach) = (Shadow::SIDE, (3.0 * width).ceil() as usize);
    let kernel: Vec<f32> = (0..=2 * reach)
        .map(|tap| (-0.5 * ((tap as f64 - reach as f64) / width).powi(2)).exp() as f32)
        .collect();
    let total: f32 = kernel.iter().sum();
    let mut blurred = vec![0.0; map.len()];
    for (texel, &value) in map.iter().enumerate().filter(|&(_, &value)| value > 0.0) {
        let (row, column) = (texel / side, texel % side);
        for to in column.saturating_sub(reach)..(column + reach + 1).min(side) {
            blurred[to * side + row] += value * kernel[to + reach - column] / total;
        }
    }
    blurred
}
