//! Tests of looking at a mesh and nudging it in the real window.

use std::thread;
use std::time::Duration;

use dualvol_test_support::Folder;
use serde_json::{Value, json};

use crate::commands::read_png;
use crate::desktop::{Desktop, LEFT_BUTTON, WHEEL_DOWN, WHEEL_UP};
use crate::image::{Image, WHITE, is_crimson};

/// Arguments that show the front face of `grid:2`, with vertex 10 in its middle. Right is x and up is z.
pub const GRID_FROM_FRONT: &str = "builtin:grid:2 --view front --orthographic";

/// How far a scene moves a vertex. The offset is zero if the scene has no move for it.
pub fn vertex_offset(scene: &Value, vertex: usize) -> [f64; 3] {
    let offset = &scene["nudges"]["moves"][vertex.to_string()];
    serde_json::from_value(offset.clone()).unwrap_or_default()
}

/// Clicks the screenshot button, waits until the file of this name is announced, and reads it.
#[track_caller]
fn take_screenshot(desktop: &Desktop, expected_name: &str) -> Image {
    desktop.click("Screenshot button");
    desktop.wait_for_notice(expected_name);
    read_png(&desktop.folder, expected_name)
}

#[track_caller]
fn wait_for_method(desktop: &Desktop, method: &str) {
    desktop.wait_until("the method changes", |probe| probe["scene"]["method"] == method);
}

#[track_caller]
fn wait_for_selection(desktop: &Desktop, selection: Value) {
    desktop.wait_until("the selection changes", |probe| probe["scene"]["view"]["selection"] == selection);
}

#[test]
fn a_change_of_method_shows_in_the_screenshot() {
    let desktop = Desktop::open("");
    assert_eq!(desktop.probe()["status"], "Exact");

    let optimized = take_screenshot(&desktop, "heart-001.png");
    let [left, top, right, bottom] = desktop.wait_for_widget("picture");
    assert_eq!(optimized.size, [(right - left) as usize, (bottom - top) as usize]);
    assert_eq!(optimized.at(0.0, 0.5), WHITE);
    assert_eq!(optimized.fraction(is_crimson), 0.0);
    assert!(optimized.coverage() > 0.2);

    desktop.click("circumcentric");
    wait_for_method(&desktop, "circumcentric");
    let circumcentric = take_screenshot(&desktop, "heart-002.png");
    assert!(circumcentric.fraction(is_crimson) > 0.003);
}

#[test]
fn a_click_counts_after_the_pointer_has_rested() {
    let desktop = Desktop::open(GRID_FROM_FRONT);
    desktop.move_pointer_to(desktop.center_of("alexa"));
    desktop.wait_until_idle();

    // The pointer rests for longer than egui lets a click last. The release then comes in a frame of its
    // own, as it does when a user clicks.
    desktop.xdotool(&["sleep", "3", "mousedown", LEFT_BUTTON, "sleep", "0.1", "mouseup", LEFT_BUTTON]);

    wait_for_method(&desktop, "alexa");
}

#[test]
fn a_dragged_vertex_follows_the_pointer_and_can_be_undone() {
    let desktop = Desktop::open(GRID_FROM_FRONT);
    let [start_x, start_y] = desktop.center_of("picture");
    desktop.click_at([start_x, start_y]);
    wait_for_selection(&desktop, json!({"vertex": 10}));
    let camera = desktop.scene_when_idle()["camera"].take();

    // The vertex's own handle moves it in the plane of the screen, and the camera stays still.
    desktop.drag(desktop.center_of("vertex handle"), [60.0, -40.0]);
    let probe = desktop.wait_until_idle();
    let dragged = vertex_offset(&probe["scene"], 10);
    let [dragged_x, dragged_y, dragged_z] = dragged;
    let [handle_x, handle_y] = desktop.center_of("vertex handle");
    assert!(dragged_x > 0.05, "{dragged:?}");
    assert!((dragged_z / dragged_x - 40.0 / 60.0).abs() < 0.02, "{dragged:?}");
    assert!(dragged_y.abs() < 1e-9, "{dragged:?}");
    assert!((handle_x - start_x - 60.0).abs() < 2.0);
    assert!((handle_y - start_y + 40.0).abs() < 2.0);
    assert_eq!(probe["status"], "Exact");
    assert_eq!(probe["scene"]["camera"], camera);

    // An axis's handle moves it only along that axis, even in a diagonal drag.
    desktop.drag(desktop.center_of("x handle"), [-30.0, 30.0]);
    let [slid_x, _, slid_z] = vertex_offset(&desktop.scene_when_idle(), 10);
    assert!(slid_x < dragged_x - 0.02, "{slid_x} after {dragged:?}");
    assert!((slid_z - dragged_z).abs() < 1e-9, "{slid_z} after {dragged:?}");

    // Each drag is one step of the history.
    let unmoved = [0.0; 3];
    for (button, expected) in [("Undo", dragged), ("Undo", unmoved), ("Redo", dragged), ("Reset", unmoved)] {
        desktop.click(button);
        desktop.wait_until(button, |probe| vertex_offset(&probe["scene"], 10) == expected);
    }
}

