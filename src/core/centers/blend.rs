//! Every centre the same share of the way from the centroid to the circumcentre.

use rayon::prelude::*;

use super::{CentersError, INSIDE_TOLERANCE, Options};
use crate::mesh::Geometry;
use crate::mesh::simplex::{tet_circumcenter, triangle_circumcenter};

pub(super) fn center<const N: usize>(circumcenter: [f64; N], share: f64) -> [f64; N] {
    circumcenter.map(|coordinate| (1.0 - share) / N as f64 + share * coordinate)
}

pub(super) fn share(mesh: &dyn Geometry, options: &Options) -> Result<f64, CentersError> {
    match options.blend {
        None => Ok(largest_inside_blend(mesh)),
        Some(share) if (0.0..=1.0).contains(&share) => Ok(share),
        Some(share) => Err(CentersError::Invalid(format!("the blend must be from 0 to 1, not {share}"))),
    }
}

/// The largest share, at most 1, that keeps every face centre and tet centre inside.
pub fn largest_inside_blend(mesh: &dyn Geometry) -> f64 {
    let topology = mesh.topology();
    let faces = (0..topology.faces().len()).into_par_iter();
    let tets = (0..topology.tets().len()).into_par_iter();
    let limits = faces.map(|face| limit(triangle_circumcenter(&mesh.face_corners(face))));
    limits.chain(tets.map(|tet| limit(tet_circumcenter(&mesh.tet_corners(tet))))).reduce(|| 1.0, f64::min)
}

fn limit<const N: usize>(circumcenter: [f64; N]) -> f64 {
    let lowest = circumcenter.into_iter().fold(0.0, f64::min);
    if lowest >= -INSIDE_TOLERANCE { 1.0 } else { 1.0 / (1.0 - N as f64 * lowest) }
}
