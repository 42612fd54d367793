//! Tests of the pictures that show what is wrong: explanations, negative weights and thinned tensors.

use dualvol_test_support::{Folder, assert_mentions};

use crate::commands::{read_scene, render, render_error};
use crate::image::is_crimson;

/// Renders an SVG, and returns each line of text in it.
fn texts_of(folder: &Folder, arguments: &str) -> String {
    folder.run(&format!("render {arguments} --size 640x480 -o out.svg")).exits(0);
    let svg = folder.text("out.svg");
    let lines = svg.lines().filter_map(|line| line.strip_suffix("</text>")?.rsplit('>').next());
    lines.collect::<Vec<_>>().join("\n")
}

/// The two numbers of the key's "N of M tensors shown", if it says that.
fn tensors_shown(texts: &str) -> Option<[usize; 2]> {
    let (shown, all) =
        texts.lines().find_map(|line| line.strip_suffix(" tensors shown"))?.split_once(" of ")?;
    Some([shown, all].map(|count| count.replace(',', "").parse().unwrap()))
}

#[test]
fn each_list_of_the_worst_leads_to_a_picture_that_names_the_cause() {
    let folder = Folder::new();
    for (flaw, words) in [
        ("cell", ["negative mass", "circumcentre"]),
        ("tensor", ["indefinite tensor", "face centres"]),
        ("weight", ["negative weight", "wall"]),
        ("face", ["outside its face", "walls between its cells"]),
    ] {
        assert_mentions(
            &texts_of(&folder, &format!("builtin:heart --method circumcentric --worst {flaw}")),
            &words,
        );
    }
    assert_mentions(&render_error(&folder, "builtin:tet --worst cell --rank 5"), &["no rank 5", "only 4"]);
}

#[test]
fn selecting_the_worst_cell_and_explaining_it_gives_the_same_picture() {
    let folder = Folder::new();
    let heart = "builtin:heart --method circumcentric";
    let worst = render(&folder, &format!("{heart} --worst cell --save-scene worst.dualvol"));
    let vertex = &read_scene(&folder, "worst.dualvol")["view"]["selection"]["vertex"];

    assert_eq!(render(&folder, &format!("{heart} --select {vertex} --explain")).difference(&worst), 0.0);
    assert_eq!(render(&folder, "worst.dualvol").difference(&worst), 0.0);
    let compared = texts_of(&folder, "builtin:heart --compare circumcentric,optimized --worst cell");
    assert_mentions(&compared, &[&format!("cell {vertex}"), "negative mass", "positive mass"]);
    let sound = texts_of(&folder, &format!("builtin:heart --select {vertex} --explain"));
    assert!(sound.contains("positive mass") && !sound.contains("inside out"), "{sound}");
}

#[test]
fn negative_weights_are_drawn_only_on_a_mesh_that_has_them() {
    let folder = Folder::new();
    let crimson = |mesh: &str| {
        let flags =
            "--method barycentric --show wireframe --layers negative-weights --no-labels --size 600x600";
        render(&folder, &format!("{mesh} {flags}")).fraction(is_crimson)
    };
    assert!(crimson("builtin:grid:3 --jitter 0.3") > 0.003);
    assert_eq!(crimson("builtin:grid:3"), 0.0);
}

#[test]
fn many_tensors_are_thinned_to_a_few_hundred_unless_that_is_turned_off() {
    let folder = Folder::new();
    let [shown, all] = tensors_shown(&texts_of(&folder, "builtin:heart --show tensors")).unwrap();
    assert!((100..500).contains(&shown) && all == 2525, "{shown} of {all}");

    let smaller = texts_of(&folder, "builtin:heart --show tensors --ellipsoid-size 0.5");
    assert!(tensors_shown(&smaller).unwrap()[0] > 2 * shown);
    for unthinned in ["builtin:heart --no-thinning", "builtin:grid:2"] {
        assert_eq!(tensors_shown(&texts_of(&folder, &format!("{unthinned} --show tensors"))), None);
    }
}

#[test]
fn thinning_hides_no_indefinite_tensor() {
    let folder = Folder::new();
    // Only the flat tet's tensor is indefinite, and from one of these sides it lies at the back.
    for side in ["front", "back"] {
        let flags = format!("--method alexa --show tensors --view {side} --no-labels --size 800x800");
        assert!(render(&folder, &format!("builtin:sliver:1 {flags}")).fraction(is_crimson) > 0.0, "{side}");
    }
}
