//! The blend method: every centre lies the same fraction of the way from the centroid to the circumcentre.

use rayon::prelude::*;

use super::inside::INSIDE_TOLERANCE;
use super::{CentersError, Options};
use crate::mesh::Geometry;
use crate::mesh::simplex::{tet_circumcenter, triangle_circumcenter};

/// The centre of a simplex with `N` corners, from its circumcentre. Both are in barycentric coordinates.
pub(super) fn center<const N: usize>(circumcenter: [f64; N], fraction: f64) -> [f64; N] {
    circumcenter.map(|coordinate| (1.0 - fraction) / N as f64 + fraction * coordinate)
}

/// The fraction that the options ask for, or by default the largest that keeps every centre inside.
pub(super) fn chosen_fraction(mesh: &dyn Geometry, options: &Options) -> Result<f64, CentersError> {
    let Some(fraction) = options.blend else {
        return Ok(largest_inside_blend(mesh));
    };
    if !(0.0..=1.0).contains(&fraction) {
        return Err(CentersError::Invalid(format!("the blend must be from 0 to 1, not {fraction}")));
    }
    Ok(fraction)
}

/// The largest fraction, at most 1, that keeps every face centre and tet centre inside.
pub fn largest_inside_blend(mesh: &dyn Geometry) -> f64 {
    let topology = mesh.topology();
    let faces = (0..topology.faces().len()).into_par_iter();
    let tets = (0..topology.tets().len()).into_par_iter();
    let of_faces = faces.map(|face| largest_inside_fraction(triangle_circumcenter(&mesh.face_corners(face))));
    let of_tets = tets.map(|tet| largest_inside_fraction(tet_circumcenter(&mesh.tet_corners(tet))));
    of_faces.chain(of_tets).reduce(|| 1.0, f64::min)
}

/// The largest fraction, at most 1, that keeps the centre of one simplex inside.
fn largest_inside_fraction<const N: usize>(circumcenter: [f64; N]) -> f64 {
    let lowest = circumcenter.into_iter().fold(0.0, f64::min);
    if lowest >= -INSIDE_TOLERANCE { 1.0 } else { 1.0 / (1.0 - N as f64 * lowest) }
}
