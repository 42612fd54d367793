//! The properties that a method promises, measured on one mesh.

use nalgebra::Matrix3;
use nalgebra_sparse::CsrMatrix;
use rayon::prelude::*;

use super::energy::{energy_matrix, factorize_if_definite, restrict, row_sizes};
use super::weights::edge_weights;
use crate::centers::{Centers, is_inside};
use crate::linear::{CholeskyError, SparseCholesky};
use crate::mesh::Geometry;
use crate::mesh::simplex::{signed_volume, tet_circumcenter, triangle_circumcenter};
use crate::mesh::topology::TopologyExt;
use crate::operators::{self, TetDual};
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// The largest asymmetry that counts as none. It is above what slivers and an iterative solver leave of an exact
/// symmetry.
const SYMMETRY_TOLERANCE: f64 = 1e-8;

/// How far below zero an eigenvalue of `A / V` may be from rounding. The eigenvalues are near 1 in any units.
const TENSOR_TOLERANCE: f64 = 1e-9;

/// The rounding in a row of the energy, as a fraction of that row's own size. A fraction of the whole matrix's
/// size would let one sliver hide a negative energy elsewhere.
const ROW_TOLERANCE: f64 = 1e-12;

/// The rounding in a mass, as a fraction of the volume of the tets around its vertex.
const MASS_TOLERANCE: f64 = 1e-14;

/// How the Laplacian `L` and the masses behave for one choice of centres on one mesh.
///
/// [`Properties::measure`] finds them. Points in no tet are in no count.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Properties {
    /// How far `L` is from symmetric: `max |L − Lᵀ| / max |L|`.
    pub asymmetry: f64,
    /// Whether the asymmetry is at most 1e-8.
    pub symmetric: bool,
    /// Whether no function has negative energy, `−(L + Lᵀ) ⪰ 0`, to rounding.
    pub semidefinite: bool,
    /// How many masses are below zero.
    pub negative_masses: usize,
    /// How many masses are below zero, or zero to rounding.
    pub nonpositive_masses: usize,
    /// How many edges have a weight in `½(L + Lᵀ)` that is below zero by more than rounding. With none, harmonic
    /// functions of that matrix obey the maximum principle.
    pub negative_weights: usize,
    /// How many faces have their circumcentre outside, whatever the centres are.
    pub faces_outside: usize,
    /// How many tets have their circumcentre outside, whatever the centres are.
    pub tets_outside: usize,
    /// The smallest eigenvalue of the symmetric part of any of the
    /// [`diffusion_tensors`](crate::operators::diffusion_tensors), `A / V`. Centroids give 1.
    pub smallest_tensor_eigenvalue: f64,
    /// The sum of the squared distances from the faces' centres to their circumcentres; see [`Centers::objective`].
    pub objective: f64,
}

/// Why properties were not measured.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PropertiesError {
    /// The caller cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// The factorization that decides semidefiniteness failed, for the reason given.
    #[error("cannot tell whether the energy is semidefinite: {0}")]
    SolverFailed(String),
}

impl Properties {
    /// Measures all the properties. That costs one sparse factorization if some tet's tensor is indefinite, and
    /// none otherwise.
    pub fn measure(
        mesh: &dyn Geometry,
        centers: &Centers,
        progress: &Progress,
    ) -> Result<Self, PropertiesError> {
        const STAGE: &str = "measuring properties";
        let topology = mesh.topology();
        progress.report(STAGE, 0.0)?;
        let laplacian = operators::laplacian(mesh, centers);
        let asymmetry = asymmetry(&laplacian);
        let masses = operators::masses(mesh, centers);

        progress.report(STAGE, 0.3)?;
        let smallest_tensor_eigenvalue = smallest_tensor_eigenvalue(mesh, centers);

        progress.report(STAGE, 0.6)?;
        // The energy is a sum over the tets, so it is semidefinite if all tensors are. If one is not, its neighbours
        // may still make up for it.
        let semidefinite = smallest_tensor_eigenvalue >= -TENSOR_TOLERANCE
            || is_energy_semidefinite(mesh, &laplacian)
                .map_err(|error| PropertiesError::SolverFailed(error.to_string()))?;

        progress.report(STAGE, 0.9)?;
        Ok(Self {
            asymmetry,
            symmetric: asymmetry <= SYMMETRY_TOLERANCE,
            semidefinite,
            negative_masses: topology.used_vertices().filter(|&vertex| masses[vertex] < 0.0).count(),
            nonpositive_masses: count_nonpositive_masses(mesh, &masses, topology.used_vertices()),
            negative_weights: edge_weights(&laplacian).iter().filter(|edge| edge.is_negative).count(),
            faces_outside: count_faces_outside(mesh),
            tets_outside: count_tets_outside(mesh),
            smallest_tensor_eigenvalue,
            objective: centers.objective(mesh),
        })
    }
}

