//! `dualvol check --accuracy`, through the binary.

use dualvol_test_support::{Folder, assert_mentions};

fn errors(arguments: &str) -> Vec<f64> {
    let report = Folder::new().run(&format!("check --accuracy --json {arguments}")).exits(0).json();
    report.as_array().unwrap().iter().map(|row| row["poisson_error"].as_f64().unwrap()).collect()
}

#[test]
fn one_inner_vertex_has_the_error_of_finite_differences() {
    let neighbors: f64 =
        [3.0, 5.0, 7.0].map(|rate: f64| (7.5 - rate / 2.0).sin() + (7.5 + rate / 2.0).sin()).iter().sum();
    let known = 7.5_f64.sin();
    let expected = ((neighbors + 83.0 / 4.0 * known) / 6.0 - known).abs();
    for error in errors("builtin:grid:2 --method circumcentric,optimized") {
        assert!((error - expected).abs() < 1e-13, "{error}, not {expected}");
    }
}

#[test]
fn the_heart_has_the_errors_that_scipy_gives() {
    let found = errors("builtin:heart --method barycentric,circumcentric,alexa,snapping,optimized");
    let rounded: Vec<String> = found.iter().map(|error| format!("{error:.3}")).collect();
    assert_eq!(rounded, ["0.035", "0.038", "0.038", "0.032", "0.028"]);
}

#[test]
fn without_an_inner_vertex_it_is_null_with_the_reason() {
    let folder = Folder::new();
    let row = &folder.run("check builtin:grid:1 --accuracy --json").exits(0).json()[0];
    assert_eq!(row.get("poisson_error"), Some(&serde_json::Value::Null));
    assert_eq!(row["poisson_error_reason"], "the mesh has no inner vertex");
    assert_mentions(
        &folder.run("check builtin:grid:1 --accuracy").exits(0).out,
        &["Poisson error", "no inner vertex"],
    );
    assert_eq!(folder.run("check builtin:grid:2 --json").json()[0].get("poisson_error"), None);
}
