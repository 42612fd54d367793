//! Scenes in files and in PNGs.

use dualvol_test_support::{Folder, assert_mentions, repository};
use serde_json::Value;

use crate::image::{Image, render};

fn assert_holds(whole: &Value, part: &Value, place: &str) {
    match part.as_object() {
        Some(fields) => fields.iter().for_each(|(key, value)| assert_holds(&whole[key], value, key)),
        None => assert_eq!(whole, part, "{place}"),
    }
}

/// A mesh and a scene in two subfolders of `paper`.
fn project() -> Folder {
    let folder = Folder::new();
    folder.write("paper/meshes/notes.txt", "");
    folder.write("paper/figures/notes.txt", "");
    folder.run("export builtin:grid:2 --mesh paper/meshes/cube.mesh").exits(0);
    let flags = "--jitter 0.1 --size 200x150 --save-scene paper/figures/cube.dualvol";
    folder.run(&format!("render paper/meshes/cube.mesh {flags} -o paper/figures/cube.png")).exits(0);
    folder
}

/// Never remake these fixtures: they stand for what users have saved.
#[test]
fn version_1_files_open_whole() {
    let folder = Folder::new();
    let fixture = |name: &str| repository().join("tests/viewer/fixtures/version-1").join(name);
    for name in ["block.mesh", "block.dualvol", "block.png", "heart.png"] {
        folder.write(name, std::fs::read(fixture(name)).unwrap());
    }
    let saved: Value = serde_json::from_str(&folder.text("block.dualvol")).unwrap();
    for (input, picture) in
        [("block.dualvol", "block.png"), ("block.png", "block.png"), ("heart.png", "heart.png")]
    {
        folder.run(&format!("render {input} -o again.png --save-scene again.dualvol")).exits(0);
        // Graphics drivers differ in the pixels along edges.
        let difference = Image::read(&folder.path("again.png")).difference(&Image::read(&fixture(picture)));
        assert!(difference < 0.01, "{input}: {difference}");
        if picture == "block.png" {
            let mut again: Value = serde_json::from_str(&folder.text("again.dualvol")).unwrap();
            // These are measured anew; the picture shows that they were read.
            again["scene"]["view"]["eigenvector"]["samples"] =
                saved["scene"]["view"]["eigenvector"]["samples"].clone();
            assert_holds(&again["scene"], &saved["scene"], "scene");
        }
    }
}

#[test]
fn a_png_makes_the_same_figure_again() {
    let folder = Folder::new();
    for flags in [
        "builtin:ball --compare alexa,optimized --show mass --cut plane --theme dark --jitter 0.1 --seed 7",
        "builtin:grid:3 --mode 3 --move 21:0.05,0,0.02 --layers edges,ghost --angles 100,-10 --transparent",
        "builtin:grid:3 --mode 4",
    ] {
        folder.run(&format!("render {flags} --size 301x199 -o first.png")).exits(0);
        folder.run("render first.png -o second.png").exits(0);
        let [first, second] = ["first.png", "second.png"].map(|name| Image::read(&folder.path(name)));
        assert!(first == second && first.size == [301, 199], "{flags}");
    }
}

#[test]
fn flags_override_the_scene_and_leave_the_rest() {
    let folder = Folder::new();
    folder
        .run("render builtin:grid:2 --method alexa --jitter 0.1 --transparent -o first.png --size 64x64")
        .exits(0);
    let overridden = render(&folder, "first.png --method barycentric --transparent=false");
    assert!(overridden == render(&folder, "builtin:grid:2 --method barycentric --jitter 0.1"));
}

#[test]
fn the_numeric_commands_take_a_scene_s_nudges_and_method() {
    let folder = Folder::new();
    folder.run("render builtin:grid:2 --method alexa --jitter 0.1 -o cube.png --size 64x64").exits(0);
    let checked = &folder.run("check cube.png --json").exits(0).json()[0];
    assert_eq!((&checked["method"], &checked["symmetric"]), (&"alexa".into(), &false.into()));
    assert_ne!(folder.run("info cube.png --json").json()["volume"], 1.0);
}

#[test]
fn a_project_folder_can_be_moved() {
    let folder = project();
    std::fs::rename(folder.path("paper"), folder.path("moved")).unwrap();
    let original = Image::read(&folder.path("moved/figures/cube.png"));
    for input in ["moved/figures/cube.dualvol", "moved/figures/cube.png"] {
        assert!(render(&folder, &format!("{input} --size 200x150")) == original, "{input}");
    }
}