/// `max |L − Lᵀ| / max |L|`, for a matrix whose pattern is symmetric.
fn asymmetry(laplacian: &CsrMatrix<f64>) -> f64 {
    let values = laplacian.values();
    let transpose = laplacian.transpose();
    let differences = values.iter().zip(transpose.values()).map(|(value, mirrored)| (value - mirrored).abs());
    let largest_difference = differences.fold(0.0, f64::max);
    let largest_value = values.iter().map(|value| value.abs()).fold(f64::MIN_POSITIVE, f64::max);
    largest_difference / largest_value
}

fn smallest_tensor_eigenvalue(mesh: &dyn Geometry, centers: &Centers) -> f64 {
    (0..mesh.topology().tets().len())
        .into_par_iter()
        .map(|tet| symmetric_part(&TetDual::new(mesh, centers, tet).tensor()))
        .map(|tensor| tensor.symmetric_eigenvalues().min())
        .reduce(|| f64::INFINITY, f64::min)
}

fn symmetric_part(tensor: &Matrix3<f64>) -> Matrix3<f64> {
    (tensor + tensor.transpose()) / 2.0
}

/// Whether the energy has a Cholesky factorization once each row's rounding is added to its diagonal.
fn is_energy_semidefinite(mesh: &dyn Geometry, laplacian: &CsrMatrix<f64>) -> Result<bool, CholeskyError> {
    let used_vertices: Vec<usize> = mesh.topology().used_vertices().collect();
    let energy = restrict(&energy_matrix(laplacian), &used_vertices);
    let sizes = row_sizes(&energy);
    let mut cholesky = SparseCholesky::analyze(energy.row_offsets(), energy.col_indices())?;
    factorize_if_definite(&mut cholesky, &energy, |row| (ROW_TOLERANCE * sizes[row]).max(f64::MIN_POSITIVE))
}

/// How many of these vertices have a mass that is negative, or zero to rounding.
pub(super) fn count_nonpositive_masses(
    mesh: &dyn Geometry,
    masses: &[f64],
    vertices: impl Iterator<Item = usize>,
) -> usize {
    let topology = mesh.topology();
    let volumes: Vec<f64> =
        (0..topology.tets().len()).map(|tet| signed_volume(&mesh.tet_corners(tet))).collect();
    let volume_around = |vertex| topology.vertex_tets(vertex).iter().map(|&tet| volumes[tet]).sum::<f64>();
    vertices.filter(|&vertex| masses[vertex] <= MASS_TOLERANCE * volume_around(vertex)).count()
}

/// How many faces have their circumcentre outside.
fn count_faces_outside(mesh: &dyn Geometry) -> usize {
    let faces = (0..mesh.topology().faces().len()).into_par_iter();
    faces.filter(|&face| !is_inside(&triangle_circumcenter(&mesh.face_corners(face)))).count()
}

/// How many tets have their circumcentre outside.
fn count_tets_outside(mesh: &dyn Geometry) -> usize {
    let tets = (0..mesh.topology().tets().len()).into_par_iter();
    tets.filter(|&tet| !is_inside(&tet_circumcenter(&mesh.tet_corners(tet)))).count()
}
