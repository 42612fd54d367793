//! The lesson on a mesh that is not Delaunay, whose cells turn inside out on the way from centroids to circumcentres.

use dualvol_core::builtin;
use dualvol_core::centers::{Centers, Method};
use dualvol_core::mesh::TetMesh;
use dualvol_core::operators::masses;
use dualvol_core::progress::Progress;

use super::sweep::{blended_centers, evenly_spaced, linear_plot, sweep};
use super::{Control, ExperimentResult, Lesson};
use crate::plots::Plot;
use crate::scene::camera::{Camera, Framing};
use crate::scene::view::{Element, Show};
use crate::scene::{MeshReference, Scene};

pub(super) const LESSON: Lesson = Lesson {
    name: "negative-mass",
    title: "Cells turn inside out",
    text: &[
        "This is one cell of a heart whose tets are not Delaunay, inside the tets around its vertex. One of them is \
         flat, and its circumcentre lies far outside it. As the tet's centre goes there, it drags its piece of the \
         cell inside out (red), until the whole mass is negative. Mass shows the whole heart.",
        "A negative mass makes heat flow backward. Barycentric and optimized keep every centre inside, so \
         their cells stay positive.",
    ],
    control: Control::fraction("From centroids to circumcentres", 0.7),
    shows: &[Show::Cells, Show::Mass],
    set_up,
    adjust,
    apply: |scene, fraction| scene.blend = Some(fraction),
    experiment: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::DEFAULTS
};

const MESH: &str = "heart";
/// A vertex on the heart's front, whose cell turns negative about halfway to the circumcentres.
const VERTEX: usize = 406;

fn set_up(scene: &mut Scene) {
    scene.mesh = MeshReference::builtin(MESH);
    scene.compare = vec![Method::Blend, Method::Optimized];
    scene.view.explode = 0.15;
    scene.image.size = [1800, 1100];
}

/// The cell is explained from close by, and the masses are seen over the whole heart.
fn adjust(scene: &mut Scene) {
    scene.view.selection = Some(Element::Vertex(VERTEX));
    scene.view.explain = scene.view.show == Show::Cells;
    scene.camera = Camera { azimuth: 18.0, elevation: 14.0, ..Camera::default() };
    if scene.view.explain {
        // This holds the cell over the whole of the control, so the tets stay still while it grows.
        scene.camera.framing = Some(Framing { target: [-0.03, -0.23, 0.08], half_size: [0.12, 0.16] });
    }
}

/// Plots how many masses are not positive: a curve for `blend` against its fraction, and a level line for `optimized`.
fn plot(progress: &Progress) -> ExperimentResult<Plot> {
    let mesh = builtin::mesh(MESH)?;
    let count_under_blend = |_, fraction| Ok(count_not_positive(&mesh, &blended_centers(&mesh, fraction)?));
    let mut series = sweep(&[Method::Blend], &evenly_spaced(0.0..=1.0, 100), progress, &count_under_blend)?;

    let optimized_count = count_not_positive(&mesh, &Centers::compute(&mesh, Method::Optimized)?);
    series.extend(sweep(&[Method::Optimized], &[0.0, 1.0], progress, &|_, _| Ok(optimized_count))?);
    Ok(linear_plot("Cells turned inside out", "centroids to circumcentres", "negative masses", series))
}

fn count_not_positive(mesh: &TetMesh, centers: &Centers) -> f64 {
    masses(mesh, centers).iter().filter(|&&mass| mass <= 0.0).count() as f64
}

#[cfg(test)]
mod tests {
    use dualvol_core::internal::mesh::TopologyExt;

    use super::*;

    #[test]
    fn circumcentric_cells_turn_inside_out_and_barycentric_and_optimized_ones_do_not() {
        let plot = plot(&Progress::default()).unwrap();
        let blended = plot.values_of(Method::Blend);
        assert_eq!(blended[0], 0.0);
        assert_eq!(blended[100], 16.0);
        assert_eq!(plot.values_of(Method::Optimized), [0.0; 2]);
    }

    #[test]
    fn some_of_them_are_on_the_side_that_faces_the_viewer() {
        let mesh = builtin::mesh(MESH).unwrap();
        let masses = masses(&mesh, &Centers::compute(&mesh, Method::Circumcentric).unwrap());
        let on_boundary = mesh.topology().boundary_vertex_mask();
        let is_seen = |&vertex: &usize| on_boundary[vertex] && mesh.points()[vertex].y < 0.0;
        assert!((0..masses.len()).filter(is_seen).filter(|&vertex| masses[vertex] < 0.0).count() >= 5);
    }
}
