//! Tests of opening, saving, exporting, quitting and recovery in the real window.

use std::fs;
use std::path::{Path, PathBuf};

use dualvol_test_support::{Folder, assert_mentions, repository};
use serde_json::{Value, json};

use crate::commands::{info, read_scene};
use crate::desktop::{Desktop, LEFT_BUTTON};
use crate::window::{GRID_FROM_FRONT, vertex_offset};

/// Opens the grid, and drags vertex 10 to the right so that there is an unsaved nudge.
fn open_and_nudge() -> Desktop {
    let desktop = Desktop::open(&format!("{GRID_FROM_FRONT} --select 10"));
    desktop.drag(desktop.center_of("vertex handle"), [40.0, 0.0]);
    desktop
}

/// Chooses an item in the menu File > Export, and answers the prompt with a file name.
#[track_caller]
fn start_export(desktop: &Desktop, menu_item: &str, file_name: &str) {
    desktop.click("File");
    desktop.click("Export");
    desktop.click(menu_item);
    desktop.fill_in("path prompt", file_name);
}

/// Exports through the menu, and waits until a notice names the file.
#[track_caller]
fn export(desktop: &Desktop, menu_item: &str, file_name: &str) {
    start_export(desktop, menu_item, file_name);
    desktop.wait_for_notice(file_name);
}

#[track_caller]
fn wait_for_mesh(desktop: &Desktop, file_name: &str) {
    let description = format!("{file_name} is open");
    desktop.wait_until(&description, |probe| probe["scene"]["mesh"].to_string().contains(file_name));
}

#[test]
fn a_bad_file_gives_a_message_and_leaves_the_open_mesh() {
    let desktop = Desktop::open("builtin:tet");
    desktop.folder.write("flat.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");

    desktop.fill_in("path", "flat.obj");

    desktop.wait_for_notice("surface");
    let probe = desktop.wait_until_idle();
    assert_eq!(probe["scene"]["mesh"]["path"], "builtin:tet");
    assert_eq!(probe["status"], "Exact");

    // A good file still opens afterwards, and joins the recent files.
    desktop.folder.run("export builtin:grid:1 --mesh cube.msh").exits(0);
    desktop.press_key("ctrl+o");
    desktop.fill_in("path prompt", "cube.msh");
    wait_for_mesh(&desktop, "cube.msh");
    assert_mentions(&desktop.folder.text("config/dualvol/recent.json"), &["cube.msh"]);
}

#[test]
fn leaving_with_unsaved_nudges_asks_first() {
    let mut desktop = open_and_nudge();
    let offset = vertex_offset(&desktop.scene_when_idle(), 10);
    assert!(offset[0] > 0.0);

    // Opening another mesh asks, and staying keeps the nudge.
    desktop.click("Built-in");
    desktop.click("builtin ball");
    desktop.click("Stay");
    assert_eq!(vertex_offset(&desktop.scene_when_idle(), 10), offset);

    // Quitting asks too, and saving writes the nudge to a file.
    desktop.press_key("ctrl+q");
    desktop.click("Save");
    desktop.click("path prompt");
    desktop.press_key("ctrl+a");
    desktop.send(&["type", "nudged"]);
    // The viewer quits on this key, so there may be no next frame to wait for.
    desktop.xdotool(&["key", "Return"]);
    desktop.assert_quits();
    let saved = read_scene(&desktop.folder, "nudged.dualvol");
    assert_eq!(vertex_offset(&saved, 10), offset);
}

#[test]
fn the_nudged_mesh_is_exported_and_the_input_kept() {
    let folder = Folder::new();
    folder.run("export builtin:grid:1 --mesh cube.mesh").exits(0);
    let original_input = folder.text("cube.mesh");
    let desktop = Desktop::open_in(folder, "cube.mesh --move 7:0,0,0.3", 1);

    // The viewer asks before it overwrites its input.
    start_export(&desktop, "Export Mesh", "cube.mesh");
    desktop.click("Keep");
    export(&desktop, "Export Mesh", "taller.vtu");

    let volume = info(&desktop.folder, "taller.vtu")["volume"].as_f64().unwrap();
    assert!((volume - 1.1).abs() < 1e-12, "{volume}");
    assert_eq!(desktop.folder.text("cube.mesh"), original_input);
}

