//! How large an input may be. `docs/formats.md` states the same numbers.

use super::error::{ReadError, Result};

pub(super) const MAX_FILE_BYTES: u64 = 8 << 30;

/// The most points, and the most cells of a kind.
pub(super) const MAX_COUNT: usize = 50_000_000;

/// The most files that one mesh may draw on, and how deep they may include each other.
pub(super) const MAX_FILES: usize = 10_000;
pub(super) const MAX_INCLUDE_DEPTH: usize = 16;

/// How much the compressed arrays of a file may expand to, all together.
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
