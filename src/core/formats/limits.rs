//! How large an input may be. `docs/formats.md` states the same numbers.

use super::content::Content;
use super::error::{ReadError, Result};

pub(super) const MAX_FILE_BYTES: u64 = 8 << 30;

/// The most points, and the most cells of a kind.
pub(super) const MAX_COUNT: usize = 50_000_000;

/// The most files that one mesh may draw on, and how deep they may include each other.
pub(super) const MAX_FILES: usize = 10_000;
pub(super) const MAX_INCLUDE_DEPTH: usize = 16;

/// The most components of a field.
pub(super) const MAX_COMPONENTS: usize = 10_000;

/// How much a compressed file, or the compressed arrays of a file all together, may expand to.
pub(super) fn max_expanded_bytes(file_bytes: usize) -> usize {
    file_bytes
        .saturating_mul(256)
        .saturating_add(64 << 20)
        .min(usize::try_from(MAX_FILE_BYTES).unwrap_or(usize::MAX))
}

pub(super) fn check_count(count: usize, what: &str) -> Result<usize> {
    if count > MAX_COUNT {
        return Err(ReadError::new(format!("{count} {what} are more than the limit of {MAX_COUNT}")));
    }
    Ok(count)
}

/// The room for a file's fields. A field that gives few values still takes a row for every point.
pub(super) struct FieldRoom {
    bytes_left: usize,
}

impl FieldRoom {
    pub(super) fn for_file(file_bytes: usize) -> Self {
        Self { bytes_left: max_expanded_bytes(file_bytes) }
    }

    /// The values of a field that has none yet.
    pub(super) fn take(&mut self, rows: usize, components: usize) -> Result<Vec<f64>> {
        let count = rows.saturating_mul(components);
        let left = self.bytes_left.checked_sub(count.saturating_mul(size_of::<f64>()));
        self.bytes_left =
            left.ok_or_else(|| ReadError::new("the fields are past the limit for a file of this size"))?;
        Ok(vec![f64::NAN; count])
    }
}

pub(super) fn check_components(count: i64) -> Result<usize> {
    let count = usize::try_from(count).ok().filter(|count| (1..=MAX_COMPONENTS).contains(count));
    count.ok_or_else(|| ReadError::new(format!("its number of components is not from 1 to {MAX_COMPONENTS}")))
}

/// Checks copies of parts before they are made, since a few lines can ask for any number of them.
pub(super) fn check_copies<'a>(copies: impl Iterator<Item = &'a Content> + Clone) -> Result<()> {
    check_count(copies.clone().map(|copy| copy.points.len()).sum(), "points")?;
    check_count(copies.clone().map(|copy| copy.tets.len()).sum(), "tets")?;
    check_count(copies.map(|copy| copy.attributes.triangles.len()).sum(), "triangles").map(drop)
}
