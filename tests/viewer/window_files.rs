//! Opening, saving and leaving in the real window.

use dualvol_test_support::{Folder, assert_mentions, repository};

use crate::desktop::Desktop;
use crate::window::{FRONT, offset};

#[test]
fn a_bad_file_gives_a_message_and_leaves_the_open_mesh() {
    let desktop = Desktop::open("builtin:tet");
    desktop.folder.write("flat.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    desktop.click("path");
    desktop.enter("flat.obj");
    desktop.until_notice("surface");
    let probe = desktop.settle();
    assert_eq!((&probe["scene"]["mesh"]["path"], &probe["status"]), (&"builtin:tet".into(), &"Exact".into()));

    desktop.folder.run("export builtin:grid:1 --mesh cube.msh").exits(0);
    desktop.key("ctrl+o");
    desktop.click("path prompt");
    desktop.enter("cube.msh");
    desktop.until("the cube is open", |probe| probe["scene"]["mesh"].to_string().contains("cube.msh"));
    assert!(desktop.folder.text("config/dualvol/recent.json").contains("cube.msh"));
}

#[test]
fn leaving_with_unsaved_nudges_asks_first() {
    let mut desktop = Desktop::open(&format!("{FRONT} --select 10"));
    desktop.drag("1", desktop.place("vertex handle", [0.5; 2]), [40.0, 0.0]);
    let moved = offset(&desktop.settle()["scene"], "10");
    desktop.click("Built-in");
    desktop.click("builtin ball");
    desktop.click("Stay");
    assert!(moved[0] > 0.0 && offset(&desktop.settle()["scene"], "10") == moved);

    desktop.key("ctrl+q");
    desktop.click("Save");
    desktop.click("path prompt");
    desktop.key("ctrl+a");
    desktop.send(&["type", "nudged"]);
    desktop.xdotool(&["key", "Return"]);
    assert!(desktop.has_quit());
    let saved: serde_json::Value = serde_json::from_str(&desktop.folder.text("nudged.dualvol")).unwrap();
    assert_eq!(offset(&saved["scene"], "10"), moved);
}

#[test]
fn the_nudged_mesh_is_exported_and_the_input_kept() {
    let folder = Folder::new();
    folder.run("export builtin:grid:1 --mesh cube.mesh").exits(0);
    let input = folder.text("cube.mesh");
    let desktop = Desktop::open_in(folder, "cube.mesh --move 7:0,0,0.3", 1);
    let export = |name: &str| {
        ["File", "Export", "Export Mesh", "path prompt"].into_iter().for_each(|widget| desktop.click(widget));
        desktop.enter(name);
    };
    export("cube.mesh");
    desktop.click("Keep");
    export("taller.vtu");
    desktop.until_notice("taller.vtu");
    let volume = desktop.folder.run("info taller.vtu --json").json()["volume"].as_f64().unwrap();
    assert!((volume - 1.1).abs() < 1e-12, "{volume}");
    assert_eq!(desktop.folder.text("cube.mesh"), input);
}

#[test]
fn an_exported_mesh_keeps_its_regions_and_fields_and_matrices_name_their_method() {
    let folder = Folder::new();
    for name in ["regions.mesh", "fields.vtu"] {
        folder.write(name, std::fs::read(repository().join("tests/formats/cases").join(name)).unwrap());
    }
    let desktop = Desktop::open_in(folder, "regions.mesh --method alexa --jitter 0.01 --show wireframe", 1);
    let export = |kind: &str, name: &str| {
        ["File", "Export", kind, "path prompt"].into_iter().for_each(|widget| desktop.click(widget));
        desktop.enter(name);
        desktop.until_notice(name);
    };
    let listed = |name: &str, key: &str| {
        desktop.folder.run(&format!("info {name} --json")).exits(0).json()[key].take()
    };
    export("Export Mesh", "regions.vtu");
    assert_eq!(listed("regions.vtu", "regions"), serde_json::json!({"1": 727, "2": 113}));
    export("Export Laplacian L", "L.mtx");
    assert_mentions(&desktop.folder.text("L.mtx")[..400], &["alexa", "regions.mesh", "nudged"]);

    desktop.click("path");
    desktop.enter("fields.vtu");
    desktop.until("the next mesh is open", |probe| probe["scene"]["mesh"].to_string().contains("fields.vtu"));
    export("Export Mesh", "again.vtu");
    assert_eq!(listed("again.vtu", "fields"), serde_json::json!(["potential", "conductivity"]));
}

#[test]
fn a_nudge_outlives_a_killed_process() {
    let mut desktop = Desktop::open(&format!("{FRONT} --select 10"));
    desktop.drag("1", desktop.place("vertex handle", [0.5; 2]), [40.0, 0.0]);
    let scene = desktop.settle()["scene"].take();
    let unsaved = desktop.folder.path("state/dualvol/unsaved");
    let files = || std::fs::read_dir(&unsaved).into_iter().flatten().map(|entry| entry.unwrap().path());
    let is_kept = |text: Vec<u8>| {
        serde_json::from_slice::<serde_json::Value>(&text).is_ok_and(|saved| saved["scene"] == scene)
    };
    let scenes = || files().filter(|path| path.extension().is_some_and(|extension| extension == "dualvol"));
    desktop
        .until("the nudge is on disk", |_| scenes().filter_map(|path| std::fs::read(path).ok()).any(is_kept));

    desktop.kill_and_start("builtin:tet");
    desktop.click("Restore");
    desktop.until("the scene is back", |probe| probe["scene"] == scene && probe["status"] == "Exact");
    desktop.key("ctrl+q");
    desktop.point_at(desktop.place("Discard", [0.5; 2]));
    desktop.xdotool(&["click", "1"]);
    assert!(desktop.has_quit() && offset(&scene, "10")[0] > 0.0);
    assert_eq!(files().count(), 0);
}

#[test]
fn a_lost_device_gives_a_message_and_keeps_the_scene() {
    let desktop = Desktop::open(&format!("{FRONT} --move 0:0.1,0,0"));
    let scene = desktop.scene();
    desktop.folder.write("probe.lose-device", "");
    desktop.point_at(desktop.place("picture", [0.5, 0.9]));
    desktop.until_notice("graphics device failed");
    let probe =
        desktop.until("the picture is back", |probe| probe["status"] == "Exact" && probe["idle"] == true);
    assert_eq!(probe["scene"], scene);
    // Only a picture that was really drawn can be picked from.
    desktop.click("picture");
    desktop.until("a cell is picked", |probe| probe["scene"]["view"]["selection"]["vertex"] == 10);
}

#[test]
fn the_window_fits_the_screen_and_opens_again_where_it_was() {
    let mut desktop = Desktop::open("builtin:tet");
    let geometry =
        |desktop: &Desktop| desktop.xdotool(&["search", "--class", "dualvol", "getwindowgeometry"]);
    assert_mentions(&geometry(&desktop), &["Position: 0,0", "1280x720"]);
    desktop.xdotool(&[
        "search",
        "--class",
        "dualvol",
        "windowsize",
        "--sync",
        "%1",
        "900",
        "600",
        "windowmove",
        "--sync",
        "%1",
        "120",
        "60",
    ]);
    let file = desktop.folder.path("config/dualvol/window.json");
    desktop.until("the place is kept", |_| {
        std::fs::read_to_string(&file).is_ok_and(|text| text.contains("120") && text.contains("900"))
    });
    desktop.kill_and_start("builtin:tet");
    assert_mentions(&geometry(&desktop), &["Position: 120,60", "900x600"]);
}

#[test]
fn presenting_asks_for_the_whole_screen_from_the_start_until_escape() {
    let desktop = Desktop::open("builtin:tet --present");
    assert!(desktop.probe()["widgets"]["slide's headline"].is_array());
    desktop.until("it fills the screen", |probe| probe["is_full_screen"] == true);
    desktop.send(&["key", "Escape"]);
    desktop.until("it ends", |probe| probe["is_full_screen"] == false);
}
