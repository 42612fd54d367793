//! A cube with its base pinned is mirror symmetric, though its tets are not. A mode should be too.

use std::ops::RangeInclusive;

use dualvol_core::analysis::{EigenProblem, eigenmodes};
use dualvol_core::centers::{Centers, Method};
use dualvol_core::mesh::{Point, grid};
use dualvol_core::progress::Progress;

use super::sweep::{labelled, sweep};
use super::{Control, Lesson, Outcome, look, member};
use crate::plots::Plot;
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
    set_up: |scene| {
        (scene.compare, scene.view.explode) = (METHODS.into(), 0.3);
        (scene.view.eigenvector.mode, scene.view.eigenvector.pin_base) = (MODE, true);
        (scene.camera.orthographic, scene.style.shadow, scene.style.colorbar) = (true, false, false);
        scene.style.line_width = 3.0;
        look(scene, 0.0, 90.0, [1800, 1000]);
        let mirror = |along: Point| {
            Annotation::through(
                Stroke::Dashed,
                [-0.55, 0.55].map(|end| Point::new(0.5, 0.5, 1.0) + along * end),
                4.0,
            )
        };
        scene.annotations = vec![mirror(Point::x()), mirror(Point::y())];
    },
    // The colours part just above zero, so that rounding does not decide where the mode is zero.
    dress: |view| {
        (view.bands, view.isolines) = (2, 0);
        view.range = (view.show == Show::Eigenvector).then_some([-0.9999, 1.0001]);
    },
    apply: |scene, cells| scene.mesh = member("grid", cells),
    plots: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::PLAIN
};

/// The meshes are `grid:N` for these `N`. At 2 the fifth eigenvalue is repeated, and has no one mode.
const CELLS: RangeInclusive<usize> = 3..=12;
/// Numbered from 1.
const MODE: usize = 5;
const METHODS: [Method; 2] = [Method::Barycentric, Method::Optimized];

fn plot(progress: &Progress) -> Outcome<Plot> {
    let sizes: Vec<f64> = CELLS.map(|cells| cells as f64).collect();
    let series = sweep(&METHODS, &sizes, progress, &|method, cells| lean(method, cells as usize))?;
    Ok(labelled("Lean of the fifth pinned eigenvector", "cells a side", "lean, in degrees", series))
}

/// The angle between the mode and the nearest function that is even or odd under the mirror `x → 1 − x`.
fn lean(method: Method, cells: usize) -> Outcome<f64> {
    let mesh = grid(cells)?;
    let mut problem = EigenProblem::new(MODE);
    problem.pinned = mesh.base_vertices();
    let modes = eigenmodes(&mesh, &Centers::compute(&mesh, method)?, &problem, &Progress::default())?;
    let part = |sign: f64| {
        let pairs =
            modes.vectors[MODE - 1].chunks(cells + 1).flat_map(|row| row.iter().zip(row.iter().rev()));
        pairs.map(|(value, mirrored)| (value + sign * mirrored).powi(2)).sum::<f64>().sqrt()
    };
    let (even, odd) = (part(1.0), part(-1.0));
    Ok(even.min(odd).atan2(even.max(odd)).to_degrees())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_barycentric_mode_leans_at_every_size_and_the_optimized_one_never() {
        let plot = plot(&Progress::default()).unwrap();
        // The lean fades with the square of the cell width.
        for (cells, degrees) in CELLS.zip(plot.values_of(Method::Barycentric)) {
            assert!((100.0..160.0).contains(&(degrees * cells.pow(2) as f64)), "{cells}: {degrees}");
        }
        assert!(plot.values_of(Method::Optimized).iter().all(|&degrees| degrees < 1e-6));
    }

    #[test]
    fn barycentric_cells_reach_along_the_diagonal_and_optimized_ones_are_cubes() {
        let mesh = grid(2).unwrap();
        let elongation = |method| {
            let surface =
                dualvol_core::operators::cell_surface(&mesh, &Centers::compute(&mesh, method).unwrap(), 13);
            let reach = |direction: [f64; 3]| {
                let corners = surface.iter().flat_map(|triangle| triangle.corners);
                corners
                    .map(|corner| {
                        (corner - mesh.points()[13]).dot(&dualvol_core::mesh::Point::from(direction))
                    })
                    .fold(0.0, f64::max)
            };
            reach([1.0, 1.0, 1.0]) / reach([1.0, -1.0, 1.0])
        };
        assert!(elongation(Method::Barycentric) > 1.4);
        assert!((elongation(Method::Optimized) - 1.0).abs() < 1e-12);
    }
}
