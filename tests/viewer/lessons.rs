//! Tests of the `lesson` command. What each lesson claims is tested beside its experiment, in
//! `src/pictures/lessons`.

use dualvol_test_support::Folder;
use serde_json::Value;

use crate::commands::read_png;

const LESSON_NAMES: [&str; 9] = [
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

/// The y value of every point of these curves, in order. It is `None` where it is not a number.
fn y_values(curves: &[Value]) -> Vec<Option<f64>> {
    let points = curves.iter().flat_map(|curve| curve["points"].as_array().unwrap());
    points.map(|point| point[1].as_f64()).collect()
}

/// The last column of a CSV table, without its heading. An entry is `None` where it is not a number.
fn last_column(table: &str) -> Vec<Option<f64>> {
    let rows = table.lines().skip(1);
    rows.map(|row| row.rsplit(',').next().unwrap().parse().ok()).collect()
}

#[test]
fn the_list_names_every_lesson_in_order() {
    let folder = Folder::new();

    let text = folder.run("lesson").exits(0).out;
    let first_words: Vec<&str> = text.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(first_words, LESSON_NAMES);

    let json = folder.run("lesson --json").exits(0).json();
    let lessons = json.as_array().unwrap();
    let names: Vec<&str> = lessons.iter().map(|lesson| lesson["name"].as_str().unwrap()).collect();
    assert_eq!(names, LESSON_NAMES);

    folder.run("lesson algebra").exits(2);
}

#[test]
fn each_lesson_writes_its_figure_plot_and_numbers() {
    let folder = Folder::new();
    for name in LESSON_NAMES {
        let report = folder.run(&format!("lesson {name} -o class/week --json")).exits(0).json();

        let figure = read_png(&folder, &format!("class/week/{name}.png"));
        let coverage = figure.coverage();
        assert!((0.01..0.8).contains(&coverage), "{name}: {coverage}");

        let curves = report["plots"][0]["series"].as_array().unwrap();
        let plot = folder.text(&format!("class/week/{name}.svg"));
        assert!(curves.len() >= 2, "{name}");
        assert_eq!(plot.matches("<polyline").count(), curves.len(), "{name}");

        let table = folder.text(&format!("class/week/{name}.csv"));
        assert_eq!(last_column(&table), y_values(curves), "{name}");
    }
}
