//! Maps between a tile's samples and the view space of its pane.

use dualvol_pictures::drawing::layout::{DrawArea, Layout};
use dualvol_pictures::scene::camera::half_pane;

use super::tiles::PixelTile;

/// Where a tile lies in its pane or inset, and which part of view space that shows.
pub(super) struct TilePlacement {
    pub supersampling: f64,
    /// The size of the pane or inset in samples.
    pub pane_samples: [f64; 2],
    /// Its width in the picture's pixels.
    pub pane_width: f64,
    /// The centre of what it shows, in view units.
    view_center: [f64; 2],
    /// Half the size of what it shows, in view units.
    pub view_half_size: [f64; 2],
    /// The size of the tile with its margin, in samples.
    pub tile_samples: [f64; 2],
    /// The top left of the tile's margin, in pixels from that of the pane.
    pub origin: [f64; 2],
}

impl TilePlacement {
    pub(super) fn new(layout: &Layout, area: DrawArea, tile: &PixelTile) -> Self {
        let supersampling = f64::from(tile.supersampling);
        let shown_size = if area.is_locator { area.rect.size.map(f64::from) } else { layout.pane_size() };
        Self {
            supersampling,
            pane_samples: tile.pane_size.map(|side| f64::from(side) * supersampling),
            pane_width: f64::from(area.rect.size[0]),
            // An inset shows a part of its pane's own view, so it has the same perspective.
            view_center: area.inset.map_or([0.0; 2], |inset| inset.center),
            view_half_size: area.inset.map_or(half_pane(shown_size), |inset| [inset.half_side; 2]),
            tile_samples: tile.size_in_samples().map(f64::from),
            origin: tile.origin.map(|start| f64::from(start) - f64::from(tile.margin)),
        }
    }

    /// This is the supersampling, except in a preview for occlusion, which is smaller than its pane.
    pub(super) fn samples_per_pixel(&self) -> f64 {
        self.pane_samples[0] / self.pane_width
    }

    pub(super) fn length_in_samples(&self, view_units: f64) -> f64 {
        view_units * self.pane_samples[0] / self.view_half_size[0] / 2.0
    }

    pub(super) fn clip_scale(&self, axis: usize) -> f64 {
        self.pane_samples[axis] / self.tile_samples[axis] / self.view_half_size[axis]
    }

    pub(super) fn clip_offset(&self, axis: usize) -> f64 {
        // Samples count downward, and clip space upward.
        let direction = [1.0, -1.0][axis];
        let twice_origin = 2.0 * self.origin[axis] * self.supersampling;
        let pane_center = (self.pane_samples[axis] - twice_origin) / self.tile_samples[axis] - 1.0;
        direction * pane_center - self.view_center[axis] * self.clip_scale(axis)
    }
}
