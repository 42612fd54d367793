//! Labels, colorbars and keys. Each is first a list of [`Graphic`], which then becomes pixels or vector graphics.

mod bitmap;
mod captions;
pub(super) mod fonts;
mod overlay;

pub use bitmap::Bitmap;
pub use captions::caption_ink;
pub use overlay::overlay_ink;

/// In pixels, from the top left.
pub type Place = [f32; 2];

#[derive(Clone, Debug, PartialEq)]
pub enum Graphic {
    Text(Text),
    /// Convex.
    Polygon {
        corners: Vec<Place>,
        color: [u8; 3],
    },
    Disc {
        center: Place,
        radius: f32,
        color: [u8; 3],
    },
    Line {
        points: Vec<Place>,
        width: f32,
        color: [u8; 3],
    },
    /// A rectangle that runs evenly through these colours from left to right.
    Ramp {
        low: Place,
        high: Place,
        colors: Vec<[u8; 3]>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub words: String,
    pub is_bold: bool,
    /// On the baseline.
    pub place: Place,
    pub is_centered: bool,
    /// The font's em.
    pub size: f32,
    pub color: [u8; 3],
}

impl Text {
    pub fn width(&self) -> f32 {
        fonts::width(&self.words, self.is_bold) * self.size
    }

    pub fn left(&self) -> f32 {
        self.place[0] - if self.is_centered { self.width() / 2.0 } else { 0.0 }
    }
}

impl Graphic {
    pub(crate) fn rectangle([left, top]: Place, [right, bottom]: Place, color: [u8; 3]) -> Self {
        Self::Polygon { corners: vec![[left, top], [right, top], [right, bottom], [left, bottom]], color }
    }

    /// Scaled about the origin, and then moved.
    pub fn placed(mut self, scale: f32, offset: Place) -> Self {
        let (places, length): (Vec<&mut Place>, _) = match &mut self {
            Self::Text(Text { place, size, .. }) => (vec![place], Some(size)),
            Self::Polygon { corners, .. } => (corners.iter_mut().collect(), None),
            Self::Disc { center, radius, .. } => (vec![center], Some(radius)),
            Self::Line { points, width, .. } => (points.iter_mut().collect(), Some(width)),
            Self::Ramp { low, high, .. } => (vec![low, high], None),
        };
        places.into_iter().for_each(|place| *place = [0, 1].map(|axis| place[axis] * scale + offset[axis]));
        length.into_iter().for_each(|length| *length *= scale);
        self
    }
}
