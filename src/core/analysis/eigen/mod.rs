//! The lowest modes of `−½(L + Lᵀ) v = λ M v`.
//!
//! Each connected piece of the mesh is solved on its own. `slicing` chooses shifts, `lanczos` finds the eigenvalues
//! just above one shift, and `modes` settles the signs and the basis of a repeated eigenvalue, and joins the pieces.

mod dense;
mod error;
mod lanczos;
pub(crate) mod modes;
mod piece;
mod slicing;
#[cfg(test)]
mod tests;

pub use error::EigenError;
pub use modes::Modes;
use modes::{PieceMode, choose_bases};
use piece::PieceProblem;
use slicing::lowest_modes;

use super::energy::{connected_pieces, energy_matrix};
use super::properties::count_nonpositive_masses;
use crate::centers::Centers;
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Geometry, Topology};
use crate::operators;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

const STAGE: &str = "finding eigenvectors";

/// Where the number of modes asked for cuts through a repeated eigenvalue, at most this many further copies of it are
/// found too. With these spares, the choice of a basis does not depend on where the cut is.
const MAX_SPARES: usize = 24;

/// The most entries that all the vectors may have together. They take 1 GiB, and several times that while they are found.
const MAX_ENTRIES: usize = 1 << 27;

/// Which modes [`eigenmodes`] is to find.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EigenProblem {
    /// How many of the lowest modes to find. A count above the number of free vertices gives all modes.
    pub count: usize,
    /// The vertices at which every mode is held at zero. All other vertices are free.
    pub pinned: Vec<usize>,
    /// Whether to take the identity for the mass matrix `M`, which works whatever the masses are.
    pub unweighted: bool,
}

impl EigenProblem {
    /// The lowest `count` modes, weighted by the masses, with no vertex pinned.
    pub fn new(count: usize) -> Self {
        Self { count, pinned: Vec::new(), unweighted: false }
    }
}

/// Finds the lowest eigenvalues of `−½(L + Lᵀ) v = λ M v`, with their vectors.
///
/// Negative eigenvalues are included, and each eigenvalue appears as often as it repeats.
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
    let is_free = free_vertices(mesh.topology(), &problem.pinned)?;
    let free_count = is_free.iter().filter(|&&is_free| is_free).count();
    let mode_count = problem.count.min(free_count);
    let limit = MAX_ENTRIES / is_free.len();
    if mode_count > limit {
        return Err(EigenError::TooManyModes { count: mode_count, limit });
    }

    let masses =
        if problem.unweighted { vec![1.0; is_free.len()] } else { positive_masses(mesh, centers, &is_free)? };
    if mode_count == 0 {
        return Ok(Modes::default());
    }

    let energy = energy_matrix(&operators::laplacian(mesh, centers));
    let pieces = connected_pieces(&energy, &is_free);
    let mut found = Vec::new();
    for vertices in &pieces {
        let piece = PieceProblem::new(&energy, &masses, vertices);
        let mut modes = lowest_modes(&piece, problem.count.min(vertices.len()), progress)?;
        choose_bases(&mut modes);
        found.extend(modes.into_iter().map(|mode| PieceMode { vertices, mode }));
    }
    Ok(Modes::from_pieces(found, problem.count, masses))
}

/// For each point, whether it is in a tet and not pinned.
fn free_vertices(topology: &Topology, pinned: &[usize]) -> Result<Vec<bool>, EigenError> {
    let count = topology.vertex_count();
    let mut is_free: Vec<bool> = (0..count).map(|vertex| topology.is_used(vertex)).collect();
    for &vertex in pinned {
        if vertex >= count {
            return Err(EigenError::PinOutOfRange { vertex, count });
        }
        is_free[vertex] = false;
    }
    Ok(is_free)
}

/// The masses, provided that those of all free vertices are positive.
fn positive_masses(mesh: &dyn Geometry, centers: &Centers, is_free: &[bool]) -> Result<Vec<f64>, EigenError> {
    let masses = operators::masses(mesh, centers);
    let free = (0..is_free.len()).filter(|&vertex| is_free[vertex]);
    let count = count_nonpositive_masses(mesh, &masses, free);
    if count > 0 {
        return Err(EigenError::MassNotPositive { count });
    }
    Ok(masses)
}
