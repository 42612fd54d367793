//! Checks what explanations say, on the worst elements of meshes with very bad ones.

use dualvol_core::centers::Method;
use dualvol_core::internal::mesh::{point_at, tet_circumcenter};
use dualvol_core::internal::operators::laplacian_row;
use dualvol_core::mesh::Geometry;
use dualvol_core::progress::Progress;

use super::*;
use crate::scene::MeshReference;
use crate::scene::annotation::{Annotation, Stroke};
use crate::scene::requests::{Flaw, Worst};
use crate::stage::causes::cell_pieces;

fn worst(mesh: &str, method: Method, flaw: Flaw, rank: usize) -> (Stage, Scene) {
    let mut scene = Scene { method, ..Scene::of(MeshReference::builtin(mesh)) };
    scene.requests.worst = Some(Worst { flaw, rank, may_turn_camera: true });
    let progress = Progress::default();
    let mut stage = Stage::load(&scene, &progress).unwrap();
    stage.complete_scene(&mut scene, &progress).unwrap();
    (stage, scene)
}

fn labelled<'a>(notes: &'a Notes, label: &str) -> &'a Annotation {
    notes.annotations.iter().find(|annotation| annotation.label == label).unwrap()
}

#[test]
fn the_worst_cell_blames_its_most_negative_piece_and_points_to_that_tet_s_circumcentre() {
    for (mesh, verdict) in [("heart", "negative mass"), ("sliver:1", "positive mass")] {
        let (stage, scene) = worst(mesh, Method::Circumcentric, Flaw::Cell, 0);
        let explanation = Explanation::new(&stage, &scene).unwrap();
        let vertex = scene.view.selected_vertex().unwrap();
        let pieces = cell_pieces(&stage.mesh, &explanation.duals[0].centers, vertex);
        assert_eq!(explanation.guilty_tet, pieces[0].tet);

        let (_, notes) = explanation.draw(0);
        assert!(
            labelled(&notes, verdict).detail.starts_with('−') == (explanation.duals[0].masses[vertex] < 0.0)
        );
        assert!(labelled(&notes, "circumcentre").detail.ends_with("edges away"));

        let corners = stage.mesh.tet_corners(pieces[0].tet);
        let arrow = notes.annotations.iter().find(|annotation| annotation.stroke == Stroke::Arrow).unwrap();
        let [tail, tip] = [0, 1].map(|end| Point::from(arrow.points[end]));
        let to_circumcenter = point_at(&corners, &tet_circumcenter(&corners)) - tail;
        assert!((tip - tail).angle(&to_circumcenter) < 1e-6, "{mesh}");
        // The arrow lies across the view, and so the flat tet is seen nearly edge on.
        assert!(to_circumcenter.normalize().dot(&scene.camera.axes()[2]).abs() < 0.3, "{mesh}");
    }
}

#[test]
fn however_far_a_centre_has_flown_the_view_keeps_the_size_of_the_tets() {
    for flaw in [Flaw::Cell, Flaw::Tensor, Flaw::Weight, Flaw::Face] {
        for rank in 0..5 {
            let (stage, scene) = worst("sliver:1", Method::Circumcentric, flaw, rank);
            let explanation = Explanation::new(&stage, &scene).unwrap();
            let half_size = scene.camera.framing.unwrap().half_size;
            assert!(half_size.iter().all(|&half| half < 3.5 * explanation.radius), "{flaw:?} {rank}");
        }
    }
}

#[test]
fn the_parts_of_a_wall_add_up_to_the_edge_s_entries_in_the_laplacian() {
    for method in [Method::Barycentric, Method::Alexa] {
        let (stage, scene) = worst("heart", method, Flaw::Weight, 0);
        let Some(Element::Edge([from, to])) = scene.view.selection else { panic!("no edge is selected") };
        let explanation = Explanation::new(&stage, &scene).unwrap();
        let entry = |row: usize, column: usize| {
            let entries = laplacian_row(&*stage.mesh, &explanation.duals[0].centers, row);
            entries.into_iter().find_map(|(other, value)| (other == column).then_some(value)).unwrap()
        };
        let weight = f64::midpoint(entry(from, to), entry(to, from));

        let (_, notes) = explanation.draw(0);
        let shown: f64 =
            labelled(&notes, "edge of negative weight").detail.replace('−', "-").parse().unwrap();
        assert!(weight < 0.0 && (shown / weight - 1.0).abs() < 0.005, "{method}");
    }
}
