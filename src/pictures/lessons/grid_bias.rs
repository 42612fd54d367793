//! The lesson on a cube with its base pinned. The cube is mirror symmetric though its tets are not, and its
//! eigenvectors should be too.

use std::ops::RangeInclusive;

use dualvol_core::analysis::{EigenProblem, eigenmodes};
use dualvol_core::centers::{Centers, Method};
use dualvol_core::mesh::{Point, grid};
use dualvol_core::progress::Progress;

use super::sweep::{linear_plot, sweep};
use super::{Control, ExperimentResult, Lesson, family_member};
use crate::plots::Plot;
use crate::scene::Scene;
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::view::Show;

pub(super) const LESSON: Lesson = Lesson {
    name: "grid-bias",
    title: "Centroids lean on a grid",
    text: &[
        "This cube is mirror symmetric, but its tets all follow one diagonal. Its base is pinned, and it is seen \
         from above, red where the fifth eigenvector is positive and blue elsewhere.",
        "The colours should meet on the dashed mirror lines. Barycentric cells stretch along the diagonal, and the \
         eigenvector leans with them. Optimized cells are the cubes of finite differences, and it stands straight \
         at every size.",
    ],
    // An odd grid has no vertices on its mirrors, so no function on it can be zero all along them.
    control: Control { step: 2.0, ..Control::count("Cells a side", &(4..=8), 4.0) },
    shows: &[Show::Eigenvector, Show::Cells],
    set_up,
    adjust,
    apply: |scene, cells| scene.mesh = family_member("grid", cells),
    experiment: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::DEFAULTS
};

/// The plot's meshes are `grid:N` for these `N`. At 2 the fifth eigenvalue is repeated, and has no one mode.
const PLOTTED_CELLS: RangeInclusive<usize> = 3..=12;
/// The eigenvector that is shown, counted from 1.
const MODE: usize = 5;
const METHODS: [Method; 2] = [Method::Barycentric, Method::Optimized];

fn set_up(scene: &mut Scene) {
    scene.compare = METHODS.into();
    scene.view.explode = 0.3;
    scene.view.eigenvector.mode = MODE;
    scene.view.eigenvector.pin_base = true;
    scene.camera.orthographic = true;
    scene.camera.azimuth = 0.0;
    scene.camera.elevation = 90.0;
    scene.style.shadow = false;
    scene.style.colorbar = false;
    scene.style.line_width = 3.0;
    scene.image.size = [1800, 1000];
    scene.annotations = vec![mirror_line(Point::x()), mirror_line(Point::y())];
}

/// A dashed line through the middle of the cube's top, which reaches a little beyond the cube.
fn mirror_line(direction: Point) -> Annotation {
    let middle_of_top = Point::new(0.5, 0.5, 1.0);
    let ends = [-0.55, 0.55].map(|distance| middle_of_top + direction * distance);
    Annotation::through(Stroke::Dashed, ends, 4.0).with_key("mirror lines, where the colours should meet")
}

fn adjust(scene: &mut Scene) {
    let view = &mut scene.view;
    view.bands = 2;
    view.isolines = 0;
    // The two colours meet just above zero, so that rounding does not decide the colour where the mode is zero.
    view.range = if view.show == Show::Eigenvector { Some([-0.9999, 1.0001]) } else { None };
}

fn plot(progress: &Progress) -> ExperimentResult<Plot> {
    let sizes: Vec<f64> = PLOTTED_CELLS.map(|cells| cells as f64).collect();
    let series = sweep(&METHODS, &sizes, progress, &|method, cells| lean(method, cells as usize))?;
    Ok(linear_plot("Lean of the fifth pinned eigenvector", "cells a side", "lean, in degrees", series))
}

/// The angle in degrees between the mode and the nearest function that is even or odd under the mirror `x → 1 − x`.
fn lean(method: Method, cells: usize) -> ExperimentResult<f64> {
    let mesh = grid(cells)?;
    let mut problem = EigenProblem::new(MODE);
    problem.pinned = mesh.base_vertices();
    let modes = eigenmodes(&mesh, &Centers::compute(&mesh, method)?, &problem, &Progress::default())?;

    // The grid's vertices are numbered in rows along x, so the mirror reverses each row.
    let norm_with_mirror_image = |sign: f64| {
        let rows = modes.vectors[MODE - 1].chunks(cells + 1);
        let pairs = rows.flat_map(|row| row.iter().zip(row.iter().rev()));
        pairs.map(|(value, mirrored)| (value + sign * mirrored).powi(2)).sum::<f64>().sqrt()
    };
    let even = norm_with_mirror_image(1.0);
    let odd = norm_with_mirror_image(-1.0);
    Ok(even.min(odd).atan2(even.max(odd)).to_degrees())
}

#[cfg(test)]
mod tests {
    use dualvol_core::operators::cell_surface;

    use super::*;

    #[test]
    fn the_barycentric_mode_leans_at_every_size_and_the_optimized_one_never() {
        let plot = plot(&Progress::default()).unwrap();
        // The lean fades with the square of the cell width.
        for (cells, degrees) in PLOTTED_CELLS.zip(plot.values_of(Method::Barycentric)) {
            assert!((100.0..160.0).contains(&(degrees * cells.pow(2) as f64)), "{cells}: {degrees}");
        }
        assert!(plot.values_of(Method::Optimized).iter().all(|&degrees| degrees < 1e-6));
    }

    /// How much further the middle cell of a grid reaches along the tets' diagonal than along another.
    fn elongation(method: Method) -> f64 {
        const MIDDLE_VERTEX: usize = 13;
        let mesh = grid(2).unwrap();
        let surface = cell_surface(&mesh, &Centers::compute(&mesh, method).unwrap(), MIDDLE_VERTEX);
        let reach = |direction: Point| {
            let corners = surface.iter().flat_map(|triangle| triangle.corners);
            corners.map(|corner| (corner - mesh.points()[MIDDLE_VERTEX]).dot(&direction)).fold(0.0, f64::max)
        };
        reach(Point::new(1.0, 1.0, 1.0)) / reach(Point::new(1.0, -1.0, 1.0))
    }

    #[test]
    fn barycentric_cells_reach_along_the_diagonal_and_optimized_ones_are_cubes() {
        assert!(elongation(Method::Barycentric) > 1.4);
        assert!((elongation(Method::Optimized) - 1.0).abs() < 1e-12);
    }
}
