//! The error of the two solvers, which tells whether the other one is worth trying.

use crate::centers::CentersError;
use crate::linear::memory::NotEnoughMemory;
use crate::linear::tiled::Interrupted;
use crate::progress::Cancelled;

/// Why a solver gave no answer.
#[derive(Debug)]
pub(super) enum SolveFailure {
    /// No other solver would do better.
    Fatal(CentersError),
    /// The solver did not converge, for the reason given. Another one might.
    Stalled(String),
}

impl SolveFailure {
    /// The failure for a mesh that is too large to be solved.
    pub(super) fn refused(reason: impl ToString) -> Self {
        Self::Fatal(CentersError::SolverFailed(reason.to_string()))
    }
}

impl From<Cancelled> for SolveFailure {
    fn from(cancelled: Cancelled) -> Self {
        Self::Fatal(cancelled.into())
    }
}

impl From<NotEnoughMemory> for SolveFailure {
    fn from(error: NotEnoughMemory) -> Self {
        Self::refused(error)
    }
}

impl From<Interrupted> for SolveFailure {
    fn from(error: Interrupted) -> Self {
        match error {
            Interrupted::Cancelled(cancelled) => cancelled.into(),
            Interrupted::NotEnoughMemory(error) => error.into(),
        }
    }
}

impl From<SolveFailure> for CentersError {
    fn from(failure: SolveFailure) -> Self {
        match failure {
            SolveFailure::Fatal(error) => error,
            SolveFailure::Stalled(reason) => Self::SolverFailed(reason),
        }
    }
}
