//! Why an eigenproblem was not solved.

use crate::progress::Cancelled;

/// Why no modes were found.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EigenError {
    /// The caller cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// Some masses are not positive, so the weighted problem has no meaning. Set
    /// [`EigenProblem::unweighted`](super::EigenProblem::unweighted) to do without them.
    #[error(
        "{count} {} not positive, so M cannot weight the modes; the unweighted problem can still be solved",
        if *count == 1 { "mass is" } else { "masses are" }
    )]
    MassNotPositive {
        /// How many free vertices have such a mass.
        count: usize,
    },
    /// A pinned vertex is not one of the mesh.
    #[error("vertex {vertex} is pinned, but there are only {count} points (counting from 0)")]
    PinOutOfRange {
        /// The pinned vertex.
        vertex: usize,
        /// How many points the mesh has.
        count: usize,
    },
    /// The vectors would take more than 1 GiB.
    #[error("{count} modes of this mesh would take too much memory; ask for at most {limit}")]
    TooManyModes {
        /// How many modes there would be.
        count: usize,
        /// How many modes fit.
        limit: usize,
    },
    /// The solver failed, for the reason given.
    #[error("the eigensolver failed: {0}")]
    SolverFailed(String),
}

impl EigenError {
    pub(super) fn solver_failed(reason: impl ToString) -> Self {
        Self::SolverFailed(reason.to_string())
    }
}