#[test]
fn a_typed_move_stops_before_it_inverts_a_tet() {
    let desktop = Desktop::open(GRID_FROM_FRONT);
    desktop.fill_in("index", "13");

    desktop.fill_in("Offset x", "7");

    desktop.wait_for_notice("stopped short");
    // Vertex 13 is the centre of the cube, and its neighbour along x is 0.5 away.
    let [offset_x, _, _] = vertex_offset(&desktop.scene_when_idle(), 13);
    assert!((0.4..0.5).contains(&offset_x), "{offset_x}");
    desktop.wait_for_widget("Mass of vertex 13");
}

#[test]
fn the_wheel_scrolls_a_panel_and_zooms_only_the_picture() {
    let desktop = Desktop::open("builtin:grid:2 --select 13");
    let camera = desktop.scene()["camera"].take();
    let [_, top_before, _, _] = desktop.wait_for_widget("index");

    // Over a panel, the wheel scrolls it and leaves the camera alone.
    desktop.move_pointer_to(desktop.position_in("right panel", [0.02, 0.5]));
    desktop.send(&["click", WHEEL_DOWN]);
    desktop.wait_until("the panel scrolls", |probe| {
        let top = probe["widgets"]["index"][1].as_f64();
        top < Some(top_before - 10.0)
    });
    assert_eq!(desktop.scene_when_idle()["camera"], camera);

    // Over the picture, the wheel zooms.
    let corner = desktop.position_in("picture", [0.05, 0.05]);
    desktop.move_pointer_to(corner);
    desktop.send(&["click", WHEEL_UP]);
    desktop.wait_until("the picture zooms", |probe| probe["scene"]["camera"]["framing"].is_object());

    // A drag of 100 points orbits by 35°, from the default azimuth of 28°.
    desktop.drag(corner, [100.0, 0.0]);
    let azimuth = desktop.scene_when_idle()["camera"]["azimuth"].as_f64().unwrap();
    assert!((azimuth - (28.0 - 35.0)).abs() < 1.0, "{azimuth}");

    desktop.press_key("f");
    desktop.wait_until("the mesh is framed", |probe| probe["scene"]["camera"]["framing"].is_null());
}

#[test]
fn an_idle_window_runs_no_frames() {
    let desktop = Desktop::open("builtin:grid:2 --select 13");
    for widget in ["picture", "alexa"] {
        desktop.move_pointer_to(desktop.center_of(widget));

        desktop.wait_until("the frames stop", |before| {
            thread::sleep(Duration::from_secs(2));
            before["idle"] == true && desktop.probe()["frame"] == before["frame"]
        });
    }
}

#[test]
fn picking_finds_what_is_drawn_behind_a_clip_and_nothing_in_a_gap() {
    let desktop = Desktop::open(&format!("{GRID_FROM_FRONT} --cut-position 0.6 --explode 0.5"));

    // The clip removes the front cells, and so uncovers the one in the centre of the cube.
    desktop.click("picture");
    wait_for_selection(&desktop, json!({"vertex": 13}));

    // This position is in a gap between the exploded cells.
    desktop.click_at(desktop.position_in("picture", [0.28, 0.5]));
    wait_for_selection(&desktop, Value::Null);

    desktop.click("cell");
    let probe = desktop.wait_until("the worst cell is alone", |probe| probe["scene"]["view"]["isolate"] == 0);
    assert!(probe["scene"]["view"]["selection"]["vertex"].is_u64());
}

#[test]
fn a_slow_solve_can_be_cancelled_and_is_then_no_final_picture() {
    let desktop = Desktop::open("builtin:shell:4 --method barycentric --solver clarabel --cut-depth 9");
    desktop.click("optimized");

    desktop.click("Cancel");
    desktop.wait_for_widget("Resume");
    assert_eq!(desktop.wait_until_idle()["status"], "Preview: not yet the optimum");

    desktop.click("alexa");
    desktop.wait_until("the next method is done", |probe| probe["status"] == "Exact");
}

#[test]
fn a_lesson_plays_from_the_menu_at_twice_the_scale() {
    let desktop = Desktop::open_in(Folder::new(), "builtin:tet", 2);

    desktop.click("Lessons");
    desktop.click("morph");
    desktop.click("Play");

    let first_mesh = desktop.scene()["mesh"].take();
    desktop.wait_until("the tet morphs", |probe| probe["scene"]["mesh"] != first_mesh);
    assert_eq!(desktop.scene()["compare"].as_array().unwrap().len(), 3);
}
