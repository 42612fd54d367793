//! The captions around a picture's panes: what each says, and how tall it is.
//!
//! Lengths here are in [`Layout::text_unit`](super::layout::Layout::text_unit)s.

use super::legend::Legend;
use super::marks::Marks;
use crate::quantities::ColorScale;

/// The em of ordinary text.
pub const TEXT_SIZE: f64 = 18.18;

pub(super) const LABEL_HEIGHT: f64 = 44.0;
pub(super) const KEY_HEIGHT: f64 = 40.0;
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
    /// What the warning marks mean. It starts in the top left corner unless it is centred.
    Key { marks: Marks, is_centered: bool },
}

impl Caption {
    pub fn height(&self) -> f64 {
        match self {
            Self::Label { .. } => LABEL_HEIGHT,
            Self::Colorbar(_) => COLORBAR_HEIGHT,
            Self::Legend(legend) => legend.height(),
            Self::Key { .. } => KEY_HEIGHT,
        }
    }
}
