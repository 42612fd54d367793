//! Positions and rectangles in a picture's pixels, which count right and down from the top left.

/// A rectangle of whole pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelRect {
    /// Its top left corner.
    pub origin: [u32; 2],
    pub size: [u32; 2],
}

impl PixelRect {
    /// Whether it lies within a picture of this size.
    pub fn fits(&self, size: [u32; 2]) -> bool {
        (0..2).all(|axis| self.origin[axis] + self.size[axis] <= size[axis])
    }

    /// The same rectangle, moved right and down.
    pub fn translated(self, [right, down]: [u32; 2]) -> Self {
        let [left, top] = self.origin;
        Self { origin: [left + right, top + down], size: self.size }
    }
}

/// Where a position in view units lies in a pane of this size, in pixels.
pub fn pixel_at([x, y]: [f64; 2], [width, height]: [f64; 2]) -> [f64; 2] {
    let pixels_per_unit = width.min(height) / 2.0;
    [width / 2.0 + x * pixels_per_unit, height / 2.0 - y * pixels_per_unit]
}
