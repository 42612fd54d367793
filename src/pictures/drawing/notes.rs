//! What a picture says about itself in words: the entries of its key, and the labels that a drawing brings along.

use dualvol_core::mesh::Point;

use crate::scene::annotation::{Annotation, Stroke};

/// The width of a key's entry without its name, in text units: a swatch and the gaps around it.
const ENTRY_WIDTH: f64 = 50.0;
/// About a letter's mean width, as a fraction of its em.
const LETTER_WIDTH: f64 = 0.52;

/// What one pane's drawing adds to the scene's own annotations.
#[derive(Clone, Default)]
pub struct Notes {
    pub annotations: Vec<Annotation>,
    pub key: Vec<KeyEntry>,
    /// In an explanation, the points that must be in view and that labels keep clear of.
    pub subject: Vec<Point>,
}

impl Notes {
    pub(super) fn append(&mut self, other: Self) {
        self.annotations.extend(other.annotations);
        self.key.extend(other.key);
        self.subject.extend(other.subject);
    }
}

/// A small sample of something in the picture, and its name.
#[derive(Clone, Debug, PartialEq)]
pub struct KeyEntry {
    pub swatch: Swatch,
    pub name: String,
}

/// The sample that stands before a name in the key. Colours are sRGB.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Swatch {
    Square([u8; 3]),
    /// A square with the stripes of what is inside out.
    Stripes,
    Disc([u8; 3]),
    /// A disc with the bands of an asymmetric tensor.
    Bands,
    Line([u8; 3]),
    Dashes([u8; 3]),
    /// A line of this colour and width across a sample of a cell.
    OnCell([u8; 3], f32),
    /// The name stands alone.
    None,
}

impl KeyEntry {
    /// The entry for an annotation that asks for one. `ink` is the colour of those that have none of their own.
    pub(super) fn of_annotation(annotation: &Annotation, ink: [u8; 3]) -> Option<Self> {
        if annotation.key.is_empty() {
            return None;
        }
        let color = annotation.color.unwrap_or(ink);
        let swatch = match annotation.stroke {
            Stroke::Solid | Stroke::Arrow => Swatch::Line(color),
            Stroke::Dashed => Swatch::Dashes(color),
            Stroke::Dots => Swatch::Disc(color),
            Stroke::None => Swatch::None,
        };
        Some(Self { swatch, name: annotation.key.clone() })
    }

    /// About how wide it is with text of this size, in text units.
    pub(super) fn width(&self, text_size: f64) -> f64 {
        ENTRY_WIDTH + LETTER_WIDTH * text_size * self.name.chars().count() as f64
    }
}
