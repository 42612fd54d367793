//! The shapes and text that all lettering is made of. Colours are sRGB.

use super::fonts;

/// A point, counted right and down from the top left. It is in pixels once a graphic has been placed.
pub type Position = [f32; 2];

/// One shape, or one line of text.
#[derive(Clone, Debug, PartialEq)]
pub enum Graphic {
    Text(Text),
    /// A filled polygon, which must be convex.
    Polygon {
        corners: Vec<Position>,
        color: [u8; 3],
    },
    Disc {
        center: Position,
        radius: f32,
        color: [u8; 3],
    },
    /// A polyline with round caps and joins.
    Line {
        points: Vec<Position>,
        width: f32,
        color: [u8; 3],
    },
    /// A rectangle that runs evenly through these colours from left to right.
    Ramp {
        top_left: Position,
        bottom_right: Position,
        colors: Vec<[u8; 3]>,
    },
}

impl Graphic {
    pub(crate) fn rectangle(top_left: Position, bottom_right: Position, color: [u8; 3]) -> Self {
        Self::Polygon { corners: Self::rectangle_corners(top_left, bottom_right).to_vec(), color }
    }

    /// A rectangle's corners, clockwise from the top left.
    pub(crate) fn rectangle_corners([left, top]: Position, [right, bottom]: Position) -> [Position; 4] {
        [[left, top], [right, top], [right, bottom], [left, bottom]]
    }

    /// The graphic scaled about the origin, and then moved.
    pub fn transformed(mut self, scale: f32, offset: Position) -> Self {
        let transform = |position: &mut Position| {
            *position = [position[0] * scale + offset[0], position[1] * scale + offset[1]];
        };
        match &mut self {
            Self::Text(text) => {
                transform(&mut text.position);
                text.size *= scale;
            }
            Self::Polygon { corners, .. } => {
                for corner in corners {
                    transform(corner);
                }
            }
            Self::Disc { center, radius, .. } => {
                transform(center);
                *radius *= scale;
            }
            Self::Line { points, width, .. } => {
                for point in points {
                    transform(point);
                }
                *width *= scale;
            }
            Self::Ramp { top_left, bottom_right, .. } => {
                transform(top_left);
                transform(bottom_right);
            }
        }
        self
    }

    pub(crate) fn translated(self, offset: Position) -> Self {
        self.transformed(1.0, offset)
    }
}

/// One line of text, set without kerning.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub words: String,
    pub is_bold: bool,
    /// The point on the baseline at which the text starts, or on which it is centred.
    pub position: Position,
    pub is_centered: bool,
    /// The font's em.
    pub size: f32,
    pub color: [u8; 3],
}

impl Text {
    pub fn width(&self) -> f32 {
        fonts::width_in_ems(&self.words, self.is_bold) * self.size
    }

    /// The x at which the text starts.
    pub fn left(&self) -> f32 {
        let [x, _] = self.position;
        if self.is_centered { x - self.width() / 2.0 } else { x }
    }

    /// The x at which the text ends.
    pub(super) fn right(&self) -> f32 {
        self.left() + self.width()
    }
}
