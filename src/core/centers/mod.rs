//! The methods. Each is only a choice of a centre for every edge, face and tet.

mod alexa;
pub(crate) mod blend;
pub(crate) mod ext;
pub(crate) mod follow;
mod hot;
pub(crate) mod inside;
mod local_rule;
pub(crate) mod method;
pub(crate) mod optimized;
mod snapping;

pub(crate) use blend::largest_inside_blend;
pub(crate) use inside::is_inside;
pub use method::{Method, Options, Solver, UnknownName};

use crate::centers::ext::CentersExt;
use crate::mesh::Geometry;
use crate::progress::{Cancelled, Progress};

/// The stage that progress reports name when any method begins.
const PLACING_STAGE: &str = "placing centres";

/// How far the sum of a given centre's coordinates may be from 1, as a fraction of the sum of their magnitudes.
const COORDINATE_SUM_TOLERANCE: f64 = 1e-9;

/// A centre for every simplex, in barycentric coordinates over the simplex's vertices as
/// [`Topology`](crate::mesh::Topology) orders them.
#[derive(Clone, Debug, PartialEq)]
pub struct Centers {
    /// How far each edge's centre lies from its first vertex toward its second; `None` for midpoints.
    pub(crate) edges: Option<Vec<f64>>,
    pub(crate) faces: Vec<[f64; 3]>,
    pub(crate) tets: Vec<[f64; 4]>,
}

/// Why a method gave no centres.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CentersError {
    /// The caller cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// The solver failed, for the reason given.
    #[error("the solver failed: {0}")]
    SolverFailed(String),
    /// An option or a given centre is unusable, for the reason given.
    #[error("{0}")]
    Invalid(String),
}

impl Centers {
    /// The centres of `method` with default options.
    pub fn compute(mesh: &dyn Geometry, method: Method) -> Result<Self, CentersError> {
        Self::compute_with(mesh, method, &Options::default(), &Progress::default())
    }

    /// The centres of `method`, with progress and cancellation.
    pub fn compute_with(
        mesh: &dyn Geometry,
        method: Method,
        options: &Options,
        progress: &Progress,
    ) -> Result<Self, CentersError> {
        Self::compute_with_iterates(mesh, method, options, progress, None)
    }

    /// Centres of your own choice, with edge centres at the midpoints. There must be one for each face
    /// and tet, with finite coordinates that sum to 1.
    pub fn from_coordinates(
        mesh: &dyn Geometry,
        faces: Vec<[f64; 3]>,
        tets: Vec<[f64; 4]>,
    ) -> Result<Self, CentersError> {
        check_coordinates("face", &faces, mesh.topology().faces().len())?;
        check_coordinates("tet", &tets, mesh.topology().tets().len())?;
        Ok(Self { edges: None, faces, tets })
    }

    /// The centre of one edge.
    pub fn edge(&self, edge: usize) -> [f64; 2] {
        let along = match &self.edges {
            Some(edges) => edges[edge],
            None => 0.5,
        };
        [1.0 - along, along]
    }

    /// The centre of each face.
    pub fn faces(&self) -> &[[f64; 3]] {
        &self.faces
    }

    /// The centre of each tet.
    pub fn tets(&self) -> &[[f64; 4]] {
        &self.tets
    }

    /// `Σ |c_f − o_f|²`: the squared distances of the face centres from the circumcentres.
    pub fn objective(&self, mesh: &dyn Geometry) -> f64 {
        (0..self.faces.len()).map(|face| self.offset_from_circumcenter(mesh, face).norm_squared()).sum()
    }
}

/// Checks the centres that a caller gave for one kind of simplex. `simplex` is that kind's name in the messages.
fn check_coordinates<const N: usize>(
    simplex: &str,
    centers: &[[f64; N]],
    expected: usize,
) -> Result<(), CentersError> {
    let given = centers.len();
    if given != expected {
        let message = format!("{given} {simplex} centres were given for {expected} {simplex}s");
        return Err(CentersError::Invalid(message));
    }
    if let Some(index) = centers.iter().position(|center| !sums_to_one(center)) {
        let message = format!("the coordinates of {simplex} centre {index} do not sum to 1");
        return Err(CentersError::Invalid(message));
    }
    Ok(())
}

/// Whether the coordinates are finite and sum to 1.
fn sums_to_one(coordinates: &[f64]) -> bool {
    let magnitude: f64 = coordinates.iter().map(|coordinate| coordinate.abs()).sum();
    let sum: f64 = coordinates.iter().sum();
    magnitude.is_finite() && (sum - 1.0).abs() <= COORDINATE_SUM_TOLERANCE * magnitude
}
