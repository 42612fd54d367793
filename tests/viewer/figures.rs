//! Tests of what the pictures of `render` show, and of how the command fails.

use dualvol_test_support::{Folder, Run, assert_mentions};

use crate::commands::{CUBE_SIDE, FLAT_VIEW, covered_fraction_of_cube, render};
use crate::image::{Image, OPAQUE, Pixel, WHITE, alpha, distance, is_crimson, redness};

#[test]
fn every_view_fills_the_picture_and_stays_inside_it() {
    let folder = Folder::new();
    let mut earlier_images: Vec<Image> = Vec::new();
    for show in ["cells", "mass", "tensors", "eigenvector", "tets", "surface", "wireframe"] {
        let image = render(&folder, &format!("builtin:ball --show {show}"));

        assert_eq!(image.size, [320, 240]);
        let coverage = image.coverage();
        assert!((0.08..0.7).contains(&coverage), "{show}: {coverage}");
        let border_pixels = [image.at(0.0, 0.0), image.at(0.999, 0.5), image.at(0.0, 0.999)];
        assert_eq!(border_pixels, [WHITE; 3], "{show}");
        for earlier in &earlier_images {
            assert!(earlier.difference(&image) > 0.05, "{show}");
        }
        earlier_images.push(image);
    }
}

#[test]
fn exploded_cubes_cover_the_square_of_their_scale() {
    let folder = Folder::new();
    for explode in [0.0, 0.3, 0.6] {
        let image = render(&folder, &format!("builtin:grid:3 --explode {explode} --transparent {FLAT_VIEW}"));

        let covered = image.mean_opacity();
        let expected = (CUBE_SIDE * (1.0 - explode)).powi(2);
        assert!((covered - expected).abs() < 0.01, "{explode}: {covered}");
    }
}

#[test]
fn clips_keep_whole_cells_and_cut_a_surface_exactly() {
    let folder = Folder::new();
    // The cells of a grid end halfway between its vertices.
    let cases = [
        ("--cut-normal x --cut-position 0.3", 0.375),
        ("--cut-normal x --cut-position 0.3 --cut-invert", 0.625),
        ("--cut-normal x --cut-position 0.3 --show eigenvector", 0.3),
        ("--cut-normal x --cut-thickness 0.2", 0.25),
        ("--cut-depth 1", 0.75 * 0.75),
        ("--cut-radius 0.1 --cut-invert", 0.25 * 0.25),
        ("--show mass --filter 0.015,0.016", 0.75 * 0.75),
    ];
    for (flags, expected) in cases {
        let covered = covered_fraction_of_cube(&folder, "builtin:grid:4", flags);
        assert!((covered - expected).abs() < 0.01, "{flags}: {covered}");
    }
}

/// Whether a pixel has the colour at the top of the viridis colormap.
fn is_yellow([red, green, blue, _]: Pixel) -> bool {
    red > 190 && green > 180 && blue < 90
}

/// Whether a pixel has the colour at the bottom of the viridis colormap.
fn is_purple([red, green, blue, _]: Pixel) -> bool {
    blue > red && red > green.saturating_add(30)
}

#[test]
fn masses_take_their_place_on_the_colormap() {
    let folder = Folder::new();
    // The range runs from the cell of a corner, an eighth of one of the grid's cubes, to the cell in the
    // middle of a side, which is half of one.
    let flags = "--show mass --colormap viridis --range 0.015625,0.0625 --no-occlusion";

    let image = render(&folder, &format!("builtin:grid:2 {flags} {FLAT_VIEW}"));

    let middle = image.at(0.5, 0.5);
    assert!(is_yellow(middle), "{middle:?}");
    let corner = image.at(0.12, 0.12);
    assert!(is_purple(corner), "{corner:?}");
}

#[test]
fn a_pinned_mode_is_pale_at_the_base_and_red_at_the_top() {
    let folder = Folder::new();

    let image = render(&folder, &format!("builtin:grid:6 --mode 1 --pin base --isolines 0 {FLAT_VIEW}"));

    let top = image.at(0.5, 0.1);
    assert!(redness(top) > 80, "{top:?}");
    let base = image.at(0.5, 0.925);
    assert!(redness(base).abs() < 20, "{base:?}");
}

