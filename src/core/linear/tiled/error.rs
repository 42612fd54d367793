//! The error of the tiled solver.

use crate::linear::memory::NotEnoughMemory;
use crate::progress::Cancelled;

/// Why a solve ended early.
#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum Interrupted {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(transparent)]
    NotEnoughMemory(#[from] NotEnoughMemory),
}
