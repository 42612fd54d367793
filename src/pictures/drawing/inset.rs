//! A magnified square around the selection, in the emptiest corner of a panel.

use super::layout::PixelRect;
use crate::scene::Scene;
use crate::scene::camera::Projection;
use crate::stage::SourceMesh;

/// Of the panel's shorter side.
const SIDE: f64 = 0.42;
const MARGIN: f64 = 0.012;
const LEAST_MAGNIFICATION: f64 = 1.6;

/// The same in every panel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inset {
    /// From the panel's top left.
    pub area: PixelRect,
    /// The square that it shows, in view units.
    pub center: [f64; 2],
    pub half_side: f64,
}

/// Where a place in view units lies in a panel of this size, in pixels.
pub fn pixel_at([x, y]: [f64; 2], [width, height]: [f64; 2]) -> [f64; 2] {
    let scale = width.min(height) / 2.0;
    [width / 2.0 + x * scale, height / 2.0 - y * scale]
}

impl Inset {
    /// `None` unless the scene asks for one, and its selection is in the panel.
    pub(super) fn new(
        source: &SourceMesh,
        scene: &Scene,
        projection: &Projection,
        pane_size: [f64; 2],
    ) -> Option<Self> {
        let element = scene.view.selection.filter(|_| scene.style.inset)?;
        let (center, _) = projection.project(source.middle_of(element)?)?;
        let vertices = source.vertices_of(element);
        let width =
            vertices.iter().map(|&vertex| source.cell_widths[vertex]).sum::<f64>() / vertices.len() as f64;
        let half_side = (scene.style.inset_reach * width / projection.unit).min(SIDE / LEAST_MAGNIFICATION);

        let shorter = pane_size[0].min(pane_size[1]);
        let (side, margin, target) = (SIDE * shorter, MARGIN * shorter, pixel_at(center, pane_size));
        let stride = source.outer_points.len().div_ceil(2000);
        let seen = source.outer_points.iter().step_by(stride).filter_map(|&point| projection.project(point));
        let seen: Vec<[f64; 2]> = seen.map(|(place, _)| pixel_at(place, pane_size)).collect();
        let cost = |origin: &[f64; 2]| {
            let gap = |place: &[f64; 2]| {
                let [x, y] = [0, 1].map(|axis| (place[axis] - origin[axis] - side / 2.0).abs() - side / 2.0);
                x.max(y)
            };
            let hidden =
                seen.iter().filter(|place| gap(place) < 0.0).count() as f64 / seen.len().max(1) as f64;
            // It must leave the square in sight, and a short leader crosses less.
            hidden
                + 0.05 * gap(&target) / shorter
                + f64::from(gap(&target) < half_side * shorter / 2.0 + margin)
        };
        let [right, bottom] = pane_size.map(|length| length - side - margin);
        let corners = [[right, margin], [right, bottom], [margin, bottom], [margin, margin]];
        let origin = corners.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
        let is_in_sight = (0..2).all(|axis| (0.0..pane_size[axis]).contains(&target[axis])) && side >= 1.0;
        let area = PixelRect { origin: origin.map(|pixels| pixels as u32), size: [side as u32; 2] };
        is_in_sight.then_some(Self { area, center, half_side })
    }
}
