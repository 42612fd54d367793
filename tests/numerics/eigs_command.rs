//! Tests of `dualvol eigs`, through the binary.

use dualvol_test_support::{Folder, Run, assert_mentions};

use crate::support::{free_grid_spectrum, pinned_grid_spectrum, relative_error};

fn run_eigs(arguments: &str) -> Run {
    Folder::new().run(&format!("eigs {arguments}"))
}

fn eigenvalues(arguments: &str) -> Vec<f64> {
    let report = run_eigs(&format!("{arguments} --json")).exits(0).json();
    serde_json::from_value(report["eigenvalues"].clone()).unwrap()
}

#[test]
fn a_grid_gives_its_closed_form() {
    for (arguments, expected) in [
        ("builtin:grid:4", free_grid_spectrum(4, 10)),
        ("builtin:grid:4 -k 7 --pin base", pinned_grid_spectrum(4, 7)),
        ("builtin:grid:3 -k 12 --pin base --intrinsic --method hot", pinned_grid_spectrum(3, 12)),
        ("builtin:grid:1 -k 99 --method blend --blend 1", free_grid_spectrum(1, 8)),
    ] {
        assert!(relative_error(&eigenvalues(arguments), &expected) < 1e-12, "{arguments}");
    }
}

#[test]
fn the_text_numbers_modes_from_one_and_keeps_every_digit() {
    let mut expected = Vec::new();
    for (number, value) in (1..).zip(eigenvalues("builtin:tet")) {
        expected.extend([f64::from(number), value]);
    }

    let text = run_eigs("builtin:tet").out;

    let printed: Vec<f64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
    assert_eq!(printed, expected);
}

#[test]
fn negative_masses_are_refused_with_the_way_out() {
    let refused = run_eigs("builtin:heart --method circumcentric").exits(1);
    assert_eq!(refused.out, "");
    assert_mentions(&refused.err, &["builtin:heart", "not positive", "--unweighted"]);

    // The constant mode comes after the modes of negative energy.
    let values = eigenvalues("builtin:heart --method circumcentric --unweighted -k 20");
    assert!(values[0] < 0.0, "{values:?}");
    assert!(values.contains(&0.0), "{values:?}");
    assert!(values[19] > 0.0, "{values:?}");
}

#[test]
fn more_modes_than_fit_in_memory_are_refused() {
    let run = run_eigs("builtin:grid:24 -k 99999");
    assert_mentions(&run.err, &["15625 modes", "at most 8589"]);
}

#[test]
fn a_failure_exits_1_and_a_wrong_call_2() {
    run_eigs("no-such.mesh").exits(1);
    run_eigs("builtin:grid -k 0").exits(2);
    run_eigs("builtin:grid --pin top").exits(2);
}
