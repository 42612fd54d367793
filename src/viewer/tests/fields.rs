//! Tests that a number field changes only what is typed into it, though it shows its number rounded.

use std::collections::HashSet;

use bevy_egui::egui::{Key, Modifiers};
use dualvol_core::centers::Method;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::cut::CutShape;
use dualvol_pictures::scene::nudges::Jitter;
use dualvol_pictures::scene::view::Show;

use super::harness::{FRONT_VERTEX, Harness, grid_scene};
use crate::document::lesson::MoveControl;

/// Enough presses of Tab to reach every widget.
const TAB_PRESSES: usize = 220;

/// A scene in which no number survives being rounded, and some lie beyond the ends of their sliders.
fn unrounded_scene() -> Scene {
    let mut scene = grid_scene();
    scene.method = Method::Blend;
    scene.blend = Some(0.123_456);
    scene.nudges.jitter = Some(Jitter { seed: u64::MAX - 1, amplitude: 0.012_345_6 });
    scene.nudges.moves.insert(FRONT_VERTEX, [0.012_345_678; 3]);
    scene.style.line_width = 4.123_456;
    scene.style.text_size = 1.123_456;

    let view = &mut scene.view;
    view.show = Show::Mass;
    view.explode = 0.987_654;
    view.ellipsoid_size = 1.234_567;
    view.isolines = 100;
    view.isolate = Some(9);

    view.cut.position = 0.512_345;
    view.cut.thickness = 0.912_345;
    view.cut.radius = 0.012_345;
    view.cut.depth = 7;
    view.cut.center = [0.123_456_789; 3];
    scene
}

/// Gives every widget the keyboard in turn, and asserts that the scene stays as it is.
/// Returns how many of the widgets were text fields.
fn tab_through(harness: &mut Harness) -> usize {
    let before = harness.scene();
    let mut text_fields = HashSet::new();
    for _ in 0..TAB_PRESSES {
        harness.press(Modifiers::NONE, Key::Tab);
        harness.step();
        if harness.gui().text_edit_focused()
            && let Some(field) = harness.gui().memory(|memory| memory.focused())
        {
            text_fields.insert(field);
        }
        assert_eq!(harness.scene(), before);
    }
    text_fields.len()
}

#[test]
fn no_field_changes_anything_by_having_had_the_keyboard() {
    let home = tempfile::tempdir().unwrap();
    let pictures = [
        (Show::Mass, CutShape::Slab),
        (Show::Tensors, CutShape::Sphere),
        (Show::Eigenvector, CutShape::Peel),
    ];
    for (show, cut_shape) in pictures {
        let mut scene = unrounded_scene();
        scene.view.show = show;
        scene.view.cut.shape = cut_shape;
        let mut harness = Harness::open(scene, home.path());
        for folded_section in ["Animation", "Figure", "Style"] {
            harness.click(folded_section);
        }
        assert!(tab_through(&mut harness) >= 24, "{show:?}");
    }

    let mut harness = Harness::open(grid_scene(), home.path());
    harness.open_lesson("tensors");
    harness.world().trigger(MoveControl(0.123_456_7));
    assert_eq!(tab_through(&mut harness), 1);
}

#[test]
fn a_clicked_field_takes_only_what_is_typed() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(unrounded_scene(), home.path());
    for field in ["Position x", "Offset z", "Filter low", "Filter high", "Range low", "Seed"] {
        harness.click(field);
        assert!(harness.gui().text_edit_focused(), "{field}");

        // The field loses the keyboard once to another field, and once to Enter.
        harness.click("path");
        harness.click(field);
        harness.press(Modifiers::NONE, Key::Enter);
        harness.settle();
        assert_eq!(harness.scene(), unrounded_scene(), "{field}");
    }

    // The first text is the one that the field shows. Typed again, it means exactly that number.
    for (text, expected) in [("0.0123", 0.0123), ("nan", 0.0123), ("−0.05", -0.05)] {
        harness.click("Offset x");
        harness.enter(text);
        harness.settle();
        assert!((harness.scene().nudges.offset(FRONT_VERTEX).x - expected).abs() < 1e-15, "{text}");
    }
}
