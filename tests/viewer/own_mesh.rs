//! Tests of pictures of a user's own mesh: which way up it stands, and its tets, regions and fields.

use dualvol::mesh::{Point, grid};
use dualvol_test_support::{Folder, assert_mentions};
use serde_json::Value;

use crate::commands::{FLAT_VIEW, covered_fraction_of_cube, read_scene, render, render_error};
use crate::image::{distance, redness};

/// The text of a legacy VTK file that holds `grid:4`, with each point moved by `transform`.
///
/// In the unmoved grid, region 1 lies left of x = ¼, region 2 is the rest, and the field `heat` is 10^(4z).
fn block_vtk(transform: impl Fn(&Point) -> Point) -> String {
    let mesh = grid(4).unwrap();
    let points = mesh.points();
    let tets = mesh.tets();
    let mut text = String::from("# vtk DataFile Version 2.0\nblock\nASCII\nDATASET UNSTRUCTURED_GRID\n");

    text += &format!("POINTS {} double\n", points.len());
    for point in points.iter().map(transform) {
        text += &format!("{} {} {}\n", point.x, point.y, point.z);
    }

    text += &format!("CELLS {} {}\n", tets.len(), 5 * tets.len());
    for [a, b, c, d] in tets {
        text += &format!("4 {a} {b} {c} {d}\n");
    }
    // VTK's cell type 10 is the tet.
    text += &format!("CELL_TYPES {}\n", tets.len());
    text += &"10\n".repeat(tets.len());

    text += &format!("CELL_DATA {}\nSCALARS region int\nLOOKUP_TABLE default\n", tets.len());
    for tet in tets {
        let is_left = tet.iter().all(|&vertex| points[vertex].x < 0.3);
        text += if is_left { "1\n" } else { "2\n" };
    }

    text += &format!("POINT_DATA {}\nSCALARS heat double\nLOOKUP_TABLE default\n", points.len());
    for point in points {
        text += &format!("{}\n", 1e4_f64.powf(point.z));
    }
    text
}

/// A folder that holds the unmoved block as `block.vtk`.
fn folder_with_block() -> Folder {
    let folder = Folder::new();
    folder.write("block.vtk", block_vtk(|point| *point));
    folder
}

/// Maps the unit cube to a tower that narrows along `long_axis` to a fifth of its width.
fn taper(point: &Point, long_axis: usize) -> Point {
    let width = 1.0 - 0.8 * point[long_axis];
    Point::from_fn(|axis, _| if axis == long_axis { point[axis] } else { (point[axis] - 0.5) * width })
}

/// Renders `tower.vtk`, and returns the name of the axis that points up in the saved scene.
fn up_axis_of_tower(folder: &Folder, flags: &str) -> Value {
    render(folder, &format!("tower.vtk --show surface --save-scene tower.dualvol {flags}"));
    read_scene(folder, "tower.dualvol")["camera"]["up"].clone()
}

#[test]
fn a_tapered_block_stands_on_its_base_unless_a_flag_says_otherwise() {
    let folder = Folder::new();
    for (long_axis, axis_name) in [(2, "z"), (1, "y")] {
        folder.write("tower.vtk", block_vtk(|point| taper(point, long_axis)));
        assert_eq!(up_axis_of_tower(&folder, ""), axis_name);
    }

    // The file now holds the tower that stands along y.
    assert_eq!(up_axis_of_tower(&folder, "--view front"), "z");
    assert_eq!(up_axis_of_tower(&folder, "--angles 10,10"), "z");
    assert_eq!(up_axis_of_tower(&folder, "--up x"), "x");
}

#[test]
fn any_side_can_be_pinned() {
    let folder = folder_with_block();

    let image = render(&folder, &format!("block.vtk --mode 1 --pin x-max --isolines 0 {FLAT_VIEW}"));

    let free_side = image.at(0.1, 0.5);
    assert!(redness(free_side) > 80, "{free_side:?}");
    let pinned_side = image.at(0.925, 0.5);
    assert!(redness(pinned_side).abs() < 20, "{pinned_side:?}");
}

#[test]
fn a_mode_colours_the_tets_and_the_surface() {
    let folder = folder_with_block();
    for show in ["tets", "surface"] {
        let scene = format!("block.vtk --show {show} --mode 3");

        let by_default = render(&folder, &scene);
        let by_eigenvector = render(&folder, &format!("{scene} --color eigenvector"));

        assert!(by_default == by_eigenvector, "{show}");
    }
}

#[test]
fn tets_are_clipped_whole_the_surface_exactly_and_regions_can_be_hidden() {
    let folder = folder_with_block();
    let cases = [
        ("--show surface --cut-normal x --cut-position 0.3", 0.3),
        ("--show tets --cut-normal x --cut-position 0.28", 0.25),
        ("--show tets --hide-regions 1", 0.75),
        ("--show surface --hide-regions 2", 0.25),
        ("--show cells --hide-regions 2", 0.25),
        ("--show tets --color region --filter 2,2", 0.75),
        ("--show cells --color field:heat --filter 50,2000", 0.5),
    ];
    for (flags, expected) in cases {
        let covered = covered_fraction_of_cube(&folder, "block.vtk", flags);
        assert!((covered - expected).abs() < 0.01, "{flags}: {covered}");
    }
}

#[test]
fn every_quantity_colours_every_shape() {
    let folder = folder_with_block();
    let quantities = ["region", "quality", "field:heat", "poisson-error", "relative-mass"];
    for show in ["cells", "tets", "surface", "tensors"] {
        let scene = format!("block.vtk --jitter 0.2 --cut plane --show {show}");

        let images = quantities
            .map(|color| render(&folder, &format!("{scene} --color {color} --no-colorbar --size 160x120")));

        for (index, image) in images.iter().enumerate() {
            for earlier in &images[..index] {
                assert!(earlier.difference(image) > 0.02, "{show} {}", quantities[index]);
            }
        }
    }
}

#[test]
fn a_logarithmic_scale_puts_the_geometric_mean_in_the_middle() {
    let folder = folder_with_block();
    let scene = "block.vtk --color field:heat --colormap viridis --explode 0";
    let middle_pixel = |scale: &str| render(&folder, &format!("{scene} {scale} {FLAT_VIEW}")).at(0.5, 0.5);

    // The heat in the middle of the picture is 100.
    let logarithmic = middle_pixel("--log --range 1,10000");
    let linear_about_100 = middle_pixel("--range 0,200");
    let linear = middle_pixel("--range 1,10000");

    assert!(distance(logarithmic, linear_about_100) <= 2);
    assert!(distance(logarithmic, linear) > 40);
}

#[test]
fn a_selection_keeps_its_data_colour_and_stays_out_of_a_figure_unless_asked() {
    let folder = folder_with_block();
    let render_masses = |flags: &str| render(&folder, &format!("block.vtk --show mass {flags} {FLAT_VIEW}"));

    let plain = render_masses("");
    let marked = render_masses("--select 52");
    let unmarked = render_masses("--select 52 --mark-selection=false");

    assert!(marked != plain);
    assert_eq!(marked.at(0.5, 0.5), plain.at(0.5, 0.5));
    assert!(unmarked == plain);
}

#[test]
fn an_unknown_field_or_region_lists_those_that_there_are() {
    let folder = folder_with_block();
    assert_mentions(&render_error(&folder, "block.vtk --color field:cold"), &["cold", "heat"]);
    assert_mentions(&render_error(&folder, "block.vtk --hide-regions 7"), &["7", "2"]);
}
