//! The methods match the results of an independent implementation, which builds the cells explicitly.

use std::fs;
use std::path::Path;

use dualvol::centers::{Centers, Method, Solver};
use dualvol::formats::read_mesh;
use dualvol::mesh::TetMesh;
use dualvol::nalgebra::{DMatrix, DVector};
use dualvol::operators;
use dualvol_test_support::repository;
use serde_json::Value;

use crate::support::{assert_feasible, largest_magnitude, optimized_centers};

const SMALL_MESHES: [&str; 6] = ["block", "edge-pinched", "hollow", "menger", "obtuse-tet", "ring"];
const CLOSED_FORM_METHODS: [Method; 4] =
    [Method::Barycentric, Method::Circumcentric, Method::Alexa, Method::Snapping];

/// The relative errors that are allowed. For a matrix, they are fractions of its largest entry.
#[derive(Clone, Copy)]
struct Tolerances {
    /// The tolerance for the Laplacian and what depends on it.
    laplacian: f64,
    /// The tolerance for the masses and what depends on them.
    masses: f64,
}

impl Tolerances {
    fn of(method: Method) -> Self {
        match method {
            Method::Optimized => Self { laplacian: 1e-5, masses: 1e-5 },
            // The reference finds snapped tet centres numerically.
            Method::Snapping => Self { laplacian: 1e-9, masses: 1e-7 },
            _ => Self { laplacian: 1e-9, masses: 1e-9 },
        }
    }

    fn on_real_meshes(method: Method) -> Self {
        match method {
            // Slivers cost circumcentres several digits, in either implementation.
            Method::Circumcentric => Self { laplacian: 1e-6, masses: 1e-6 },
            _ => Self::of(method),
        }
    }
}

/// What the independent implementation gave for one method on one mesh.
struct Reference<'a> {
    /// The names of the mesh and the method, for failure messages.
    case: String,
    results: &'a Value,
    tolerances: Tolerances,
}

impl<'a> Reference<'a> {
    fn new(mesh_name: &str, results_by_method: &'a Value, method: Method, tolerances: Tolerances) -> Self {
        Self {
            case: format!("{mesh_name}, {method}"),
            results: &results_by_method[method.name()],
            tolerances,
        }
    }

    fn assert_laplacian_matches(&self, mesh: &TetMesh, centers: &Centers) {
        let entries: Vec<(usize, usize, f64)> =
            serde_json::from_value(self.results["laplacian"].clone()).unwrap();
        let size = mesh.points().len();
        let mut expected = DMatrix::zeros(size, size);
        for (row, column, value) in entries {
            expected[(row, column)] = value;
        }

        let difference = DMatrix::from(&operators::laplacian(mesh, centers)) - &expected;

        let error = largest_magnitude(difference.as_slice()) / expected.amax();
        assert!(error <= self.tolerances.laplacian, "{}: the Laplacian is off by {error:e}", self.case);
    }

    fn assert_masses_match(&self, mesh: &TetMesh, centers: &Centers) {
        let expected =
            DVector::<f64>::from_vec(serde_json::from_value(self.results["mass"].clone()).unwrap());

        let difference = DVector::from_vec(operators::masses(mesh, centers)) - &expected;

        let error = largest_magnitude(difference.as_slice()) / expected.amax();
        assert!(error <= self.tolerances.masses, "{}: the masses are off by {error:e}", self.case);
    }

