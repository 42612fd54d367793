//! The captions around a picture's panes: what each says, and how tall it is.
//!
//! Lengths here are in [`Layout::text_unit`](super::layout::Layout::text_unit)s.

use super::legend::Legend;
use super::notes::KeyEntry;
use crate::quantities::ColorScale;

/// The em of ordinary text.
pub const TEXT_SIZE: f64 = 18.18;

pub(super) const LABEL_HEIGHT: f64 = 44.0;
/// The em of the key's text, and of the colorbar's ticks.
pub const SMALL_TEXT_SIZE: f64 = TEXT_SIZE * 19.0 / 22.0;
/// The distance between two rows of the key.
pub const KEY_ROW_HEIGHT: f64 = 28.0;
const KEY_MARGIN: f64 = 12.0;
const COLORBAR_HEIGHT: f64 = 90.0;

/// Lettering that has a rectangle of the picture to itself.
#[derive(Clone, Debug, PartialEq)]
pub enum Caption {
    /// A method's name and a note on it, below its pane.
    Label { name: &'static str, note: Option<String> },
    /// The colour scale with its title and ticks.
    Colorbar(ColorScale),
    /// The regions' colours, in place of a colorbar.
    Legend(Legend),
    /// What the marks and lines mean. It starts in the top left corner unless it is centred.
    Key { rows: Vec<Vec<KeyEntry>>, is_centered: bool },
}

impl Caption {
    pub fn height(&self) -> f64 {
        match self {
            Self::Label { .. } => LABEL_HEIGHT,
            Self::Colorbar(_) => COLORBAR_HEIGHT,
            Self::Legend(legend) => legend.height(),
            Self::Key { rows, .. } => key_height(rows.len()),
        }
    }
}

/// The height of a key of so many rows. One of none is as tall as one of a single row.
pub(super) fn key_height(rows: usize) -> f64 {
    KEY_MARGIN + KEY_ROW_HEIGHT * rows.max(1) as f64
}
