//! The `lesson` command. Each lesson's claim is tested beside its experiment, in `src/lessons`.

use dualvol_test_support::Folder;

use crate::image::Image;

const NAMES: [&str; 9] = [
    "construction",
    "grid-bias",
    "continuity",
    "morph",
    "tensors",
    "negative-mass",
    "negative-energy",
    "shells",
    "design",
];

#[test]
fn the_list_names_every_lesson_in_order() {
    let folder = Folder::new();
    let listed = folder.run("lesson").exits(0).out;
    assert!(listed.lines().map(|line| line.split(' ').next().unwrap()).eq(NAMES));
    let described = folder.run("lesson --json").exits(0).json();
    assert!(described.as_array().unwrap().iter().map(|lesson| &lesson["name"]).eq(&NAMES));
    folder.run("lesson algebra").exits(2);
}

#[test]
fn each_lesson_writes_its_figure_plot_and_numbers() {
    let folder = Folder::new();
    for name in NAMES {
        let written = folder.run(&format!("lesson {name} -o class/week --json")).exits(0).json();
        let file = |extension: &str| format!("class/week/{name}.{extension}");
        let coverage = Image::read(&folder.path(&file("png"))).coverage();
        assert!((0.01..0.8).contains(&coverage), "{name}: {coverage}");

        let curves = written["plots"][0]["series"].as_array().unwrap();
        assert_eq!(folder.text(&file("svg")).matches("<polyline").count(), curves.len(), "{name}");
        let points = curves.iter().flat_map(|curve| curve["points"].as_array().unwrap());
        let table = folder.text(&file("csv"));
        let values = table.lines().skip(1).map(|row| row.rsplit(',').next().unwrap().parse::<f64>().ok());
        assert!(curves.len() >= 2 && values.eq(points.map(|point| point[1].as_f64())), "{name}");
    }
}
