//! Gathers the key at the top of a picture from its marks, notes and annotations, and breaks it into rows.

use dualvol_core::internal::mesh::one_line;
use dualvol_core::internal::numbers::with_commas;

use super::Drawing;
use super::marks::Marks;
use super::notes::{KeyEntry, Swatch};
use super::thinning::Glyphs;
use crate::scene::Scene;

/// Further entries join the last of this many rows, which is then set in smaller type.
const MAX_ROWS: usize = 3;
/// A key of more entries could not be read at any size.
const MAX_ENTRIES: usize = 24;

/// The entries of a picture's key.
pub(super) struct PictureKey {
    /// The warning marks, which come and go during a drag. They always share the first row.
    marks: Vec<KeyEntry>,
    others: Vec<KeyEntry>,
}

impl PictureKey {
    /// It is empty if the style has no labels.
    pub(super) fn new(drawing: &Drawing, scene: &Scene) -> Self {
        if !scene.style.labels {
            return Self { marks: Vec::new(), others: Vec::new() };
        }
        let marks = drawing.panes.iter().fold(Marks::default(), |marks, pane| marks.or(pane.marks));
        let mut key = Self { marks: marks.key_entries(), others: Vec::new() };

        let ink = scene.style.theme.text_color();
        let notes = drawing.panes.iter().map(|pane| &pane.notes);
        let annotations = notes.clone().flat_map(|notes| &notes.annotations).chain(&scene.annotations);
        let of_notes = notes.flat_map(|notes| notes.key.iter().cloned());
        for entry in
            of_notes.chain(annotations.filter_map(|annotation| KeyEntry::of_annotation(annotation, ink)))
        {
            let entry = KeyEntry { name: one_line(&entry.name), ..entry };
            if !key.others.contains(&entry) && key.others.len() < MAX_ENTRIES {
                key.others.push(entry);
            }
        }
        if let Some(thinning) = &drawing.panes[0].thinning {
            // This holds the room for the true count, which is known only once the panes have their size.
            key.others.push(count_of_tensors(thinning.tet_count, thinning.tet_count));
        }
        key
    }

    /// Whether it has more than warning marks, and so is a lasting part of the picture.
    pub(super) fn is_lasting(&self) -> bool {
        !self.others.is_empty()
    }

    /// The rows for a picture of this width, with text of this size. Both are in text units.
    pub(super) fn rows(self, width: f64, text_size: f64) -> Vec<Vec<KeyEntry>> {
        let mut rows = Vec::new();
        let mut row = self.marks;
        for entry in self.others {
            let row_width: f64 = row.iter().chain([&entry]).map(|entry| entry.width(text_size)).sum();
            if row_width > width && !row.is_empty() && rows.len() + 1 < MAX_ROWS {
                rows.push(std::mem::take(&mut row));
            }
            row.push(entry);
        }
        if !row.is_empty() {
            rows.push(row);
        }
        rows
    }
}

/// Puts the number of ellipsoids that are shown into the last entry of a thinned picture's key.
pub(super) fn fill_in_count(rows: &mut [Vec<KeyEntry>], glyphs: Glyphs, tet_count: usize) {
    if let Some(entry) = rows.last_mut().and_then(|row| row.last_mut()) {
        *entry = count_of_tensors(glyphs.count, tet_count);
    }
}

fn count_of_tensors(shown: usize, all: usize) -> KeyEntry {
    KeyEntry {
        swatch: Swatch::None,
        name: format!("{} of {} tensors shown", with_commas(shown), with_commas(all)),
    }
}
