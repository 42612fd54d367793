//! Tests of sections: as pixels, as the paths of a PDF or SVG, and in the window.

use dualvol_test_support::{Folder, assert_mentions};
use serde_json::json;

use crate::commands::{CUBE_SIDE, FLAT_VIEW, read_png, read_scene, render, render_error};
use crate::desktop::Desktop;
use crate::image::{Pixel, is_crimson};
use crate::print::run_tool;

const GRID_FROM_TOP: &str =
    "--cut plane --cut-normal z --cut-position 0.44 --section --view top --orthographic";

/// The violet of another method's walls.
fn is_other_wall([red, green, blue, _]: Pixel) -> bool {
    blue > 210 && green < 90 && (120..180).contains(&red)
}

/// The corners of the one polygon that an SVG has for a vertex's cell.
fn polygon_of(svg: &str, vertex: usize) -> Vec<[f64; 2]> {
    let (_, rest) = svg.split_once(&format!("<path data-vertex=\"{vertex}\" d=\"M")).unwrap();
    let (corners, _) = rest.split_once('Z').unwrap();
    let corner = |text: &str| {
        let (x, y) = text.split_once(' ').unwrap();
        [x, y].map(|number| number.parse().unwrap())
    };
    corners.split('L').map(corner).collect()
}

fn area_of(corners: &[[f64; 2]]) -> f64 {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    sides.map(|(from, to)| from[0] * to[1] - from[1] * to[0]).sum::<f64>().abs() / 2.0
}

#[test]
fn a_section_fills_the_cut_under_every_method() {
    let folder = Folder::new();
    for method in ["barycentric", "alexa", "optimized"] {
        let flags = format!("--jitter 0.02 --method {method} --section --transparent {FLAT_VIEW}");
        let covered = render(&folder, &format!("builtin:grid:4 {flags}")).mean_opacity() / CUBE_SIDE.powi(2);
        assert!((covered - 1.0).abs() < 0.03, "{method}: {covered}");
    }
}

#[test]
fn a_plane_that_only_grazes_the_mesh_does_not_zoom_in_on_the_point_that_it_touches() {
    let folder = Folder::new();
    for flags in ["--cut-position 0", "--cut-position 1 --square-on"] {
        let image = render(&folder, &format!("builtin:heart --section {flags} --no-labels --no-shadow"));
        // That point is a dot of a few pixels.
        assert!(image.coverage() < 1e-3, "{flags}");
    }
}

#[test]
fn square_on_an_svg_has_a_polygon_for_each_cell() {
    let folder = Folder::new();
    folder
        .run(&format!("render builtin:grid:4 {GRID_FROM_TOP} --no-labels --size 400x400 -o s.svg"))
        .exits(0);
    let svg = folder.text("s.svg");
    assert!(!svg.contains("<image"));
    assert_eq!(svg.matches("data-vertex").count(), 25);

    // The middle cell is a sixteenth of the cube's section, and one in a corner a quarter of that.
    let cube = (400.0 * CUBE_SIDE).powi(2);
    for (vertex, fraction) in [(62, 1.0 / 16.0), (50, 1.0 / 64.0)] {
        assert!((area_of(&polygon_of(&svg, vertex)) / cube / fraction - 1.0).abs() < 1e-3, "{vertex}");
    }
}

#[test]
fn a_pdf_of_a_section_holds_no_image_and_looks_like_the_png() {
    let folder = Folder::new();
    let comparison =
        format!("builtin:grid:4 --jitter 0.02 --compare barycentric,alexa,optimized {GRID_FROM_TOP}");
    let folded = "builtin:heart --method circumcentric --section --square-on";
    for picture in [&comparison, folded] {
        let figure = format!("{picture} --size 600x400 --width 5in");
        folder.run(&format!("render {figure} -o out.pdf")).exits(0);
        // The list has two lines of headings.
        assert_eq!(run_tool(&folder, "pdfimages -list out.pdf").lines().count(), 2);

        run_tool(&folder, "pdftoppm -png -r 120 -singlefile out.pdf page");
        let png = render(&folder, &figure);
        let difference = read_png(&folder, "page.png").downsampled(4).difference(&png.downsampled(4));
        assert!(difference < 0.02, "{picture}: {difference}");
    }
}

