//! On a mesh that is not Delaunay, cells turn inside out on the way from centroids to circumcentres.

use std::sync::LazyLock;

use dualvol_core::builtin;
use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::internal::operators::vertex_mass;
use dualvol_core::internal::palette::ALARM;
use dualvol_core::mesh::TetMesh;
use dualvol_core::operators::masses;
use dualvol_core::progress::Progress;

use super::sweep::{blend, evenly, labelled, sweep};
use super::{Control, Lesson, Outcome, look};
use crate::plots::Plot;
use crate::scene::MeshReference;
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::view::{Element, Layer, Show};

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
    control: Control::share("From centroids to circumcentres", 0.7),
    shows: &[Show::Cells, Show::Mass],
    set_up: |scene| {
        (scene.mesh, scene.compare) = (MeshReference::builtin(MESH), vec![Method::Blend, Method::Optimized]);
        (scene.view.selection, scene.view.explode) = (Some(Element::Vertex(VERTEX)), 0.15);
        look(scene, 18.0, 14.0, [1800, 1000]);
    },
    dress: |view| {
        // The cells are seen from close by, and the masses over the whole heart.
        view.isolate = (view.show == Show::Cells).then_some(0);
        view.set_layer(Layer::Neighbors, true);
    },
    apply: |scene, share| {
        scene.blend = Some(share);
        let relative =
            |centers: &Centers| vertex_mass(&*HEART, centers, VERTEX) / HEART.barycentric_mass(VERTEX);
        let mass = blend(&HEART, share).map_or(f64::NAN, |centers| relative(&centers));
        let label = Annotation::through(Stroke::Solid, [HEART.points()[VERTEX]], 1.0)
            .with_label(format!("mass {:+.0}%", 100.0 * mass).replace('-', "−"), [-5.0, 7.0])
            .in_pane_of(Method::Blend);
        scene.annotations = vec![if mass < 0.0 { label.with_color(ALARM) } else { label }];
    },
    plots: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::PLAIN
};

const MESH: &str = "heart";
/// One on the front whose cell turns negative about halfway.
const VERTEX: usize = 406;

static HEART: LazyLock<TetMesh> = LazyLock::new(|| builtin::mesh(MESH).expect("it is built in"));

/// `blend` against its share, and a level line for `optimized`.
fn plot(progress: &Progress) -> Outcome<Plot> {
    let mesh = builtin::mesh(MESH)?;
    let count = |centers: Centers| masses(&mesh, &centers).iter().filter(|&&mass| mass <= 0.0).count() as f64;
    let blended = |_, share| Ok(count(blend(&mesh, share)?));
    let mut series = sweep(&[Method::Blend], &evenly(0.0..=1.0, 100), progress, &blended)?;
    let level = count(Centers::compute(&mesh, Method::Optimized)?);
    series.extend(sweep(&[Method::Optimized], &[0.0, 1.0], progress, &|_, _| Ok(level))?);
    Ok(labelled("Cells turned inside out", "centroids to circumcentres", "negative masses", series))
}

#[cfg(test)]
mod tests {
    use dualvol_core::internal::mesh::TopologyExt;

    use super::*;

    #[test]
    fn circumcentric_cells_turn_inside_out_and_barycentric_and_optimized_ones_do_not() {
        let plot = plot(&Progress::default()).unwrap();
        let blended = plot.values_of(Method::Blend);
        assert_eq!([blended[0], blended[100]], [0.0, 16.0]);
        assert_eq!(plot.values_of(Method::Optimized), [0.0; 2]);
    }

    #[test]
    fn some_of_them_are_on_the_side_that_faces_the_viewer() {
        let mesh = builtin::mesh(MESH).unwrap();
        let masses = masses(&mesh, &Centers::compute(&mesh, Method::Circumcentric).unwrap());
        let on_boundary = mesh.topology().boundary_vertices();
        let is_seen = |&vertex: &usize| on_boundary[vertex] && mesh.points()[vertex].y < 0.0;
        assert!((0..masses.len()).filter(is_seen).filter(|&vertex| masses[vertex] < 0.0).count() >= 5);
    }
}
