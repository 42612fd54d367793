//! Tests of the ways into the pictures that explain: the counts of flaws, the comparison, and a new cut.

use bevy_egui::egui::{Key, Modifiers};
use dualvol_core::centers::Method;
use dualvol_pictures::scene::view::{Element, Shape};
use dualvol_pictures::scene::{MeshReference, Scene};

use super::harness::Harness;

fn heart(method: Method) -> Scene {
    Scene { method, ..Scene::of(MeshReference::builtin("heart")) }
}

fn press_and_settle(harness: &mut Harness, modifiers: Modifiers, key: Key) {
    harness.press(modifiers, key);
    harness.settle();
}

#[test]
fn each_count_under_the_mesh_s_name_opens_an_explanation_and_escape_leaves_it() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(heart(Method::Circumcentric), home.path());
    let mut visited = Vec::new();
    for link in ["negative cells", "indefinite tensors", "negative weights"] {
        harness.click(link);
        harness.settle();
        assert_eq!(harness.scene().view.shape(), Shape::Explanation, "{link}");
        visited.extend(harness.scene().view.selection);
    }
    assert!(matches!(visited[..], [Element::Vertex(_), Element::Tet(_), Element::Edge(_)]), "{visited:?}");

    press_and_settle(&mut harness, Modifiers::NONE, Key::Escape);
    assert_eq!(harness.scene().view.shape(), Shape::Cells);
}

#[test]
fn a_key_explains_the_selection_and_brings_the_earlier_view_back() {
    let home = tempfile::tempdir().unwrap();
    let mut scene = heart(Method::Optimized);
    scene.view.selection = Some(Element::Vertex(231));
    let mut harness = Harness::open(scene, home.path());
    let before = harness.scene();

    press_and_settle(&mut harness, Modifiers::NONE, Key::E);
    assert_eq!(harness.scene().view.explained(), Some(Element::Vertex(231)));
    press_and_settle(&mut harness, Modifiers::NONE, Key::E);
    assert_eq!(harness.scene().view, before.view);
    assert_eq!(harness.scene().camera.axes(), before.camera.axes());
}

#[test]
fn a_comparison_leads_to_where_it_differs_most_and_on_and_back() {
    let home = tempfile::tempdir().unwrap();
    let scene = Scene { compare: vec![Method::Alexa, Method::Optimized], ..heart(Method::Optimized) };
    let mut harness = Harness::open(scene, home.path());

    harness.click("Go to where they differ most");
    harness.settle();
    let first = harness.scene();
    assert!(first.is_flat_diagram() && first.is_square_on());

    press_and_settle(&mut harness, Modifiers::NONE, Key::N);
    assert_ne!(harness.scene().view.selection, first.view.selection);
    assert!(harness.scene().is_square_on());
    press_and_settle(&mut harness, Modifiers::SHIFT, Key::N);
    assert_eq!(harness.scene().view.selection, first.view.selection);

    press_and_settle(&mut harness, Modifiers::NONE, Key::Escape);
    assert_eq!(harness.scene().view.shape(), Shape::Cells);
    assert_eq!(harness.scene().view.walls_of, None);
}

#[test]
fn a_new_cut_turns_its_open_side_to_the_eye() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(Scene::of(MeshReference::builtin("torus")), home.path());
    for button in ["plane", "x"] {
        harness.click(button);
        harness.settle();
        let scene = harness.scene();
        assert!(scene.view.cut.open_side().dot(&scene.camera.axes()[2]) > 0.75, "{button}");
    }
}
