//! A field changes only what is typed into it.

use std::collections::HashSet;

use bevy_egui::egui::{Key, Modifiers};
use dualvol_core::centers::Method;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::cut::CutShape;
use dualvol_pictures::scene::nudges::Jitter;
use dualvol_pictures::scene::view::Show;

use super::rig::{Rig, grid};
use crate::document::lesson::MoveControl;
use crate::frame::Gui;

/// No number in it survives being rounded, and some lie beyond their sliders.
fn awkward() -> Scene {
    let mut scene = grid();
    (scene.method, scene.blend) = (Method::Blend, Some(0.123_456));
    scene.nudges.jitter = Some(Jitter { seed: u64::MAX - 1, amplitude: 0.012_345_6 });
    scene.nudges.moves.insert(10, [0.012_345_678; 3]);
    (scene.style.line_width, scene.style.text_size) = (4.123_456, 1.123_456);
    let view = &mut scene.view;
    (view.show, view.explode, view.ellipsoid_size, view.isolines, view.isolate) =
        (Show::Mass, 0.987_654, 1.234_567, 100, Some(9));
    (view.cut.position, view.cut.thickness, view.cut.radius, view.cut.depth) =
        (0.512_345, 0.912_345, 0.012_345, 7);
    view.cut.center = [0.123_456_789; 3];
    scene
}

/// Gives every widget the keyboard in turn. Returns how many were text fields.
fn tab_through(rig: &mut Rig) -> usize {
    let (before, mut fields) = (rig.scene(), HashSet::new());
    for _ in 0..220 {
        rig.press(Modifiers::NONE, Key::Tab);
        rig.step();
        let gui = rig.world().resource::<Gui>();
        fields.extend(gui.memory(|memory| memory.focused()).filter(|_| gui.text_edit_focused()));
        assert_eq!(rig.scene(), before);
    }
    fields.len()
}

#[test]
fn no_field_changes_anything_by_having_had_the_keyboard() {
    let home = tempfile::tempdir().unwrap();
    let pictures = [
        (Show::Mass, CutShape::Slab),
        (Show::Tensors, CutShape::Sphere),
        (Show::Eigenvector, CutShape::Peel),
    ];
    for (show, shape) in pictures {
        let mut scene = awkward();
        (scene.view.show, scene.view.cut.shape) = (show, shape);
        let mut rig = Rig::open(scene, home.path());
        ["Animation", "Figure", "Style"].into_iter().for_each(|section| rig.click(section));
        assert!(tab_through(&mut rig) >= 24, "{show:?}");
    }
    let mut rig = Rig::open(grid(), home.path());
    rig.open_lesson("tensors");
    rig.world().trigger(MoveControl(0.123_456_7));
    assert_eq!(tab_through(&mut rig), 1);
}

#[test]
fn a_clicked_field_takes_only_what_is_typed() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(awkward(), home.path());
    for field in ["Position x", "Offset z", "Filter low", "Filter high", "Range low", "Seed"] {
        rig.click(field);
        assert!(rig.world().resource::<Gui>().text_edit_focused(), "{field}");
        rig.click("path");
        rig.click(field);
        rig.press(Modifiers::NONE, Key::Enter);
        rig.settle();
        assert_eq!(rig.scene(), awkward(), "{field}");
    }
    // The text that is shown, typed again, means exactly that number.
    for (text, expected) in [("0.0123", 0.0123), ("nan", 0.0123), ("−0.05", -0.05)] {
        rig.click("Offset x");
        rig.enter(text);
        rig.settle();
        assert!((rig.scene().nudges.offset(10).x - expected).abs() < 1e-15, "{text}");
    }
}
