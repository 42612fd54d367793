//! The diffusion tensors of a grid, as its centres go from centroids to circumcentres.

use super::Outcome;
use super::sweep::{blend, evenly, labelled, sweep};
use crate::analysis::Plot;
use crate::analysis::properties::symmetric_part;
use crate::centers::Method;
use crate::mesh::grid;
use crate::operators::diffusion_tensors;
use crate::progress::Progress;

/// The mesh is `grid:CELLS`. Its tets are congruent, so any size gives the same numbers.
pub(crate) const CELLS: usize = 2;

pub(crate) fn plot(progress: &Progress) -> Outcome<Plot> {
    let mesh = grid(CELLS)?;
    let anisotropy = |_, share| {
        let tensors = diffusion_tensors(&mesh, &blend(&mesh, share)?);
        let axes = tensors.iter().map(|tensor| symmetric_part(tensor).symmetric_eigenvalues());
        Ok(axes.map(|axes| axes.max() / axes.min()).fold(0.0, f64::max))
    };
    let series = sweep(&[Method::Blend], &evenly(0.0..=1.0, 50), progress, &anisotropy)?;
    Ok(labelled(
        "Anisotropy of the tensors",
        "centroids to circumcentres",
        "largest ÷ smallest eigenvalue",
        series,
    ))
}

#[cfg(test)]
mod tests {
    use nalgebra::Matrix3;

    use super::*;
    use crate::mesh::{Geometry, Point};

    #[test]
    fn spheres_stretch_steadily_to_twice_their_width() {
        let ratios = plot(&Progress::default()).unwrap().values_of(Method::Blend);
        assert!((ratios[0] - 1.0).abs() < 1e-14 && (ratios[50] - 2.0).abs() < 1e-14 && ratios.is_sorted());
    }

    /// A grid's tet climbs its cube's diagonal in three steps, one along each axis.
    #[test]
    fn a_circumcentric_tensor_is_stretched_along_its_tet_s_middle_step_and_not_the_diagonal() {
        let mesh = grid(CELLS).unwrap();
        for (tet, tensor) in diffusion_tensors(&mesh, &blend(&mesh, 1.0).unwrap()).into_iter().enumerate() {
            let mut corners = mesh.tet_corners(tet);
            corners.sort_by(|a, b| a.sum().total_cmp(&b.sum()));
            let middle = (corners[2] - corners[1]).normalize();
            assert!((tensor - Matrix3::from_diagonal(&(0.75 * middle).add_scalar(0.75))).amax() < 1e-14);
            let diagonal = Point::repeat(1.0).normalize();
            assert!((diagonal.dot(&(tensor * diagonal)) - 1.0).abs() < 1e-14);
        }
    }
}
