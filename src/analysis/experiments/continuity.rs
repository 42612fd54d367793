//! The middle vertex of a grid moves along a line: one method's mass jumps, and the other's glides.

use std::ops::RangeInclusive;

use super::Outcome;
use super::sweep::{evenly, labelled, sweep_resolving_jumps};
use crate::analysis::{Plot, mass_along_path};
use crate::centers::{Method, Options};
use crate::mesh::{Point, grid};
use crate::progress::Progress;

/// The mesh is `grid:CELLS`.
pub(crate) const CELLS: usize = 4;
pub(crate) const VERTEX: usize = 62;
/// In cell widths.
pub(crate) const DISPLACEMENTS: RangeInclusive<f64> = -0.3..=0.3;
/// A unit vector across the front view. Along it triangles turn obtuse both at rest and further out.
pub(crate) const DIRECTION: Point = Point::new(0.8, 0.0, 0.6);
pub(crate) const METHODS: [Method; 2] = [Method::Alexa, Method::Optimized];

/// The vertex's offset from its place in the grid.
pub(crate) fn offset(displacement: f64) -> Point {
    DIRECTION * (displacement / CELLS as f64)
}

pub(crate) fn plot(progress: &Progress) -> Outcome<Plot> {
    let mesh = grid(CELLS)?;
    let mass = |method, displacement| {
        let position = [mesh.points()[VERTEX] + offset(displacement)];
        let masses =
            mass_along_path(&mesh, VERTEX, &position, method, &Options::default(), &Progress::default())?;
        Ok(masses[0] * CELLS.pow(3) as f64)
    };
    let series = sweep_resolving_jumps(&METHODS, &evenly(DISPLACEMENTS, 60), 0.005, progress, &mass)?;
    Ok(labelled("Mass of the moving vertex", "displacement, in cell widths", "mass, in grid cells", series))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn alexa_jumps_and_optimized_glides() {
        let plot = plot(&Progress::default()).unwrap();
        assert!(plot.series.iter().flat_map(|series| &series.points).all(|[_, mass]| mass.is_finite()));
        // Steps above the resolution are at most 1e-7 wide.
        assert!(plot.largest_step(Method::Alexa) > 0.05);
        assert!(plot.largest_step(Method::Optimized) <= 0.005);
    }

    #[test]
    fn it_can_be_cancelled() {
        let progress = Progress::default();
        progress.cancel();
        assert_eq!(plot(&progress).unwrap_err().to_string(), "cancelled");
    }
}
