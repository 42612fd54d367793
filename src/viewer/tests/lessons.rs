//! Lessons among everything else that goes on.

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers, vec2};
use dualvol_pictures::scene::view::Element;

use super::rig::{FRAME, Rig, grid};
use crate::commands::UNDO;
use crate::document::lesson::MoveControl;
use crate::pointer::handles::Grab;
use crate::work::geometry::DocumentGeometry;

#[test]
fn a_mesh_that_changes_under_a_drag_ends_the_drag() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(grid(), home.path());
    rig.open_lesson("grid-bias");
    rig.world().trigger(MoveControl(6.0));
    rig.settle();
    rig.edit(|scene| scene.view.selection = Some(Element::Vertex(342)));
    rig.settle();
    let end = rig.pull();
    assert_eq!((rig.count::<With<Grab>>(), rig.scene().nudges.moves.len()), (1, 1));
    // The smaller grid has no such vertex.
    rig.world().trigger(MoveControl(4.0));
    for step in 1..30 {
        rig.point(end + vec2(step as f32, 0.0), None);
        rig.step();
        rig.assert_sound();
    }
    assert_eq!((rig.count::<With<Grab>>(), rig.scene().nudges.moves.len(), rig.status()), (0, 0, "Exact"));
}

#[test]
fn play_draws_every_step_and_is_exact_only_when_it_has() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(grid(), home.path());
    rig.open_lesson("tensors");
    rig.press(Modifiers::NONE, Key::Space);
    let mut shares = Vec::new();
    for _ in 0..40 {
        rig.step();
        if rig.status() == "Exact" {
            rig.assert_exact();
            shares.push(rig.the::<DocumentGeometry>().unwrap().scene.blend);
        }
    }
    shares.dedup();
    assert!(shares.len() >= 10 && shares.is_sorted(), "{shares:?}");
    // With no job ending, the picture stands still, and the status must say so.
    (0..3).for_each(|_| rig.frame(FRAME));
    assert_eq!(rig.status(), "The picture is out of date");
}

#[test]
fn closing_the_lessons_brings_back_what_was_open() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(grid(), home.path());
    rig.nudge();
    rig.edit(|scene| (scene.view.explode, scene.camera.azimuth) = (0.6, 77.0));
    let before = rig.scene();
    rig.open_lesson("construction");
    rig.click("Next");
    rig.settle();
    assert_eq!(rig.scene().mesh.name(), "grid:4");
    rig.click("Close");
    rig.settle();
    assert_eq!((rig.scene(), rig.status()), (before, "Exact"));
    (UNDO.run)(rig.world());
    assert_eq!(rig.scene().nudges, default());
}

#[test]
fn quitting_from_a_lesson_asks_about_the_nudges_behind_it() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(grid(), home.path());
    rig.nudge();
    let nudged = rig.scene();
    rig.open_lesson("construction");
    rig.press(Modifiers::COMMAND, Key::Q);
    rig.settle();
    rig.click("Save");
    rig.press(Modifiers::NONE, Key::Enter);
    assert!(rig.app.should_exit().is_none());
    while rig.app.should_exit().is_none() {
        assert!(rig.place("Discard").is_none());
        rig.step();
    }
    assert_eq!(dualvol_pictures::scene::file::read(&home.path().join("grid-2.dualvol")), Ok(Some(nudged)));
}
