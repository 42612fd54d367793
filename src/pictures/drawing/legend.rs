//! Breaks the names and colours of the visible regions into the rows of a legend.
//!
//! Lengths here are in [`Layout::text_unit`](super::layout::Layout::text_unit)s.

use dualvol_core::internal::numbers::with_commas;

use crate::quantities::ColorScale;
use crate::scene::view::View;

pub const ROW_HEIGHT: f64 = 32.0;
/// The width of an entry without its name: a swatch and the gaps around it.
pub const ENTRY_WIDTH: f64 = 54.0;
/// A little over a letter's mean width. A row that comes out wider is set in smaller type.
const LETTER_WIDTH: f64 = 10.5;
/// The fraction of the picture's width that a row may take.
const MAX_ROW_WIDTH: f64 = 0.94;
/// The space below the last row.
const BOTTOM_MARGIN: f64 = 24.0;
const MAX_ROWS: usize = 4;
const MAX_LETTERS: usize = 40;

/// The caption that says which colour each region has.
#[derive(Clone, Debug, PartialEq)]
pub struct Legend {
    pub rows: Vec<Vec<LegendEntry>>,
}

/// A region's swatch and name.
#[derive(Clone, Debug, PartialEq)]
pub struct LegendEntry {
    /// `None` in a last entry that counts the regions for which there was no room.
    pub color: Option<[u8; 3]>,
    pub name: String,
}

impl Legend {
    /// The legend of a picture of this width. `None` unless the scale is one of regions.
    pub(super) fn new(scale: &ColorScale, view: &View, width: f64) -> Option<Self> {
        if scale.regions.is_empty() {
            return None;
        }
        let passes_filter =
            |label: i64| view.filter.is_none_or(|[low, high]| (low..=high).contains(&(label as f64)));
        let shown: Vec<_> = scale
            .regions
            .iter()
            .filter(|region| !region.is_hidden(view, &scale.regions) && passes_filter(region.label))
            .collect();

        let mut rows: Vec<Vec<LegendEntry>> = Vec::new();
        // The first entry does not fit, and so starts the first row.
        let mut row_width = f64::INFINITY;
        for (index, region) in shown.iter().enumerate() {
            let name = shortened(&region.name);
            let entry_width = ENTRY_WIDTH + LETTER_WIDTH * name.chars().count() as f64;
            if row_width + entry_width > MAX_ROW_WIDTH * width {
                if rows.len() == MAX_ROWS {
                    let name = format!("and {} more", with_commas(shown.len() - index));
                    rows[MAX_ROWS - 1].push(LegendEntry { color: None, name });
                    break;
                }
                rows.push(Vec::new());
                row_width = 0.0;
            }
            row_width += entry_width;
            let color = scale.color(scale.position_of(region.label as f64));
            rows.last_mut()?.push(LegendEntry { color: Some(color), name });
        }
        Some(Self { rows })
    }

    pub(super) fn height(&self) -> f64 {
        ROW_HEIGHT * self.rows.len() as f64 + BOTTOM_MARGIN
    }
}

/// Cuts a long name off with an ellipsis.
fn shortened(name: &str) -> String {
    let mut short: String = name.chars().take(MAX_LETTERS).collect();
    if short != name {
        short.push('…');
    }
    short
}
