//! Nothing is lost.

use std::path::Path;
use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};
use dualvol_pictures::scene::view::Show;
use dualvol_pictures::scene::{MeshReference, Scene, file};

use super::rig::{FRAME, Rig, grid};
use crate::files::navigation::{Destination, Navigation};
use crate::files::recovery::RecoveredScene;
use crate::work::geometry::{Graphics, GraphicsLost};

fn kept(home: &Path) -> Vec<Scene> {
    let paths =
        std::fs::read_dir(home.join("unsaved")).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.filter_map(|path| file::read(&path).unwrap()).collect()
}

fn wait_a_second(rig: &mut Rig) {
    rig.step();
    rig.frame(Duration::from_secs(1));
    rig.settle();
}

#[test]
fn two_windows_keep_their_own_work_and_offer_none_of_each_other_s() {
    let home = tempfile::tempdir().unwrap();
    let mut first = Rig::open(grid(), home.path());
    first.nudge();
    wait_a_second(&mut first);
    assert_eq!(kept(home.path()), [first.scene()]);

    let mut second = Rig::open(grid(), home.path());
    assert_eq!(second.count::<With<RecoveredScene>>(), 0);
    second.edit(|scene| scene.view.show = Show::Mass);
    wait_a_second(&mut second);
    let both = kept(home.path());
    assert!(both.len() == 2 && both.contains(&first.scene()) && both.contains(&second.scene()));

    second.depart(Destination::Quit);
    second.settle();
    assert_eq!(kept(home.path()), [first.scene()]);
    first.press(Modifiers::COMMAND, Key::S);
    first.settle();
    first.press(Modifiers::NONE, Key::Enter);
    first.settle();
    wait_a_second(&mut first);
    assert!(first.notices().contains("Saved") && kept(home.path()).is_empty());
}

#[test]
fn work_that_is_left_behind_is_offered_until_it_is_restored_or_deleted() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(grid(), home.path());
    rig.nudge();
    let nudged = rig.scene();
    // As at a logout, before the first write was due.
    drop(rig);
    let start = || Rig::open(Scene::of(MeshReference::builtin("tet")), home.path());
    start().click("Later");
    let mut rig = start();
    rig.click("Restore");
    rig.settle();
    assert_eq!(
        (rig.scene(), rig.count::<With<RecoveredScene>>(), kept(home.path())),
        (nudged.clone(), 0, vec![nudged])
    );
    drop(rig);
    start().click("Delete");
    assert_eq!(std::fs::read_dir(home.path().join("unsaved")).unwrap().count(), 0);
}

#[test]
fn work_whose_mesh_is_gone_says_so_and_stays() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir(home.path().join("unsaved")).unwrap();
    let scene = Scene::of(MeshReference::given(&home.path().join("gone.mesh")));
    file::write(&scene, &home.path().join("unsaved/1.dualvol")).unwrap();
    let mut rig = Rig::open(grid(), home.path());
    rig.click("Restore");
    rig.settle();
    assert!(
        rig.notices().contains("gone.mesh is missing")
            && rig.scene() == grid()
            && kept(home.path()).len() == 1
    );
}

#[test]
fn a_state_folder_that_cannot_be_written_is_a_warning() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("unsaved"), "").unwrap();
    let mut rig = Rig::open(grid(), home.path());
    rig.nudge();
    wait_a_second(&mut rig);
    assert!(rig.notices().contains("cannot be kept safe") && rig.status() == "Exact");
}

#[test]
fn a_nudge_made_while_another_mesh_loads_is_asked_about() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(grid(), home.path());
    rig.depart(Destination::File("builtin:tet".into()));
    rig.nudge();
    let nudged = rig.scene();
    rig.settle();
    assert_eq!(rig.scene(), nudged);
    rig.click("Discard");
    assert_eq!(rig.scene().mesh.name(), "tet");
}

#[test]
fn cancelling_an_opening_stops_its_work_and_leaves_the_open_mesh() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(grid(), home.path());
    rig.depart(Destination::File("builtin:grid:120".into()));
    [FRAME, Duration::from_secs(1)].into_iter().for_each(|elapsed| rig.frame(elapsed));
    rig.click("Cancel");
    assert!(rig.count::<With<Navigation>>() == 0 && rig.waiting[0].progress.is_cancelled());
    rig.settle();
    assert_eq!((rig.scene(), rig.notices()), (grid(), String::new()));
}

#[test]
fn a_picture_that_failed_is_tried_again_once_it_is_another() {
    let home = tempfile::tempdir().unwrap();
    let mut rig = Rig::open(grid(), home.path());
    rig.world().trigger(GraphicsLost { is_worth_retrying: false });
    rig.world().insert_resource(Graphics::Absent);
    rig.settle();
    assert_eq!(rig.status(), "This picture cannot be drawn");
    rig.click("mass");
    rig.settle();
    assert_eq!(rig.status(), "Exact");
}

#[test]
fn welding_opens_the_joined_mesh_and_the_scene_remembers_it() {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("apart.mesh");
    let points = "0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n1 1 1 0";
    let text = format!(
        "MeshVersionFormatted 2\nDimension 3\nVertices\n8\n{points}\nTetrahedra\n2\n1 2 3 4 0\n5 6 7 8 0\n"
    );
    std::fs::write(&path, text).unwrap();
    let mut rig = Rig::open(Scene::of(MeshReference::given(&path)), home.path());
    for (button, is_welded, pieces) in [("Weld", true, 1), ("Unweld", false, 2)] {
        rig.click(button);
        rig.settle();
        assert_eq!(rig.scene().mesh.weld, is_welded);
        assert_eq!(
            rig.the::<crate::document::DocumentStage>().unwrap().mesh.topology().component_count(),
            pieces
        );
    }
}