#[test]
fn an_exported_mesh_keeps_its_regions_and_fields_and_matrices_name_their_method() {
    let folder = Folder::new();
    let cases = repository().join("tests/formats/cases");
    for name in ["regions.mesh", "fields.vtu"] {
        folder.write(name, fs::read(cases.join(name)).unwrap());
    }
    let desktop = Desktop::open_in(folder, "regions.mesh --method alexa --jitter 0.01 --show wireframe", 1);

    export(&desktop, "Export Mesh", "regions.vtu");
    assert_eq!(info(&desktop.folder, "regions.vtu")["regions"], json!({"1": 727, "2": 113}));

    export(&desktop, "Export Laplacian L", "L.mtx");
    let matrix = desktop.folder.text("L.mtx");
    let header = &matrix[..400];
    assert_mentions(header, &["alexa", "regions.mesh", "nudged"]);

    desktop.fill_in("path", "fields.vtu");
    wait_for_mesh(&desktop, "fields.vtu");
    export(&desktop, "Export Mesh", "again.vtu");
    assert_eq!(info(&desktop.folder, "again.vtu")["fields"], json!(["potential", "conductivity"]));
}

/// Every file in the viewer's autosave folder, which may not exist yet.
fn autosave_files(desktop: &Desktop) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(desktop.folder.path("state/dualvol/unsaved")) else {
        return Vec::new();
    };
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// Whether a file is a complete `.dualvol` file that holds this scene.
fn holds_scene(path: &Path, scene: &Value) -> bool {
    if path.extension().is_none_or(|extension| extension != "dualvol") {
        return false;
    }
    let Ok(bytes) = fs::read(path) else {
        return false;
    };
    serde_json::from_slice::<Value>(&bytes).is_ok_and(|file| file["scene"] == *scene)
}

#[test]
fn a_nudge_outlives_a_killed_process() {
    let mut desktop = open_and_nudge();
    let scene = desktop.scene_when_idle();
    assert!(vertex_offset(&scene, 10)[0] > 0.0);
    desktop.wait_until("the nudge is on disk", |_| {
        autosave_files(&desktop).iter().any(|path| holds_scene(path, &scene))
    });

    desktop.kill_and_restart("builtin:tet");
    desktop.click("Restore");
    desktop.wait_until("the scene is back", |probe| probe["scene"] == scene && probe["status"] == "Exact");

    // Discarding the nudge on the way out removes its autosave.
    desktop.press_key("ctrl+q");
    desktop.move_pointer_to(desktop.center_of("Discard"));
    // The viewer quits on this click, so there may be no next frame to wait for.
    desktop.xdotool(&["click", LEFT_BUTTON]);
    desktop.assert_quits();
    let leftovers = autosave_files(&desktop);
    assert!(leftovers.is_empty(), "{leftovers:?}");
}

#[test]
fn a_lost_device_gives_a_message_and_keeps_the_scene() {
    let desktop = Desktop::open(&format!("{GRID_FROM_FRONT} --move 0:0.1,0,0"));
    let scene = desktop.scene();

    // This file makes the viewer destroy its GPU device in the next frame, and moving the pointer causes one.
    desktop.folder.write("probe.lose-device", "");
    desktop.move_pointer_to(desktop.position_in("picture", [0.5, 0.9]));

    desktop.wait_for_notice("graphics device failed");
    let is_drawn = |probe: &Value| probe["status"] == "Exact" && probe["idle"] == true;
    let probe = desktop.wait_until("the picture is back", is_drawn);
    assert_eq!(probe["scene"], scene);

    // Only a picture that was really drawn can be picked from.
    desktop.click("picture");
    desktop.wait_until("a cell is picked", |probe| probe["scene"]["view"]["selection"]["vertex"] == 10);
}

#[test]
fn the_window_fits_the_screen_and_opens_again_where_it_was() {
    let mut desktop = Desktop::open("builtin:tet");
    assert_mentions(&desktop.window_command("getwindowgeometry"), &["Position: 0,0", "1280x720"]);

    // To xdotool, %1 is the first window that its search found.
    desktop.window_command("windowsize --sync %1 900 600 windowmove --sync %1 120 60");
    let settings = desktop.folder.path("config/dualvol/window.json");
    desktop.wait_until("the position and size are saved", |_| {
        fs::read_to_string(&settings).is_ok_and(|text| text.contains("120") && text.contains("900"))
    });
    desktop.kill_and_restart("builtin:tet");

    assert_mentions(&desktop.window_command("getwindowgeometry"), &["Position: 120,60", "900x600"]);
}

#[test]
fn presenting_asks_for_the_whole_screen_from_the_start_until_escape() {
    let desktop = Desktop::open("builtin:tet --present");
    assert!(desktop.probe()["widgets"]["slide's headline"].is_array());
    desktop.wait_until("the window fills the screen", |probe| probe["is_full_screen"] == true);

    desktop.send(&["key", "Escape"]);

    desktop.wait_until("the slide show ends", |probe| probe["is_full_screen"] == false);
}