#[test]
fn only_what_is_inside_out_is_crimson() {
    let folder = Folder::new();
    let crimson = |method: &str| {
        let flags = format!("--method {method} --section --square-on --no-labels --size 600x600");
        render(&folder, &format!("builtin:heart {flags}")).fraction(is_crimson)
    };
    assert!(crimson("circumcentric") > 0.0005);
    assert_eq!(crimson("optimized"), 0.0);
}

#[test]
fn another_method_s_walls_show_only_where_they_differ() {
    let folder = Folder::new();
    let violet = |other: &str| {
        let flags = format!("{GRID_FROM_TOP} --walls-of {other} --no-labels --size 600x600");
        render(&folder, &format!("builtin:grid:4 {flags}")).fraction(is_other_wall)
    };
    // On a grid the optimized centres are the circumcentres.
    assert_eq!(violet("circumcentric"), 0.0);
    assert!(violet("barycentric") > 0.003);
}

#[test]
fn the_greatest_difference_is_a_section_through_a_moved_vertex() {
    let folder = Folder::new();
    let comparison = "builtin:grid:6 --compare alexa,optimized --worst difference";
    render(&folder, &format!("{comparison} --move 171:0.008,0,0.006 --save-scene s.dualvol"));
    let view = &read_scene(&folder, "s.dualvol")["view"];
    assert_eq!(view["selection"], json!({"vertex": 171}));
    assert_eq!(view["cut"]["section"], true);

    assert_mentions(&render_error(&folder, comparison), &["the same cells everywhere"]);
}

#[test]
fn flags_that_a_section_cannot_follow_are_refused() {
    let folder = Folder::new();
    for (flags, cause) in [
        ("--section --cut sphere", "needs a plane"),
        ("--square-on", "needs a plane or a slab"),
        ("--section --square-on --view top", "aims the camera"),
        ("--worst difference", "needs two methods"),
    ] {
        assert_mentions(
            &folder.run(&format!("render builtin:tet {flags} -o out.png")).exits(2).err,
            &[cause],
        );
    }
}

#[test]
fn in_the_window_a_section_picks_and_follows_a_drag() {
    let desktop = Desktop::open("builtin:grid:2 --section --view front --orthographic");
    desktop.click_at(desktop.center_of("picture"));
    // The plane passes through the grid's middle vertex.
    desktop.wait_until("the cell is selected", |probe| {
        probe["scene"]["view"]["selection"] == json!({"vertex": 13})
    });
    desktop.wait_until_idle();

    // This place lies in the cell to the right, until the dragged one has come over it.
    let beside = desktop.position_in("picture", [0.735, 0.56]);
    desktop.click_at(beside);
    desktop
        .wait_until("its neighbour is", |probe| probe["scene"]["view"]["selection"] == json!({"vertex": 14}));
    desktop.click_at(desktop.position_in("picture", [0.45, 0.55]));
    desktop.wait_until("the cell is again", |probe| {
        probe["scene"]["view"]["selection"] == json!({"vertex": 13})
    });
    desktop.wait_until_idle();

    desktop.drag(desktop.center_of("vertex handle"), [110.0, 0.0]);
    desktop.wait_until_idle();
    desktop.press_key("Escape");
    desktop.wait_until("nothing is selected", |probe| probe["scene"]["view"]["selection"].is_null());
    desktop.click_at(beside);
    desktop.wait_until("the cell has followed", |probe| {
        probe["scene"]["view"]["selection"] == json!({"vertex": 13})
    });
}
