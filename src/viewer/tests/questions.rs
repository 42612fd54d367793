//! What the panels answer about a mesh: what is wrong, where, and why.

use bevy_egui::egui::{Key, Modifiers};
use dualvol_core::centers::Method;
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_pictures::scene::view::Element;
use dualvol_pictures::scene::{MeshReference, Scene};
use dualvol_pictures::stage::causes::pieces;
use dualvol_render::Pick;

use super::rig::{FRAME, Rig};
use crate::document::DocumentStage;
use crate::work::solving::PanelNeeds;

fn heart() -> Scene {
    Scene { method: Method::Circumcentric, ..Scene::of(MeshReference::builtin("heart")) }
}

/// The selected vertex, and every vertex's mass over its barycentric mass.
fn shares(rig: &mut Rig) -> (usize, Vec<f64>) {
    rig.settle();
    let (scene, stage) = (rig.scene(), rig.the::<DocumentStage>().unwrap());
    let masses = stage.dual(scene.recipe(scene.method)).unwrap().masses.iter().enumerate();
    let shares = masses.map(|(vertex, mass)| mass / stage.mesh.barycentric_mass(vertex));
    (scene.view.selected_vertex().unwrap(), shares.collect())
}

#[test]
fn the_summary_leads_through_the_worst_cells_in_order_and_back() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(heart(), home.path());
    let before = rig.scene();
    rig.click("negative cells");
    for (rank, modifiers) in
        [(0, Modifiers::NONE), (1, Modifiers::NONE), (2, Modifiers::SHIFT), (1, Modifiers::NONE)]
    {
        let (vertex, shares) = shares(&mut rig);
        assert_eq!(shares.iter().filter(|&&share| share < shares[vertex]).count(), rank);
        assert!(shares[vertex] < 0.0 && rig.scene().view.isolate.is_some());
        rig.press(modifiers, Key::N);
    }
    rig.settle();
    rig.press(Modifiers::NONE, Key::Escape);
    rig.settle();
    assert_eq!((rig.scene().view.isolate, rig.scene().view.layers), (None, before.view.layers));
}

#[test]
fn a_negative_cell_names_its_pieces_and_lights_the_one_pointed_at() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(heart(), home.path());
    rig.click("negative cells");
    let ((vertex, shares), scene) = (shares(&mut rig), rig.scene());
    let stage = rig.the::<DocumentStage>().unwrap().0.clone();
    let all = pieces(&stage.mesh, &stage.dual(scene.recipe(scene.method)).unwrap().centers, vertex);
    let sum: f64 = all.iter().map(|piece| piece.volume).sum();
    assert!((sum / stage.mesh.barycentric_mass(vertex) - shares[vertex]).abs() < 1e-12);
    assert!(all.iter().all(|piece| piece.volume >= all[0].volume) && all[0].is_circumcenter_outside);

    let row = rig.middle_of("piece 1");
    (0..3).for_each(|_| rig.pointer(row, None));
    assert_eq!(rig.world().resource::<PanelNeeds>().lit_piece, Some(all[0].tet));
    rig.click("piece 1");
    assert_eq!(rig.scene().view.selection, Some(Element::Tet(all[0].tet)));
}

#[test]
fn details_follow_the_pane_that_was_clicked() {
    let home = tempfile::tempdir().unwrap();
    let compare = vec![Method::Barycentric, Method::Alexa];
    let mut rig = Rig::open(Scene { compare, ..Scene::of(MeshReference::builtin("grid:2")) }, home.path());
    let first = rig.place("first panel").unwrap();
    // The window is tall, so the second pane lies below the first.
    let second = first.center() + bevy_egui::egui::vec2(0.0, 1.1 * first.height());
    for (spot, method) in [(second, Method::Alexa), (first.center(), Method::Barycentric)] {
        for is_pressed in [None, Some(true), Some(false), None, None] {
            rig.pointer(spot, is_pressed);
            rig.answer_picks(Some(Pick::of_cell(0, 0)));
        }
        rig.frame(30 * FRAME);
        assert_eq!(rig.scene().leading_method(), method);
    }
}
