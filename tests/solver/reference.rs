//! Against the results of an independent implementation, which builds the cells explicitly.

use std::path::Path;

use dualvol::centers::{Centers, Method, Solver};
use dualvol::mesh::TetMesh;
use dualvol::nalgebra::{DMatrix, DVector};
use dualvol::{formats, operators};
use serde_json::Value;

use crate::support::{assert_valid, in_checkout, largest, optimized};

const SMALL_MESHES: [&str; 6] = ["block", "edge-pinched", "hollow", "menger", "obtuse-tet", "ring"];
const CLOSED_FORM: [Method; 4] =
    [Method::Barycentric, Method::Circumcentric, Method::Alexa, Method::Snapping];

fn read_json(path: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

fn small_case(name: &str) -> (TetMesh, Value) {
    let path = in_checkout("tests/reference").join(name);
    (formats::read_mesh(path.with_extension("mesh")).unwrap(), read_json(&path.with_extension("json")))
}

/// Tolerances are shares of the largest entry.
fn compare_matrices(case: &str, mesh: &TetMesh, centers: &Centers, expected: &Value, tolerances: [f64; 2]) {
    let size = mesh.points().len();
    let mut laplacian = DMatrix::zeros(size, size);
    let entries: Vec<(usize, usize, f64)> = serde_json::from_value(expected["laplacian"].clone()).unwrap();
    entries.into_iter().for_each(|(row, column, value)| laplacian[(row, column)] = value);
    let error = DMatrix::from(&operators::laplacian(mesh, centers)) - &laplacian;
    let error = largest(error.iter().copied()) / laplacian.amax();
    assert!(error <= tolerances[0], "{case}: the Laplacian is off by {error:e}");

    let masses = DVector::<f64>::from_vec(serde_json::from_value(expected["mass"].clone()).unwrap());
    let error = DVector::from_vec(operators::masses(mesh, centers)) - &masses;
    let error = largest(error.iter().copied()) / masses.amax();
    assert!(error <= tolerances[1], "{case}: the masses are off by {error:e}");
}

/// Tolerances are for what depends on the Laplacian, and for what depends on the masses.
fn compare_summaries(case: &str, mesh: &TetMesh, centers: &Centers, expected: &Value, tolerances: [f64; 2]) {
    let [low, high] = mesh.bounds();
    let wave = mesh.points().iter().map(|point| (point - low) / (high - low).max());
    let wave =
        DVector::from_vec(wave.map(|point| (3.0 * point.x + 5.0 * point.y + 7.0 * point.z).sin()).collect());
    let (laplacian, masses) = (operators::laplacian(mesh, centers), operators::masses(mesh, centers));
    let check = |key: &str, value: f64, tolerance: f64, floor: f64| {
        let wanted = expected[key].as_f64().unwrap();
        assert!(
            (value - wanted).abs() <= tolerance * wanted.abs().max(floor),
            "{case}: {key} is {value}, not {wanted}"
        );
    };
    check("objective", centers.objective(mesh), tolerances[0].min(1e-7), 1e-12);
    check("dirichlet", -wave.dot(&(&laplacian * &wave)), tolerances[0], 0.0);
    check(
        "norm",
        wave.iter().zip(&masses).map(|(value, mass)| value * value * mass).sum(),
        tolerances[1],
        0.0,
    );
    check("negative_masses", masses.iter().filter(|&&mass| mass < 0.0).count() as f64, 0.0, 0.0);
    let skew = &laplacian - laplacian.transpose();
    let asymmetry = largest(skew.values().iter().copied()) / largest(laplacian.values().iter().copied());
    check("asymmetry", asymmetry, 1e-9, 1.0);
}

fn tolerances(method: Method) -> [f64; 2] {
    match method {
        Method::Optimized => [1e-5; 2],
        // The reference finds snapped tet centres numerically.
        Method::Snapping => [1e-9, 1e-7],
        _ => [1e-9; 2],
    }
}

fn compare_small(method: Method, compute: impl Fn(&TetMesh) -> Centers) {
    for name in SMALL_MESHES {
        let (mesh, results) = small_case(name);
        let (case, centers, expected) =
            (format!("{name}, {method}"), compute(&mesh), &results[method.name()]);
        compare_matrices(&case, &mesh, &centers, expected, tolerances(method));
        // The single tet comes with its matrices only.
        if mesh.tets().len() > 1 {
            compare_summaries(&case, &mesh, &centers, expected, tolerances(method));
        }
    }
}

#[test]
fn closed_form_methods_match_on_small_meshes() {
    for method in CLOSED_FORM {
        compare_small(method, |mesh| Centers::compute(mesh, method).unwrap());
    }
}

#[test]
fn the_edge_form_matches_on_small_meshes() {
    compare_small(Method::Optimized, |mesh| optimized(mesh, Solver::Auto));
}

#[test]
fn clarabel_matches_on_small_meshes() {
    compare_small(Method::Optimized, |mesh| optimized(mesh, Solver::Clarabel));
}

#[test]
fn every_method_matches_on_real_meshes() {
    let shared = in_checkout("../shared");
    let results = shared.join("reference/real-meshes.json");
    if !results.exists() {
        eprintln!("skipped: there is no {}", results.display());
        return;
    }
    for (name, results) in read_json(&results).as_object().unwrap() {
        let mesh = formats::read_mesh(shared.join("meshes").join(name)).unwrap();
        for method in CLOSED_FORM {
            // Slivers cost circumcentres several digits, in either implementation.
            let tolerances = if method == Method::Circumcentric { [1e-6; 2] } else { tolerances(method) };
            let centers = Centers::compute(&mesh, method).unwrap();
            compare_summaries(
                &format!("{name}, {method}"),
                &mesh,
                &centers,
                &results[method.name()],
                tolerances,
            );
        }
        let centers = optimized(&mesh, Solver::Auto);
        compare_summaries(name, &mesh, &centers, &results["optimized"], tolerances(Method::Optimized));
        assert_valid(&mesh, &centers, 1e-8);
    }
}
