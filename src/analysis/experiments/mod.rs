//! The numbers behind the lessons, one file a lesson. Each plot's x axis is its lesson's slider, and each
//! file's tests assert its lesson's claim.

#[cfg(test)]
mod construction;
pub(crate) mod continuity;
pub(crate) mod design;
pub(crate) mod grid_bias;
pub(crate) mod morph;
pub(crate) mod negative_energy;
pub(crate) mod negative_mass;
pub(crate) mod shells;
mod sweep;
pub(crate) mod tensors;

use super::{DirichletError, EigenError};
use crate::builtin::BuiltinError;
use crate::centers::CentersError;
use crate::mesh::MeshError;
use crate::progress::Cancelled;

/// Why an experiment has no numbers. [`Progress::is_cancelled`](crate::progress::Progress::is_cancelled)
/// tells a cancellation from a failure.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum ExperimentError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error(transparent)]
    Builtin(#[from] BuiltinError),
    #[error(transparent)]
    Mesh(#[from] MeshError),
    #[error(transparent)]
    Centers(#[from] CentersError),
    #[error(transparent)]
    Eigen(#[from] EigenError),
    #[error(transparent)]
    Dirichlet(#[from] DirichletError),
}

type Outcome<T> = Result<T, ExperimentError>;
