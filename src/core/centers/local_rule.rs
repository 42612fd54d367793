//! The methods that place each centre from its own simplex alone.

use rayon::prelude::*;

use super::{Centers, alexa, blend, snapping};
use crate::mesh::simplex::{tet_circumcenter, triangle_circumcenter};
use crate::mesh::{Geometry, Point};

/// A rule that gives the centre of a face or a tet from its corners. Edge centres are at the midpoints.
#[derive(Clone, Copy)]
pub(super) enum LocalRule {
    /// This fraction of the way from the centroid to the circumcentre.
    Blend(f64),
    Alexa,
    Snapping,
}

impl LocalRule {
    pub(super) const CENTROIDS: Self = Self::Blend(0.0);
    pub(super) const CIRCUMCENTERS: Self = Self::Blend(1.0);

    pub(super) fn face_center(self, corners: &[Point; 3]) -> [f64; 3] {
        let circumcenter = triangle_circumcenter(corners);
        match self {
            Self::Blend(fraction) => blend::center(circumcenter, fraction),
            Self::Alexa => alexa::center(circumcenter),
            Self::Snapping => snapping::face_center(circumcenter),
        }
    }

    pub(super) fn tet_center(self, corners: &[Point; 4]) -> [f64; 4] {
        match self {
            Self::Blend(fraction) => blend::center(tet_circumcenter(corners), fraction),
            Self::Alexa => alexa::center(tet_circumcenter(corners)),
            Self::Snapping => snapping::tet_center(corners),
        }
    }

    pub(super) fn face_centers(self, mesh: &dyn Geometry) -> Vec<[f64; 3]> {
        let faces = (0..mesh.topology().faces().len()).into_par_iter();
        faces.map(|face| self.face_center(&mesh.face_corners(face))).collect()
    }

    pub(super) fn tet_centers(self, mesh: &dyn Geometry) -> Vec<[f64; 4]> {
        let tets = (0..mesh.topology().tets().len()).into_par_iter();
        tets.map(|tet| self.tet_center(&mesh.tet_corners(tet))).collect()
    }

    pub(super) fn centers(self, mesh: &dyn Geometry) -> Centers {
        Centers { edges: None, faces: self.face_centers(mesh), tets: self.tet_centers(mesh) }
    }
}
