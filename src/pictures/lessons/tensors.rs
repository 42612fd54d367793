//! The diffusion tensors of a grid, as its centres go from centroids to circumcentres.

use dualvol_core::centers::Method;
use dualvol_core::internal::palette::series_color;
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::mesh::{TetMesh, grid};
use dualvol_core::operators::laplacian;
use dualvol_core::progress::Progress;

use super::sweep::{STAGE, blend, evenly, labelled};
use super::{Control, Lesson, Outcome, look, member};
use crate::plots::{Plot, Series};
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::view::{Layer, Show};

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
    control: Control::share("From centroids to circumcentres", 0.5),
    shows: &[Show::Tensors, Show::Cells],
    set_up: |scene| {
        (scene.mesh, scene.compare) = (member("grid", 1.0), vec![Method::Barycentric, Method::Blend]);
        (scene.view.layers, scene.view.explode, scene.style.shadow) = (vec![Layer::Edges], 0.3, false);
        (scene.view.ellipsoid_size, scene.style.colorbar) = (1.05, false);
        look(scene, 14.0, 12.0, [1800, 1000]);
    },
    dress: |view| view.range = (view.show == Show::Tensors).then_some([0.0, 0.45]),
    apply: |scene, share| {
        scene.blend = Some(share);
        let Ok(cube) = grid(1) else { return };
        let edge = |method: Method, kind: usize| {
            let share = if method == Method::Blend { share } else { 0.0 };
            let weight = edge_weights(&cube, share).map_or(0.0, |weights| weights[kind]);
            let [from, to] = EDGES[kind].1.map(|vertex| cube.points()[vertex]);
            Annotation::through(Stroke::Solid, [from, to, (from + to) / 2.0], 150.0 * weight * weight)
                .with_label(format!("{weight:.2}"), [[0.0, -1.3], [1.9, 0.0]][kind])
                .with_color(series_color(EDGES[kind].0, kind))
                .in_pane_of(method)
        };
        scene.annotations =
            scene.compare.iter().flat_map(|&method| [edge(method, 0), edge(method, 1)]).collect();
    },
    plots: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::PLAIN
};

/// One edge of each kind in the cube whose diagonal runs from vertex 0 to vertex 7.
const EDGES: [(&str, [usize; 2]); 2] = [("at the diagonal", [0, 1]), ("the other six", [1, 5])];

fn edge_weights(cube: &TetMesh, share: f64) -> Outcome<[f64; 2]> {
    let weights = laplacian(cube, &blend(cube, share)?);
    Ok(EDGES.map(|(_, [first, second])| weights.index_entry(first, second).into_value()))
}

fn plot(progress: &Progress) -> Outcome<Plot> {
    let cube = grid(1)?;
    let mut series = EDGES.map(|(name, _)| Series { name: name.into(), points: Vec::new() });
    for share in evenly(0.0..=1.0, 50) {
        progress.report(STAGE, share as f32)?;
        for (series, weight) in series.iter_mut().zip(edge_weights(&cube, share)?) {
            series.points.push([share, weight]);
        }
    }
    Ok(labelled("What a cube gives its edges", "centroids to circumcentres", "weight in L", series.into()))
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
        let tensors = diffusion_tensors(&mesh, &blend(&mesh, 0.0).unwrap());
        assert!(tensors.iter().all(|tensor| (tensor - Matrix3::identity()).amax() < 1e-14));
    }

    #[test]
    fn edges_at_the_diagonal_weigh_double_until_the_stretch_evens_them_out() {
        let (cube, plot) = (grid(1).unwrap(), plot(&Progress::default()).unwrap());
        for (step, share, expected) in [(0, 0.0, [1.0 / 3.0, 1.0 / 6.0]), (50, 1.0, [0.25, 0.25])] {
            for (series, expected) in plot.series.iter().zip(expected) {
                assert!((series.points[step][1] - expected).abs() < 1e-14);
            }
            let weights = laplacian(&cube, &blend(&cube, share).unwrap());
            for (first, second, weight) in weights.triplet_iter().filter(|(row, column, _)| row < column) {
                let is_diagonal = (cube.points()[first] - cube.points()[second]).norm() > 1.0;
                let kind = usize::from(first != 0 && second != 7);
                assert!((weight - if is_diagonal { 0.0 } else { expected[kind] }).abs() < 1e-14);
            }
        }
    }

    /// A grid's tet climbs its cube's diagonal in three steps, one along each axis.
    #[test]
    fn a_circumcentric_tensor_is_stretched_along_its_tet_s_middle_step_and_not_the_diagonal() {
        let mesh = grid(2).unwrap();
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
