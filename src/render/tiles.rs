//! Splits a pane into tiles whose samples fit any GPU, so that a figure's size is not limited by its memory.

/// The most samples that a pane may have and still be drawn as one tile.
const MAX_SAMPLES: u64 = 18_000_000;
/// The longest side of a texture, in samples.
const MAX_SIDE: u32 = 8192;
/// The longest side in samples, without the margin, of the tiles of a pane that must be split.
const SPLIT_SIDE: u32 = 3072;

/// A rectangle of a pane that is drawn in one go. Lengths are in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct PixelTile {
    pub pane_size: [u32; 2],
    /// Its top left corner, from that of the pane.
    pub origin: [u32; 2],
    /// The last tile of a row or column may reach beyond the pane.
    pub size: [u32; 2],
    /// How much more is drawn on every side, so that outlines can look beyond the tile's edge.
    pub margin: u32,
    /// How many samples a pixel has along each side.
    pub supersampling: u32,
}

/// Whether a pane of this size in pixels is drawn without being split.
pub fn fits_one_tile(size: [u32; 2], supersampling: u32) -> bool {
    let [width, height] = size.map(|side| side * supersampling);
    width.max(height) <= MAX_SIDE && u64::from(width) * u64::from(height) <= MAX_SAMPLES
}

impl PixelTile {
    /// One tile for a whole pane, which needs no margin.
    pub(super) fn whole(pane_size: [u32; 2], supersampling: u32) -> Self {
        Self { pane_size, origin: [0, 0], size: pane_size, margin: 0, supersampling }
    }

    /// Tiles of one size that cover a pane, row by row.
    pub(super) fn cover(pane_size: [u32; 2], supersampling: u32, margin: u32) -> Vec<Self> {
        if fits_one_tile(pane_size, supersampling) {
            return vec![Self::whole(pane_size, supersampling)];
        }
        let [columns, rows] = pane_size.map(|side| (side * supersampling).div_ceil(SPLIT_SIDE));
        let width = pane_size[0].div_ceil(columns);
        let height = pane_size[1].div_ceil(rows);

        let mut tiles = Vec::new();
        for row in 0..rows {
            for column in 0..columns {
                let origin = [column * width, row * height];
                tiles.push(Self { pane_size, origin, size: [width, height], margin, supersampling });
            }
        }
        tiles
    }

    /// The size of its textures, which include the margin.
    pub(super) fn size_in_samples(&self) -> [u32; 2] {
        self.size.map(|side| (side + 2 * self.margin) * self.supersampling)
    }

    /// The size of the part that lies within the pane.
    pub(super) fn visible_size(&self) -> [u32; 2] {
        [0, 1].map(|axis| self.size[axis].min(self.pane_size[axis] - self.origin[axis]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn area([width, height]: [u32; 2]) -> u32 {
        width * height
    }

    #[test]
    fn tiles_cover_the_largest_pane_exactly() {
        for size in [[8192, 8192], [8191, 3], [1, 1]] {
            let tiles = PixelTile::cover(size, 4, 130);
            let covered: u32 = tiles.iter().map(|tile| area(tile.visible_size())).sum();
            assert_eq!(covered, area(size));
            assert!(tiles.iter().flat_map(PixelTile::size_in_samples).all(|side| side <= MAX_SIDE));
        }
    }
}