    /// Compares the few numbers by which the reference sums up the matrices.
    fn assert_summaries_match(&self, mesh: &TetMesh, centers: &Centers) {
        let laplacian = operators::laplacian(mesh, centers);
        let masses = operators::masses(mesh, centers);
        let wave = plane_wave(mesh);

        let objective_tolerance = self.tolerances.laplacian.min(1e-7);
        self.assert_close("objective", centers.objective(mesh), objective_tolerance, 1e-12);

        let dirichlet_energy = -wave.dot(&(&laplacian * &wave));
        self.assert_close("dirichlet", dirichlet_energy, self.tolerances.laplacian, 0.0);

        let squared_norm = wave.iter().zip(&masses).map(|(value, mass)| value * value * mass).sum();
        self.assert_close("norm", squared_norm, self.tolerances.masses, 0.0);

        let negative_masses = masses.iter().filter(|&&mass| mass < 0.0).count();
        self.assert_close("negative_masses", negative_masses as f64, 0.0, 0.0);

        let skew = &laplacian - laplacian.transpose();
        let asymmetry = largest_magnitude(skew.values()) / largest_magnitude(laplacian.values());
        self.assert_close("asymmetry", asymmetry, 1e-9, 1.0);
    }

    /// The tolerance is a fraction of the expected number's magnitude, or of `least_scale` if that is larger.
    fn assert_close(&self, key: &str, found: f64, tolerance: f64, least_scale: f64) {
        let expected = self.results[key].as_f64().unwrap();
        let limit = tolerance * expected.abs().max(least_scale);
        assert!((found - expected).abs() <= limit, "{}: {key} is {found}, not {expected}", self.case);
    }
}

/// The function on the vertices whose energy and norm the reference lists.
fn plane_wave(mesh: &TetMesh) -> DVector<f64> {
    let [low, high] = mesh.bounds();
    let mut values = Vec::new();
    for point in mesh.points() {
        let scaled = (point - low) / (high - low).max();
        values.push((3.0 * scaled.x + 5.0 * scaled.y + 7.0 * scaled.z).sin());
    }
    DVector::from_vec(values)
}

fn read_json(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

fn assert_small_meshes_match(method: Method, compute_centers: impl Fn(&TetMesh) -> Centers) {
    for name in SMALL_MESHES {
        let path = repository().join("tests/reference").join(name);
        let mesh = read_mesh(path.with_extension("mesh")).unwrap();
        let results = read_json(&path.with_extension("json"));
        let reference = Reference::new(name, &results, method, Tolerances::of(method));

        let centers = compute_centers(&mesh);

        reference.assert_laplacian_matches(&mesh, &centers);
        reference.assert_masses_match(&mesh, &centers);
        // The single tet comes with its matrices only.
        if mesh.tets().len() > 1 {
            reference.assert_summaries_match(&mesh, &centers);
        }
    }
}

#[test]
fn closed_form_methods_match_on_small_meshes() {
    for method in CLOSED_FORM_METHODS {
        assert_small_meshes_match(method, |mesh| Centers::compute(mesh, method).unwrap());
    }
}

#[test]
fn the_edge_form_matches_on_small_meshes() {
    assert_small_meshes_match(Method::Optimized, |mesh| optimized_centers(mesh, Solver::Auto));
}

#[test]
fn clarabel_matches_on_small_meshes() {
    assert_small_meshes_match(Method::Optimized, |mesh| optimized_centers(mesh, Solver::Clarabel));
}

#[test]
fn every_method_matches_on_real_meshes() {
    let shared = repository().join("../shared");
    let results_path = shared.join("reference/real-meshes.json");
    if !results_path.exists() {
        eprintln!("skipped: there is no {}", results_path.display());
        return;
    }

    for (name, results) in read_json(&results_path).as_object().unwrap() {
        let mesh = read_mesh(shared.join("meshes").join(name)).unwrap();
        let reference_for =
            |method| Reference::new(name, results, method, Tolerances::on_real_meshes(method));

        for method in CLOSED_FORM_METHODS {
            let centers = Centers::compute(&mesh, method).unwrap();
            reference_for(method).assert_summaries_match(&mesh, &centers);
        }

        let centers = optimized_centers(&mesh, Solver::Auto);
        reference_for(Method::Optimized).assert_summaries_match(&mesh, &centers);
        assert_feasible(&mesh, &centers, 1e-8);
    }
}
