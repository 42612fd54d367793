//! Tests of what the panels tell about a mesh: what is wrong with it, where, and why.

use bevy_egui::egui::{Key, Modifiers, vec2};
use dualvol_core::centers::Method;
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_pictures::scene::view::Element;
use dualvol_pictures::scene::{MeshReference, Scene};
use dualvol_pictures::stage::causes::cell_pieces;
use dualvol_render::Pick;

use super::harness::{CLICK, FRAME, Harness};
use crate::headless::ButtonChange;
use crate::work::solving::PanelNeeds;

/// A scene that has negative cells.
fn circumcentric_heart() -> Scene {
    Scene { method: Method::Circumcentric, ..Scene::of(MeshReference::builtin("heart")) }
}

fn selected_vertex(harness: &mut Harness) -> usize {
    harness.scene().view.selected_vertex().unwrap()
}

/// Each vertex's mass over its barycentric mass.
fn relative_masses(harness: &mut Harness) -> Vec<f64> {
    let scene = harness.scene();
    let stage = harness.stage();
    let masses = &stage.dual(scene.recipe(scene.method)).unwrap().masses;
    masses.iter().enumerate().map(|(vertex, mass)| mass / stage.mesh.barycentric_mass(vertex)).collect()
}

#[test]
fn the_summary_leads_through_the_worst_cells_in_order_and_back() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(circumcentric_heart(), home.path());
    let before = harness.scene();
    harness.click("negative cells");

    // Each rank is checked and then left by N, which goes on, or by Shift+N, which goes back.
    let tour = [(0, Modifiers::NONE), (1, Modifiers::NONE), (2, Modifiers::SHIFT), (1, Modifiers::NONE)];
    for (rank, modifiers) in tour {
        harness.settle();
        let masses = relative_masses(&mut harness);
        let selected_mass = masses[selected_vertex(&mut harness)];
        assert_eq!(masses.iter().filter(|&&mass| mass < selected_mass).count(), rank);
        assert!(selected_mass < 0.0);
        assert!(harness.scene().view.isolate.is_some());
        harness.press(modifiers, Key::N);
    }

    harness.settle();
    harness.press(Modifiers::NONE, Key::Escape);
    harness.settle();
    assert_eq!(harness.scene().view.isolate, None);
    assert_eq!(harness.scene().view.layers, before.view.layers);
}

#[test]
fn a_negative_cell_names_its_pieces_and_lights_the_one_pointed_at() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(circumcentric_heart(), home.path());
    harness.click("negative cells");
    harness.settle();

    let vertex = selected_vertex(&mut harness);
    let relative_mass = relative_masses(&mut harness)[vertex];
    let scene = harness.scene();
    let stage = harness.stage();
    let centers = &stage.dual(scene.recipe(scene.method)).unwrap().centers;
    let all_pieces = cell_pieces(&stage.mesh, centers, vertex);
    let volume: f64 = all_pieces.iter().map(|piece| piece.volume).sum();
    assert!((volume / stage.mesh.barycentric_mass(vertex) - relative_mass).abs() < 1e-12);

    let worst = &all_pieces[0];
    assert!(all_pieces.iter().all(|piece| piece.volume >= worst.volume));
    assert!(worst.is_circumcenter_outside);

    let first_row = harness.center_of("piece 1");
    for _ in 0..3 {
        harness.pointer_frame(first_row, ButtonChange::None);
    }
    assert_eq!(harness.world().resource::<PanelNeeds>().highlighted_piece, Some(worst.tet));
    harness.click("piece 1");
    assert_eq!(harness.scene().view.selection, Some(Element::Tet(worst.tet)));
}

#[test]
fn details_follow_the_pane_that_was_clicked() {
    let home = tempfile::tempdir().unwrap();
    let compare = vec![Method::Barycentric, Method::Alexa];
    let scene = Scene { compare, ..Scene::of(MeshReference::builtin("grid:2")) };
    let mut harness = Harness::open(scene, home.path());

    let first_pane = harness.widget_rect("first panel").unwrap();
    let in_first_pane = first_pane.center();
    // The window is tall, so the second pane lies below the first.
    let in_second_pane = in_first_pane + vec2(0.0, 1.1 * first_pane.height());

    for (position, method) in [(in_second_pane, Method::Alexa), (in_first_pane, Method::Barycentric)] {
        for button in CLICK {
            harness.pointer_frame(position, button);
            harness.answer_picks(Some(Pick::of_cell(0, 0)));
        }
        // The pause keeps the next click from counting as a double click.
        harness.frame(30 * FRAME);
        assert_eq!(harness.scene().leading_method(), method);
    }
}