#[test]
fn any_quantity_goes_on_any_shape() {
    let folder = Folder::new();
    let cases = [
        ("cells", "anisotropy"),
        ("eigenvector", "anisotropy"),
        ("tensors", "mass"),
        ("eigenvector", "mass"),
    ];
    for (show, color) in cases {
        let flags = format!("--method barycentric --show {show} --color {color} --colormap viridis");
        let purple_fraction = |range: &str| {
            let image = render(&folder, &format!("builtin:grid:2 {flags} --range={range} {FLAT_VIEW}"));
            image.fraction(is_purple)
        };
        // Every barycentric tensor is a sphere, and no mass here reaches 1. So both quantities are at the
        // bottom of the first range, and above the second.
        assert!(purple_fraction("1,2") > 0.1, "{show} {color}");
        assert_eq!(purple_fraction("-2,-1"), 0.0, "{show} {color}");
    }

    let cells_by_mass = render(&folder, "builtin:grid:2 --show cells --color mass");
    let mass_view = render(&folder, "builtin:grid:2 --show mass");
    assert!(cells_by_mass == mass_view);
}

#[test]
fn only_what_is_negative_is_crimson() {
    let folder = Folder::new();
    for show in ["cells", "tensors"] {
        let crimson_fraction = |method: &str| {
            let image =
                render(&folder, &format!("builtin:heart --method {method} --show {show} --no-labels"));
            image.fraction(is_crimson)
        };
        assert!(crimson_fraction("circumcentric") > 0.003, "{show}");
        assert_eq!(crimson_fraction("optimized"), 0.0, "{show}");
    }
}

/// Renders a grid with two methods side by side, and returns the fraction of pixels in which they differ.
fn difference_between_panes(folder: &Folder, methods: &str) -> f64 {
    let flags = "--show mass --no-labels --no-colorbar --size 480x240";
    let image = render(folder, &format!("builtin:grid:3 --compare {methods} {flags}"));
    assert!(image.coverage() > 0.2);

    let left_pane = image.crop([0, 0], [240, 240]);
    let right_pane = image.crop([240, 0], [240, 240]);
    left_pane.difference(&right_pane)
}

#[test]
fn compared_panes_share_the_camera_and_the_colours() {
    let folder = Folder::new();
    // On a grid the optimized cells are the circumcentric ones.
    assert!(difference_between_panes(&folder, "circumcentric,optimized") < 0.001);
    assert!(difference_between_panes(&folder, "barycentric,optimized") > 0.05);
}

#[test]
fn each_layer_and_style_changes_the_picture() {
    let folder = Folder::new();
    let scene = "builtin:morph --show mass --explode 0.6";
    let plain = render(&folder, scene);

    let variations = [
        "--layers edges",
        "--layers ghost",
        "--layers face-centers",
        "--layers tet-centers",
        "--layers shifts",
        "--difference barycentric",
        "--select 0",
        "--no-colorbar",
        "--no-shadow",
        "--orthographic",
        "--up y",
        "--theme dark",
    ];
    for flags in variations {
        let varied = render(&folder, &format!("{scene} {flags}"));
        assert!(varied.difference(&plain) > 0.0, "{flags}");
    }
}

fn is_translucent(pixel: Pixel) -> bool {
    (1..OPAQUE).contains(&alpha(pixel))
}

/// The largest red channel among the pixels that pass a test, as a measure of how light they get.
fn largest_red(image: &Image, is_counted: impl Fn(Pixel) -> bool) -> u8 {
    let counted = image.pixels.iter().filter(|&&pixel| is_counted(pixel));
    counted.map(|&[red, ..]| red).max().unwrap()
}

