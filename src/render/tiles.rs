//! Splits a panel into tiles whose samples fit any graphics card, so that a figure's size is not
//! limited by the card's memory.

const MAX_SAMPLES: u64 = 18_000_000;
const MAX_SIDE: u32 = 8192;
/// In samples, once a panel needs splitting.
const SPLIT_SIDE: u32 = 3072;

/// A rectangle of a panel's pixels, drawn with a margin that outlines can look into.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tile {
    pub pane_size: [u32; 2],
    pub origin: [u32; 2],
    /// The last tile of a row or column may reach beyond the panel.
    pub size: [u32; 2],
    pub margin: u32,
    pub supersampling: u32,
}

pub fn fits_one_tile(size: [u32; 2], supersampling: u32) -> bool {
    let [width, height] = size.map(|side| side * supersampling);
    width.max(height) <= MAX_SIDE && u64::from(width) * u64::from(height) <= MAX_SAMPLES
}

impl Tile {
    pub(super) fn whole(pane_size: [u32; 2], supersampling: u32) -> Self {
        Self { pane_size, origin: [0, 0], size: pane_size, margin: 0, supersampling }
    }

    /// Tiles of one size that cover a panel.
    pub(super) fn cover(pane_size: [u32; 2], supersampling: u32, margin: u32) -> Vec<Self> {
        if fits_one_tile(pane_size, supersampling) {
            return vec![Self::whole(pane_size, supersampling)];
        }
        let counts = pane_size.map(|side| (side * supersampling).div_ceil(SPLIT_SIDE));
        let size = [0, 1].map(|axis| pane_size[axis].div_ceil(counts[axis]));
        let origins = (0..counts[0] * counts[1])
            .map(|index| [index % counts[0] * size[0], index / counts[0] * size[1]]);
        origins.map(|origin| Self { pane_size, origin, size, margin, supersampling }).collect()
    }

    /// With the margin.
    pub(super) fn samples(&self) -> [u32; 2] {
        self.size.map(|side| (side + 2 * self.margin) * self.supersampling)
    }

    /// The part that lies within the panel.
    pub(super) fn visible_size(&self) -> [u32; 2] {
        [0, 1].map(|axis| self.size[axis].min(self.pane_size[axis] - self.origin[axis]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_cover_the_largest_pane_exactly() {
        for size in [[8192, 8192], [8191, 3], [1, 1]] {
            let tiles = Tile::cover(size, 4, 130);
            let area = |[width, height]: [u32; 2]| width * height;
            assert_eq!(tiles.iter().map(|tile| area(tile.visible_size())).sum::<u32>(), area(size));
            assert!(tiles.iter().all(|tile| tile.samples().iter().all(|&side| side <= MAX_SIDE)));
        }
    }
}
