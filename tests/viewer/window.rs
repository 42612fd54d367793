//! Looking and nudging in the real window.

use std::time::Duration;

use dualvol_test_support::Folder;
use serde_json::{Value, json};

use crate::desktop::Desktop;
use crate::image::{Image, WHITE, is_alarm};

/// The front face of `grid:2`, with vertex 10 in its middle. Right is x and up is z.
pub const FRONT: &str = "builtin:grid:2 --view front --orthographic";

pub fn offset(scene: &Value, vertex: &str) -> [f64; 3] {
    serde_json::from_value(scene["nudges"]["moves"][vertex].clone()).unwrap_or_default()
}

#[test]
fn a_change_of_method_shows_in_the_screenshot() {
    let desktop = Desktop::open("");
    let screenshot = |name: &str| {
        desktop.click("Screenshot button");
        desktop.until_notice(name);
        Image::read(&desktop.folder.path(name))
    };
    assert_eq!(desktop.probe()["status"], "Exact");
    let optimized = screenshot("heart-001.png");
    let [left, top, right, bottom] = desktop.corners("picture");
    assert_eq!(optimized.size, [(right - left) as usize, (bottom - top) as usize]);
    assert_eq!((optimized.at(0.0, 0.5), optimized.share(is_alarm)), (WHITE, 0.0));
    assert!(optimized.coverage() > 0.2);

    desktop.click("circumcentric");
    desktop.until("the method changes", |probe| probe["scene"]["method"] == "circumcentric");
    assert!(screenshot("heart-002.png").share(is_alarm) > 0.003);
}

#[test]
fn a_click_counts_after_the_pointer_has_rested() {
    let desktop = Desktop::open(FRONT);
    desktop.point_at(desktop.place("alexa", [0.5; 2]));
    desktop.settle();
    // Longer than egui lets a click last, and with the release in a frame of its own, as a hand gives it.
    desktop.xdotool(&["sleep", "3", "mousedown", "1", "sleep", "0.1", "mouseup", "1"]);
    desktop.until("the method changes", |probe| probe["scene"]["method"] == "alexa");
}

#[test]
fn a_dragged_vertex_follows_the_pointer_and_can_be_undone() {
    let desktop = Desktop::open(FRONT);
    let middle = desktop.place("picture", [0.5; 2]);
    desktop.click_at(middle);
    desktop
        .until("the cell is selected", |probe| probe["scene"]["view"]["selection"] == json!({"vertex": 10}));
    let camera = desktop.settle()["scene"]["camera"].take();

    desktop.drag("1", desktop.place("vertex handle", [0.5; 2]), [60.0, -40.0]);
    let probe = desktop.settle();
    let (moved, handle) = (offset(&probe["scene"], "10"), desktop.place("vertex handle", [0.5; 2]));
    assert!(
        moved[0] > 0.05 && (moved[2] / moved[0] - 40.0 / 60.0).abs() < 0.02 && moved[1].abs() < 1e-9,
        "{moved:?}"
    );
    assert!((handle[0] - middle[0] - 60.0).abs() < 2.0 && (handle[1] - middle[1] + 40.0).abs() < 2.0);
    assert_eq!((&probe["status"], &probe["scene"]["camera"]), (&"Exact".into(), &camera));

    desktop.drag("1", desktop.place("x handle", [0.5; 2]), [-30.0, 30.0]);
    let slid = offset(&desktop.settle()["scene"], "10");
    assert!(slid[0] < moved[0] - 0.02 && (slid[2] - moved[2]).abs() < 1e-9, "{slid:?}");

    for (step, expected) in [("Undo", moved), ("Undo", [0.0; 3]), ("Redo", moved), ("Reset", [0.0; 3])] {
        desktop.click(step);
        desktop.until(step, |probe| offset(&probe["scene"], "10") == expected);
    }
}

#[test]
fn a_typed_move_stops_before_it_inverts_a_tet() {
    let desktop = Desktop::open(FRONT);
    desktop.click("index");
    desktop.enter("13");
    desktop.click("Offset x");
    desktop.enter("7");
    desktop.until_notice("stopped short");
    let moved = offset(&desktop.settle()["scene"], "13");
    assert!((0.4..0.5).contains(&moved[0]), "{moved:?}");
    desktop.corners("Mass of vertex 13");
}

#[test]
fn the_wheel_scrolls_a_panel_and_zooms_only_the_picture() {
    let desktop = Desktop::open("builtin:grid:2 --select 13");
    let (camera, plot) = (desktop.scene()["camera"].take(), desktop.corners("index"));
    desktop.point_at(desktop.place("right panel", [0.02, 0.5]));
    desktop.send(&["click", "5"]);
    desktop.until("the panel scrolls", |probe| probe["widgets"]["index"][1].as_f64() < Some(plot[1] - 10.0));
    assert_eq!(desktop.settle()["scene"]["camera"], camera);

    let corner = desktop.place("picture", [0.05, 0.05]);
    desktop.point_at(corner);
    desktop.send(&["click", "4"]);
    desktop.until("the picture zooms", |probe| probe["scene"]["camera"]["framing"].is_object());
    desktop.drag("1", corner, [100.0, 0.0]);
    assert!((desktop.settle()["scene"]["camera"]["azimuth"].as_f64().unwrap() - (28.0 - 35.0)).abs() < 1.0);
    desktop.key("f");
    desktop.until("the mesh is framed", |probe| probe["scene"]["camera"]["framing"].is_null());
}

#[test]
fn an_idle_window_runs_no_frames() {
    let desktop = Desktop::open("builtin:grid:2 --select 13");
    for widget in ["picture", "alexa"] {
        desktop.point_at(desktop.place(widget, [0.5; 2]));
        desktop.until("the frames stop", |before| {
            std::thread::sleep(Duration::from_secs(2));
            before["idle"] == true && desktop.probe()["frame"] == before["frame"]
        });
    }
}

#[test]
fn picking_finds_what_is_drawn_behind_a_cut_and_nothing_in_a_gap() {
    let desktop = Desktop::open(&format!("{FRONT} --cut-position 0.6 --explode 0.5"));
    let select = |place: [f64; 2], expected: Value| {
        desktop.click_at(desktop.place("picture", place));
        desktop.until("the selection changes", |probe| probe["scene"]["view"]["selection"] == expected);
    };
    select([0.5, 0.5], json!({"vertex": 13}));
    select([0.28, 0.5], Value::Null);
    desktop.click("cell");
    let probe = desktop.until("the worst cell is alone", |probe| probe["scene"]["view"]["isolate"] == 0);
    assert!(probe["scene"]["view"]["selection"]["vertex"].is_u64());
}

#[test]
fn a_slow_solve_can_be_cancelled_and_is_then_no_final_picture() {
    let desktop = Desktop::open("builtin:shell:4 --method barycentric --solver clarabel --cut-depth 9");
    desktop.click("optimized");
    desktop.click("Cancel");
    desktop.corners("Resume");
    assert_eq!(desktop.settle()["status"], "Preview: not yet the optimum");
    desktop.click("alexa");
    desktop.until("the next method is done", |probe| probe["status"] == "Exact");
}

#[test]
fn a_lesson_plays_from_the_menu_at_twice_the_scale() {
    let desktop = Desktop::open_in(Folder::new(), "builtin:tet", 2);
    desktop.click("Lessons");
    desktop.click("morph");
    desktop.click("Play");
    let first = desktop.scene()["mesh"].take();
    desktop.until("the tet morphs", |probe| probe["scene"]["mesh"] != first);
    assert_eq!(desktop.scene()["compare"].as_array().unwrap().len(), 4);
}