#[test]
fn transparency_is_true_and_leaves_no_fringe() {
    let folder = Folder::new();
    let transparent = render(&folder, "builtin:ball --show mass --transparent");
    assert_eq!(alpha(transparent.at(0.0, 0.0)), 0);
    assert_eq!(alpha(transparent.at(0.5, 0.4)), OPAQUE);
    assert!(transparent.fraction(is_translucent) > 0.005);

    let opaque = render(&folder, "builtin:ball --show mass");
    let composited = transparent.over_white();
    for (&pixel, &expected) in composited.pixels.iter().zip(&opaque.pixels) {
        assert!(distance(pixel, expected) <= 2, "{pixel:?} should be {expected:?}");
    }

    // If a white background were mixed into the edge, it would show as a rim lighter than the inside.
    let one_color = "builtin:ball --show mass --range=-2,-1 --no-colorbar --no-shadow --transparent";
    let ball = render(&folder, one_color);
    let lightest_on_edge = largest_red(&ball, is_translucent);
    let lightest_inside = largest_red(&ball, |pixel| alpha(pixel) == OPAQUE);
    assert!(lightest_on_edge <= lightest_inside + 2);
}

#[test]
fn a_tiled_figure_is_the_small_one_magnified() {
    let folder = Folder::new();
    let scene = "builtin:grid:2 --show mass --no-occlusion";

    let small = render(&folder, &format!("{scene} --size 410x205"));
    let large = render(&folder, &format!("{scene} --size 2050x1025 --supersampling 4"));

    let difference = large.downsampled(5).difference(&small);
    assert!(difference < 0.02, "{difference}");
}

/// Renders a mesh of one tet, with every coordinate multiplied by `scale` and then shifted by `offset`.
fn render_transformed_tet(folder: &Folder, scale: f64, offset: f64) -> Image {
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.4, 0.9, 0.0], [0.5, 0.3, 0.8]];
    let mut text = String::from("MeshVersionFormatted 2\nDimension 3\nVertices\n4\n");
    for corner in corners {
        let [x, y, z] = corner.map(|coordinate| coordinate * scale + offset);
        text += &format!("{x:e} {y:e} {z:e} 0\n");
    }
    text += "Tetrahedra\n1\n1 2 3 4 0\n";

    folder.write("tet.mesh", text);
    render(folder, "tet.mesh")
}

#[test]
fn units_and_offset_do_not_change_the_picture() {
    let folder = Folder::new();
    let usual = render_transformed_tet(&folder, 1.0, 0.0);
    assert!(usual.coverage() > 0.1);

    let tiny = render_transformed_tet(&folder, 1e-9, 0.0);
    assert!(tiny.difference(&usual) < 0.001);

    let distant = render_transformed_tet(&folder, 1.0, 1e9);
    assert!(distant.difference(&usual) < 0.001);
}

#[test]
fn a_failure_names_its_cause_and_leaves_the_old_picture() {
    let folder = Folder::new();
    folder.write("out.png", "old");
    folder.write("bad.mesh", "MeshVersionFormatted 2\nDimension 3\nVertices\n1\n0 zero 0 0\n");

    let cases = [
        ("bad.mesh", 1, "line 5"),
        ("builtin:heart --method circumcentric --show eigenvector", 1, "--unweighted"),
        ("builtin:tet --mode 9", 1, "only 4"),
        ("builtin:tet --select 4", 1, "no vertex 4"),
        ("builtin:tet --size 9000x10", 2, "8192"),
        ("builtin:tet --compare alexa", 2, "two to four"),
    ];
    for (arguments, exit_code, cause) in cases {
        let message = folder.run(&format!("render {arguments} -o out.png")).exits(exit_code).err;

        assert_mentions(&message, &[cause]);
        assert_eq!(folder.text("out.png"), "old");
    }
}

#[test]
fn without_a_display_or_driver_it_says_what_to_install() {
    let folder = Folder::new();
    let display_message = folder.run("").exits(1).err;
    assert_mentions(&display_message, &["no display", "apt install"]);

    let mut without_driver = folder.command("render builtin:tet -o out.png");
    without_driver.env("VK_DRIVER_FILES", "none.json").env("VK_ICD_FILENAMES", "none.json");
    let driver_message = Run::of(&mut without_driver).exits(1).err;

    assert_mentions(&driver_message, &["no graphics driver", "mesa-vulkan-drivers"]);
    assert!(!driver_message.contains("panicked"), "{driver_message}");
    assert!(!folder.path("out.png").exists());
}
