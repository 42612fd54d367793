//! Tests of version 1 scenes whose meshes have been read differently since.
//!
//! The release that wrote that version made every scene in `version-1/`, and exported its centres beside it.
//! Each has a jitter, a moved and selected vertex, and a placed face and tet centre. Never remake these
//! fixtures: they stand for what users have saved.

use std::fs;

use dualvol_test_support::{Folder, assert_mentions};

use crate::support::fixture_path;

const OLD_READING_WARNING: &str = "read as it was when the scene was first saved";

/// The scenes whose meshes have other points or tets under the corrected reading.
const CHANGED_SCENES: &[&str] = &[
    "abbreviated",
    "appended-views",
    "end-in-comment",
    "fluid",
    "ghost",
    "ghost-partition",
    "ghost-tags",
    "hidden",
    "include-inp",
    "include-nocomma",
    "packed-include",
    "parameter-type",
    "split",
    "tetra",
    "wrapped-node",
];

fn copy_of_fixtures() -> Folder {
    let folder = Folder::new();
    for entry in fs::read_dir(fixture_path("version-1")).unwrap() {
        let entry = entry.unwrap();
        folder.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    folder
}

/// Every number of a CSV file, row by row.
fn csv_numbers(text: &str) -> Vec<f64> {
    let rows = text.lines().skip(1);
    rows.flat_map(|row| row.split(',')).map(|word| word.parse().unwrap()).collect()
}

/// Checks every face and tet of `input`, with its vertices and its centre, against what the release gave for
/// `scene`. Returns the warnings.
#[track_caller]
fn export_and_compare(folder: &Folder, input: &str, scene: &str) -> String {
    let run = folder.run(&format!("export {input} --face-centers faces.csv --tet-centers tets.csv")).exits(0);

    for table in ["faces.csv", "tets.csv"] {
        let found = csv_numbers(&folder.text(table));
        let released = csv_numbers(&folder.text(&format!("{scene}.{table}")));
        assert_eq!(found.len(), released.len(), "{input}: {table}");
        assert!(found.iter().zip(released).all(|(a, b)| (a - b).abs() < 1e-14), "{input}: {table}");
    }
    run.err
}

#[test]
fn scenes_keep_their_elements_and_warn_of_the_correction() {
    let folder = copy_of_fixtures();
    for scene in CHANGED_SCENES {
        let warnings = export_and_compare(&folder, &format!("{scene}.dualvol"), scene);
        assert_mentions(&warnings, &[OLD_READING_WARNING, "open the mesh file itself"]);
    }

    let warnings = export_and_compare(&folder, "split.png", "split");
    assert_mentions(&warnings, &[OLD_READING_WARNING]);
}

#[test]
fn a_mesh_that_is_read_the_same_gives_no_warning() {
    let warnings = export_and_compare(&copy_of_fixtures(), "two-groups.dualvol", "two-groups");
    assert_eq!(warnings, "");
}

#[test]
fn version_2_holds_the_reading_and_defaults_to_the_corrected_one() {
    let folder = copy_of_fixtures();
    let version_2 = folder.text("ghost-tags.dualvol").replace("\"dualvol_scene\": 1", "\"dualvol_scene\": 2");

    folder.write("kept.dualvol", version_2.replace("\"sha256\"", "\"reading\": \"version-1\", \"sha256\""));
    let warnings = export_and_compare(&folder, "kept.dualvol", "ghost-tags");
    assert_mentions(&warnings, &[OLD_READING_WARNING]);

    folder.write("corrected.dualvol", version_2);
    let run = folder.run("export corrected.dualvol --mass M.mtx").exits(1);
    assert_mentions(&run.err, &["has no face"]);
}

#[test]
fn a_changed_piece_is_still_noticed() {
    let folder = copy_of_fixtures();
    folder.write("split_1.vtu", folder.text("split_1.vtu") + "\n");

    let run = folder.run("export split.dualvol --mass M.mtx").exits(1);

    assert_mentions(&run.err, &["has changed"]);
}

#[test]
fn a_file_that_only_the_corrected_reading_opens_gets_that() {
    let folder = copy_of_fixtures();
    folder.write("a.inp", folder.text("abbreviated.inp").replace("*ELEMENT", "*ELEM"));
    folder.write("a.dualvol", r#"{"dualvol_scene": 1, "scene": {"mesh": {"path": "a.inp"}}}"#);

    let run = folder.run("export a.dualvol --tet-centers tets.csv").exits(0);

    assert_eq!(run.err, "");
    assert_eq!(folder.text("tets.csv").lines().count(), 3);
}
