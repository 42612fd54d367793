//! Tests of how lessons get along with drags, playback, and the document that waits behind them.

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers, vec2};
use dualvol_pictures::scene::file;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::scene::view::Element;

use super::harness::{FRAME, Harness, grid_scene};
use crate::actions::UNDO;
use crate::document::lesson::{DrawnControlValue, MoveControl};
use crate::headless::ButtonChange;
use crate::picture::PictureInputs;
use crate::pointer::handles::Grab;
use crate::work::geometry::DocumentGeometry;

#[test]
fn a_mesh_that_changes_under_a_drag_ends_the_drag() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(grid_scene(), home.path());
    harness.open_lesson("grid-bias");
    harness.world().trigger(MoveControl(6.0));
    harness.settle();
    harness.edit_scene(|scene| scene.view.selection = Some(Element::Vertex(342)));
    harness.settle();

    let pointer = harness.start_drag();
    assert_eq!(harness.count::<With<Grab>>(), 1);
    assert_eq!(harness.scene().nudges.moves.len(), 1);

    // The smaller grid has no vertex 342.
    harness.world().trigger(MoveControl(4.0));
    for distance in 1..30 {
        harness.move_pointer(pointer + vec2(distance as f32, 0.0), ButtonChange::None);
        harness.step();
        harness.assert_sound();
    }
    assert_eq!(harness.count::<With<Grab>>(), 0);
    assert_eq!(harness.scene().nudges.moves.len(), 0);
    assert_eq!(harness.status(), "Exact");
}

#[test]
fn play_draws_every_step_and_is_exact_only_when_it_has() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(grid_scene(), home.path());
    harness.open_lesson("tensors");
    harness.world().trigger(MoveControl(0.0));
    harness.settle();
    harness.press(Modifiers::NONE, Key::Space);

    let mut drawn_blends = Vec::new();
    for _ in 0..40 {
        harness.step();
        if harness.status() == "Exact" {
            harness.assert_exact();
            drawn_blends.push(harness.single::<DocumentGeometry>().unwrap().scene.blend);
        }
    }
    drawn_blends.dedup();
    assert!(drawn_blends.len() >= 10 && drawn_blends.is_sorted(), "{drawn_blends:?}");

    // With no job ending, the picture stands still, and the status must say so.
    for _ in 0..3 {
        harness.frame(FRAME);
    }
    assert_eq!(harness.status(), "The picture is out of date");
}

#[test]
fn the_labels_and_the_plot_s_marker_show_the_step_that_the_picture_does() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(grid_scene(), home.path());
    harness.open_lesson("tensors");
    harness.settle();
    let assert_all_show = |harness: &mut Harness, value: f64, weight: &str| {
        assert_eq!(harness.single::<DocumentGeometry>().unwrap().scene.blend, Some(value));
        assert_eq!(harness.single::<DrawnControlValue>().unwrap().0, Some(value));
        let annotations = &harness.single::<PictureInputs>().unwrap().layout.overlays[1].annotations;
        assert!(annotations.iter().any(|annotation| annotation.label == weight));
    };

    // These frames let no job end, so the picture stays behind the control.
    harness.world().trigger(MoveControl(0.0));
    for _ in 0..3 {
        harness.frame(FRAME);
        assert_all_show(&mut harness, 1.0, "0.25");
    }
    harness.settle();
    assert_all_show(&mut harness, 0.0, "0.33");
}

#[test]
fn the_plot_s_marker_waits_for_a_section_that_no_patch_can_redraw() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(grid_scene(), home.path());
    harness.open_lesson("continuity");
    harness.settle();
    let drawn_value = |harness: &mut Harness| harness.single::<DrawnControlValue>().unwrap().0;
    let start = drawn_value(&mut harness);

    harness.world().trigger(MoveControl(0.1));
    for _ in 0..3 {
        harness.frame(FRAME);
        assert_eq!(drawn_value(&mut harness), start);
    }
    harness.settle();
    assert_eq!(drawn_value(&mut harness), Some(0.1));
}

#[test]
fn closing_the_lessons_brings_back_what_was_open() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(grid_scene(), home.path());
    harness.nudge();
    harness.edit_scene(|scene| {
        scene.view.explode = 0.6;
        scene.camera.azimuth = 77.0;
    });
    let before = harness.scene();

    harness.open_lesson("construction");
    harness.click("Next");
    harness.settle();
    assert_eq!(harness.scene().mesh.name(), "grid:4");

    harness.click("Close");
    harness.settle();
    assert_eq!(harness.scene(), before);
    assert_eq!(harness.status(), "Exact");

    // The undo history has come back too.
    (UNDO.run)(harness.world());
    assert_eq!(harness.scene().nudges, Nudges::default());
}

#[test]
fn quitting_from_a_lesson_asks_about_the_nudges_behind_it() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(grid_scene(), home.path());
    harness.nudge();
    let nudged = harness.scene();
    harness.open_lesson("construction");

    harness.press(Modifiers::COMMAND, Key::Q);
    harness.settle();
    harness.click("Save");
    harness.press(Modifiers::NONE, Key::Enter);
    assert!(harness.app.should_exit().is_none());

    // The viewer quits once the scene is saved, without asking again.
    while harness.app.should_exit().is_none() {
        assert!(harness.widget_rect("Discard").is_none());
        harness.step();
    }
    assert_eq!(file::read(&home.path().join("grid-2.dualvol")), Ok(Some(nudged)));
}
