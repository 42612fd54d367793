//! Opening, saving and leaving in the real window.

use crate::common::Folder;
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
