//! The methods. Each is only a choice of a centre for every edge, face and tet.

mod alexa;
pub(crate) mod blend;
pub(crate) mod ext;
pub(crate) mod follow;
mod hot;
pub(crate) mod inside;
pub(crate) mod method;
pub(crate) mod optimized;
mod snapping;

use rayon::prelude::*;

pub(crate) use blend::largest_inside_blend;
pub(crate) use inside::{INSIDE_TOLERANCE, is_inside};
pub use method::{Method, Options, Solver, UnknownName};

use crate::centers::ext::CentersExt;
use crate::mesh::simplex::{tet_circumcenter, triangle_circumcenter};
use crate::mesh::{Geometry, Point};
use crate::progress::{Cancelled, Progress};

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

/// A method that places each centre from its own simplex alone.
#[derive(Clone, Copy)]
enum LocalRule {
    /// This far from the centroid toward the circumcentre.
    Blend(f64),
    Alexa,
    Snapping,
}

impl LocalRule {
    fn face_center(self, corners: &[Point; 3]) -> [f64; 3] {
        let circumcenter = triangle_circumcenter(corners);
        match self {
            Self::Blend(share) => blend::center(circumcenter, share),
            Self::Alexa => alexa::center(circumcenter),
            Self::Snapping => snapping::face_center(circumcenter),
        }
    }

    fn tet_center(self, corners: &[Point; 4]) -> [f64; 4] {
        match self {
            Self::Blend(share) => blend::center(tet_circumcenter(corners), share),
            Self::Alexa => alexa::center(tet_circumcenter(corners)),
            Self::Snapping => snapping::tet_center(corners),
        }
    }

    fn face_centers(self, mesh: &dyn Geometry) -> Vec<[f64; 3]> {
        let faces = (0..mesh.topology().faces().len()).into_par_iter();
        faces.map(|face| self.face_center(&mesh.face_corners(face))).collect()
    }

    fn tet_centers(self, mesh: &dyn Geometry) -> Vec<[f64; 4]> {
        let tets = (0..mesh.topology().tets().len()).into_par_iter();
        tets.map(|tet| self.tet_center(&mesh.tet_corners(tet))).collect()
    }

    fn centers(self, mesh: &dyn Geometry) -> Centers {
        Centers { edges: None, faces: self.face_centers(mesh), tets: self.tet_centers(mesh) }
    }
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
        Self::compute_watched(mesh, method, options, progress, None)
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
        let along = self.edges.as_ref().map_or(0.5, |edges| edges[edge]);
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
        (0..self.faces.len()).map(|face| self.face_shift(mesh, face).norm_squared()).sum()
    }
}

fn check_coordinates<const N: usize>(
    kind: &str,
    centers: &[[f64; N]],
    expected: usize,
) -> Result<(), CentersError> {
    if centers.len() != expected {
        return Err(CentersError::Invalid(format!(
            "{} {kind} centres were given for {expected} {kind}s",
            centers.len()
        )));
    }
    let sums_to_one = |center: &[f64; N]| {
        let size: f64 = center.iter().map(|value| value.abs()).sum();
        size.is_finite() && (center.iter().sum::<f64>() - 1.0).abs() <= 1e-9 * size
    };
    match centers.iter().position(|center| !sums_to_one(center)) {
        Some(index) => {
            Err(CentersError::Invalid(format!("the coordinates of {kind} centre {index} do not sum to 1")))
        }
        None => Ok(()),
    }
}
