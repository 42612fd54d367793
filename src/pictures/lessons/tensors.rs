//! The lesson on the diffusion tensors of a grid, as its centres go from centroids to circumcentres.

use dualvol_core::centers::Method;
use dualvol_core::internal::palette::series_color;
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::mesh::{TetMesh, grid};
use dualvol_core::operators::laplacian;
use dualvol_core::progress::Progress;

use super::sweep::{PROGRESS_LABEL, blended_centers, evenly_spaced, linear_plot};
use super::{Control, ExperimentResult, Lesson, family_member};
use crate::plots::{Plot, Series};
use crate::scene::Scene;
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::view::{Layer, Show, View};

pub(super) const LESSON: Lesson = Lesson {
    name: "tensors",
    title: "Every dual is a diffusion tensor",
    text: &[
        "Whatever its centres, a tet adds to L as a linear finite element would with some diffusion tensor. \
         Each ellipsoid in this cube shows one: it is long where heat would flow easily.",
        "Centroids give spheres, the cotangent Laplacian, and then the six edges that touch a cube's diagonal \
         carry twice the flow of the other six. Circumcentres stretch the ellipsoids along those other \
         edges until all twelve are equal: finite differences.",
    ],
    control: Control::fraction("From centroids to circumcentres", 0.5),
    shows: &[Show::Tensors, Show::Cells],
    set_up,
    adjust_view,
    apply,
    experiment: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::DEFAULTS
};

/// An edge of the cube that is drawn and plotted on behalf of all that have its weight.
struct SampleEdge {
    /// The name of its curve in the plot.
    name: &'static str,
    vertices: [usize; 2],
    label_offset: [f64; 2],
}

/// The cube's diagonal runs from vertex 0 to vertex 7. Six edges touch it, and six do not.
const SAMPLE_EDGES: [SampleEdge; 2] = [
    SampleEdge { name: "at the diagonal", vertices: [0, 1], label_offset: [0.0, -1.3] },
    SampleEdge { name: "the other six", vertices: [1, 5], label_offset: [1.9, 0.0] },
];

fn set_up(scene: &mut Scene) {
    scene.mesh = family_member("grid", 1.0);
    scene.compare = vec![Method::Barycentric, Method::Blend];
    scene.view.layers = vec![Layer::Edges];
    scene.view.explode = 0.3;
    scene.view.ellipsoid_size = 1.05;
    scene.style.shadow = false;
    scene.style.colorbar = false;
    scene.camera.azimuth = 14.0;
    scene.camera.elevation = 12.0;
    scene.image.size = [1800, 1000];
}

fn adjust_view(view: &mut View) {
    view.range = if view.show == Show::Tensors { Some([0.0, 0.45]) } else { None };
}

fn apply(scene: &mut Scene, fraction: f64) {
    scene.blend = Some(fraction);
    let Ok(cube) = grid(1) else {
        return;
    };

    scene.annotations.clear();
    for &method in &scene.compare {
        // The other pane has the centroids, which are a blend of 0.
        let pane_fraction = if method == Method::Blend { fraction } else { 0.0 };
        let weights = edge_weights(&cube, pane_fraction).unwrap_or([0.0; 2]);
        for (index, weight) in weights.into_iter().enumerate() {
            scene.annotations.push(draw_edge(&cube, index, weight).in_pane_of(method));
        }
    }
}

/// Draws one of [`SAMPLE_EDGES`] in the colour of its curve: the heavier, the wider, and labelled with its weight.
fn draw_edge(cube: &TetMesh, index: usize, weight: f64) -> Annotation {
    let edge = &SAMPLE_EDGES[index];
    let [from, to] = edge.vertices.map(|vertex| cube.points()[vertex]);
    // The line goes back to its middle, because a label points at the last point.
    Annotation::through(Stroke::Solid, [from, to, (from + to) / 2.0], 150.0 * weight * weight)
        .with_label(format!("{weight:.2}"), edge.label_offset)
        .with_color(series_color(edge.name, index))
}

/// The entries of `L` for [`SAMPLE_EDGES`], under a blend of this fraction.
fn edge_weights(cube: &TetMesh, fraction: f64) -> ExperimentResult<[f64; 2]> {
    let laplacian = laplacian(cube, &blended_centers(cube, fraction)?);
    Ok(SAMPLE_EDGES
        .map(|SampleEdge { vertices: [from, to], .. }| laplacian.index_entry(from, to).into_value()))
}

fn plot(progress: &Progress) -> ExperimentResult<Plot> {
    let cube = grid(1)?;
    let mut curves = SAMPLE_EDGES.map(|edge| Series { name: edge.name.into(), points: Vec::new() });
    for fraction in evenly_spaced(0.0..=1.0, 50) {
        progress.report(PROGRESS_LABEL, fraction as f32)?;
        for (curve, weight) in curves.iter_mut().zip(edge_weights(&cube, fraction)?) {
            curve.points.push([fraction, weight]);
        }
    }
    Ok(linear_plot("What a cube gives its edges", "centroids to circumcentres", "weight in L", curves.into()))
}

#[cfg(test)]
mod tests {
    use dualvol_core::mesh::{Geometry, Point};
    use dualvol_core::operators::diffusion_tensors;
    use nalgebra::Matrix3;

    use super::*;

    #[test]
    fn centroids_give_spheres() {
        let mesh = grid(2).unwrap();
        let tensors = diffusion_tensors(&mesh, &blended_centers(&mesh, 0.0).unwrap());
        assert!(tensors.iter().all(|tensor| (tensor - Matrix3::identity()).amax() < 1e-14));
    }

    #[test]
    fn edges_at_the_diagonal_weigh_double_until_the_stretch_evens_them_out() {
        let cube = grid(1).unwrap();
        let plot = plot(&Progress::default()).unwrap();
        for (step, fraction, expected) in [(0, 0.0, [1.0 / 3.0, 1.0 / 6.0]), (50, 1.0, [0.25, 0.25])] {
            for (series, expected_weight) in plot.series.iter().zip(expected) {
                let [_, weight] = series.points[step];
                assert!((weight - expected_weight).abs() < 1e-14);
            }

            let [at_diagonal, elsewhere] = expected;
            let weights = laplacian(&cube, &blended_centers(&cube, fraction).unwrap());
            for (first, second, weight) in weights.triplet_iter().filter(|(row, column, _)| row < column) {
                let is_diagonal = (cube.points()[first] - cube.points()[second]).norm() > 1.0;
                let expected_weight = if is_diagonal {
                    0.0
                } else if first == 0 || second == 7 {
                    at_diagonal
                } else {
                    elsewhere
                };
                assert!((weight - expected_weight).abs() < 1e-14);
            }
        }
    }

    /// A grid's tet climbs its cube's diagonal in three steps, one along each axis.
    #[test]
    fn a_circumcentric_tensor_is_stretched_along_its_tet_s_middle_step_and_not_the_diagonal() {
        let mesh = grid(2).unwrap();
        for (tet, tensor) in
            diffusion_tensors(&mesh, &blended_centers(&mesh, 1.0).unwrap()).into_iter().enumerate()
        {
            let mut corners = mesh.tet_corners(tet);
            corners.sort_by(|a, b| a.sum().total_cmp(&b.sum()));
            let middle = (corners[2] - corners[1]).normalize();
            assert!((tensor - Matrix3::from_diagonal(&(0.75 * middle).add_scalar(0.75))).amax() < 1e-14);
            let diagonal = Point::repeat(1.0).normalize();
            assert!((diagonal.dot(&(tensor * diagonal)) - 1.0).abs() < 1e-14);
        }
    }
}
