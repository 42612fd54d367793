//! `dualvol eigs`, through the binary.

use std::process::{Command, Output};

use crate::support::{grid_spectrum, relative_error};

fn eigs(arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_dualvol")).arg("eigs").args(arguments.split(' ')).output().unwrap()
}

fn eigenvalues(arguments: &str) -> Vec<f64> {
    let output = eigs(&format!("{arguments} --json"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    serde_json::from_value(answer["eigenvalues"].clone()).unwrap()
}

#[test]
fn a_grid_gives_its_closed_form() {
    for (arguments, expected) in [
        ("builtin:grid:4", grid_spectrum(4, false, 10)),
        ("builtin:grid:4 -k 7 --pin base", grid_spectrum(4, true, 7)),
        ("builtin:grid:3 -k 12 --pin base --intrinsic --method hot", grid_spectrum(3, true, 12)),
        ("builtin:grid:1 -k 99 --method blend --blend 1", grid_spectrum(1, false, 8)),
    ] {
        assert!(relative_error(&eigenvalues(arguments), &expected) < 1e-12, "{arguments}");
    }
}

#[test]
fn the_text_numbers_modes_from_one_and_keeps_every_digit() {
    let text = String::from_utf8(eigs("builtin:tet").stdout).unwrap();
    let numbers: Vec<f64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let expected =
        (1..).zip(eigenvalues("builtin:tet")).flat_map(|(number, value)| [f64::from(number), value]);
    assert_eq!(numbers, expected.collect::<Vec<_>>());
}

#[test]
fn negative_masses_are_refused_with_the_way_out() {
    let output = eigs("builtin:heart --method circumcentric");
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    assert!(
        ["builtin:heart", "not positive", "--unweighted"].iter().all(|part| message.contains(part)),
        "{message}"
    );
    // The constant comes after the modes of negative energy.
    let values = eigenvalues("builtin:heart --method circumcentric --unweighted -k 20");
    assert!(values[0] < 0.0 && values.contains(&0.0) && values[19] > 0.0, "{values:?}");
}

#[test]
fn more_modes_than_fit_in_memory_are_refused() {
    let message = String::from_utf8(eigs("builtin:grid:24 -k 99999").stderr).unwrap();
    assert!(message.contains("15625 modes") && message.contains("at most 8589"), "{message}");
}

#[test]
fn a_failure_exits_1_and_a_wrong_call_2() {
    for (arguments, code) in [("no-such.mesh", 1), ("builtin:grid -k 0", 2), ("builtin:grid --pin top", 2)] {
        assert_eq!(eigs(arguments).status.code(), Some(code), "{arguments}");
    }
}
