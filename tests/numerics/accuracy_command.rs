//! Tests of `dualvol check --accuracy`, through the binary.

use dualvol_test_support::{Folder, assert_mentions};
use serde_json::Value;

/// The error that the command reports for each method.
fn poisson_errors(arguments: &str) -> Vec<f64> {
    let report = Folder::new().run(&format!("check --accuracy --json {arguments}")).exits(0).json();
    let rows = report.as_array().unwrap();
    rows.iter().map(|row| row["poisson_error"].as_f64().unwrap()).collect()
}

/// The error of the seven-point stencil with a step of ½ at the middle of the unit cube, where the exact
/// solution is `sin(3x + 5y + 7z)`.
fn finite_difference_error() -> f64 {
    let phase = 7.5_f64;
    let exact = phase.sin();
    let mut neighbor_sum = 0.0;
    for rate in [3.0, 5.0, 7.0] {
        neighbor_sum += (phase - rate / 2.0).sin() + (phase + rate / 2.0).sin();
    }
    // The source is 3² + 5² + 7² times the solution, and the stencil multiplies it by the squared step.
    let source = 83.0 / 4.0 * exact;
    ((neighbor_sum + source) / 6.0 - exact).abs()
}

#[test]
fn one_inner_vertex_has_the_error_of_finite_differences() {
    let expected = finite_difference_error();

    let errors = poisson_errors("builtin:grid:2 --method circumcentric,optimized");

    for error in errors {
        assert!((error - expected).abs() < 1e-13, "{error}, not {expected}");
    }
}

#[test]
fn the_heart_has_the_errors_that_scipy_gives() {
    let errors = poisson_errors("builtin:heart --method barycentric,circumcentric,alexa,snapping,optimized");

    let rounded: Vec<String> = errors.iter().map(|error| format!("{error:.3}")).collect();
    assert_eq!(rounded, ["0.035", "0.038", "0.038", "0.032", "0.028"]);
}

#[test]
fn without_an_inner_vertex_it_is_null_with_the_reason() {
    let folder = Folder::new();

    let report = folder.run("check builtin:grid:1 --accuracy --json").exits(0).json();
    assert_eq!(report[0].get("poisson_error"), Some(&Value::Null));
    assert_eq!(report[0]["poisson_error_reason"], "the mesh has no inner vertex");

    let text = folder.run("check builtin:grid:1 --accuracy").exits(0).out;
    assert_mentions(&text, &["Poisson error", "no inner vertex"]);

    let without_flag = folder.run("check builtin:grid:2 --json").json();
    assert_eq!(without_flag[0].get("poisson_error"), None);
}
