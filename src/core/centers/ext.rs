//! What dualvol's other crates need of [`Centers`] beyond the public interface.

use super::local_rule::LocalRule;
use super::{Centers, CentersError, Method, Options, PLACING_STAGE, blend, hot, optimized};
use crate::mesh::simplex::{displacement, triangle_circumcenter};
use crate::mesh::{Geometry, Point};
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// The part of [`Centers`] that only dualvol's own crates use.
pub trait CentersExt: Sized {
    /// The centres of `method`, as from [`compute_with`](Centers::compute_with). While the optimized method's fast
    /// solver runs, `on_iterate` sees valid duals on the way to the optimum.
    fn compute_with_iterates(
        mesh: &dyn Geometry,
        method: Method,
        options: &Options,
        progress: &Progress,
        on_iterate: Option<&mut dyn FnMut(Centers)>,
    ) -> Result<Self, CentersError>;

    /// The centroids of all simplices. Unlike the other methods, this one cannot fail.
    fn barycentric(mesh: &dyn Geometry) -> Self;

    /// Replaces one face's centre. The coordinates must sum to 1.
    fn set_face(&mut self, face: usize, center: [f64; 3]);

    /// Replaces one tet's centre. The coordinates must sum to 1.
    fn set_tet(&mut self, tet: usize, center: [f64; 4]);

    /// The vector from a face's circumcentre to its centre.
    fn offset_from_circumcenter(&self, mesh: &dyn Geometry, face: usize) -> Point;
}

impl CentersExt for Centers {
    fn compute_with_iterates(
        mesh: &dyn Geometry,
        method: Method,
        options: &Options,
        progress: &Progress,
        on_iterate: Option<&mut dyn FnMut(Centers)>,
    ) -> Result<Self, CentersError> {
        progress.report(PLACING_STAGE, 0.0)?;
        match method {
            Method::Barycentric => Ok(Self::barycentric(mesh)),
            Method::Circumcentric => Ok(LocalRule::CIRCUMCENTERS.centers(mesh)),
            Method::Alexa => Ok(LocalRule::Alexa.centers(mesh)),
            Method::Hot => hot::centers(mesh, progress),
            Method::Blend => Ok(LocalRule::Blend(blend::chosen_fraction(mesh, options)?).centers(mesh)),
            Method::Snapping => Ok(LocalRule::Snapping.centers(mesh)),
            Method::Optimized => optimized::centers(mesh, options.solver, progress, on_iterate),
        }
    }

    fn barycentric(mesh: &dyn Geometry) -> Self {
        let topology = mesh.topology();
        let faces = vec![[1.0 / 3.0; 3]; topology.faces().len()];
        let tets = vec![[0.25; 4]; topology.tets().len()];
        Self { edges: None, faces, tets }
    }

    fn set_face(&mut self, face: usize, center: [f64; 3]) {
        self.faces[face] = center;
    }

    fn set_tet(&mut self, tet: usize, center: [f64; 4]) {
        self.tets[tet] = center;
    }

    fn offset_from_circumcenter(&self, mesh: &dyn Geometry, face: usize) -> Point {
        let corners = mesh.face_corners(face);
        let circumcenter = triangle_circumcenter(&corners);
        let change = [0, 1, 2].map(|i| self.faces[face][i] - circumcenter[i]);
        displacement(&corners, &change)
    }
}
