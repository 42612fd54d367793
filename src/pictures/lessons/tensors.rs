//! The lesson on the diffusion tensors of a grid, as its centres go from centroids to circumcentres.

use dualvol_core::centers::Method;
use dualvol_core::internal::palette::series_color;
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::mesh::{Point, TetMesh, grid};
use dualvol_core::operators::laplacian;
use dualvol_core::progress::Progress;

use super::sweep::{PROGRESS_LABEL, blended_centers, evenly_spaced, linear_plot};
use super::{Control, ExperimentResult, Lesson, family_member};
use crate::plots::{Plot, Series};
use crate::scene::Scene;
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::camera::Framing;
use crate::scene::view::{Layer, Show};

pub(super) const LESSON: Lesson = Lesson {
    name: "tensors",
    title: "Every dual is a diffusion tensor",
    text: &[
        "Whatever its centres, a tet adds to L as a linear finite element would with some diffusion tensor. \
         This cube's six tets are drawn apart. Each holds the ellipsoid of its tensor, \
         which is long where heat would flow easily.",
        "Centroids give spheres, the cotangent Laplacian, and then the six edges that touch a cube's diagonal \
         carry twice the flow of the other six. Circumcentres stretch the ellipsoids along those other \
         edges until all twelve are equal: finite differences.",
    ],
    control: Control::fraction("From centroids to circumcentres", 1.0),
    shows: &[Show::Tensors, Show::Cells],
    set_up,
    adjust,
    apply,
    experiment: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::DEFAULTS
};

/// Six edges of the cube that all have one weight.
struct EdgeFamily {
    /// The name of its curve in the plot.
    name: &'static str,
    /// What the picture's key calls them.
    key: &'static str,
    /// Their ends. The first is the one that is plotted and labelled.
    edges: [[usize; 2]; 6],
    /// The side on which its label prefers to be.
    label_side: [f64; 2],
}

/// The cube's diagonal runs from vertex 0 to vertex 7. Six edges touch it, and six do not.
const EDGE_FAMILIES: [EdgeFamily; 2] = [
    EdgeFamily {
        name: "at the diagonal",
        key: "weight of six of the cube's edges",
        edges: [[0, 1], [0, 2], [0, 4], [7, 3], [7, 5], [7, 6]],
        label_side: [-1.0, -1.0],
    },
    EdgeFamily {
        name: "the other six",
        key: "of the rest",
        edges: [[2, 3], [1, 5], [1, 3], [4, 6], [2, 6], [4, 5]],
        label_side: [1.0, -1.0],
    },
];

/// The centroid of the tet on the left.
const LABELLED_TENSOR: Point = Point::new(0.75, 0.25, 0.5);

fn set_up(scene: &mut Scene) {
    scene.mesh = family_member("grid", 1.0);
    scene.compare = vec![Method::Barycentric, Method::Blend];
    scene.view.layers = vec![Layer::Glass];
    scene.view.explode = 0.3;
    scene.view.ellipsoid_size = 0.78;
    scene.style.shadow = false;
    scene.style.colorbar = false;
    // From a little below its diagonal, the tets hide each other least and the cube still looks like one.
    scene.camera.azimuth = 135.0;
    scene.camera.elevation = 22.0;
    // The labels go above the cube.
    scene.camera.framing = Some(Framing { target: [0.5, 0.5, 0.56], half_size: [0.86, 1.04] });
    scene.image.size = [1800, 1100];
}

fn adjust(scene: &mut Scene) {
    let view = &mut scene.view;
    view.range = if view.show == Show::Tensors { Some([0.0, 0.9]) } else { None };
    apply(scene, scene.blend.unwrap_or(LESSON.control.start));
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
            let annotations = draw_edges(&cube, index, weight).into_iter();
            scene.annotations.extend(annotations.map(|annotation| annotation.in_pane_of(method)));
        }
        if scene.view.show == Show::Tensors {
            let label = Annotation::pointing_at(LABELLED_TENSOR, "a tet's tensor", [-1.0, 1.0]);
            let shape = if pane_fraction == 0.0 { "round" } else { "stretched" };
            scene.annotations.push(label.with_detail(shape).in_pane_of(method));
        }
    }
}

/// Draws one of [`EDGE_FAMILIES`] in the colour of its curve: the heavier, the wider. One edge is labelled.
fn draw_edges(cube: &TetMesh, index: usize, weight: f64) -> Vec<Annotation> {
    let family = &EDGE_FAMILIES[index];
    let ends = |edge: [usize; 2]| edge.map(|vertex| cube.points()[vertex]);
    let line =
        |edge| Annotation::through(Stroke::Solid, ends(edge), 80.0 * weight * weight).with_key(family.key);
    let mut annotations = family.edges.map(line).to_vec();

    let [from, to] = ends(family.edges[0]);
    let target = from.lerp(&to, 0.6);
    annotations.push(Annotation::pointing_at(target, format!("{weight:.2}"), family.label_side));
    let color = series_color(family.name, index);
    annotations.into_iter().map(|annotation| annotation.with_color(color)).collect()
}

/// The entries of `L` for the [`EDGE_FAMILIES`], under a blend of this fraction.
fn edge_weights(cube: &TetMesh, fraction: f64) -> ExperimentResult<[f64; 2]> {
    let laplacian = laplacian(cube, &blended_centers(cube, fraction)?);
    Ok(EDGE_FAMILIES
        .map(|EdgeFamily { edges: [[from, to], ..], .. }| laplacian.index_entry(from, to).into_value()))
}

fn plot(progress: &Progress) -> ExperimentResult<Plot> {
    let cube = grid(1)?;
    let mut curves = EDGE_FAMILIES.map(|family| Series { name: family.name.into(), points: Vec::new() });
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
    use dualvol_core::mesh::Geometry;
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
