//! The lowest modes of `−½(L + Lᵀ) v = λ M v`.
//!
//! Each connected piece is solved on its own. `slicing` chooses shifts, `lanczos` finds the eigenvalues
//! just above one shift, and `modes` settles signs and the basis of a repeated eigenvalue.

mod dense;
mod lanczos;
pub(crate) mod modes;
mod piece;
mod slicing;
#[cfg(test)]
mod tests;

pub use modes::Modes;

use super::energy::{energy_matrix, pieces};
use super::properties::count_nonpositive;
use crate::centers::Centers;
use crate::linear::CholeskyError;
use crate::mesh::Geometry;
use crate::mesh::topology::TopologyExt;
use crate::operators;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};
use piece::Piece;

const STAGE: &str = "finding eigenvectors";

/// Where `count` cuts a repeated eigenvalue, at most this many further copies are found with it.
const MAX_SPARES: usize = 24;

/// The most numbers in all the vectors together: 1 GiB, and several times that while they are found.
const MAX_ENTRIES: usize = 1 << 27;

/// Which modes to find.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EigenProblem {
    /// How many of the lowest. More than there are unknowns gives them all.
    pub count: usize,
    /// Vertices held at zero.
    pub pinned: Vec<usize>,
    /// Whether to take the identity for `M`, which works whatever the masses are.
    pub unweighted: bool,
}

impl EigenProblem {
    /// The lowest `count` modes, weighted by the masses, with no vertex pinned.
    pub fn new(count: usize) -> Self {
        Self { count, pinned: Vec::new(), unweighted: false }
    }
}

/// Why no modes were found.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EigenError {
    /// The caller cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// The weighted problem has no meaning; set [`EigenProblem::unweighted`].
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
        /// The vertex.
        vertex: usize,
        /// How many points the mesh has.
        count: usize,
    },
    /// The vectors would take more than 1 GiB.
    #[error("{count} modes of this mesh would take too much memory; ask for at most {limit}")]
    TooManyModes {
        /// How many there would be.
        count: usize,
        /// How many fit.
        limit: usize,
    },
    /// The solver failed, for the reason given.
    #[error("the eigensolver failed: {0}")]
    SolverFailed(String),
}

fn failure(cause: CholeskyError) -> EigenError {
    EigenError::SolverFailed(cause.to_string())
}

/// The lowest eigenvalues, negative ones included and each as often as it repeats, with their vectors.
///
/// ```
/// use dualvol_core::analysis::{EigenProblem, eigenmodes};
/// use dualvol_core::centers::{Centers, Method};
///
/// let cube = dualvol_core::mesh::grid(2)?;
/// let centers = Centers::compute(&cube, Method::Circumcentric)?;
/// let modes = eigenmodes(&cube, &centers, &EigenProblem::new(4), &Default::default())?;
/// assert_eq!(modes.values[0], 0.0);
/// assert!(modes.values[1..].iter().all(|value| (value - 8.0).abs() < 1e-12));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn eigenmodes(
    mesh: &dyn Geometry,
    centers: &Centers,
    problem: &EigenProblem,
    progress: &Progress,
) -> Result<Modes, EigenError> {
    progress.report(STAGE, 0.0)?;
    let count = mesh.topology().vertex_count();
    let mut is_free: Vec<bool> = (0..count).map(|vertex| mesh.topology().is_used(vertex)).collect();
    for &vertex in &problem.pinned {
        *is_free.get_mut(vertex).ok_or(EigenError::PinOutOfRange { vertex, count })? = false;
    }
    let wanted = problem.count.min(is_free.iter().filter(|&&is_free| is_free).count());
    if wanted > MAX_ENTRIES / count {
        return Err(EigenError::TooManyModes { count: wanted, limit: MAX_ENTRIES / count });
    }
    let masses = if problem.unweighted {
        vec![1.0; count]
    } else {
        let masses = operators::masses(mesh, centers);
        match count_nonpositive(mesh, &masses, (0..count).filter(|&vertex| is_free[vertex])) {
            0 => masses,
            count => return Err(EigenError::MassNotPositive { count }),
        }
    };
    if wanted == 0 {
        return Ok(Modes::default());
    }
    let energy = energy_matrix(&operators::laplacian(mesh, centers));
    let pieces = pieces(&energy, &is_free);
    let mut found = Vec::new();
    for vertices in &pieces {
        let piece = Piece::new(&energy, &masses, vertices);
        let mut modes = slicing::lowest_modes(&piece, problem.count.min(vertices.len()), progress)?;
        modes::choose_bases(&mut modes);
        found.extend(modes.into_iter().map(|mode| (&vertices[..], mode)));
    }
    Ok(Modes::gather(found, problem.count, masses))
}
