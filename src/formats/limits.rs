//! How large an input may be. `docs/formats.md` states the same numbers.

use super::error::{ReadError, Result};

pub(super) const MAX_FILE_BYTES: u64 = 8 << 30;

/// The most points, and the most cells of a kind.
pub(super) const MAX_COUNT: usize = 50_000_000;

pub(super) fn check_count(count: usize, what: &str) -> Result<usize> {
    if count > MAX_COUNT {
        return Err(ReadError::new(format!("{count} {what} are more than the limit of {MAX_COUNT}")));
    }
    Ok(count)
}
