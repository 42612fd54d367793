//! Tests that no work is lost: autosave and recovery, opening another mesh, and going on after a failure.

use std::path::Path;
use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};
use dualvol_pictures::scene::view::Show;
use dualvol_pictures::scene::{MeshReference, Scene, file};

use super::harness::{FRAME, Harness, grid_scene};
use crate::files::navigation::{Destination, Navigation};
use crate::files::recovery::RecoveredScene;
use crate::work::geometry::{GpuLost, GpuState};

/// The scenes that are in the autosave folder.
fn autosaves(home: &Path) -> Vec<Scene> {
    let Ok(entries) = std::fs::read_dir(home.join("unsaved")) else { return Vec::new() };
    entries.filter_map(|entry| file::read(&entry.unwrap().path()).unwrap()).collect()
}

/// Lets a second pass, which is long enough for an autosave to be due, and lets it be written.
fn wait_for_autosave(harness: &mut Harness) {
    harness.step();
    harness.frame(Duration::from_secs(1));
    harness.settle();
}

#[test]
fn two_windows_keep_their_own_work_and_offer_none_of_each_other_s() {
    let home = tempfile::tempdir().unwrap();
    let mut first = Harness::open(grid_scene(), home.path());
    first.nudge();
    wait_for_autosave(&mut first);
    assert_eq!(autosaves(home.path()), [first.scene()]);

    let mut second = Harness::open(grid_scene(), home.path());
    assert_eq!(second.count::<With<RecoveredScene>>(), 0);
    second.edit_scene(|scene| scene.view.show = Show::Mass);
    wait_for_autosave(&mut second);
    let both = autosaves(home.path());
    assert_eq!(both.len(), 2);
    assert!(both.contains(&first.scene()));
    assert!(both.contains(&second.scene()));

    second.navigate(Destination::Quit);
    second.settle();
    assert_eq!(autosaves(home.path()), [first.scene()]);

    first.press(Modifiers::COMMAND, Key::S);
    first.settle();
    first.press(Modifiers::NONE, Key::Enter);
    first.settle();
    wait_for_autosave(&mut first);
    assert!(first.notices().contains("Saved"));
    assert!(autosaves(home.path()).is_empty());
}

#[test]
fn work_that_is_left_behind_is_offered_until_it_is_restored_or_deleted() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(grid_scene(), home.path());
    harness.nudge();
    let nudged = harness.scene();
    // The viewer ends as it would at a logout, before the first autosave was due.
    drop(harness);

    let start_again = || Harness::open(Scene::of(MeshReference::builtin("tet")), home.path());
    start_again().click("Later");

    let mut harness = start_again();
    harness.click("Restore");
    harness.settle();
    assert_eq!(harness.scene(), nudged);
    assert_eq!(harness.count::<With<RecoveredScene>>(), 0);
    assert_eq!(autosaves(home.path()), [nudged]);
    drop(harness);

    start_again().click("Delete");
    assert_eq!(std::fs::read_dir(home.path().join("unsaved")).unwrap().count(), 0);
}

#[test]
fn work_whose_mesh_is_gone_says_so_and_stays() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir(home.path().join("unsaved")).unwrap();
    let scene = Scene::of(MeshReference::from_input(&home.path().join("gone.mesh")));
    file::write(&scene, &home.path().join("unsaved/1.dualvol")).unwrap();

    let mut harness = Harness::open(grid_scene(), home.path());
    harness.click("Restore");
    harness.settle();
    assert!(harness.notices().contains("gone.mesh is missing"));
    assert_eq!(harness.scene(), grid_scene());
    assert_eq!(autosaves(home.path()).len(), 1);
}

#[test]
fn a_state_folder_that_cannot_be_written_is_a_warning() {
    let home = tempfile::tempdir().unwrap();
    // A file stands where the autosave folder should be.
    std::fs::write(home.path().join("unsaved"), "").unwrap();

    let mut harness = Harness::open(grid_scene(), home.path());
    harness.nudge();
    wait_for_autosave(&mut harness);
    assert!(harness.notices().contains("cannot be kept safe"));
    assert_eq!(harness.status(), "Exact");
}

#[test]
fn a_nudge_made_while_another_mesh_loads_is_asked_about() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(grid_scene(), home.path());
    harness.navigate(Destination::File("builtin:tet".into()));
    harness.nudge();
    let nudged = harness.scene();

    harness.settle();
    assert_eq!(harness.scene(), nudged);
    harness.click("Discard");
    assert_eq!(harness.scene().mesh.name(), "tet");
}

#[test]
fn cancelling_an_opening_stops_its_work_and_leaves_the_open_mesh() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(grid_scene(), home.path());
    harness.navigate(Destination::File("builtin:grid:120".into()));
    // The job gets its progress bar, with the Cancel button, only after it has run for a while.
    harness.frame(FRAME);
    harness.frame(Duration::from_secs(1));

    harness.click("Cancel");
    assert_eq!(harness.count::<With<Navigation>>(), 0);
    assert!(harness.pending_jobs[0].progress.is_cancelled());

    harness.settle();
    assert_eq!(harness.scene(), grid_scene());
    assert_eq!(harness.notices(), "");
}

#[test]
fn a_picture_that_failed_is_tried_again_once_it_is_another() {
    let home = tempfile::tempdir().unwrap();
    let mut harness = Harness::open(grid_scene(), home.path());
    harness.world().trigger(GpuLost { is_worth_retrying: false });
    harness.world().insert_resource(GpuState::Absent);
    harness.settle();
    assert_eq!(harness.status(), "This picture cannot be drawn");

    harness.click("mass");
    harness.settle();
    assert_eq!(harness.status(), "Exact");
}

#[test]
fn welding_opens_the_joined_mesh_and_the_scene_remembers_it() {
    let home = tempfile::tempdir().unwrap();
    // The two tets meet in a face, but each has its own copies of that face's points.
    let points = "0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n1 1 1 0";
    let tets = "1 2 3 4 0\n5 6 7 8 0";
    let text = format!("MeshVersionFormatted 2\nDimension 3\nVertices\n8\n{points}\nTetrahedra\n2\n{tets}\n");
    let path = home.path().join("apart.mesh");
    std::fs::write(&path, text).unwrap();

    let mut harness = Harness::open(Scene::of(MeshReference::from_input(&path)), home.path());
    for (button, is_welded, component_count) in [("Weld", true, 1), ("Unweld", false, 2)] {
        harness.click(button);
        harness.settle();
        assert_eq!(harness.scene().mesh.weld, is_welded);
        assert_eq!(harness.stage().mesh.topology().component_count(), component_count);
    }
}