#[test]
fn a_changed_or_missing_mesh_is_named_and_can_be_replaced() {
    let folder = project();
    let again = "render paper/figures/cube.png -o out.png";
    folder.run("export builtin:grid:3 --mesh paper/meshes/cube.mesh").exits(0);
    assert_mentions(&folder.run(again).exits(1).err, &["cube.mesh", "has changed", "--use-mesh"]);
    std::fs::rename(folder.path("paper/meshes/cube.mesh"), folder.path("finer.mesh")).unwrap();
    assert_mentions(&folder.run(again).exits(1).err, &["cube.mesh", "is missing"]);
    let replaced = render(&folder, "paper/figures/cube.png --use-mesh finer.mesh");
    assert!(replaced == render(&folder, "builtin:grid:3 --jitter 0.1"));
}

#[test]
fn scenes_that_cannot_be_read_say_why() {
    let folder = project();
    let scene = folder.text("paper/figures/cube.dualvol");
    folder.write("newer.dualvol", scene.replace("\"dualvol_scene\": 3", "\"dualvol_scene\": 4"));
    folder.write("short.png", &std::fs::read(folder.path("paper/figures/cube.png")).unwrap()[..200]);
    let mut plain = Vec::new();
    png::Encoder::new(&mut plain, 1, 1).write_header().unwrap().write_image_data(&[0]).unwrap();
    folder.write("plain.png", plain);
    for (input, cause) in
        [("newer.dualvol", "version 4"), ("short.png", "damaged"), ("plain.png", "holds no scene")]
    {
        assert_mentions(&folder.run(&format!("render {input} -o out.png")).exits(1).err, &[input, cause]);
    }
}

#[test]
fn an_input_is_replaced_only_when_asked() {
    let folder = project();
    let again = "render paper/figures/cube.png --size 50x40 -o paper/figures/cube.png";
    assert_mentions(&folder.run(again).exits(1).err, &["--force"]);
    folder.run(&format!("{again} --force")).exits(0);
    assert_eq!(Image::read(&folder.path("paper/figures/cube.png")).size, [50, 40]);
}

/// `figures` are one picture: a scene file, a PNG, and any other carriers of that scene.
fn assert_open_whole(version: &str, mesh: &str, figures: &[&str]) {
    let folder = Folder::new();
    let fixture = |name: &str| repository().join("tests/viewer/fixtures").join(version).join(name);
    for name in figures.iter().chain([&mesh]) {
        folder.write(name, std::fs::read(fixture(name)).unwrap());
    }
    let saved: Value = serde_json::from_str(&folder.text(figures[0])).unwrap();
    for input in figures {
        folder.run(&format!("render {input} -o again.png --save-scene again.dualvol")).exits(0);
        let difference =
            Image::read(&folder.path("again.png")).difference(&Image::read(&fixture(figures[1])));
        assert!(difference < 0.01, "{input}: {difference}");
        let again: Value = serde_json::from_str(&folder.text("again.dualvol")).unwrap();
        assert_holds(&again["scene"], &saved["scene"], "scene");
    }
}

/// Never remake these fixtures either.
#[test]
fn version_2_files_open_whole() {
    assert_open_whole("version-2", "apart.mesh", &["welded.dualvol", "welded.png"]);
}

/// Nor these.
#[test]
fn version_3_files_open_whole() {
    assert_open_whole("version-3", "slabs.vtk", &["slabs.dualvol", "slabs.png", "slabs.svg"]);
}

#[test]
fn a_scene_remembers_its_weld_for_every_command() {
    let folder = Folder::new();
    folder.write(
        "apart.mesh",
        std::fs::read(repository().join("tests/viewer/fixtures/version-2/apart.mesh")).unwrap(),
    );
    let (apart, welded) =
        (render(&folder, "apart.mesh"), render(&folder, "apart.mesh --weld --save-scene welded.dualvol"));
    assert!(welded.difference(&apart) > 0.05 && render(&folder, "welded.dualvol") == welded);
    assert!(render(&folder, "welded.dualvol --weld=false") == apart);
    let faces = |input: &str| folder.run(&format!("info {input} --json")).exits(0).json()["faces"].as_u64();
    assert_eq!([faces("apart.mesh"), faces("welded.dualvol")], [Some(24), Some(18)]);

    render(&folder, "apart.mesh --move 0:0.1,0,0 --save-scene nudged.dualvol");
    assert_mentions(
        &folder.run("render nudged.dualvol --weld -o out.png").exits(1).err,
        &["nudges", "--weld"],
    );
}
