//! What the pictures of `render` hold.

use dualvol_test_support::{Folder, Run, assert_mentions};

use crate::image::{CUBE, Image, PLAIN, WHITE, distance, is_alarm, render};

#[test]
fn every_view_fills_the_picture_and_stays_inside_it() {
    let folder = Folder::new();
    let mut earlier: Vec<Image> = Vec::new();
    for show in ["cells", "mass", "tensors", "eigenvector", "tets", "surface", "wireframe"] {
        let image = render(&folder, &format!("builtin:ball --show {show}"));
        assert_eq!(image.size, [320, 240]);
        assert!((0.08..0.7).contains(&image.coverage()), "{show}: {}", image.coverage());
        assert_eq!([image.at(0.0, 0.0), image.at(0.999, 0.5), image.at(0.0, 0.999)], [WHITE; 3], "{show}");
        assert!(earlier.iter().all(|other| other.difference(&image) > 0.05), "{show}");
        earlier.push(image);
    }
}

#[test]
fn exploded_cubes_cover_the_square_of_their_scale() {
    let folder = Folder::new();
    for explode in [0.0, 0.3, 0.6] {
        let image = render(&folder, &format!("builtin:grid:3 --explode {explode} --transparent {PLAIN}"));
        let expected = (CUBE * (1.0 - explode)).powi(2);
        assert!((image.opaque_share() - expected).abs() < 0.01, "{explode}: {}", image.opaque_share());
    }
}

#[test]
fn cuts_keep_whole_cells_and_cut_a_surface_exactly() {
    let folder = Folder::new();
    let width = |cut: &str| {
        let image = render(&folder, &format!("builtin:grid:4 --explode 0 {cut} --transparent {PLAIN}"));
        image.opaque_share() / CUBE.powi(2)
    };
    // The cells of a grid end halfway between its vertices.
    for (cut, expected) in [
        ("--cut-normal x --cut-position 0.3", 0.375),
        ("--cut-normal x --cut-position 0.3 --cut-invert", 0.625),
        ("--cut-normal x --cut-position 0.3 --show eigenvector", 0.3),
        ("--cut-normal x --cut-thickness 0.2", 0.25),
        ("--cut-depth 1", 0.75 * 0.75),
        ("--cut-radius 0.1 --cut-invert", 0.25 * 0.25),
        ("--show mass --filter 0.015,0.016", 0.75 * 0.75),
    ] {
        assert!((width(cut) - expected).abs() < 0.01, "{cut}: {}", width(cut));
    }
}

#[test]
fn masses_take_their_place_on_the_colormap() {
    let image = render(
        &Folder::new(),
        &format!(
            "builtin:grid:2 --show mass --colormap viridis --range 0.015625,0.0625 --no-occlusion {PLAIN}"
        ),
    );
    // A corner's cell is an eighth of a cube and the middle of a side a half: viridis' two ends.
    let ([red, green, blue, _], corner) = (image.at(0.5, 0.5), image.at(0.12, 0.12));
    assert!(red > 190 && green > 180 && blue < 90, "{:?}", image.at(0.5, 0.5));
    assert!(corner[2] > corner[0] && corner[0] > corner[1] + 30, "{corner:?}");
}

#[test]
fn a_pinned_mode_is_pale_at_the_base_and_red_at_the_top() {
    let image = render(&Folder::new(), &format!("builtin:grid:6 --mode 1 --pin base --isolines 0 {PLAIN}"));
    let redness = |y: f64| i32::from(image.at(0.5, y)[0]) - i32::from(image.at(0.5, y)[2]);
    assert!(redness(0.1) > 80 && redness(0.925).abs() < 20, "{} {}", redness(0.1), redness(0.925));
}

#[test]
fn any_quantity_goes_on_any_shape() {
    let folder = Folder::new();
    // Every centroid tensor is a sphere, and no mass here reaches 1: both take viridis' purple end.
    for (show, color) in
        [("cells", "anisotropy"), ("eigenvector", "anisotropy"), ("tensors", "mass"), ("eigenvector", "mass")]
    {
        let purple = |range: &str| {
            let flags = format!(
                "--method barycentric --show {show} --color {color} --colormap viridis --range={range}"
            );
            let image = render(&folder, &format!("builtin:grid:2 {flags} {PLAIN}"));
            image.share(|[red, green, blue, _]| blue > red && red > green.saturating_add(30))
        };
        assert!(purple("1,2") > 0.1 && purple("-2,-1") == 0.0, "{show} {color}");
    }
    let pair = |flags: &str| render(&folder, &format!("builtin:grid:2 {flags}"));
    assert!(pair("--show cells --color mass") == pair("--show mass"));
}

#[test]
fn only_what_is_negative_is_crimson() {
    let folder = Folder::new();
    for show in ["cells", "tensors"] {
        let alarm = |method: &str| {
            render(&folder, &format!("builtin:heart --method {method} --show {show} --no-labels"))
                .share(is_alarm)
        };
        assert!(alarm("circumcentric") > 0.003, "{show}");
        assert_eq!(alarm("optimized"), 0.0, "{show}");
    }
}

