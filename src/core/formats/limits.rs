//! How large an input may be. "What is refused" in `docs/formats.md` states the same numbers.

use super::error::{ReadError, Result};

pub(super) const MAX_FILE_BYTES: u64 = 8 << 30;

/// The size of a file's head, which is the part that its format is told from.
pub(super) const HEAD_BYTES: usize = 1 << 20;

/// The most points, and the most cells of one kind.
pub(super) const MAX_COUNT: usize = 50_000_000;

/// The most files that one mesh may be read from.
pub(super) const MAX_FILES: usize = 10_000;

/// How deeply files may include each other.
pub(super) const MAX_INCLUDE_DEPTH: usize = 16;

/// The most components of a field.
const MAX_COMPONENTS: usize = 10_000;

/// Compressed data may expand to this many times the size of its file, plus [`FREE_EXPANSION_BYTES`].
const MAX_EXPANSION_RATIO: usize = 256;
const FREE_EXPANSION_BYTES: usize = 64 << 20;

/// How much a compressed file, or all the compressed arrays of a file together, may expand to.
pub(super) fn max_expanded_bytes(file_bytes: usize) -> usize {
    let allowed = file_bytes.saturating_mul(MAX_EXPANSION_RATIO).saturating_add(FREE_EXPANSION_BYTES);
    let largest_file = usize::try_from(MAX_FILE_BYTES).unwrap_or(usize::MAX);
    allowed.min(largest_file)
}

/// Returns `count` if it is within the limit. `what` names the things counted, in the plural.
pub(super) fn check_count(count: usize, what: &str) -> Result<usize> {
    if count > MAX_COUNT {
        return Err(ReadError::new(format!("{count} {what} are more than the limit of {MAX_COUNT}")));
    }
    Ok(count)
}

/// Returns a field's number of components if it is within the limits.
pub(super) fn check_components(count: i64) -> Result<usize> {
    match usize::try_from(count) {
        Ok(count @ 1..=MAX_COMPONENTS) => Ok(count),
        _ => Err(ReadError::new(format!("its number of components is not from 1 to {MAX_COMPONENTS}"))),
    }
}

/// The counts of one part of a mesh that are held to [`MAX_COUNT`].
#[derive(Default)]
pub(super) struct PartSize {
    pub points: usize,
    pub tets: usize,
    /// The number of labelled triangles.
    pub triangles: usize,
}

/// Checks the total size of copies of parts before they are made, since a few lines of a file can ask for
/// any number of them.
pub(super) fn check_copies(copies: impl Iterator<Item = impl Into<PartSize>>) -> Result<()> {
    let mut total = PartSize::default();
    for copy in copies {
        let size: PartSize = copy.into();
        total.points += size.points;
        total.tets += size.tets;
        total.triangles += size.triangles;
    }
    check_count(total.points, "points")?;
    check_count(total.tets, "tets")?;
    check_count(total.triangles, "triangles")?;
    Ok(())
}

/// The memory that a file's fields may still take. It needs a limit because a field that gives few values
/// still takes a row for every point.
pub(super) struct FieldBudget {
    bytes_left: usize,
}

impl FieldBudget {
    pub(super) fn for_file(file_bytes: usize) -> Self {
        Self { bytes_left: max_expanded_bytes(file_bytes) }
    }

    /// Allocates the values of a new field. They are all NaN, which stands for no value.
    pub(super) fn allocate(&mut self, rows: usize, components: usize) -> Result<Vec<f64>> {
        let count = rows.saturating_mul(components);
        let bytes = count.saturating_mul(size_of::<f64>());
        if bytes > self.bytes_left {
            return Err(ReadError::new("the fields are past the limit for a file of this size"));
        }
        self.bytes_left -= bytes;
        Ok(vec![f64::NAN; count])
    }
}
