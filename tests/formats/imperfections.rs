//! `dualvol info` opens an imperfect mesh, and says what it found.

use dualvol_test_support::{Folder, Run, assert_mentions};
use serde_json::json;

use crate::support::{ONE_TET, fixture_bytes};

/// Points 1 to 3 span a triangle. 4 and 6 lie above it, 5 below it, 7 in its plane and 8 on point 1.
const POINTS: &str = "0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0  0 0 -1 0  0 0 2 0  1 1 0 0  0 0 0 0";

/// Runs `info` on a Medit file that has the [`POINTS`] and these sections of cells.
fn run_info(cells: &str, flags: &str) -> Run {
    let folder = Folder::new();
    folder.write("a.mesh", format!("MeshVersionFormatted 2 Dimension 3 Vertices 8 {POINTS} {cells} End"));
    folder.run(&format!("info a.mesh {flags}"))
}

#[test]
fn json_has_the_keys_that_scripts_depend_on() {
    let run = run_info("Tetrahedra 2  1 2 3 4 0  1 2 3 5 0", "--json").exits(0);

    let info = run.json();
    let expected = json!({
        "vertices": 8, "tets": 2, "volume": 1.0 / 3.0, "flipped_tets": 1, "unused_vertices": 3, "components": 1
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&info[key], value, "{key}");
    }
    assert_eq!(run.err, "");
}

#[test]
fn a_mirrored_convention_is_told_from_an_overlap() {
    let mirrored = run_info("Tetrahedra 2  2 1 3 4 0  1 2 3 5 0", "").exits(0);
    assert_mentions(&mirrored.out, &["mirrored convention", "2 (2 flipped)"]);
    assert_eq!(mirrored.err, "");

    let folded = run_info("Tetrahedra 2  1 2 3 4 0  2 1 3 6 0", "").exits(0);
    assert_mentions(&folded.err, &["warning: a.mesh", "overlaps itself"]);
}

#[test]
fn what_is_left_out_is_named_in_warnings() {
    let cells = "Tetrahedra 4  1 2 3 4 0  1 2 3 7 0  4 3 2 1 0  8 3 2 5 0  Prisms 1  1 2 3 4 5 6 0";

    let run = run_info(cells, "--json").exits(0);

    assert_eq!(run.json()["tets"], 2);
    let warnings = [
        "1 flat tet left out (counting from 0: 1)",
        "1 repeated tet left out (counting from 0: 2)",
        "not merged (counting from 0: 7)",
        "1 prism",
    ];
    assert_mentions(&run.err, &warnings);
}

#[test]
fn a_face_with_three_tets_is_refused() {
    let run = run_info("Tetrahedra 3  1 2 3 4 0  1 3 2 5 0  1 2 3 6 0", "--json").exits(1);

    assert_mentions(&run.err, &["error: a.mesh", "[0, 1, 2]", "three tets"]);
    assert_eq!(run.err.lines().count(), 1);
    assert_eq!(run.out, "");
}

#[test]
fn the_worst_tet_is_reported_by_its_number_in_the_file() {
    let run = run_info("Tetrahedra 3  1 2 3 7 0  1 3 2 5 0  1 2 3 6 0", "--json").exits(0);

    let worst = &run.json()["worst_tet"];
    assert_eq!(worst["tet"], json!(2));
    assert_eq!(worst["vertices"], json!([0, 1, 2, 5]));

    // The slanted face has area 3/2 and lies 2/3 from the origin, and the longest edge is √5.
    let thickness = 2.0 / 3.0 / 5.0_f64.sqrt();
    assert!((worst["thickness"].as_f64().unwrap() - thickness).abs() < 1e-15);
    let angle = (2.0_f64 / 3.0).acos().to_degrees();
    assert!((worst["least_dihedral_angle"].as_f64().unwrap() - angle).abs() < 1e-12);
    assert!(!run.err.contains("sliver"));
}

#[test]
fn slivers_are_warned_of_at_any_scale() {
    let folder = Folder::new();
    folder.write("a.mesh", fixture_bytes("cases/slivers.mesh"));

    let run = folder.run("info a.mesh --json").exits(0);
    assert_mentions(&run.err, &["warning: a.mesh: 10 slivers", "digits"]);
    assert_eq!(run.json()["worst_tet"]["digits_lost"], 10);
    assert_mentions(&folder.run("info a.mesh").out, &["worst tet", "about 10 of 16 digits are lost"]);
    assert_mentions(&folder.run("check a.mesh --method barycentric").err, &["10 slivers"]);

    for (corners, is_sliver) in [
        ("1e-20 0 0 0\n0 1e-20 0 0\n0 0 1e-20 0", false),
        ("1e20 0 0 0\n0 1e20 0 0\n0 0 1e13 0", true),
        // This tet is a needle, whose angles are all fair.
        ("1 0 0 0\n0 1e-7 0 0\n0 0 1e-7 0", true),
    ] {
        folder.write("b.mesh", ONE_TET.replace("1 0 0 0\n0 1 0 0\n0 0 1 0", corners));

        let warnings = folder.run("info b.mesh").exits(0).err;

        assert_eq!(warnings.contains("1 sliver"), is_sliver, "{corners}");
    }
}
