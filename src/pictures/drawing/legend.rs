//! The names and colours of the regions that are shown, in rows.

use dualvol_core::internal::numbers::grouped;

use crate::quantities::ColorScale;
use crate::scene::view::View;

/// These lengths are in units of text size.
pub const ROW_HEIGHT: f64 = 32.0;
/// A swatch and the gaps around it.
pub const ENTRY_WIDTH: f64 = 54.0;
/// A little over a letter's mean width. A row that comes out wider is set in smaller type.
const LETTER_WIDTH: f64 = 10.5;
const MOST_ROWS: usize = 4;
const MOST_LETTERS: usize = 40;

/// The last entry has no colour if it counts the regions that found no room.
#[derive(Clone, Debug, PartialEq)]
pub struct Legend {
    pub rows: Vec<Vec<(Option<[u8; 3]>, String)>>,
}

impl Legend {
    /// `None` unless the scale is one of regions.
    pub(super) fn of(scale: &ColorScale, view: &View, width: f64) -> Option<Self> {
        let is_kept =
            |label: i64| view.filter.is_none_or(|[low, high]| (low..=high).contains(&(label as f64)));
        let shown: Vec<_> = scale
            .regions
            .iter()
            .filter(|region| !region.is_hidden(view, &scale.regions) && is_kept(region.label))
            .collect();
        let (mut rows, mut used) = (Vec::<Vec<_>>::new(), f64::INFINITY);
        for (done, region) in shown.iter().enumerate() {
            let mut name: String = region.name.chars().take(MOST_LETTERS).collect();
            name.extend((name != region.name).then_some('…'));
            let needed = ENTRY_WIDTH + LETTER_WIDTH * name.chars().count() as f64;
            if used + needed > 0.94 * width {
                if rows.len() == MOST_ROWS {
                    rows[MOST_ROWS - 1].push((None, format!("and {} more", grouped(shown.len() - done))));
                    break;
                }
                rows.push(Vec::new());
                used = 0.0;
            }
            used += needed;
            rows.last_mut()?.push((Some(scale.color(scale.place(region.label as f64))), name));
        }
        (!scale.regions.is_empty()).then_some(Self { rows })
    }

    pub(super) fn height(&self) -> f64 {
        ROW_HEIGHT * self.rows.len() as f64 + 24.0
    }
}
