//! Tests that files saved in each version of the scene format still open, with all their settings.
//!
//! Never remake the fixtures: they stand for what users have saved.

use std::fs;

use dualvol_test_support::{Folder, repository};
use serde_json::Value;

use crate::commands::{read_png, read_scene};
use crate::image::Image;

/// A scratch folder with copies of some of one version's fixtures.
pub fn folder_with_fixtures(version: &str, names: &[&str]) -> Folder {
    let fixtures = repository().join("tests/viewer/fixtures").join(version);
    let folder = Folder::new();
    for name in names {
        folder.write(name, fs::read(fixtures.join(name)).unwrap());
    }
    folder
}

/// Renders the scene in `input`, checks that it gives the expected picture, and returns the scene as the
/// current version saves it.
#[track_caller]
fn reopen_and_check_picture(folder: &Folder, input: &str, expected: &Image) -> Value {
    folder.run(&format!("render {input} -o again.png --save-scene again.dualvol")).exits(0);

    // GPU drivers differ in the pixels along edges.
    let difference = read_png(folder, "again.png").difference(expected);
    assert!(difference < 0.01, "{input}: {difference}");
    read_scene(folder, "again.dualvol")
}

/// Checks that `actual` has every value of `expected`, at any depth. Its objects may have more keys.
/// `name` is the key that a failure reports.
fn assert_contains(actual: &Value, expected: &Value, name: &str) {
    if let Some(fields) = expected.as_object() {
        for (key, value) in fields {
            assert_contains(&actual[key], value, key);
        }
    } else {
        assert_eq!(actual, expected, "{name}");
    }
}

#[test]
fn version_1_files_open_whole() {
    let folder =
        folder_with_fixtures("version-1", &["block.mesh", "block.dualvol", "block.png", "heart.png"]);
    let saved = read_scene(&folder, "block.dualvol");
    let block_picture = read_png(&folder, "block.png");
    let heart_picture = read_png(&folder, "heart.png");

    for input in ["block.dualvol", "block.png"] {
        let mut reopened = reopen_and_check_picture(&folder, input, &block_picture);
        // The eigenvector's samples are measured anew, so they may differ. The picture shows that the saved
        // ones were read.
        reopened["view"]["eigenvector"]["samples"] = saved["view"]["eigenvector"]["samples"].clone();
        assert_contains(&reopened, &saved, "scene");
    }
    reopen_and_check_picture(&folder, "heart.png", &heart_picture);
}

#[test]
fn version_2_files_open_whole() {
    let folder = folder_with_fixtures("version-2", &["welded.dualvol", "welded.png", "apart.mesh"]);
    let saved = read_scene(&folder, "welded.dualvol");
    let picture = read_png(&folder, "welded.png");

    for input in ["welded.dualvol", "welded.png"] {
        let reopened = reopen_and_check_picture(&folder, input, &picture);
        assert_contains(&reopened, &saved, "scene");
    }
}

#[test]
fn a_scene_from_before_thinning_keeps_every_ellipsoid_and_frames_the_whole_mesh() {
    let folder = Folder::new();
    let scene =
        r#"{"mesh": {"path": "builtin:heart"}, "view": {"show": "tensors", "cut": {"shape": "plane"}}}"#;
    for (version, is_new) in [(3, false), (4, true)] {
        folder.write("saved.dualvol", format!(r#"{{"dualvol_scene": {version}, "scene": {scene}}}"#));
        folder.run("render saved.dualvol --size 64x64 -o out.png --save-scene again.dualvol").exits(0);
        let reopened = read_scene(&folder, "again.dualvol");
        assert_eq!(reopened["view"]["thinning"], is_new);
        assert_eq!(reopened["camera"]["frames_cut"], is_new);
    }
}

#[test]
fn version_3_files_open_whole() {
    let folder = folder_with_fixtures("version-3", &["slabs.dualvol", "slabs.png", "slabs.svg", "slabs.vtk"]);
    let saved = read_scene(&folder, "slabs.dualvol");
    let picture = read_png(&folder, "slabs.png");

    for input in ["slabs.dualvol", "slabs.png", "slabs.svg"] {
        let reopened = reopen_and_check_picture(&folder, input, &picture);
        assert_contains(&reopened, &saved, "scene");
    }
}

#[test]
fn version_4_files_open_whole() {
    let names = ["section.dualvol", "section.png", "section.svg", "edge.dualvol", "edge.png"];
    let folder = folder_with_fixtures("version-4", &names);
    for input in names {
        let (stem, _) = input.split_once('.').unwrap();
        let reopened = reopen_and_check_picture(&folder, input, &read_png(&folder, &format!("{stem}.png")));
        assert_contains(&reopened, &read_scene(&folder, &format!("{stem}.dualvol")), "scene");
    }
}
