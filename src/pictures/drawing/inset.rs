//! Places the inset: a magnified square around the selection, in the emptiest corner of a pane.

use super::pixels::{PixelRect, pixel_at};
use crate::scene::Scene;
use crate::scene::camera::Projection;
use crate::stage::SourceMesh;

/// The inset's side, as a fraction of the pane's shorter side.
const SIDE: f64 = 0.42;
/// The inset's distance from the pane's edges, as a fraction of the pane's shorter side.
const MARGIN: f64 = 0.012;
const MIN_MAGNIFICATION: f64 = 1.6;
/// At most this many of the mesh's points are projected to judge how much of it a corner would hide.
const MAX_SAMPLED_POINTS: usize = 2000;
/// The cost of a leader line as long as the pane's shorter side, where hiding the whole mesh costs 1.
const LEADER_COST: f64 = 0.05;

/// Where the inset lies and what it shows. It is the same in every pane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inset {
    /// Its pixels, from the pane's top left.
    pub area: PixelRect,
    /// The centre of the square that it magnifies, in view units.
    pub center: [f64; 2],
    /// Half the side of that square, in view units.
    pub half_side: f64,
}

impl Inset {
    /// `None` unless the scene asks for an inset, and its selection is in the pane.
    pub(super) fn new(
        source: &SourceMesh,
        scene: &Scene,
        projection: &Projection,
        pane_size: [f64; 2],
    ) -> Option<Self> {
        if !scene.style.inset {
            return None;
        }
        let element = scene.view.selection?;
        let center = projection.project(source.middle_of(element)?)?.position;
        let vertices = source.vertices_of(element);
        let cell_width =
            vertices.iter().map(|&vertex| source.cell_widths[vertex]).sum::<f64>() / vertices.len() as f64;
        let half_side =
            (scene.style.inset_reach * cell_width / projection.unit).min(SIDE / MIN_MAGNIFICATION);

        let shorter_side = pane_size[0].min(pane_size[1]);
        let side = SIDE * shorter_side;
        let selection = pixel_at(center, pane_size);
        let is_in_pane = (0..2).all(|axis| (0.0..pane_size[axis]).contains(&selection[axis]));
        if !is_in_pane || side < 1.0 {
            return None;
        }

        let placement = InsetPlacement {
            shorter_side,
            side,
            margin: MARGIN * shorter_side,
            selection,
            selection_radius: half_side * shorter_side / 2.0,
            mesh_pixels: sample_mesh_pixels(source, projection, pane_size),
        };
        let origin = placement.best_origin(pane_size)?;
        let area = PixelRect { origin: origin.map(|pixels| pixels as u32), size: [side as u32; 2] };
        Some(Self { area, center, half_side })
    }
}

/// Where some of the mesh's outer points lie in the pane.
fn sample_mesh_pixels(source: &SourceMesh, projection: &Projection, pane_size: [f64; 2]) -> Vec<[f64; 2]> {
    let stride = source.outer_points.len().div_ceil(MAX_SAMPLED_POINTS);
    let sampled = source.outer_points.iter().step_by(stride);
    sampled
        .filter_map(|&point| projection.project(point))
        .map(|projected| pixel_at(projected.position, pane_size))
        .collect()
}

/// What decides the inset's corner. Everything is in the pane's pixels.
struct InsetPlacement {
    /// The pane's shorter side.
    shorter_side: f64,
    /// The inset's side.
    side: f64,
    margin: f64,
    /// The centre of the square that is magnified.
    selection: [f64; 2],
    /// Half the side of that square.
    selection_radius: f64,
    mesh_pixels: Vec<[f64; 2]>,
}

impl InsetPlacement {
    /// The inset's top left in the corner of least cost.
    fn best_origin(&self, pane_size: [f64; 2]) -> Option<[f64; 2]> {
        let left = self.margin;
        let top = self.margin;
        let [right, bottom] = pane_size.map(|length| length - self.side - self.margin);
        let origins = [[right, top], [right, bottom], [left, bottom], [left, top]];
        origins.into_iter().min_by(|&a, &b| self.cost(a).total_cmp(&self.cost(b)))
    }

    /// The inset should hide little of the mesh and must leave the selection in sight. A short leader line is
    /// better, since it crosses less.
    fn cost(&self, origin: [f64; 2]) -> f64 {
        let hidden_count = self.mesh_pixels.iter().filter(|&&pixel| self.gap(origin, pixel) < 0.0).count();
        let hidden_fraction = hidden_count as f64 / self.mesh_pixels.len().max(1) as f64;
        let leader_length = self.gap(origin, self.selection);
        let hides_selection = leader_length < self.selection_radius + self.margin;
        hidden_fraction + LEADER_COST * leader_length / self.shorter_side + f64::from(hides_selection)
    }

    /// How far a pixel lies outside an inset at `origin`, along the axis where that is most. It is negative inside.
    fn gap(&self, origin: [f64; 2], pixel: [f64; 2]) -> f64 {
        let half_side = self.side / 2.0;
        let gap_along = |axis: usize| (pixel[axis] - origin[axis] - half_side).abs() - half_side;
        gap_along(0).max(gap_along(1))
    }
}
