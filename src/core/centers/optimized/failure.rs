//! The error of the two solvers, which tells whether the other one is worth trying.

use crate::centers::CentersError;
use crate::linear::memory::NotEnoughMemory;
use crate::linear::tiled::Interrupted;
use crate::progress::Cancelled;

/// Why a solver gave no answer.
#[derive(Debug)]
pub(super) enum Failure {
    /// No other solver would do better.
    Fatal(CentersError),
    /// The solver did not converge, for the reason given. Another one might.
    Stalled(String),
}

impl Failure {
    /// The failure for a mesh that is too large to be solved.
    pub(super) fn refused(reason: impl ToString) -> Self {
        Self::Fatal(CentersError::SolverFailed(reason.to_string()))
    }
}

impl From<Cancelled> for Failure {
    fn from(cancelled: Cancelled) -> Self {
        Self::Fatal(cancelled.into())
    }
}

impl From<NotEnoughMemory> for Failure {
    fn from(error: NotEnoughMemory) -> Self {
        Self::refused(error)
    }
}

impl From<Interrupted> for Failure {
    fn from(error: Interrupted) -> Self {
        match error {
            Interrupted::Cancelled(cancelled) => cancelled.into(),
            Interrupted::NotEnoughMemory(error) => error.into(),
        }
    }
}

impl From<Failure> for CentersError {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Fatal(error) => error,
            Failure::Stalled(reason) => Self::SolverFailed(reason),
        }
    }
}
