//! Pictures of a user's own mesh: its stance, its tets, regions and fields.

use std::fmt::Write;

use dualvol::mesh::{Point, grid};
use dualvol_test_support::{Folder, assert_mentions};
use serde_json::Value;

use crate::image::{CUBE, PLAIN, distance, render};

/// `grid:4` with its points moved. Region 1 lies left of x = ¼, and `heat` is 10^(4z).
fn write_block(folder: &Folder, name: &str, place: impl Fn(&Point) -> Point) {
    let mesh = grid(4).unwrap();
    let (points, tets) = (mesh.points(), mesh.tets());
    let mut text = format!(
        "# vtk DataFile Version 2.0\nblock\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {} double\n",
        points.len()
    );
    points.iter().map(place).for_each(|point| writeln!(text, "{} {} {}", point.x, point.y, point.z).unwrap());
    writeln!(text, "CELLS {} {}", tets.len(), 5 * tets.len()).unwrap();
    tets.iter().for_each(|[a, b, c, d]| writeln!(text, "4 {a} {b} {c} {d}").unwrap());
    writeln!(
        text,
        "CELL_TYPES {0}\n{1}CELL_DATA {0}\nSCALARS region int\nLOOKUP_TABLE default",
        tets.len(),
        "10\n".repeat(tets.len())
    )
    .unwrap();
    let is_left = |tet: &[usize; 4]| tet.iter().all(|&vertex| points[vertex].x < 0.3);
    tets.iter().for_each(|tet| text += if is_left(tet) { "1\n" } else { "2\n" });
    writeln!(text, "POINT_DATA {}\nSCALARS heat double\nLOOKUP_TABLE default", points.len()).unwrap();
    points.iter().for_each(|point| writeln!(text, "{}", 1e4_f64.powf(point.z)).unwrap());
    folder.write(name, text);
}

fn block() -> Folder {
    let folder = Folder::new();
    write_block(&folder, "block.vtk", |point| *point);
    folder
}

#[test]
fn a_tapered_block_stands_on_its_base_unless_a_flag_says_otherwise() {
    let folder = Folder::new();
    let up = |flags: &str| {
        render(&folder, &format!("tower.vtk --show surface --save-scene tower.dualvol {flags}"));
        serde_json::from_str::<Value>(&folder.text("tower.dualvol")).unwrap()["scene"]["camera"]["up"].clone()
    };
    let taper = |point: &Point, along: usize| {
        Point::from_fn(|axis, _| {
            if axis == along { point[axis] } else { (point[axis] - 0.5) * (1.0 - 0.8 * point[along]) }
        })
    };
    for (along, name) in [(2, "z"), (1, "y")] {
        write_block(&folder, "tower.vtk", |point| taper(point, along));
        assert_eq!(up(""), name);
    }
    assert_eq!([up("--view front"), up("--angles 10,10"), up("--up x")], ["z", "z", "x"]);
}

#[test]
fn any_side_can_be_pinned() {
    let image = render(&block(), &format!("block.vtk --mode 1 --pin x-max --isolines 0 {PLAIN}"));
    let redness = |x: f64| i32::from(image.at(x, 0.5)[0]) - i32::from(image.at(x, 0.5)[2]);
    assert!(redness(0.1) > 80 && redness(0.925).abs() < 20, "{} {}", redness(0.1), redness(0.925));
}

#[test]
fn a_mode_colours_the_tets_and_the_surface() {
    let folder = block();
    for show in ["tets", "surface"] {
        let with = |flags: &str| render(&folder, &format!("block.vtk --show {show} --mode 3 {flags}"));
        assert!(with("") == with("--color eigenvector"), "{show}");
    }
}

#[test]
fn tets_are_cut_whole_the_surface_exactly_and_regions_can_be_hidden() {
    let folder = block();
    for (flags, expected) in [
        ("--show surface --cut-normal x --cut-position 0.3", 0.3),
        ("--show tets --cut-normal x --cut-position 0.28", 0.25),
        ("--show tets --hide-regions 1", 0.75),
        ("--show surface --hide-regions 2", 0.25),
        ("--show cells --hide-regions 2", 0.25),
        ("--show tets --color region --filter 2,2", 0.75),
        ("--show cells --color field:heat --filter 50,2000", 0.5),
    ] {
        let image = render(&folder, &format!("block.vtk --explode 0 {flags} --transparent {PLAIN}"));
        let width = image.opaque_share() / CUBE.powi(2);
        assert!((width - expected).abs() < 0.01, "{flags}: {width}");
    }
}

#[test]
fn every_quantity_colours_every_shape() {
    let folder = block();
    for show in ["cells", "tets", "surface", "tensors"] {
        let with = |color: &str| {
            render(
                &folder,
                &format!(
                    "block.vtk --jitter 0.2 --cut plane --show {show} --color {color} --no-colorbar --size 160x120"
                ),
            )
        };
        let images = ["region", "quality", "field:heat", "poisson-error", "relative-mass"].map(with);
        for (index, image) in images.iter().enumerate() {
            assert!(images[..index].iter().all(|other| other.difference(image) > 0.02), "{show} {index}");
        }
    }
}

#[test]
fn a_logarithmic_scale_puts_the_geometric_mean_in_the_middle() {
    let folder = block();
    let middle = |flags: &str| {
        render(
            &folder,
            &format!("block.vtk --color field:heat --colormap viridis --explode 0 {flags} {PLAIN}"),
        )
        .at(0.5, 0.5)
    };
    assert!(distance(middle("--log --range 1,10000"), middle("--range 0,200")) <= 2);
    assert!(distance(middle("--log --range 1,10000"), middle("--range 1,10000")) > 40);
}

#[test]
fn a_selection_keeps_its_data_colour_and_stays_out_of_a_figure_unless_asked() {
    let folder = block();
    let with = |flags: &str| render(&folder, &format!("block.vtk --show mass {flags} {PLAIN}"));
    let (bare, marked) = (with(""), with("--select 52"));
    assert!(marked != bare && marked.at(0.5, 0.5) == bare.at(0.5, 0.5));
    assert!(with("--select 52 --mark-selection=false") == bare);
}

#[test]
fn an_unknown_field_or_region_lists_those_that_there_are() {
    let folder = block();
    for (flags, words) in [("--color field:cold", ["cold", "heat"]), ("--hide-regions 7", ["7", "2"])] {
        assert_mentions(&folder.run(&format!("render block.vtk {flags} -o out.png")).exits(1).err, &words);
    }
}