#[test]
fn compared_panels_share_the_camera_and_the_colours() {
    let folder = Folder::new();
    let difference = |methods: &str| {
        let flags = "--show mass --no-labels --no-colorbar --size 480x240";
        let image = render(&folder, &format!("builtin:grid:3 --compare {methods} {flags}"));
        assert!(image.coverage() > 0.2);
        image.crop([0, 0], [240, 240]).difference(&image.crop([240, 0], [240, 240]))
    };
    // On a grid the optimized cells are the circumcentric ones.
    assert!(difference("circumcentric,optimized") < 0.001);
    assert!(difference("barycentric,optimized") > 0.05);
}

#[test]
fn each_layer_and_style_changes_the_picture() {
    let folder = Folder::new();
    let with = |flags: &str| render(&folder, &format!("builtin:morph --show mass --explode 0.6 {flags}"));
    let bare = with("");
    for flags in [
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
    ] {
        assert!(with(flags).difference(&bare) > 0.0, "{flags}");
    }
}

#[test]
fn transparency_is_true_and_leaves_no_fringe() {
    let folder = Folder::new();
    let clear = render(&folder, "builtin:ball --show mass --transparent");
    assert_eq!((clear.at(0.0, 0.0)[3], clear.at(0.5, 0.4)[3]), (0, 255));
    assert!(clear.share(|pixel| (1..255).contains(&pixel[3])) > 0.005);
    let solid = render(&folder, "builtin:ball --show mass");
    assert!(clear.over(255).pixels.iter().zip(&solid.pixels).all(|(&own, &other)| distance(own, other) <= 2));

    // A white page mixed into the edge would show as a rim lighter than the inside.
    let edged =
        render(&folder, "builtin:ball --show mass --range=-2,-1 --no-colorbar --no-shadow --transparent");
    let lightest = |is_edge: bool| {
        let pixels = edged.pixels.iter().filter(|pixel| pixel[3] > 0 && (pixel[3] < 255) == is_edge);
        pixels.map(|pixel| pixel[0]).max().unwrap()
    };
    assert!(lightest(true) <= lightest(false) + 2);
}

#[test]
fn a_tiled_figure_is_the_small_one_magnified() {
    let folder = Folder::new();
    let at = |size: &str| render(&folder, &format!("builtin:grid:2 --show mass --no-occlusion {size}"));
    let (small, large) = (at("--size 410x205"), at("--size 2050x1025 --supersampling 4"));
    assert!(large.shrunk(5).difference(&small) < 0.02, "{}", large.shrunk(5).difference(&small));
}

#[test]
fn units_and_offset_do_not_change_the_picture() {
    let folder = Folder::new();
    let picture = |scale: f64, offset: f64| {
        let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.4, 0.9, 0.0], [0.5, 0.3, 0.8]];
        let points = corners
            .map(|corner| corner.map(|value| format!("{:e} ", value * scale + offset)).concat() + "0\n");
        let text = format!(
            "MeshVersionFormatted 2\nDimension 3\nVertices\n4\n{}Tetrahedra\n1\n1 2 3 4 0\n",
            points.concat()
        );
        folder.write("tet.mesh", text);
        render(&folder, "tet.mesh")
    };
    let usual = picture(1.0, 0.0);
    assert!(usual.coverage() > 0.1);
    assert!(picture(1e-9, 0.0).difference(&usual) < 0.001 && picture(1.0, 1e9).difference(&usual) < 0.001);
}

#[test]
fn a_failure_names_its_cause_and_leaves_the_old_picture() {
    let folder = Folder::new();
    folder.write("out.png", "old");
    folder.write("bad.mesh", "MeshVersionFormatted 2\nDimension 3\nVertices\n1\n0 zero 0 0\n");
    for (arguments, code, cause) in [
        ("bad.mesh", 1, "line 5"),
        ("builtin:heart --method circumcentric --show eigenvector", 1, "--unweighted"),
        ("builtin:tet --mode 9", 1, "only 4"),
        ("builtin:tet --select 4", 1, "no vertex 4"),
        ("builtin:tet --size 9000x10", 2, "8192"),
        ("builtin:tet --compare alexa", 2, "two to four"),
    ] {
        assert_mentions(&folder.run(&format!("render {arguments} -o out.png")).exits(code).err, &[cause]);
        assert_eq!(folder.text("out.png"), "old");
    }
}

#[test]
fn without_a_display_or_driver_it_says_what_to_install() {
    let folder = Folder::new();
    assert_mentions(&folder.run("").exits(1).err, &["no display", "apt install"]);
    let mut render = folder.command("render builtin:tet -o out.png");
    render.env("VK_DRIVER_FILES", "none.json").env("VK_ICD_FILENAMES", "none.json");
    let message = Run::of(&mut render).exits(1).err;
    assert_mentions(&message, &["no graphics driver", "mesa-vulkan-drivers"]);
    assert!(!message.contains("panicked") && !folder.path("out.png").exists());
}
