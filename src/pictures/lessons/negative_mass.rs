//! The lesson on a mesh that is not Delaunay, whose cells turn inside out on the way from centroids to circumcentres.

use std::sync::LazyLock;

use dualvol_core::builtin;
use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::internal::operators::vertex_mass;
use dualvol_core::internal::palette::ALARM;
use dualvol_core::mesh::TetMesh;
use dualvol_core::operators::masses;
use dualvol_core::progress::Progress;

use super::sweep::{blended_centers, evenly_spaced, linear_plot, sweep};
use super::{Control, ExperimentResult, Lesson};
use crate::plots::Plot;
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::view::{Element, Layer, Show, View};
use crate::scene::{MeshReference, Scene};

pub(super) const LESSON: Lesson = Lesson {
    name: "negative-mass",
    title: "Cells turn inside out",
    text: &[
        "This is one cell of a heart whose tets are not Delaunay, among its pale neighbours. On the way from centroids to \
         circumcentres its pieces fold over (striped), until its whole volume is negative (red). Mass shows the \
         whole heart.",
        "A negative mass makes heat flow backward. Barycentric and optimized keep every centre inside, so \
         their cells stay positive.",
    ],
    control: Control::fraction("From centroids to circumcentres", 0.7),
    shows: &[Show::Cells, Show::Mass],
    set_up,
    adjust_view,
    apply,
    experiment: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::DEFAULTS
};

const MESH: &str = "heart";
/// A vertex on the heart's front, whose cell turns negative about halfway to the circumcentres.
const VERTEX: usize = 406;

/// The mesh is built once, since every move of the control measures a mass on it.
static HEART: LazyLock<TetMesh> = LazyLock::new(|| builtin::mesh(MESH).expect("it is built in"));

fn set_up(scene: &mut Scene) {
    scene.mesh = MeshReference::builtin(MESH);
    scene.compare = vec![Method::Blend, Method::Optimized];
    scene.view.selection = Some(Element::Vertex(VERTEX));
    scene.view.explode = 0.15;
    scene.camera.azimuth = 18.0;
    scene.camera.elevation = 14.0;
    scene.image.size = [1800, 1000];
}

fn adjust_view(view: &mut View) {
    // The cells are seen from close by, and the masses over the whole heart.
    view.isolate = if view.show == Show::Cells { Some(0) } else { None };
    view.set_layer(Layer::Neighbors, true);
}

fn apply(scene: &mut Scene, fraction: f64) {
    scene.blend = Some(fraction);
    scene.annotations = vec![mass_label(relative_mass(fraction))];
}

/// The vertex's mass over its barycentric mass, under a blend of this fraction.
fn relative_mass(fraction: f64) -> f64 {
    match blended_centers(&HEART, fraction) {
        Ok(centers) => vertex_mass(&*HEART, &centers, VERTEX) / HEART.barycentric_mass(VERTEX),
        Err(_) => f64::NAN,
    }
}

/// A label that points at the vertex, and turns red when its mass is negative.
fn mass_label(relative_mass: f64) -> Annotation {
    let text = format!("mass {:+.0}%", 100.0 * relative_mass).replace('-', "−");
    let label = Annotation::through(Stroke::Solid, [HEART.points()[VERTEX]], 1.0)
        .with_label(text, [-5.0, 7.0])
        .in_pane_of(Method::Blend);
    if relative_mass < 0.0 { label.with_color(ALARM) } else { label }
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
