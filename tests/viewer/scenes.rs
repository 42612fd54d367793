//! Tests of saving a scene, in a `.dualvol` file or inside a PNG, and of opening it again.

use std::fs;

use dualvol_test_support::{Folder, assert_mentions};

use crate::commands::{info, read_png, render, render_error};
use crate::scene_versions::folder_with_fixtures;

/// A folder that holds a mesh in `paper/meshes`, and a scene file and a PNG of it in `paper/figures`.
fn folder_with_paper() -> Folder {
    let folder = Folder::new();
    // Writing these files creates the subfolders.
    folder.write("paper/meshes/notes.txt", "");
    folder.write("paper/figures/notes.txt", "");

    folder.run("export builtin:grid:2 --mesh paper/meshes/cube.mesh").exits(0);
    let flags = "--jitter 0.1 --size 200x150 --save-scene paper/figures/cube.dualvol";
    folder.run(&format!("render paper/meshes/cube.mesh {flags} -o paper/figures/cube.png")).exits(0);
    folder
}

#[test]
fn a_png_makes_the_same_figure_again() {
    let folder = Folder::new();
    let scenes = [
        "builtin:ball --compare alexa,optimized --show mass --cut plane --theme dark --jitter 0.1 --seed 7",
        "builtin:grid:3 --mode 3 --move 21:0.05,0,0.02 --layers edges,ghost --angles 100,-10 --transparent",
        "builtin:grid:3 --mode 4",
    ];
    for scene in scenes {
        folder.run(&format!("render {scene} --size 301x199 -o first.png")).exits(0);

        folder.run("render first.png -o second.png").exits(0);

        let first = read_png(&folder, "first.png");
        let second = read_png(&folder, "second.png");
        assert!(first == second, "{scene}");
        assert_eq!(first.size, [301, 199], "{scene}");
    }
}

#[test]
fn flags_override_the_scene_and_leave_the_rest() {
    let folder = Folder::new();
    let scene = "builtin:grid:2 --method alexa --jitter 0.1 --transparent";
    folder.run(&format!("render {scene} -o first.png --size 64x64")).exits(0);

    let overridden = render(&folder, "first.png --method barycentric --transparent=false");

    let expected = render(&folder, "builtin:grid:2 --method barycentric --jitter 0.1");
    assert!(overridden == expected);
}

#[test]
fn the_numeric_commands_take_a_scene_s_nudges_and_method() {
    let folder = Folder::new();
    folder.run("render builtin:grid:2 --method alexa --jitter 0.1 -o cube.png --size 64x64").exits(0);

    let reports = folder.run("check cube.png --json").exits(0).json();
    assert_eq!(reports[0]["method"], "alexa");
    assert_eq!(reports[0]["symmetric"], false);

    // Without the jitter, the volume would be that of the unit cube.
    assert_ne!(info(&folder, "cube.png")["volume"], 1.0);
}

#[test]
fn a_project_folder_can_be_moved() {
    let folder = folder_with_paper();

    fs::rename(folder.path("paper"), folder.path("moved")).unwrap();

    let original = read_png(&folder, "moved/figures/cube.png");
    for input in ["moved/figures/cube.dualvol", "moved/figures/cube.png"] {
        let reopened = render(&folder, &format!("{input} --size 200x150"));
        assert!(reopened == original, "{input}");
    }
}

#[test]
fn a_changed_or_missing_mesh_is_named_and_can_be_replaced() {
    let folder = folder_with_paper();
    let figure = "paper/figures/cube.png";

    folder.run("export builtin:grid:3 --mesh paper/meshes/cube.mesh").exits(0);
    assert_mentions(&render_error(&folder, figure), &["cube.mesh", "has changed", "--use-mesh"]);

    fs::rename(folder.path("paper/meshes/cube.mesh"), folder.path("finer.mesh")).unwrap();
    assert_mentions(&render_error(&folder, figure), &["cube.mesh", "is missing"]);

    let replaced = render(&folder, &format!("{figure} --use-mesh finer.mesh"));
    let expected = render(&folder, "builtin:grid:3 --jitter 0.1");
    assert!(replaced == expected);
}

/// A valid PNG of one black pixel.
fn png_without_a_scene() -> Vec<u8> {
    let mut bytes = Vec::new();
    png::Encoder::new(&mut bytes, 1, 1).write_header().unwrap().write_image_data(&[0]).unwrap();
    bytes
}

#[test]
fn scenes_that_cannot_be_read_say_why() {
    let folder = folder_with_paper();
    let scene = folder.text("paper/figures/cube.dualvol");
    folder.write("newer.dualvol", scene.replace("\"dualvol_scene\": 4", "\"dualvol_scene\": 5"));
    let figure = fs::read(folder.path("paper/figures/cube.png")).unwrap();
    folder.write("short.png", &figure[..200]);
    folder.write("plain.png", png_without_a_scene());

    let cases = [("newer.dualvol", "version 5"), ("short.png", "damaged"), ("plain.png", "holds no scene")];
    for (input, cause) in cases {
        assert_mentions(&render_error(&folder, input), &[input, cause]);
    }
}

#[test]
fn an_input_is_replaced_only_when_asked() {
    let folder = folder_with_paper();
    let overwrite = "render paper/figures/cube.png --size 50x40 -o paper/figures/cube.png";

    let message = folder.run(overwrite).exits(1).err;
    assert_mentions(&message, &["--force"]);

    folder.run(&format!("{overwrite} --force")).exits(0);
    assert_eq!(read_png(&folder, "paper/figures/cube.png").size, [50, 40]);
}

#[test]
fn a_scene_remembers_its_weld_for_every_command() {
    let folder = folder_with_fixtures("version-2", &["apart.mesh"]);
    let apart = render(&folder, "apart.mesh");

    let welded = render(&folder, "apart.mesh --weld --save-scene welded.dualvol");

    assert!(welded.difference(&apart) > 0.05);
    assert!(render(&folder, "welded.dualvol") == welded);
    assert!(render(&folder, "welded.dualvol --weld=false") == apart);
    assert_eq!(info(&folder, "apart.mesh")["faces"].as_u64(), Some(24));
    assert_eq!(info(&folder, "welded.dualvol")["faces"].as_u64(), Some(18));

    // Welding renumbers the vertices, so it is refused for a scene that has nudges.
    render(&folder, "apart.mesh --move 0:0.1,0,0 --save-scene nudged.dualvol");
    assert_mentions(&render_error(&folder, "nudged.dualvol --weld"), &["nudges", "--weld"]);
}
