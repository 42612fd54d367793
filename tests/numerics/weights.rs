//! The count of negative weights, against a known mesh and against the matrix itself.

use std::fs;

use dualvol::centers::Method;
use dualvol::nalgebra::Rotation3;
use dualvol_test_support::{Folder, assert_mentions, repository};

use crate::support::{builtin_mesh, centers_of, dense_laplacian, jittered_grid, properties_of, transformed};

#[test]
fn check_counts_the_negative_weights_of_a_mesh_that_is_not_delaunay() {
    let folder = Folder::new();
    folder
        .write("mesh.vtu", fs::read(repository().join("tests/numerics/fixtures/not-delaunay.vtu")).unwrap());

    let rows = folder.run("check mesh.vtu --method barycentric --json").exits(0).json();
    assert_eq!(rows[0]["negative_weights"], 392);
    let table = folder.run("check mesh.vtu --method barycentric").exits(0).out;
    assert_mentions(&table, &["negative weights", " 392 "]);
}

#[test]
fn the_count_is_that_of_the_symmetric_part_in_any_units() {
    for exponent in [-20, 0, 20] {
        let mesh = transformed(&jittered_grid(3, 5, 0.3), |point| point * 10_f64.powi(exponent));
        for method in [Method::Barycentric, Method::Circumcentric, Method::Alexa] {
            let laplacian = dense_laplacian(&mesh, &centers_of(&mesh, method));
            let below_diagonal = (&laplacian + laplacian.transpose()).lower_triangle();
            let negative_entries = below_diagonal.iter().filter(|&&entry| entry < 0.0).count();
            let expected =
                negative_entries - laplacian.diagonal().iter().filter(|&&entry| entry < 0.0).count();

            assert!(expected > 0);
            assert_eq!(properties_of(&mesh, method).negative_weights, expected, "{method}");
        }
    }
}

#[test]
fn a_weight_that_is_zero_but_for_rounding_is_not_negative() {
    // A grid's diagonals have no weight. Turning it brings in rounding of either sign.
    let turn = Rotation3::from_euler_angles(0.3, 0.7, 1.1);
    let mesh = transformed(&builtin_mesh("grid:3"), |point| turn * point);
    for method in [Method::Barycentric, Method::Circumcentric, Method::Optimized] {
        assert_eq!(properties_of(&mesh, method).negative_weights, 0, "{method}");
    }
}
